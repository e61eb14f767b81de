//! The inputs of a trial, each with a run of the model.

use super::Data;
use crate::ir::Function;
use crate::run::columns::Unused;
use crate::run::memory::Memory;
use crate::run::{Ending, Interpreter, Run, State};

/// A trial has at most this many inputs, from at most four times as many attempts.
const MOST: usize = 64;

/// The fuel for all inputs and their runs.
const FUEL: u64 = 80_000;

/// Until there are this many inputs, [`EXTRA_FUEL`] may be spent as well.
const FEWEST: usize = 8;
const EXTRA_FUEL: u64 = 120_000;

/// An attempt or a run always gets this much.
const LEAST_SHARE: u64 = 2_000;

/// An integer of a greater magnitude is *large*.
const MODEST: u128 = 16;

/// After this many runs out of fuel, no more large inputs are tried.
const MOST_TOO_LONG: usize = 3;

pub struct Case {
    pub input: State,
    pub arguments: Vec<Data>,
    pub run: Run,
    /// Enough for a run like this one.
    fuel: u64,
}

impl Case {
    pub fn is_large(&self) -> bool {
        is_large(&self.arguments)
    }

    /// The same input in another order, if that meets the precondition too.
    pub fn rebuilt(&self, arguments: &[Data], interpreter: &Interpreter) -> Option<Self> {
        let input = State::holding(self.input.size, interpreter.layouts.iter().zip(arguments), Unused::Zero);
        let is_accepted = interpreter.accepts(&mut Memory::new(&interpreter.graph, &input, self.fuel));
        let run = is_accepted.then(|| interpreter.run(&input, &mut { self.fuel }))?;
        Some(Self { input, arguments: arguments.to_vec(), run, fuel: self.fuel })
    }
}

fn is_large(arguments: &[Data]) -> bool {
    arguments.iter().any(|argument| argument.magnitude() > MODEST)
}

pub struct Cases {
    /// Those with large integers come last.
    pub found: Vec<Case>,
    /// How many inputs were dropped because the model ran out of fuel.
    pub too_long: usize,
}

pub fn cases(function: &Function, interpreter: &Interpreter) -> Cases {
    let (mut inputs, mut seen) = (interpreter.inputs(), Vec::new());
    let mut cases = Cases { found: Vec::new(), too_long: 0 };
    let (mut finding, mut running) = (Share::default(), Share::default());
    for _ in 0..4 * MOST {
        let allowed = if cases.found.len() < FEWEST { FUEL + EXTRA_FUEL } else { FUEL };
        if finding.spent + running.spent >= allowed || cases.found.len() == MOST {
            break;
        }
        let Some(input) = finding.pay(|fuel| inputs.attempt(fuel), Option::is_some) else { continue };
        let arguments = Vec::from_iter(function.inputs.iter().map(|(it, _)| Data::of(&it.layout, &input)));
        if seen.contains(&arguments) || (cases.too_long >= MOST_TOO_LONG && is_large(&arguments) && running.has_won) {
            continue;
        }
        let has_ended = |run: &Run| !matches!(run.ending, Ending::OutOfFuel | Ending::Unknown);
        match running.pay(|fuel| interpreter.run(&input, fuel), has_ended) {
            Run { ending: Ending::OutOfFuel, .. } => {
                cases.too_long += 1;
                // While the share still grows, the same input deserves another try.
                seen.extend(running.has_won.then_some(arguments));
            }
            run => {
                seen.push(arguments.clone());
                cases.found.push(Case { input, arguments, run, fuel: LEAST_SHARE.max(3 * running.costliest) });
            }
        }
    }
    cases.found.sort_by_key(Case::is_large);
    cases
}

/// The fuel for one of many like tasks. It doubles until one succeeds, and then follows the costliest success.
#[derive(Default)]
struct Share {
    spent: u64,
    costliest: u64,
    has_won: bool,
}

impl Share {
    fn pay<T>(&mut self, task: impl FnOnce(&mut u64) -> T, is_success: impl FnOnce(&T) -> bool) -> T {
        let given = LEAST_SHARE.max(if self.has_won { 3 * self.costliest } else { self.spent.min(EXTRA_FUEL / 2) });
        let mut left = given;
        let outcome = task(&mut left);
        self.spent += given - left;
        if is_success(&outcome) {
            (self.costliest, self.has_won) = (self.costliest.max(given - left), true);
        }
        outcome
    }
}
