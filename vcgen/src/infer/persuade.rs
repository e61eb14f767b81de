//! From clauses that no small state breaks to clauses that the prover accepts.

use super::guesses::Origin;
use super::learner::Learner;
use super::scene::Scene;
use super::teacher::Goal;
use super::{Prove, additions};
use crate::ir::{Additions, Op, Term};
use crate::obligation::{Kind, Obligation};
use crate::prover::Failure;

/// The prover's effort on one place, while there are other things to try.
const EFFORT: u64 = 2_000_000;
const LARGER_EFFORT: u64 = 6_000_000;
/// One with the larger effort counts twice.
const MOST_FAILURES: usize = 5;
const MOST_LEMMAS: usize = 6;

/// What may be done about a goal that the prover leaves open.
#[derive(Clone, Copy, Debug)]
enum Remedy {
    /// It may fail at a larger size.
    Enlarge,
    /// It may just be hard.
    Persist,
    /// It may follow more easily with facts that it does not strictly need.
    Lemmas,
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
    let (mut tried, mut failures) = (Vec::<(Goal, usize)>::new(), 0);
    while failures < MOST_FAILURES {
        let present = additions(learner, scenes);
        let Some(open) = prove(&present, effort)? else { break };
        let Some(first) = open.first() else { return Ok(present) };
        let Some(goal) = goal_of(learner, scenes, first) else { break };
        let remedies: &[Remedy] = match goal {
            Goal::Clause(head, term)
                if !learner.core().contains(&(head, term)) || learner.pinned.contains(&(head, term)) =>
            {
                &[Remedy::Replace]
            }
            Goal::Clause(..) => &[Remedy::Enlarge, Remedy::Persist, Remedy::Lemmas, Remedy::Replace],
            Goal::Variant(..) => &[Remedy::Enlarge, Remedy::Replace, Remedy::Lemmas],
            Goal::Own(..) if first.kind == Kind::Overflow => &[Remedy::Lemmas, Remedy::Enlarge, Remedy::Persist],
            Goal::Own(..) => &[Remedy::Enlarge, Remedy::Persist, Remedy::Lemmas],
        };
        failures += 1 + usize::from(effort > EFFORT);
        effort = EFFORT;
        let done = tried.iter().filter(|it| it.0 == goal).map(|it| it.1 + 1).max().unwrap_or(0);
        for (at, &remedy) in remedies.iter().enumerate().skip(done) {
            tracing::debug!(?remedy, goal = learner.describe(&goal), "unproved");
            tried.push((goal.clone(), at));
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
            let read = Term::free_vars([open.source]);
            let heads =
                super::terms::distinct(places.iter().flat_map(|&at| learner.teacher.places[at].loops.first().copied()));
            for head in heads {
                let is_apt = |schema: &super::guesses::Schema| {
                    let parts = Term::subterms([schema.claim]);
                    let is_about = parts.iter().any(|it| it.as_var().is_some_and(|var| read.contains(&var)));
                    match open.kind {
                        Kind::Overflow => {
                            is_about && parts.iter().any(|it| *it.op() == Op::Mul) && *schema.claim.op() == Op::Le
                        }
                        _ => {
                            is_about
                                && schema.cost <= 115
                                && matches!(schema.origin, Origin::Contract | Origin::Sets | Origin::Code)
                        }
                    }
                };
                let mut lemmas = Vec::from_iter(learner.spare.iter().filter(|it| it.0 == head).map(|it| it.1));
                lemmas.retain(|it| open.kind != Kind::Overflow && !learner.miners[head].banned.contains(&it.term));
                lemmas.sort_by_key(|it| it.weight());
                lemmas.truncate(MOST_LEMMAS / 2);
                lemmas.extend((0..2).flat_map(|tier| learner.miners[head].plain(tier, is_apt)));
                let mut room = MOST_LEMMAS;
                for lemma in lemmas {
                    if room > 0 && learner.offer(head, lemma) {
                        learner.pinned.push((head, lemma.term));
                        room -= 1;
                    }
                }
            }
        }
        Remedy::Persist => {}
        Remedy::Replace => learner.ban(goal),
    }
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
