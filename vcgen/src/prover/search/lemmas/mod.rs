//! Lemmas about closures that are guessed from small states.
//!
//! First-order logic knows that a closure is a preorder that contains its steps, but not that it is the least one. So a
//! true goal can fail in a state where a closure also makes a *leap* between two nodes that no path joins. Such a state
//! shows which induction is lacking: one whose claim holds in real states and is kept by each edge, but not by the
//! leap. The cheapest such claim is proved, in the same way, and then the next state is sought.
//!
//! The layers, from the bottom: `frame`, `matrix`, `circuit` and `states` evaluate terms; `words`, `separation` and
//! `guess` find a claim; `critic` asks for states; `lemma` and `desk` talk to the kernel; `attempts` and `explore` lead
//! the search.

mod attempts;
mod circuit;
mod critic;
mod desk;
mod explore;
mod frame;
mod guess;
mod lemma;
mod matrix;
mod separation;
mod states;
#[cfg(test)]
mod tests;
mod words;

use super::material::MOST_CLOSURES;
use super::oracle::Oracle;
use crate::ir::{Op, Sort, Term};
use crate::kernel::logic::{Fo, NODE};
use crate::kernel::{Claim, Context, Fact, Split, Theory};

use desk::{Desk, Task};
use explore::Explorer;
pub use frame::is_relational;
use frame::{Frame, relation};

/// A claim that another search has left open.
pub struct Remainder<'a> {
    pub claim: Claim<'a>,
    pub context: Context<'a>,
    /// The clauses of its goals that are proved.
    pub done: Vec<Fact>,
}

impl<'a> Remainder<'a> {
    pub fn new(claim: &Claim<'a>) -> Self {
        Self { claim: claim.clone(), context: Context::new(claim), done: Vec::new() }
    }

    /// Seeks proofs of the open goals, or replays the script with this number.
    pub fn settle(&self, number: u32, oracle: &mut Oracle) {
        let (sequent, theory) = (self.claim.sequent(), self.context.theory());
        let is_wanted = |&goal: &usize| !self.claim.is_proved(goal) && is_relational(sequent.goals[goal]);
        let open = Vec::from_iter((0..sequent.goals.len()).filter(is_wanted));
        let frame = Frame::new(sequent, theory);
        if open.is_empty()
            || !(1..=MOST_CLOSURES).contains(&frame.stars.len())
            || frame.vars.is_empty()
            || oracle.is_exhausted()
        {
            return;
        }
        let mut desk = Desk::new(sequent, &self.context, &frame, &self.done);
        let script = if let Some(scripts) = oracle.scripts() {
            scripts.get(&number).into_iter().flatten().filter_map(|proof| desk.replay(proof, oracle)).collect()
        } else {
            let tasks = Vec::from_iter(open.into_iter().filter_map(|goal| Some((goal, desk.goal(goal)?))));
            let parts = Vec::from_iter(tasks.iter().map(|(goal, task)| parts(sequent.goals[*goal], task, theory)));
            let mut explorer = Explorer::new(desk, &Vec::from_iter(parts.iter().flatten().map(|it| it.0)), oracle);
            for ((goal, task), parts) in tasks.into_iter().zip(&parts) {
                explorer.prove_goal(goal, parts, task);
            }
            explorer.into_script()
        };
        oracle.note_script(number, script);
    }
}

/// The inclusions of a goal, and then the goal itself, each with the open clauses that it is the first to have.
fn parts(goal: Term, task: &Task, theory: &Theory) -> Vec<(Term, Vec<usize>)> {
    let inclusions = goal.conjuncts().into_iter().flat_map(|part| match part.view() {
        (Op::Le, &[x, y]) => vec![(x, y)],
        (Op::Eq, &[x, y]) if x.sort() == Sort::Rel => vec![(x, y), (y, x)],
        _ => Vec::new(),
    });
    let (mut open, mut parts) = (task.open(), Vec::new());
    for (x, y) in inclusions {
        let [Some(inner), Some(outer)] = [x, y].map(|side| relation(side, theory)) else { continue };
        let split = Split::new(&Fo::forall(&Fo::formals(NODE), inner.body.implies(outer.body)));
        let is_its = |at: &mut usize| split.clauses().iter().any(|it| it.formula() == task.clauses[*at].formula());
        parts.push((x.at_most(y), open.extract_if(.., is_its).collect()));
    }
    parts.push((goal, open));
    parts.retain(|(_, clauses): &(Term, Vec<usize>)| !clauses.is_empty());
    parts
}
