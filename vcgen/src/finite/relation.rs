//! Relations as matrices, on nodes or on the active domain of an atom.

use super::Refusal;
use super::circuit::Bit;
use super::domain::Domain;
use super::matrix::{Algebra, Matrix};
use super::translate::{Polarity, Result, Signal, Translator};
use crate::ir::{Op, Term};
use crate::quick::Memo;

pub enum Universe {
    Nodes,
    Active(Domain, Memo<Term, Matrix>),
}

impl Translator<'_> {
    /// A relation on nodes.
    pub fn matrix(&mut self, term: Term) -> Result<Matrix> {
        self.relation(term, &mut Universe::Nodes)
    }

    fn algebra<'b>(&'b mut self, universe: &'b Universe) -> Algebra<'b> {
        let live = if let Universe::Active(domain, _) = universe { &domain.live } else { &self.nodes };
        Algebra { circuit: &mut self.circuit, live }
    }

    pub fn atom(&mut self, term: Term, universe: &mut Universe) -> Result<Signal> {
        let (op, operands) = term.view();
        let operands: Vec<Matrix> =
            operands.iter().map(|&side| self.relation(side, universe)).collect::<Result<_>>()?;
        let mut algebra = self.algebra(universe);
        Ok(match (op, &operands[..]) {
            (Op::Eq, [a, b]) => Signal::Bit(algebra.equal(a, b)),
            (Op::Le, [a, b]) => Signal::Bit(algebra.includes(a, b)),
            (Op::Pairs, [a]) => Signal::Int(self.circuit.count(&a.bits)),
            (Op::Card, [a]) => {
                let rows = algebra.domain(a);
                Signal::Int(self.circuit.count(&rows))
            }
            (Op::Index, [point]) => Signal::Int(self.circuit.one_of(&(0..).zip(point.column(0)).collect::<Vec<_>>())),
            _ => return Err(Refusal::Malformed),
        })
    }

    fn relation(&mut self, term: Term, universe: &mut Universe) -> Result<Matrix> {
        let Universe::Active(_, known) = universe else {
            let Signal::Matrix(matrix) = self.translate(term, Polarity::Both)? else { return Err(Refusal::Malformed) };
            return Ok(matrix);
        };
        if let Some(matrix) = known.get(&term) {
            return Ok(matrix.clone());
        }
        self.afford(4)?;
        let matrix = self.operation(term, universe)?;
        if let Universe::Active(_, known) = universe {
            known.insert(term, matrix.clone());
        }
        Ok(matrix)
    }

    pub fn operation(&mut self, term: Term, universe: &mut Universe) -> Result<Matrix> {
        if let (Op::Compose, &[up, down]) = term.view()
            && let (Op::Star, &[step]) = up.view()
            && down == step.t().star()
            && let step = self.relation(step, universe)?
            && let Some(components) = self.algebra(universe).components(&step)
        {
            return Ok(components);
        }
        let mut operand = |term: Term| self.relation(term, universe);
        Ok(match term.view() {
            (Op::Named(_), &[meaning, ..]) => operand(meaning)?,
            (Op::Inter, &[a, b] | &[b, a]) if *b.op() == Op::Complement => {
                let (a, b) = (operand(a)?, operand(b.args()[0])?);
                self.algebra(universe).difference(&a, &b)
            }
            (op @ (Op::Union | Op::Inter | Op::Compose), &[a, b]) => {
                let (a, b) = (operand(a)?, operand(b)?);
                let mut algebra = self.algebra(universe);
                match op {
                    Op::Union => algebra.union(&a, &b),
                    Op::Inter => algebra.inter(&a, &b),
                    _ => algebra.compose(&a, &b),
                }
            }
            (Op::Ite, &[test, a, b]) => {
                let (a, b, test) = (operand(a)?, operand(b)?, self.formula(test, Polarity::Both)?);
                self.algebra(universe).ite(test, &a, &b)
            }
            (Op::Complement, &[a]) => {
                let a = operand(a)?;
                self.algebra(universe).complement(&a)
            }
            (Op::Transpose, &[a]) => operand(a)?.transpose(),
            (Op::Star, &[a]) => {
                let key = (operand(a)?, self.algebra(universe).live.to_vec());
                if !self.closures.contains_key(&key) {
                    let closure = self.algebra(universe).star(&key.0);
                    self.closures.insert(key.clone(), closure);
                }
                self.closures[&key].clone()
            }
            _ => self.leaf(term, universe)?,
        })
    }

    fn leaf(&mut self, term: Term, universe: &Universe) -> Result<Matrix> {
        let members = match (term.view(), universe) {
            ((Op::Bot, _), _) => return Ok(self.algebra(universe).bot()),
            ((Op::Top, _), _) => return Ok(self.algebra(universe).top()),
            ((Op::Id, _), _) => return Ok(self.algebra(universe).id()),
            ((Op::Successor, _), Universe::Nodes) => {
                return Ok(Matrix::from_fn(self.scope.nodes, |from, to| Bit::from(from + 1 == to)));
            }
            ((Op::Zero, _), Universe::Nodes) => (0..self.scope.nodes).map(|node| Bit::from(node == 0)).collect(),
            ((Op::Node, &[number]), Universe::Nodes) => {
                let number = self.integer(number)?;
                (0..self.scope.nodes).map(|node| self.circuit.is(number, node as i128)).collect()
            }
            ((&Op::Unpacked(container), &[array]), Universe::Nodes) => return self.unpacked(container, array),
            ((Op::Single | Op::Indices, &[source]), Universe::Active(domain, _)) => {
                domain.keys(&mut self.circuit, source)?
            }
            ((Op::Graph, &[source]), Universe::Active(domain, _)) => return domain.graph(&mut self.circuit, source),
            ((Op::Partial | Op::Keyed | Op::Entries, _), Universe::Active(domain, _)) => {
                return domain.graph(&mut self.circuit, term);
            }
            _ => return Err(Refusal::Malformed),
        };
        Ok(self.algebra(universe).vector(&members))
    }
}
