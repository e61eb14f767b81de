//! The facts of a path as hypotheses, in time that grows with what is new since the last path.

use std::collections::HashMap;

use super::Fact;
use crate::ir::{Op, Term};
use crate::trail::{Members, Trail};

#[derive(Default)]
pub struct Gatherer {
    facts: Trail<Fact>,
    /// How things stood after each of those facts.
    stages: Vec<Stage>,
    stated: Members<Term>,
    hypotheses: Members<Term>,
    unfolded: HashMap<Term, Term>,
}

#[derive(Clone, Default)]
struct Stage {
    stated: Trail<Term>,
    hypotheses: Trail<Term>,
    /// Some fact is `false`, or is the negation of another.
    is_absurd: bool,
}

impl Gatherer {
    /// The conjuncts of the unfolded conjunction of the facts.
    pub fn hypotheses(&mut self, facts: &Trail<Fact>) -> Trail<Term> {
        self.stages.truncate(self.facts.shared(facts));
        let Stage { stated, hypotheses, mut is_absurd } = self.stages.last().cloned().unwrap_or_default();
        self.stated.turn_to(&stated);
        self.hypotheses.turn_to(&hypotheses);
        for fact in facts.since(self.stages.len()) {
            let term = fact.term();
            for &part in if *term.op() == Op::And { term.args() } else { std::slice::from_ref(&term) } {
                is_absurd |= add(&mut self.stated, part);
                for hypothesis in self.unfold(part).conjuncts() {
                    is_absurd |= add(&mut self.hypotheses, hypothesis);
                }
            }
            self.stages.push(Stage { stated: self.stated(), hypotheses: self.hypotheses.trail().clone(), is_absurd });
        }
        self.facts = facts.clone();
        if is_absurd { Trail::from_iter([Term::bool(false)]) } else { self.hypotheses.trail().clone() }
    }

    /// The facts that were last gathered, with their definitions still named.
    pub fn stated(&self) -> Trail<Term> {
        self.stated.trail().clone()
    }

    /// [`Term::unfold`], which visits no subterm that an earlier call has.
    pub fn unfold(&mut self, root: Term) -> Term {
        let mut stack = vec![(root, false)];
        while let Some((term, expanded)) = stack.pop() {
            if expanded {
                let args: Vec<Term> = term.args().iter().map(|arg| self.unfolded[arg]).collect();
                self.unfolded.insert(term, term.with_args(&args).meaning());
            } else if !self.unfolded.contains_key(&term) {
                stack.push((term, true));
                stack.extend(term.args().iter().map(|&arg| (arg, false)));
            }
        }
        self.unfolded[&root]
    }
}

/// Adds a formula to a conjunction, and tells whether that makes it plainly false.
fn add(conjunction: &mut Members<Term>, formula: Term) -> bool {
    conjunction.insert(formula);
    formula.as_bool().map_or_else(|| conjunction.contains(!formula), |value| !value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Type, Var};

    #[test]
    fn gathering_step_by_step_gives_what_unfolding_all_the_facts_does() {
        let mut random = fastrand::Rng::with_seed(0);
        let atom = |random: &mut fastrand::Rng| {
            let atom = Term::var(Var { id: random.u32(..12), ty: Type::Bool });
            [atom, atom, !atom, atom.named("p", &[]), Term::bool(random.u8(..9) > 0).named("q", &[atom])]
                [random.usize(..5)]
        };
        let (mut gatherer, mut paths) = (Gatherer::default(), vec![Trail::default()]);
        for _ in 0..3000 {
            let [a, b] = [(); 2].map(|()| atom(&mut random));
            let both = (a & b).named("both", &[a, b]);
            let mut facts: Trail<Fact> = paths[random.usize(..paths.len())].clone();
            facts.push(Fact::Branch([a, a & b, a | b, both, !both][random.usize(..5)]));
            let whole = Term::all(facts.to_vec().into_iter().map(Fact::term));
            assert_eq!(gatherer.hypotheses(&facts).to_vec(), whole.unfold().conjuncts());
            assert_eq!(Term::all(gatherer.stated().to_vec()), whole);
            paths.push(facts);
        }
    }
}
