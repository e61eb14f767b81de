//! Runs of a function of the IR from concrete inputs. No verdict rests on this.
//!
//! A function may have many runs from one input, because a call is known only by its contract and a set has no order.
//! So running is a search. It evaluates far more terms than a counterexample needs, and in an unoptimised build, so it
//! has values of its own that are cheap and may be partial. [`crate::eval`] is the meaning that it must agree with.
//!
//! Work is counted in *fuel*: a unit is about one statement, one operator on numbers, or one row of a relation. All of
//! this recurses over terms, so call it on a [big stack](crate::driver::with_big_stack).

mod arrays;
mod cells;
mod code;
mod columns;
mod datum;
mod domain;
mod graph;
pub mod hunt;
mod inputs;
mod journal;
mod lambda;
mod memory;
mod narrow;
mod operators;
mod packing;
mod paths;
pub mod probe;
mod quantifiers;
mod shuffle;
mod span;
mod table;
#[cfg(test)]
mod tests;
pub mod trial;

use code::{Choice, Step};
pub use columns::Unused;
use datum::{Datum, LONGEST};
use graph::{Graph, Id};
pub use inputs::Inputs;
use memory::Memory;
use paths::{End, Guide, Paths, Unconstrained};
use shuffle::Assignment;

use crate::eval::{Model, Relation};
use crate::ir::{Clause, Function, Layout, Sort, Term, Type, Var};
use crate::obligation::Kind;

/// A universe, and what is known of some variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    size: usize,
    values: Vec<(Var, Datum)>,
}

impl State {
    /// Out of range, an array keeps only the entries that it lists. `None` if the model is ill typed, or too large.
    pub fn of(model: &Model) -> Option<Self> {
        let values = model.values.iter().map(|(&var, value)| (var, value.into())).collect();
        let size = model.size as usize;
        (size <= Relation::LARGEST && model.is_well_typed()).then_some(Self { size, values })
    }

    /// The variables that have one value.
    pub fn model(&self) -> Model {
        let values = self.values.iter().filter_map(|(var, value)| Some((*var, value.value(var.ty)?)));
        Model { size: self.size as u32, values: values.collect() }
    }

    /// The truth of each formula, where that is the same whatever the unknown values are.
    pub fn decide(&self, formulas: &Formulas, fuel: &mut u64) -> Vec<Option<bool>> {
        let mut memory = Memory::new(&formulas.graph, self, *fuel);
        let truths = formulas.roots.iter().map(|&root| memory.truth(root)).collect();
        *fuel = memory.fuel;
        truths
    }

    fn get(&self, var: Var) -> &Datum {
        self.values.iter().find(|(known, _)| *known == var).map_or(&Datum::Unknown, |(_, value)| value)
    }
}

/// Formulas that are ready to be decided in many states.
pub struct Formulas {
    graph: Graph,
    roots: Vec<Id>,
}

impl Formulas {
    pub fn new(formulas: impl IntoIterator<Item = Term>) -> Self {
        let mut graph = Graph::new();
        let roots = formulas.into_iter().map(|formula| graph.add(formula)).collect();
        Self { graph, roots }
    }
}

#[derive(Clone, Debug)]
pub enum Ending {
    /// No check on the way is known to fail.
    Returns(State),
    /// A check, an invariant or a variant fails in this state.
    Fails(Kind, Clause, State),
    /// There is no run, because no values meet the assumptions.
    Blocked,
    /// The run is too long, or makes too long an array.
    OutOfFuel,
    /// No values were found for the assumptions, or a test cannot be decided.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// The length of the longest array on the way.
    pub longest: usize,
    /// Some check on the way could not be decided.
    pub has_skipped_a_check: bool,
}

/// A function that is ready to be run. Each method takes what it uses from `fuel`.
pub struct Interpreter {
    graph: Graph,
    parameters: Vec<Var>,
    layouts: Vec<Layout>,
    /// Chooses parameters that meet the precondition.
    entry: [Step; 1],
    requires: Vec<Id>,
    body: Vec<Step>,
}

impl Interpreter {
    pub fn new(function: &Function) -> Self {
        Self::mentioning(function, [])
    }

    /// The constants of `formulas` join those of the function in its inputs.
    pub fn mentioning(function: &Function, formulas: impl IntoIterator<Item = Term>) -> Self {
        let layouts = Vec::from_iter(function.inputs.iter().map(|(input, _)| input.layout.clone()));
        let mut graph = Graph::new();
        let parameters = Vec::from_iter(function.input_variables());
        let choice = Choice::new(&mut graph, parameters.clone(), function.requires.iter().map(|clause| clause.term));
        let requires = choice.facts.iter().map(|(fact, _)| *fact).collect();
        let body = code::compile(&mut graph, function);
        for formula in formulas {
            graph.add(formula);
        }
        Self { graph, parameters, layouts, entry: [Step::Choose(choice)], requires, body }
    }

    pub fn inputs(&self) -> Inputs<'_> {
        Inputs::new(self)
    }

    /// The first run that is found from this input. The precondition is not looked at.
    pub fn run(&self, input: &State, fuel: &mut u64) -> Run {
        let run = self.first(input, Unconstrained::StaysUnknown, fuel);
        if matches!(run.ending, Ending::Unknown) && *fuel > 0 {
            return self.first(input, Unconstrained::IsChosen, fuel);
        }
        run
    }

    /// Whether some run from this input returns in a state that is `wanted`. The values in `hints` are tried first
    /// wherever there is a choice. The answer is `Some(false)` only after every run has been seen.
    pub fn can_return(
        &self,
        input: &State,
        hints: &State,
        wanted: impl Fn(&State) -> Option<bool>,
        fuel: &mut u64,
    ) -> Option<bool> {
        [Unconstrained::StaysUnknown, Unconstrained::IsChosen].into_iter().find_map(|unconstrained| {
            let memory = Memory::new(&self.graph, input, *fuel);
            let mut paths = Paths::new(&self.body, memory, Hints(&hints.values), unconstrained);
            let mut is_certain = true;
            let answer = loop {
                match paths.next() {
                    Some(End::Returns) => match wanted(&paths.memory.state()) {
                        Some(true) => break Some(true),
                        None if unconstrained == Unconstrained::StaysUnknown => break None,
                        truth => is_certain &= truth.is_some(),
                    },
                    Some(End::Fails(..) | End::Unclear) => is_certain = false,
                    Some(End::OutOfFuel) => break None,
                    None => break (is_certain && paths.is_exhaustive).then_some(false),
                }
                paths.memory.spend(self.graph.slots.len());
            };
            *fuel = paths.memory.fuel;
            answer
        })
    }

    /// Whether a run from this input is found that fails.
    pub fn can_fail(&self, input: &State, fuel: &mut u64) -> bool {
        [Unconstrained::StaysUnknown, Unconstrained::IsChosen].into_iter().any(|unconstrained| {
            let mut paths = Paths::new(&self.body, Memory::new(&self.graph, input, *fuel), Hints(&[]), unconstrained);
            let end = std::iter::from_fn(|| paths.next()).find(|end| matches!(end, End::Fails(..) | End::OutOfFuel));
            *fuel = paths.memory.fuel;
            matches!(end, Some(End::Fails(..)))
        })
    }

    fn first(&self, input: &State, unconstrained: Unconstrained, fuel: &mut u64) -> Run {
        let mut paths = Paths::new(&self.body, Memory::new(&self.graph, input, *fuel), Hints(&[]), unconstrained);
        let ending = match paths.next() {
            Some(End::Returns) => Ending::Returns(paths.memory.state()),
            Some(End::Fails(kind, clause)) => Ending::Fails(kind.clone(), clause, paths.memory.state()),
            Some(End::OutOfFuel) if paths.memory.longest > LONGEST || paths.searched < *fuel / 2 => Ending::OutOfFuel,
            None if paths.is_exhaustive => Ending::Blocked,
            _ => Ending::Unknown,
        };
        *fuel = paths.memory.fuel;
        Run { ending, longest: paths.memory.longest, has_skipped_a_check: paths.has_skipped_a_check }
    }

    /// Whether the precondition surely holds.
    fn accepts(&self, memory: &mut Memory) -> bool {
        self.requires.iter().all(|&clause| memory.truth(clause) == Some(true))
    }
}

/// Guesses that a variable gets one of these values, or that an array or a relation keeps its own.
struct Hints<'a>(&'a [(Var, Datum)]);

impl Guide for Hints<'_> {
    const TAKES_HUNCHES: bool = true;

    fn guesses(&mut self, ty: Type, _: &Datum, former: &Datum) -> Vec<Datum> {
        let alike = self.0.iter().filter(|(var, _)| var.ty == ty).map(|(_, value)| value);
        let is_container = ty.sort().is_array() || (ty.sort() == Sort::Rel && ty != Type::Point);
        let is_telling = |value: &&Datum| value.is_exact() || matches!(value, Datum::Array(_));
        alike.chain(is_container.then_some(former)).filter(is_telling).cloned().collect()
    }

    /// The arrays of one collection have consecutive numbers, and so have those of its hint.
    fn joint_guesses(&mut self, slot: Id, open: &[Id], memory: &mut Memory) -> Vec<Assignment> {
        let slots = &memory.graph.slots;
        let Some((own, _)) = slots.iter().find(|(var, it)| **it == slot && var.ty.sort().is_array()) else {
            return Vec::new();
        };
        let beside = |anchor: &Var| {
            let shifted = |(var, value): &(Var, Datum)| {
                let slot = slots.get(&Var { id: (var.id + own.id).checked_sub(anchor.id)?, ..*var })?;
                open.contains(slot).then(|| (*slot, value.clone()))
            };
            Assignment::from_iter(self.0.iter().filter_map(shifted))
        };
        self.0
            .iter()
            .filter(|(var, _)| var.ty == own.ty)
            .map(|(var, _)| beside(var))
            .filter(|it| it.len() > 1)
            .collect()
    }
}
