//! A model in the user's names.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::value::Shown;
use super::{outline, relations};
use crate::eval::{Model, Relation, Value};
use crate::ir::{Binding, Function, Op, Printer, Sides, SiteId, Sort, Term, Type, Var};
use crate::obligation::{Group, Kind, Moment, Obligation};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Counterexample {
    pub kind: Kind,
    pub site: SiteId,
    /// The claim that is false, as it was written.
    pub goal: String,
    /// The conjunct of it that is false, if it has several.
    pub part: Option<String>,
    /// The size of the universe, unless no value lives on one.
    pub nodes: Option<u32>,
    /// The parameters.
    pub inputs: Vec<(String, Shown)>,
    /// Later states, each with the variables that are not simply parameters.
    pub states: Vec<Snapshot>,
    /// The collections that the obligation reads as relations: `adj`, `self.edges`, `nodes[_].parent`.
    pub relations: BTreeSet<String>,
    pub difference: Option<String>,
    /// Whether the inputs alone lead to the failure. If not, it rests on a state of which only an invariant or a
    /// contract is known, or on a choice.
    pub is_run: bool,
    /// The states come round again, and no check fails.
    pub is_endless: bool,
    /// If an invariant or a variant fails on a run: a run on which the function itself goes wrong.
    pub sequel: Option<Box<Counterexample>>,
    pub(super) basis: Basis,
}

/// What the states of a counterexample are known to follow from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Basis {
    Inputs,
    /// The inputs, and values that the library leaves open.
    Choice,
    /// The inputs, and results that the contracts of callees allow.
    Contract,
    /// The invariant of a loop, so that perhaps no run has them.
    Invariant,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub moment: String,
    pub values: Vec<(String, Shown)>,
}

impl Counterexample {
    pub(super) fn new(
        function: &Function,
        names: &[String],
        group: &Group,
        failed: &Obligation,
        model: &Model,
    ) -> Self {
        let show = |binding: &Binding| (binding.name.clone(), Shown::of(&binding.layout, model));
        let inputs = || function.inputs.iter().map(|(binding, _)| binding);
        let is_input = |binding: &&Binding| {
            inputs().any(|input| input.name == binding.name && input.layout.terms() == binding.layout.terms())
        };
        let reaches = |moment| group.states.iter().any(|state| state.moment == moment);
        let states = group.states.iter().filter_map(|state| {
            let moment = match state.moment {
                Moment::Entry => return None,
                Moment::LoopHead if reaches(Moment::AfterBody) => "before the body",
                Moment::LoopHead => "at the loop head",
                Moment::AfterBody => "after the body",
                Moment::Here if matches!(failed.kind, Kind::Postcondition | Kind::TypeInvariant) => "on return",
                Moment::Here => "at this point",
            };
            let values: Vec<_> = state.bindings.iter().filter(|binding| !is_input(binding)).map(show).collect();
            (!values.is_empty()).then(|| Snapshot { moment: moment.to_owned(), values })
        });

        let parameters: Vec<Term> = function.input_terms().collect();
        let claim = || group.hypotheses.clone().into_iter().chain([failed.goal]);
        let subterms = Term::subterms(claim().chain(parameters.iter().copied()));
        // A formula has an unknown value for each subslice that is out of range, though mostly none is.
        let mut unknowns = Term::free_vars(claim());
        let mut plain = model.clone();
        plain.values.retain(|var, _| var.id != Var::UNDEFINED.id);
        if plain == *model || plain.refutes(&group.hypotheses.to_vec(), failed.goal) == Some(true) {
            unknowns.retain(|var| var.id != Var::UNDEFINED.id);
        }
        let basis = match unknowns.is_subset(&Term::free_vars(parameters)) {
            _ if reaches(Moment::LoopHead) => Basis::Invariant,
            true => Basis::Inputs,
            false if outline::has_calls(function) => Basis::Contract,
            false => Basis::Choice,
        };
        Self {
            kind: failed.kind.clone(),
            site: failed.site,
            goal: Printer::new(names).formula(failed.written),
            part: (failed.source != failed.written).then(|| Printer::new(names).formula(failed.source)),
            nodes: has_nodes(&subterms).then_some(model.size),
            inputs: inputs().map(show).collect(),
            states: states.collect(),
            relations: relations::among(group.states.iter().flat_map(|state| &state.bindings), &subterms),
            difference: difference(failed.goal, failed.source, model),
            is_run: basis == Basis::Inputs,
            is_endless: false,
            sequel: None,
            basis,
        }
    }

    /// Whether it is to an invariant or a variant of a loop, which no compiled function checks.
    pub fn is_of_an_annotation(&self) -> bool {
        !self.is_endless && matches!(self.kind, Kind::InvariantOnEntry | Kind::InvariantPreserved | Kind::LoopVariant)
    }

    /// The headline of its error.
    pub fn failure(&self) -> String {
        match self.kind {
            Kind::Descent(_) if self.is_endless => "this recursion never ends".to_owned(),
            _ if self.is_endless => "this loop never ends".to_owned(),
            _ => self.kind.failure(),
        }
    }

    /// The inputs as the first of the states. A parameter that changes is called `old(..)` there.
    pub fn entry(&self) -> Snapshot {
        let later = self.states.iter().filter(|_| !matches!(self.kind, Kind::Descent(_)));
        let changes = |name: &str| later.clone().flat_map(|state| &state.values).any(|(other, _)| other == name);
        let rename = |(name, value): &(String, Shown)| {
            (if changes(name) { format!("old({name})") } else { name.clone() }, value.clone())
        };
        Snapshot { moment: "on entry".to_owned(), values: self.inputs.iter().map(rename).collect() }
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<String> = self.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        f.write_str(&values.join("   "))
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\ncounterexample", self.failure())?;
        // A definition is never run.
        if self.basis != Basis::Invariant && self.kind != Kind::DefinitionVariant {
            f.write_str(": a failing run")?;
        }
        match self.nodes {
            Some(1) => f.write_str(" with 1 node")?,
            Some(nodes) => write!(f, " with {nodes} nodes")?,
            None => {}
        }
        if !self.inputs.is_empty() {
            write!(f, "\n{}", self.entry())?;
        }
        let width = self
            .states
            .iter()
            .filter(|state| !state.values.is_empty())
            .map(|state| state.moment.len() + 1)
            .max()
            .unwrap_or(0);
        for state in &self.states {
            match state.values.is_empty() {
                true => write!(f, "\n{}", state.moment)?,
                false => write!(f, "\n{:width$}  {state}", format!("{}:", state.moment))?,
            }
        }
        if self.goal != "false" {
            write!(f, "\nthis is false: {}", self.goal)?;
        }
        if let Some(part) = &self.part {
            write!(f, "\nin particular: {part}")?;
        }
        if let Some(difference) = &self.difference {
            write!(f, "\n{difference}")?;
        }
        f.write_str(match self.basis {
            Basis::Inputs => "",
            Basis::Choice => "\nthis run rests on a choice, of which it is only known that it is possible",
            Basis::Contract => "\nthis run rests on a callee's contract: of a call, only its contract is known",
            Basis::Invariant => {
                "\nno run is known to reach this state\n\
                 only the invariant is known at the loop head: if no run reaches this state, strengthen it"
            }
        })?;
        match self.sequel.as_deref() {
            Some(run) if run.inputs.is_empty() => write!(f, "\nthe function is wrong too: {}", run.failure()),
            Some(run) => {
                let inputs = Snapshot { moment: String::new(), values: run.inputs.clone() };
                write!(f, "\nthe function is wrong too: {} with {inputs}", run.failure())
            }
            None => Ok(()),
        }
    }
}

/// Whether some of these subterms lives on the universe.
pub(super) fn has_nodes(subterms: &[Term]) -> bool {
    let on_nodes = |term: &Term| match term.op() {
        Op::Var(var) => var.ty.sort() == Sort::Rel,
        op => matches!(op, Op::Size | Op::Zero | Op::Successor | Op::Node | Op::Unpacked(_)),
    };
    // Constant relations live on nodes too, unless they are compared with arrays.
    let only_relations =
        subterms.iter().any(|term| term.sort() == Sort::Rel) && subterms.iter().all(|term| *term.op() != Op::Within);
    only_relations || subterms.iter().any(on_nodes)
}

fn sides(shown: Term) -> Sides {
    match shown.op() {
        Op::Quote(quotation) => quotation.sides,
        // The sides of a definition are not the user's.
        Op::Named(_) => Sides::None,
        _ => Sides::InOrder,
    }
}

/// Why a false goal is false, where that is not plain from the variables.
pub(super) fn difference(goal: Term, source: Term, model: &Model) -> Option<String> {
    let sides = sides(source);
    let is_swapped = (sides != Sides::None).then_some(sides == Sides::Swapped)?;
    let (atom, negated) = if let (Op::Not, &[atom]) = goal.view() { (atom, true) } else { (goal, false) };
    let bare = if *atom.op() == Op::Within { atom.args()[0] } else { atom };
    let (op @ (Op::Eq | Op::Le), &[left, right]) = bare.view() else { return None };
    if left.sort() == Sort::Rel {
        let (left, right) = model.sides(atom).filter(|_| !negated)?;
        return relations_differ(&left, &right, *op == Op::Eq, is_swapped);
    }
    let show = |value: &Value| Shown::leaf(value, Type::Rel);
    match (model.eval(left)?, model.eval(right)?) {
        (Value::Array(left), Value::Array(right)) if !negated => {
            let (left, right) = (left.entries()?, right.entries()?);
            Some(match left.iter().zip(&right).position(|(a, b)| show(a) != show(b)) {
                Some(at) => format!("the two sides differ at index {at}: {} and {}", show(&left[at]), show(&right[at])),
                None => format!("the two sides have lengths {} and {}", left.len(), right.len()),
            })
        }
        // `a < b` is held as `!(b <= a)`.
        (Value::Int(b), Value::Int(a)) if (negated && *op == Op::Le) != is_swapped => {
            Some(format!("the two sides are {a} and {b}"))
        }
        (Value::Int(a), Value::Int(b)) => Some(format!("the two sides are {a} and {b}")),
        _ => None,
    }
}

fn relations_differ(left: &Relation, right: &Relation, equation: bool, is_swapped: bool) -> Option<String> {
    let nodes = || 0..left.size();
    let differs = |&(from, to): &(usize, usize)| {
        left.contains(from, to) != right.contains(from, to) && (equation || left.contains(from, to))
    };
    let (from, to) = nodes().flat_map(|from| nodes().map(move |to| (from, to))).find(differs)?;
    let side = if left.contains(from, to) != is_swapped { "left" } else { "right" };
    let index = left.label(from);
    Some(if left.is_vector() && right.is_vector() {
        format!("the two sides differ at {index}, which is only in the {side} one")
    } else if left.is_mapping() && right.is_mapping() {
        let [a, b] = [left, right].map(|mapping| mapping.label(mapping.row(from)[0]));
        format!("the two sides differ at index {index}: {a} and {b}")
    } else {
        format!("the two sides differ at the pair ({index}, {}), which is only in the {side} one", left.label(to))
    })
}
