//! Expressions as text, with no more parentheses than a reader needs.

use std::fmt;

/// Binding strength, as in Rust.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Strength {
    Any,
    Or,
    And,
    Compare,
    /// `|`, `^`, `&` and the shifts, which are never mixed without parentheses.
    Bits,
    Sum,
    Product,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    text: String,
    strength: Strength,
}

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

impl Text {
    pub fn new(strength: Strength, text: String) -> Self {
        Self { text, strength }
    }

    pub fn atom(text: impl ToString) -> Self {
        Self::new(Strength::Postfix, text.to_string())
    }

    pub fn name(name: &str) -> Self {
        Self::atom(if KEYWORDS.split(' ').any(|word| word == name) { format!("r#{name}") } else { name.to_owned() })
    }

    pub fn call(name: &str, args: &[Self]) -> Self {
        Self::atom(format!("{name}({})", Vec::from_iter(args.iter().map(|arg| arg.text.as_str())).join(", ")))
    }

    /// One part stands for itself.
    pub fn tuple(parts: &[Self]) -> Self {
        if let [only] = parts { only.clone() } else { Self::call("", parts) }
    }

    pub fn closure(pattern: &str, body: &Self) -> Self {
        Self::new(Strength::Any, format!("|{pattern}| {body}"))
    }

    pub fn choice(test: &Self, then: &Self, otherwise: &Self) -> Self {
        let rest = match otherwise.text.starts_with("if ") {
            true => otherwise.text.clone(),
            false => format!("{{ {otherwise} }}"),
        };
        Self::new(Strength::Any, format!("if {} {{ {then} }} else {rest}", test.operand(Strength::Or)))
    }

    pub fn joined(parts: &[Self], sign: &str, strength: Strength) -> Self {
        let operands = Vec::from_iter(parts.iter().map(|part| part.operand(Strength::Compare)));
        if let [only] = parts { only.clone() } else { Self::new(strength, operands.join(&format!(" {sign} "))) }
    }

    pub fn method(&self, name: &str, args: &[Self]) -> Self {
        Self::call(&format!("{}.{name}", self.operand(Strength::Postfix)), args)
    }

    pub fn field(&self, name: &str) -> Self {
        Self::atom(format!("{}.{}", self.operand(Strength::Postfix), Self::name(name)))
    }

    pub fn index(&self, at: impl fmt::Display) -> Self {
        Self::atom(format!("{}[{at}]", self.operand(Strength::Postfix)))
    }

    pub fn cast(&self, ty: &str) -> Self {
        Self::new(Strength::Any, format!("{} as {ty}", self.operand(Strength::Prefix)))
    }

    pub fn prefixed(&self, sign: &str) -> Self {
        Self::new(Strength::Prefix, format!("{sign}{}", self.operand(Strength::Prefix)))
    }

    pub fn infix(&self, sign: &str, other: &Self) -> Self {
        use Strength::*;
        let (own, left, right) = match sign {
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" | "%" => (Product, Product, Prefix),
            "|" | "&" | "^" => (Bits, Product, Product),
            "<<" | ">>" => (Bits, Prefix, Prefix),
            _ => (Compare, Bits, Bits),
        };
        Self::new(own, format!("{} {sign} {}", self.operand(left), other.operand(right)))
    }

    /// With parentheses, unless it binds at least so strongly.
    pub fn operand(&self, needed: Strength) -> String {
        if self.strength < needed { format!("({self})") } else { self.text.clone() }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The identifiers in a text that are no fields or methods.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    let paths = text.split("..").flat_map(|part| part.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)));
    paths.filter_map(|path| path.split('.').next()).filter(|name| !name.is_empty())
}

/// The first of these that is free, or else the first with a number.
pub fn fresh(wishes: &[&str], is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (1..).map(|number| format!("{}{number}", wishes[0]));
    wishes.iter().map(|&wish| wish.to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}
