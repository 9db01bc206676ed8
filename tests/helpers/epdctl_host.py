# SPDX-License-Identifier: GPL-2.0-only
"""Runs epdctl on the host, where --preview and --root stand in for a panel and a Pi."""
import functools
import os
import subprocess

from vm.common import CHECKOUT, JOBS, cache_dir, digest, locked, run

USAGE, NO_PANEL, IN_USE, BAD_PICTURE, PANEL_FAILED, TIMEOUT, DENIED = range(2, 9)


def build(*targets):
    """Builds epdctl and returns the build directory. epd-vm reuses the same build."""
    home = cache_dir() / ("fuzzers" if targets else "programs") / digest(CHECKOUT) / "epdctl"
    with locked(home):
        run(["make", "-s", f"-j{JOBS}", "-C", CHECKOUT / "tools/epdctl", f"O={home}", *targets])
    return home


@functools.cache
def program():
    return os.environ.get("EPDCTL") or build() / "epdctl"


def epdctl(*arguments, code=0, **options):
    """Runs epdctl, checks its exit status and returns its output. GLib's warnings are fatal."""
    result = subprocess.run([program(), *map(str, arguments)], stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, timeout=120,
                            env=os.environ | {"G_DEBUG": "fatal-warnings"}, **options)
    output = result.stdout.decode(errors="replace")
    assert result.returncode == code, output
    return output


def put(root, path, content=""):
    file = root / path.lstrip("/")
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file
