//! Random terms with rows, tables, sums, recursion and bit operations. No range is longer than the size allows for.

use super::random::{Generator, USIZE};
use crate::ir::{Bits, Entry, IntType, Op, Recursion, Sort, Term, Type, Var};

const ROWS: [Type; 4] = [
    Type::Rows(2, Entry::Int(USIZE)),
    Type::Rows(2, Entry::Int(IntType::Signed(8))),
    Type::Rows(2, Entry::Bool),
    Type::Rows(3, Entry::Int(IntType::Unsigned(8))),
];

impl Generator {
    pub fn with_collections(seed: u64) -> Self {
        let mut generator = Self { collections: true, ..Self::new(seed, false, true) };
        let first = generator.vars.len() as u32;
        generator.vars.extend(ROWS.into_iter().zip(first..).map(|(ty, id)| Var { id, ty }));
        generator
    }

    pub(super) fn of_sort(&mut self, sort: Sort, depth: u32) -> Term {
        match sort {
            Sort::Bool => self.formula(depth),
            Sort::Int => self.integer(depth),
            _ => self.array(sort, depth),
        }
    }

    /// A term over one more variable.
    fn over(&mut self, make: impl FnOnce(&mut Self, Term) -> Term) -> (Var, Term) {
        let var = Var { id: self.vars.len() as u32, ty: Type::INDEX };
        self.vars.push(var);
        let term = make(self, Term::var(var));
        self.vars.pop();
        (var, term)
    }

    pub(super) fn row_or_table(&mut self, sort: Sort, depth: u32) -> Term {
        if self.rng.bool() && self.vars.iter().any(|var| var.ty.sort() == sort.array()) {
            return self.array(sort.array(), depth).select(self.integer(depth));
        }
        let (index, entry) = self.over(|own, index| match own.rng.bool() {
            true => own.array(sort, depth).select(index + own.few(0)),
            false => own.of_sort(sort.entry(), depth),
        });
        Term::table(index, entry).resized(self.few(depth))
    }

    fn columns(&mut self, count: usize, depth: u32) -> Vec<Term> {
        (0..count).map(|_| self.array(Sort::IntArray, depth)).collect()
    }

    pub(super) fn about_collections(&mut self, depth: u32) -> Term {
        let (count, sort) = (self.rng.usize(1..3), self.array_sort().array());
        match self.rng.u8(..4) {
            0 => self.array(sort, depth).equals(self.array(sort, depth)),
            1 => Term::apply(Op::Permutation, &self.columns(2 * count, depth)),
            2 => {
                let (array, [i, j]) = (self.array(Sort::IntArray, depth), [self.few(0), self.few(0)]);
                Term::apply(Op::Permutation, &[array, array.store(i, array.select(j)).store(j, array.select(i))])
            }
            _ => {
                let keys = self.array(Sort::IntArray, depth);
                let (key, claim) = self.over(|own, _| own.formula(depth));
                Term::forall(key, Term::int(0).below(Term::apply(Op::Occurs, &[keys, Term::var(key)])).implies(claim))
            }
        }
    }

    pub(super) fn aggregate(&mut self, depth: u32) -> Term {
        let (count, from) = (self.rng.usize(1..3), if self.rng.u8(..4) == 0 { self.integer(0) } else { self.few(0) });
        let to = if from.as_var().is_some() { from + Term::int(1) } else { self.few(depth) };
        match self.rng.u8(..5) {
            0 => Term::apply(Op::Sum, &[from, to, self.array(Sort::IntArray, depth + 1)]),
            1 => Term::apply(Op::Least, &[vec![from, to], self.columns(count, depth)].concat()),
            2 => Term::apply(Op::Nth, &[from, to, self.array(Sort::BoolArray, depth), self.few(0)]),
            3 => {
                let values = Vec::from_iter((0..count).map(|_| self.integer(depth)));
                Term::apply(Op::Occurs, &[self.columns(count, depth), values].concat())
            }
            _ => {
                let (n, body) = self.over(|own, n| {
                    let mut earlier = || Term::raw(Op::Recur, &[n - Term::int(own.rng.u8(..3))]);
                    let (first, second) = (earlier(), earlier());
                    own.formula(0).ite(first, second + first) + own.array(Sort::IntArray, depth).select(n)
                });
                Recursion::term(&[n], Term::var(n), body, &[self.few(depth)])
            }
        }
    }

    pub(super) fn collection(&mut self) -> Term {
        let depth = self.rng.u32(..3) / 2;
        let (flat, sort) = (self.array(Sort::IntArray, depth), self.array_sort());
        match self.rng.u8(..6) {
            0 | 1 => Term::apply(Op::Graph, &[self.array(sort.array(), depth)]),
            2 => Term::apply(Op::Entries, &[flat]),
            3 => Term::apply(Op::Partial, &[self.array(Sort::BoolArray, depth), flat]),
            4 => Term::apply(Op::Keyed, &[flat, self.array(sort, depth)]),
            _ => Term::apply(Op::Keyed, &[flat, self.array(sort.array(), depth)]),
        }
    }

    pub(super) fn bitwise(&mut self, depth: u32) -> Term {
        use Bits::*;
        let op = self.rng.choice([And, Or, Xor, Left, Right, Ones, Highest, Lowest]).unwrap();
        let second = match (op, self.rng.u8(..3)) {
            (_, 0) => Term::int(self.rng.choice([1, 3, 6, 63, -2]).unwrap()),
            (Left, _) => Term::apply(Op::Mod, &[self.integer(depth), Term::int(70)]) - Term::int(3),
            _ => self.integer(depth),
        };
        op.term(&[self.integer(depth), second][..op.arity()])
    }
}
