#!/usr/bin/env python3
"""Use Tarski outside the checkout, as someone would who has only what is published.

Usage: scripts/try_packages.py [crates] [git]

  crates  the files that `cargo package` makes of the working tree, unpacked and patched in for crates.io
  git     the last commit, through a file: URL

With each, the README's function must be proved and a wrong one refuted, the installed tool must report on it, and
tarski-union-find must run with no solver. The default is both. Each compiles Tarski and the tool anew.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path

from install_z3 import EXECUTABLE, WORKSPACE, install_once, pinned_folder

NEEDED_LINE = "    seen[start] = true;\n"
USES_UNION_FIND = """fn main() {
    let mut sets = tarski_union_find::UnionFind::new(3);
    sets.union(0, 2);
    println!("{} {}", sets.same(2, 0), sets.same(0, 1));
}
"""


@dataclass(frozen=True)
class Source:
    """Where the packages come from."""

    # What follows `tarski = ` in a manifest.
    dependency: str
    # The arguments of `cargo install` that name the tool.
    tool: list[str]


def run(folder: Path, command: list[str], shows: str = "", fails: bool = False, **variables: str) -> str:
    print(f"{folder.name}$ {' '.join(command)}", flush=True)
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True, check=False)
    if (done.returncode != 0) != fails or shows not in done.stdout + done.stderr:
        raise SystemExit(f"{done.stdout}{done.stderr}\nexpected {'failure' if fails else 'success'}, with `{shows}`")
    return done.stdout


def crates(folder: Path) -> Source:
    """Unpacks each package in `folder`, whose configuration then puts it in the place of crates.io's."""
    run(WORKSPACE, ["cargo", "package", "--workspace", "--no-verify", "--allow-dirty", f"--target-dir={folder}"])
    packages = json.loads(run(WORKSPACE, ["cargo", "metadata", "--no-deps", "--format-version=1"]))["packages"]
    versions: dict[str, str] = {package["name"]: package["version"] for package in packages}
    unpacked = {name: folder / f"{name}-{version}" for name, version in versions.items()}
    for path in unpacked.values():
        with tarfile.open(folder / "package" / f"{path.name}.crate") as archive:
            archive.extractall(folder, filter="data")
    patches = "".join(f"{name} = {{ path = {json.dumps(str(path))} }}\n" for name, path in unpacked.items())
    (folder / ".cargo").mkdir()
    (folder / ".cargo" / "config.toml").write_text(f"[patch.crates-io]\n{patches}")
    return Source(json.dumps(versions["tarski"]), ["--path", str(unpacked["cargo-tarski"])])


def git(folder: Path) -> Source:
    run(folder, ["git", "clone", "--quiet", "--bare", str(WORKSPACE), "tarski.git"])
    url = (folder / "tarski.git").as_uri()
    return Source(f"{{ git = {json.dumps(url)} }}", ["--git", url, "cargo-tarski"])


def new_package(folder: Path, dependency: str, file: str, code: str) -> Path:
    (folder / "src").mkdir(parents=True)
    (folder / "src" / file).write_text(code)
    head = f'[package]\nname = "{folder.name}"\nversion = "0.1.0"\nedition = "2024"\n[workspace]\n'
    (folder / "Cargo.toml").write_text(f"{head}[dependencies]\n{dependency}\n")
    return folder


def use(folder: Path, source: Source) -> None:
    example = re.search(r"```rust\n(.*?)```", (WORKSPACE / "README.md").read_text(), flags=re.DOTALL)
    if example is None or NEEDED_LINE not in example[1]:
        raise SystemExit(f"the README no longer starts with a function that has `{NEEDED_LINE.strip()}`")
    graphs = new_package(folder / "graphs", f"tarski = {source.dependency}", "lib.rs", example[1])
    run(graphs, ["cargo", "test", "--lib"], "1 passed")
    run(folder, ["cargo", "install", "--debug", f"--root={folder}", *source.tool])
    tool = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    run(graphs, ["cargo", "tarski", "check"], "1 function: 1 proved", PATH=tool)
    (graphs / "src" / "lib.rs").write_text(example[1].replace(NEEDED_LINE, ""))
    run(graphs, ["cargo", "build"], "counterexample: a failing run", fails=True)

    sets = new_package(folder / "sets", f"tarski-union-find = {source.dependency}", "main.rs", USES_UNION_FIND)
    run(sets, ["cargo", "run"], "true false", TARSKI_Z3=str(folder / "no solver"))


def main() -> None:
    sources = {"crates": crates, "git": git}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sources", nargs="*", metavar="SOURCE")
    names = parser.parse_args().sources or list(sources)
    if unknown := set(names) - set(sources):
        parser.error(f"no such source: {', '.join(sorted(unknown))}")
    if "TARSKI_Z3" not in os.environ and shutil.which("z3") is None:
        install_once(pinned_folder())
        os.environ["TARSKI_Z3"] = str(pinned_folder() / EXECUTABLE)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.setdefault("CARGO_TARGET_DIR", str(Path(scratch) / "target"))
        os.environ.setdefault("CARGO_PROFILE_DEV_DEBUG", "false")
        for name in names:
            folder = Path(scratch) / name
            folder.mkdir()
            use(folder, sources[name](folder))
            print(f"{name}: all is well")


if __name__ == "__main__":
    main()
