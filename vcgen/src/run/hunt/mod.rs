//! The search for a failing run by execution.

mod campaign;
mod changes;
mod sample;
mod shrink;
mod spare;

pub use campaign::Effort;
use sample::Sample;

use super::columns::leaf;
use super::datum::Datum;
use super::journal::{Call, Journal};
pub use super::journal::{opening, steering};
use super::memory::Memory;
use super::paths::{End, Paths, Unconstrained};
use super::{Hints, Interpreter, State};
use crate::ir::{Clause, Function, SiteId, Term, Type};
use crate::obligation::Kind;

/// So many of the runs from one input are tried.
const MOST_PATHS: usize = 24;

/// Of a long run, so many rounds are kept at each end.
pub const ROUNDS_AT_EACH_END: usize = 4;

/// A recursion is followed through so many calls.
const MOST_CALLS: usize = 64;

/// For making an input small. The run that was found may add to it.
const SHRINKING_FUEL: u64 = 1_000_000;

pub struct Failure {
    pub input: State,
    pub fault: Fault,
    /// The first and the last that were begun, in order.
    pub rounds: Vec<Round>,
    /// Some values were taken because an assumption allows them.
    pub has_choice: bool,
    /// Every run from this input fails in this way.
    pub is_forced: bool,
}

pub struct Round {
    /// The position of its loop among the [heads](Function::heads).
    pub head: usize,
    /// From 1, since the loop was entered.
    pub number: usize,
    /// How many rounds of all loops were begun before it.
    pub count: usize,
    pub state: State,
}

pub enum Fault {
    /// A check, an invariant or a variant fails in this state.
    Check(Kind, Clause, State),
    /// The last round starts as the one with this number did, in all that [steers](steering) its loop.
    Repeat(usize),
    /// The inputs of the calls that follow from this one. The last is the input again.
    Recursion(SiteId, Vec<State>),
}

/// What came of one input.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// After this many rounds.
    Fails(usize),
    Ends,
    /// With no array longer than this.
    OutOfFuel(usize),
}

pub struct Hunter {
    interpreter: Interpreter,
}

type Runs<'h> = Paths<'h, Hints<'static>>;

impl Hunter {
    pub fn new(function: &Function) -> Self {
        Self { interpreter: Interpreter::new(&spare::ignored(function)) }
    }

    pub fn search(&self, effort: Effort) -> Option<Failure> {
        let (sample, fuel) = campaign::search(self, effort)?;
        self.smallest(sample, fuel)
    }

    /// A failure from this input or from a smaller one, if it meets the precondition and is seen to fail.
    pub fn confirm(&self, input: &State) -> Option<Failure> {
        let sample = Sample::of(&self.interpreter, input)?;
        self.smallest(sample, SHRINKING_FUEL)
    }

    /// `fuel` is enough for the run that fails.
    fn smallest(&self, sample: Sample, fuel: u64) -> Option<Failure> {
        let sample = shrink::smallest(self, sample, fuel, SHRINKING_FUEL + 2 * fuel)?;
        self.explain(&sample.state(&self.interpreter), 2 * fuel)
    }

    /// `None` unless the input surely meets the precondition. Steps that are taken are counted in `visits`.
    fn attempt(&self, sample: &Sample, visits: &mut Vec<u32>, fuel: &mut u64) -> Option<Outcome> {
        let input = sample.state(&self.interpreter);
        let mut memory = Memory::new(&self.interpreter.graph, &input, *fuel);
        memory.spend(sample.weight().entries + self.interpreter.graph.nodes.len() / 16);
        let is_typed = input.values.iter().all(|(var, value)| fits(value, var.ty));
        let is_accepted = is_typed && self.interpreter.accepts(&mut memory);
        *fuel = memory.fuel;
        if !is_accepted {
            return None;
        }
        let (mut runs, end) = self.runs(&input, fuel);
        let journal = runs.journal.take()?;
        let rounds = (0..journal.entries.len()).filter(|&at| journal.round(at).is_some()).count();
        *visits = journal.visits;
        Some(match end {
            Some(End::OutOfFuel) => Outcome::OutOfFuel(runs.memory.longest),
            Some(_) => Outcome::Fails(rounds),
            None if self.recursion(sample, journal.calls, fuel).is_some() => Outcome::Fails(0),
            None => Outcome::Ends,
        })
    }

    /// The runs from an input, up to the first that fails, is endless or uses up the fuel.
    fn runs(&self, input: &State, fuel: &mut u64) -> (Runs<'_>, Option<End<'_>>) {
        let mut unconstrained = Unconstrained::StaysUnknown;
        loop {
            let Interpreter { graph, body, .. } = &self.interpreter;
            let mut runs = Paths::new(body, Memory::new(graph, input, *fuel), Hints(&[]), unconstrained);
            runs.journal = Some(Journal::new(body.len()));
            let (mut is_unclear, mut found) = (false, None);
            for _ in 0..MOST_PATHS {
                match runs.next() {
                    Some(End::Returns) => is_unclear |= runs.has_skipped_a_check,
                    Some(End::Unclear) if !is_endless(&runs) => is_unclear = true,
                    end => {
                        found = end;
                        break;
                    }
                }
            }
            *fuel = runs.memory.fuel;
            if found.is_some() || !is_unclear || unconstrained == Unconstrained::IsChosen {
                return (runs, found);
            }
            unconstrained = Unconstrained::IsChosen;
        }
    }

    /// Calls that follow one from another, of which the last has the input of an earlier one, or of `start`.
    fn recursion(&self, start: &Sample, calls: Vec<Call>, fuel: &mut u64) -> Option<Vec<Call>> {
        let (mut chain, mut ended): (Vec<(Sample, Call)>, Vec<Sample>) = (Vec::new(), Vec::new());
        let mut pending = vec![calls.into_iter()];
        while *fuel > 0 && ended.len() + chain.len() < MOST_CALLS {
            let Some(call) = pending.last_mut()?.next() else {
                pending.pop();
                ended.extend(chain.pop().map(|(sample, _)| sample));
                continue;
            };
            let Some(sample) = Sample::of(&self.interpreter, &call.input) else { continue };
            if sample == *start || chain.iter().any(|(earlier, _)| *earlier == sample) {
                return Some(chain.into_iter().map(|(_, call)| call).chain([call]).collect());
            } else if !ended.contains(&sample) {
                pending.push(self.runs(&call.input, fuel).0.journal?.calls.into_iter());
                chain.push((sample, call));
            }
        }
        None
    }

    fn explain(&self, input: &State, fuel: u64) -> Option<Failure> {
        let (mut runs, end) = self.runs(input, &mut { fuel });
        let (journal, last) = (runs.journal.take()?, runs.memory.state());
        let fault = match (end, journal.repeat) {
            (Some(End::Fails(kind, clause)), _) => Fault::Check(kind.clone(), clause, last),
            (_, Some((first, _))) => Fault::Repeat(journal.round(first)?.number),
            _ => return self.explain_recursion(input, journal.calls, fuel),
        };
        let is_forced = !runs.has_forked() || self.always(input, &fault, fuel);
        let end = journal.repeat.map_or(journal.entries.len(), |(_, second)| second + 1);
        let begun = Vec::from_iter((0..end).filter_map(|at| Some((at, journal.round(at)?))));
        let mut rounds = Vec::new();
        for (count, &(at, round)) in begun.iter().enumerate().rev() {
            let is_repeated = journal.repeat.is_some_and(|(first, _)| first == at);
            // A variant is compared with what it was when the last round of its own loop began.
            let is_last = rounds.iter().all(|later: &Round| later.head != round.head);
            if count < ROUNDS_AT_EACH_END || count + ROUNDS_AT_EACH_END >= begun.len() || is_repeated || is_last {
                runs.memory.undo(round.mark);
                rounds.push(Round { head: round.head, number: round.number, count, state: runs.memory.state() });
            }
        }
        rounds.reverse();
        let has_choice = journal.has_choice() || runs.has_forked();
        Some(Failure { input: input.clone(), fault, rounds, has_choice, is_forced })
    }

    fn explain_recursion(&self, input: &State, calls: Vec<Call>, mut fuel: u64) -> Option<Failure> {
        let mut calls = self.recursion(&Sample::of(&self.interpreter, input)?, calls, &mut fuel)?;
        // The cycle alone is a shorter run.
        let sample = |call: &Call| Sample::of(&self.interpreter, &call.input);
        let again = sample(calls.last()?);
        let first = calls[..calls.len() - 1].iter().position(|call| sample(call) == again);
        calls.drain(..first.map_or(0, |at| at + 1));
        let has_choice = calls.iter().any(|call| call.follows_a_choice);
        let (input, site) = (calls.last()?.input.clone(), calls.first()?.site);
        let fault = Fault::Recursion(site, calls.into_iter().map(|call| call.input).collect());
        Some(Failure { input, fault, rounds: Vec::new(), has_choice, is_forced: !has_choice })
    }

    /// Whether each run from the input has this fault, and a wrong result is the same in each.
    fn always(&self, input: &State, fault: &Fault, fuel: u64) -> bool {
        let Fault::Check(kind, clause, state) = fault else { return false };
        let Interpreter { graph, body, .. } = &self.interpreter;
        let memory = Memory::new(graph, input, fuel.max(SHRINKING_FUEL / 10));
        let mut runs = Paths::new(body, memory, Hints(&[]), Unconstrained::StaysUnknown);
        let read = Term::free_vars(matches!(kind, Kind::Postcondition | Kind::TypeInvariant).then_some(clause.term));
        let result = |state: &State| Vec::from_iter(read.iter().map(|&var| leaf(state.get(var), var.ty)));
        while let Some(end) = runs.next() {
            let is_alike = result(&runs.memory.state()) == result(state);
            if !matches!(end, End::Fails(_, other) if other.term == clause.term && is_alike) {
                return false;
            }
        }
        runs.is_exhaustive
    }
}

fn fits(value: &Datum, ty: Type) -> bool {
    match (value, ty.entry()) {
        (Datum::Array(table), Some(entry)) => table.listed().all(|(_, value)| fits(value, entry)),
        _ => Datum::any(ty).meet(value, ty).is_some(),
    }
}

fn is_endless(runs: &Runs) -> bool {
    runs.journal.as_ref().is_some_and(|journal| journal.repeat.is_some())
}
