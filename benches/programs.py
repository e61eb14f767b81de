"""The programs that the benchmarks build."""

from collections.abc import Callable
from pathlib import Path

WORKSPACE = Path(__file__).resolve().parent.parent
PAPER = Path("examples") / "union_find"

# The text of each file in src/, by its stem.
Modules = dict[str, str]

# In which module of the paper's programs to replace what by what.
EDIT = ("halving", "#[ensures(forest(p) &&", "#[ensures(p <= old(p).plus() && forest(p) &&")
FAULTS = [
    ("halving", "p[y] = p[p[y]];", "p[y] = p[p[p[y]]];"),
    ("find", "y = p[y];", "y = p[x];"),
]

# The constant makes the obligations of each copy its own, so that the cache cannot share them.
NUMBERED = """
#[verified(all_sizes)]
#[requires(forest(p) && tag != {number})]
#[ensures(result == root(p, x))]
pub fn find_{number}(p: &Map, x: Point, tag: u32) -> Point {{
    let mut y = x;
    #[invariant(y <= p.star()[x])]
    #[variant(p.star()[y])]
    while y != p[y] {{
        y = p[y];
    }}
    y
}}
"""

# One search with a list of nodes to do, on adjacency lists and on a `Rel`.
ON_LISTS = """
#[verified(all_sizes)]
#[requires(in_range(g) && x < g.len())]
#[ensures(result == g.star()[x])]
pub fn search(g: &[Vec<usize>], x: usize) -> Vec<bool> {
    let (mut found, mut to_do) = (vec![false; g.len()], vec![x]);
    found[x] = true;
    #[invariant(found[x] && found <= g.star()[x] && entries(to_do) <= found)]
    #[invariant(g.read(found - entries(to_do)) <= found)]
    #[variant(card(!found) + to_do.len())]
    while let Some(u) = to_do.pop() {
        proof! { let left = card(!found) + to_do.len(); }
        #[index(k)]
        #[invariant(found[x] && found <= g.star()[x] && entries(to_do) | u <= found)]
        #[invariant(g.read(found - entries(to_do) - u) | entries(g[u][..k]) <= found)]
        #[invariant(card(!found) + to_do.len() == left)]
        for &v in &g[u] {
            if !found[v] {
                found[v] = true;
                to_do.push(v);
            }
        }
    }
    found
}
"""
ON_REL = """
#[verified(all_sizes)]
#[ensures(result == g.star()[x])]
pub fn search(g: &Rel, x: Point) -> Set {
    let (mut found, mut to_do) = (Set::single(g.size(), x), Set::single(g.size(), x));
    #[invariant(x <= found && found <= g.star()[x] && to_do <= found)]
    #[invariant(g.read(found - to_do) <= found)]
    #[variant(card(!found) + card(to_do))]
    while !to_do.is_empty() {
        let u = to_do.choose();
        to_do.remove(u);
        proof! { let left = card(!found) + card(to_do); }
        let row = g.read(&Set::single(g.size(), u));
        #[remaining(rest)]
        #[invariant(x <= found && found <= g.star()[x] && to_do | u <= found)]
        #[invariant(g.read(found - to_do - u) | (row - rest) <= found)]
        #[invariant(card(!found) + card(to_do) == left)]
        for v in row.iter() {
            if !found.contains(v) {
                found.insert(v);
                to_do.insert(v);
            }
        }
    }
    found
}
"""


def repeated(count: int, statement: str) -> str:
    """The statement so many times, with its number for `K`."""
    return "".join(f"    {statement.replace('K', str(number))}\n" for number in range(count))


def summing(count: int, statement: str, entry: str = "u32", requires: str = "i < a.len()", last: str = "s") -> str:
    return (
        f"#[verified(all_sizes)]\n#[requires({requires})]\npub fn long(a: &[{entry}], i: usize) -> u64 {{\n"
        f"    let mut s: u64 = 0;\n{repeated(count, statement)}    {last}\n}}\n"
    )


def looping(count: int) -> str:
    return (
        "#[verified(all_sizes)]\n#[requires(a.len() <= 1000)]\npub fn long(a: &[u8]) -> u64 {\n"
        f"    let mut s: u64 = 0;\n    #[invariant(s <= {255 * count} * i as u64)]\n    for i in 0..a.len() {{\n"
        f"{repeated(count, 's += a[i] as u64;')}    }}\n    s\n}}\n"
    )


# Functions of a given number of statements. The last is wrong.
SMALL_ENTRIES = "i < a.len() && forall(|k: usize| implies(k < a.len(), a[k] < 1000))"
LONG: dict[str, Callable[[int], str]] = {
    "one index": lambda count: summing(count, "s += a[i] as u64;"),
    "constant indices": lambda count: summing(count, "s += a[K] as u64;", "u8", f"a.len() >= {count}"),
    "a quantified bound": lambda count: summing(count, "s += a[i];", "u64", SMALL_ENTRIES),
    "in a loop": looping,
    "assertions": lambda count: summing(count // 2, "s += a[i] as u64; assert!(s >= a[i] as u64);"),
    "branches": lambda count: summing(count // 2, "if a[i] > K { s += a[i] as u64; } else { s += 1; }"),
    "beyond bounds": lambda count: summing(count // 2, "s += 2 * (a[i] as u64); assert!(s % 2 == 0);"),
    "the last overflows": lambda count: summing(count, "s += a[i] as u64;", last="s + (u64::MAX - 1)"),
}


def paper(workspace: Path = WORKSPACE) -> Modules:
    """The paper's programs as the modules of a library."""
    modules = {path.stem: path.read_text() for path in sorted((workspace / PAPER).glob("*.rs")) if path.stem != "main"}
    return modules | {"lib": "#![allow(unused)]\n" + "".join(f"pub mod {name};\n" for name in modules)}


def library(source: str) -> Modules:
    return {"lib": "#![allow(unused)]\nuse tarski::prelude::*;\n" + source}


def changed(modules: Modules, module: str, old: str, new: str) -> Modules:
    if old not in modules[module]:
        raise SystemExit(f"{module}.rs no longer contains {old!r}")
    return modules | {module: modules[module].replace(old, new, 1)}
