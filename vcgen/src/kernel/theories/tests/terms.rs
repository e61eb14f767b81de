//! Random terms over rows and tables, whose integers stay small.

use fastrand::Rng;

use crate::eval::{Array, Model, Value};
use crate::ir::{Bits, Entry, IntType, Op, Recursion, Sort, Term, Type, Var, close_universes};

const SIGNED: Entry = Entry::Int(IntType::Signed(8));
const TYPES: [Type; 8] = [
    Type::Int(IntType::Signed(8)),
    Type::Int(IntType::Unsigned(8)),
    Type::Array(SIGNED),
    Type::Array(Entry::Int(IntType::Unsigned(8))),
    Type::Array(Entry::Bool),
    Type::Rows(2, SIGNED),
    Type::Rows(2, Entry::Bool),
    Type::Rows(3, SIGNED),
];

pub struct Terms {
    pub rng: Rng,
    vars: Vec<Var>,
}

impl Terms {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), vars: TYPES.into_iter().zip(0..).map(|(ty, id)| Var { id, ty }).collect() }
    }

    pub fn model(&mut self) -> Model {
        Model { size: 1, values: self.vars.clone().into_iter().map(|var| (var, self.value(var.ty))).collect() }
    }

    fn value(&mut self, ty: Type) -> Value {
        match (ty, ty.entry()) {
            (_, Some(entry)) => {
                let array = Array::new((0..4).map(|_| self.value(entry)).collect::<Vec<_>>(), self.value(entry));
                Value::Array(Array { length: self.rng.u8(..4).into(), ..array })
            }
            (Type::Int(IntType::Signed(_)), _) => Value::Int(self.rng.i8(-1..4).into()),
            (Type::Int(_), _) => Value::Int(self.rng.u8(..4).into()),
            _ => Value::Bool(self.rng.bool()),
        }
    }

    /// The innermost variable is drawn most often.
    fn var(&mut self, sort: Sort) -> Term {
        let vars: Vec<Var> = self.vars.iter().copied().filter(|var| var.ty.sort() == sort).collect();
        Term::var(vars[if self.rng.bool() { vars.len() - 1 } else { self.rng.usize(..vars.len()) }])
    }

    fn binding(&mut self, body: impl FnOnce(&mut Self, Term) -> Term) -> (Var, Term) {
        let var = Var { id: self.vars.len() as u32, ty: Type::INDEX };
        self.vars.push(var);
        let body = body(self, Term::var(var));
        self.vars.pop();
        (var, body)
    }

    fn number(&mut self) -> Term {
        if self.rng.bool() { self.var(Sort::Int) } else { Term::int(self.rng.i8(-1..4)) }
    }

    pub fn of(&mut self, sort: Sort, depth: u32) -> Term {
        let less = depth.saturating_sub(1);
        match (sort, if depth == 0 { 9 } else { self.rng.u8(..9) }) {
            (_, 0) => self.of(Sort::Bool, less).ite(self.of(sort, less), self.of(sort, less)),
            (_, 1 | 2) if sort.depth() < 2 => self.of(sort.array(), less).select(self.of(Sort::Int, less)),
            (Sort::Bool, 3) => !self.of(sort, less) & self.of(sort, less),
            (Sort::Bool, 4 | 5) => self.of(Sort::Int, less).equals(self.of(Sort::Int, less)),
            (Sort::Bool, 6) => self.of(Sort::Int, less).at_most(self.of(Sort::Int, less)),
            (Sort::Bool, _) => self.var(Sort::BoolArray).select(self.number()),
            (Sort::Int, 3) => self.number() + self.var(Sort::Int),
            (Sort::Int, 4) => self.number() - self.var(Sort::Int),
            (Sort::Int, 5) => self.of(Sort::IntArray, less).length(),
            (Sort::Int, 6) => self.var(Sort::IntArray).select(self.number()),
            (Sort::Int, _) => self.number(),
            (_, 3) => self.of(sort, less).store(self.of(Sort::Int, less), self.of(sort.entry(), less)),
            (_, 4) => {
                let base = self.of(sort, less);
                base.store(base.length(), self.of(sort.entry(), less)).resized(base.length() + Term::int(1))
            }
            (_, 5 | 6) => {
                let (index, entry) = self.binding(|terms, _| terms.of(sort.entry(), depth));
                Term::table(index, entry).resized(self.number())
            }
            (_, 7) => {
                let (base, offset, is_reversed) = (self.of(sort, less), self.number(), self.rng.bool());
                let (index, entry) =
                    self.binding(|_, k| base.select(if is_reversed { offset - k } else { k + offset }));
                Term::table(index, entry).resized(self.number())
            }
            _ => self.var(sort),
        }
    }

    fn apply(&mut self, op: Op, sorts: &[Sort]) -> Term {
        let operand = |&sort: &Sort| self.of(sort, if sort.is_array() { 2 } else { 1 });
        Term::apply(op, &sorts.iter().map(operand).collect::<Vec<_>>())
    }

    pub fn sum(&mut self) -> Term {
        use Sort::{BoolArray, Int, IntArray};
        let kind = self.rng.u8(..9);
        let (index, entry) = self.binding(|terms, k| match kind {
            0 => terms.apply(Op::Sum, &[Int, Int, IntArray]),
            1 => terms.of(IntArray, 2).select(k) * terms.number() - terms.of(Int, 1),
            _ => terms.of(BoolArray, 2).select(k).indicator(),
        });
        match kind {
            0..=2 => Term::apply(Op::Sum, &[self.number(), self.number() + Term::int(2), Term::table(index, entry)]),
            3 => self.apply(Op::Occurs, &[IntArray, Int]),
            4 => self.apply(Op::Occurs, &[IntArray, IntArray, Int, Int]),
            5 | 6 => {
                let operands = [self.number(), self.number() + Term::int(3), self.of(BoolArray, 2), self.number()];
                Term::apply(Op::Nth, &operands)
            }
            _ => self.apply(Op::Sum, &[Int, Int, IntArray]),
        }
    }

    pub fn least(&mut self) -> Term {
        let columns = self.rng.usize(1..3);
        self.apply(Op::Least, &[&[Sort::Int; 2][..], &vec![Sort::IntArray; columns]].concat())
    }

    pub fn equation(&mut self) -> Term {
        let sort = self.rng.choice([Sort::IntArray, Sort::IntRows(2), Sort::BoolRows(2), Sort::IntRows(3)]).unwrap();
        let (array, i, j) = (self.of(sort, 1), self.number(), self.number());
        let swapped = array.store(i, array.select(j)).store(j, array.select(i));
        if sort == Sort::IntArray { Term::apply(Op::Permutation, &[array, swapped]) } else { array.equals(swapped) }
    }

    /// That a value is missing, or that none occurs twice.
    pub fn membership(&mut self) -> Term {
        let columns: Vec<Term> = (0..self.rng.u8(1..3)).map(|_| self.of(Sort::IntArray, 1)).collect();
        let occurs = |value: &dyn Fn(&Term) -> Term| {
            Term::apply(Op::Occurs, &[columns.clone(), columns.iter().map(value).collect()].concat())
        };
        let (zero, number) = (Term::int(0), self.number());
        let (index, once) = self.binding(|_, k| {
            k.lies_in(zero, columns[0].length()).implies(occurs(&|it| it.select(k)).equals(Term::int(1)))
        });
        if self.rng.bool() { Term::forall(index, once) } else { occurs(&|_| number).at_most(zero) }
    }

    pub fn bits(&mut self, depth: u32) -> Term {
        use Bits::*;
        let Some(less) = depth.checked_sub(1) else { return self.of(Sort::Int, 1) };
        let (a, number) = (self.bits(less), Term::int(self.rng.choice([-6, -1, 0, 1, 2, 3, 4, 5, 7, 8, 255]).unwrap()));
        let b = if self.rng.bool() { number } else { self.of(Sort::Int, 1) };
        match self.rng.u8(..12) {
            0 => Term::apply(self.rng.choice([Op::Div, Op::Mod]).unwrap(), &[a, Term::int(self.rng.u8(1..9))]),
            1 => number - a,
            2 => self.rng.choice([Ones, Highest, Lowest]).unwrap().term(&[a]),
            3 => Left.term(&[Term::int(1), b]),
            4 | 5 => self.rng.choice([Left, Right]).unwrap().term(&[a, b]),
            6 => a.equals(b).indicator(),
            _ => self.rng.choice([And, Or, Xor]).unwrap().term(&if self.rng.bool() { [a, b] } else { [b, a] }),
        }
    }

    /// A definition over an array, a truth value and a number, which may recur on a part of the array.
    pub fn recursion(&mut self) -> Term {
        let types = [Type::Array(SIGNED), Type::Bool, Type::INDEX];
        let parameters = [0, 1, 2].map(|at| Var { id: 50 + at as u32, ty: types[at] });
        let ([array, flag, n], one) = (parameters.map(Term::var), Term::int(1));
        let (index, next) = self.binding(|_, k| array.select(k + one));
        let rest = if self.rng.bool() { array } else { Term::table(index, next).resized(array.length() - one) };
        self.vars.extend([parameters[0], parameters[2]]);
        let recurs = Term::raw(Op::Recur, &[rest, !flag, n - Term::int(self.rng.u8(..3))]);
        let body = flag.ite(self.of(Sort::Int, 2), array.length()) + array.select(n) + recurs;
        self.vars.truncate(self.vars.len() - 2);
        let arguments = [self.of(Sort::IntArray, 2), self.of(Sort::Bool, 1), self.of(Sort::Int, 1)];
        Recursion::term(&parameters, n, body, &arguments)
    }

    fn relation(&mut self, depth: u32) -> Term {
        use Sort::{BoolArray, BoolRows, Int, IntArray, IntRows};
        let Some(less) = depth.checked_sub(1) else {
            let rows = self.rng.choice([IntArray, BoolArray, IntRows(2), BoolRows(2)]).unwrap();
            let (op, sorts) = match self.rng.u8(..10) {
                0 => return self.rng.choice([Term::id(), Term::top()]).unwrap(),
                1 => (Op::Single, vec![Int]),
                2 => (Op::Indices, vec![if self.rng.bool() { rows } else { IntRows(3) }]),
                3 => (Op::Entries, vec![IntArray]),
                4 => (Op::Partial, vec![BoolArray, IntArray]),
                5 | 6 => (Op::Keyed, vec![IntArray, rows]),
                _ => (Op::Graph, vec![rows]),
            };
            return Term::apply(op, &sorts.into_iter().map(|sort| self.of(sort, 1)).collect::<Vec<_>>());
        };
        let (x, y) = (self.relation(less), self.relation(0));
        self.rng.choice([x | y, x & y, x * y, y * x, !x, !x, x.t(), x.star(), x]).unwrap()
    }

    /// A comparison or a count of relations, and a leaf that only widens its domain.
    pub fn atom(&mut self) -> Term {
        let leaf = self.relation(0);
        let (x, y) = (self.relation(2) | (leaf & Term::bot()), self.relation(1));
        let atom = match self.rng.u8(..4) {
            0 => Term::apply(Op::Card, &[x]),
            1 => Term::apply(Op::Pairs, &[x]),
            _ => x.at_most(y),
        };
        // Without a leaf that is made from an array or an integer, it would be about the nodes.
        close_universes(atom).ok().filter(|atom| *atom.op() == Op::Within).unwrap_or_else(|| self.atom())
    }
}
