#!/usr/bin/env python3
"""How much of a set of programs is proved from contracts alone, and at what cost.

Usage: benches/inference.py [--only written|bare] [--errors] [--jobs N] PATH [NAME ...]

PATH is a file of cases, or a folder of such `*.txt` files. A case is a line `//// NAME: accept` or `//// NAME: refute`,
and then a program. rustc builds each with no cache, under `all_sizes` and with the unoptimised macro: once as it is
written, and once bare, which is without loop annotations, variants and `proof!`. The invariant of an `impl` and the
variant of a `#[spec]` stay. Times are the user and system time of rustc and its solvers.
"""

import argparse
import os
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from enum import Enum
from functools import partial
from pathlib import Path

from measuring import cpu_time, environment
from programs import WORKSPACE, library

HINT = re.compile(r"#\[(?:invariant|variant|index|remaining)\(|\bproof!\s*\{")


class Form(Enum):
    WRITTEN = "written"
    BARE = "bare"


class Verdict(Enum):
    PROVED = "proved"
    FAILING_RUN = "failing run"
    REFUTED = "refuted"
    OPEN = "open"
    ERROR = "error"
    TIMEOUT = "timeout"


@dataclass(frozen=True)
class Case:
    name: str
    file: str
    right: bool
    source: str


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    seconds: float
    messages: str


Results = dict[Case, dict[Form, Outcome]]


def read_cases(path: Path) -> Iterator[Case]:
    for file in sorted(path.glob("*.txt")) if path.is_dir() else [path]:
        parts = re.split(r"^//// (.*)\n", file.read_text(), flags=re.MULTILINE)
        for header, source in zip(parts[1::2], parts[2::2], strict=True):
            if not (found := re.fullmatch(r"(\w+): (accept|refute)", header)):
                raise SystemExit(f"{file}: expected `NAME: accept` or `NAME: refute`, found `{header}`")
            yield Case(found[1], file.stem, found[2] == "accept", source)


def end_of_group(source: str, start: int) -> int:
    """The position after the first pair of brackets that opens at `start` or later."""
    depth = 0
    for bracket in re.compile(r"[][(){}]").finditer(source, start):
        depth += 1 if bracket[0] in "[({" else -1
        if depth == 0:
            return bracket.end()
    raise SystemExit(f"a bracket is not closed in `{source[start:].splitlines()[0]}`")


def is_hint(source: str, start: int) -> bool:
    """Whether the annotation at `start` is one that inference has to do without."""
    if source.startswith("proof!", start):
        return True
    rest = source[start:]
    while rest.startswith("#["):
        rest = rest[end_of_group(rest, 0) :].lstrip()
    function = re.match(r"(pub\S*\s+)?fn\b", rest)
    attributes = source[source.rfind("}", 0, start) + 1 : len(source) - len(rest)]
    return not re.match(r"impl\b", rest) and not (function and "#[spec]" in attributes)


def bare(source: str) -> str:
    """The source without its hints. Each line keeps its number, so that messages fit both forms."""
    for hint in reversed(list(HINT.finditer(source))):
        if is_hint(source, hint.start()):
            end = end_of_group(source, hint.start())
            source = source[: hint.start()] + "\n" * source.count("\n", hint.start(), end) + source[end:]
    return source


def judge(status: int, messages: str) -> Verdict:
    if status == 0:
        return Verdict.PROVED
    if "counterexample: a failing run" in messages:
        return Verdict.FAILING_RUN
    if re.search(r"(?<!no )counterexample", messages):
        return Verdict.REFUTED
    return Verdict.OPEN if re.search(r"all sizes|all_sizes`|bounded\(|unknown", messages) else Verdict.ERROR


def build_tarski() -> Path:
    """Builds the library and its macro in cargo's default profile, and gives the folder that holds them."""
    subprocess.run(["cargo", "build", "--quiet", "--package", "tarski"], cwd=WORKSPACE, check=True)
    return WORKSPACE / os.environ.get("CARGO_TARGET_DIR", "target") / "debug"


def build(case: Case, form: Form, tarski: Path, timeout: float) -> Outcome:
    source = (bare(case.source) if form is Form.BARE else case.source).replace("#[verified]", "#[verified(all_sizes)]")
    command = ["rustc", "--edition=2024", "--crate-type=lib", "--emit=metadata", f"{case.name}.rs"]
    command += [f"-Ldependency={tarski / 'deps'}", f"--extern=tarski={tarski / 'libtarski.rlib'}"]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / f"{case.name}.rs").write_text(library(source)["lib"])
        before = cpu_time()
        try:
            done = subprocess.run(
                command, cwd=folder, env=environment(), capture_output=True, text=True, timeout=timeout, check=False
            )
        except subprocess.TimeoutExpired:
            return Outcome(Verdict.TIMEOUT, cpu_time() - before, "")
        return Outcome(judge(done.returncode, done.stderr), cpu_time() - before, done.stderr)


def measure(case: Case, forms: list[Form], tarski: Path, timeout: float) -> dict[Form, Outcome]:
    return {form: build(case, form, tarski, timeout) for form in forms}


def as_expected(case: Case, form: Form, verdict: Verdict) -> bool:
    if case.right:
        return verdict is Verdict.PROVED
    return verdict is Verdict.FAILING_RUN or (form is Form.WRITTEN and verdict is Verdict.REFUTED)


def summarise(results: Results, form: Form) -> None:
    right = {case: outcomes[form] for case, outcomes in results.items() if case.right}
    proved = {case: outcome.seconds for case, outcome in right.items() if outcome.verdict is Verdict.PROVED}
    print(f"\n{form.value}:")
    if right:
        print(f"  proved: {len(proved)} of {len(right)}, {len(proved) / len(right):.0%}")
        for file, count in Counter(case.file for case in right).items():
            print(f"    {file}: {sum(case.file == file for case in proved)} of {count}")
    if proved:
        times = proved.values()
        print(f"  time of a proof: median {statistics.median(times):.2f} s, most {max(times):.2f} s")
    if given_up := [outcome.seconds for case, outcome in right.items() if case not in proved]:
        print(f"  longest give-up: {max(given_up):.2f} s")
    if wrong := {case: outcomes[form].verdict for case, outcomes in results.items() if not case.right}:
        caught = sum(as_expected(case, form, verdict) for case, verdict in wrong.items())
        print(f"  wrong programs {'shown to fail' if form is Form.BARE else 'refuted'}: {caught} of {len(wrong)}")
        if accepted := [case.name for case, verdict in wrong.items() if verdict is Verdict.PROVED]:
            print(f"  WRONG BUT PROVED: {', '.join(accepted)}")


def compare_forms(results: Results) -> None:
    pairs = [
        (outcomes[Form.BARE].seconds, outcomes[Form.WRITTEN].seconds)
        for outcomes in results.values()
        if all(outcome.verdict is Verdict.PROVED for outcome in outcomes.values())
    ]
    if pairs:
        ratios = [without / written for without, written in pairs]
        total = sum(without for without, _ in pairs) / sum(written for _, written in pairs)
        print(f"\nbare against written, of the {len(pairs)} proved in both forms:")
        print(f"  {total:.2f} times in sum, median {statistics.median(ratios):.2f}, most {max(ratios):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=[form.value for form in Form], help="build one of the two forms")
    parser.add_argument("--errors", action="store_true", help="show rustc's messages for each unexpected verdict")
    parser.add_argument("--summary", action="store_true", help="show no single case, as for those that are set aside")
    parser.add_argument("--jobs", type=int, default=1, help="builds at a time")
    parser.add_argument("--timeout", type=float, default=300, help="seconds on the clock for one build")
    parser.add_argument("path", type=Path)
    parser.add_argument("names", nargs="*")
    options = parser.parse_intermixed_args()
    if not options.path.exists():
        parser.error(f"no such file or folder: {options.path}")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    cases = [case for case in read_cases(options.path) if not options.names or case.name in options.names]
    if unknown := set(options.names) - {case.name for case in cases}:
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if not cases:
        parser.error(f"no cases in {options.path}")
    forms = [Form(options.only)] if options.only else list(Form)
    job = partial(measure, forms=forms, tarski=build_tarski(), timeout=options.timeout)
    results: Results = {}
    # CPU time is counted for each process.
    with ProcessPoolExecutor(options.jobs) as pool:
        for case, outcomes in zip(cases, pool.map(job, cases), strict=True):
            results[case] = outcomes
            if options.summary:
                continue
            unexpected = [one for form, one in outcomes.items() if not as_expected(case, form, one.verdict)]
            cells = [f"{form.value} {one.verdict.value:11} {one.seconds:6.2f} s" for form, one in outcomes.items()]
            print(f"{'MISS' if unexpected else 'ok':4} {case.name:36} {'   '.join(cells)}", flush=True)
            if options.errors:
                print("".join(outcome.messages for outcome in unexpected), end="", flush=True)
    for form in forms:
        summarise(results, form)
    if not options.only:
        compare_forms(results)


if __name__ == "__main__":
    main()
