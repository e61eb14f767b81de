//! Transposition, in square blocks with the side of a word.

use super::Rel;
use crate::bits::{self, WORD_BITS, Word};

type Block = [Word; WORD_BITS];

/// Up to this size, moving the pairs one by one is cheaper than turning a whole block.
const SMALL: usize = 12;

pub(super) fn transpose(rel: &Rel) -> Rel {
    let mut result = Rel::empty(rel.size());
    if rel.size() <= SMALL {
        rel.pairs().for_each(|(x, y)| bits::set(result.bits_mut(y), x));
        return result;
    }
    let width = rel.width();
    for (i, source) in rel.words.chunks(WORD_BITS * width).enumerate() {
        for (j, target) in result.words.chunks_mut(WORD_BITS * width).enumerate() {
            let mut block: Block = [0; WORD_BITS];
            block.iter_mut().zip(source[j..].iter().step_by(width)).for_each(|(word, &read)| *word = read);
            if !bits::is_empty(&block) {
                turn(&mut block);
                target[i..].iter_mut().step_by(width).zip(&block).for_each(|(word, &turned)| *word = turned);
            }
        }
    }
    result
}

/// A square is transposed by swapping its two off-diagonal quarters, and transposing all four.
fn turn(block: &mut Block) {
    swap_quarters::<32>(block);
    swap_quarters::<16>(block);
    swap_quarters::<8>(block);
    swap_quarters::<4>(block);
    swap_quarters::<2>(block);
    swap_quarters::<1>(block);
}

/// Swaps the off-diagonal quarters of every square with the side `2 * HALF`.
#[inline]
fn swap_quarters<const HALF: usize>(block: &mut Block) {
    // `HALF` ones and `HALF` zeros in turn.
    let low_columns = Word::MAX / ((1 << HALF) + 1);
    for squares in block.chunks_exact_mut(2 * HALF) {
        let (upper, lower) = squares.split_at_mut(HALF);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> HALF ^ *lower) & low_columns;
            *upper ^= difference << HALF;
            *lower ^= difference;
        }
    }
}
