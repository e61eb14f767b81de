//! Verified Rust on slices, `Vec`s and machine integers, with no type of Tarski's.

mod arrays;
mod cycle;
mod depth;
mod list;
mod search;
mod textbook;

fn main() {
    let mut sets = textbook::DisjointSets::new(6);
    for (a, b) in [(0, 1), (2, 3), (1, 3)] {
        sets.union(a, b);
    }
    assert!(sets.find(0) == sets.find(2) && sets.find(0) != sets.find(4));
    println!("union-find: 0 and 2 are joined, 0 and 4 are not");

    let parent = [0, 0, 1, 2, 1];
    assert_eq!(depth::depth(&parent, 3), 3);
    println!("depth: node 3 of {parent:?} is 3 steps from its root");

    let mut next = [2, list::NIL, 1];
    assert_eq!(list::reverse(&mut next, 0), 1);
    assert_eq!(next, [list::NIL, 2, 0]);
    println!("list: 0, 2, 1 has become 1, 2, 0");

    let step = [1, 2, 3, 1];
    assert_eq!(cycle::first_repeat(&step, 0), 1);
    println!("cycle: from 0, {step:?} comes back to 1");

    let reached = search::reachable(5, &[0, 1, 3], &[1, 2, 4], 0);
    assert_eq!(reached, [true, true, true, false, false]);
    println!("search: from 0, the nodes reached are {reached:?}");

    let mut numbers = [5, -2, 9, 0, 7];
    assert_eq!(arrays::position(&numbers, 9), Some(2));
    assert_eq!(arrays::maximum(&numbers), 9);
    assert_eq!(arrays::partition(&mut numbers, 5), 2);
    arrays::insertion_sort(&mut numbers);
    assert_eq!(numbers, [-2, 0, 5, 7, 9]);
    assert_eq!(arrays::binary_search(&numbers, 7), Some(3));
    println!("arrays: {numbers:?} is sorted, and has 7 at index 3");
}
