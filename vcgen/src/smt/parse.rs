//! What a solver prints, as data.

use std::fmt;

use num_bigint::{BigInt, BigUint};

/// No answer to our commands nests deeper than the terms that it repeats.
const DEEPEST: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sexp {
    /// A symbol, keyword or numeral.
    Atom(String),
    Text(String),
    List(Vec<Sexp>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Sat,
    Unsat,
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown => "unknown",
        })
    }
}

/// The value of a term in a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    /// A vector of bits counts as unsigned.
    Int(BigInt),
    /// Of an uninterpreted sort. Elements are equal if their names are.
    Element(String),
}

impl Value {
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }
}

/// The expressions of some output, or `None` if it is malformed.
pub fn parse(bytes: &[u8]) -> Option<Vec<Sexp>> {
    let (mut outer, mut items) = (Vec::new(), Vec::new());
    let mut at = 0;
    let text = |from: usize, to: usize| String::from_utf8_lossy(&bytes[from..to]).into_owned();
    let find = |from: usize, end: u8| bytes[from..].iter().position(|&byte| byte == end).map(|found| from + found);
    while at < bytes.len() {
        let start = at;
        at += 1;
        match bytes[start] {
            b' ' | b'\t' | b'\r' | b'\n' => {}
            b';' => at = find(at, b'\n').unwrap_or(bytes.len()),
            b'(' if outer.len() == DEEPEST => return None,
            b'(' => outer.push(std::mem::take(&mut items)),
            b')' => {
                let list = std::mem::replace(&mut items, outer.pop()?);
                items.push(Sexp::List(list));
            }
            b'|' => {
                at = find(at, b'|')? + 1;
                items.push(Sexp::Atom(text(start, at)));
            }
            b'"' => {
                at = find(at, b'"')? + 1;
                while bytes.get(at) == Some(&b'"') {
                    at = find(at + 1, b'"')? + 1;
                }
                items.push(Sexp::Text(text(start + 1, at - 1)));
            }
            _ => {
                while at < bytes.len() && !matches!(bytes[at], b' ' | b'\t' | b'\r' | b'\n' | b'(' | b')' | b'"') {
                    at += 1;
                }
                items.push(Sexp::Atom(text(start, at)));
            }
        }
    }
    outer.is_empty().then_some(items)
}

impl Sexp {
    fn atom(&self) -> Option<&str> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    fn list(&self) -> Option<&[Sexp]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// As an answer to `check-sat`.
    pub fn status(&self) -> Option<Status> {
        match self.atom()? {
            "sat" => Some(Status::Sat),
            "unsat" => Some(Status::Unsat),
            "unknown" => Some(Status::Unknown),
            _ => None,
        }
    }

    /// The `value` of `(key value)`, which is the shape of errors and of answers to `get-info`.
    pub fn field(&self, key: &str) -> Option<&str> {
        match self.list()? {
            [Self::Atom(found), Self::Atom(value) | Self::Text(value)] if found == key => Some(value),
            _ => None,
        }
    }

    /// As an answer to `get-value`.
    pub fn values(&self) -> Option<Vec<Value>> {
        self.list()?.iter().map(|pair| if let [_, value] = pair.list()? { value.value() } else { None }).collect()
    }

    fn value(&self) -> Option<Value> {
        let numeral = |atom: &str| atom.bytes().all(|byte| byte.is_ascii_digit()).then(|| atom.parse().ok()).flatten();
        let word = |digits: &str, radix| Some(Value::Int(BigUint::parse_bytes(digits.as_bytes(), radix)?.into()));
        match self {
            Self::Atom(atom) if atom == "true" || atom == "false" => Some(Value::Bool(atom == "true")),
            Self::Atom(atom) if let Some(digits) = atom.strip_prefix("#b") => word(digits, 2),
            Self::Atom(atom) if let Some(digits) = atom.strip_prefix("#x") => word(digits, 16),
            Self::Atom(atom) => Some(numeral(atom).map_or_else(|| Value::Element(atom.clone()), Value::Int)),
            Self::List(items) => match (items.first()?.atom()?, &items[1..]) {
                ("-", [magnitude]) => numeral(magnitude.atom()?).map(|magnitude: BigInt| Value::Int(-magnitude)),
                ("_", [name, _]) => word(name.atom()?.strip_prefix("bv")?, 10),
                ("as", [element, _]) => Some(Value::Element(element.atom()?.to_owned())),
                _ => None,
            },
            Self::Text(_) => None,
        }
    }
}
