//! The eleven programs of W. Guttmann, *Relation-Algebraic Verification of Disjoint-Set Forests*, Fundamenta
//! Informaticae 192(1), 2024. Building this example verifies them, and running it puts them to work.
//!
//! A forest is an array `p` of parents, in which a root is its own parent. `fc(p)` relates the nodes of each tree.

mod compression;
mod find;
mod halving;
mod init;
mod rank;
mod splitting;
mod union;

use std::time::Instant;

use tarski::prelude::*;

const NODES: usize = 1_000_000;

fn main() {
    search_a_long_chain();
    initialise();
    unite();
}

/// The deepest forest there is: each node hangs below the one before it.
fn chain(n: usize) -> Map {
    Map::from_slice(&(0..n).map(|i| i.saturating_sub(1)).collect::<Vec<_>>())
}

fn depth(p: &Map, x: Point) -> usize {
    p.ancestors(x).len() - 1
}

fn search_a_long_chain() {
    let leaf = Point::new(NODES - 1);
    println!("finding the root of a chain of {NODES} nodes");
    let search = |name: &str, find: fn(&mut Map, Point) -> Point| {
        let mut p = chain(NODES);
        let start = Instant::now();
        let found = find(&mut p, leaf);
        let time = start.elapsed();
        assert_eq!(found, Point::ZERO);
        println!("  {name:<26} root {found} in {time:>7.1?}, and the leaf is now at depth {}", depth(&p, leaf));
        p
    };
    assert_eq!(depth(&search("find_set", |p, x| find::find_set(p, x)), leaf), NODES - 1);
    assert_eq!(depth(&search("find_path_splitting", splitting::find_path_splitting), leaf), NODES / 2);
    assert_eq!(depth(&search("find_path_halving", halving::find_path_halving), leaf), NODES / 2);
    let compressed = search("find_set_path_compression", compression::find_set_path_compression);
    assert_eq!(depth(&compressed, leaf), 1);

    let mut assigned = chain(NODES);
    compression::path_compression_assign(&mut assigned, leaf, Point::ZERO);
    assert!(assigned == compressed, "one assignment has the effect of the loop");
}

fn initialise() {
    let (mut p, mut rank) = (Rel::empty(3), Rel::empty(3));
    println!("initialising arrays that are undefined at first");
    init::make_set(&mut p, Point::new(1));
    println!("  make_set(1)  p = {p}");
    init::init_sets(&mut p);
    println!("  init_sets    p = {p}");
    rank::init_ranks(&mut p, &mut rank);
    println!("  init_ranks   rank = {rank}");
    assert_eq!((p, rank), (Rel::identity(3), Map::from_slice(&[0; 3]).to_rel()));
}

fn unite() {
    let (mut plain, mut ranked, mut rank) = (Map::identity(6), Map::identity(6), Map::from_slice(&[0; 6]));
    for (x, y) in [(0, 1), (1, 2), (2, 3), (4, 5)] {
        union::union_sets(&mut plain, Point::new(x), Point::new(y));
        rank::union_sets_by_rank(&mut ranked, &mut rank, Point::new(x), Point::new(y));
    }
    println!("uniting 0, 1, 2 and 3, and then 4 and 5");
    println!("  union_sets          p = {plain}");
    println!("  union_sets_by_rank  p = {ranked}, rank = {rank}");
    assert_eq!((depth(&plain, Point::ZERO), ranked), (3, Map::from_slice(&[0, 0, 0, 0, 4, 4])));
}

#[test]
fn the_programs_run_and_give_the_expected_forests() {
    main();
}
