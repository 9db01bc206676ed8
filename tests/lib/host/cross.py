# SPDX-License-Identifier: GPL-2.0-only
"""Cross-compiles epdctl for a Pi, to be run under qemu-user.

This module is also a pytest plug-in, which selects the tests to run under emulation.
"""
import collections
import inspect
import os
import re
import shlex

from vm import userland
from vm.build import programs
from vm.common import CHECKOUT, cache_dir, digest, locked

# Image formats whose gdk-pixbuf loaders are separate packages, which the sysroot does not have
OTHER_LOADERS = "(?i)webp|svg|hei[cf]|avif"
# How many parameter sets of each test to run. test_format keeps all of them.
CASES = int(os.environ.get("EPD_CROSS_CASES", 1))


def build(arch):
    """Returns the executable and a script that runs it under qemu-user."""
    root = userland.get(arch)
    home = cache_dir() / "cross" / digest(CHECKOUT, root)
    executable, script = home / "epdctl", home / "emulated"
    with locked(home):
        executable.write_bytes(programs(arch)["epdctl"])
        # loaders.cache holds absolute paths. QEMU looks for those in the sysroot first.
        loaders = next(root.glob("usr/lib/*/gdk-pixbuf-2.0/*/loaders.cache"))
        script.write_text("#!/bin/sh\nexec " + shlex.join([
            *userland.emulator(arch, root), "-E", f"GDK_PIXBUF_MODULE_FILE={loaders}",
            str(executable)]) + ' "$@"\n')
        for file in executable, script:
            file.chmod(0o755)
    return executable, script


def can_be_emulated(item):
    """False for tests that are slow, need a missing loader, use I2C ioctls or set resource limits.

    A resource limit would apply to QEMU itself.
    """
    return not (re.search(r"preexec_fn|memory_limit\(|eeprom", inspect.getsource(item.function))
                or re.search(OTHER_LOADERS, item.name) or item.get_closest_marker("slow"))


def pytest_collection_modifyitems(items):
    seen, chosen = collections.Counter(), []
    for item in filter(can_be_emulated, items):
        seen[item.function] += 1
        if seen[item.function] <= CASES or item.originalname == "test_format":
            chosen.append(item)
    items[:] = chosen
