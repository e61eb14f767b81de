//! The variant of a recursive definition.
//!
//! It is part of the definition's term, so it must be the same with and without a solver, and from release to release.

use crate::eval::{Array, Model, Value};
use crate::ir::{Sort, Term, Var};
use crate::random::Random;

const STATES: u64 = 48;
/// The values of integers, and the lengths of arrays.
const VALUES: [u8; 6] = [0, 1, 2, 3, 5, 12];
const LENGTHS: [usize; 4] = [0, 1, 2, 4];

/// The first of some plain measures of the parameters for which `falls` holds in some small states that meet `given`.
pub fn measure_of(parameters: &[Var], given: &[Term], mut falls: impl FnMut(Term) -> Term) -> Option<Term> {
    let size = |var: &Var| match Term::var(*var) {
        term if term.sort().is_array() => Some(term.length()),
        term => Some(term).filter(|term| term.sort() == Sort::Int),
    };
    let sizes = Vec::from_iter(parameters.iter().filter_map(size));
    let pairs = || sizes.iter().flat_map(|&a| sizes.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b);
    let gaps = pairs().flat_map(|(a, b)| [a - b, a + Term::int(1) - b]);
    let mut candidates = sizes.iter().copied().chain(gaps).chain(pairs().map(|(a, b)| a + b));
    let states = Vec::from_iter((0..STATES).map(|seed| state(parameters, seed)));
    candidates.find(|&measure| {
        let claim = falls(measure);
        states.iter().all(|state| state.refutes(given, claim) != Some(true))
    })
}

fn state(parameters: &[Var], seed: u64) -> Model {
    let mut random = Random(seed);
    let mut pick = |count: usize| (random.bits() >> 1) as usize % count;
    // The arrays of one sequence are equally long.
    let length = LENGTHS[pick(LENGTHS.len())];
    let values = parameters.iter().map(|&var| (var, value(Term::var(var).sort(), length, &mut pick)));
    Model { size: 1, values: values.collect() }
}

fn value(sort: Sort, length: usize, pick: &mut impl FnMut(usize) -> usize) -> Value {
    match sort {
        Sort::Bool => Value::Bool(pick(2) == 1),
        Sort::Int | Sort::Rel => Value::Int(VALUES[pick(VALUES.len())].into()),
        _ => {
            let mut entry = || value(sort.entry(), length, pick);
            let entries = Vec::from_iter((0..length).map(|_| entry()));
            Value::Array(Array::new(entries, entry()))
        }
    }
}
