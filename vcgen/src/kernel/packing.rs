//! Sets, maps and relations that lie in arrays.
//!
//! What an array variable holds gets a symbol over its indices and over nodes, so that no node has to be numbered.
//! Nothing links that symbol to the entries of the array, which loses facts and adds none.

use std::collections::HashMap;

use super::Theory;
use super::array::positions;
use super::relations::Domain;
use crate::ir::{Container, Op, Term};
use crate::kernel::logic::{Fo, Kind, NODE, Symbol};
use crate::smt::Sort;

/// What [`Theory::held`] has given.
pub(super) type Holdings = HashMap<(Term, Container), Fo>;

impl Theory {
    /// The formula of an [`Op::Unpacked`].
    pub(super) fn unpacked(&mut self, container: Container, array: Term) -> Fo {
        let ([_, b], held) = (Fo::formals(NODE), self.held(container, array));
        if container == Container::Map { b.equals(&held) } else { held }
    }

    /// The levels of an [`Op::Packed`]. Only [`Theory::held`] knows its entries.
    pub(super) fn packed(&mut self, container: Container, term: Term) -> Vec<Fo> {
        let (size, indices) = (self.scalar(Term::size()), positions(term.sort().depth().into()));
        let sort = if container == Container::Map { Sort::Int } else { Sort::Bool };
        let entry = Symbol::new("unknown", sort, Kind::Data).of(&[indices, self.inputs(term)].concat());
        let row = (container == Container::Rel).then(|| Fo::position(0).indexes(&size).ite(size.clone(), Fo::int(0)));
        [size].into_iter().chain(row).chain([entry]).collect()
    }

    /// What an array holds at some [positions](Fo::position): the formula of a set or a relation, or the node to which
    /// a map takes the row.
    fn held(&mut self, container: Container, array: Term) -> Fo {
        if let Some(known) = self.holdings.get(&(array, container)) {
            return known.clone();
        }
        let indices = positions((array.sort().depth() - container.packed().sort().depth()).into());
        let lowered = |entry: Fo| entry.substitute(&indices[..indices.len() - 1], &indices[1..]);
        let value = match (array.view(), indices.first()) {
            ((Op::Named(_), &[inner, ..]) | (Op::Resize, &[inner, _]), _) => self.held(container, inner),
            ((Op::Ite, &[test, a, b]), _) => self.condition(test).ite(self.held(container, a), self.held(container, b)),
            ((Op::Select, &[rows, index]), _) => {
                let (rows, index) = (self.held(container, rows), self.operand(index));
                rows.substitute(&positions(indices.len() + 1), &[&[index], &indices[..]].concat())
            }
            ((Op::Store, &[before, at, entry]), Some(first)) => {
                first.equals(&self.operand(at)).ite(lowered(self.held(container, entry)), self.held(container, before))
            }
            ((&Op::Tabulate(var), &[entry]), Some(first)) => {
                let variable = self.bind(var, Sort::Int);
                lowered(self.held(container, entry)).replace(&variable, first)
            }
            ((&Op::Packed(own), &[relation]), _) if own == container => self.repacked(container, relation),
            ((Op::Var(var), _), _) if !self.stand_ins.contains_key(var) => {
                let [a, b] = Fo::formals(NODE);
                match container {
                    Container::Set => Symbol::new("sets", Sort::Bool, Kind::Link).of(&[indices, vec![a]].concat()),
                    Container::Map => Symbol::new("maps", NODE, Kind::Link).of(&[indices, vec![a]].concat()),
                    Container::Rel => Symbol::new("rels", Sort::Bool, Kind::Link).of(&[indices, vec![a, b]].concat()),
                }
            }
            _ => self.by_numbers(container, array, indices),
        };
        let value = self.small(value);
        self.holdings.insert((array, container), value.clone());
        value
    }

    /// What comes back when a relation is packed and unpacked.
    fn repacked(&mut self, container: Container, relation: Term) -> Fo {
        let ([a, b], relation) = (Fo::formals(NODE), self.relation(relation, &Domain::Nodes).relation);
        let has_row = Fo::exists(std::slice::from_ref(&b), relation.body.clone());
        match (container, relation.image(&a)) {
            (Container::Rel, _) => relation.body,
            (Container::Set, _) => has_row,
            (Container::Map, Some((guard, node))) if guard.as_bool() == Some(true) => node,
            (Container::Map, _) => {
                let least =
                    Symbol::new("least", NODE, Kind::Link).of(&[relation.parameters(), vec![a.clone()]].concat());
                self.facts.push(has_row.implies(relation.at(&a, &least)).always());
                least
            }
        }
    }

    /// The same as [`Theory::held`], from the entries at the numbers of the nodes.
    fn by_numbers(&mut self, container: Container, array: Term, mut indices: Vec<Fo>) -> Fo {
        let (order, array) = (self.order(), self.array(array));
        indices.extend(Fo::formals(NODE).iter().map(|node| order.index(node)).take(array.depth() - indices.len()));
        let entry = array.get(&indices);
        match container {
            Container::Map => order.node(&self.unquantified(entry.indexes(&order.size)).ite(entry, Fo::int(0))),
            _ => entry,
        }
    }
}
