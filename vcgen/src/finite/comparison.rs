//! Comparisons of the integers in a circuit.

use std::collections::BTreeSet;

use super::circuit::{Bit, Circuit, Gate, Int};
use super::number::{Step, reaches};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    AtMost,
    Equal,
}

impl Comparison {
    /// A node has 31 bits, as a [`Bit`] has 32.
    pub fn key(self, a: Int, b: Int) -> u64 {
        (self as u64) << 62 | (a.0 as u64) << 31 | b.0 as u64
    }
}

impl Circuit {
    pub fn at_most(&mut self, a: Int, b: Int) -> Bit {
        self.compare(Comparison::AtMost, a, b)
    }

    pub fn below(&mut self, a: Int, b: Int) -> Bit {
        !self.at_most(b, a)
    }

    pub fn equal(&mut self, a: Int, b: Int) -> Bit {
        self.compare(Comparison::Equal, a, b)
    }

    pub fn is(&mut self, a: Int, value: i128) -> Bit {
        let value = self.small(value);
        self.equal(a, value)
    }

    /// `0 <= index < length`.
    pub fn is_index(&mut self, index: Int, length: Int) -> Bit {
        let zero = self.small(0);
        let (natural, inside) = (self.at_most(zero, index), self.below(index, length));
        self.and(natural, inside)
    }

    fn compare(&mut self, how: Comparison, a: Int, b: Int) -> Bit {
        let (a, b) = if how == Comparison::Equal && b < a { (b, a) } else { (a, b) };
        let (x, y) = (self.span(a), self.span(b));
        if a == b || (x.is_at_most(y) && (how == Comparison::AtMost || y.is_at_most(x))) {
            return Bit::TRUE;
        }
        if y.is_below(x) || (how == Comparison::Equal && x.is_below(y)) {
            return Bit::FALSE;
        }
        if how == Comparison::Equal && !self.strangers.is_empty() && (self.tell_apart(a, b) || self.tell_apart(b, a)) {
            return Bit::FALSE;
        }
        if let Some(&bit) = self.comparisons.get(how.key(a, b)) {
            return self.current(bit);
        }
        let bit = self.compare_afresh(how, a, b);
        self.comparisons.insert(how.key(a, b), bit);
        self.current(bit)
    }

    /// Whether the first is a stranger, and the second stays the same while it varies. Then that is noted.
    fn tell_apart(&mut self, stranger: Int, other: Int) -> bool {
        let Some(at) = self.strangers.iter().position(|(known, _)| *known == stranger) else { return false };
        let (mut pending, mut seen) = (vec![other.0], BTreeSet::new());
        while let Some(node) = pending.pop() {
            match &self.gates[node] {
                _ if node < stranger.0 || !seen.insert(node) => {}
                Gate::Input | Gate::IntInput(_) | Gate::BoundBit | Gate::BoundInt(_) => return false,
                Gate::BeyondBit | Gate::BeyondInt => return false,
                gate => gate.for_each_operand(|operand| pending.push(operand)),
            }
        }
        self.strangers[at].1.insert(other);
        true
    }

    fn compare_afresh(&mut self, how: Comparison, a: Int, b: Int) -> Bit {
        use Comparison::{AtMost, Equal};
        match (how, self.gates[a.0].clone(), self.gates[b.0].clone()) {
            // Each step that `a` reaches, `b` reaches too.
            (AtMost, Gate::Stairs(left), Gate::Stairs(right)) => {
                let each: Vec<Bit> = left.iter().map(|s| self.implies(s.reached, reaches(&right, s.value))).collect();
                self.all(&each)
            }
            (Equal, Gate::Stairs(one), Gate::Stairs(many)) | (Equal, Gate::Stairs(many), Gate::Stairs(one))
                if one.len() == 1 =>
            {
                let Some(at) = many.iter().position(|step| step.value == one[0].value) else { return Bit::FALSE };
                self.and(many[at].reached, many.get(at + 1).map_or(Bit::TRUE, |next| !next.reached))
            }
            // Some value of a flight is taken, and compares rightly.
            (_, Gate::Stairs(steps), _) if steps.len() > 1 => {
                self.for_some_step(&steps, a, |circuit, value| circuit.compare(how, value, b))
            }
            (_, _, Gate::Stairs(steps)) if steps.len() > 1 => {
                self.for_some_step(&steps, b, |circuit, value| circuit.compare(how, a, value))
            }
            // A comparison with a constant moves into a conditional, whose branches may be Boolean.
            (_, Gate::Ite(test, then, otherwise), Gate::Stairs(_)) => {
                let (then, otherwise) = (self.compare(how, then, b), self.compare(how, otherwise, b));
                self.ite(test, then, otherwise)
            }
            (_, Gate::Stairs(_), Gate::Ite(test, then, otherwise)) => {
                let (then, otherwise) = (self.compare(how, a, then), self.compare(how, a, otherwise));
                self.ite(test, then, otherwise)
            }
            _ => Bit::of(self.share(Gate::Compare(how, a, b))),
        }
    }

    fn for_some_step(&mut self, steps: &[Step], int: Int, mut test: impl FnMut(&mut Self, Int) -> Bit) -> Bit {
        let mut ways = Vec::new();
        for step in steps {
            let value = self.small(step.value);
            let (taken, passes) = (self.equal(int, value), test(self, value));
            ways.push(self.and(taken, passes));
        }
        self.any(&ways)
    }
}
