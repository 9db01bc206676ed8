# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the tests and benchmarks of the Python package that run in the guest."""
import os
import subprocess
import sys

from epdtest import Panel, write

HERE = os.path.dirname(os.path.abspath(__file__))
sys.path += [HERE + "/../../../tools/python/src", HERE + "/programs"]
# The guest's Python starts without Debian's packages on its path, and Pillow is one of them.
sys.path.append("/usr/lib/python3/dist-packages")
START = f"""
import sys, time
sys.path.append({HERE + "/programs"!r})
from maker import screens, wires
from planes import noise
def screen(kind, width, height, border="05"):
    screen = kind(wires.Epdconfig(), width, height)
    screen.init(border)
    return screen, [noise(seed, width, height) for seed in range(9)]
"""


def quiet_panel(*words, **keys):
    write("/sys/module/ssd16xx_epd/parameters/console", 0)
    return Panel(*words, **keys)


def epdctl_run(*arguments, code=0, **options):
    """Runs `epdctl run`, checks its exit status, and returns its stdout and stderr together."""
    result = subprocess.run(["epdctl", "run", *arguments], stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, **options)
    assert result.returncode == code, f"exit {result.returncode}: {result.stdout}"
    return result.stdout


def run_program(script, *options, **keywords):
    return epdctl_run(*options, "/usr/bin/python3", "-c", START + script, **keywords)


def clock_flashes(minutes, *library):
    """The number of flashes that minute_clock.py causes under `epdctl run --refresh auto`."""
    glass = quiet_panel("epd2in13-v4", trace=0)
    assert "" == epdctl_run("--refresh", "auto", "/usr/bin/python3",
                            HERE + "/programs/minute_clock.py", str(minutes),
                            glass.folder + "/glass", *library)
    return glass.stats().flashes
