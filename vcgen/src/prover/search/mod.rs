//! Which axioms, lemmas and rules to try, and in which order.

mod conjectures;
mod course;
mod embeddings;
mod lemmas;
mod library;
mod material;
mod oracle;
mod plans;
mod recursions;
mod relevance;
mod samples;
mod shapes;
mod shifts;
mod shorten;
mod sizes;
mod tactics;
mod triggers;
mod values;

use super::{Attempt, Failure, Options};
use crate::ir::{Entry, Op, Sort, Term, Type};
use crate::kernel::{Claim, Theory, is_ground};
use crate::sequent::Sequent;
use course::Course;
use lemmas::{Remainder, premise};
use oracle::Oracle;
use plans::Tactic;
pub use shorten::shorten;
use tactics::Search;

/// A sequent that has more cases is taken whole.
const MOST_CASES: usize = 10;

pub fn prove(claim: &Claim, options: &Options) -> Result<Attempt, Failure> {
    let course = options.steps.as_ref().map_or(Course::Search, Course::Replay);
    let mut oracle = Oracle::new(claim.solver(), options, course);
    run(claim, &mut oracle);
    oracle.finish().map(|(record, spent)| Attempt { proved: proved(claim), steps: record.steps(), spent })
}

/// What the kernel says of each goal.
fn proved(claim: &Claim) -> Vec<bool> {
    (0..claim.sequent().goals.len()).map(|goal| claim.is_proved(goal)).collect()
}

fn run(claim: &Claim, oracle: &mut Oracle) {
    let rest = counts_each_node(&Vec::from_iter(claim.sequent().terms()))
        .then(|| oracle.detour(1, |oracle| by_size(claim, oracle)))
        .flatten();
    if rest.is_some() && !proved(claim).contains(&false) {
        return;
    }
    let claim = rest.as_ref().unwrap_or(claim);
    let claim = claim.prepared(|hypotheses| shapes::narrow(claim, hypotheses, oracle));
    let whole = Search::new(&claim, oracle);
    let is_relational = !whole.theory().closures.is_empty() || !whole.theory().counts.is_empty();
    let is_flat = whole.theory().closures.is_empty();
    let mut searches = match is_relational && condition(claim.sequent()).is_some() {
        true => by_cases(&claim, whole, oracle),
        false => vec![whole],
    };
    let mut open = finish(&mut searches, oracle);
    if open.is_empty() {
        return;
    } else if !is_flat {
        return by_guesses(searches, oracle);
    }
    // That an injection on a finite set is onto follows from the axioms about its closure.
    let vars = Term::free_vars(claim.sequent().terms()).into_iter();
    for function in vars.filter(|var| matches!(var.ty, Type::Map | Type::Array(Entry::Int(_)))).take(2) {
        if !open.is_empty()
            && !oracle.is_exhausted()
            && let Some(rest) = claim.remaining(&open).with_closure_of(function)
        {
            let mut search = Search::new(&rest, oracle);
            search.follow(plans::PIGEONHOLE, oracle);
            open = search.open().collect();
        }
    }
}

/// Whether a set that is counted depends on the variable of a quantifier. Sums have laws of their own, which suffice
/// unless paths decide their entries.
pub fn counts_each_node(terms: &[Term]) -> bool {
    let has = |term: Term, is_wanted: &dyn Fn(Term) -> bool| Term::subterms([term]).into_iter().any(is_wanted);
    let counts_each = |term: Term| {
        matches!(term.op(), Op::Card | Op::Pairs) || *term.op() == Op::Sum && has(term, &|part| *part.op() == Op::Star)
    };
    let parts = Term::subterms(terms.iter().copied());
    let counts = Vec::from_iter(parts.iter().copied().filter(|&it| counts_each(it)));
    let depends = |term: Term| {
        let &Op::Forall(var) = term.op() else { return false };
        has(term, &|part| counts.contains(&part) && has(part, &|it| it.as_var() == Some(var)))
    };
    !counts.is_empty() && parts.iter().copied().any(depends)
}

/// The claim that remains, if this proves some goals.
fn by_size<'a>(claim: &Claim<'a>, oracle: &mut Oracle) -> Option<Claim<'a>> {
    let before = proved(claim);
    let cases = cases(claim, table_condition).unwrap_or_else(|| vec![claim.clone()]);
    let mut searches: Vec<Search> = cases.iter().map(|case| Search::local(case, oracle)).collect();
    take_turns(&mut searches, plans::by_size, oracle);
    (proved(claim) != before).then(|| claim.remaining(&[]))
}

/// A search for each case. The goals that are easy anyway are proved once, and not in each.
fn by_cases<'a>(claim: &Claim<'a>, mut whole: Search<'a>, oracle: &mut Oracle) -> Vec<Search<'a>> {
    whole.follow(plans::GLANCE, oracle);
    let open: Vec<usize> = whole.open().collect();
    if open.is_empty() {
        return Vec::new();
    }
    let Some(cases) = cases(&claim.remaining(&open), condition) else { return vec![whole] };
    cases.iter().map(|case| Search::new(case, oracle)).collect()
}

/// The last resort, for what the searches have left open.
fn by_guesses<'a>(searches: Vec<Search<'a>>, oracle: &mut Oracle) {
    if !oracle.renew() {
        return;
    }
    let split = |rest: Remainder<'a>| match cases(&rest.claim.remaining(&[]), premise) {
        Some(cases) if premise(rest.claim.remaining(&[]).sequent()).is_some() => {
            cases.iter().map(Remainder::new).collect()
        }
        _ => vec![rest],
    };
    let open = searches.into_iter().filter(|search| search.open().next().is_some());
    for (number, rest) in (0..).zip(open.map(Search::into_remainder).flat_map(split)) {
        rest.settle(number, oracle);
    }
}

/// The open cases in which no condition is left, unless they are too many.
fn cases<'a>(claim: &Claim<'a>, condition: fn(&Sequent) -> Option<Term>) -> Option<Vec<Claim<'a>>> {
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
fn table_condition(sequent: &Sequent) -> Option<Term> {
    let of = |terms: &[Term]| {
        let conditionals = Term::subterms(terms.iter().copied()).into_iter().rev();
        let chooses_table = |term: &Term| *term.op() == Op::Ite && !matches!(term.sort(), Sort::Bool | Sort::Int);
        conditionals.filter(chooses_table).map(|term| term.args()[0]).find(|&test| is_ground(test))
    };
    of(&sequent.goals).or_else(|| of(&sequent.hypotheses))
}

/// The same, or else one on which a counted goal depends.
fn condition(sequent: &Sequent) -> Option<Term> {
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

/// So one search cannot use up the others' budget.
fn take_turns(searches: &mut [Search], plan: fn(&Theory) -> Vec<Tactic>, oracle: &mut Oracle) {
    let plans: Vec<_> = searches.iter().map(|search| plan(search.theory())).collect();
    for turn in 0..plans.iter().map(Vec::len).max().unwrap_or(0) {
        for (search, plan) in searches.iter_mut().zip(&plans) {
            search.follow(plan.get(turn..=turn).unwrap_or_default(), oracle);
        }
    }
}

/// The goals that stay open in some search.
fn finish(searches: &mut [Search], oracle: &mut Oracle) -> Vec<usize> {
    let open = |searches: &[Search]| searches.iter().flat_map(Search::open).collect::<Vec<_>>();
    loop {
        let before = open(searches);
        take_turns(searches, plans::full, oracle);
        if open(searches) == before {
            return before;
        }
    }
}
