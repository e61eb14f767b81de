//! The search for the lemmas that a goal lacks.

use super::attempts::{Attempts, EASY, HARD, Part};
use super::critic::{Critic, Verdict};
use super::desk::{Desk, Task};
use super::frame::{Direction, Frame};
use super::guess::{Agenda, Prospect};
use super::lemma::Lemma;
use crate::ir::Term;
use crate::prover::search::oracle::Oracle;
use crate::prover::steps::{Move, Number, Proof, Script};

/// The resource units that guesses leave for the last attempts at a goal.
const RESERVE: u64 = 4_000_000;
const MOST_INCLUSIONS: usize = 10;
/// How often one search [hides](Explorer::hide_strongest) a lemma.
const MOST_DEAD_ENDS: usize = 3;

pub struct Explorer<'a, 'c, 'o> {
    at: Attempts<'a, 'c, 'o>,
    /// The lemmas that bound a closure by a product with itself.
    unfoldings: Vec<Number>,
    dead_ends: usize,
    has_begun: bool,
}

impl<'a, 'c, 'o> Explorer<'a, 'c, 'o> {
    pub fn new(desk: Desk<'a, 'c>, goals: &[Term], oracle: &'a mut Oracle<'o>) -> Self {
        let critic = Critic::new(desk.frame, desk.known.values().map(|(term, _)| *term).collect(), goals);
        let at = Attempts { desk, critic, oracle, script: Script::new(), standard: Vec::new(), hidden: Vec::new() };
        Self { at, unfoldings: Vec::new(), dead_ends: 0, has_begun: false }
    }

    /// The proofs of the goals, and of the lemmas that they use.
    pub fn into_script(self) -> Script {
        let (mut script, mut needed) = (self.at.script, Vec::new());
        script.reverse();
        script.retain(|Proof(number, statement, moves)| {
            let is_needed = statement.is_none() || needed.contains(number);
            needed.extend(moves.iter().filter(|_| is_needed).flat_map(|Move(_, uses, _)| uses));
            is_needed
        });
        script.reverse();
        script
    }

    /// Proves a goal, which is the conjunction of some terms. Each comes with the positions of its clauses.
    pub fn prove_goal(&mut self, goal: usize, parts: &[(Term, Vec<usize>)], mut task: Task) -> Option<()> {
        let Attempts { desk, critic, oracle, .. } = &mut self.at;
        let (term, number) = (desk.sequent.goals[goal], desk.sequent.hypotheses.len() + goal);
        if oracle.is_exhausted() || critic.refutes(term, oracle) {
            return None;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            critic.refutes(Term::bool(false), oracle);
            self.note_inclusions();
            self.note_single_paths();
        }
        for (claim, clauses) in parts.iter().cloned() {
            self.establish(&mut Part { task: &mut task, clauses, claim, uses: self.at.given() }).then_some(())?;
            self.at.oracle.note_progress();
        }
        self.at.desk.finish(number, term, &task)?;
        self.at.critic.learn(term);
        self.at.script.push(Proof(number, None, task.moves));
        Some(())
    }

    /// Proves of each closure that it lies within the others whose steps seem to contain its own.
    fn note_inclusions(&mut self) {
        let Frame { stars, directions, .. } = self.at.desk.frame;
        let forwards = directions.iter().enumerate().filter(|(_, it)| it.reach == stars[it.star].reach);
        let pairs = forwards.flat_map(|inner| directions.iter().map(move |outer| (inner, outer)));
        let pairs = pairs.filter(|((_, x), y)| x.reach != y.reach && self.at.critic.allows(x.edge.at_most(y.edge)));
        for ((direction, _), outer) in Vec::from_iter(pairs.take(MOST_INCLUSIONS)) {
            let lemma = Lemma { direction: Some(direction), prefix: Term::id(), bound: outer.reach };
            let number = self.at.prove_lemma(lemma, Prospect::Obstructed);
            self.at.standard.extend(number);
        }
    }

    /// Where no node seems to have two edges, proves that a path goes on along each, and that paths are ordered.
    fn note_single_paths(&mut self) {
        for (direction, &Direction { edge, reach, .. }) in self.at.desk.frame.directions.iter().enumerate() {
            let lemma = |prefix| Lemma { direction: Some(direction), prefix, bound: reach | prefix };
            if self.at.critic.allows((edge.t() * edge).at_most(Term::id()))
                && let Ok(number) = self.at.prove_lemma(lemma(edge.t()), Prospect::Clear)
            {
                self.at.prove_lemma(lemma(reach.t()), Prospect::Clear).ok();
                self.hide(number);
            }
        }
    }

    fn establish(&mut self, part: &mut Part) -> bool {
        let mut may_unfold = false;
        while self.at.oracle.left() > RESERVE {
            part.uses.retain(|number| !self.at.hidden.contains(number));
            match self.at.attempt(part) {
                Ok(()) => return true,
                Err(Verdict::False) => return false,
                Err(Verdict::Plausible) if self.at.descend(part, &EASY[2..4]) => return true,
                Err(Verdict::Plausible) if self.hide_strongest(&part.uses) => {}
                Err(Verdict::Plausible) => break,
                Err(Verdict::Lacking(state)) if self.add_lemma(Agenda::new(state, may_unfold)) => may_unfold = false,
                Err(_) if self.at.ask(part, &EASY) => return true,
                Err(_) if may_unfold => break,
                Err(_) => may_unfold = true,
            }
        }
        self.at.ask(part, &EASY) || self.at.ask_narrowly(part, &HARD) || self.at.descend(part, &HARD[2..])
    }

    /// Whether some guess on the agenda is proved, or a lemma is hidden.
    fn add_lemma(&mut self, mut agenda: Agenda) -> bool {
        while let Some((guess, prospect)) = self.at.critic.guess(&mut agenda, RESERVE, self.at.oracle) {
            let lemma = self.at.critic.guesser.lemma(&guess);
            let outcome = self.at.prove_lemma(lemma, prospect);
            // Otherwise a state speaks against it, until some lemma rules that out.
            self.at.critic.guesser.barred.extend(matches!(outcome, Ok(_) | Err(Verdict::Plausible)).then_some(guess));
            if let Ok(number) = outcome {
                self.unfoldings.extend(lemma.is_recursive(self.at.desk.frame).then_some(number));
                return true;
            } else if outcome == Err(Verdict::Plausible)
                && prospect == Prospect::Clear
                && self.hide_strongest(&self.unfoldings.clone())
            {
                return true;
            }
        }
        false
    }

    /// A lemma that unfolds a closure may rule out a leap only because a state is finite, and no proof can use that.
    /// So if no state is left and yet there is no proof, the strongest is hidden, and others must do its work.
    fn hide_strongest(&mut self, among: &[Number]) -> bool {
        let lemmas = among.iter().filter(|it| self.unfoldings.contains(it) && self.dead_ends < MOST_DEAD_ENDS);
        let strongest = lemmas.max_by_key(|number| self.at.critic.strength(self.at.desk.known[number].0));
        let Some(&strongest) = strongest else { return false };
        self.unfoldings.retain(|&number| number != strongest);
        self.dead_ends += 1;
        self.hide(strongest);
        true
    }

    fn hide(&mut self, number: Number) {
        tracing::debug!(number, "a lemma is hidden");
        self.at.critic.forget(self.at.desk.known[&number].0);
        self.at.hidden.push(number);
        self.at.standard.push(number);
    }
}
