//! Which entry of a lock belongs to a function.
//!
//! The obligations of the written annotations do not tell all of a body: without an invariant, they know nothing of
//! what a round does. So a verdict that rests on more than those is recorded under a digest of the statements too.

use tarski_core::levels::required;

use super::Findings;
use crate::hoare;
use crate::ir::{Additions, Function, Stmt, Term, statements};
use crate::obligation::{Conditions, Kind};
use crate::store::digest::{Digest, fingerprint};
use crate::store::lock::{Entry, Lock, MEANING};

impl Findings {
    /// What identifies the function in the entry of a lock that has this verdict.
    pub fn fingerprint(&self, function: &Function) -> Digest {
        let written = fingerprint(function, &hoare::conditions(function));
        if self.is_unrolled || self.inferred != Additions::default() { with_body(function, &written) } else { written }
    }
}

/// The entry that vouches for this very function at the level that it asks for. If its crate `is_sealed`, the lock was
/// made for this source, so the name will do where another release has derived other obligations.
pub fn certificate<'a>(lock: &'a Lock, function: &Function, is_sealed: bool) -> Option<&'a Entry> {
    let exact = lock.mentions(&function.name).then(|| entry(lock, function, &hoare::conditions(function)))?;
    let entry = exact.or_else(|| lock.weakest(&function.name).filter(|_| is_sealed && lock.meaning == MEANING))?;
    (entry.verdict >= required(function.level)).then_some(entry)
}

pub fn entry<'a>(lock: &'a Lock, function: &Function, conditions: &Conditions) -> Option<&'a Entry> {
    let written = lock.mentions(&function.name).then(|| fingerprint(function, conditions))?;
    lock.find(&function.name, &written).or_else(|| lock.find(&function.name, &with_body(function, &written)))
}

/// What was inferred for a function of this name, perhaps before an edit.
pub fn earlier(lock: &Lock, function: &Function) -> Option<Additions> {
    lock.functions.iter().filter(|entry| entry.name == function.name).find_map(|entry| entry.additions(function))
}

/// Like a fingerprint, it sees no name and no place.
fn with_body(function: &Function, written: &Digest) -> Digest {
    let (mut shape, mut terms) = (format!("{} {}", function.as_written, function.max_length), function.terms());
    for stmt in statements(&function.body) {
        shape += &match stmt {
            Stmt::Assign(..) => ";assign".to_owned(),
            Stmt::Havoc(_) => ";havoc".to_owned(),
            Stmt::Scramble(_) => ";scramble".to_owned(),
            Stmt::Assume(_) => ";assume".to_owned(),
            Stmt::Check(clauses, _) => {
                let calls =
                    clauses.iter().flat_map(|(kind, _)| if let Kind::Descent(all) = kind { &all[..] } else { &[] });
                terms.extend(calls.flat_map(|&(input, value)| [Term::var(input), value]));
                format!(";check {}", clauses.len())
            }
            Stmt::If(_, then, otherwise) => format!(";if {} {}", then.len(), otherwise.len()),
            Stmt::Block(label, body) => format!(";block {} {}", label.0, body.len()),
            Stmt::Exit(label) => format!(";exit {}", label.0),
            Stmt::Loop(repeat) => {
                let parts = repeat.variant.as_ref().map(|variant| variant.parts.len());
                let counts = [repeat.invariants.len(), repeat.given.len(), repeat.body.len()];
                format!(";loop {counts:?} {parts:?} {}", repeat.step.is_some())
            }
        };
    }
    let entry = terms.into_iter().map(Term::unfold).collect();
    let terms = fingerprint(function, &Conditions { groups: Vec::new(), entry, exit: Vec::new(), names: Vec::new() });
    Digest::of(&[written.as_bytes(), shape.as_bytes(), terms.as_bytes()])
}
