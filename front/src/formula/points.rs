//! Formulas about single nodes. As relations, two nodes have no order and no product, and a missing one is included in
//! every set. So what looks like arithmetic on them is refused, and membership asks that the node be there.

use syn::{BinOp, ExprBinary};
use tarski_vcgen::ir::{Op, Quotation, Sides, Sort, Term, Type};

use crate::error::{Result, fail};
use crate::model::Context;

/// How many nodes a relation is known to stand for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    One,
    AtMostOne,
    Unknown,
}

fn count(cx: &Context, term: Term) -> Count {
    let structural = match term.view() {
        (Op::Var(var), _) if var.ty == Type::Point => Count::One,
        (Op::Zero | Op::Single, _) => Count::One,
        (Op::Node, _) => Count::AtMostOne,
        (Op::Named(_), &[meaning, ..]) => count(cx, meaning),
        (Op::Ite, &[_, a, b]) => count(cx, a).max(count(cx, b)),
        (Op::Compose, &[table, index]) if *table.op() == Op::Transpose => {
            successors(cx, table.t()).max(count(cx, index))
        }
        _ => Count::Unknown,
    };
    if cx.points.contains(&term) { structural.min(Count::AtMostOne) } else { structural }
}

/// How many successors each node has.
fn successors(cx: &Context, table: Term) -> Count {
    match table.meaning().view() {
        (Op::Var(var), _) if var.ty == Type::Map => Count::One,
        (Op::Graph, [array]) if array.sort() == Sort::IntArray => Count::AtMostOne,
        (Op::Successor, _) => Count::AtMostOne,
        _ if cx.maps.contains(&table) => Count::AtMostOne,
        _ => Count::Unknown,
    }
}

pub fn is_single(cx: &Context, term: Term) -> bool {
    count(cx, term) != Count::Unknown
}

fn presence() -> Quotation {
    Quotation { pieces: vec![String::new(), " != bot()".to_owned()], sides: Sides::None }
}

/// That those of the terms which stand for a node that may be missing have one.
pub fn are_there(cx: &Context, terms: &[Term]) -> Term {
    let doubtful = terms.iter().filter(|&&term| cx.env.is_current() && count(cx, term) == Count::AtMostOne);
    Term::all(doubtful.map(|&node| (!node.equals(Term::bot())).quoted(presence(), &[node])))
}

/// Drops what [`are_there`] has asked of a definition's parameters, where the arguments plainly meet it.
pub fn settle(cx: &Context, term: Term) -> Term {
    term.rewrite_unfolded(|part| match part.view() {
        (Op::Quote(text), &[_, node]) if *text == presence() && count(cx, node) == Count::One => Term::bool(true),
        _ => part,
    })
}

/// Refuses an operator that reads as arithmetic, and would mean something else.
pub fn check_operator(cx: &Context, at: &ExprBinary, left: Term, right: Term) -> Result<()> {
    let (smaller, larger) = if matches!(at.op, BinOp::Gt(_) | BinOp::Ge(_)) { (right, left) } else { (left, right) };
    let are_single = is_single(cx, left) && is_single(cx, right);
    let is_number = |term: Term| match term.meaning().view() {
        (Op::Single, _) => true,
        (Op::Compose, [table, _]) => *table.t().op() == Op::Graph,
        _ => false,
    };
    let meaning = match at.op {
        _ if !cx.env.is_current() => return Ok(()),
        BinOp::Lt(_) | BinOp::Gt(_) if are_single || is_single(cx, larger) && *smaller.op() == Op::Graph => {
            "strict inclusion, and no node is strictly included in another"
        }
        // What a definition such as `root` yields may well be meant as a set.
        BinOp::Le(_) | BinOp::Ge(_)
            if are_single && !matches!(larger.view(), (Op::Named(_), [_, _, ..])) && smaller != larger =>
        {
            "inclusion, which between two nodes is equality"
        }
        BinOp::Mul(_) if are_single => "composition, which leaves the first node as it is",
        BinOp::Sub(_) | BinOp::BitAnd(_) if are_single && is_number(left) && is_number(right) => "an operation on sets",
        BinOp::Add(_) | BinOp::Div(_) | BinOp::Rem(_) | BinOp::Shl(_) | BinOp::Shr(_) if are_single => "not defined",
        _ => return Ok(()),
    };
    let sign = crate::syntax::quoting::text(at.op);
    let remedy = "for numbers, quantify over `usize` and index with that, or write `x.index()`; for the order of \
                  nodes, write `x.precedes(y)`";
    fail(at, format!("here `{sign}` has a point for an operand, so it is {meaning}; {remedy}"))
}
