# SPDX-License-Identifier: GPL-2.0-only
"""Paths, locks and subprocess helpers shared by the parts of epd-vm."""

import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

VM_DIR = Path(__file__).resolve().parent
CHECKOUT = VM_DIR.parent.parent
JOBS = len(os.sched_getaffinity(0))

# Debian keeps depmod and its like out of an ordinary user's PATH.
SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"


class RigError(Exception):
    """A failure of epd-vm itself, as opposed to one of the guest's command."""


def cache_dir() -> Path:
    if os.environ.get("EPD_CACHE"):
        return Path(os.environ["EPD_CACHE"]).resolve()
    base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base).resolve() / "ssd16xx-epd"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def note(message: str) -> None:
    """Print a progress message, but only on a terminal or with EPD_VERBOSE.

    Otherwise stderr must carry only the output of the guest's command.
    """
    if sys.stderr.isatty() or os.environ.get("EPD_VERBOSE"):
        print(f"epd-vm: {message}", file=sys.stderr, flush=True)


@contextlib.contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Hold an exclusive lock on @directory, which is created if need be."""
    directory.mkdir(parents=True, exist_ok=True)
    with open(directory / ".lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            note(f"waiting for another build in {directory}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def program(name: str) -> str:
    path = shutil.which(name, path=os.environ.get("PATH", "") + ":" + SYSTEM_PATH)
    if not path:
        raise RigError(f"{name} is not installed; tools/install-deps installs what is needed")
    return path


def run(argv: Sequence[str | Path], cwd: Path | None = None) -> str:
    """Run a program and return all that it printed."""
    # A make that called us must not pass its variables and job server to ours.
    env = {key: value for key, value in os.environ.items()
           if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")}
    result = subprocess.run([program(str(argv[0])), *argv[1:]], cwd=cwd, env=env | {"LC_ALL": "C"},
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, errors="replace")
    if result.returncode:
        tail = "\n".join(result.stdout.splitlines()[-60:])
        raise RigError(f"{' '.join(map(str, argv))} failed:\n{tail}")
    return result.stdout


def shell(script: str, *args: str | Path) -> str:
    """Run a pipeline that fails when any of its stages does."""
    return run(["bash", "-o", "pipefail", "-c", script, "bash", *args])


def write_if_changed(path: Path, content: bytes) -> bool:
    """Leave an equal file alone, so that make does not rebuild what depends on it."""
    if path.exists() and path.read_bytes() == content:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return True
