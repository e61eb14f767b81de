//! What a guessed lemma says: as a term, as a rule of the kernel, and in a script.

use super::frame::{Direction, Frame, relation};
use crate::ir::{Op, Sort, Term};
use crate::kernel::Theory;
use crate::kernel::logic::{Clause, Fo, NODE};
use crate::kernel::rules::Rule;
use crate::prover::steps::{Spelling, Statement};

/// With their numbers of operands. Scripts know them by position, so a new one goes last.
const OPERATORS: [(Op, usize); 8] = [
    (Op::Bot, 0),
    (Op::Top, 0),
    (Op::Id, 0),
    (Op::Complement, 1),
    (Op::Transpose, 1),
    (Op::Union, 2),
    (Op::Inter, 2),
    (Op::Compose, 2),
];

/// No search makes a longer spelling.
const LONGEST: usize = 500;

/// `prefix * reach <= bound`, by induction, for the closure at a position among the directions. Without one,
/// `prefix <= bound`.
#[derive(Clone, Copy)]
pub struct Lemma {
    pub direction: Option<usize>,
    pub prefix: Term,
    pub bound: Term,
}

impl Lemma {
    fn direction(self, frame: &Frame) -> Option<&Direction> {
        frame.directions.get(self.direction?)
    }

    fn ends(self, frame: &Frame) -> Term {
        match self.direction(frame) {
            Some(direction) if self.prefix == Term::id() => direction.reach,
            Some(direction) => self.prefix * direction.reach,
            None => self.prefix,
        }
    }

    pub fn term(self, frame: &Frame) -> Term {
        self.ends(frame).at_most(self.bound)
    }

    /// That of its [rule](Self::rule).
    pub fn premise(self, frame: &Frame) -> Term {
        let is_kept = |direction: &Direction| ((self.ends(frame) & self.bound) * direction.edge).at_most(self.bound);
        self.prefix.at_most(self.bound) & Term::all(self.direction(frame).map(is_kept))
    }

    /// Whether the bound mentions the closure.
    pub fn is_recursive(self, frame: &Frame) -> bool {
        let mut stars = Term::subterms([self.bound]).into_iter().filter_map(|term| frame.star_of(term));
        self.direction(frame).is_some_and(|direction| stars.any(|(star, _)| star == direction.star))
    }

    pub fn rule(self, frame: &Frame, theory: &Theory) -> Option<Rule> {
        let [start, from, to] = [(); 3].map(|()| Fo::variable(NODE));
        let (prefix, bound) = (relation(self.prefix, theory)?, relation(self.bound, theory)?);
        let Some(Direction { closure, .. }) = self.direction(frame) else {
            return Some(Rule::trivial(prefix.at(&start, &to).implies(bound.at(&start, &to)).always()));
        };
        let path = !closure.reach().at(&from, &to);
        let clause = if self.prefix == Term::id() {
            Clause { variables: vec![from.clone(), to.clone()], literals: vec![path, bound.at(&from, &to)] }
        } else {
            let literals = vec![!prefix.at(&start, &from), path, bound.at(&start, &to)];
            Clause { variables: vec![start, from.clone(), to.clone()], literals }
        };
        Rule::induction(&clause, closure, &from, &to, false)
    }

    pub fn spelt(self, frame: &Frame) -> Option<Statement> {
        Some(Statement(self.direction, spell(self.prefix, frame)?, spell(self.bound, frame)?))
    }

    pub fn read(Statement(direction, prefix, bound): &Statement, frame: &Frame) -> Option<Self> {
        Some(Self { direction: *direction, prefix: read(prefix, frame)?, bound: read(bound, frame)? })
    }
}

fn spell(term: Term, frame: &Frame) -> Option<Spelling> {
    if let Some(at) = frame.terms.iter().position(|&known| known == term) {
        return Some(vec![at.try_into().ok()?]);
    }
    let operands: Vec<Spelling> = term.args().iter().map(|&arg| spell(arg, frame)).collect::<Option<_>>()?;
    let operator = OPERATORS.iter().position(|(op, _)| op == term.op())?;
    Some([operands.concat(), vec![!(operator as i32)]].concat()).filter(|spelling| spelling.len() <= LONGEST)
}

fn read(spelling: &[i32], frame: &Frame) -> Option<Term> {
    let mut stack = Vec::new();
    for &number in spelling.iter().take(LONGEST) {
        let term = match usize::try_from(number) {
            Ok(at) => *frame.terms.get(at).filter(|term| term.sort() == Sort::Rel)?,
            Err(_) => {
                let (op, operands) = OPERATORS.get(!number as usize)?;
                Term::apply(op.clone(), &stack.split_off(stack.len().checked_sub(*operands)?))
            }
        };
        stack.push(term);
    }
    stack.pop()
}
