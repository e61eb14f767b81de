//! Terms in the syntax of annotations.

use super::{Bits, Entry, IntType, Op, Sort, Term, Type, Var, is_natural};

/// Sharing can make a small term print very long. Past this many bytes the rest is left out.
const LONGEST: usize = 4000;

/// Binding strength, as in Rust.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Strength {
    Any,
    Or,
    And,
    Compare,
    Join,
    Meet,
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// Prints terms, given the name of each variable by its number.
pub struct Printer<'a> {
    names: &'a [String],
}

/// A piece of output: text, or a term that must bind at least so strongly.
enum Piece {
    Text(String),
    Term(Term, Strength),
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a [String]) -> Self {
        Self { names }
    }

    pub fn name(&self, var: Var) -> String {
        match self.names.get(var.id as usize) {
            Some(name) => name.clone(),
            None if var == Var::UNDEFINED => "undefined".to_owned(),
            None if var.id >= Var::FIRST_BOUND => format!("q{}", var.id - Var::FIRST_BOUND),
            None => format!("v{}", var.id),
        }
    }

    pub fn formula(&self, term: Term) -> String {
        let mut out = String::new();
        let mut stack = vec![Piece::Term(term, Strength::Any)];
        while let Some(piece) = stack.pop() {
            match piece {
                _ if out.len() > LONGEST => return out + " ..",
                Piece::Text(text) => out += &text,
                Piece::Term(term, needed) => {
                    let (strength, pieces) = self.pieces(term);
                    if strength < needed {
                        out.push('(');
                        stack.push(text(")"));
                    }
                    stack.extend(pieces.into_iter().rev());
                }
            }
        }
        out
    }

    fn pieces(&self, term: Term) -> (Strength, Vec<Piece>) {
        use Strength::*;
        let atom = |name: String| (Postfix, vec![Piece::Text(name)]);
        match term.view() {
            (Op::Var(var), _) => atom(self.name(*var)),
            (Op::Bool(value), _) => atom(value.to_string()),
            (Op::Int(value), _) => {
                (if *value < 0.into() { Prefix } else { Postfix }, vec![Piece::Text(value.to_string())])
            }
            (Op::Named(name), [_]) => atom(name.clone()),
            (Op::Named(name), operands) => call(name, &operands[1..]),
            (Op::Quote(quotation), operands) => quoted(&quotation.pieces, &operands[1..]),
            // Only a divisor that may be zero is tested.
            (Op::Ite, &[test, _, result]) if divisor(result).is_some_and(|by| test == by.equals(Term::int(0))) => {
                self.pieces(result)
            }
            (Op::Unpacked(_), _) if let Some(list) = term.as_listed_nodes() => call("entries", &[list]),
            _ if let Some(entry) = term.as_unpacked().filter(|it| *it.op() == Op::Select) => self.pieces(entry),
            (Op::Ite, &[_, result, _]) if divisor(term).is_some() => division(result),
            // Then Euclidean division is Rust's.
            (Op::Div | Op::Mod, &[a, _]) if is_natural(a) => division(term),
            (Op::Ite, &[c, a, b]) => {
                let [c, a, b] = [c, a, b].map(|part| Piece::Term(part, Any));
                (Any, vec![text("if "), c, text(" { "), a, text(" } else { "), b, text(" }")])
            }
            (Op::Not, &[a]) => match unwrapped(a).view() {
                (Op::Eq, &[a, b]) => infix(a, "!=", b, Compare, Join, Join),
                (Op::Le, &[a, b]) if a.sort() == Sort::Int => infix(b, "<", a, Compare, Join, Join),
                (Op::Forall(var), &[body]) => self.quantifier("exists", *var, !body),
                _ => (Prefix, vec![text("!"), Piece::Term(a, Prefix)]),
            },
            (Op::Forall(var), &[body]) => self.quantifier("forall", *var, body),
            (Op::And, operands) => (And, separated(operands, " && ", Compare)),
            (Op::Or, operands) => (Or, separated(operands, " || ", And)),
            (Op::Eq, &[a, b]) => infix(a, "==", b, Compare, Join, Join),
            (Op::Le, &[a, b]) => infix(a, "<=", b, Compare, Join, Join),
            (Op::Add, &[a, b]) => infix(a, "+", b, Sum, Sum, Product),
            (Op::Sub, &[a, b]) => infix(a, "-", b, Sum, Sum, Product),
            (Op::Div, &[a, b]) => method(a, "div_euclid", &[b]),
            (Op::Mod, &[a, b]) => method(a, "rem_euclid", &[b]),
            (Op::Union, &[a, b]) => match (a.view(), b.view()) {
                ((Op::Inter, &[index, value]), (Op::Inter, &[others, array])) if others == !index => {
                    method(array, "update", &[index, value.t()])
                }
                _ => infix(a, "|", b, Join, Join, Meet),
            },
            (Op::Inter, &[a, b]) if *b.op() == Op::Complement => infix(a, "-", !b, Sum, Sum, Product),
            (Op::Inter, &[a, b]) => infix(a, "&", b, Meet, Meet, Sum),
            (Op::Compose, &[a, b]) if b.view() == (&Op::Star, &[a][..]) => method(a, "plus", &[]),
            (Op::Compose, &[a, b]) if *a.op() == Op::Transpose && *a.t().op() != Op::Graph => index(a.t(), b),
            (Op::Mul | Op::Compose, &[a, b]) => infix(a, "*", b, Product, Product, Prefix),
            (Op::Complement, &[a]) => (Prefix, vec![text("!"), Piece::Term(a, Prefix)]),
            (Op::Transpose, &[a]) => method(a, "t", &[]),
            (Op::Star, &[a]) => method(a, "star", &[]),
            (Op::Index, &[a]) => method(a, "index", &[]),
            (Op::Len, &[a]) => method(a, "len", &[]),
            (Op::Indices, &[a]) => method(a, "indices", &[]),
            (Op::Select, &[a, i]) => index(a, i),
            (Op::Store, &[a, i, v]) => method(a, "with", &[i, v]),
            (Op::Resize, &[a, length]) if let Op::Tabulate(_) = a.op() => call("table", &[length, a]),
            (Op::Tabulate(var), &[entry]) => {
                (Any, vec![Piece::Text(format!("|{}| ", self.name(*var))), Piece::Term(entry, Any)])
            }
            (Op::Bits(op), operands) => bits(*op, operands),
            (Op::Apply(_), operands) => call("recursion", operands),
            (Op::Resize, &[a, length]) => method(a, "resized", &[length]),
            (Op::Within | Op::Graph | Op::Single | Op::Packed(_) | Op::Unpacked(_), &[inner, ..]) => self.pieces(inner),
            (Op::Size, _) => call("card", &[Term::top()]),
            (Op::Node, operands) => call("Point::new", operands),
            (op, operands) => call(&format!("{op:?}").to_lowercase(), operands),
        }
    }

    fn quantifier(&self, word: &str, var: Var, body: Term) -> (Strength, Vec<Piece>) {
        let head = format!("{word}(|{}: {}| ", self.name(var), type_name(var.ty));
        (Strength::Postfix, vec![Piece::Text(head), Piece::Term(body, Strength::Any), text(")")])
    }
}

fn type_name(ty: Type) -> String {
    match ty {
        Type::Bool => "bool".to_owned(),
        Type::Int(IntType::Unsigned(64)) => "usize".to_owned(),
        Type::Int(IntType::Unsigned(bits)) => format!("u{bits}"),
        Type::Int(IntType::Signed(bits)) => format!("i{bits}"),
        Type::Int(IntType::Unbounded) => "integer".to_owned(),
        Type::Array(Entry::Bool) => "[bool]".to_owned(),
        Type::Array(Entry::Int(entry)) => format!("[{}]", type_name(Type::Int(entry))),
        Type::Rows(..) => format!("[{}]", ty.entry().map(type_name).unwrap_or_default()),
        Type::Point | Type::Set | Type::Map | Type::Rel => format!("{ty:?}"),
    }
}

fn bits(op: Bits, operands: &[Term]) -> (Strength, Vec<Piece>) {
    let binary = |sign| infix(operands[0], sign, operands[1], Strength::Join, Strength::Sum, Strength::Sum);
    match op {
        Bits::And => binary("&"),
        Bits::Or => binary("|"),
        Bits::Xor => binary("^"),
        Bits::Left => binary("<<"),
        Bits::Right => binary(">>"),
        Bits::Ones => method(operands[0], "count_ones", &[]),
        Bits::Highest => method(operands[0], "ilog2", &[]),
        Bits::Lowest => method(operands[0], "trailing_zeros", &[]),
    }
}

/// The divisor of a quotient or a remainder, Euclidean or Rust's.
fn divisor(term: Term) -> Option<Term> {
    match term.view() {
        (Op::Div | Op::Mod, &[_, by]) => Some(by),
        (Op::Ite, &[test, natural, negative]) => {
            let (op @ (Op::Div | Op::Mod), &[a, by]) = natural.view() else { return None };
            let mirrored = Term::int(0) - Term::apply(op.clone(), &[Term::int(0) - a, by]);
            (test == Term::int(0).at_most(a) && negative == mirrored).then_some(by)
        }
        _ => None,
    }
}

fn division(term: Term) -> (Strength, Vec<Piece>) {
    let sign = if *term.op() == Op::Div { "/" } else { "%" };
    infix(term.args()[0], sign, term.args()[1], Strength::Product, Strength::Product, Strength::Prefix)
}

/// A hole needs no parentheses where only commas, brackets and comparisons stand around it.
fn quoted(texts: &[String], holes: &[Term]) -> (Strength, Vec<Piece>) {
    const OPENING: [&str; 9] = ["(", "[", ",", "&&", "||", "=", " <", " >", "{"];
    const CLOSING: [&str; 12] = [")", "]", ",", "&&", "||", "==", "!=", "<=", ">=", "< ", "> ", "}"];
    let mut pieces = Vec::from_iter(texts.first().map(|first| text(first)));
    for (around, &hole) in texts.windows(2).zip(holes) {
        let (before, after) = (around[0].trim_end(), around[1].trim_start());
        let is_free = (before.is_empty() || OPENING.iter().any(|sign| before.ends_with(sign)))
            && (after.is_empty() || CLOSING.iter().any(|sign| after.starts_with(sign)));
        pieces.extend([Piece::Term(hole, if is_free { Strength::Join } else { Strength::Postfix }), text(&around[1])]);
    }
    (Strength::Or, pieces)
}

fn unwrapped(term: Term) -> Term {
    if *term.op() == Op::Within { term.args()[0] } else { term }
}

fn text(text: &str) -> Piece {
    Piece::Text(text.to_owned())
}

fn infix(a: Term, sign: &str, b: Term, own: Strength, left: Strength, right: Strength) -> (Strength, Vec<Piece>) {
    (own, vec![Piece::Term(a, left), Piece::Text(format!(" {sign} ")), Piece::Term(b, right)])
}

fn separated(terms: &[Term], separator: &str, strength: Strength) -> Vec<Piece> {
    terms.iter().flat_map(|&term| [text(separator), Piece::Term(term, strength)]).skip(1).collect()
}

fn call(name: &str, args: &[Term]) -> (Strength, Vec<Piece>) {
    let mut pieces = vec![Piece::Text(format!("{name}("))];
    pieces.extend(separated(args, ", ", Strength::Any));
    pieces.push(text(")"));
    (Strength::Postfix, pieces)
}

fn method(receiver: Term, name: &str, args: &[Term]) -> (Strength, Vec<Piece>) {
    let (strength, mut pieces) = call(&format!(".{name}"), args);
    pieces.insert(0, Piece::Term(receiver, Strength::Postfix));
    (strength, pieces)
}

fn index(array: Term, at: Term) -> (Strength, Vec<Piece>) {
    (
        Strength::Postfix,
        vec![Piece::Term(array, Strength::Postfix), text("["), Piece::Term(at, Strength::Any), text("]")],
    )
}
