#!/usr/bin/env python3
"""Tarski on public crates, which cargo fetches into a temporary package. None of their code is kept here.

Usage: benches/survey.py [ROW ...]

  fit      surveys each crate, and prints how much fits and the CPU time for each function
  proofs   the same with proofs, and prints the verdicts
  scale    surveys generated crates of growing size, and prints the CPU time for each function
  confirm  puts `#[verified]` on all that fits in a copy of each crate, and counts the errors
  dsu      proves the `Dsu` of ac-library-rs against the contracts in dsu.txt, with each body unchanged

The default is all of them.
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

from measuring import environment
from programs import WORKSPACE

CRATES = {
    "ac-library-rs": "0.2.0",
    "pathfinding": "4.16.0",
    "petgraph": "0.8.3",
    "disjoint": "0.8.0",
    "union-find": "0.4.4",
    "contest-algorithms": "0.3.0",
}
ROWS = ["fit", "proofs", "scale", "confirm", "dsu"]

# Each module of a generated crate has the same names, an `impl` of each trait, and a call of the module before it.
MODULE = """pub mod m{own} {{
    use crate::*;
    #[derive(Clone, Copy)]
    pub struct Node<T> {{ pub key: T, pub weight: u8 }}
    impl<T: Ord + Copy> Node<T> {{
        pub fn new(key: T) -> Self {{ Self {{ key, weight: 1 }} }}
        pub fn least(all: &[Self], mut key: T) -> T {{ for it in all {{ key = key.min(it.key); }} key }}
    }}
    impl<T: Copy> Weigh for Node<T> {{ fn weigh(&self) -> u8 {{ self.weight }} }}
    impl Default for Node<u8> {{ fn default() -> Self {{ Self::new(0) }} }}
    pub fn heaviest(key: u8) -> u8 {{ Node::new(key).weigh().max(m{before}::heaviest(key)) }}
}}
"""
ROOT = "pub trait Weigh { fn weigh(&self) -> u8; }\npub mod m0 { pub fn heaviest(key: u8) -> u8 { key } }\n"

Function = dict[str, Any]


def cargo(folder: Path, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
    env = {"CARGO_TARGET_DIR": str(WORKSPACE / "target" / "survey")} | environment() | variables
    return subprocess.run(["cargo", *arguments], cwd=folder, env=env, capture_output=True, text=True, check=False)


def fetch(folder: Path) -> dict[str, Path]:
    """The folder of each crate."""
    (folder / "src").mkdir(parents=True)
    (folder / "src" / "lib.rs").write_text("")
    wanted = "".join(f'{name} = "={version}"\n' for name, version in CRATES.items())
    manifest = f'[package]\nname = "wanted"\nedition = "2024"\n[workspace]\n[dependencies]\n{wanted}'
    (folder / "Cargo.toml").write_text(manifest)
    listed = cargo(folder, "metadata", "--format-version=1")
    listed.check_returncode()
    packages = json.loads(listed.stdout)["packages"]
    return {it["name"]: Path(it["manifest_path"]).parent for it in packages if it["name"] in CRATES}


def survey(tool: Path, folder: Path, name: str, *, proves: bool = False) -> tuple[list[Function], float]:
    """The functions of a crate, and the CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = [str(tool), "survey", "--json", "-p", name, *([] if proves else ["--no-proofs"])]
    found = subprocess.run(command, cwd=folder, env=environment(), capture_output=True, check=True)
    return json.loads(found.stdout)["functions"], resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def scale(tool: Path, folder: Path) -> None:
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text('[package]\nname = "generated"\nedition = "2024"\n[workspace]\n')
    for count in (50, 200, 800):
        modules = (MODULE.format(own=at + 1, before=at) for at in range(count))
        (folder / "src" / "lib.rs").write_text(ROOT + "".join(modules))
        functions, seconds = survey(tool, folder, "generated")
        fitting = sum(it["fits"] for it in functions)
        print(f"generated: {fitting} of {len(functions)} fit, {1000 * seconds / len(functions):.1f} ms each")


def trait_block(lines: list[str], at: int) -> int | None:
    """The first line of the trait, or of the `impl` of one, that a function stands in directly."""
    depth = len(lines[at]) - len(lines[at].lstrip())
    opening = rf" {{0,{depth - 1}}}(pub\S* )?(impl|trait|mod|fn)\b"
    heads = (line for line in range(at - 1, -1, -1) if re.match(opening, lines[line]))
    head = next(heads, None) if depth else None
    if head is None:
        return None
    text = " ".join(lines[head:at]).split("{")[0].split(" where ")[0]
    return head if re.search(r"\btrait\b|\bimpl\b.*\bfor ", text) else None


def annotate(folder: Path, functions: list[Function]) -> None:
    """A block of a trait is verified as a whole, so those of its functions that do not fit are trusted."""
    for file in {it["place"]["file"] for it in functions}:
        lines = (folder / file).read_text().split("\n")
        fits = {it["place"]["line"] - 1: it["fits"] for it in functions if it["place"]["file"] == file}
        blocks = {at: trait_block(lines, at) for at in fits}
        marks = {at if blocks[at] is None else blocks[at]: "verified" for at in fits if fits[at]}
        marks |= {at: "trusted" for at in fits if not fits[at] and blocks[at] in marks}
        marked = (f"#[tarski::{marks[at]}] {line}" if at in marks else line for at, line in enumerate(lines))
        (folder / file).write_text("\n".join(marked))


def with_contracts(source: str) -> str:
    """Each paragraph of dsu.txt is a pattern, and what goes before the next line that it matches."""
    text, done = source.split("#[cfg(test)]")[0], ""
    for paragraph in (Path(__file__).parent / "dsu.txt").read_text().strip().split("\n\n"):
        pattern, addition = paragraph.split("\n", 1)
        found = re.search(rf"^ *{pattern}", text, flags=re.M)
        if found is None:
            raise SystemExit(f"dsu.rs has no line like `{pattern}`")
        done, text = f"{done}{text[: found.start()]}{addition}\n{found[0]}", text[found.end() :]
    return re.sub(r"^ *//[/!].*\n", "", done + text, flags=re.M)


def copy(source: Path, folder: Path) -> Path:
    shutil.copytree(source, folder)
    with (folder / "Cargo.toml").open("a") as manifest:
        manifest.write(f"\n[workspace]\n[dependencies.tarski]\npath = {json.dumps(str(WORKSPACE))}\n")
    # ac-library-rs pins a release of Rust that is too old for Tarski.
    for name in ("Cargo.lock", "rust-toolchain"):
        (folder / name).unlink(missing_ok=True)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW")
    rows = parser.parse_args().rows or ROWS
    if unknown := set(rows) - set(ROWS):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    subprocess.run(["cargo", "build", "--quiet", "-p", "cargo-tarski"], cwd=WORKSPACE, check=True)
    tool = WORKSPACE / "target" / "debug" / "cargo-tarski"
    with tempfile.TemporaryDirectory() as scratch:
        wanted = Path(scratch) / "wanted"
        sources = fetch(wanted)
        for name in CRATES if "fit" in rows else []:
            functions, seconds = survey(tool, wanted, name)
            loops = [it for it in functions if it["loops"]]
            share = [f"{sum(it['fits'] for it in some)} of {len(some)}" for some in (functions, loops)]
            print(f"{name}: {share[0]} fit, {share[1]} with loops, {1000 * seconds / len(functions):.0f} ms each")
        for name in CRATES if "proofs" in rows else []:
            functions, seconds = survey(tool, wanted, name, proves=True)
            verdicts = Counter(it["verdict"] for it in functions if it["fits"])
            print(f"{name}: {dict(sorted(verdicts.items()))}, {seconds:.0f} s")
        if "scale" in rows:
            scale(tool, Path(scratch) / "generated")
        for name in CRATES if "confirm" in rows else []:
            folder = copy(sources[name], Path(scratch) / name)
            annotate(folder, survey(tool, wanted, name)[0])
            built = cargo(folder, "check", "--lib", "--message-format=short", TARSKI_VERIFY="off")
            errors = [line for line in built.stderr.splitlines() if re.search(r"(^|: )error", line)]
            print(f"{name}: {len(errors)} errors, exit code {built.returncode}", *errors, sep="\n  ")
        if "dsu" in rows:
            folder = copy(sources["ac-library-rs"], Path(scratch) / "dsu")
            (folder / "src" / "lib.rs").write_text("")
            cargo(folder, "check", "--lib").check_returncode()
            shutil.rmtree(WORKSPACE / "target" / "survey" / "tarski", ignore_errors=True)
            (folder / "src" / "lib.rs").write_text(with_contracts((folder / "src" / "dsu.rs").read_text()))
            start = time.monotonic()
            built = cargo(folder, "check", "--lib")
            print(f"Dsu: {built.stderr if built.returncode else 'proved'} in {time.monotonic() - start:.1f} s")


if __name__ == "__main__":
    main()
