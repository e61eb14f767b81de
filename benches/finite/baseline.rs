//! The textbook encoding: each variable is a full Boolean matrix, closure is by squaring, and no symmetry is broken.
//!
//! It covers what the paper's programs need, which is everything on nodes but quantifiers.

use std::collections::HashMap;

use tarski_vcgen::ir::{Op, Sort, Term, Type};
use tarski_vcgen::smt::{self, Expr, Logic, Query, Setting};

type Matrix = Vec<Vec<Expr>>;

struct Encoder {
    size: usize,
    scalars: HashMap<Term, Expr>,
    matrices: HashMap<Term, Matrix>,
}

/// A query that is satisfiable if the goal has a counterexample on `size` nodes.
pub fn query(hypotheses: &[Term], goal: Term, size: usize) -> Query {
    let mut formulas = [hypotheses, &[!goal]].concat();
    for var in Term::free_vars(formulas.clone()) {
        let x = Term::var(var);
        let mapping = |x: Term| (x.t() * x).at_most(Term::id()) & Term::id().at_most(x * x.t());
        let vector = || (x * Term::top()).equals(x);
        formulas.extend(match var.ty {
            Type::Point => Some(vector() & mapping(x.t())),
            Type::Set => Some(vector()),
            Type::Map => Some(mapping(x)),
            _ => None,
        });
    }
    let subterms = Term::subterms(formulas.clone());
    let mut encoder = Encoder { size, scalars: HashMap::new(), matrices: HashMap::new() };
    for &term in &subterms {
        if term.sort() == Sort::Rel {
            encoder.matrices.insert(term, encoder.matrix(term));
        } else {
            encoder.scalars.insert(term, encoder.scalar(term));
        }
    }
    let is_boolean = subterms.iter().all(|term| term.sort() != Sort::Int);
    let mut query = Query::new(if is_boolean { Logic::Propositional } else { Logic::All });
    // The engine asks for the same, so only the encodings differ.
    if is_boolean {
        query.set(Setting::Z3Tactic("sat"));
    }
    query.assert(Expr::all(formulas.iter().map(|formula| encoder.scalars[formula].clone())));
    query
}

impl Encoder {
    fn each(&self, entry: impl Fn(usize, usize) -> Expr) -> Matrix {
        (0..self.size).map(|i| (0..self.size).map(|j| entry(i, j)).collect()).collect()
    }

    fn compose(&self, a: &Matrix, b: &Matrix) -> Matrix {
        self.each(|i, j| Expr::any((0..self.size).map(|k| a[i][k].clone() & b[k][j].clone())))
    }

    fn matrix(&self, term: Term) -> Matrix {
        let at = |operand: Term, i: usize, j: usize| self.matrices[&operand][i][j].clone();
        match term.view() {
            (Op::Var(_), _) => self.each(|_, _| Expr::constant("b", smt::Sort::Bool)),
            (Op::Bot, _) => self.each(|_, _| Expr::bool(false)),
            (Op::Top, _) => self.each(|_, _| Expr::bool(true)),
            (Op::Id, _) => self.each(|i, j| Expr::bool(i == j)),
            (Op::Zero, _) => self.each(|i, _| Expr::bool(i == 0)),
            (Op::Successor, _) => self.each(|i, j| Expr::bool(i + 1 == j)),
            (Op::Union, &[a, b]) => self.each(|i, j| at(a, i, j) | at(b, i, j)),
            (Op::Inter, &[a, b]) => self.each(|i, j| at(a, i, j) & at(b, i, j)),
            (Op::Complement, &[a]) => self.each(|i, j| !at(a, i, j)),
            (Op::Transpose, &[a]) => self.each(|i, j| at(a, j, i)),
            (Op::Ite, &[test, a, b]) => self.each(|i, j| self.scalars[&test].clone().ite(at(a, i, j), at(b, i, j))),
            (Op::Compose, [a, b]) => self.compose(&self.matrices[a], &self.matrices[b]),
            (Op::Star, &[a]) => {
                let steps = self.each(|i, j| at(a, i, j) | Expr::bool(i == j));
                (0..self.size.next_power_of_two().ilog2()).fold(steps, |paths, _| self.compose(&paths, &paths))
            }
            _ => panic!("the baseline does not cover {term:?}"),
        }
    }

    fn scalar(&self, term: Term) -> Expr {
        let of = |operand: &Term| self.scalars[operand].clone();
        let includes = |a: &Term, b: &Term| {
            let (a, b) = (&self.matrices[a], &self.matrices[b]);
            Expr::all(self.each(|i, j| !a[i][j].clone() | b[i][j].clone()).concat())
        };
        match term.view() {
            (Op::Bool(value), _) => Expr::bool(*value),
            (Op::Not, [a]) => !of(a),
            (Op::And, operands) => Expr::all(operands.iter().map(of)),
            (Op::Or, operands) => Expr::any(operands.iter().map(of)),
            (Op::Ite, [test, a, b]) => of(test).ite(of(a), of(b)),
            (Op::Le, [a, b]) if a.sort() == Sort::Rel => includes(a, b),
            (Op::Eq, [a, b]) if a.sort() == Sort::Rel => includes(a, b) & includes(b, a),
            (Op::Le, [a, b]) => of(a).at_most(of(b)),
            (Op::Eq, [a, b]) => of(a).equals(of(b)),
            (Op::Card, [a]) => {
                Expr::sum(self.matrices[a].iter().map(|row| Expr::any(row.clone()).ite(Expr::int(1), Expr::int(0))))
            }
            _ => panic!("the baseline does not cover {term:?}"),
        }
    }
}
