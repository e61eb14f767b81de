//! Composition.

use alloc::vec;
use core::ops::Mul;

use super::Rel;
use crate::Set;
use crate::bits::{self, WORD_BITS};

/// How many rows of the right operand are tabulated at once. It divides the bits of a word.
const GROUP: usize = 8;
const SUBSETS: usize = 1 << GROUP;

impl Mul<&Rel> for &Rel {
    type Output = Rel;

    #[track_caller]
    fn mul(self, other: &Rel) -> Rel {
        self.universe.expect_same(other.universe);
        let unions_by_tables = self.size().div_ceil(GROUP).saturating_mul(SUBSETS + self.size());
        if self.len() > unions_by_tables { by_tables(self, other) } else { by_pairs(self, other) }
    }
}

impl Mul<&Set> for &Rel {
    type Output = Set;

    #[track_caller]
    fn mul(self, targets: &Set) -> Set {
        self.universe.expect_same(targets.universe);
        self.nodes_whose_row(|row| bits::intersects(row, &targets.words))
    }
}

/// One union of rows for each pair of `left`.
fn by_pairs(left: &Rel, right: &Rel) -> Rel {
    let mut result = Rel::empty(left.size());
    for (row, steps) in result.rows_mut().zip(left.rows()) {
        bits::ones(steps).for_each(|y| bits::unite(row, right.bits(y)));
    }
    result
}

/// The method of the four Russians: with the union of each subset of a group of `right`'s rows in a table, one union
/// serves all of a node's pairs into that group.
fn by_tables(left: &Rel, right: &Rel) -> Rel {
    let (size, width) = (left.size(), left.width());
    let mut result = Rel::empty(size);
    let mut table = vec![0; SUBSETS * width];
    for first in (0..size).step_by(GROUP) {
        for member in 0..GROUP.min(size - first) {
            let (without, with) = table.split_at_mut(width << member);
            with[..without.len()].copy_from_slice(without);
            for entry in with[..without.len()].chunks_exact_mut(width) {
                bits::unite(entry, right.bits(first + member));
            }
        }
        for (row, steps) in result.rows_mut().zip(left.rows()) {
            let subset = (steps[first / WORD_BITS] >> (first % WORD_BITS)) as usize % SUBSETS;
            bits::unite(row, &table[subset * width..][..width]);
        }
    }
    result
}
