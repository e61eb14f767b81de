//! From clauses that no small state breaks to clauses that the prover accepts.

use super::guesses::{Origin, Schema};
use super::learner::Learner;
use super::miner::Guess;
use super::scene::Scene;
use super::teacher::Goal;
use super::terms::distinct;
use super::{Prove, additions};
use crate::ir::{Additions, LoopAdditions, Op, Term};
use crate::obligation::{Kind, Obligation};
use crate::prover::Failure;

/// The prover's effort on one place, while there are other things to try.
const EFFORT: u64 = 2_000_000;
const LARGER_EFFORT: u64 = 6_000_000;
/// One with the larger effort counts twice.
const MOST_FAILURES: usize = 5;
const MOST_OMISSIONS: usize = 24;
/// A clause that costs more is sooner replaced than proved.
const DEAR: u32 = 195;
const MOST_LEMMAS: usize = 6;

/// What may be done about a goal that the prover leaves open.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Remedy {
    /// It may fail at a larger size.
    Enlarge,
    /// It may just be hard.
    Persist,
    /// It may follow more easily with facts that it does not strictly need.
    Lemmas,
    /// It may not be needed.
    Omit,
    Replace,
}

/// The additions with which the prover succeeds, or else the first.
pub fn persuade(
    learner: &mut Learner,
    scenes: &[Scene],
    prove: &mut Prove,
    is_exhausted: &dyn Fn() -> bool,
) -> Result<Additions, Failure> {
    let (mut best, mut effort) = (additions(learner, scenes), EFFORT);
    let (mut tried, mut failures) = (Vec::<(Goal, Remedy)>::new(), 0);
    while failures < MOST_FAILURES {
        let present = additions(learner, scenes);
        let Some(open) = prove(&present, effort)? else { break };
        let Some(first) = open.first() else { return Ok(present) };
        let Some(goal) = goal_of(learner, scenes, first) else { break };
        let remedies: &[Remedy] = match goal {
            Goal::Clause(head, term)
                if !learner.core().contains(&(head, term)) || learner.pinned.contains(&(head, term)) =>
            {
                &[Remedy::Omit, Remedy::Enlarge, Remedy::Replace]
            }
            Goal::Clause(head, term) if learner.chosen.iter().any(|it| it.0 == (head, term) && it.1.cost > DEAR) => {
                &[Remedy::Enlarge, Remedy::Replace]
            }
            Goal::Clause(..) => &[Remedy::Enlarge, Remedy::Persist, Remedy::Lemmas, Remedy::Replace],
            Goal::Variant(..) => &[Remedy::Enlarge, Remedy::Replace, Remedy::Lemmas],
            Goal::Own(..) if first.kind == Kind::Overflow => &[Remedy::Lemmas, Remedy::Enlarge, Remedy::Persist],
            Goal::Own(..) => &[Remedy::Enlarge, Remedy::Lemmas, Remedy::Persist],
        };
        failures += 1 + usize::from(effort > EFFORT);
        effort = EFFORT;
        for &remedy in remedies {
            if tried.contains(&(goal.clone(), remedy)) {
                continue;
            }
            tracing::debug!(?remedy, goal = learner.describe(&goal), "unproved");
            tried.push((goal.clone(), remedy));
            if let Remedy::Persist = remedy {
                effort = LARGER_EFFORT;
                break;
            }
            apply(learner, remedy, &goal, first);
            if !learner.learn(is_exhausted)?
                || !learner.teacher.abandoned.is_empty()
                || learner.endless().next().is_some()
            {
                return Ok(best);
            } else if additions(learner, scenes) != present {
                if let Remedy::Enlarge = remedy {
                    best = additions(learner, scenes);
                }
                break;
            }
        }
        if effort == EFFORT && additions(learner, scenes) == present {
            break;
        }
    }
    Ok(best)
}

fn apply(learner: &mut Learner, remedy: Remedy, goal: &Goal, open: &Obligation) {
    let places = match *goal {
        Goal::Own(place, _) => vec![place],
        Goal::Clause(head, _) => learner.teacher.places_of(Some(head)).collect(),
        Goal::Variant(owner, _) => learner.teacher.places_of(owner).collect(),
    };
    match remedy {
        Remedy::Enlarge => places.into_iter().for_each(|place| learner.teacher.enlarge(place)),
        Remedy::Lemmas => {
            let heads = distinct(places.iter().flat_map(|&at| learner.teacher.places[at].loops.first().copied()));
            for head in heads {
                for lemma in lemmas(learner, head, open) {
                    learner.offer(head, lemma);
                    learner.pinned.push((head, lemma.term));
                }
            }
        }
        Remedy::Omit if let Goal::Clause(head, term) = *goal => learner.drop((head, term), "unproved"),
        Remedy::Persist | Remedy::Omit => {}
        Remedy::Replace => learner.ban(goal),
    }
}

/// True clauses for a loop that have not been chosen, and that may lead the prover to an obligation.
fn lemmas(learner: &mut Learner, head: usize, open: &Obligation) -> Vec<Guess> {
    let read = Term::free_vars([open.source]);
    let is_apt = |schema: &Schema| {
        let parts = Term::subterms([schema.claim]);
        let is_about = parts.iter().any(|it| it.as_var().is_some_and(|var| read.contains(&var)));
        match (&open.kind, schema.origin) {
            (Kind::Overflow, origin) => is_about && origin == Origin::Fit && *schema.claim.op() == Op::Le,
            (_, Origin::Contract | Origin::Mutant) if schema.site == Some(open.site) => schema.cost <= 150,
            (_, Origin::Contract | Origin::Sets | Origin::Code) => is_about && schema.cost <= 115,
            _ => false,
        }
    };
    let mut lemmas = Vec::from_iter((0..2).flat_map(|tier| learner.miners[head].plain(tier, is_apt)));
    lemmas.extend(learner.spare.iter().filter(|it| it.0 == head && open.kind != Kind::Overflow).map(|it| it.1));
    lemmas.sort_by_key(|it| (it.schema.site != Some(open.site), it.cost));
    let mut known = Vec::from_iter(learner.chosen.iter().filter(|it| it.0.0 == head).map(|it| it.0.1));
    known.extend(&learner.miners[head].banned);
    lemmas.retain(|it| {
        !known.contains(&it.term) && {
            known.push(it.term);
            true
        }
    });
    lemmas.truncate(MOST_LEMMAS);
    lemmas
}

/// The goal of the teacher's that an obligation of the completed function comes from.
fn goal_of(learner: &Learner, scenes: &[Scene], open: &Obligation) -> Option<Goal> {
    let places = learner.teacher.places.iter().enumerate();
    let mut own =
        places.flat_map(|(place, it)| it.own.iter().enumerate().map(move |(at, own)| (Goal::Own(place, at), own)));
    if let Some((goal, _)) =
        own.find(|(_, own)| own.site == open.site && own.kind == open.kind && own.source == open.source)
    {
        return Some(goal);
    }
    let at_site = |head: usize| scenes[head].site == open.site;
    let variant = |owner: Option<usize>| Some(Goal::Variant(owner, learner.variants.get(&owner)?.clone()));
    match open.kind {
        Kind::RecursionVariant => variant(None),
        Kind::LoopVariant => (0..scenes.len()).filter(|&head| at_site(head)).find_map(|head| variant(Some(head))),
        _ => {
            let is_source = |&(head, term): &(usize, Term)| {
                let stepped = scenes[head].step.map(|(var, next)| term.replace(var, next));
                at_site(head) && [term].into_iter().chain(stepped).any(|it| it.conjuncts().contains(&open.source))
            };
            learner.chosen.iter().map(|it| it.0).find(is_source).map(|(head, term)| Goal::Clause(head, term))
        }
    }
}

/// Additions that are proved, with as many clauses left out as the prover can do without. The last ones go first.
pub fn shorten(mut additions: Additions, prove: &mut Prove) -> Result<Additions, Failure> {
    let clauses =
        additions.loops.iter().flat_map(|(&head, added)| added.invariants.iter().map(move |&term| (head, term)));
    for (head, term) in Vec::from_iter(clauses).into_iter().rev().take(MOST_OMISSIONS) {
        let mut fewer = additions.clone();
        fewer.loops.entry(head).or_default().invariants.retain(|&other| other != term);
        let read =
            Term::free_vars(fewer.loops.values().flat_map(|it| it.invariants.iter().chain(&it.variant)).copied());
        fewer.loops.values_mut().for_each(|added| added.snapshots.retain(|(var, _)| read.contains(var)));
        fewer.loops.retain(|_, added| *added != LoopAdditions::default());
        if prove(&fewer, EFFORT / 4)?.is_some_and(|open| open.is_empty()) {
            additions = fewer;
        }
    }
    Ok(additions)
}
