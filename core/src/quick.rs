//! Containers for hot loops. The macro runs unoptimised, where each step of a `Vec` or a `HashMap` is a dozen calls
//! and checks. Indexing a boxed slice and a `while` loop need no call, so these are made of nothing else.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

/// The standard hasher is several times slower in an unoptimised build.
#[derive(Default)]
pub struct QuickHasher(u64);

/// Each bit of the result depends on many of the word.
#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = word.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 32)
}

impl Hasher for QuickHasher {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u8(&mut self, word: u8) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = mix(self.0 ^ word);
    }

    fn write_u128(&mut self, word: u128) {
        self.write_u64(word as u64);
        self.write_u64((word >> 64) as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub type Memo<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;
pub type Seen<T> = HashSet<T, BuildHasherDefault<QuickHasher>>;

/// A vector of plain values.
pub struct Pile<T> {
    /// The items, and after them spare room that holds any values.
    pub room: Box<[T]>,
    pub len: usize,
}

impl<T> Default for Pile<T> {
    fn default() -> Self {
        Self { room: Box::new([]), len: 0 }
    }
}

impl<T: Copy> Pile<T> {
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len == self.room.len() {
            self.grow(item);
        }
        self.room[self.len] = item;
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some(self.room[self.len])
    }

    pub fn extend(&mut self, mut items: &[T]) {
        while let [item, rest @ ..] = items {
            self.push(*item);
            items = rest;
        }
    }

    pub fn items(&self) -> &[T] {
        &self.room[..self.len]
    }

    fn grow(&mut self, filler: T) {
        self.room = if self.len == 0 { Box::new([filler; 32]) } else { self.room.repeat(2).into() };
    }
}

/// A map from words to positions, with open addressing.
pub struct Positions {
    /// Each key with one more than its position. That is 0 in a free slot.
    slots: Box<[(u64, usize)]>,
    len: usize,
}

impl Default for Positions {
    fn default() -> Self {
        Self { slots: Box::new([(0, 0); 64]), len: 0 }
    }
}

impl Positions {
    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<usize> {
        match self.slots[self.slot(key)].1 {
            0 => None,
            above => Some(above - 1),
        }
    }

    /// The position of the key, which is `position` if it had none.
    #[inline(always)]
    pub fn or_insert(&mut self, key: u64, position: usize) -> usize {
        let slot = &mut self.slots[self.slot(key)];
        if slot.1 != 0 {
            return slot.1 - 1;
        }
        *slot = (key, position + 1);
        self.len += 1;
        if 2 * self.len > self.slots.len() {
            self.grow();
        }
        position
    }

    /// For a key that is only a hash: the position under it that `fits`, or else `position`, which is entered.
    pub fn find_or_insert(&mut self, mut hash: u64, position: usize, fits: impl Fn(usize) -> bool) -> usize {
        loop {
            let found = self.or_insert(hash, position);
            if found == position || fits(found) {
                return found;
            }
            hash = hash.wrapping_add(1);
        }
    }

    /// The slot that holds the key, or else the free one that would. The number of slots is a power of two.
    fn slot(&self, key: u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = mix(key) as usize & mask;
        while self.slots[at].1 != 0 && self.slots[at].0 != key {
            at = (at + 1) & mask;
        }
        at
    }

    fn grow(&mut self) {
        let larger = vec![(0, 0); 4 * self.slots.len()].into();
        let mut old = &*std::mem::replace(&mut self.slots, larger);
        while let [slot, rest @ ..] = old {
            if slot.1 != 0 {
                self.slots[self.slot(slot.0)] = *slot;
            }
            old = rest;
        }
    }
}

/// A map from words to any values.
pub struct Dictionary<V> {
    positions: Positions,
    values: Vec<V>,
}

impl<V> Default for Dictionary<V> {
    fn default() -> Self {
        Self { positions: Positions::default(), values: Vec::new() }
    }
}

impl<V> Dictionary<V> {
    pub fn get(&self, key: u64) -> Option<&V> {
        Some(&self.values.as_slice()[self.positions.get(key)?])
    }

    pub fn insert(&mut self, key: u64, value: V) {
        let next = self.positions.len;
        match self.positions.or_insert(key, next) {
            position if position == next => self.values.push(value),
            position => self.values[position] = value,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_a_hash_map() {
        let (mut positions, mut map) = (Positions::default(), HashMap::new());
        let mut random = fastrand::Rng::with_seed(1);
        for position in 0..20_000 {
            let key = random.u64(..3000) << (8 * random.u32(..7));
            assert_eq!(positions.get(key), map.get(&key).copied());
            assert_eq!(positions.or_insert(key, position), *map.entry(key).or_insert(position));
        }
    }

    #[test]
    fn values_with_one_hash_stay_apart() {
        let (mut positions, values) = (Positions::default(), Vec::from_iter((0..300).map(|at| at % 100)));
        for (at, &value) in values.iter().enumerate() {
            assert_eq!(positions.find_or_insert(value as u64 % 3, at, |known| values[known] == value), value);
        }
    }

    #[test]
    fn a_dictionary_keeps_the_last_value_of_each_key() {
        let mut dictionary = Dictionary::default();
        (0..300).for_each(|value| dictionary.insert(value % 100, value));
        assert!((0..100).all(|key| dictionary.get(key) == Some(&(200 + key))));
        assert_eq!(dictionary.get(100), None);
    }

    #[test]
    fn a_pile_agrees_with_a_vector() {
        let (mut pile, mut vector) = (Pile::default(), Vec::new());
        let mut random = fastrand::Rng::with_seed(1);
        for item in 0..2000 {
            if random.bool() {
                assert_eq!(pile.pop(), vector.pop());
            } else {
                let items = vec![item; random.usize(..4)];
                pile.extend(&items);
                vector.extend(items);
            }
            assert_eq!(pile.items(), vector);
        }
    }
}
