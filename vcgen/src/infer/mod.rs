//! Finding invariants and variants. Nothing here is trusted: what is found goes through the same obligations as what
//! is written.
//!
//! The [`teacher`] finds small states in which an obligation fails, and for each the [`learner`] has the [`miner`] find
//! a clause that rules it out and that holds in all the [`samples`] of real runs. Only then is the prover asked.

mod definitions;
mod fit;
mod guesses;
mod learner;
mod miner;
mod persuade;
mod samples;
mod scene;
mod teacher;
mod terms;
mod text;
mod variants;

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::ir::{Additions, Function, LoopAdditions, SiteId, Term};
use crate::obligation::{Kind, Obligation};
use crate::prover::Failure;
use crate::run::probe::Compiled;
use crate::smt::{Dialect, Query};
use crate::solver::{Answer, Solver};
pub use definitions::measure_of;
use learner::Learner;
use miner::Guess;
pub use persuade::shorten;
use samples::Sampler;
use scene::Scene;
use teacher::{Goal, Teacher};

/// In resource units, for the Boolean-array engine and for the work on the guesses.
const BUDGET: u64 = 12_000_000;
/// What a query counts for apart from what the solver spends, and what a unit of fuel does.
const FOR_A_QUERY: u64 = 40_000;
const FOR_FUEL: u64 = 2;
/// A function with more loops gets no guesses.
pub const MOST_LOOPS: usize = 16;

/// Seeks proofs for all sizes with some additions and some effort. It gives the obligations of the first place at which
/// some stay open, and `None` if it cannot try.
pub type Prove<'a> = dyn FnMut(&Additions, u64) -> Result<Option<Vec<Obligation>>, Failure> + 'a;

pub struct Inference {
    /// No small state is known to break them.
    pub additions: Additions,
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
        return Ok(Inference {
            additions: Additions::default(),
            lacks: vec![unexplained(function, heads.len().checked_sub(1))],
        });
    };
    let (compiled, meter) = (Rc::new(Compiled::default()), Meter { solver, spent: AtomicU64::new(0) });
    let is_exhausted = || meter.spent() + FOR_FUEL * compiled.spent() > BUDGET;
    let (teacher, sampler) = (Teacher::new(&prepared, &scenes, &meter), Sampler::new(&prepared, &scenes));
    let recursion = variants::recursion(function);
    let mut learner = Learner::new(teacher, sampler, &scenes, recursion.as_ref(), &compiled, &prepared.names);
    for (&head, added) in earlier.iter().flat_map(|it| &it.loops).filter(|(head, _)| **head < scenes.len()) {
        let is_usable = |term: &&Term| {
            Term::free_vars([**term])
                .iter()
                .all(|var| (var.id as usize) < function.names.len() && scenes[head].sees(Term::var(*var)))
        };
        added
            .invariants
            .iter()
            .filter(is_usable)
            .for_each(|&term| _ = learner.offer(head, Guess::whole(term, 100, guesses::Origin::Code)));
    }

    learner.seed();
    let mut is_done = learner.learn(&is_exhausted)?;
    if is_done && learner.prune() {
        is_done = learner.learn(&is_exhausted)?;
    }
    let mut lacks = lacks(&learner, function);
    if !is_done {
        learner.keep_only_what_has_passed();
        lacks.extend(
            lacks.is_empty().then(|| learner.last_lack().unwrap_or(unexplained(function, heads.len().checked_sub(1)))),
        );
    }
    tracing::debug!(
        function = function.name,
        units = meter.spent(),
        fuel = compiled.spent(),
        lacks = lacks.len(),
        "learnt"
    );
    let additions = if lacks.is_empty() {
        persuade::persuade(&mut learner, &scenes, prove, &is_exhausted)?
    } else {
        additions(&learner, &scenes)
    };
    Ok(Inference { additions, lacks })
}

/// The clauses and variants as they stand, with the snapshots that they read.
fn additions(learner: &Learner, scenes: &[Scene]) -> Additions {
    let hypothesis = learner.hypothesis();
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

fn lacks(learner: &Learner, function: &Function) -> Vec<Lack> {
    let own = learner.teacher.abandoned.iter().filter_map(|goal| learner.lack(goal));
    let heads = function.heads();
    let endless = learner.endless().map(|head| {
        let site = head.map_or(SiteId::default(), |head| heads[head].repeat.site);
        let kind = if head.is_some() { Kind::LoopVariant } else { Kind::Descent(Vec::new()) };
        Lack { head, kind, site, claim: Term::bool(false) }
    });
    own.chain(endless).collect()
}

fn unexplained(function: &Function, head: Option<usize>) -> Lack {
    let site = head.map_or(SiteId::default(), |head| function.heads()[head].repeat.site);
    Lack { head, kind: Kind::InvariantPreserved, site, claim: Term::bool(false) }
}

impl Learner<'_> {
    fn lack(&self, goal: &Goal) -> Option<Lack> {
        let &Goal::Own(place, at) = goal else { return None };
        let (place, own) = (&self.teacher.places[place], &self.teacher.places[place].own[at]);
        Some(Lack { head: place.loops.first().copied(), kind: own.kind.clone(), site: own.site, claim: own.source })
    }

    /// The first obligation that has not passed.
    fn last_lack(&self) -> Option<Lack> {
        self.teacher.unpassed().find_map(|goal| self.lack(&goal))
    }

    fn keep_only_what_has_passed(&mut self) {
        self.chosen.retain(|&((head, term), _)| self.teacher.has_passed(Some(head), &Goal::Clause(head, term)));
        self.variants.retain(|&owner, parts| self.teacher.has_passed(owner, &Goal::Variant(owner, parts.clone())));
    }
}

/// Adds up what a solver spends.
struct Meter<'a> {
    solver: &'a dyn Solver,
    spent: AtomicU64,
}

impl Meter<'_> {
    fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }
}

impl Solver for Meter<'_> {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let answer = self.solver.check(query, budget);
        self.spent.fetch_add(FOR_A_QUERY + answer.spent.unwrap_or(budget / 4), Relaxed);
        answer
    }

    fn dialect(&self) -> Dialect {
        self.solver.dialect()
    }
}
