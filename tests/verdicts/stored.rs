//! The check at entry looks into collections.

use std::collections::{BTreeMap, HashSet};

use tarski::prelude::*;

#[verified]
fn count(sets: &[Option<Set>; 3]) -> usize {
    sets.len()
}

#[verified]
#[requires(n > 0)]
fn blank(n: usize, _seen: &HashSet<Point>, _rows: &BTreeMap<Point, Vec<Rel>>) -> Set {
    Set::empty(n)
}

#[test]
fn values_on_one_universe_pass() {
    assert_eq!(count(&[Some(Set::empty(2)), None, Some(Set::full(2))]), 3);
    let rows = BTreeMap::from([(Point::new(2), vec![Rel::empty(3)]), (Point::ZERO, Vec::new())]);
    assert_eq!(blank(3, &HashSet::from([Point::new(2)]), &rows), Set::empty(3));
}

#[test]
#[should_panic(expected = "mixed sizes: a collection holds values of 2 and of 3 nodes")]
fn the_entries_of_one_collection_must_agree() {
    count(&[Some(Set::empty(2)), None, Some(Set::empty(3))]);
}

#[test]
#[should_panic(expected = "mixed sizes: `blank` was given values of 2 and of 3 nodes")]
fn an_entry_must_agree_with_the_size() {
    blank(3, &HashSet::new(), &BTreeMap::from([(Point::ZERO, vec![Rel::empty(2)])]));
}

#[test]
#[should_panic(expected = "point 3, outside a universe of 3 nodes")]
fn a_key_must_be_a_node() {
    blank(3, &HashSet::new(), &BTreeMap::from([(Point::new(3), Vec::new())]));
}

#[test]
#[should_panic(expected = "point 4, outside a universe of 3 nodes")]
fn a_member_must_be_a_node() {
    blank(3, &HashSet::from([Point::ZERO, Point::new(4)]), &BTreeMap::new());
}
