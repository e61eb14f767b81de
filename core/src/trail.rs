//! Lists that share their beginnings. The hypotheses at each point of a long function take constant room this way.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;
use std::{fmt, iter, vec};

/// A list that grows at its end. A copy takes constant time.
#[derive(Clone)]
pub struct Trail<T>(Option<Arc<Link<T>>>);

struct Link<T> {
    before: Trail<T>,
    item: T,
    length: usize,
}

/// Frees long chains without recursion.
impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        let mut next = self.before.0.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.before.0.take();
        }
    }
}

impl<T> Default for Trail<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy> Trail<T> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn last(&self) -> Option<T> {
        self.0.as_ref().map(|link| link.item)
    }

    pub fn push(&mut self, item: T) {
        let length = self.len() + 1;
        self.0 = Some(Arc::new(Link { before: Self(self.0.take()), item, length }));
    }

    /// The first items. This takes time for each item that is left out.
    pub fn first(&self, count: usize) -> &Self {
        let mut trail = self;
        while let Some(link) = trail.0.as_ref().filter(|link| link.length > count) {
            trail = &link.before;
        }
        trail
    }

    /// All but the first items.
    pub fn since(&self, count: usize) -> Vec<T> {
        let links = iter::successors(self.0.as_deref(), |link| link.before.0.as_deref());
        let mut items: Vec<T> = links.take(self.len().saturating_sub(count)).map(|link| link.item).collect();
        items.reverse();
        items
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.since(0)
    }

    /// The length of the longest list that both have grown from. Items that were pushed on each are not compared.
    pub fn shared(&self, other: &Self) -> usize {
        let (mut mine, mut theirs) = (self.first(other.len()), other.first(self.len()));
        while let (Some(a), Some(b)) = (&mine.0, &theirs.0)
            && !Arc::ptr_eq(a, b)
        {
            (mine, theirs) = (&a.before, &b.before);
        }
        mine.len()
    }

    /// Whether this list is the other, or has grown from it.
    pub fn extends(&self, other: &Self) -> bool {
        self.shared(other) == other.len()
    }
}

impl<T: Copy> Extend<T> for Trail<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T: Copy> FromIterator<T> for Trail<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut trail = Self::default();
        trail.extend(items);
        trail
    }
}

impl<T: Copy> IntoIterator for Trail<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.to_vec().into_iter()
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for Trail<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}

/// The items of one trail as a set. Turning to another takes time only for what the two do not share.
pub struct Members<T> {
    trail: Trail<T>,
    /// The first position of each item.
    positions: HashMap<T, usize>,
}

impl<T> Default for Members<T> {
    fn default() -> Self {
        Self { trail: Trail::default(), positions: HashMap::new() }
    }
}

impl<T: Copy + Eq + Hash> Members<T> {
    pub fn trail(&self) -> &Trail<T> {
        &self.trail
    }

    pub fn contains(&self, item: T) -> bool {
        self.positions.contains_key(&item)
    }

    /// Adds an item to the trail, unless it is there.
    pub fn insert(&mut self, item: T) {
        if !self.contains(item) {
            self.positions.insert(item, self.trail.len());
            self.trail.push(item);
        }
    }

    pub fn turn_to(&mut self, trail: &Trail<T>) {
        let shared = self.trail.shared(trail);
        for item in self.trail.since(shared) {
            if self.positions.get(&item).is_some_and(|&first| first >= shared) {
                self.positions.remove(&item);
            }
        }
        for (item, position) in trail.since(shared).into_iter().zip(shared..) {
            self.positions.entry(item).or_insert(position);
        }
        self.trail = trail.clone();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_share_only_what_they_have_grown_from() {
        let stem = Trail::from_iter([1, 2]);
        let (mut left, mut right) = (stem.clone(), stem.clone());
        left.extend([3, 4]);
        right.push(3);
        assert_eq!((left.shared(&right), left.since(2), right.to_vec()), (2, vec![3, 4], vec![1, 2, 3]));
        assert!(left.extends(&stem) && !left.extends(&right) && !stem.extends(&left));
    }

    #[test]
    fn members_are_those_of_the_last_trail_alone() {
        let stem = Trail::from_iter([1]);
        let (mut left, mut right, mut members) = (stem.clone(), stem, Members::default());
        left.extend([1, 2]);
        right.push(3);
        members.turn_to(&left);
        members.turn_to(&right);
        assert_eq!([1, 2, 3].map(|item| members.contains(item)), [true, false, true]);
    }

    #[test]
    fn a_long_list_is_freed_on_a_small_stack() {
        assert_eq!(Trail::from_iter(0..1_000_000).len(), 1_000_000);
    }
}
