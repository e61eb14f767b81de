#!/usr/bin/env python3
"""The size of each trusted part of Tarski, in lines that are neither blank, comments nor tests."""

import re
from pathlib import Path

WORKSPACE = Path(__file__).resolve().parent.parent
SOURCES = ("front/src", "front/library", "macros/src", "tokens/src", "runtime/src", "core/src", "vcgen/src")
UNTRUSTED = "Not trusted for `proved` or `bounded`"


def under(folder: str, names: str) -> list[str]:
    return [f"{folder}/{name}" for name in names.split()]


# A place is a folder, or a file without its `.rs`. A file counts for the part that names it most closely.
PARTS = {
    "Expansion, names and confirmations": [
        *["macros/src", "tokens/src", "front/src", "front/src/model/confirm"],
        *under("runtime/src", "confirm expansion"),
    ],
    "Lowering of Rust and of formulas": under("front/src", "elaborate formula lower model stream types"),
    "The model of the standard library": ["front/library", "front/src/library"],
    "Terms and the Hoare rules": ["core/src", "vcgen/src/hoare"],
    "Theorems, and the rules that make them": [
        *under("vcgen/src/kernel", "mod theorem claim context referee shelf"),
        "vcgen/src/sequent",
    ],
    "Bounds and excerpts of long functions": under("vcgen/src/kernel", "bounds linear excerpt"),
    "First-order logic: translation, axioms, encoding": ["vcgen/src/kernel"],
    "The Boolean-array engine": ["vcgen/src/finite"],
    "Printing queries and reading answers": under("vcgen/src", "smt solver"),
    "The policy, unrolling, the cache and the lock": [
        *under("vcgen/src", "build folders jobs"),
        *under("core/src", "report verdict callees levels"),
        *under("vcgen/src/driver", "mod policy engines ledger stretches limits messages exchange"),
        *under("vcgen/src/driver", "order inference recorded outline unroll unrolling"),
        *under("vcgen/src/store", "mod cache digest lock record"),
    ],
    "The run-time types": ["runtime/src"],
    UNTRUSTED: ["vcgen/src", "front/src/trial", "front/src/survey", "runtime/src/trial", "runtime/src/harness"],
}
OWNERS = {place: part for part, places in PARTS.items() for place in places}
TESTS = {"tests", "fuzz", "layers"}


def lines(file: Path) -> int:
    code = re.split(r"^#\[cfg\(test\)\]\nmod tests \{", file.read_text(), flags=re.MULTILINE)[0]
    return sum(1 for line in code.splitlines() if line.strip() and not line.strip().startswith("//"))


def part(name: Path) -> str:
    return next(OWNERS[place.as_posix()] for place in (name, *name.parents) if place.as_posix() in OWNERS)


def main() -> None:
    for place in OWNERS:
        if not (WORKSPACE / place).is_dir() and not (WORKSPACE / f"{place}.rs").is_file():
            raise SystemExit(f"there is no {place} in {WORKSPACE}")
    sizes = dict.fromkeys(PARTS, 0)
    for folder in SOURCES:
        for file in (WORKSPACE / folder).rglob("*.rs"):
            name = file.relative_to(WORKSPACE).with_suffix("")
            if TESTS.isdisjoint(name.parts):
                sizes[part(name)] += lines(file)
    for title, size in sizes.items():
        print(f"{size:6,}  {title}")


if __name__ == "__main__":
    main()
