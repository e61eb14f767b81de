//! SHA-256 of what a verdict rests on.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::ir::{Function, Level, Op, Term, Var};
use crate::obligation::Conditions;
use crate::sequent::Sequent;

/// In hexadecimal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Digest(String);

impl Digest {
    /// Different lists have different digests, even if they join to the same bytes.
    pub fn of(parts: &[&[u8]]) -> Self {
        let mut hash = hmac_sha256::Hash::new();
        for part in parts {
            hash.update((part.len() as u64).to_le_bytes());
            hash.update(part);
        }
        let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
        Self(hash.finalize().iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect())
    }

    /// Of the claim that a goal follows from the hypotheses, for each goal. Neither the names of the variables nor the
    /// order of the hypotheses matters.
    pub fn of_claims(hypotheses: &[Term], goals: &[Term]) -> Vec<Self> {
        let order = Sequent { hypotheses: hypotheses.to_vec(), goals: Vec::new() }.canonical().hypotheses;
        let mut shared = Listing::default();
        shared.list(&order.into_iter().map(|at| hypotheses[at]).collect::<Vec<_>>());
        let context = Self::of(&[&shared.bytes]);
        let claim = |&goal| {
            let mut own = Listing { bytes: Vec::new(), positions: shared.positions.clone() };
            own.list(&[goal]);
            Self::of(&[context.as_bytes(), &own.bytes])
        };
        goals.iter().map(claim).collect()
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// What identifies a function in a lock: its level and all its conditions, into which the definitions and the
/// contracts of its callees have gone. It sees no name, place or comment, nor the release of Rust or of Tarski.
pub fn fingerprint(function: &Function, conditions: &Conditions) -> Digest {
    let mut listing = Listing::default();
    listing.list(&conditions.entry);
    listing.list(&conditions.exit);
    for group in &conditions.groups {
        listing.list(&group.hypotheses.to_vec());
        listing.list(&group.obligations.iter().map(|obligation| obligation.goal).collect::<Vec<_>>());
    }
    let level = match function.level {
        _ if function.trusted => "trusted".to_owned(),
        Level::Default => "default".to_owned(),
        Level::Bound(size) => format!("bound {size}"),
        Level::AllSizes => "all sizes".to_owned(),
    };
    Digest::of(&[level.as_bytes(), &listing.bytes])
}

/// Terms written out once each, operands first. Free variables are told apart by their positions alone.
#[derive(Default)]
struct Listing {
    bytes: Vec<u8>,
    positions: HashMap<Term, usize>,
}

impl Listing {
    fn list(&mut self, terms: &[Term]) {
        terms.iter().for_each(|&term| self.define(term));
        self.refer(terms);
        self.bytes.push(b'\n');
    }

    fn define(&mut self, root: Term) {
        let mut stack = vec![(root, false)];
        while let Some((term, expanded)) = stack.pop() {
            if expanded {
                let op = match term.as_var() {
                    Some(var) if var.id < Var::UNDEFINED.id => &Op::Var(Var { id: 0, ..var }),
                    _ => term.op(),
                };
                serde_json::to_writer(&mut self.bytes, op).expect("an operator is plain data");
                self.refer(term.args());
                self.bytes.push(b';');
                self.positions.insert(term, self.positions.len());
            } else if !self.positions.contains_key(&term) {
                stack.push((term, true));
                stack.extend(term.args().iter().rev().map(|&arg| (arg, false)));
            }
        }
    }

    fn refer(&mut self, terms: &[Term]) {
        for term in terms {
            self.bytes.push(b' ');
            self.bytes.extend_from_slice(self.positions[term].to_string().as_bytes());
        }
    }
}
