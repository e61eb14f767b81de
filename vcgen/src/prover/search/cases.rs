//! Where a sequent is split into cases.

use super::lemmas::is_relational;
use crate::ir::{Op, Sort, Term};
use crate::kernel::{Claim, is_ground};
use crate::sequent::Sequent;

/// A sequent that has more cases is taken whole.
const MOST_CASES: usize = 10;

/// What the kernel says of each goal.
pub fn proved(claim: &Claim) -> Vec<bool> {
    (0..claim.sequent().goals.len()).map(|goal| claim.is_proved(goal)).collect()
}

/// The open cases in which no condition is left, unless they are too many.
pub fn cases<'a>(claim: &Claim<'a>, condition: fn(&Sequent) -> Option<Term>) -> Option<Vec<Claim<'a>>> {
    let (mut waiting, mut cases) = (vec![claim.clone()], Vec::new());
    while let Some(case) = waiting.pop() {
        if cases.len() + waiting.len() >= MOST_CASES {
            return None;
        }
        if proved(&case).contains(&false) {
            match condition(case.sequent()).and_then(|condition| case.cases(condition)) {
                Some(parts) => waiting.extend(parts),
                None => cases.push(case),
            }
        }
    }
    Some(cases)
}

/// The outermost condition on which a relation or an array depends.
pub fn table_condition(sequent: &Sequent) -> Option<Term> {
    let of = |terms: &[Term]| {
        let conditionals = Term::subterms(terms.iter().copied()).into_iter().rev();
        let chooses_table = |term: &Term| *term.op() == Op::Ite && !matches!(term.sort(), Sort::Bool | Sort::Int);
        conditionals.filter(chooses_table).map(|term| term.args()[0]).find(|&test| is_ground(test))
    };
    of(&sequent.goals).or_else(|| of(&sequent.hypotheses))
}

/// The same, or else one on which a counted goal depends.
pub fn condition(sequent: &Sequent) -> Option<Term> {
    let of_counted = |&goal: &Term| {
        let has_count =
            |term: Term| Term::subterms([term]).iter().any(|part| matches!(part.op(), Op::Card | Op::Pairs));
        let has_star = |term: Term| Term::subterms([term]).iter().any(|part| *part.op() == Op::Star);
        if !is_ground(goal) || !has_count(goal) {
            return None;
        }
        let premises = goal.args().iter().copied().filter(|&part| *goal.op() == Op::Or && !has_count(part));
        // Where a set is counted for each node, it matters at which of several writes the goal looks.
        let counts_each = sequent.hypotheses.iter().any(|&it| !is_ground(it) && has_count(it) && has_star(it));
        let writes = |array: Term| {
            let stores = std::iter::successors(Some(array), |it| it.args().first().copied());
            stores.take_while(|it| *it.op() == Op::Store).take(if counts_each { MOST_CASES } else { 1 })
        };
        let reads = Term::subterms([goal]).into_iter().filter(|part| *part.op() == Op::Select);
        let overlaps =
            reads.flat_map(|read| writes(read.args()[0]).map(move |write| read.args()[1].equals(write.args()[1])));
        let is_open =
            |test: &Term| test.as_bool().is_none() && [*test, !*test].iter().all(|it| !sequent.hypotheses.contains(it));
        premises.chain(overlaps).find(is_open)
    };
    table_condition(sequent).or_else(|| sequent.goals.iter().find_map(of_counted))
}

/// A part of a goal about relations that is better decided first. A lemma can then rest on it.
pub fn premise(sequent: &Sequent) -> Option<Term> {
    let parts = sequent.goals.iter().filter(|&&goal| is_relational(goal)).flat_map(|goal| goal.conjuncts());
    parts
        .filter(|part| matches!(part.op(), Op::Or | Op::Eq))
        .map(|part| part.args()[0])
        .find(|it| it.sort() == Sort::Bool)
}
