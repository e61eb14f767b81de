//! Clause learning, which notes for each clause the earlier ones that it follows from.

use std::collections::BinaryHeap;

use super::literal::Literal;
use super::proof::{Rule, Step, StepId};

/// Learnt clauses are thinned out at a restart once there are this many, and then at a tenth more each time.
const FIRST_THINNING: usize = 4000;

#[derive(Clone, Copy, Default)]
struct Variable {
    level: usize,
    position: usize,
    /// The step that forced its value. At level 0 that step has no other literal.
    reason: Option<StepId>,
    phase: bool,
    /// When it last took part in a conflict, and the time under which it waits to be decided.
    bumped: u64,
    queued: Option<u64>,
    is_marked: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    step: StepId,
    /// If this is true, so is the clause.
    other: Literal,
}

#[derive(Default)]
pub struct Sat {
    pub steps: Vec<Step>,
    /// The clause of each step without repeats, the two watched literals first. Empty if it is not in use.
    clauses: Vec<Vec<Literal>>,
    learnt: Vec<StepId>,
    thinnings: usize,
    watches: Vec<Vec<Watch>>,
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    undecided: BinaryHeap<(u64, usize)>,
    clock: u64,
    pub trail: Vec<Literal>,
    /// Where each decision stands in the trail.
    decisions: Vec<usize>,
    propagated: usize,
    /// How much of the trail has stayed as it was since a theory last set this.
    pub stable: usize,
    pub is_refuted: bool,
    pub conflicts: u64,
    pub work: u64,
}

impl Sat {
    pub fn variable(&mut self) -> usize {
        self.clock += 1;
        self.undecided.push((self.clock, self.variables.len()));
        self.variables.push(Variable { bumped: self.clock, queued: Some(self.clock), ..Variable::default() });
        self.watches.extend([Vec::new(), Vec::new()]);
        self.values.extend([None, None]);
        self.variables.len() - 1
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.index()]
    }

    fn level(&self, literal: Literal) -> usize {
        self.variables[literal.variable()].level
    }

    fn record(&mut self, clause: Vec<Literal>, rule: Rule) -> StepId {
        self.steps.push(Step { clause, rule });
        self.clauses.push(Vec::new());
        self.steps.len() - 1
    }

    /// Takes a clause at any point of the search, and goes back as far as it calls for.
    pub fn add(&mut self, clause: Vec<Literal>, rule: Rule) {
        let mut literals = clause.clone();
        literals.sort();
        literals.dedup();
        if self.is_refuted || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        let step = self.record(clause, rule);
        let falsity = |sat: &Self, it: Literal| if sat.value(it) == Some(false) { sat.level(it) } else { usize::MAX };
        literals.sort_by_key(|&literal| std::cmp::Reverse(falsity(self, literal)));
        let (first, level) = (literals[0], literals.get(1).map_or(0, |&second| falsity(self, second)));
        if let [a, b, ..] = literals[..] {
            self.watches[a.index()].push(Watch { step, other: b });
            self.watches[b.index()].push(Watch { step, other: a });
        }
        self.clauses[step] = literals;
        if level == usize::MAX || self.value(first) == Some(true) && self.level(first) <= level {
            return;
        }
        self.backtrack(level);
        if self.value(first).is_none() { self.assign(first, Some(step)) } else { self.learn(step) }
    }

    fn assign(&mut self, literal: Literal, mut reason: Option<StepId>) {
        if let Some(step) = reason.filter(|&step| self.decisions.is_empty() && self.clauses[step].len() > 1) {
            let others = self.clauses[step].iter().filter(|&&other| other != literal);
            let units = others.filter_map(|other| self.variables[other.variable()].reason);
            reason = Some(self.record(vec![literal], Rule::Rup(units.chain([step]).collect())));
        }
        let variable = &mut self.variables[literal.variable()];
        (variable.level, variable.position) = (self.decisions.len(), self.trail.len());
        (variable.reason, variable.phase) = (reason, literal.is_positive());
        (self.values[literal.index()], self.values[(!literal).index()]) = (Some(true), Some(false));
        self.trail.push(literal);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(length..) {
            (self.values[literal.index()], self.values[(!literal).index()]) = (None, None);
            let variable = &mut self.variables[literal.variable()];
            if variable.queued.replace(variable.bumped) != Some(variable.bumped) {
                self.undecided.push((variable.bumped, literal.variable()));
            }
        }
        self.decisions.truncate(level);
        (self.propagated, self.stable) = (self.propagated.min(length), self.stable.min(length));
    }

    /// Draws all conclusions, and learns from each conflict on the way.
    pub fn propagate(&mut self) {
        while !self.is_refuted
            && let Some(&literal) = self.trail.get(self.propagated)
        {
            self.propagated += 1;
            let (mut watches, mut conflict) = (std::mem::take(&mut self.watches[(!literal).index()]), None);
            self.work += 1 + watches.len() as u64;
            watches.retain_mut(|watch| conflict.is_some() || self.visit(!literal, watch, &mut conflict));
            self.watches[(!literal).index()] = watches;
            conflict.into_iter().for_each(|step| self.learn(step));
        }
    }

    /// Whether the clause goes on watching a literal that has become false.
    fn visit(&mut self, falsified: Literal, watch: &mut Watch, conflict: &mut Option<StepId>) -> bool {
        if self.values[watch.other.index()] == Some(true) {
            return true;
        }
        let [first, second, rest @ ..] = &mut self.clauses[watch.step][..] else { return false };
        if *first == falsified {
            std::mem::swap(first, second);
        }
        watch.other = *first;
        let value = self.values[first.index()];
        if value == Some(true) {
            return true;
        }
        if let Some(next) = rest.iter_mut().find(|next| self.values[next.index()] != Some(false)) {
            std::mem::swap(second, next);
            self.watches[second.index()].push(*watch);
            return false;
        }
        if value.is_none() {
            self.assign(watch.other, Some(watch.step))
        } else {
            *conflict = Some(watch.step)
        }
        true
    }

    /// Resolves a false clause until one literal of the present level is left.
    fn learn(&mut self, conflict: StepId) {
        self.conflicts += 1;
        let (level, mut met, mut clause) = (self.decisions.len(), Vec::new(), Vec::new());
        let (mut step, mut open, mut position) = (Some(conflict).filter(|_| level > 0), 0, self.trail.len());
        while let Some(reason) = step {
            for &literal in &self.clauses[reason] {
                let variable = &mut self.variables[literal.variable()];
                if variable.level > 0 && !std::mem::replace(&mut variable.is_marked, true) {
                    met.push(literal.variable());
                    if variable.level == level { open += 1 } else { clause.push(literal) }
                }
            }
            position -= 1;
            while !self.variables[self.trail[position].variable()].is_marked {
                position -= 1;
            }
            open -= 1;
            step = self.variables[self.trail[position].variable()].reason.filter(|_| open > 0);
        }
        let is_met = |it: &Literal| self.variables[it.variable()].is_marked || self.level(*it) == 0;
        clause.retain(|it| self.variables[it.variable()].reason.is_none_or(|it| !self.clauses[it].iter().all(is_met)));
        clause.extend((level > 0).then(|| !self.trail[position]));
        met.sort_by_key(|&variable| self.variables[variable].bumped);
        for variable in met {
            self.clock += 1;
            (self.variables[variable].bumped, self.variables[variable].is_marked) = (self.clock, false);
        }
        let rule = Rule::Rup(self.chain(&clause, conflict));
        if clause.is_empty() {
            self.record(clause, rule);
            self.is_refuted = true;
        } else {
            self.learnt.push(self.steps.len());
            self.add(clause, rule);
        }
    }

    /// The steps that lead from the denial of a clause to the conflict, in order.
    fn chain(&mut self, clause: &[Literal], conflict: StepId) -> Vec<StepId> {
        clause.iter().for_each(|literal| self.variables[literal.variable()].is_marked = true);
        let (mut forced, mut pending) = (Vec::new(), vec![conflict]);
        while let Some(step) = pending.pop() {
            self.work += 2 * self.clauses[step].len() as u64;
            for literal in &self.clauses[step] {
                let variable = &mut self.variables[literal.variable()];
                if !std::mem::replace(&mut variable.is_marked, true) {
                    forced.push(*literal);
                    pending.extend(variable.reason);
                }
            }
        }
        forced.iter().chain(clause).for_each(|literal| self.variables[literal.variable()].is_marked = false);
        forced.sort_by_key(|literal| self.variables[literal.variable()].position);
        forced.iter().filter_map(|literal| self.variables[literal.variable()].reason).chain([conflict]).collect()
    }

    /// Gives a value to a variable, if any has none. `advice` may know a better value than the last.
    pub fn decide(&mut self, advice: impl Fn(usize) -> Option<bool>) -> bool {
        while let Some((time, at)) = self.undecided.pop() {
            self.work += 1;
            let variable = &mut self.variables[at];
            if variable.queued.take_if(|queued| *queued == time).is_some() && self.values[2 * at].is_none() {
                let literal = Literal::new(at, advice(at).unwrap_or(variable.phase));
                self.decisions.push(self.trail.len());
                self.assign(literal, None);
                return true;
            }
        }
        false
    }

    pub fn restart(&mut self) {
        self.backtrack(0);
        if self.learnt.len() > FIRST_THINNING + self.thinnings * FIRST_THINNING / 10 {
            self.thinnings += 1;
            self.learnt.sort_by_key(|&step| self.clauses[step].len());
            self.learnt.drain(self.learnt.len() / 2..).for_each(|step| self.clauses[step] = Vec::new());
        }
    }
}
