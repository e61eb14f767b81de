//! Rows of bits, a word at a time. The bits of a row beyond the size of its universe are always zero.

pub(crate) type Word = u64;

pub(crate) const WORD_BITS: usize = Word::BITS as usize;

/// The number of words in a row of `size` bits.
#[inline]
pub(crate) fn width(size: usize) -> usize {
    size.div_ceil(WORD_BITS)
}

#[inline]
pub(crate) fn get(row: &[Word], index: usize) -> bool {
    row[index / WORD_BITS] >> (index % WORD_BITS) & 1 == 1
}

#[inline]
pub(crate) fn set(row: &mut [Word], index: usize) {
    row[index / WORD_BITS] |= 1 << (index % WORD_BITS);
}

#[inline]
pub(crate) fn clear(row: &mut [Word], index: usize) {
    row[index / WORD_BITS] &= !(1 << (index % WORD_BITS));
}

#[inline]
pub(crate) fn combine(row: &mut [Word], other: &[Word], operation: impl Fn(Word, Word) -> Word) {
    for (word, &other) in row.iter_mut().zip(other) {
        *word = operation(*word, other);
    }
}

#[inline]
pub(crate) fn unite(row: &mut [Word], other: &[Word]) {
    combine(row, other, |a, b| a | b);
}

/// Complements each of the rows of `size` bits that lie one after another in `rows`.
pub(crate) fn complement(rows: &mut [Word], size: usize) {
    let width = width(size);
    let last = Word::MAX >> (size.wrapping_neg() % WORD_BITS);
    for row in rows.chunks_exact_mut(width) {
        row.iter_mut().for_each(|word| *word = !*word);
        row[width - 1] &= last;
    }
}

pub(crate) fn count(row: &[Word]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub(crate) fn is_empty(row: &[Word]) -> bool {
    row.iter().all(|&word| word == 0)
}

pub(crate) fn is_subset(row: &[Word], other: &[Word]) -> bool {
    row.iter().zip(other).all(|(a, b)| a & !b == 0)
}

#[inline]
pub(crate) fn intersects(row: &[Word], other: &[Word]) -> bool {
    row.iter().zip(other).any(|(a, b)| a & b != 0)
}

/// The positions of the bits that are set, in ascending order.
#[inline]
pub(crate) fn ones(row: &[Word]) -> impl Iterator<Item = usize> + Clone {
    row.iter().enumerate().flat_map(|(at, &word)| ones_of_word(at, word))
}

/// The same for one word, which is word `at` of its row.
#[inline]
pub(crate) fn ones_of_word(at: usize, mut word: Word) -> impl Iterator<Item = usize> + Clone {
    core::iter::from_fn(move || {
        (word != 0).then(|| {
            let position = lowest(at, word);
            word &= word - 1;
            position
        })
    })
}

/// The position in its row of the lowest bit of `word`, which is word `at` and is not zero.
#[inline]
pub(crate) fn lowest(at: usize, word: Word) -> usize {
    at * WORD_BITS + word.trailing_zeros() as usize
}
