//! Each operation against its definition, entry by entry, on seeded random values.

use fastrand::Rng;

use crate::{Map, Point, Rel, Set};

/// Both sides of each size at which the number of words or the algorithm changes.
const SIZES: [usize; 11] = [1, 2, 3, 5, 12, 13, 63, 64, 65, 128, 131];

fn for_each_case(mut check: impl FnMut(&mut Rng, usize)) {
    let mut rng = Rng::with_seed(1941);
    for n in SIZES {
        for _ in 0..if n < 20 { 60 } else { 6 } {
            check(&mut rng, n);
        }
    }
}

fn point(rng: &mut Rng, n: usize) -> Point {
    Point::new(rng.usize(..n))
}

fn set_where(n: usize, mut member: impl FnMut(Point) -> bool) -> Set {
    let mut set = Set::empty(n);
    set.points().filter(|&x| member(x)).for_each(|x| set.insert(x));
    set
}

fn rel_where(n: usize, mut related: impl FnMut(Point, Point) -> bool) -> Rel {
    let pairs = (0..n).flat_map(|x| (0..n).map(move |y| (x, y)));
    Rel::from_edges(n, &pairs.filter(|&(x, y)| related(Point::new(x), Point::new(y))).collect::<Vec<_>>())
}

fn density(rng: &mut Rng, n: usize) -> f64 {
    [0.0, 0.7 / n as f64, 1.5 / n as f64, 3.0 / n as f64, 0.5, 0.9, 1.0][rng.usize(..7)]
}

fn set(rng: &mut Rng, n: usize) -> Set {
    let density = density(rng, n);
    set_where(n, |_| rng.f64() < density)
}

/// One in three is acyclic, under a random numbering of the nodes.
fn rel(rng: &mut Rng, n: usize) -> Rel {
    let (density, acyclic) = (density(rng, n), rng.usize(..3) == 0);
    let height: Vec<u32> = (0..n).map(|_| rng.u32(..)).collect();
    rel_where(n, |x, y| rng.f64() < density && (!acyclic || height[x.index()] < height[y.index()]))
}

#[test]
fn points_are_numbers() {
    let (two, three) = (Point::new(2), Point::new(3));
    assert_eq!((Point::ZERO.index(), two.succ()), (0, three));
    assert!(two.precedes(three) && !three.precedes(two) && !two.precedes(two));
}

#[test]
fn a_set_holds_what_was_inserted_and_not_removed() {
    for_each_case(|rng, n| {
        let (mut set, mut model) = (Set::empty(n), vec![false; n]);
        for _ in 0..2 * n {
            let (x, member) = (point(rng, n), rng.bool());
            if member {
                set.insert(x)
            } else {
                set.remove(x)
            }
            model[x.index()] = member;
        }
        let members: Vec<_> = (0..n).filter(|&x| model[x]).map(Point::new).collect();
        assert_eq!(set.points().map(|x| set.contains(x)).collect::<Vec<_>>(), model);
        assert_eq!(set.iter().collect::<Vec<_>>(), members);
        assert_eq!((set.size(), set.len(), set.is_empty()), (n, members.len(), members.is_empty()));
        assert!(set.is_empty() || members.contains(&set.choose()));
    });
}

#[test]
fn a_relation_holds_what_was_inserted_or_written_and_not_removed() {
    for_each_case(|rng, n| {
        let (mut rel, mut model) = (Rel::empty(n), vec![vec![false; n]; n]);
        for _ in 0..4 * n {
            let (x, y, action) = (point(rng, n), point(rng, n), rng.usize(..4));
            match action {
                0 => rel.remove(x, y),
                1 => {
                    rel.write(x, y);
                    model[x.index()].fill(false);
                }
                _ => rel.insert(x, y),
            }
            model[x.index()][y.index()] = action != 0;
        }
        assert!(rel.points().all(|x| rel.points().all(|y| rel.contains(x, y) == model[x.index()][y.index()])));
        let pairs = model.iter().flatten().filter(|&&related| related).count();
        assert_eq!((rel.size(), rel.len(), rel.is_empty()), (n, pairs, pairs == 0));
        if pairs > 0 {
            let (x, y) = rel.choose();
            assert!(rel.contains(x, y));
        }
    });
}

#[test]
fn constructors_match_their_definitions() {
    for_each_case(|rng, n| {
        let (a, b, z) = (set(rng, n), set(rng, n), point(rng, n));
        assert_eq!(Set::full(n), set_where(n, |_| true));
        assert_eq!(Set::single(n, z), set_where(n, |x| x == z));
        assert_eq!(Rel::full(n), rel_where(n, |_, _| true));
        assert_eq!(Rel::identity(n), rel_where(n, |x, y| x == y));
        assert_eq!(Rel::product(&a, &b), rel_where(n, |x, y| a.contains(x) && b.contains(y)));
        assert_eq!(Map::identity(n).to_rel(), Rel::identity(n));
    });
}

/// Checks the four forms of a binary operator.
macro_rules! assert_all_forms {
    ($a:ident $operator:tt $b:ident, $expected:expr) => {
        let expected = $expected;
        assert_eq!(&$a $operator &$b, expected);
        assert_eq!(&$a $operator $b.clone(), expected);
        assert_eq!($a.clone() $operator &$b, expected);
        assert_eq!($a.clone() $operator $b.clone(), expected);
    };
}

#[test]
fn set_operators_work_member_by_member() {
    for_each_case(|rng, n| {
        let (a, b) = (set(rng, n), set(rng, n));
        assert_all_forms!(a | b, set_where(n, |x| a.contains(x) || b.contains(x)));
        assert_all_forms!(a & b, set_where(n, |x| a.contains(x) && b.contains(x)));
        assert_all_forms!(a - b, set_where(n, |x| a.contains(x) && !b.contains(x)));
        assert_eq!(!&a, set_where(n, |x| !a.contains(x)));
        let (below, above) = (a.iter().all(|x| b.contains(x)), b.iter().all(|x| a.contains(x)));
        assert_all_forms!(a <= b, below);
        assert_all_forms!(a > b, above && !below);
        assert_all_forms!(a == b, above && below);
    });
}

#[test]
fn relation_operators_work_pair_by_pair() {
    for_each_case(|rng, n| {
        let (r, s) = (rel(rng, n), rel(rng, n));
        assert_all_forms!(r | s, rel_where(n, |x, y| r.contains(x, y) || s.contains(x, y)));
        assert_all_forms!(r & s, rel_where(n, |x, y| r.contains(x, y) && s.contains(x, y)));
        assert_all_forms!(r - s, rel_where(n, |x, y| r.contains(x, y) && !s.contains(x, y)));
        assert_eq!(!&r, rel_where(n, |x, y| !r.contains(x, y)));
        assert_all_forms!(r <= s, (&r - &s).is_empty());
        assert_eq!(r.t(), rel_where(n, |x, y| r.contains(y, x)));
    });
}

#[test]
fn composition_goes_through_some_node() {
    for_each_case(|rng, n| {
        let (r, s, a) = (rel(rng, n), rel(rng, n), set(rng, n));
        assert_all_forms!(r * s, rel_where(n, |x, z| r.points().any(|y| r.contains(x, y) && s.contains(y, z))));
        assert_all_forms!(r * a, set_where(n, |x| a.iter().any(|y| r.contains(x, y))));
    });
}

#[test]
fn a_dense_relation_composed_with_a_permutation_has_its_columns_permuted() {
    let mut rng = Rng::with_seed(1970);
    for n in [64, 131, 300] {
        let r = rel_where(n, |_, _| rng.f64() < 0.8);
        let mut entries: Vec<_> = (0..n).collect();
        rng.shuffle(&mut entries);
        let p = Map::from_slice(&entries);
        assert_eq!(&r * p.to_rel().t(), rel_where(n, |x, y| r.contains(x, p[y])));
    }
}

#[test]
fn rows_columns_and_images_match_their_definitions() {
    for_each_case(|rng, n| {
        let (r, a, z) = (rel(rng, n), set(rng, n), point(rng, n));
        assert_eq!(r.row(z), set_where(n, |y| r.contains(z, y)));
        assert_eq!(r.column(z), set_where(n, |x| r.contains(x, z)));
        assert_eq!(r.read(&a), set_where(n, |y| a.iter().any(|x| r.contains(x, y))));
        assert_eq!(r.domain(), set_where(n, |x| r.points().any(|y| r.contains(x, y))));
        assert_eq!(r.codomain(), r.t().domain());
    });
}

fn assert_closures_are_least_fixed_points(r: &Rel) {
    let mut paths = r.clone();
    while !(&paths * &paths - &paths).is_empty() {
        paths |= &paths * &paths;
    }
    assert_eq!(r.plus(), paths);
    assert_eq!(r.star(), paths | Rel::identity(r.size()));
}

#[test]
fn closures_of_random_graphs_are_least_fixed_points() {
    for_each_case(|rng, n| (0..4).for_each(|_| assert_closures_are_least_fixed_points(&rel(rng, n))));
}

#[test]
fn closures_of_graphs_with_many_edges_between_components_are_least_fixed_points() {
    let mut rng = Rng::with_seed(1978);
    for layers in [3, 4, 300] {
        let layer: Vec<_> = (0..300).map(|_| rng.usize(..layers)).collect();
        let onwards = |x: Point, y: Point| (1..=layers / 3).contains(&layer[y.index()].wrapping_sub(layer[x.index()]));
        assert_closures_are_least_fixed_points(&rel_where(300, |x, y| onwards(x, y) && rng.f64() < 0.95));
    }
}

#[test]
fn closures_of_all_graphs_on_three_nodes_are_least_fixed_points() {
    for code in 0..1 << 9 {
        assert_closures_are_least_fixed_points(&rel_where(3, |x, y| code >> (3 * x.index() + y.index()) & 1 == 1));
    }
}

#[test]
fn a_map_is_the_relation_from_index_to_entry() {
    for_each_case(|rng, n| {
        let entries: Vec<_> = (0..n).map(|_| rng.usize(..n)).collect();
        let (mut p, a, z) = (Map::from_slice(&entries), set(rng, n), point(rng, n));
        assert_eq!(p.points().map(|x| p[x].index()).collect::<Vec<_>>(), entries);
        let before = rel_where(n, |x, y| entries[x.index()] == y.index());
        assert_eq!(p.to_rel(), before);
        assert_eq!(p.ancestors(z), before.star().row(z));
        p.write(&a, z);
        assert_eq!(p.to_rel(), rel_where(n, |x, y| if a.contains(x) { y == z } else { before.contains(x, y) }));
    });
}

#[test]
fn values_print_as_in_mathematics() {
    let (x, p) = (Point::new(1), Map::from_slice(&[0, 0, 1]));
    let (a, r) = (p.ancestors(x), p.to_rel());
    assert_eq!(format!("{x} {p} {a} {r}"), "1 [0, 0, 1] {0, 1} {(0, 0), (1, 0), (2, 1)}");
    assert_eq!(format!("{x:?} {p:?} {a:?}"), "Point(1) Map([0, 0, 1]) Set({0, 1} on 3 nodes)");
    assert_eq!(format!("{:?}", Rel::identity(2)), "Rel({(0, 0), (1, 1)} on 2 nodes)");
}
