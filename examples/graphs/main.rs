//! Eight graph algorithms with relational contracts. Building this example verifies them, and running it applies each
//! to a small graph.
//!
//! Reachability follows T. Weber's Hoare-logic examples for relation algebras. The contracts and invariants of the
//! others are those of the entries `Relational_Forests`, `Relational_Minimum_Spanning_Trees` and `Relational_Paths`
//! in Isabelle's Archive of Formal Proofs, without weights. Facts that a type gives, and facts about variables that a
//! loop leaves alone, are not repeated.

mod cycle;
mod path;
mod search;
mod spanning;
mod toposort;

use tarski::prelude::*;

fn main() {
    let n = 5;
    let [first, last] = [0, n - 1].map(Point::new);
    let (source, target) = (Set::single(n, first), Set::single(n, last));
    let dag = Rel::from_edges(n, &[(0, 2), (0, 3), (2, 1), (3, 1), (1, 4)]);
    let undirected = &dag | dag.t();
    let cyclic = &dag | Rel::from_edges(n, &[(4, 3)]);
    println!("graph          {dag}");

    let closure = search::reachability(&Rel::identity(n), &dag);
    println!("reachability   {closure}");
    assert_eq!(closure, dag.star());

    let (edges, reached) = search::bfs(&dag, &Set::single(n, Point::new(2)));
    println!("bfs from 2     {reached} by {edges}");
    assert_eq!(reached, dag.star().row(Point::new(2)));

    let tree = search::tree(&dag, first, &target);
    println!("tree 0 to 4    {tree}");
    assert!(tree.star().contains(first, last));

    let path = path::path(&dag, first, last);
    println!("path 0 to 4    {path}");
    assert_eq!(path.len(), 3);

    let order = toposort::toposort(&dag);
    println!("toposort       {order}");
    assert!(dag <= order.plus() && order.len() == n - 1);

    println!("ignoring directions");
    for (name, tree) in [("kruskal", spanning::kruskal(&undirected)), ("prim", spanning::prim(&undirected, &source))] {
        println!("{name:<14} {tree}");
        assert!(tree.len() == n - 1 && (&tree | tree.t()).star() == Rel::full(n));
    }

    println!("with the edge (4, 3)");
    let cycle = cycle::cycle(&cyclic);
    println!("cycle          {cycle}");
    assert_eq!(cycle, Rel::from_edges(n, &[(1, 4), (4, 3), (3, 1)]));
}

#[test]
fn the_algorithms_run_and_give_the_expected_graphs() {
    main();
}
