//! The spare room of new collections.
//!
//! A new collection is an unknown one that is cut to no entries. To choose that unknown would only multiply the runs.

use std::collections::BTreeSet;

use crate::ir::{Function, Op, Stmt, Term, Var};

/// The function without what it assumes of values that it only cuts to no entries.
pub fn ignored(function: &Function) -> Function {
    let mut function = function.clone();
    let (mut forgotten, mut read, mut facts) = (BTreeSet::new(), Vec::new(), Vec::new());
    let mut pending = Vec::from_iter(&mut function.body);
    while let Some(stmt) = pending.pop() {
        match stmt {
            Stmt::Havoc(var) => _ = forgotten.insert(*var),
            Stmt::Assume(fact) => facts.push(fact),
            Stmt::Assign(_, term) => read.push(*term),
            Stmt::Scramble(var) => read.push(Term::var(*var)),
            Stmt::Check(clauses, _) => read.extend(clauses.iter().map(|(_, clause)| clause.term)),
            Stmt::If(test, then, otherwise) => {
                read.push(*test);
                pending.extend(then.iter_mut().chain(otherwise));
            }
            Stmt::Block(_, body) => pending.extend(body),
            Stmt::Loop(repeat) => {
                read.extend(repeat.invariants.iter().map(|clause| clause.term));
                pending.extend(&mut repeat.body);
            }
            Stmt::Exit(_) => {}
        }
    }
    let (mut cut, mut used) = (BTreeSet::<Var>::new(), BTreeSet::from_iter(read.iter().filter_map(|it| it.as_var())));
    for term in Term::subterms(read) {
        match term.view() {
            (Op::Resize, &[array, length]) if length == Term::int(0) => cut.extend(array.as_var()),
            (_, operands) => used.extend(operands.iter().filter_map(|operand| operand.as_var())),
        }
    }
    let mut spare = BTreeSet::from_iter((&cut - &used).intersection(&forgotten).copied());
    // A fact that ties one to another value is needed, and then so is all else that is known of it.
    let mentioned = Vec::from_iter(facts.iter().map(|fact| Term::free_vars([**fact])));
    while let Some(vars) = mentioned.iter().find(|vars| !vars.is_subset(&spare) && !vars.is_disjoint(&spare)) {
        spare = &spare - vars;
    }
    for (fact, _) in facts.into_iter().zip(mentioned).filter(|(_, vars)| !vars.is_disjoint(&spare)) {
        *fact = Term::bool(true);
    }
    function
}
