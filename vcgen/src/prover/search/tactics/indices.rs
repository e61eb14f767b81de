//! The tactics that look at the first or the last index at which something fails.

use super::{State, Tools};
use crate::kernel::counting::Finite;
use crate::kernel::logic::{Clause, Fo, Head};
use crate::kernel::rules::Rule;
use crate::kernel::{Axiom, Fact};
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;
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

/// The comparisons in some literals that read a table at an index, either way round and over the first position. A
/// closed one is read at `place`.
fn guesses(literals: &[Literal], place: Option<&Fo>) -> Vec<Fo> {
    let (row, mut found) = (Fo::position(0), Vec::new());
    for atom in literals.iter().map(Literal::atom).filter(|atom| atom.sort() == Sort::Bool) {
        let general = atom.rewrite(0, &mut |part, _| (atom.is_closed() && Some(part) == place).then(|| row.clone()));
        let mut reads = false;
        general.walk(&mut |part| {
            reads |= part.symbol().is_some() && !part.is_closed();
            true
        });
        if let Some(atom) = sizes::unary(&general).filter(|it| reads && it.mentions(&row)) {
            for atom in halves(&atom).map_or(vec![atom], Vec::from) {
                add(&mut found, atom.clone());
                add(&mut found, !atom);
            }
        }
    }
    found.truncate(MOST_GUESSES);
    found
}

/// That a function which is compared with itself at a neighbour rises, or falls, by at least one a step from 0.
fn slopes(literals: &[Literal]) -> Vec<Fo> {
    let (row, mut found) = (Fo::position(0), Vec::new());
    for atom in literals.iter().map(Literal::atom).filter(|atom| atom.variables().len() == 1) {
        if let (Head::Le, [a, b]) = atom.view()
            && let (Some(symbol), [index]) = (a.symbol().filter(|_| a.symbol() == b.symbol()), a.args())
            && index.sort() == Sort::Int
        {
            let [first, here] = [Fo::int(0), row.clone()].map(|at| symbol.of(&[at]));
            add(&mut found, (first.clone() + row.clone()).at_most(&here));
            add(&mut found, (here + row.clone()).at_most(&first));
        }
    }
    found
}

impl Tools<'_> {
    fn by_first_failure(&self, clause: &Clause, near: &[Fo], state: &State, oracle: &mut Oracle) -> Option<Fact> {
        let ways = clause.variables.iter().flat_map(|z| [(z, true), (z, false)]);
        let mut rules = ways.filter_map(|(z, upwards)| {
            let near = near.iter().filter_map(|it| sizes::at(it, z)).chain([z.plus(if upwards { -1 } else { 1 })]);
            Rule::first_failure(clause, z, upwards, &Vec::from_iter(near))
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

    /// Seeks an index where something is greatest, or what holds throughout a range, that contradicts the denial.
    pub(super) fn sweep(&self, state: &mut State, denial: &Fact, oracle: &mut Oracle) -> Option<Fact> {
        let (literals, own) = (self.literals(state), sizes::literals(self.theory(), [denial.formula()]));
        let ([mut ranges, _], near) = (sizes::ranges(&literals), neighbours(&literals));
        ranges.truncate(MOST);
        let measures = sizes::compared(&own, &Head::Le).into_iter().filter(|it| it.sort() == Sort::Int).take(MOST);
        for measure in measures.flat_map(|measure| [measure.clone(), Fo::int(0) - measure]) {
            let axioms = ranges.iter().filter_map(|set| state.context.axiom(Axiom::Greatest(set, &measure)));
            if let Some(absurdity) = self.refute_with(state, denial, &Vec::from_iter(axioms), Method::Brief, oracle) {
                return Some(absurdity);
            }
        }

        let place = state.denial.iter().flatten().find(|constant| constant.sort() == Sort::Int);
        let (guesses, z) = (guesses(&own, place), Fo::variable(Sort::Int));
        let mut lemmas = Vec::new();
        for range in &ranges {
            let Finite::Range(from, to) = range else { continue };
            let slopes = slopes(&literals).into_iter().take(MOST_GUESSES / 2).map(|it| (Fo::int(0), it));
            for (from, guess) in guesses.iter().map(|it| (from.clone(), it.clone())).chain(slopes) {
                add(&mut lemmas, (from, to, guess));
            }
        }
        for (from, to, guess) in lemmas {
            let literals = vec![z.below(&from), to.at_most(&z), guess.replace(&Fo::position(0), &z)];
            let clause = Clause { variables: vec![z.clone()], literals };
            let Some(lemma) = self.by_first_failure(&clause, &near, state, oracle) else { continue };
            state.assume(&lemma);
            // Nothing else may mention the ends.
            let at_ends = Fo::all([from, to.plus(-1)].iter().map(|end| clause.body().replace(&z, end)));
            self.ask(state, &at_ends, Method::Brief, "the ends of a range", oracle).inspect(|it| state.assume(it));
            if let Some(absurdity) = self.ask(state, &Fo::bool(false), Method::Brief, "a goal", oracle) {
                return Some(absurdity);
            }
        }
        None
    }
}
