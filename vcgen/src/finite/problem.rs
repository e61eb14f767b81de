//! One sequent at one size as a circuit, and the questions that the solver is asked about it.

use std::collections::BTreeMap;

use super::calls::DEEPEST_RECURSION;
use super::circuit::{Bit, Circuit};
use super::emit::{Emitted, emit};
use super::facts::Facts;
use super::quantifier::{Quantifiers, Strategy};
use super::solution::Solution;
use super::symmetry::Symmetry;
use super::translate::{Polarity, Translator};
use super::variables::Unknown;
use super::{Outcome, Refusal, Scope};
use crate::eval::Model;
use crate::ir::{Op, Term, Var};
use crate::sequent::Sequent;
use crate::solver::{self, Solver, Stop};
use crate::stack::with_room;

/// The constraints of the circuit can be met if the sequent has a counterexample of this size. Unless it is
/// `incomplete`, only then.
pub struct Problem {
    pub circuit: Circuit,
    pub unknowns: BTreeMap<Var, Unknown>,
    pub incomplete: bool,
    /// See [`Facts::has_collections`]. Only then does a thorough [`Strategy`] differ.
    pub has_collections: bool,
    /// Whether states were left out in which a range or a recursion goes beyond the size.
    pub is_confined: bool,
    /// The other free variables, each after those that it depends on.
    definitions: Vec<(Var, Term)>,
    scope: Scope,
}

impl Problem {
    pub fn new(sequent: &Sequent, scope: Scope, strategy: &Strategy) -> Result<Self, Refusal> {
        let subterms = Term::subterms(sequent.terms());
        let depth = sequent.terms().map(Term::depth).max().unwrap_or(0);
        // These make chains of gates that are much longer than the terms are deep.
        let is_deep = |term: &Term| matches!(term.op(), Op::Apply(_) | Op::Sum | Op::Least | Op::Nth | Op::Occurs);
        let room = if subterms.iter().any(is_deep) { 2 * DEEPEST_RECURSION } else { 0 };
        with_room(depth + room, || Self::build(sequent, &subterms, scope, strategy)).unwrap_or(Err(Refusal::TooLarge))
    }

    fn build(sequent: &Sequent, subterms: &[Term], scope: Scope, strategy: &Strategy) -> Result<Self, Refusal> {
        let vars = subterms.iter().filter_map(|term| term.as_var()).filter(|var| var.id < Var::FIRST_BOUND).collect();
        let mut hypotheses = Term::all(sequent.hypotheses.iter().copied()).conjuncts();
        let facts = Facts::of(&hypotheses, subterms, &vars, scope.longest);
        let symmetry = Symmetry::of(subterms, &facts);
        let definitions: Vec<_> = facts.definition_order().iter().map(|var| (*var, facts.definitions[var])).collect();

        let mut translator = Translator::new(subterms, scope, &facts, &symmetry, Quantifiers::new(strategy.clone()));
        for &var in vars.iter().filter(|var| !facts.definitions.contains_key(var)) {
            translator.translate(Term::var(var), Polarity::Both)?;
        }
        symmetry.assume(&mut translator)?;
        for &(var, _) in &definitions {
            translator.translate(Term::var(var), Polarity::Both)?;
        }
        // Simple facts come first, to fold the rest. Quantified ones come last, to be instantiated at what the goals
        // mention.
        hypotheses.sort_by_key(|hypothesis| hypothesis.depth());
        let (plain, quantified): (Vec<Term>, _) = hypotheses.iter().partition(|hypothesis| hypothesis.binders() == 0);
        let denial = !Term::all(sequent.goals.iter().copied());
        for &formula in plain.iter().chain([&denial]).chain(&quantified) {
            if !translator.circuit.is_contradictory() {
                let bit = translator.formula(formula, Polarity::Positive)?;
                translator.circuit.assume(bit);
            }
        }
        let Translator { mut circuit, unknowns, quantifiers: Quantifiers { incomplete, .. }, .. } = translator;
        let (has_collections, is_confined) = (facts.has_collections, circuit.confine());
        Ok(Self { circuit, unknowns, incomplete, has_collections, is_confined, definitions, scope })
    }

    pub fn emit(&self, extra: &[Bit], purpose: &str) -> Result<Emitted, Refusal> {
        let Scope { nodes, longest } = self.scope;
        let question = format!("Boolean arrays: is there {purpose} with n = {nodes} and lengths up to {longest}?");
        emit(&self.circuit, extra, question)
    }

    /// A solution in which `extra` is true too. It is not yet confirmed.
    pub fn solve(&self, extra: &[Bit], purpose: &str, solver: &dyn Solver, effort: u64) -> Result<Model, Outcome> {
        if self.circuit.is_contradictory() || extra.contains(&Bit::FALSE) {
            return Err(Outcome::Holds);
        }
        let emitted = self.emit(extra, purpose)?;
        let values = match solver.check(&emitted.query, effort).outcome {
            solver::Outcome::Sat(values) => values,
            solver::Outcome::Unsat => return Err(Outcome::Holds),
            solver::Outcome::Unknown(Stop::Budget) => return Err(Refusal::Budget.into()),
            solver::Outcome::Unknown(Stop::GaveUp) => return Err(Refusal::GaveUp.into()),
            solver::Outcome::Failed(reason) => return Err(Outcome::Failed(reason)),
        };
        let solution = Solution { circuit: &self.circuit, emitted: &emitted, values: &values };
        let mut model = solution.model(self.scope.nodes, &self.unknowns);
        for &(var, term) in &self.definitions {
            let value = model.eval(term);
            model.values.extend(value.map(|value| (var, value)));
        }
        Ok(model)
    }
}
