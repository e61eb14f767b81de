//! Choosing clauses until no small state breaks an obligation.
//!
//! Each state in which something fails is a *lesson*: some clause must rule it out. If none that holds in all runs
//! does, a guess that fails there is given up, and the state after it counts as one that runs reach.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::guesses::{Origin, Schema};
use super::miner::{Guess, Miner};
use super::samples::{Block, Sampler};
use super::scene::Scene;
use super::teacher::{Example, Goal, Hypothesis, Teacher};
use super::variants::Variants;
use crate::ir::{Printer, SiteId, Term};
use crate::prover::Failure;
use crate::run::State;
use crate::run::probe::{Compiled, Rows};

/// An obligation, or a variant, that has needed help this often is given up.
const MOST_HELP: u8 = 24;
const MOST_FOR_A_VARIANT: u8 = 6;
/// What a clause may cost that is sought for the sake of another: this, and so much for each unit of patience.
const FOR_HELP: (u32, u32) = (175, 10);
/// Runs easily miss a rare turn of an integer, so an equation is sooner fitted anew than helped.
const FOR_A_FIT: u32 = 165;
/// What it counts for that a clause belongs to an earlier loop.
const DISTANCE: u32 = 45;
const MOST_SEEDS: usize = 8;
const MOST_CLAUSES: usize = 60;

/// A clause for a loop.
pub type Clause = (usize, Term);

struct Lesson {
    goal: Goal,
    site: Option<SiteId>,
    heads: Vec<(usize, Block)>,
    after: Option<State>,
    before: Option<State>,
    /// The clauses that were found for it.
    answers: Vec<Clause>,
}

impl Lesson {
    fn is_ruled_out_by(&mut self, clause: Clause) -> bool {
        self.answers.contains(&clause)
            || self.heads.iter_mut().any(|(head, state)| *head == clause.0 && state.refutes(clause.1))
    }
}

pub struct Learner<'a> {
    pub teacher: Teacher<'a>,
    pub miners: Vec<Miner<'a>>,
    sampler: Sampler<'a>,
    compiled: Rc<Compiled>,
    printer: Printer<'a>,
    pub chosen: Vec<(Clause, Guess)>,
    /// Those that have been pruned.
    pub spare: Vec<(usize, Guess)>,
    /// Those that are kept though no lesson needs them.
    pub pinned: Vec<Clause>,
    /// Of the loops that lack one, and of the recursion.
    candidates: BTreeMap<Option<usize>, Variants>,
    pub variants: BTreeMap<Option<usize>, Vec<Term>>,
    lessons: Vec<Lesson>,
}

impl<'a> Learner<'a> {
    pub fn new(
        teacher: Teacher<'a>,
        sampler: Sampler<'a>,
        scenes: &'a [Scene],
        recursion: Option<&Scene>,
        compiled: &Rc<Compiled>,
        names: &'a [String],
    ) -> Self {
        let (mut miners, mut candidates) = (Vec::new(), BTreeMap::new());
        for (head, (scene, seen)) in scenes.iter().zip(sampler.sample(compiled)).enumerate() {
            tracing::debug!(head, states = seen.states.len(), fuel = compiled.spent(), "sampled");
            miners.push(Miner::new(scene, &seen, compiled));
            if scene.lacks_variant {
                candidates.entry(Some(head)).or_insert(Variants::new(scene, compiled)).add(seen.rounds);
            }
        }
        candidates.extend(recursion.map(|scene| (None, Variants::new(scene, compiled))));
        let variants = candidates.iter_mut().filter_map(|(&owner, it)| Some((owner, it.best()?))).collect();
        let (compiled, printer, chosen, pinned, lessons) =
            (compiled.clone(), Printer::new(names), Vec::new(), Vec::new(), Vec::new());
        Self {
            teacher,
            miners,
            sampler,
            compiled,
            printer,
            chosen,
            spare: Vec::new(),
            pinned,
            candidates,
            variants,
            lessons,
        }
    }

    pub fn hypothesis(&self) -> Hypothesis {
        let mut clauses = vec![Vec::new(); self.miners.len()];
        self.chosen.iter().for_each(|&((head, term), _)| clauses[head].push(term));
        Hypothesis { clauses, variants: self.variants.clone() }
    }

    /// The part of the hypothesis that no small state was seen to break.
    pub fn passed(&self) -> Hypothesis {
        let Hypothesis { mut clauses, mut variants } = self.hypothesis();
        for (head, clauses) in clauses.iter_mut().enumerate() {
            clauses.retain(|&term| self.teacher.has_passed(Some(head), &Goal::Clause(head, term)));
        }
        variants.retain(|&owner, parts| self.teacher.has_passed(owner, &Goal::Variant(owner, parts.clone())));
        Hypothesis { clauses, variants }
    }

    pub fn lacks_nothing(&self) -> bool {
        self.teacher.abandoned.is_empty() && self.endless().next().is_none()
    }

    /// The loops that have no variant, and `None` for the recursion.
    pub fn endless(&self) -> impl Iterator<Item = Option<usize>> {
        self.candidates.keys().copied().filter(|owner| !self.variants.contains_key(owner))
    }

    /// Whether it got to the end before the budget did.
    pub fn learn(&mut self, is_exhausted: &dyn Fn() -> bool) -> Result<bool, Failure> {
        loop {
            self.settle(is_exhausted);
            if is_exhausted() {
                return Ok(false);
            }
            match self.teacher.next(&self.hypothesis())? {
                Some(example) => self.take(example),
                None => return Ok(true),
            }
        }
    }

    /// Drops the clauses that no lesson needs, and tells whether there were any.
    pub fn prune(&mut self) -> bool {
        let core = self.core();
        let spare = Vec::from_iter(
            self.chosen.iter().copied().filter(|(clause, guess)| !core.contains(clause) && !guess.is_basic()),
        );
        for &(clause, guess) in &spare {
            self.drop(clause, "spare");
            self.spare.push((clause.0, guess));
        }
        !spare.is_empty()
    }

    /// Starts from the clauses of the contract, and the checks of the code, that hold at the head as they stand.
    pub fn seed(&mut self) {
        let is_apt = |it: &Schema| {
            it.rows == Rows::Once && it.cost <= 105 && matches!(it.origin, Origin::Contract | Origin::Code)
        };
        for head in 0..self.miners.len() {
            let seeds =
                if self.miners[head].evidence.is_empty() { Vec::new() } else { self.miners[head].plain(0, is_apt) };
            seeds.into_iter().take(MOST_SEEDS).for_each(|guess| self.offer(head, guess));
        }
    }

    /// A guess that is not needed may stay, as long as it needs no help.
    pub fn offer(&mut self, head: usize, guess: Guess) {
        let clause = (head, guess.term);
        let is_new = self.chosen.iter().all(|it| it.0 != clause) && self.chosen.len() < MOST_CLAUSES;
        if is_new {
            tracing::debug!(head, cost = guess.cost, clause = self.printer.formula(guess.term), "guess");
            self.chosen.push((clause, guess));
        }
    }

    /// It will not be chosen again.
    pub fn ban(&mut self, goal: &Goal) {
        match *goal {
            Goal::Own(..) => self.teacher.abandoned.push(goal.clone()),
            Goal::Clause(head, term) => {
                self.miners[head].banned.insert(term);
                self.drop((head, term), "banned");
            }
            Goal::Variant(owner, ref parts) => {
                self.candidates.get_mut(&owner).into_iter().for_each(|it| it.banned.push(parts.clone()));
                self.choose_variant(owner);
            }
        }
    }

    fn choose_variant(&mut self, owner: Option<usize>) {
        self.variants.remove(&owner);
        let best = self.candidates.get_mut(&owner).and_then(Variants::best);
        tracing::debug!(?owner, parts = ?Vec::from_iter(best.iter().flatten().map(|&it| self.printer.formula(it))), "variant");
        self.variants.extend(best.map(|parts| (owner, parts)));
    }

    pub fn drop(&mut self, clause: Clause, why: &str) {
        tracing::debug!(head = clause.0, clause = self.printer.formula(clause.1), why, "dropped");
        self.chosen.retain(|it| it.0 != clause);
        self.pinned.retain(|&it| it != clause);
        self.teacher.weaken(clause.0);
    }

    fn take(&mut self, Example { goal, input, heads, after, before }: Example) {
        let site = if let Goal::Own(place, at) = goal { Some(self.teacher.places[place].own[at].site) } else { None };
        tracing::debug!(goal = self.describe(&goal), fuel = self.compiled.spent(), "example");
        // The solver's inputs often reach the corners that those of the runs have missed.
        if site.is_none() {
            for (head, seen) in self.sampler.run(&input, &self.compiled).into_iter().enumerate() {
                self.reach(head, seen.states, false);
                if let Some(candidates) =
                    self.candidates.get_mut(&Some(head)).filter(|_| matches!(goal, Goal::Variant(..)))
                {
                    candidates.add(seen.rounds);
                    self.choose_variant(Some(head));
                }
            }
        }
        let heads = heads.into_iter().map(|(head, state)| (head, Block::new(vec![state], &self.compiled))).collect();
        if let Goal::Clause(head, term) = goal
            && self.is_live(&goal)
            && !self.chosen.iter().any(|(clause, guess)| {
                *clause == (head, term)
                    && guess.is_promising()
                    && self.lessons.iter().any(|it| it.answers.contains(clause))
            })
            && (self.pinned.contains(&(head, term)) || !self.core().contains(&(head, term)))
        {
            self.drop((head, term), "not needed");
        }
        let mut lesson = Lesson { goal, site, heads, after, before, answers: Vec::new() };
        // The engine has taken each clause for true there. One that is judged otherwise here would stand in the way.
        for ((head, term), _) in self.chosen.clone().into_iter().filter(|it| lesson.is_ruled_out_by(it.0)) {
            self.ban(&Goal::Clause(head, term));
        }
        self.lessons.push(lesson);
    }

    pub fn describe(&self, goal: &Goal) -> String {
        match goal {
            &Goal::Own(place, at) => format!("own {}", self.printer.formula(self.teacher.places[place].own[at].source)),
            &Goal::Clause(head, term) => format!("{head}: {}", self.printer.formula(term)),
            Goal::Variant(_, parts) => Vec::from_iter(parts.iter().map(|&it| self.printer.formula(it))).join(", "),
        }
    }

    /// Takes states for ones that runs reach, if they are sure to be of use or contradict a clause.
    fn reach(&mut self, head: usize, states: Vec<State>, is_of_use: bool) {
        let mut block = Block::new(states.clone(), &self.compiled);
        let wrong = Vec::from_iter(self.chosen.iter().map(|it| it.0).filter(|it| it.0 == head && block.refutes(it.1)));
        if is_of_use || !wrong.is_empty() {
            self.miners[head].evidence.add(states);
            self.miners[head].refit();
        }
        for clause in wrong {
            self.miners[head].banned.insert(clause.1);
            self.drop(clause, "false");
        }
    }

    fn is_live(&self, goal: &Goal) -> bool {
        match *goal {
            Goal::Own(..) => !self.teacher.abandoned.contains(goal),
            Goal::Clause(head, term) => self.chosen.iter().any(|it| it.0 == (head, term)),
            Goal::Variant(owner, ref parts) => self.variants.get(&owner) == Some(parts),
        }
    }

    /// Goes on until each lesson whose goal stands is ruled out.
    fn settle(&mut self, is_exhausted: &dyn Fn() -> bool) {
        let mut at = 0;
        while at < self.lessons.len() && !is_exhausted() {
            let is_live = self.is_live(&self.lessons[at].goal);
            let lesson = &mut self.lessons[at];
            if !is_live || self.chosen.iter().any(|it| lesson.is_ruled_out_by(it.0)) {
                at += 1;
            } else {
                self.answer(at);
                at = 0;
            }
        }
    }

    fn answer(&mut self, at: usize) {
        let goal = self.lessons[at].goal.clone();
        let helped = self.lessons.iter().filter(|it| it.goal == goal && !it.answers.is_empty()).count();
        let guess = self.chosen.iter().find(|((head, term), _)| goal == Goal::Clause(*head, *term)).copied();
        let patience = match (&goal, guess) {
            (_, Some((_, guess))) => guess.schema.origin.patience(),
            (Goal::Variant(..), _) => MOST_FOR_A_VARIANT,
            _ => MOST_HELP,
        };
        if self.chosen.len() >= MOST_CLAUSES || helped >= patience.into() {
            return self.ban(&goal);
        }
        let origin = guess.map(|(_, guess)| guess.schema.origin);
        let is_arithmetic = guess.is_some_and(|((head, _), _)| self.miners[head].scene.containers.is_empty());
        let most = match origin {
            Some(Origin::Fit) if is_arithmetic => FOR_A_FIT,
            _ => FOR_HELP.0 + FOR_HELP.1 * u32::from(patience.min(14)),
        };
        let Lesson { site, heads, .. } = &mut self.lessons[at];
        let mut best: Option<(usize, Vec<Guess>)> = None;
        if let Some(((own, _), guess)) = guess {
            let mut others = heads.iter_mut().filter(|(head, _)| *head != own);
            best = others.find_map(|(head, state)| Some((*head, vec![self.miners[*head].adapt(&guess, state)?])));
        }
        // An earlier loop is asked only for what the last one says at a greater cost.
        let is_adapted = best.is_some();
        for (head, state) in heads.iter_mut().filter(|_| !is_adapted) {
            let most = best.as_ref().map_or(most, |(_, guesses)| guesses[0].cost.saturating_sub(DISTANCE));
            let found = self.miners[*head].separate(state, *site, most);
            best = if found.is_empty() { best } else { Some((*head, found)) };
        }
        if let Some((head, guesses)) = best {
            for (rank, guess) in guesses.into_iter().enumerate() {
                if rank == 0 || self.lessons.iter().all(|it| it.goal != Goal::Clause(head, guess.term)) {
                    self.lessons[at].answers.push((head, guess.term));
                    self.offer(head, guess);
                }
            }
            return;
        } else if origin.is_some_and(|it| !matches!(it, Origin::Contract | Origin::Fit)) {
            // A dearer clause might have ruled the state out, so it is no evidence.
            return self.ban(&goal);
        }
        let Lesson { before, after, .. } = &self.lessons[at];
        match (&goal, before.clone(), after.clone()) {
            (&Goal::Clause(head, _), _, Some(after)) => self.reach(head, vec![after], true),
            (Goal::Variant(owner, _), Some(before), Some(after)) => {
                self.candidates.get_mut(owner).into_iter().for_each(|it| it.add(vec![(before.clone(), after.clone())]));
            }
            _ => {}
        }
        if self.is_live(&goal) {
            self.ban(&goal);
        }
    }

    /// A small part of the chosen clauses that rules out each lesson that matters to it.
    pub fn core(&mut self) -> Vec<Clause> {
        let mut order = self.chosen.clone();
        order.sort_by_cached_key(|(_, guess)| std::cmp::Reverse(guess.weight()));
        let live = Vec::from_iter((0..self.lessons.len()).filter(|&at| self.is_live(&self.lessons[at].goal)));
        // For each lesson: the clause that it is about, and those that rule it out.
        let mut table = Vec::new();
        for at in live {
            let lesson = &mut self.lessons[at];
            let answers = Vec::from_iter((0..order.len()).filter(|&it| lesson.is_ruled_out_by(order[it].0)));
            let about = order.iter().position(|&((head, term), _)| lesson.goal == Goal::Clause(head, term));
            table.extend((!answers.is_empty()).then_some((about, answers)));
        }
        let mut kept = vec![true; order.len()];
        loop {
            let before = kept.clone();
            for at in (0..order.len()).filter(|&at| !self.pinned.contains(&order[at].0)) {
                let was_kept = std::mem::replace(&mut kept[at], false);
                let is_met = |(about, answers): &(Option<usize>, Vec<usize>)| {
                    about.is_some_and(|it| !kept[it]) || answers.iter().any(|&it| kept[it])
                };
                kept[at] = was_kept && !table.iter().all(is_met);
            }
            if kept == before {
                return order.into_iter().zip(kept).filter(|&(_, kept)| kept).map(|((clause, _), _)| clause).collect();
            }
        }
    }
}
