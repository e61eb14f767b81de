#!/usr/bin/env python3
"""The size of each trusted part of `vcgen`, in lines that are neither blank, comments nor tests."""

import re
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / "vcgen" / "src"

# A name is a folder, or a file without its `.rs`. A file counts for the first part that names it.
PARTS = {
    "Terms and the Hoare rules": "ir hoare obligation trail",
    "Theorems, and the rules that make them": "kernel/mod kernel/theorem kernel/claim kernel/context kernel/referee "
    "kernel/shelf sequent",
    "Bounds and excerpts of long functions": "kernel/bounds kernel/linear kernel/excerpt",
    "First-order logic: translation, axioms, encoding": "kernel",
    "The Boolean-array engine": "finite",
    "Printing queries and reading answers": "smt solver",
    "The policy, the cache and the lock": "build report driver/mod driver/policy driver/engines driver/ledger "
    "driver/stretches driver/limits driver/messages driver/callees driver/exchange driver/jobs store/mod store/cache "
    "store/digest store/lock store/record",
}
REST = "Not trusted for `proved` or `bounded`"


def lines(file: Path) -> int:
    code = re.split(r"^#\[cfg\(test\)\]\nmod tests \{", file.read_text(), flags=re.MULTILINE)[0]
    return sum(1 for line in code.splitlines() if line.strip() and not line.strip().startswith("//"))


def part(name: Path) -> str:
    places = {place.as_posix() for place in (name, *name.parents)}
    return next((part for part, names in PARTS.items() if places & set(names.split())), REST)


def main() -> None:
    for name in " ".join(PARTS.values()).split():
        if not (SOURCES / name).is_dir() and not (SOURCES / f"{name}.rs").is_file():
            raise SystemExit(f"there is no {name} in {SOURCES}")
    sizes = dict.fromkeys([*PARTS, REST], 0)
    for file in SOURCES.rglob("*.rs"):
        name = file.relative_to(SOURCES).with_suffix("")
        if "tests" not in name.parts:
            sizes[part(name)] += lines(file)
    for title, size in sizes.items():
        print(f"{size:6,}  {title}")


if __name__ == "__main__":
    main()
