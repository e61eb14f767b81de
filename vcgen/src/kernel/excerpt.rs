//! A short sequent from which a long one follows, goal by goal: it has fewer hypotheses, and new variables in the place
//! of integers and flat arrays that were computed long before.

use std::collections::{HashMap, HashSet};

use crate::ir::{Entry, IntType, Op, Sort, Term, Type, Var};
use crate::sequent::Sequent;

/// The hypotheses that are kept: the first, which are mostly the precondition, and the last.
const FIRST: usize = 32;
const LAST: usize = 64;
/// An integer or an array is replaced if it lies this far beneath each clause, and is itself deeper than this.
const REACH: u32 = 12;

const INTEGER: Type = Type::Int(IntType::Unbounded);

pub fn of(mut sequent: Sequent) -> Sequent {
    let count = sequent.hypotheses.len();
    if count > FIRST + LAST {
        sequent.hypotheses.drain(FIRST..count - LAST);
    }
    let distant = distant(&sequent);

    // Operands first, and nothing beneath what is replaced.
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    let mut stack: Vec<(Term, bool)> = sequent.terms().map(|term| (term, false)).collect();
    while let Some((term, expanded)) = stack.pop() {
        if expanded {
            order.push(term);
        } else if seen.insert(term) {
            stack.push((term, true));
            stack.extend(term.args().iter().filter(|_| !distant.contains(&term)).map(|&arg| (arg, false)));
        }
    }
    let used = order.iter().filter_map(|term| term.as_var()).filter(|var| var.id < Var::UNDEFINED.id);
    let mut last = used.map(|var| var.id).max().unwrap_or(0);
    let mut fresh = |ty| {
        last += 1;
        Term::var(Var { id: last, ty })
    };
    let mut copies: HashMap<Term, Term> = HashMap::new();
    for term in order {
        let copy = match term.sort() {
            _ if !distant.contains(&term) => {
                term.with_args(&term.args().iter().map(|arg| copies[arg]).collect::<Vec<_>>())
            }
            Sort::Int => fresh(INTEGER),
            // The length of a variable is never negative, but that of a term may be.
            sort => {
                let entry = if sort == Sort::BoolArray { Entry::Bool } else { Entry::Int(IntType::Unbounded) };
                Term::apply(Op::Resize, &[fresh(Type::Array(entry)), fresh(INTEGER)])
            }
        };
        copies.insert(term, copy);
    }
    let [hypotheses, goals] =
        [sequent.hypotheses, sequent.goals].map(|terms| terms.iter().map(|term| copies[term]).collect());
    Sequent { hypotheses, goals }
}

/// Each of these is met outside all binders, so it has one value in a state.
fn distant(sequent: &Sequent) -> HashSet<Term> {
    let mut seen: HashSet<Term> = sequent.terms().collect();
    let (mut level, mut distant): (Vec<Term>, _) = (sequent.terms().collect(), HashSet::new());
    let mut distance = 0;
    while !level.is_empty() {
        let is_distant = |term: &mut Term| {
            distance >= REACH
                && term.depth() > REACH
                && matches!(term.sort(), Sort::Int | Sort::IntArray | Sort::BoolArray)
        };
        distant.extend(level.extract_if(.., is_distant));
        let operands = level.iter().filter(|term| term.op().binder().is_none()).flat_map(|term| term.args());
        level = operands.copied().filter(|&operand| seen.insert(operand)).collect();
        distance += 1;
    }
    distant
}
