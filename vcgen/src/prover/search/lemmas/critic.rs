//! Small states that speak against a guess, or show that a proof lacks one.

use super::circuit::{Circuit, State, Wire};
use super::frame::{Frame, Star};
use super::guess::{Agenda, Guess, Guesser, Prospect};
use super::matrix::Matrix;
use super::states::States;
use crate::ir::Term;
use crate::prover::search::oracle::{Oracle, Sampled};
use crate::sequent::Sequent;

/// The size of a state, and the budget for finding it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Look(u32, u64);

/// A state that exists is mostly found at once, and it is dear to show that there is none.
pub const BRIEF: Look = Look(5, 70_000);
pub const WIDE: Look = Look(6, 160_000);

/// How many states are walked to from the first ones, and from later ones.
const FIRST_WALK: usize = 50;
const LATER_WALK: usize = 5;
/// So many words can be looked at in the time of a resource unit.
const WORK_A_UNIT: u64 = 20;

/// What the states say of a claim, given some facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// None was found in which it fails.
    Plausible,
    /// It fails in the state with leaps at this position.
    Lacking(usize),
    /// It fails in a real state.
    False,
}

pub struct Critic<'a> {
    frame: &'a Frame,
    hypotheses: Vec<Term>,
    circuit: Circuit<'a>,
    /// The hypotheses, and the [basics](Star::basics). Their wires come first, so that a walk works out no others.
    conditions: Vec<Wire>,
    /// The lemmas and goals that have been proved since.
    proved: Vec<Wire>,
    states: States,
    pub guesser: Guesser,
}

impl<'a> Critic<'a> {
    pub fn new(frame: &'a Frame, hypotheses: Vec<Term>, goals: &[Term]) -> Self {
        let mut circuit = Circuit::new(frame);
        let conditions = hypotheses.iter().copied().chain(frame.stars.iter().map(Star::basics));
        let conditions = conditions.map(|condition| circuit.wire(condition)).collect();
        let guesser = Guesser::new(frame, goals, &mut circuit);
        Self { frame, hypotheses, circuit, conditions, proved: Vec::new(), states: States::default(), guesser }
    }

    pub fn learn(&mut self, fact: Term) {
        self.proved.push(self.circuit.wire(fact));
    }

    /// Brings back the states that only this fact has ruled out.
    pub fn forget(&mut self, fact: Term) {
        let wire = self.circuit.wire(fact);
        self.proved.retain(|&known| known != wire);
        self.states.standing = (0..self.states.leaping.len()).collect();
    }

    /// How many states with leaps a fact rules out.
    pub fn strength(&mut self, fact: Term) -> usize {
        (0..self.states.leaping.len()).filter(|&state| !self.holds(fact, state)).count()
    }

    pub fn holds(&mut self, formula: Term, state: usize) -> bool {
        let wire = self.circuit.wire(formula);
        self.circuit.holds(&[wire], &mut self.states.leaping[state])
    }

    /// Whether the claim holds in the real states so far.
    pub fn allows(&mut self, claim: Term) -> bool {
        let wire = [self.circuit.wire(claim)];
        self.states.real.iter_mut().all(|state| self.circuit.holds(&wire, state))
    }

    /// Whether the solver finds a real state that breaks the claim.
    pub fn refutes(&mut self, claim: Term, oracle: &mut Oracle) -> bool {
        let sequent = Sequent { hypotheses: self.hypotheses.clone(), goals: vec![claim] };
        let Sampled::Found(model) = oracle.sample(&sequent, BRIEF.0, BRIEF.1) else { return false };
        self.add(State::of(&model, self.frame));
        true
    }

    fn add(&mut self, state: State) -> Option<usize> {
        let count = if self.states.real.len() < 2 * FIRST_WALK { FIRST_WALK } else { LATER_WALK };
        self.states.walk(&state, count, self.frame, &self.circuit, &self.conditions);
        self.states.add(state)
    }

    /// Looks among the states so far, and then asks the solver for one of this size.
    pub fn judge(&mut self, facts: &[Term], claim: Term, look: Look, oracle: &mut Oracle) -> Verdict {
        let wires = Vec::from_iter([!claim].iter().chain(facts).map(|&term| self.circuit.wire(term)));
        if let Some(at) = self.states.leaping.iter_mut().rposition(|state| self.circuit.holds(&wires, state)) {
            return Verdict::Lacking(at);
        }
        let Sampled::Found(model) = self.sample(facts, claim, look, oracle) else { return Verdict::Plausible };
        let state = self.with_fewest_leaps(State::of(&model, self.frame), &[&self.conditions[..], &wires].concat());
        self.add(state).map_or(Verdict::False, Verdict::Lacking)
    }

    /// Whether the solver finds no state in which the facts hold and the claim fails.
    pub fn accepts(&self, facts: &[Term], claim: Term, oracle: &mut Oracle) -> bool {
        !oracle.is_exhausted() && !matches!(self.sample(facts, claim, BRIEF, oracle), Sampled::Found(_))
    }

    /// A leap that the conditions do not need would only call for a useless lemma.
    fn with_fewest_leaps(&mut self, mut state: State, conditions: &[Wire]) -> State {
        let steps = Vec::from_iter(self.frame.stars.iter().map(|star| self.circuit.wire(star.step)));
        let with = |state: &mut State, star: usize, leaps: Matrix| {
            let mut other = State::new(state.size, state.inputs.clone(), state.leaps.clone());
            other.leaps[star] = leaps;
            self.circuit.holds(conditions, &mut other).then(|| *state = other).is_some()
        };
        (0..steps.len()).rev().for_each(|star| _ = with(&mut state, star, Matrix::EMPTY));
        for (star, &step) in steps.iter().enumerate().rev() {
            let (step, full) = (self.circuit.value(step, &mut state), state.full());
            let mut leaps = Vec::from_iter((state.leaps[star] - step.star(full)).pairs());
            leaps.sort_by_key(|&leap| (step | leap).star(full).len());
            if ![Matrix::EMPTY].iter().chain(&leaps).any(|&leap| with(&mut state, star, leap)) {
                for leap in leaps.into_iter().rev() {
                    let fewer = state.leaps[star] - leap;
                    with(&mut state, star, fewer);
                }
            }
        }
        state
    }

    /// The positions of some of the facts, such that no state is found against the claim. Short ones are preferred.
    pub fn needed(&mut self, facts: &[Term], claim: Term, oracle: &mut Oracle) -> Vec<usize> {
        let (mut needed, mut rest) = (Vec::new(), Vec::from_iter(0..facts.len()));
        rest.sort_by_cached_key(|&at| Term::subterms([facts[at]]).len());
        while !oracle.is_exhausted()
            && let Sampled::Found(model) =
                self.sample(&Vec::from_iter(needed.iter().map(|&at| facts[at])), claim, BRIEF, oracle)
        {
            let mut state = State::of(&model, self.frame);
            let wires = Vec::from_iter(rest.iter().map(|&at| self.circuit.wire(facts[at])));
            let Some(broken) = wires.iter().position(|&wire| !self.circuit.holds(&[wire], &mut state)) else {
                return (0..facts.len()).collect();
            };
            needed.push(rest.remove(broken));
        }
        needed
    }

    fn sample(&self, facts: &[Term], claim: Term, Look(size, budget): Look, oracle: &mut Oracle) -> Sampled {
        let given = Term::all(self.frame.stars.iter().map(Star::basics).chain(facts.iter().copied()));
        let [given, claim] = [given, claim].map(|term| self.frame.blurred(term));
        let sequent = Sequent { hypotheses: given.conjuncts(), goals: vec![claim] };
        match oracle.sample(&sequent, size, budget) {
            Sampled::TooHard if size == BRIEF.0 => oracle.sample(&sequent, size - 1, budget),
            sampled => sampled,
        }
    }

    /// The next guess on the agenda, if it is found before only so many resource units are left.
    pub fn guess(&mut self, agenda: &mut Agenda, reserve: u64, oracle: &mut Oracle) -> Option<(Guess, Prospect)> {
        let States { real, leaping, standing, .. } = &mut self.states;
        standing.retain(|&at| self.circuit.holds(&self.proved, &mut leaping[at]));
        real.iter_mut().chain(leaping).for_each(|state| self.circuit.run(state));
        let guess = self.guesser.guess(agenda, &self.states, oracle.left().saturating_sub(reserve) * WORK_A_UNIT);
        let units = std::mem::take(&mut self.guesser.work) / WORK_A_UNIT;
        tracing::debug!(found = guess.is_some(), units, "guessing");
        oracle.charge(units);
        guess
    }
}
