"""Install the Z3 executable of PyPI's z3-solver wheel. Called by scripts/z3.

Usage: install_z3.py VERSION FOLDER

FOLDER appears complete or not at all. Of many copies started at once, one installs and the others wait.
"""

import fcntl
import shutil
import subprocess
import sys
import time
from pathlib import Path

# A build starts the solver many times; without a pause, each start would wait for the network.
RETRY_AFTER_SECONDS = 600


def pip_command(scratch: Path) -> list:
    """A command that runs pip, from a throwaway environment if this Python has none."""
    command = [sys.executable, "-m", "pip"]
    if subprocess.run([*command, "--version"], capture_output=True).returncode == 0:
        return command
    subprocess.run([sys.executable, "-m", "venv", scratch / "venv"], check=True)
    return [scratch / "venv" / "bin" / "python", "-m", "pip"]


def install(version: str, folder: Path, scratch: Path) -> None:
    """Unpack the wheel in `scratch`, check that its executable runs here, and move it to `folder`."""
    staged = scratch / "wheel"
    options = ["--quiet", "--no-input", "--disable-pip-version-check", "--no-deps", "--no-compile"]
    options += ["--only-binary=:all:", "--retries=2", "--target", staged]
    subprocess.run([*pip_command(scratch), "install", *options, f"z3-solver=={version}"], check=True)
    subprocess.run([staged / "bin" / "z3", "--version"], check=True, capture_output=True)
    shutil.rmtree(folder, ignore_errors=True)
    staged.rename(folder)


def install_once(version: str, folder: Path) -> bool:
    """Install unless another process has done so or has just failed to. Says whether Z3 is there."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    failed = folder.with_name(f"{folder.name}.failed")
    scratch = folder.with_name(f"{folder.name}.partial")
    with open(folder.with_name("lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if (folder / "bin" / "z3").exists():
            return True
        if failed.exists() and time.time() - failed.stat().st_mtime < RETRY_AFTER_SECONDS:
            print(f"scripts/z3: installing failed a moment ago; remove {failed} to retry now", file=sys.stderr)
            return False
        shutil.rmtree(scratch, ignore_errors=True)
        try:
            install(version, folder, scratch)
        except (OSError, subprocess.CalledProcessError):
            failed.touch()
            raise
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        failed.unlink(missing_ok=True)
        return True


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        sys.exit(0 if install_once(sys.argv[1], Path(sys.argv[2]).resolve()) else 1)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"scripts/z3: cannot install z3-solver {sys.argv[1]}: {error}")
