//! Building a partition by unions, beside petgraph and ena. Each sample includes making the structure.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use ena::unify::{InPlaceUnificationTable, UnifyKey};

type Edges = Vec<(u32, u32)>;

/// `TIMES` pairs for each element.
fn random<const TIMES: u32>(n: u32) -> Edges {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..TIMES * n).map(|_| (rng.u32(..n), rng.u32(..n))).collect()
}

fn chain(n: u32) -> Edges {
    (1..n).map(|x| (x - 1, x)).collect()
}

/// Each cell of a square with its neighbours to the right and below.
fn grid(n: u32) -> Edges {
    let side = n.isqrt();
    let neighbours =
        |x: u32| [(x % side + 1 < side).then_some((x, x + 1)), (x / side + 1 < side).then_some((x, x + side))];
    (0..side * side).flat_map(neighbours).flatten().collect()
}

fn tarski(n: u32, edges: &[(u32, u32)]) -> usize {
    let mut sets = tarski_union_find::UnionFind::new(n as usize);
    edges.iter().filter(|&&(a, b)| sets.union(a as usize, b as usize)).count()
}

fn petgraph(n: u32, edges: &[(u32, u32)]) -> usize {
    let mut sets = petgraph::unionfind::UnionFind::<u32>::new(n as usize);
    edges.iter().filter(|&&(a, b)| sets.union(a, b)).count()
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Key(u32);

impl UnifyKey for Key {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Key"
    }
}

/// ena's `union` does not tell whether it merged, so this does less than the others.
fn ena(n: u32, edges: &[(u32, u32)]) -> usize {
    let mut sets = InPlaceUnificationTable::<Key>::new();
    sets.reserve(n as usize);
    for _ in 0..n {
        sets.new_key(());
    }
    edges.iter().for_each(|&(a, b)| sets.union(Key(a), Key(b)));
    black_box(&sets).len()
}

fn unions(criterion: &mut Criterion) {
    let shapes =
        [("random", random::<1> as fn(u32) -> Edges), ("random 2n", random::<2>), ("random 10n", random::<10>)];
    for (shape, make) in shapes.into_iter().chain([("chain", chain as _), ("grid", grid as _)]) {
        let mut group = criterion.benchmark_group(shape);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
        for n in [10_000, 1_000_000, 10_000_000] {
            let edges = make(n);
            assert_eq!(tarski(n, &edges), petgraph(n, &edges));
            let pairs = Vec::from_iter(edges.iter().map(|&(a, b)| (a as usize, b as usize)));
            group.bench_function(BenchmarkId::new("union_all", n), |bencher| {
                bencher.iter(|| tarski_union_find::UnionFind::new(n as usize).union_all(black_box(&pairs)))
            });
            for (name, run) in
                [("tarski", tarski as fn(u32, &[(u32, u32)]) -> usize), ("petgraph", petgraph), ("ena", ena)]
            {
                group.bench_function(BenchmarkId::new(name, n), |bencher| bencher.iter(|| run(n, black_box(&edges))));
            }
        }
    }
}

criterion_group!(benches, unions);
criterion_main!(benches);
