//! Finding invariants and variants. Nothing here is trusted: what is found goes through the same obligations as what
//! is written.
//!
//! The `teacher` finds small states in which an obligation fails, and for each the `learner` has the `miner` find
//! a clause that rules it out and that holds in all the `samples` of real runs. Only then is the prover asked.

mod definitions;
mod fence;
mod fit;
mod guesses;
mod learner;
mod marks;
mod meter;
mod miner;
mod persuade;
mod samples;
mod scene;
mod teacher;
mod terms;
mod text;
mod variants;

use std::rc::Rc;

use crate::ir::{Additions, Function, LoopAdditions, SiteId, Term};
use crate::obligation::{Kind, Obligation};
use crate::prover::Failure;
use crate::run::probe::Compiled;
use crate::solver::Solver;
pub use definitions::measure_of;
use learner::Learner;
use meter::Meter;
use miner::Guess;
pub use persuade::shorten;
use samples::Sampler;
use scene::Scene;
use teacher::{Goal, Hypothesis, Teacher};

/// In resource units, for the Boolean-array engine and for the work on the guesses.
const BUDGET: u64 = 12_000_000;
/// What a unit of fuel counts for.
const FOR_FUEL: u64 = 2;
/// A function with more loops gets no guesses.
const MOST_LOOPS: usize = 16;

/// Seeks proofs for all sizes with some additions and some effort. It gives the obligations of the first place at which
/// some stay open, and `None` if it cannot try.
pub type Prove<'a> = dyn FnMut(&Additions, u64) -> Result<Option<Vec<Obligation>>, Failure> + 'a;

pub struct Inference {
    /// No small state is known to break them.
    pub additions: Additions,
    /// Whether they seem to suffice.
    pub is_whole: bool,
    /// If they do, this is what is to blame should they turn out not to.
    pub lacks: Vec<Lack>,
}

/// An obligation that nothing found implies.
pub struct Lack {
    /// The position among the heads of the last loop before it, unless it is about recursion.
    pub head: Option<usize>,
    pub kind: Kind,
    pub site: SiteId,
    /// Over the variables of the function.
    pub claim: Term,
}

/// The same arguments give the same result. The clauses of `earlier` are the first guesses.
pub fn infer(
    function: &Function,
    earlier: Option<&Additions>,
    solver: &dyn Solver,
    prove: &mut Prove,
) -> Result<Inference, Failure> {
    let heads = function.heads();
    let scenes = if heads.len() > MOST_LOOPS { Vec::new() } else { Scene::all(function) };
    let with_snapshots =
        |(at, scene): (usize, &Scene)| (at, LoopAdditions { snapshots: scene.snapshots.clone(), ..Default::default() });
    let blank = Additions { loops: scenes.iter().enumerate().map(with_snapshots).collect(), variant: Vec::new() };
    let Some(prepared) = function.with(&blank).filter(|_| scenes.len() == heads.len()) else {
        return Ok(Inference { additions: Additions::default(), is_whole: false, lacks: vec![unexplained(function)] });
    };
    let (compiled, meter) = (Rc::new(Compiled::default()), Meter::new(solver));
    let is_exhausted = || meter.spent() + FOR_FUEL * compiled.spent() > BUDGET;
    let (teacher, sampler) = (Teacher::new(&prepared, &scenes, &meter), Sampler::new(&prepared, &scenes));
    let recursion = variants::recursion(function);
    let mut learner = Learner::new(teacher, sampler, &scenes, recursion.as_ref(), &compiled, &prepared.names);
    for (&head, added) in earlier.iter().flat_map(|it| &it.loops).filter(|(head, _)| **head < scenes.len()) {
        // The snapshots have other numbers now.
        let is_own = |term: Term| Term::free_vars([term]).iter().all(|var| (var.id as usize) < function.names.len());
        for &term in added.invariants.iter().filter(|&&term| is_own(term) && scenes[head].sees(term)) {
            learner.offer(head, Guess::earlier(term));
        }
    }

    learner.seed();
    let is_done = learner.learn(&is_exhausted)? && (!learner.prune() || learner.learn(&is_exhausted)?);
    let is_whole = is_done && learner.lacks_nothing();
    tracing::debug!(function = function.name, units = meter.spent(), fuel = compiled.spent(), is_whole, "learnt");
    let additions = if is_whole {
        persuade::persuade(&mut learner, &scenes, prove, &is_exhausted)?
    } else {
        additions(learner.passed(), &scenes)
    };
    Ok(Inference { additions, is_whole, lacks: lacks(&learner, function) })
}

/// Some clauses and variants, with the snapshots that they read.
fn additions(hypothesis: Hypothesis, scenes: &[Scene]) -> Additions {
    let read = Term::free_vars(hypothesis.clauses.iter().chain(hypothesis.variants.values()).flatten().copied());
    let of_loop = |(at, (scene, invariants)): (usize, (&Scene, Vec<Term>))| {
        let snapshots = scene.snapshots.iter().copied().filter(|(var, _)| read.contains(var)).collect();
        let variant = hypothesis.variants.get(&Some(at)).cloned().unwrap_or_default();
        Some((at, LoopAdditions { snapshots, invariants, variant }))
            .filter(|(_, added)| *added != LoopAdditions::default())
    };
    let loops = scenes.iter().zip(hypothesis.clauses.clone()).enumerate().filter_map(of_loop).collect();
    Additions { loops, variant: hypothesis.variants.get(&None).cloned().unwrap_or_default() }
}

/// There is at least one.
fn lacks(learner: &Learner, function: &Function) -> Vec<Lack> {
    let of = |goal: &Goal| {
        let &Goal::Own(place, at) = goal else { return None };
        let (place, own) = (&learner.teacher.places[place], &learner.teacher.places[place].own[at]);
        Some(Lack { head: place.loops.first().copied(), kind: own.kind.clone(), site: own.site, claim: own.source })
    };
    let heads = function.heads();
    let endless = learner.endless().map(|head| {
        let site = head.map_or(SiteId::default(), |head| heads[head].repeat.site);
        let kind = if head.is_some() { Kind::LoopVariant } else { Kind::Descent(Vec::new()) };
        Lack { head, kind, site, claim: Term::bool(false) }
    });
    let mut lacks = Vec::from_iter(learner.teacher.abandoned.iter().filter_map(of).chain(endless));
    if lacks.is_empty() {
        lacks.push(learner.teacher.likeliest_to_fail().as_ref().and_then(of).unwrap_or_else(|| unexplained(function)));
    }
    lacks
}

fn unexplained(function: &Function) -> Lack {
    let heads = function.heads();
    let site = heads.last().map_or(SiteId::default(), |head| head.repeat.site);
    Lack { head: heads.len().checked_sub(1), kind: Kind::InvariantPreserved, site, claim: Term::bool(false) }
}
