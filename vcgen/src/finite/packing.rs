//! Relations as arrays, and back.

use super::array::{Array, Contents, Item};
use super::circuit::Bit;
use super::matrix::Matrix;
use super::translate::{Result, Translator};
use crate::ir::{Container, Term};

impl Translator<'_> {
    pub fn packed(&mut self, container: Container, relation: Term) -> Result<Array> {
        let (matrix, zero) = (self.matrix(relation)?, Item::Int(self.circuit.small(0)));
        let mut entries = Vec::new();
        for row in matrix.bits.chunks(matrix.size) {
            entries.push(match container {
                Container::Set => {
                    let is_member = self.circuit.any(row);
                    Item::Int(self.circuit.indicator(is_member))
                }
                Container::Map => {
                    let mut least = zero.int()?;
                    for (to, &is_target) in row.iter().enumerate().rev() {
                        let number = self.circuit.small(to as i128);
                        least = self.circuit.either(is_target, number, least);
                    }
                    Item::Int(least)
                }
                Container::Rel => {
                    let flags = row.iter().map(|&bit| Item::Int(self.circuit.indicator(bit))).collect();
                    Item::Row(self.list_of(flags, zero))
                }
            });
        }
        let outside = if container == Container::Rel { Item::Row(self.list_of(Vec::new(), zero)) } else { zero };
        Ok(self.list_of(entries, outside))
    }

    fn list_of(&mut self, entries: Vec<Item>, outside: Item) -> Array {
        let length = self.circuit.small(entries.len() as i128);
        self.arrays.add(length, Contents::Listed(entries, outside))
    }

    pub fn unpacked(&mut self, container: Container, array: Term) -> Result<Matrix> {
        let (size, array) = (self.scope.nodes, self.array(array)?);
        let mut bits: Vec<Bit> = Vec::new();
        for from in 0..size {
            let entry = self.at_node(array, from)?;
            match container {
                Container::Set => bits.extend(vec![self.circuit.is(entry.int()?, 1); size]),
                Container::Map => {
                    let number = entry.int()?;
                    let others = Vec::from_iter((1..size).map(|to| self.circuit.is(number, to as i128)));
                    bits.push(!self.circuit.any(&others));
                    bits.extend(others);
                }
                Container::Rel => {
                    for to in 0..size {
                        let flag = self.at_node(entry.row()?, to)?.int()?;
                        bits.push(self.circuit.is(flag, 1));
                    }
                }
            }
        }
        Ok(Matrix::from_fn(size, |from, to| bits[from * size + to]))
    }

    fn at_node(&mut self, array: Array, node: usize) -> Result<Item> {
        let index = self.circuit.small(node as i128);
        self.read_anywhere(array, index)
    }
}
