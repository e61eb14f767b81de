#!/usr/bin/env python3
"""Install the release of PyPI's z3-solver that .cargo/config.toml pins, and print its folder.

Tarski runs this when it is built in a checkout that has no Z3 yet, and so does scripts/z3. The folder appears complete
or not at all. Of many copies started at once, one installs and the others wait.
"""

from __future__ import annotations

import contextlib
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

WORKSPACE = Path(__file__).resolve().parent.parent
WINDOWS = sys.platform == "win32"
EXECUTABLE = Path("bin", "z3.exe" if WINDOWS else "z3")

# A build starts the solver many times; without a pause, each start would wait for the network.
RETRY_AFTER_SECONDS = 600
# The copy that installs touches its claim each second, so an older claim is that of a copy that was killed.
ABANDONED_AFTER_SECONDS = 15


def pinned_folder() -> Path:
    config = WORKSPACE / ".cargo" / "config.toml"
    found = re.search(r'^TARSKI_Z3 .*"(\.z3/[\d.]+)/bin/z3"', config.read_text(), flags=re.MULTILINE)
    if found is None:
        raise SystemExit(f"{config} pins no Z3")
    return WORKSPACE / found[1]


def pip_command(scratch: Path) -> list[str]:
    """A command that runs pip, from a throwaway environment if this Python has none."""
    command = [sys.executable, "-m", "pip"]
    if subprocess.run([*command, "--version"], capture_output=True, check=False).returncode == 0:
        return command
    subprocess.run([sys.executable, "-m", "venv", str(scratch / "venv")], check=True)
    return [str(scratch / "venv" / ("Scripts" if WINDOWS else "bin") / "python"), "-m", "pip"]


def install(folder: Path, scratch: Path) -> None:
    """Unpack the wheel in `scratch`, check that its executable runs here, and move it to `folder`."""
    staged = scratch / "wheel"
    options = ["--quiet", "--no-input", "--disable-pip-version-check", "--no-deps", "--no-compile"]
    options += ["--only-binary=:all:", "--retries=2", "--target", str(staged)]
    subprocess.run([*pip_command(scratch), "install", *options, f"z3-solver=={folder.name}"], check=True)
    # z3.exe needs Microsoft's C++ runtime, which the wheel has only beside its library.
    for pattern in ("msvcp*.dll", "vcruntime*.dll"):
        for library in (staged / "z3" / "lib").glob(pattern):
            shutil.copy(library, staged / "bin")
    subprocess.run([str(staged / EXECUTABLE), "--version"], check=True, capture_output=True)
    if not (folder / EXECUTABLE).exists():
        shutil.rmtree(folder, ignore_errors=True)
        staged.rename(folder)


def is_younger(path: Path, seconds: int) -> bool:
    try:
        return abs(time.time() - path.stat().st_mtime) < seconds
    except FileNotFoundError:
        return False


@contextlib.contextmanager
def holding(claim: Path) -> Iterator[None]:
    """A lock that every platform has. It only spares downloads: two copies that install at once do no harm."""
    while True:
        with contextlib.suppress(FileExistsError):
            claim.touch(exist_ok=False)
            break
        if is_younger(claim, ABANDONED_AFTER_SECONDS):
            time.sleep(0.1)
        else:
            claim.unlink(missing_ok=True)
    done = threading.Event()

    def renew() -> None:
        while not done.wait(1):
            claim.touch()

    renewer = threading.Thread(target=renew)
    renewer.start()
    try:
        yield
    finally:
        done.set()
        renewer.join()
        claim.unlink(missing_ok=True)


def install_once(folder: Path) -> None:
    """Install unless another process has done so or has just failed to."""
    folder.parent.mkdir(exist_ok=True)
    failed = folder.with_name(f"{folder.name}.failed")
    with holding(folder.with_name(f"{folder.name}.busy")):
        if (folder / EXECUTABLE).exists():
            return
        if is_younger(failed, RETRY_AFTER_SECONDS):
            raise SystemExit(f"installing failed a moment ago; remove {failed} to retry now")
        try:
            with tempfile.TemporaryDirectory(prefix="partial-", dir=folder.parent) as scratch:
                install(folder, Path(scratch))
        except (OSError, subprocess.CalledProcessError):
            failed.touch()
            raise
        failed.unlink(missing_ok=True)


def main() -> None:
    if len(sys.argv) > 1:
        raise SystemExit(__doc__)
    folder = pinned_folder()
    try:
        install_once(folder)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"cannot install z3-solver {folder.name}: {error}") from None
    print(folder)


if __name__ == "__main__":
    main()
