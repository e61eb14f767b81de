//! A failing run as a counterexample: the input, the rounds on the way, and what goes wrong.

use std::collections::BTreeMap;

use super::counterexample::{Basis, difference, has_nodes};
use super::unroll::{copy, falls};
use super::value::Shown;
use super::{Counterexample, Snapshot, outline, relations};
use crate::eval::Model;
use crate::ir::{Binding, Clause, Function, Loop, Passing, Printer, SiteId, Stmt, Term, Var, statements};
use crate::obligation::Kind;
use crate::run::hunt::{Failure, Fault};

/// The variables at one moment.
pub struct Scene {
    pub model: Model,
    /// A variable that is missing stands for itself.
    pub values: BTreeMap<Var, Term>,
}

impl Scene {
    fn value(&self, term: Term) -> Term {
        term.substitute(|var| self.values.get(&var).copied()).unfold()
    }

    fn show<'b>(&self, bindings: impl IntoIterator<Item = &'b Binding>) -> Vec<(String, Shown)> {
        let show = |binding: &Binding| Shown::of(&binding.layout.map(&mut |term| self.value(term)), &self.model);
        bindings.into_iter().map(|binding| (binding.name.clone(), show(binding))).collect()
    }
}

impl From<Model> for Scene {
    fn from(model: Model) -> Self {
        Self { model, values: BTreeMap::new() }
    }
}

pub struct Round {
    /// The position of its loop.
    pub head: usize,
    /// From 1, since the loop was entered.
    pub number: usize,
    /// How many rounds of all loops were begun before it.
    pub count: usize,
    pub scene: Scene,
}

pub enum Ending {
    /// The clause of a variant is as [`falls`] gives it, and the scene has its copies.
    Check(Kind, Clause, Scene),
    /// The last round starts as the one with this number did.
    Repeat(usize),
    /// The inputs of the calls that follow. The last is the input again.
    Recursion(SiteId, Vec<Scene>),
}

pub struct Story {
    pub input: Scene,
    /// Some of them, in order.
    pub rounds: Vec<Round>,
    pub ending: Ending,
    /// Some values were taken because an assumption allows them.
    pub has_choice: bool,
    /// Every run from this input fails in this way.
    pub is_forced: bool,
}

impl Story {
    pub fn of(function: &Function, failure: Failure) -> Self {
        let round = |round: &crate::run::hunt::Round| Round {
            head: round.head,
            number: round.number,
            count: round.count,
            scene: round.state.model().into(),
        };
        let rounds = Vec::from_iter(failure.rounds.iter().map(round));
        let ending = match failure.fault {
            Fault::Check(kind, mut clause, state) => {
                let mut model = state.model();
                model.values.retain(|var, _| (var.id as usize) < function.names.len());
                let variant = |(head, repeat): (usize, &Loop)| {
                    let variant = repeat.variant.clone().filter(|it| it.site == clause.site)?;
                    let start = rounds.iter().rfind(|round| round.head == head)?;
                    (kind == Kind::LoopVariant && variant.parts.first() == Some(&clause.term))
                        .then_some((variant, start))
                };
                if let Some((variant, start)) = function.loops().enumerate().find_map(variant) {
                    let values = start.scene.model.values.iter();
                    model.values.extend(values.map(|(&var, value)| (copy(function, var), value.clone())));
                    clause.term = falls(function, &variant.parts);
                }
                Ending::Check(kind, clause, model.into())
            }
            Fault::Repeat(number) => Ending::Repeat(number),
            Fault::Recursion(site, calls) => {
                Ending::Recursion(site, calls.iter().map(|it| it.model().into()).collect())
            }
        };
        let (has_choice, is_forced) = (failure.has_choice, failure.is_forced);
        Self { input: failure.input.model().into(), rounds, ending, has_choice, is_forced }
    }

    /// `None` if the evaluator finds that the precondition fails, or that the check holds.
    pub fn tell(&self, function: &Function) -> Option<Counterexample> {
        let is_broken = |clause: &Clause| self.input.model.holds(self.input.value(clause.term)) == Some(false);
        if !self.input.model.is_well_typed() || function.requires.iter().any(is_broken) {
            return None;
        }
        let loops = Vec::from_iter(function.loops());
        let unfolded = Term::subterms(function.terms().into_iter().map(Term::unfold));
        let parameters = || function.inputs.iter().map(|(binding, _)| binding);
        let inputs = self.input.show(parameters());
        let mut told = Counterexample {
            kind: Kind::LoopVariant,
            site: SiteId::default(),
            goal: "false".to_owned(),
            part: None,
            nodes: has_nodes(&unfolded).then_some(self.input.model.size),
            states: self.way(&loops),
            relations: relations::among(parameters(), &unfolded),
            difference: None,
            is_run: self.is_forced,
            is_endless: !matches!(self.ending, Ending::Check(..)),
            basis: match self.has_choice {
                true if outline::has_calls(function) => Basis::Contract,
                _ if self.is_forced => Basis::Inputs,
                _ => Basis::Choice,
            },
            sequel: None,
            inputs,
        };
        match &self.ending {
            Ending::Check(kind, clause, scene) => check(function, kind, *clause, scene, &mut told)?,
            Ending::Repeat(first) => {
                let last = self.rounds.last()?;
                told.site = loops.get(last.head)?.site;
                told.difference = Some(format!(
                    "round {} starts as round {first} did, in all that the tests of the loop depend on",
                    last.number
                ));
            }
            Ending::Recursion(site, calls) => {
                (told.kind, told.site) = (Kind::Descent(Vec::new()), *site);
                let call = |(scene, depth): (&Scene, usize)| Snapshot {
                    moment: format!("call {depth}"),
                    values: scene.show(parameters()),
                };
                told.states = calls.iter().zip(1..).map(call).collect();
                told.difference =
                    Some(format!("call {} has the arguments that the function had on entry", calls.len()));
            }
        }
        Some(told)
    }

    /// Each round with the variables that its loop changes.
    fn way(&self, loops: &[&Loop]) -> Vec<Snapshot> {
        let (mut states, mut next) = (Vec::new(), 0);
        for round in &self.rounds {
            let Some(repeat) = loops.get(round.head) else { continue };
            if round.count > next {
                let count = round.count - next;
                let moment = format!("({count} more round{})", if count == 1 { "" } else { "s" });
                states.push(Snapshot { moment, values: Vec::new() });
            }
            next = round.count + 1;
            let place = if loops.len() > 1 { format!("loop {}, ", round.head + 1) } else { String::new() };
            let carried = repeat.carried();
            let changes =
                |it: &&Binding| Term::free_vars(it.layout.terms()).iter().any(|var| carried.contains_key(var));
            let values = round.scene.show(repeat.scope.iter().filter(changes));
            states.push(Snapshot { moment: format!("{place}round {}", round.number), values });
        }
        states
    }
}

fn check(function: &Function, kind: &Kind, clause: Clause, scene: &Scene, told: &mut Counterexample) -> Option<()> {
    let conjuncts = clause.term.quoted_conjuncts();
    let truths = Vec::from_iter(conjuncts.iter().map(|&(source, _)| scene.model.holds(scene.value(source))));
    let position = |truth| truths.iter().position(|&it| it == truth);
    let (source, written) = match position(Some(false)) {
        Some(at) => conjuncts[at],
        None => position(None).map(|_| (clause.term, clause.term))?,
    };
    let before = function.names.iter().map(|name| format!("before({name})"));
    let names = Vec::from_iter(function.names.iter().cloned().chain(before));
    let printer = Printer::new(&names);
    (told.kind, told.site, told.goal) = (kind.clone(), clause.site, printer.formula(written));
    told.part = Some(printer.formula(source)).filter(|part| *part != told.goal);
    told.difference = difference(scene.value(source), source, &scene.model);

    let is_same = |other: &Clause| other.site == clause.site && other.term == clause.term;
    let scope = statements(&function.body).find_map(|stmt| match stmt {
        Stmt::Check(clauses, scope) => clauses.iter().any(|(_, other)| is_same(other)).then_some(scope),
        Stmt::Loop(repeat) => {
            let is_variant = repeat.variant.as_ref().is_some_and(|it| falls(function, &it.parts) == clause.term);
            (repeat.invariants.iter().any(is_same) || *kind == Kind::LoopVariant && is_variant).then_some(&repeat.scope)
        }
        _ => None,
    });
    let is_at_exit = matches!(kind, Kind::Postcondition | Kind::TypeInvariant);
    let moment = match kind {
        Kind::InvariantPreserved | Kind::LoopVariant => "after the body",
        _ if is_at_exit => "on return",
        _ => "at this point",
    };
    let mut values = scene.show(scope.into_iter().flatten());
    // That a parameter is as it was may be the very fault.
    let may_change =
        |name: &str| function.inputs.iter().any(|(input, passing)| input.name == name && *passing == Passing::Mutable);
    values.retain(|value| !told.inputs.contains(value) || may_change(&value.0));
    told.states.extend((!values.is_empty()).then(|| Snapshot { moment: moment.to_owned(), values }));
    Some(())
}
