//! Random terms of every operator, and random models.

use fastrand::Rng;

use crate::eval::{Array, Model, Relation, Value};
use crate::ir::{BigInt, Entry, IntType, Op, Sort, Term, Type, Var, close_universes};

pub const USIZE: IntType = IntType::Unsigned(64);

const TYPES: [Type; 14] = [
    Type::Bool,
    Type::Int(USIZE),
    Type::Int(USIZE),
    Type::Int(IntType::Signed(8)),
    Type::Int(IntType::Unsigned(128)),
    Type::Point,
    Type::Point,
    Type::Set,
    Type::Map,
    Type::Map,
    Type::Rel,
    Type::Array(Entry::Int(USIZE)),
    Type::Array(Entry::Int(IntType::Signed(8))),
    Type::Array(Entry::Bool),
];

pub struct Generator {
    pub rng: Rng,
    pub vars: Vec<Var>,
    pub nodes: bool,
    pub arrays: bool,
    /// Whether terms may see the order of nodes.
    pub ordered: bool,
    /// Whether there are rows, tables, sums and recursion.
    pub collections: bool,
    pub bits: bool,
    /// Whether relations go through arrays.
    pub packs: bool,
}

impl Generator {
    pub fn new(seed: u64, nodes: bool, arrays: bool) -> Self {
        let wanted = |ty: &Type| if ty.sort() == Sort::Rel { nodes } else { arrays };
        let vars = TYPES.into_iter().filter(wanted).zip(0..).map(|(ty, id)| Var { id, ty }).collect();
        Self {
            rng: Rng::with_seed(seed),
            vars,
            nodes,
            arrays,
            ordered: true,
            collections: false,
            bits: false,
            packs: false,
        }
    }

    pub(super) fn var(&mut self, wanted: impl Fn(Type) -> bool) -> Option<Term> {
        let vars: Vec<Var> = self.vars.iter().copied().filter(|var| wanted(var.ty)).collect();
        // Bound variables come last, and are drawn more often.
        let from = if self.rng.bool() { 0 } else { vars.len() / 2 };
        self.rng.choice(&vars[from..]).copied().map(Term::var)
    }

    pub fn formula(&mut self, depth: u32) -> Term {
        if self.collections && depth > 0 && self.rng.u8(..3) == 0 {
            return self.about_collections(depth - 1);
        }
        let less = depth.saturating_sub(1);
        match if depth == 0 { self.rng.u8(6..) % 8 + 6 } else { self.rng.u8(..14) } {
            0 => !self.formula(less),
            1 => self.formula(less) & self.formula(less),
            2 => self.formula(less) | self.formula(less),
            3 if self.rng.bool() => self.formula(less).equals(self.formula(less)),
            3 => self.formula(less).ite(self.formula(less), self.formula(less)),
            4 | 5 => self.quantified(less),
            6 => self.integer(less).equals(self.integer(less)),
            7 => self.integer(less).at_most(self.integer(less)),
            8 if self.arrays && self.rng.bool() => self.var(|ty| ty == Type::Bool).unwrap(),
            8 if self.arrays => self.array(Sort::BoolArray, less).select(self.integer(less)),
            9 if self.arrays => {
                let sort = self.array_sort();
                self.array(sort, less).equals(self.array(sort, less))
            }
            choice => {
                let on_nodes = self.on_nodes();
                let sides = [self.relation(on_nodes, depth), self.relation(on_nodes, depth)];
                self.atom(if choice % 2 == 0 { Op::Eq } else { Op::Le }, &sides)
            }
        }
    }

    fn on_nodes(&mut self) -> bool {
        self.nodes && (!self.arrays || self.rng.bool())
    }

    pub(super) fn array_sort(&mut self) -> Sort {
        if self.rng.u8(..3) == 0 { Sort::BoolArray } else { Sort::IntArray }
    }

    fn atom(&mut self, op: Op, sides: &[Term]) -> Term {
        close_universes(Term::apply(op, sides)).unwrap()
    }

    fn quantified(&mut self, depth: u32) -> Term {
        let types =
            self.vars.iter().map(|var| var.ty).filter(|ty| !matches!(ty, Type::Array(_) | Type::Rows(..) | Type::Rel));
        let ty = self.rng.choice(types.collect::<Vec<_>>()).unwrap();
        let var = Var { id: self.vars.len() as u32, ty };
        let guard = match ty {
            Type::Int(_) if self.rng.u8(..3) > 0 => Term::var(var).below(self.array(Sort::IntArray, 1).length()),
            Type::Int(_) if self.rng.bool() => self.integer(1).equals(Term::var(var)),
            _ => Term::bool(true),
        };
        self.vars.push(var);
        let body = self.formula(depth);
        self.vars.pop();
        if self.rng.bool() { Term::forall(var, guard.implies(body)) } else { Term::exists(var, guard & body) }
    }

    pub fn integer(&mut self, depth: u32) -> Term {
        if self.bits && depth > 0 && self.rng.bool() {
            return self.bitwise(depth - 1);
        } else if self.collections && depth > 0 && self.rng.u8(..3) == 0 {
            return self.aggregate(depth - 1);
        }
        let less = depth.saturating_sub(1);
        match self.rng.u8(if depth == 0 { 8 } else { 0 }..15) {
            0 => self.integer(less) + self.integer(less),
            1 => self.integer(less) - self.integer(less),
            2 => self.integer(less) * self.few(less),
            3 => {
                let (op, divisor) = (if self.rng.bool() { Op::Div } else { Op::Mod }, self.few(less) - Term::int(2));
                divisor.equals(Term::int(0)).ite(Term::int(7), Term::apply(op, &[self.integer(less), divisor]))
            }
            4 => self.formula(less).ite(self.integer(less), self.integer(less)),
            5 | 6 if self.arrays => self.array(Sort::IntArray, less).select(self.integer(less)),
            5..=7 => {
                let (op, on_nodes) = (if self.rng.bool() { Op::Card } else { Op::Pairs }, self.on_nodes());
                let relation = self.relation(on_nodes, less);
                self.atom(op, &[relation])
            }
            8..=11 if self.arrays => self.var(|ty| ty.sort() == Sort::Int).unwrap(),
            _ => self.few(less),
        }
    }

    /// An integer with few values, by which the solver can multiply and divide.
    pub(super) fn few(&mut self, depth: u32) -> Term {
        match self.rng.u8(..6) {
            0 if self.nodes => Term::size(),
            1 | 2 if self.nodes && self.ordered => Term::apply(Op::Index, &[self.var(|ty| ty == Type::Point).unwrap()]),
            3 if self.arrays => {
                let sort = self.array_sort();
                self.array(sort, depth).length()
            }
            _ => Term::int(self.rng.i8(-1..4)),
        }
    }

    pub fn array(&mut self, sort: Sort, depth: u32) -> Term {
        if self.collections && depth > 0 && self.rng.u8(..3) == 0 {
            return self.row_or_table(sort, depth - 1);
        }
        let less = depth.saturating_sub(1);
        let base = if depth == 0 { return self.var(|ty| ty.sort() == sort).unwrap() } else { self.array(sort, less) };
        let entry = self.of_sort(sort.entry(), less);
        let resized = |array, length| Term::apply(Op::Resize, &[array, length]);
        let (length, one) = (base.length(), Term::int(1));
        match self.rng.u8(..9) {
            0 | 1 => base.store(self.integer(less), entry),
            2 => self.formula(less).ite(base, self.array(sort, less)),
            3 => resized(base.store(length, entry), length + one),
            4 => one.at_most(length).ite(resized(base, length - one), base),
            5 => resized(base, Term::int(self.rng.u8(..4))),
            _ => base,
        }
    }

    pub fn relation(&mut self, on_nodes: bool, depth: u32) -> Term {
        let less = depth.saturating_sub(1);
        if self.packs && on_nodes && depth > 0 && self.rng.bool() {
            return self.unpacked(less);
        }
        let mut operand = || self.relation(on_nodes, less);
        let (a, b) = if depth == 0 { (Term::id(), Term::id()) } else { (operand(), operand()) };
        match self.rng.u8(if depth == 0 { 8 } else { 0 }..if depth == 0 { 20 } else { 10 }) {
            0 => a | b,
            1 => a & b,
            2 | 3 => a * b,
            4 => !a,
            5 => a.t(),
            6 => a.star(),
            7 => self.formula(less).ite(a, b),
            8 if depth > 0 => a - b,
            8 => self.rng.choice([Term::bot(), Term::top(), Term::id()]).unwrap(),
            9 if depth > 0 && on_nodes && self.ordered => Term::apply(Op::Node, &[self.integer(less)]),
            10 if on_nodes && self.ordered => Term::apply(Op::Zero, &[]),
            11 if on_nodes && self.ordered => Term::apply(Op::Successor, &[]),
            _ if on_nodes => self.var(|ty| ty.sort() == Sort::Rel).unwrap(),
            14.. if self.collections => self.collection(),
            10..=12 => Term::apply(Op::Single, &[self.integer(less)]),
            choice => {
                let (sort, depth) = (self.array_sort(), self.rng.u32(..3) / 2);
                Term::apply(if choice == 13 { Op::Indices } else { Op::Graph }, &[self.array(sort, depth)])
            }
        }
    }

    pub fn model(&mut self, size: usize) -> Model {
        let values = self.vars.clone().into_iter().map(|var| (var, self.value(var.ty, size))).collect();
        Model { size: size as u32, values }
    }

    fn value(&mut self, ty: Type, size: usize) -> Value {
        let nodes: Vec<usize> = (0..size * size).map(|_| self.rng.usize(..size)).collect();
        let bits: Vec<bool> = (0..size * size).map(|_| self.rng.u8(..5) < 2).collect();
        match ty {
            Type::Bool => Value::Bool(self.rng.bool()),
            Type::Int(ty) => {
                let (low, high) = ty.bounds().unwrap();
                Value::Int(match self.rng.u8(..12) {
                    0 => high,
                    2..6 if self.bits => low.clone() + BigInt::from(self.rng.u128(..)) % (high - low + 1),
                    1 => low.max(BigInt::from(-2)),
                    _ => self.rng.usize(..=size).into(),
                })
            }
            Type::Point => Value::Rel(Relation::from_fn(size, |from, _| from == nodes[0])),
            Type::Set => Value::Rel(Relation::from_fn(size, |from, _| bits[from])),
            Type::Map => Value::Rel(Relation::from_fn(size, |from, to| nodes[from] == to)),
            Type::Rel => Value::Rel(Relation::from_fn(size, |from, to| bits[from * size + to])),
            Type::Array(_) | Type::Rows(..) => {
                let ty = ty.entry().unwrap();
                let entries: Vec<Value> = (0..size + 2).map(|_| self.value(ty, size)).collect();
                let array = Array::new(entries, self.value(ty, size));
                Value::Array(Array { length: self.rng.usize(..=size).into(), ..array })
            }
        }
    }
}
