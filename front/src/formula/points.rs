//! Formulas about single nodes. As relations, two nodes have no order and no product, and a missing one is included in
//! every set. So what looks like arithmetic on them is refused, and membership asks that the node be there.
//!
//! In a definition, what a parameter stands for is not known yet. So both are decided again at each use.

use quote::ToTokens;
use syn::BinOp;
use tarski_core::ir::{Op, Quotation, Sides, Sort, Term, Type};

use crate::error::{Result, fail};
use crate::model::Context;
use crate::types::{Operation, Operator};

/// How many nodes a relation is known to stand for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    One,
    AtMostOne,
    Unknown,
}

/// Terms share their parts, so only this many levels are looked at.
const DEEPEST: u32 = 12;

fn count(cx: &Context, term: Term, depth: u32) -> Count {
    let inner = |term| count(cx, term, depth + 1);
    let structural = match term.view() {
        _ if depth > DEEPEST => Count::Unknown,
        (Op::Var(var), _) if var.ty == Type::Point => Count::One,
        (Op::Zero | Op::Single, _) => Count::One,
        (Op::Node, _) => Count::AtMostOne,
        (Op::Named(_), &[meaning, ..]) => inner(meaning),

        // So a point is read from a collection.
        (Op::Ite, &[test, a, b])
            if let (Op::Node, &[at]) = a.view()
                && test == at.lies_in(Term::int(0), Term::size()) =>
        {
            inner(b)
        }
        (Op::Ite, &[_, a, b]) => inner(a).max(inner(b)),
        (Op::Compose, &[table, index]) if *table.op() == Op::Transpose => {
            successors(cx, table.t(), depth + 1).max(inner(index))
        }
        _ => Count::Unknown,
    };
    if cx.declared.get(&term) == Some(&Type::Point) { structural.min(Count::AtMostOne) } else { structural }
}

/// How many successors each node has.
fn successors(cx: &Context, table: Term, depth: u32) -> Count {
    let inner = |table| successors(cx, table, depth + 1);
    match table.meaning().view() {
        _ if depth > DEEPEST => Count::Unknown,
        (Op::Var(var), _) if var.ty == Type::Map => Count::One,
        (Op::Id, _) => Count::One,
        (Op::Graph, [array]) if array.sort() == Sort::IntArray => Count::AtMostOne,
        (Op::Successor, _) => Count::AtMostOne,
        (Op::Compose, &[a, b]) | (Op::Ite, &[_, a, b]) => inner(a).max(inner(b)),
        (Op::Inter, &[a, b]) => inner(a).min(inner(b)).max(Count::AtMostOne),
        // An update.
        (Op::Union, &[new, old])
            if let ((Op::Inter, &[index, value]), (Op::Inter, &[others, array])) = (new.view(), old.view())
                && others == !index =>
        {
            count(cx, value.t(), depth + 1).max(inner(array))
        }
        _ if cx.declared.get(&table) == Some(&Type::Map) => Count::AtMostOne,
        _ => Count::Unknown,
    }
}

pub fn is_single(cx: &Context, term: Term) -> bool {
    count(cx, term, 0) != Count::Unknown
}

fn presence() -> Quotation {
    Quotation { pieces: vec![String::new(), " != bot()".to_owned()], sides: Sides::None }
}

/// That a node which may be missing is there. Of anything else it says nothing.
pub fn is_there(cx: &Context, node: Term) -> Term {
    match count(cx, node, 0) {
        _ if !cx.env.is_current() => Term::bool(true),
        Count::AtMostOne => (!node.equals(Term::bot())).quoted(presence(), &[node]),
        Count::Unknown if cx.operations.is_some() && cx.declared.get(&node) != Some(&Type::Set) => {
            Term::bool(true).quoted(presence(), &[node])
        }
        _ => Term::bool(true),
    }
}

/// Asks [`is_there`] again in the instance of a definition. What has been asked once stays, unless it plainly holds.
pub fn settle(cx: &Context, term: Term) -> Term {
    term.rewrite_unfolded(|part| match part.view() {
        (Op::Quote(text), &[asked, node])
            if *text == presence() && (asked.as_bool() == Some(true) || is_single(cx, node)) =>
        {
            is_there(cx, node)
        }
        _ => part,
    })
}

/// An operator between two relations that may have been meant for numbers.
pub fn operation(op: BinOp, left: Term, right: Term) -> Option<Operation> {
    let (operator, left, right) = match op {
        BinOp::Lt(_) => (Operator::Below, left, right),
        BinOp::Gt(_) => (Operator::Below, right, left),
        BinOp::Le(_) => (Operator::AtMost, left, right),
        BinOp::Ge(_) => (Operator::AtMost, right, left),
        BinOp::Mul(_) => (Operator::Product, left, right),
        BinOp::Sub(_) | BinOp::BitAnd(_) => (Operator::OfSets, left, right),
        BinOp::Add(_) | BinOp::Div(_) | BinOp::Rem(_) | BinOp::Shl(_) | BinOp::Shr(_) => {
            (Operator::OfNumbers, left, right)
        }
        _ => return None,
    };
    Some(Operation { operator, left, right, sign: crate::syntax::quoting::text(op) })
}

/// Refuses an operator that reads as arithmetic, and would mean something else. `definition` is the one that it is in,
/// if it is not written here. That may be about any relations, so it is refused less readily.
pub fn check(cx: &mut Context, at: impl ToTokens, operation: Operation, definition: Option<&str>) -> Result<()> {
    let Operation { operator, left, right, ref sign } = operation;
    let is_entry =
        |term: Term| matches!(term.meaning().view(), (Op::Compose, [table, _]) if *table.t().op() == Op::Graph);
    let is_number = |term: Term| is_entry(term) || *term.meaning().op() == Op::Single;
    let are_single = is_single(cx, left) && is_single(cx, right);
    let are_numbers = are_single && is_number(left) && is_number(right) && (is_entry(left) || is_entry(right));
    let is_suspect = if definition.is_some() { are_numbers } else { are_single };
    let meaning = match operator {
        _ if !cx.env.is_current() || cx.scope.is_none() => return Ok(()),
        Operator::Below if are_single || is_single(cx, right) && *left.op() == Op::Graph => {
            "strict inclusion, and no node is strictly included in another"
        }
        // What a definition such as `root` yields may well be meant as a set.
        Operator::AtMost
            if is_suspect && left != right && (is_single(cx, right.meaning()) || right.args().len() < 2) =>
        {
            "inclusion, which between two nodes is `==`"
        }
        Operator::Product if is_suspect => "composition, which leaves the first node as it is",
        Operator::OfSets if are_numbers => "an operation on sets",
        Operator::OfNumbers if are_single => "not defined",
        _ => {
            cx.operations.iter_mut().for_each(|operations| operations.push(operation.clone()));
            return Ok(());
        }
    };
    let place = definition.map_or("here".to_owned(), |name| format!("in this use of `{name}`,"));
    let remedy = "for numbers, quantify over `usize` and index with that, or write `x.index()`; for the order of \
                  nodes, write `x.precedes(y)`";
    fail(at, format!("{place} `{sign}` has a point for an operand, so it is {meaning}; {remedy}"))
}
