//! States that meet the hypotheses: a few from the solver, and many from random walks that start at those.

use super::circuit::{Circuit, State, Wire};
use super::frame::Frame;
use super::matrix::Matrix;
use crate::ir::Type;

/// With so many real states, there are no more walks.
const MOST_STATES: usize = 400;
/// How often a leap is tried in each state of a walk, for each closure.
const LEAPS_TRIED: usize = 4;
/// A walk keeps one state for so many changes that it tries.
const STRIDE: usize = 24;

/// The same numbers in each run.
#[derive(Default)]
pub struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        (((self.0 >> 32) * u64::from(limit)) >> 32) as u32
    }

    fn pair(&mut self, size: u32) -> Matrix {
        Matrix::pair(self.below(size), self.below(size))
    }

    /// A value that is a little different. A relation tends to have so many pairs, for the closure of a dense one is
    /// full, and tells nothing.
    fn change(&mut self, value: Matrix, ty: Type, size: u32, pairs: u32) -> Matrix {
        let (full, node) = (Matrix::full(size), self.below(size));
        match ty {
            Type::Point => Matrix::row(node) & full,
            Type::Set => value ^ (Matrix::row(node) & full),
            Type::Map => (value - Matrix::row(node)) | Matrix::pair(node, self.below(size)),
            Type::Rel if (value.len() < pairs) == (self.below(4) > 0) => value | self.pair(size),
            Type::Rel => value - value.pairs().nth(self.below(value.len()) as usize).unwrap_or_default(),
            _ => full - value,
        }
    }

    /// A state with leaps, that need not meet the hypotheses.
    pub fn state(&mut self, frame: &Frame) -> State {
        let size = 3 + self.below(Matrix::LARGEST - 2);
        let mut value = |ty: Type| {
            let (start, pairs) = (if ty == Type::Map { Matrix::full(size).diagonal() } else { Matrix::EMPTY }, size);
            let pairs = 1 + self.below(2 * pairs);
            (0..3 * size + self.below(2)).fold(start, |value, _| self.change(value, ty, size, pairs))
        };
        let inputs = frame.vars.iter().map(|var| value(var.ty)).collect();
        State::new(size, inputs, frame.stars.iter().map(|_| self.pair(size)).collect())
    }
}

/// The newest come last.
#[derive(Default)]
pub struct States {
    pub real: Vec<State>,
    pub leaping: Vec<State>,
    /// The positions of the states with leaps that no lemma has ruled out.
    pub standing: Vec<usize>,
    dice: Dice,
}

impl States {
    /// The position of the state, if it has leaps.
    pub fn add(&mut self, state: State) -> Option<usize> {
        if state.is_real() {
            self.real.push(state);
            return None;
        }
        self.standing.push(self.leaping.len());
        self.leaping.push(state);
        Some(self.leaping.len() - 1)
    }

    /// Adds up to so many real states that meet the conditions and lie near this one, and each with some leap.
    pub fn walk(&mut self, start: &State, count: usize, frame: &Frame, circuit: &Circuit, conditions: &[Wire]) {
        let (size, none) = (start.size, vec![Matrix::EMPTY; frame.stars.len()]);
        let meeting = |inputs, leaps| {
            let mut state = State::new(size, inputs, leaps);
            circuit.holds(conditions, &mut state).then_some(state)
        };
        let mut inputs = start.inputs.clone();
        for _ in 0..count.min(MOST_STATES.saturating_sub(self.real.len())) {
            let (pairs, mut reached) = (Vec::from_iter(frame.vars.iter().map(|_| 1 + self.dice.below(2 * size))), None);
            for _ in 0..STRIDE {
                let mut next = inputs.clone();
                for _ in 0..=self.dice.below(3) {
                    let at = self.dice.below(frame.vars.len() as u32) as usize;
                    next[at] = self.dice.change(next[at], frame.vars[at].ty, size, pairs[at]);
                }
                if next != inputs
                    && let Some(state) = meeting(next.clone(), none.clone())
                {
                    (inputs, reached) = (next, Some(state));
                }
            }
            let Some(mut state) = reached else { continue };
            for (at, &reach) in circuit.closures.iter().enumerate() {
                let gaps = state.full() - circuit.value(reach, &mut state);
                let leaping = (0..LEAPS_TRIED).find_map(|_| {
                    let mut leaps = none.clone();
                    leaps[at] = gaps.pairs().nth(self.dice.below(gaps.len()) as usize)?;
                    meeting(inputs.clone(), leaps)
                });
                leaping.and_then(|leaping| self.add(leaping));
            }
            self.real.push(state);
        }
    }
}
