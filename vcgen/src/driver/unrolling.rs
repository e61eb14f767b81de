//! The Boolean-array engine on the [unrolled](super::unroll) function: is there a failing run, and do all small runs
//! end well?

use std::collections::BTreeSet;

use super::engines::{Engines, LARGE_BUDGET, SMALL_BUDGET};
use super::exchange::{Line, Purpose, Purse};
use super::limits::{DEFAULT_BOUND, LARGEST_BOUND, bound};
use super::policy::Halt;
use super::story::{Ending, Round, Scene, Story};
use super::unroll::{Unrolled, Values, What};
use super::{outline, vacuity};
use crate::eval::Model;
use crate::finite::{self, Extent, Outcome};
use crate::ir::{Level, Term, Var};
use crate::run::State;
use crate::run::hunt::{Hunter, ROUNDS_AT_EACH_END};
use crate::sequent::Sequent;
use crate::solver::Solver;

/// Resource units for the search up to the default bound and past it, and for covering the runs within a bound that
/// nobody asked for.
const SEARCH_BUDGET: u64 = 10_000_000;
const FURTHER_BUDGET: u64 = 3_000_000;
const COVER_BUDGET: u64 = 10_000_000;

/// The sizes that are searched, beside those that constants suggest.
const SIZES: [u32; 5] = [2, 3, DEFAULT_BOUND, 6, 8];

/// Without arrays and nodes, a size only says how many rounds there are.
const DEPTHS: [u32; 2] = [16, 32];

/// How often the loops are given more rounds, to cover all runs.
const DEEPENINGS: usize = 5;

/// What the encoding of one subterm counts for at each unit of size, since the solver does not count it.
const ENCODING: u64 = 60;

/// Why the small runs are not known to end well.
#[derive(Clone, Debug, PartialEq)]
pub enum Gap {
    Recursion,
    /// Of the loop at this position.
    Rounds(usize),
    TooLarge,
    NoAnswer(String),
}

pub struct Unrolling<'a> {
    engines: Engines<'a>,
    hunter: &'a Hunter,
    loops: usize,
    /// Sizes and depths at which no check fails.
    passed: BTreeSet<(u32, Vec<usize>)>,
    /// The size at which the search got no answer, and why.
    stuck: Option<(u32, Gap)>,
}

impl<'a> Unrolling<'a> {
    pub fn new(engines: Engines<'a>, hunter: &'a Hunter) -> Self {
        Self { engines, hunter, loops: engines.function.loops().count(), passed: BTreeSet::new(), stuck: None }
    }

    /// Halts with a failing run, if one is found.
    pub fn search(&mut self) -> Result<(), Halt> {
        let (function, mut spent) = (self.engines.function, 0);
        let (small, large) = (Purse::new(SEARCH_BUDGET), Purse::new(FURTHER_BUDGET));
        let suggested = outline::suggested_sizes(function.terms(), DEFAULT_BOUND + 1..=LARGEST_BOUND);
        for size in BTreeSet::from_iter(SIZES.into_iter().chain(DEPTHS).chain(suggested.iter().copied())) {
            let (purse, depths) = (if size <= DEFAULT_BOUND { &small } else { &large }, self.depths(size));
            // Each size costs more than the last, and a query that is cut short finds nothing.
            let is_hopeless = size > DEFAULT_BOUND && purse.left() < 2 * spent;
            let Some(unrolled) = (!is_hopeless).then(|| Unrolled::new(function, &depths)).flatten() else { break };
            let extent = finite::extent(&sequent(&unrolled, Term::all(unrolled.goals().into_iter().map(|it| it.1))));
            if extent != Extent::Fixed && !SIZES.contains(&size) && !suggested.contains(&size) {
                continue;
            }
            let before = purse.left();
            if let Err(gap) = self.check(&unrolled, size, !unrolled.repeats, purse)? {
                self.stuck = Some((size, gap));
                break;
            }
            self.passed.insert((size, depths));
            spent = before - purse.left();
            if extent == Extent::Fixed && unrolled.cuts.iter().all(|cut| cut.as_bool() == Some(false)) {
                break;
            }
        }
        Ok(())
    }

    /// Whether every run within the bound ends, and fails no check. Halts with one that does.
    pub fn cover(&self) -> Result<Result<(), Gap>, Halt> {
        let function = self.engines.function;
        if outline::calls_without_variant(function).next().is_some() {
            return Ok(Err(Gap::Recursion));
        }
        let stuck = self.stuck.as_ref().filter(|(size, _)| *size <= DEFAULT_BOUND);
        let purse = Purse::new(match function.level {
            Level::Bound(size) if size > DEFAULT_BOUND => LARGE_BUDGET,
            Level::Bound(_) => SMALL_BUDGET,
            _ if let Some((_, gap)) = stuck => return Ok(Err(gap.clone())),
            Level::Default | Level::AllSizes => COVER_BUDGET,
        });
        let limits = self.limits()?;
        let (unrolled, depths) = match self.unwound(&limits, &purse)? {
            Ok(found) => found,
            Err(gap) => return Ok(Err(gap)),
        };
        let claim = Term::all(unrolled.goals().into_iter().map(|(_, goal)| goal));
        for size in self.sizes(&sequent(&unrolled, claim)) {
            if !self.passed.contains(&(size, depths.clone()))
                && let gap @ Err(_) = self.check(&unrolled, size, Term::bool(true), &purse)?
            {
                return Ok(gap);
            }
        }
        self.demand_a_run(&unrolled).map(Ok)
    }

    /// That no parameter is longer than the bound, unless one has to be. The engine allows each length that a
    /// hypothesis names, and an unrolled counter names ever more.
    fn limits(&self) -> Result<Vec<Term>, Halt> {
        let (engines, bound) = (self.engines, bound(self.engines.function.level));
        let arrays = engines.function.input_terms().filter(|term| term.sort().is_array());
        let limits = Vec::from_iter(arrays.map(|array| array.unfold().length().at_most(Term::int(bound))));
        let entry = Term::all(engines.function.requires.iter().map(|clause| clause.term.unfold())).conjuncts();
        if engines.has_instance(&[&entry[..], &limits].concat(), 1..=bound, SMALL_BUDGET)? {
            Ok(limits)
        } else if engines.has_instance(&entry, 1..=bound, LARGE_BUDGET)? {
            Ok(Vec::new())
        } else if engines.is_contradictory(&entry)? {
            Err(Halt::Contradictory)
        } else {
            Err(if vacuity::needs_more_than(engines, &entry, bound)? { Halt::LargeEntry } else { Halt::NoEntry })
        }
    }

    /// The function with enough rounds for every run within the bound.
    fn unwound(&self, limits: &[Term], purse: &Purse) -> Result<Result<(Unrolled, Vec<usize>), Gap>, Halt> {
        let bound = bound(self.engines.function.level);
        let (mut depths, mut gap) = (self.depths(bound), Gap::TooLarge);
        for _ in 0..=DEEPENINGS {
            let Some(mut unrolled) = Unrolled::new(self.engines.function, &depths) else { break };
            unrolled.hypotheses.extend(limits);
            let ends = sequent(&unrolled, !Term::any(unrolled.cuts.iter().copied()));
            // A sample is not made small, which would take most of the time.
            let (given, share) = (purse.left() / 4, Purse::new(purse.left() / 4));
            let sample = self.ask(&ends, bound, &share, finite::sample).flatten();
            purse.spend(given - share.left());
            let is_cut = |model: &Model| unrolled.cuts.iter().position(|&cut| model.holds(cut) == Some(true));
            let mut long = sample.as_ref().and_then(is_cut);
            for size in if long.is_none() { self.sizes(&ends) } else { Vec::new() } {
                match self.ask(&ends, size, purse, finite::check) {
                    Some(Outcome::Holds) => continue,
                    Some(Outcome::Counterexample { model, .. }) if is_cut(&model).is_some() => long = is_cut(&model),
                    Some(Outcome::Failed(reason)) => return Err(Halt::Solver(reason)),
                    Some(Outcome::Unknown(reason)) if gap == Gap::TooLarge => return Ok(Err(Gap::NoAnswer(reason))),
                    _ => return Ok(Err(gap)),
                }
                break;
            }
            let Some(head) = long else { return Ok(Ok((unrolled, depths))) };
            depths[head] = 2 * depths[head] - 1;
            gap = Gap::Rounds(head);
        }
        Ok(Err(gap))
    }

    /// A check of runs of which there are none says nothing.
    fn demand_a_run(&self, unrolled: &Unrolled) -> Result<(), Halt> {
        let (engines, bound) = (self.engines, bound(self.engines.function.level));
        let assumes = unrolled.events.iter().any(|event| matches!(event.what, What::Choice));
        let exit = [&unrolled.hypotheses[..], &[unrolled.exit]].concat();
        if assumes && !engines.has_instance(&exit, 1..=bound, SMALL_BUDGET)? { Err(Halt::NoExit) } else { Ok(()) }
    }

    /// Each loop may test once more than there are items.
    fn depths(&self, size: u32) -> Vec<usize> {
        vec![size as usize + 1; self.loops]
    }

    /// Those at which a sequent must hold, to hold within the bound.
    fn sizes(&self, sequent: &Sequent) -> Vec<u32> {
        let bound = bound(self.engines.function.level);
        Vec::from_iter(if finite::extent(sequent) == Extent::Nodes { 1..=bound } else { bound..=bound })
    }

    /// Halts with a run on which a check or `also` fails.
    fn check(&self, unrolled: &Unrolled, size: u32, also: Term, purse: &Purse) -> Result<Result<(), Gap>, Halt> {
        let claim = Term::all(unrolled.goals().into_iter().map(|(_, goal)| goal).chain([also]));
        let model = match self.ask(&sequent(unrolled, claim), size, purse, finite::check) {
            None => return Ok(Err(Gap::TooLarge)),
            Some(Outcome::Holds) => return Ok(Ok(())),
            Some(Outcome::Unknown(reason)) => return Ok(Err(Gap::NoAnswer(reason))),
            Some(Outcome::Failed(reason)) => return Err(Halt::Solver(reason)),
            Some(Outcome::Counterexample { model, .. }) => model,
        };
        let function = self.engines.function;
        // Execution makes the input smaller still, and tells whether the choices on the way matter.
        let executed = State::of(&self.input(&model)).and_then(|input| self.hunter.confirm(&input));
        let executed = executed.and_then(|failure| Story::of(function, failure).tell(function));
        match executed.or_else(|| story(unrolled, &model, &function.input_variables())?.tell(function)) {
            Some(found) => Err(Halt::Refuted(Box::new(found))),
            None if also.as_bool().is_none() => self.check(unrolled, size, Term::bool(true), purse),
            None => Ok(Err(Gap::NoAnswer("evaluation cannot confirm the run that was found".to_owned()))),
        }
    }

    /// A model says nothing of a parameter that does not matter.
    fn input(&self, model: &Model) -> Model {
        let values = self
            .engines
            .function
            .input_variables()
            .into_iter()
            .filter_map(|var| Some((var, model.eval(Term::var(var))?)));
        Model { size: model.size, values: values.collect() }
    }

    /// `None` if there is not enough left to pay for the encoding.
    fn ask<T>(
        &self,
        sequent: &Sequent,
        size: u32,
        purse: &Purse,
        ask: fn(&Sequent, u32, &dyn Solver, u64) -> T,
    ) -> Option<T> {
        let units = if finite::extent(sequent) == Extent::Fixed { 2 } else { u64::from(size) };
        let cost = ENCODING * units * Term::subterms(sequent.terms()).len() as u64;
        tracing::debug!(size, cost, left = purse.left(), "unrolled");
        if purse.left() <= cost {
            return None;
        }
        purse.spend(cost);
        let requires = self.engines.function.requires.iter().map(|clause| clause.term).collect();
        let line = Line { purse: Some(purse), ..self.engines.line(Purpose::Bounded(size), requires, Vec::new()) };
        Some(ask(sequent, size, &line, LARGE_BUDGET))
    }
}

fn sequent(unrolled: &Unrolled, goal: Term) -> Sequent {
    Sequent { hypotheses: unrolled.hypotheses.clone(), goals: vec![goal] }
}

/// The run of a model, up to the first check that fails.
fn story(unrolled: &Unrolled, model: &Model, parameters: &BTreeSet<Var>) -> Option<Story> {
    let goals = unrolled.goals();
    let is_broken = |count: usize| model.holds(Term::all(goals[..count].iter().map(|it| it.1))) == Some(false);
    let passed = Vec::from_iter(1..=goals.len()).partition_point(|&count| !is_broken(count));
    let &(last, goal) = goals.get(passed)?;
    let What::Check(kind, clause, _, values) = &unrolled.events[last].what else { return None };
    let scene = |values: &Values| Scene { model: model.clone(), values: values.clone() };

    let (mut begun, mut has_choice) = (Vec::new(), false);
    for event in unrolled.events[..last].iter().filter(|event| !matches!(event.what, What::Check(..))) {
        match &event.what {
            _ if model.holds(event.guard) != Some(true) => {}
            What::Round(head, number, values) => begun.push((*head, *number, values)),
            _ => has_choice = true,
        }
    }
    let is_shown = |&(count, _): &(usize, _)| count < ROUNDS_AT_EACH_END || count + ROUNDS_AT_EACH_END >= begun.len();
    let rounds = begun.iter().enumerate().filter(is_shown);
    let rounds = rounds.map(|(count, &(head, number, values))| Round { head, number, count, scene: scene(values) });
    Some(Story {
        input: model.clone().into(),
        rounds: rounds.collect(),
        ending: Ending::Check(kind.clone(), *clause, scene(values)),
        has_choice,
        is_forced: Term::free_vars([goal]).is_subset(parameters),
    })
}
