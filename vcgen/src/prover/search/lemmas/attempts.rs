//! Attempts at one goal or lemma with the lemmas so far. States are asked first, for they fail sooner and say why.

use std::collections::{BTreeSet, HashSet};

use super::critic::{BRIEF, Critic, Look, Verdict, WIDE};
use super::desk::{Desk, Edges, Task, Way, together};
use super::guess::Prospect;
use super::lemma::Lemma;
use crate::ir::{Op, Term};
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;
use crate::prover::steps::{Number, Proof, Script};

pub const EASY: [Way; 5] = [
    (Method::Close, Edges::Exist),
    (Method::Hasty, Edges::Exist),
    (Method::Hasty, Edges::Continue),
    (Method::Near, Edges::Exist),
    (Method::Near, Edges::Continue),
];
pub const HARD: [Way; 4] = [
    (Method::Far, Edges::Exist),
    (Method::Native, Edges::Exist),
    (Method::Far, Edges::Continue),
    (Method::Native, Edges::Continue),
];
/// For a guess that states with leaps speak against.
const HOPEFUL: Way = (Method::Close, Edges::Continue);

/// Some clauses of a task, what they say together, and the facts that they seem to need.
pub struct Part<'t> {
    pub task: &'t mut Task,
    pub clauses: Vec<usize>,
    pub claim: Term,
    pub uses: Vec<Number>,
}

impl Part<'_> {
    fn open(&self) -> Vec<usize> {
        self.task.open().into_iter().filter(|at| self.clauses.contains(at)).collect()
    }
}

pub struct Attempts<'a, 'c, 'o> {
    pub desk: Desk<'a, 'c>,
    pub critic: Critic<'a>,
    pub oracle: &'a mut Oracle<'o>,
    pub script: Script,
    /// The lemmas that each question about their closures gets.
    pub standard: Vec<Number>,
    /// Those among them that the states are not told of.
    pub hidden: Vec<Number>,
}

impl Attempts<'_, '_, '_> {
    /// The hypotheses, and the goals that are proved.
    pub fn given(&self) -> Vec<Number> {
        self.desk.known.keys().copied().take_while(|&number| number < self.desk.sequent.terms().count()).collect()
    }

    fn terms(&self, uses: &[Number]) -> Vec<Term> {
        uses.iter().map(|number| self.desk.known[number].0).collect()
    }

    /// What the states say of a part, once it uses each lemma that it needs against them.
    fn judge(&mut self, part: &mut Part, look: Look) -> Verdict {
        loop {
            let verdict = self.critic.judge(&self.terms(&part.uses), part.claim, look, self.oracle);
            let Verdict::Lacking(state) = verdict else { return verdict };
            let is_unused = |number: &Number| !part.uses.contains(number) && !self.hidden.contains(number);
            let mut unused = self.desk.known.iter().rev().filter(|(number, _)| is_unused(number));
            let Some((&number, _)) = unused.find(|(_, (term, _))| !self.critic.holds(*term, state)) else {
                return verdict;
            };
            part.uses.push(number);
        }
    }

    /// What the states say of a part, unless it is proved. Larger ones are only sought if one question is not enough.
    pub fn attempt(&mut self, part: &mut Part) -> Result<(), Verdict> {
        let mut verdict = self.judge(part, BRIEF);
        if verdict == Verdict::Plausible && !self.ask_once(part, &part.open(), EASY[0], None) {
            verdict = self.judge(part, WIDE);
        }
        let is_proved = verdict == Verdict::Plausible && (self.ask(part, &EASY[..2]) || self.ask_narrowly(part, &EASY));
        if is_proved { Ok(()) } else { Err(verdict) }
    }

    /// Its number, or else what the states say of its premise.
    pub fn prove_lemma(&mut self, lemma: Lemma, prospect: Prospect) -> Result<Number, Verdict> {
        let frame = self.desk.frame;
        let (mut task, statement) = self.desk.lemma(lemma).zip(lemma.spelt(frame)).ok_or(Verdict::Plausible)?;
        let part = &mut Part { clauses: task.open(), task: &mut task, claim: lemma.premise(frame), uses: self.given() };
        let outcome = match prospect {
            Prospect::Clear => match self.attempt(part) {
                Err(Verdict::Plausible) if self.by_transitivity(lemma, part) => Ok(()),

                outcome => outcome,
            },
            Prospect::Obstructed => match self.judge(part, BRIEF) {
                verdict if verdict != Verdict::False && self.ask_once(part, &part.open(), HOPEFUL, None) => Ok(()),
                verdict => Err(verdict),
            },
        };
        let number = self.desk.sequent.terms().count() + self.script.len();
        tracing::debug!(lemma = ?lemma.term(frame), ?prospect, ?outcome, number, "guess");
        outcome?;
        self.desk.finish(number, lemma.term(frame), &task).ok_or(Verdict::Plausible)?;
        self.critic.learn(lemma.term(frame));
        self.script.push(Proof(number, Some(statement), task.moves));
        Ok(number)
    }

    /// An induction is in three easier steps if its bound is transitive: that is so, each edge lies within it, and the
    /// rest follows from those two.
    fn by_transitivity(&mut self, Lemma { direction, bound, .. }: Lemma, part: &mut Part) -> bool {
        let Some(edge) = direction.map(|at| self.desk.frame.directions[at].edge) else { return false };
        let cuts = [bound * bound, edge].map(|prefix| Lemma { direction: None, prefix, bound });
        if !cuts.iter().all(|cut| self.critic.allows(cut.term(self.desk.frame))) {
            return false;
        }
        let Ok(uses) = cuts.into_iter().map(|cut| self.prove_lemma(cut, Prospect::Clear)).collect() else {
            return false;
        };
        self.ask(&mut Part { task: part.task, clauses: part.clauses.clone(), claim: part.claim, uses }, &EASY)
    }

    fn ask_once(&mut self, part: &mut Part, clauses: &[usize], way: Way, descent: Option<(usize, usize)>) -> bool {
        let stars = |terms: Vec<Term>| Term::subterms(terms).into_iter().filter(|term| *term.op() == Op::Star);
        let mentioned = HashSet::<Term>::from_iter(stars([self.terms(&part.uses), vec![part.claim]].concat()));
        let is_apt = |&&number: &&Number| stars(self.terms(&[number])).all(|star| mentioned.contains(&star));
        let uses = BTreeSet::from_iter(self.standard.iter().filter(is_apt).chain(&part.uses).copied());
        self.desk.ask(part.task, (clauses, &Vec::from_iter(uses)), way, descent, self.oracle)
    }

    /// Whether each of its clauses is now proved.
    pub fn ask(&mut self, part: &mut Part, ways: &[Way]) -> bool {
        part.open().into_iter().all(|clause| ways.iter().any(|&way| self.ask_once(part, &[clause], way, None)))
    }

    /// The same with only the facts that states call for. Each needless fact makes the solver slower.
    pub fn ask_narrowly(&mut self, part: &mut Part, ways: &[Way]) -> bool {
        let needed = self.critic.needed(&self.terms(&part.uses), part.claim, self.oracle);
        let uses = needed.into_iter().map(|at| part.uses[at]).collect();
        self.ask(&mut Part { task: part.task, clauses: part.clauses.clone(), claim: part.claim, uses }, ways)
    }

    /// Well-founded induction, along each closure that the hypotheses say has no cycle.
    pub fn descend(&mut self, part: &mut Part, ways: &[Way]) -> bool {
        let (open, given) = (part.open(), self.terms(&self.given()));
        let mut orders = Vec::from_iter(self.desk.frame.directions.iter().enumerate());
        orders.retain(|(_, direction)| {
            let has_no_cycle = (direction.edge * direction.reach).at_most(!Term::id());
            self.critic.allows(has_no_cycle) && self.critic.accepts(&given, has_no_cycle, self.oracle)
        });
        let variables = 0..together(&Vec::from_iter(open.iter().map(|&at| &part.task.clauses[at]))).variables.len();
        let descents = orders.iter().flat_map(|&(order, _)| variables.clone().map(move |at| Some((order, at))));
        let mut attempts = ways.iter().flat_map(|&way| descents.clone().map(move |descent| (way, descent)));
        attempts.any(|(way, descent)| self.ask_once(part, &open, way, descent))
    }
}
