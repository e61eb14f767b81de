//! `Rel`'s composition, transpose and closure beside plain loops over bit rows.
//!
//! `cargo bench --bench relations` prints one line for each operation, graph and size, and then the least speed-ups.
//! Numbers after `--` replace the sizes. Each time is the least of several runs, and both results are compared.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use tarski::Rel;

const SIZES: [usize; 3] = [256, 1024, 4096];

/// A measurement is repeated for this long.
const PATIENCE: Duration = Duration::from_millis(100);

/// The baseline: a bit matrix with the textbook loops.
#[derive(Clone)]
struct Plain {
    size: usize,
    width: usize,
    words: Vec<u64>,
}

impl Plain {
    fn empty(size: usize) -> Self {
        let width = size.div_ceil(64);
        Self { size, width, words: vec![0; size * width] }
    }

    fn get(&self, x: usize, y: usize) -> bool {
        self.words[x * self.width + y / 64] >> (y % 64) & 1 == 1
    }

    fn set(&mut self, x: usize, y: usize) {
        self.words[x * self.width + y / 64] |= 1 << (y % 64);
    }

    fn row(&self, x: usize) -> &[u64] {
        &self.words[x * self.width..][..self.width]
    }

    fn add_to_row(&mut self, x: usize, row: &[u64]) {
        self.words[x * self.width..][..self.width].iter_mut().zip(row).for_each(|(word, more)| *word |= more);
    }

    fn for_each_pair(&self, mut visit: impl FnMut(usize, usize)) {
        for x in 0..self.size {
            (0..self.size).filter(|&y| self.get(x, y)).for_each(|y| visit(x, y));
        }
    }

    fn square(&self) -> Self {
        let mut result = Self::empty(self.size);
        self.for_each_pair(|x, y| result.add_to_row(x, self.row(y)));
        result
    }

    fn transpose(&self) -> Self {
        let mut result = Self::empty(self.size);
        self.for_each_pair(|x, y| result.set(y, x));
        result
    }

    fn warshall(&self) -> Self {
        let mut result = self.clone();
        let mut onwards = vec![0; self.width];
        for via in 0..self.size {
            onwards.copy_from_slice(result.row(via));
            for x in 0..self.size {
                if result.get(x, via) {
                    result.add_to_row(x, &onwards);
                }
            }
        }
        result
    }

    fn to_rel(&self) -> Rel {
        let mut edges = Vec::new();
        self.for_each_pair(|x, y| edges.push((x, y)));
        Rel::from_edges(self.size, &edges)
    }
}

/// Says whether a graph on `n` nodes has the edge from `x` to `y`.
type Edge = fn(rng: &mut Rng, n: usize, x: usize, y: usize) -> bool;

const SPARSE: &[(&str, Edge)] = &[
    ("empty", |_, _, _, _| false),
    ("chain", |_, _, x, y| x + 1 == y),
    ("binary tree", |_, _, x, y| x / 2 == y),
    ("random, degree 1", |rng, n, _, _| rng.usize(..n) < 1),
    ("random, degree 4", |rng, n, _, _| rng.usize(..n) < 4),
    ("acyclic, degree 4", |rng, n, x, y| x < y && rng.usize(..n) < 8),
];

/// The last two leave the closure nothing to condense and nothing to skip.
const DENSE: &[(&str, Edge)] = &[
    ("random, half full", |rng, _, _, _| rng.bool()),
    ("full", |_, _, _, _| true),
    ("descending order", |_, _, x, y| x > y),
    ("three layers", |_, n, x, y| 3 * x / n + 1 == 3 * y / n),
];

struct Operation {
    name: &'static str,
    plain: fn(&Plain) -> Plain,
    tuned: fn(&Rel) -> Rel,
}

const OPERATIONS: [Operation; 3] = [
    Operation { name: "composition", plain: Plain::square, tuned: |r| r * r },
    Operation { name: "transpose", plain: Plain::transpose, tuned: Rel::t },
    Operation { name: "closure", plain: Plain::warshall, tuned: Rel::plus },
];

fn measure<T>(run: impl Fn() -> T) -> (Duration, T) {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    loop {
        let before = Instant::now();
        let result = black_box(run());
        least = least.min(before.elapsed());
        if start.elapsed() > PATIENCE {
            return (least, result);
        }
    }
}

fn generate(size: usize, edge: Edge) -> Plain {
    let (mut graph, mut rng) = (Plain::empty(size), Rng::with_seed(1962));
    for x in 0..size {
        (0..size).filter(|&y| edge(&mut rng, size, x, y)).for_each(|y| graph.set(x, y));
    }
    graph
}

fn main() {
    let given: Vec<usize> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let sizes = if given.is_empty() { &SIZES[..] } else { &given };
    let mut least = BTreeMap::new();
    println!("{:<12} {:<18} {:>5} {:>10} {:>10} {:>9}", "operation", "graph", "nodes", "plain", "Rel", "speed-up");
    for &size in sizes {
        for (family, graphs) in [("sparse", SPARSE), ("dense", DENSE)] {
            for &(graph, edge) in graphs {
                let matrix = generate(size, edge);
                let rel = matrix.to_rel();
                for Operation { name, plain, tuned } in OPERATIONS {
                    let (slow, expected) = measure(|| plain(black_box(&matrix)));
                    let (fast, result) = measure(|| tuned(black_box(&rel)));
                    assert!(result == expected.to_rel(), "{name} is wrong on the graph \"{graph}\" of {size} nodes");
                    let ratio = slow.div_duration_f64(fast);
                    println!("{name:<12} {graph:<18} {size:>5} {slow:>10.1?} {fast:>10.1?} {ratio:>9.1}");
                    least.entry((name, family)).and_modify(|known| *known = ratio.min(*known)).or_insert(ratio);
                }
            }
        }
    }
    println!();
    for ((name, family), ratio) in least {
        println!("least speed-up of {name} on {family} graphs: {ratio:.1}");
    }
}
