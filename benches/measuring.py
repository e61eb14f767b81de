"""A crate outside the workspace, and the time and memory that building it takes."""

import contextlib
import ctypes
import json
import os
import re
import resource
import shutil
import subprocess
import time
from collections import Counter
from pathlib import Path

from programs import WORKSPACE, Modules

PR_SET_CHILD_SUBREAPER = 36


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
