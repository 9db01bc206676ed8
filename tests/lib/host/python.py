# SPDX-License-Identifier: GPL-2.0-only
"""What the host's tests of the Python package share."""

from contextlib import suppress
from pathlib import Path

from vm.common import CHECKOUT

PROGRAMS = CHECKOUT / "tests/lib/vendors/programs"
PACKAGE = CHECKOUT / "tools/python"


def children():
    """The PIDs of every thread's children: pytest-xdist may run tests outside the main thread."""
    pids = set()
    for thread in Path("/proc/self/task").iterdir():
        with suppress(FileNotFoundError, ProcessLookupError):  # The thread has just ended.
            pids.update(map(int, (thread / "children").read_text().split()))
    return pids


def inks_of(image):
    """Converts an image to the format of the virtual panel's `glass` file."""
    colors = {(255, 0, 0): 1, (255, 255, 0): 2}
    return bytes(colors.get(pixel, pixel[0]) for pixel in image.convert("RGB").getdata())
