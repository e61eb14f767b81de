//! Exact integers in a circuit.
//!
//! An integer with few possible values is a flight of [`Step`]s, a unary code that needs no theory and cannot wrap.
//! Any other is left to the solver's arithmetic.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::circuit::{Bit, Circuit, Gate, Int, Table};
use super::comparison::Comparison;
use super::span::Span;
use crate::ir::{BigInt, Bits, Entry};

/// A possible value. Values rise along a flight, and the first step is always reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub value: i128,
    /// The integer is at least `value`.
    pub reached: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    /// One that takes a single operand has 0 as the second.
    Bits(Bits),
}

impl Arithmetic {
    pub fn span(self, a: Span, b: Span) -> Span {
        match self {
            Self::Add => a.plus(b),
            Self::Sub => a.minus(b),
            Self::Mul => a.times(b),
            Self::Div => a.over(b),
            Self::Mod => a.modulo(b),
            Self::Bits(op) => a.bitwise(op, b),
        }
    }
}

impl Circuit {
    pub fn steps(&self, int: Int) -> Option<Arc<[Step]>> {
        if let Gate::Stairs(steps) = &self.gates[int.0] { Some(steps.clone()) } else { None }
    }

    pub fn as_small(&self, int: Int) -> Option<i128> {
        match &self.gates[int.0] {
            Gate::Stairs(steps) if let [only] = **steps => Some(only.value),
            _ => None,
        }
    }

    pub fn as_constant(&self, int: Int) -> Option<BigInt> {
        if let Gate::Huge(value) = &self.gates[int.0] {
            Some(value.clone())
        } else {
            self.as_small(int).map(From::from)
        }
    }

    /// A new unknown. Folding relies on `span`, so the gate must not allow more.
    pub fn fresh_int(&mut self, gate: Gate, span: Span) -> Int {
        let int = Int(self.fresh(gate));
        self.set_span(int, span);
        int
    }

    fn shared_int(&mut self, gate: Gate, span: Span) -> Int {
        let int = Int(self.share(gate));
        self.set_span(int, span);
        int
    }

    pub fn small(&mut self, value: i128) -> Int {
        let is_short = value as i64 as i128 == value;
        if is_short && let Some(node) = self.constants.get(value as u64) {
            self.work += 1;
            return Int(node);
        }
        let int = self.stairs([Step { value, reached: Bit::TRUE }]);
        if is_short {
            self.constants.or_insert(value as u64, int.0);
        }
        int
    }

    pub fn constant(&mut self, value: &BigInt) -> Int {
        match i128::try_from(value) {
            Ok(value) => self.small(value),
            Err(_) => self.shared_int(Gate::Huge(value.clone()), Span::of_constant(value)),
        }
    }

    /// 1 or 0.
    pub fn indicator(&mut self, bit: Bit) -> Int {
        self.stairs([Step { value: 0, reached: Bit::TRUE }, Step { value: 1, reached: bit }])
    }

    /// The value whose bit is true. Exactly one must be, and the values must rise.
    pub fn one_of(&mut self, options: &[(i128, Bit)]) -> Int {
        let bits: Vec<Bit> = options.iter().map(|&(_, bit)| bit).collect();
        let mut step = |at: usize| Step { value: options[at].0, reached: self.any(&bits[at..]) };
        let steps: Vec<Step> = (0..options.len()).map(&mut step).collect();
        let int = self.stairs(steps);
        let is_certain = self.exactly_one(&bits) == Bit::TRUE;
        for &(value, bit) in options.iter().filter(|_| is_certain) {
            let value = self.small(value);
            let key = Comparison::Equal.key(int.min(value), int.max(value));
            if self.comparisons.get(key).is_none() {
                self.comparisons.insert(key, bit);
            }
        }
        int
    }

    /// The greatest of some rising values that `int` reaches, or else the first.
    pub fn round_down(&mut self, int: Int, values: &[i128]) -> Int {
        let mut step = |&value: &i128| {
            let least = self.small(value);
            Step { value, reached: self.at_most(least, int) }
        };
        let steps: Vec<Step> = values.iter().map(&mut step).collect();
        self.stairs(steps)
    }

    /// Leaves out the values that cannot be taken.
    fn stairs(&mut self, given: impl IntoIterator<Item = Step>) -> Int {
        let mut steps: Vec<Step> = Vec::new();
        for Step { value, reached } in given {
            let reached = if steps.is_empty() { Bit::TRUE } else { self.current(reached) };
            if reached == Bit::FALSE {
                break;
            } else if reached == Bit::TRUE {
                steps.clear();
            }
            steps.pop_if(|last| last.reached == reached);
            steps.push(Step { value, reached });
        }
        let span = Span::new(steps[0].value, steps[steps.len() - 1].value);
        self.shared_int(Gate::Stairs(steps.into()), span)
    }

    /// How many of the bits are true.
    pub fn count(&mut self, bits: &[Bit]) -> Int {
        match bits {
            [] => self.small(0),
            [only] => self.indicator(*only),
            _ => {
                let (left, right) = bits.split_at(bits.len() / 2);
                let (left, right) = (self.count(left), self.count(right));
                self.arithmetic(Arithmetic::Add, left, right)
            }
        }
    }

    /// The entry of a table, with a truth value as 1 or 0.
    pub fn lookup(&mut self, table: Table, indices: &[Int]) -> Int {
        let gate = Gate::Lookup(table, indices.into());
        match table.entry {
            Entry::Int(ty) => self.shared_int(gate, Span::of_type(ty)),
            Entry::Bool => {
                let bit = Bit::of(self.share(gate));
                self.indicator(bit)
            }
        }
    }

    pub fn either(&mut self, test: Bit, then: Int, otherwise: Int) -> Int {
        let test = self.current(test);
        if test == Bit::FALSE {
            return otherwise;
        } else if test == Bit::TRUE || then == otherwise {
            return then;
        }
        if let (Some(a), Some(b)) = (self.steps(then), self.steps(otherwise)) {
            let mut values: Vec<i128> = a.iter().chain(&*b).map(|step| step.value).collect();
            values.sort_unstable();
            values.dedup();
            if values.len() <= self.most_steps {
                let step = |value| Step { value, reached: self.ite(test, reaches(&a, value), reaches(&b, value)) };
                let steps: Vec<Step> = values.into_iter().map(step).collect();
                return self.stairs(steps);
            }
        }
        self.shared_int(Gate::Ite(test, then, otherwise), self.span(then).hull(self.span(otherwise)))
    }

    /// Dividing by zero gives 0, or a value that the solver may choose to be 0. The span holds that.
    pub fn arithmetic(&mut self, op: Arithmetic, a: Int, b: Int) -> Int {
        if let Some(int) = self.on_stairs(op, a, b) {
            return int;
        }
        // The solver's arithmetic stays linear where one factor or the divisor has few values.
        let few = |int: Int| self.steps(int).filter(|steps| steps.len() > 1);
        match (op, few(a), few(b)) {
            (Arithmetic::Mul, Some(_), None) => return self.arithmetic(op, b, a),
            (Arithmetic::Mul | Arithmetic::Div | Arithmetic::Mod, _, Some(steps)) => {
                return self.by_cases(&steps, |circuit, value| circuit.arithmetic(op, a, value));
            }
            _ => {}
        }
        self.shared_int(Gate::Arithmetic(op, a, b), op.span(self.span(a), self.span(b)))
    }

    /// The same integer, with the constants of a chain of sums and differences added up.
    pub fn offset(&mut self, int: Int) -> Int {
        let (mut base, mut total) = (int, 0_i128);
        while let Gate::Arithmetic(op @ (Arithmetic::Add | Arithmetic::Sub), a, b) = self.gates[base.0]
            && let Some(by) = self.as_small(b)
            && let Some(sum) = if op == Arithmetic::Add { total.checked_add(by) } else { total.checked_sub(by) }
        {
            (base, total) = (a, sum);
        }
        let by = self.small(total);
        if total == 0 { base } else { self.arithmetic(Arithmetic::Add, base, by) }
    }

    fn by_cases(&mut self, steps: &[Step], mut case: impl FnMut(&mut Self, Int) -> Int) -> Int {
        let first = self.small(steps[0].value);
        steps[1..].iter().fold(case(self, first), |lower, step| {
            let value = self.small(step.value);
            let here = case(self, value);
            self.either(step.reached, here, lower)
        })
    }

    /// The result is at least `v` if some pair of steps gives `v` or more. In a sum or a difference it is enough that
    /// the operands are on the right side of their steps.
    fn on_stairs(&mut self, op: Arithmetic, a: Int, b: Int) -> Option<Int> {
        let (left, right) = (self.steps(a)?, self.steps(b)?);
        let mut pairs: BTreeMap<i128, Vec<(usize, usize)>> = BTreeMap::new();
        for (i, x) in left.iter().enumerate() {
            for (j, y) in right.iter().enumerate() {
                let value = match op {
                    Arithmetic::Add => x.value.checked_add(y.value),
                    Arithmetic::Sub => x.value.checked_sub(y.value),
                    Arithmetic::Mul => x.value.checked_mul(y.value),
                    Arithmetic::Div | Arithmetic::Mod if y.value == 0 => Some(0),
                    Arithmetic::Div => x.value.checked_div_euclid(y.value),
                    Arithmetic::Mod => x.value.checked_rem_euclid(y.value),
                    Arithmetic::Bits(op) => op.of(&[&x.value.into(), &y.value.into()][..op.arity()])?.try_into().ok(),
                };
                pairs.entry(value?).or_default().push((i, j));
            }
            if pairs.len() > self.most_steps {
                return None;
            }
        }
        if self.has_long_sums && op == Arithmetic::Add {
            let (few, many) = if left.len() < right.len() { (&left, &right) } else { (&right, &left) };
            let step = |value| Step { value, reached: self.sum_reaches(few, many, value) };
            let steps: Vec<Step> = pairs.into_keys().map(step).collect();
            return Some(self.stairs(steps));
        }
        let passed = |steps: &[Step], at: usize| steps.get(at + 1).map_or(Bit::FALSE, |next| next.reached);
        let mut steps = Vec::new();
        let mut higher = Bit::FALSE;
        for (value, pairs) in pairs.into_iter().rev() {
            let mut ways = vec![higher];
            for (i, j) in pairs {
                ways.push(match op {
                    Arithmetic::Add => self.and(left[i].reached, right[j].reached),
                    Arithmetic::Sub => self.and(left[i].reached, !passed(&right, j)),
                    _ => self.all(&[left[i].reached, !passed(&left, i), right[j].reached, !passed(&right, j)]),
                });
            }
            // Shifting by a constant keeps the bits as they are.
            let shifted = matches!(op, Arithmetic::Add | Arithmetic::Sub) && left.len().min(right.len()) == 1;
            higher = self.any(&ways[usize::from(shifted)..]);
            steps.push(Step { value, reached: higher });
        }
        Some(self.stairs(steps.into_iter().rev()))
    }

    /// No step of the sum is made from the one above it. In a chain of such sums, Z3 would flatten the disjunctions
    /// into lists that grow exponentially.
    fn sum_reaches(&mut self, few: &[Step], many: &[Step], value: i128) -> Bit {
        let mut ways = Vec::new();
        for step in few {
            let rest = value.checked_sub(step.value).map_or(Bit::from(value < 0), |rest| reaches(many, rest));
            ways.push(self.and(step.reached, rest));
            if rest == Bit::TRUE {
                break;
            }
        }
        self.any(&ways)
    }
}

/// Whether a flight is at least `value`.
pub(super) fn reaches(steps: &[Step], value: i128) -> Bit {
    steps.get(steps.partition_point(|step| step.value < value)).map_or(Bit::FALSE, |step| step.reached)
}
