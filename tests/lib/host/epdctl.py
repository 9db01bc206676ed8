# SPDX-License-Identifier: GPL-2.0-only
"""Runs epdctl on the host, where --preview and --root stand in for a panel and a Pi."""
import functools
import os

from tests.lib.epdctl import expect
from vm.common import CHECKOUT, JOBS, cache_dir, digest, locked, run


def build(*targets):
    """Builds epdctl and returns the build directory. epd-vm reuses the same build."""
    home = cache_dir() / ("fuzzers" if targets else "programs") / digest(CHECKOUT) / "epdctl"
    with locked(home):
        run(["make", "-s", f"-j{JOBS}", "-C", CHECKOUT / "tools/epdctl", f"O={home}", *targets])
    return home


@functools.cache
def program():
    return os.environ.get("EPDCTL") or build() / "epdctl"


def epdctl(*arguments, **options):
    """Runs epdctl, checks its exit status and returns its output. GLib's warnings are fatal."""
    return expect(program(), *arguments, timeout=120,
                  env=os.environ | {"G_DEBUG": "fatal-warnings"}, **options)


def put(root, path, content=""):
    file = root / path.lstrip("/")
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file
