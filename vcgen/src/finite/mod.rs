//! The Boolean-array engine: decides a sequent at one size.
//!
//! Size k means exactly k nodes, and a length of at most k for each array variable and each of its rows, unless the
//! hypotheses give it another. A sequent that has both is checked with each number of nodes up to k. Integers are
//! limited only where they set a range or the depth of a recursion: see `limits`.
//!
//! The layers, from the bottom: `circuit`, `number`, `comparison` and `matrix`; `translate` with `variables`, `array`,
//! `aggregate`, `calls`, `relation`, `packing`, `domain` and `quantifier`; `facts` with `laws`, `lengths` and `bounds`,
//! and `symmetry`, which shape the search; `problem`, `emit`, `words` and `solution`, which talk to the solver.

mod aggregate;
mod array;
mod bounds;
mod calls;
mod circuit;
mod comparison;
mod domain;
mod emit;
mod facts;
mod laws;
mod lengths;
mod limits;
mod matrix;
mod number;
mod packing;
mod problem;
mod quantifier;
mod relation;
mod shrink;
mod solution;
mod span;
mod symmetry;
mod translate;
mod variables;
mod words;

use std::fmt;

use crate::eval::Model;
use crate::ir::{Op, Sort, Term};
use crate::quick::Seen;
use crate::sequent::Sequent;
use crate::solver::Solver;
use problem::Problem;
use quantifier::Strategy;
use shrink::Shrinker;
pub(crate) use span::Span;

const LARGEST_SIZE: u32 = 64;

/// The most gates that a translation may ask for, folded and shared ones included.
const MOST_WORK: usize = 3_000_000;

/// How often assumed quantifiers get more instances, before the solver gets the quantifiers themselves.
const REFINEMENTS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is no counterexample of this size.
    Holds,
    /// The evaluator has confirmed that the model refutes the goal at this position.
    Counterexample {
        goal: usize,
        model: Model,
    },
    Unknown(String),
    /// The solver is missing or broken.
    Failed(String),
}

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Refusal {
    Size,
    TooLarge,
    TooLong,
    TooDeep,
    TooWide,
    Malformed,
    Budget,
    GaveUp,
    Unconfirmed,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size => write!(f, "sizes run from 1 to {LARGEST_SIZE}"),
            Self::TooLarge => write!(f, "the circuit needs more than {MOST_WORK} gates"),
            Self::TooLong => f.write_str("an array or a range that is read whole has too many entries"),
            Self::TooDeep => f.write_str("a recursive definition goes too deep"),
            Self::TooWide => f.write_str("bit operations meet an integer of too many bits"),
            Self::Malformed => f.write_str("a term is malformed"),
            Self::Budget => f.write_str("the solver spent its budget"),
            Self::GaveUp => f.write_str("the solver gave up"),
            Self::Unconfirmed => f.write_str("the solver suggests a counterexample that evaluation cannot confirm"),
        }
    }
}

impl From<Refusal> for Outcome {
    fn from(refusal: Refusal) -> Self {
        Self::Unknown(refusal.to_string())
    }
}

/// How the answer of [`check`] depends on the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Not at all. If the sequent holds at one size, it is valid.
    Fixed,
    /// It has arrays, ranges or recursion. If it holds at one size, it holds at all smaller ones.
    Arrays,
    /// It has nodes and no arrays. Each size needs its own check.
    Nodes,
}

pub fn extent(sequent: &Sequent) -> Extent {
    match dimensions(sequent) {
        (_, true) => Extent::Arrays,
        (true, false) => Extent::Nodes,
        (false, false) => Extent::Fixed,
    }
}

/// Whether the sequent can see the number of nodes, and whether it can see anything else that the size limits.
fn dimensions(sequent: &Sequent) -> (bool, bool) {
    let on_nodes = |term: &Term| match term.view() {
        (Op::Eq | Op::Le | Op::Card | Op::Pairs | Op::Index, [first, ..]) => first.sort() == Sort::Rel,
        (op, _) => matches!(op, Op::Size | Op::Packed(_)),
    };
    let (mut nodes, mut lengths) = (false, false);
    let (mut roots, mut definitions) = (Vec::from_iter(sequent.terms()), Seen::default());
    while !roots.is_empty() {
        nodes |= roots.iter().any(on_nodes);
        for term in Term::subterms(std::mem::take(&mut roots)) {
            nodes |= term.args().iter().skip(usize::from(*term.op() == Op::Within)).any(on_nodes);
            lengths |= match term.op() {
                Op::Select | Op::Store | Op::Resize | Op::Ite | Op::Tabulate(_) | Op::Named(_) => false,
                Op::Apply(definition) => {
                    roots.extend(definitions.insert(definition).then(|| definition.step()));
                    true
                }
                _ => term.args().iter().any(|operand| operand.sort().is_array()),
            };
        }
    }
    (nodes, lengths)
}

/// Looks for a counterexample of this size. `effort` is the budget of each query.
pub fn check(sequent: &Sequent, size: u32, solver: &dyn Solver, effort: u64) -> Outcome {
    if !(1..=LARGEST_SIZE).contains(&size) {
        return Refusal::Size.into();
    }
    let longest = size as usize;
    let counts = match dimensions(sequent) {
        (true, true) => 1..=longest,
        (true, false) => longest..=longest,
        (false, _) => 1..=1,
    };
    let mut outcomes = counts.map(|nodes| search(sequent, Scope { nodes, longest }, solver, effort));
    outcomes.find(|outcome| *outcome != Outcome::Holds).unwrap_or(Outcome::Holds)
}

/// A state that probably refutes a goal, from one query. It is neither confirmed nor made small, so it is only good for
/// guiding a search.
pub fn sample(sequent: &Sequent, size: u32, solver: &dyn Solver, effort: u64) -> Option<Model> {
    let longest = (1..=LARGEST_SIZE).contains(&size).then_some(size as usize)?;
    let problem = Problem::new(sequent, Scope { nodes: longest, longest }, &Strategy::default()).ok()?;
    problem.solve(&[], "a state to try guesses on", solver, effort).ok()
}

/// The states that one circuit describes.
#[derive(Clone, Copy)]
struct Scope {
    nodes: usize,
    /// The greatest length of an array variable. It is no less than `nodes`.
    longest: usize,
}

fn search(sequent: &Sequent, scope: Scope, solver: &dyn Solver, effort: u64) -> Outcome {
    let refuted = |model: &Model| {
        let goal = sequent.goals.iter().position(|&goal| model.holds(goal) == Some(false))?;
        (model.refutes(&sequent.hypotheses, sequent.goals[goal]) == Some(true)).then_some(goal)
    };
    let mut strategy = Strategy::default();
    for round in 0..=REFINEMENTS + 1 {
        strategy.complete |= round > REFINEMENTS;
        let mut problem = match Problem::new(sequent, scope, &strategy) {
            // An answer without a size is taken for a proof.
            Ok(problem) if problem.is_confined && !dimensions(sequent).1 => return Refusal::Malformed.into(),
            Ok(problem) => problem,
            Err(refusal) => return refusal.into(),
        };
        let model = match problem.solve(&[], "a counterexample", solver, effort) {
            Ok(model) => model,
            Err(outcome) => return outcome,
        };
        let confirmed = refuted(&model).is_some();
        if !confirmed && problem.incomplete {
            let known = strategy.witnesses.len();
            strategy.witnesses.extend(model.witnesses(&sequent.terms().collect::<Vec<_>>()));
            strategy.complete = strategy.witnesses.len() == known && (strategy.thorough || !problem.has_collections);
            strategy.thorough = true;
            continue;
        }
        // Small integers may also let the evaluator decide what it could not before.
        let acceptable = &|model: &Model| !confirmed || refuted(model).is_some();
        let model = Shrinker { problem: &mut problem, solver, effort, model, acceptable, queries: 0 }.run();
        return refuted(&model).map_or(Refusal::Unconfirmed.into(), |goal| Outcome::Counterexample { goal, model });
    }
    Refusal::Unconfirmed.into()
}

#[cfg(test)]
pub(crate) mod tests;
