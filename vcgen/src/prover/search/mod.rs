//! Which axioms, lemmas and rules to try, and in which order.

mod cases;
mod conjecture;
mod conjectures;
mod course;
mod embeddings;
mod lemmas;
mod library;
mod material;
mod method;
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
use crate::ir::{Entry, Term, Type};
use crate::kernel::{Claim, Theory};
use cases::{cases, condition, premise, proved, table_condition};
use course::Course;
use lemmas::Remainder;
pub use material::counts_each_node;
use oracle::Oracle;
use plans::Tactic;
pub use shorten::shorten;
use tactics::Search;

pub fn prove(claim: &Claim, options: &Options) -> Result<Attempt, Failure> {
    let course = options.steps.as_ref().map_or(Course::Search, Course::Replay);
    let mut oracle = Oracle::new(claim.solver(), options, course);
    run(claim, &mut oracle);
    oracle.finish().map(|(record, spent)| Attempt { proved: proved(claim), steps: record.steps(), spent })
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
    let split = |rest: Remainder<'a>| {
        let open = rest.claim.remaining(&[]);
        let cases = premise(open.sequent()).and_then(|_| cases(&open, premise));
        cases.map_or_else(|| vec![rest], |cases| cases.iter().map(Remainder::new).collect())
    };
    let open = searches.into_iter().filter(|search| search.open().next().is_some());
    for (number, rest) in (0..).zip(open.map(Search::into_remainder).flat_map(split)) {
        rest.settle(number, oracle);
    }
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
