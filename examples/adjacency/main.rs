//! Four graph algorithms on adjacency lists. Building this example proves them for all sizes, and running it applies
//! each to a small graph.
//!
//! In a formula, `graph` is the relation from each node to the entries of its list, and a `[bool]` is the set of the
//! indices that hold `true`. So `graph.star()[source]` is the set of the nodes that `source` reaches.

mod breadth_first;
mod components;
mod depth_first;
mod toposort;

fn main() {
    let dag = [vec![2, 3], vec![4], vec![1], vec![1], vec![], vec![0]];
    println!("graph                {dag:?}");

    let order = breadth_first::visit_order(&dag, 0);
    println!("breadth first from 0 {order:?}");
    assert_eq!(order, [0, 2, 3, 1, 4]);

    let reached = depth_first::reached(&dag, 2);
    println!("depth first from 2   {reached:?}");
    assert_eq!(reached, [false, true, true, false, true, false]);

    let order = toposort::dependencies_first(&dag);
    println!("topological order    {order:?}");
    assert_eq!(order, [4, 1, 2, 3, 0, 5]);

    let undirected = [vec![3], vec![2], vec![1, 4], vec![0], vec![2], vec![]];
    let labels = components::labels(&undirected);
    println!("graph                {undirected:?}");
    println!("components           {labels:?}");
    assert_eq!(labels, [0, 1, 1, 0, 1, 5]);
}

#[test]
fn the_algorithms_run_and_give_the_expected_nodes() {
    main();
}
