#!/usr/bin/env python3
"""What Tarski adds to `cargo build`, measured in a crate outside the workspace with cargo's default profile.

Usage: benches/builds.py [--runs N] [--functions N] [--statements N] [--release CHECKOUT] [ROW ...]

The rows are first, user, replay, warm, edit, wrong, scale, length, lists, memory and, with a checkout to compare,
release; the default is all. A first build is timed once. Every other time is the least of N runs, in wall time unless
it says otherwise. Memory and CPU time are measured in ways that need Linux.
"""

import argparse
import contextlib
import ctypes
import json
import os
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

WORKSPACE = Path(__file__).resolve().parent.parent
PAPER = Path("examples") / "union_find"
OFF = {"TARSKI_VERIFY": "off"}
PR_SET_CHILD_SUBREAPER = 36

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


def descendants(pid: int) -> list[int]:
    try:
        lists = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")]
    except OSError:
        return []
    children = [int(child) for text in lists for child in text.split()]
    return children + [lower for child in children for lower in descendants(child)]


def environment() -> dict[str, str]:
    return {"TARSKI_Z3": str(WORKSPACE / "scripts" / "z3"), **os.environ}


def cpu_time() -> float:
    """The user and system time of all processes that this one has started, and of theirs. None may be at work.

    Idle solvers end just after rustc, which does not wait for them. So from the first call on they are adopted.
    """
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
        raise SystemExit("cannot adopt the solvers, so their time would be missed")
    deadline = time.monotonic() + 5
    with contextlib.suppress(ChildProcessError):
        while time.monotonic() < deadline:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                time.sleep(0.005)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Crate:
    def __init__(self, folder: Path, runs: int, workspace: Path = WORKSPACE) -> None:
        self.folder, self.runs = folder, runs
        self.env = environment()
        self.env["CARGO_TARGET_DIR"] = str(folder / "target")
        (folder / "src").mkdir()
        shutil.copy(workspace / "Cargo.lock", folder)
        (folder / "Cargo.toml").write_text(
            '[package]\nname = "measured"\nversion = "0.0.0"\nedition = "2024"\n[workspace]\n'
            f"[dependencies]\ntarski = {{ path = {json.dumps(str(workspace))} }}\n"
        )

    def prepare(self, modules: Modules, cold: bool) -> None:
        """Writes the sources, so that the next build compiles them."""
        for name, text in modules.items():
            (self.folder / "src" / f"{name}.rs").write_text(text)
        if cold:
            shutil.rmtree(self.folder / "target" / "tarski", ignore_errors=True)

    def attempt(self, command: list[str], env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
        env = self.env | (env or {})
        return subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True, check=False)

    def run(self, command: list[str], env: dict[str, str] | None = None, refuted: bool = False) -> tuple[float, str]:
        start = time.perf_counter()
        done = self.attempt(command, env)
        seconds = time.perf_counter() - start
        shows_counterexample = bool(re.search(r"(?<!no )counterexample", done.stderr))
        if (done.returncode != 0, shows_counterexample) != (refuted, refuted):
            raise SystemExit(f"unexpected result of {' '.join(command)}:\n{done.stderr}")
        return seconds, done.stderr

    def time(self, modules: Modules, cold: bool, env: dict[str, str] | None = None, refuted: bool = False) -> float:
        def once() -> float:
            self.prepare(modules, cold)
            return self.run(["cargo", "build"], env, refuted)[0]

        if not cold:
            once()
        return min(once() for _ in range(self.runs))

    def refusal(self, modules: Modules) -> float:
        """The user and system time of a build that refuses a function for its length."""
        self.prepare(modules, cold=True)
        before = cpu_time()
        done = self.attempt(["cargo", "build"])
        if "too large to verify" not in done.stderr:
            raise SystemExit(f"the function is not refused:\n{done.stderr}")
        return cpu_time() - before

    def cost(self, modules: Modules) -> float:
        """The user and system time of a cold build."""
        self.prepare(modules, cold=True)
        before = cpu_time()
        self.run(["cargo", "build"])
        return cpu_time() - before

    def queries(self, modules: Modules, cold: bool) -> Counter[str]:
        """How many queries each function asks."""
        self.prepare(modules, cold)
        log = self.run(["cargo", "build"], {"TARSKI_LOG": "debug"})[1]
        return Counter(re.findall(r' query function="([^"]*)"', log))

    def peaks(self, modules: Modules) -> Counter[str]:
        """The largest resident size of any process of each name in a cold build, in megabytes."""
        self.prepare(modules, cold=True)
        peaks: Counter[str] = Counter()
        with subprocess.Popen(["cargo", "build"], cwd=self.folder, env=self.env, stderr=subprocess.DEVNULL) as build:
            while build.poll() is None:
                for pid in descendants(build.pid):
                    try:
                        status = Path(f"/proc/{pid}/status").read_text()
                    except OSError:
                        continue
                    if found := re.search(r"Name:\s+(\S+).*VmHWM:\s+(\d+)", status, re.DOTALL):
                        peaks[found[1]] = max(peaks[found[1]], int(found[2]) // 1024)
                time.sleep(0.02)
        if build.returncode != 0:
            raise SystemExit("the build failed")
        return peaks


def compare(what: str, first: float, other: str, second: float) -> None:
    print(f"{what}: {first:.2f} s; {other}: {second:.2f} s; ratio {first / second:.2f}", flush=True)


def first_build(crate: Crate, what: str, options: list[str], env: dict[str, str] | None = None) -> None:
    crate.prepare({"lib": ""}, cold=True)
    before = cpu_time()
    seconds, log = crate.run(["cargo", "build", *options], env)
    cpu, dependencies = cpu_time() - before, log.count("Compiling ") - 1
    print(f"first build, {what}: {seconds:.1f} s, {cpu:.1f} s of CPU time, {dependencies} dependencies", flush=True)


def first(crate: Crate) -> None:
    """Cargo compiles a dependency incrementally, which costs more at first, only if it is given by its path."""
    for profile in ("dev", "release"):
        with tempfile.TemporaryDirectory() as target:
            options = ["--profile", profile, "--target-dir", target]
            first_build(crate, f"{profile}, as from a registry", options, {"CARGO_INCREMENTAL": "0"})


def user(crate: Crate) -> None:
    """A cold release build of a program that verifies nothing, and takes its union-find from one library or another."""
    ours = f"tarski-union-find = {{ path = {json.dumps(str(WORKSPACE / 'union-find'))} }}"
    libraries = {ours: "tarski_union_find::UnionFind", 'petgraph = "0.8"': "petgraph::unionfind::UnionFind::<usize>"}
    times: dict[str, list[float]] = {dependency: [] for dependency in libraries}
    for _ in range(crate.runs):
        for dependency, name in libraries.items():
            with tempfile.TemporaryDirectory() as folder:
                program = Crate(Path(folder), crate.runs)
                manifest = program.folder / "Cargo.toml"
                manifest.write_text(manifest.read_text().split("tarski = ")[0] + dependency)
                program.prepare({"main": f"fn main() {{ assert!({name}::new(2).union(0, 1)); }}"}, cold=True)
                program.run(["cargo", "fetch"])
                times[dependency].append(program.run(["cargo", "build", "--release"], {"TARSKI_Z3": "no solver"})[0])
    first, second = (min(seconds) for seconds in times.values())
    compare("a user of tarski-union-find, cold", first, "of petgraph", second)


def replay(crate: Crate) -> None:
    searched, unverified = crate.time(paper(), cold=True), crate.time(paper(), cold=False, env=OFF)
    subprocess.run(["cargo", "build", "--quiet", "--package", "cargo-tarski"], cwd=WORKSPACE, check=True)
    tool = WORKSPACE / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "cargo-tarski"
    crate.run([str(tool), "certify"])
    replayed = crate.time(paper(), cold=True)
    (crate.folder / "Tarski.lock").unlink()
    compare("the paper, cold search", searched, "replayed from the lock", replayed)
    compare("  less the unverified build", searched - unverified, "replayed", replayed - unverified)


def warm(crate: Crate) -> None:
    compare("warm rebuild", crate.time(paper(), cold=False), "unverified", crate.time(paper(), cold=False, env=OFF))
    print(f"  queries in a warm rebuild: {crate.queries(paper(), cold=False).total()}")


def edit(crate: Crate) -> None:
    before, after = crate.queries(paper(), cold=True), crate.queries(changed(paper(), *EDIT), cold=False)
    print(f"queries in a cold build: {before.total()}; after one clause is added: {after.total()}")
    for function, queries in after.items():
        print(f"  {function}: {queries}, against {before[function]} when cold")


def wrong(crate: Crate) -> None:
    for module, old, new in FAULTS:
        names = sorted({"find", module})
        right = paper() | {"lib": "#![allow(unused)]\n" + "".join(f"pub mod {name};\n" for name in names)}
        refuted = crate.time(changed(right, module, old, new), cold=True, refuted=True)
        compare(f"{module} with `{new}` for `{old.strip()}`", refuted, "right", crate.time(right, cold=True))


def scale(crate: Crate, functions: int) -> None:
    times = []
    for count in (functions, 10 * functions):
        modules = library("".join(NUMBERED.format(number=number) for number in range(count)))
        times.append(crate.time(modules, cold=True))
        print(f"{count} functions: warm {crate.time(modules, cold=False):.2f} s, peak MB {dict(crate.peaks(modules))}")
    compare(f"{10 * functions} functions, cold", times[1], f"{functions} functions", times[0])


def length(crate: Crate, statements: int) -> None:
    for name, function in LONG.items():
        refuted = name == list(LONG)[-1]
        short, long = (library(function(count)) for count in (statements, 4 * statements))
        times = [crate.time(modules, cold=True, refuted=refuted) for modules in (short, long)]
        compare(f"{name}, {4 * statements} statements", times[1], f"{statements} statements", times[0])
        compare("  verified", times[1], "unverified", crate.time(long, cold=True, env=OFF))
    for count in (3000, 6000):
        seconds = min(crate.refusal(library(LONG["one index"](count))) for _ in range(crate.runs))
        print(f"{count} statements, refused: {seconds:.2f} s of CPU time", flush=True)


def lists(crate: Crate) -> None:
    on_lists, on_rel = (crate.time(library(source), cold=True) for source in (ON_LISTS, ON_REL))
    compare("a search of adjacency lists", on_lists, "of a `Rel`", on_rel)


def release(crate: Crate, checkout: Path) -> None:
    """Both prove the programs as that release has them, with one solver, and take turns to go first."""
    modules = paper(checkout)
    with tempfile.TemporaryDirectory() as folder:
        older = Crate(Path(folder), crate.runs, checkout)
        times: dict[Crate, list[float]] = {crate: [], older: []}
        for side in times:
            side.cost(modules)
        for run in range(crate.runs):
            for side in (crate, older) if run % 2 else (older, crate):
                times[side].append(side.cost(modules))
    now, then = (statistics.median(seconds) for seconds in times.values())
    compare("the paper, cold, median CPU time", now, f"with {checkout}", then)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--functions", type=int, default=20, help="in the smaller crate of the row `scale`")
    parser.add_argument("--statements", type=int, default=400, help="in the shorter functions of the row `length`")
    parser.add_argument("--release", type=Path, help="a checkout of another version, for the row `release`")
    parser.add_argument("rows", nargs="*")
    options = parser.parse_args()
    rows: dict[str, Callable[[Crate], None]] = {
        "first": first,
        "user": user,
        "replay": replay,
        "warm": warm,
        "edit": edit,
        "wrong": wrong,
        "scale": lambda crate: scale(crate, options.functions),
        "length": lambda crate: length(crate, options.statements),
        "lists": lists,
        "memory": lambda crate: print(f"the paper, peak MB: {dict(crate.peaks(paper()))}"),
    }
    if options.release:
        if not (options.release / PAPER).is_dir():
            parser.error(f"{options.release} is no checkout of Tarski")
        rows["release"] = lambda crate: release(crate, options.release.resolve())
    elif "release" in options.rows:
        parser.error("the row `release` needs --release")
    if unknown := set(options.rows) - set(rows):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        crate = Crate(Path(folder), options.runs)
        crate.prepare({"lib": ""}, cold=True)
        crate.run([crate.env["TARSKI_Z3"], "--version"])
        crate.run(["cargo", "fetch"])
        # Every row needs this build, so it is always reported.
        first_build(crate, "dev, from a path", [])
        for row in options.rows or rows:
            rows[row](crate)


if __name__ == "__main__":
    main()
