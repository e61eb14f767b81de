//! Small concrete relations.

use crate::ir::BigInt;

/// A relation on the elements `0..size`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    rows: Vec<u128>,
    /// The integers that the elements stand for, if they are not nodes.
    labels: Option<Vec<BigInt>>,
}

impl Relation {
    /// The most elements that a relation can have.
    pub const LARGEST: usize = u128::BITS as usize;

    /// # Panics
    /// If `size` is above [`Self::LARGEST`].
    pub fn from_fn(size: usize, mut contains: impl FnMut(usize, usize) -> bool) -> Self {
        assert!(size <= Self::LARGEST, "too many elements");
        let mut row = |from| (0..size).fold(0, |row, to| row | u128::from(contains(from, to)) << to);
        Self { rows: (0..size).map(&mut row).collect(), labels: None }
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    pub fn contains(&self, from: usize, to: usize) -> bool {
        self.rows[from] >> to & 1 == 1
    }

    /// The successors of an element, in order.
    pub fn row(&self, from: usize) -> Vec<usize> {
        (0..self.size()).filter(|&to| self.contains(from, to)).collect()
    }

    /// The number of the node, or the integer of an active domain, that an element stands for.
    pub fn label(&self, element: usize) -> BigInt {
        self.labels.as_ref().map_or_else(|| element.into(), |labels| labels[element].clone())
    }

    pub fn is_vector(&self) -> bool {
        self.rows.iter().all(|row| *row == 0 || row.count_ones() as usize == self.size())
    }

    pub fn is_mapping(&self) -> bool {
        self.rows.iter().all(|row| row.count_ones() == 1)
    }

    /// The element, if this is a point.
    pub fn as_point(&self) -> Option<usize> {
        self.rows.iter().position(|row| *row != 0).filter(|_| self.is_vector() && self.card() == 1)
    }

    /// The successors of each element, as bits.
    pub(crate) fn rows(&self) -> &[u128] {
        &self.rows
    }

    pub(super) fn labelled(self, labels: Vec<BigInt>) -> Self {
        Self { labels: Some(labels), ..self }
    }

    pub(crate) fn card(&self) -> usize {
        self.rows.iter().filter(|row| **row != 0).count()
    }

    pub(crate) fn pairs(&self) -> u32 {
        self.rows.iter().map(|row| row.count_ones()).sum()
    }

    pub(crate) fn is_within(&self, other: &Self) -> bool {
        self.rows.iter().zip(&other.rows).all(|(a, b)| a & !b == 0)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::from_rows(self.rows.iter().zip(&other.rows).map(|(a, b)| a | b))
    }

    pub(crate) fn inter(&self, other: &Self) -> Self {
        Self::from_rows(self.rows.iter().zip(&other.rows).map(|(a, b)| a & b))
    }

    pub(crate) fn complement(&self) -> Self {
        Self::from_rows(self.rows.iter().map(|row| !row & u128::MAX >> (Self::LARGEST - self.size())))
    }

    pub(crate) fn transpose(&self) -> Self {
        Self::from_fn(self.size(), |from, to| self.contains(to, from))
    }

    pub(crate) fn compose(&self, other: &Self) -> Self {
        Self::from_rows(self.rows.iter().map(|&row| other.image(row)))
    }

    /// Each row grows from its own element until no step adds to it.
    pub(crate) fn star(&self) -> Self {
        Self::from_rows((0..self.size()).map(|from| {
            let (mut reached, mut frontier) = (0, 1 << from);
            while frontier != 0 {
                reached |= frontier;
                frontier = self.image(frontier) & !reached;
            }
            reached
        }))
    }

    fn image(&self, mut elements: u128) -> u128 {
        let mut image = 0;
        while elements != 0 {
            image |= self.rows[elements.trailing_zeros() as usize];
            elements &= elements - 1;
        }
        image
    }

    pub(crate) fn from_rows(rows: impl Iterator<Item = u128>) -> Self {
        Self { rows: rows.collect(), labels: None }
    }
}
