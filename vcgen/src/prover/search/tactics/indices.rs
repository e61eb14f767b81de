//! The tactics that look at the first or the last index at which something fails.

use super::{State, Tools};
use crate::kernel::counting::Finite;
use crate::kernel::logic::{Clause, Fo, Head};
use crate::kernel::rules::Rule;
use crate::kernel::{Axiom, Fact};
use crate::prover::search::oracle::{Method, Oracle};
use crate::prover::search::sizes::{self, Literal, add};
use crate::smt::Sort;

/// Of the ranges, the measures and the indices that one index leads to.
const MOST: usize = 3;
/// Of the comparisons that may hold throughout a range.
const MOST_GUESSES: usize = 8;

/// What an index may be computed from, or give. `2 * i + 1` also yields `(i - 1) / 2`.
fn neighbours(literals: &[Literal]) -> Vec<Fo> {
    let (row, mut found) = (Fo::position(0), Vec::new());
    let mut functions = sizes::indices(literals);
    functions.extend(sizes::compared(literals, &Head::Le).into_iter().chain(sizes::compared(literals, &Head::Eq)));
    for function in functions.into_iter().filter(|it| it.sort() == Sort::Int && it.mentions(&row)) {
        match function.summands().find(|(term, _)| *term == row) {
            Some((_, factor)) if factor > 1.into() => {
                let rest = (function - Fo::int(factor.clone()) * row.clone()).cancelled();
                add(&mut found, (row.clone() - rest) / Fo::int(factor));
            }
            Some(_) => {}
            None => add(&mut found, function),
        }
    }
    found.truncate(MOST);
    found
}

/// The two inequalities that an equation of integers comes to.
fn halves(atom: &Fo) -> Option<[Fo; 2]> {
    let (Head::Eq, [a, b]) = atom.view() else { return None };
    (a.sort() == Sort::Int).then(|| [a.at_most(b), b.at_most(a)])
}

impl Tools<'_> {
    fn by_first_failure(&self, clause: &Clause, near: &[Fo], state: &State, oracle: &mut Oracle) -> Option<Fact> {
        let ways = clause.variables.iter().flat_map(|z| [(z, true), (z, false)]);
        let mut rules = ways.filter_map(|(z, upwards)| {
            Rule::first_failure(clause, z, upwards, &Vec::from_iter(near.iter().filter_map(|it| sizes::at(it, z))))
        });
        rules.find_map(|rule| {
            let premise = self.ask(state, rule.premise(), Method::Brief, "strong induction on an integer", oracle)?;
            state.context.apply(&rule, &premise)
        })
    }

    /// Strong induction on a variable of the clause.
    pub(super) fn induct_strongly(&self, clause: &Clause, state: &State, oracle: &mut Oracle) -> Option<Fact> {
        self.by_first_failure(clause, &neighbours(&self.literals(state)), state, oracle)
    }

    /// Seeks what holds throughout a range, or an index where something is greatest, that contradicts the denial.
    pub(super) fn sweep(&self, state: &mut State, denial: &Fact, oracle: &mut Oracle) -> Option<Fact> {
        let (literals, row) = (self.literals(state), Fo::position(0));
        let ([mut ranges, _], near) = (sizes::ranges(&literals), neighbours(&literals));
        ranges.truncate(MOST);
        let mut own = sizes::literals(self.theory(), [denial.formula()]);
        for measure in sizes::compared(&own, &Head::Le).into_iter().filter(|it| it.sort() == Sort::Int).take(MOST) {
            for measure in [measure.clone(), Fo::int(0) - measure] {
                let sets = ranges.iter().chain([&Finite::Nodes]);
                let axioms = Vec::from_iter(sets.filter_map(|set| state.context.axiom(Axiom::Greatest(set, &measure))));
                if let Some(absurdity) = self.refute_with(state, denial, &axioms, Method::Brief, oracle) {
                    return Some(absurdity);
                }
            }
        }

        let mut guesses = Vec::new();
        own.retain(|literal| !literal.atom().is_closed() || state.denial.as_ref().is_some_and(|it| it.len() == 1));
        for literal in &own {
            let place = state.denial.iter().flatten().next().filter(|it| literal.atom().is_closed() && it.sort() == Sort::Int);
            let general = literal.atom().rewrite(0, &mut |part, _| (Some(part) == place).then(|| row.clone()));
            let mut reads = false;
            general.walk(&mut |part| {
                reads |= part.symbol().is_some() && part.args().iter().any(Fo::is_variable);
                true
            });
            if let Some(atom) = sizes::unary(&general).filter(|it| reads && it.mentions(&row)) {
                for atom in halves(&atom).map_or(vec![atom], Vec::from) {
                    add(&mut guesses, atom.clone());
                    add(&mut guesses, !atom);
                }
            }
        }
        for range in &ranges {
            let Finite::Range(from, to) = range else { continue };
            for guess in guesses.iter().take(MOST_GUESSES) {
                let z = Fo::variable(Sort::Int);
                let literals = vec![z.below(from), to.at_most(&z), guess.replace(&row, &z)];
                if let Some(lemma) = self.by_first_failure(&Clause { variables: vec![z], literals }, &near, state, oracle) {
                    state.assume(&lemma);
                    if let Some(absurdity) = self.ask(state, &Fo::bool(false), Method::Brief, "a goal", oracle) {
                        return Some(absurdity);
                    }
                }
            }
        }
        None
    }
}
