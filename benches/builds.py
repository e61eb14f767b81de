#!/usr/bin/env python3
"""What Tarski adds to `cargo build`, measured in a crate outside the workspace with cargo's default profile.

Usage: benches/builds.py [--runs N] [--functions N] [--statements N] [--release CHECKOUT] [ROW ...]

The rows are first, user, replay, warm, edit, wrong, scale, length, lists, memory and, with a checkout to compare,
release; the default is all. A first build is timed once. Every other time is the least of N runs, in wall time unless
it says otherwise. Memory and CPU time are measured in ways that need Linux.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Crate, cpu_time
from programs import EDIT, FAULTS, LONG, NUMBERED, ON_LISTS, ON_REL, PAPER, WORKSPACE, changed, library, paper

OFF = {"TARSKI_VERIFY": "off"}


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
