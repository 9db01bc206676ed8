# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the tests and benchmarks of the Python package that run in the guest."""

from tests import ROOT
from tests.lib.guest.commands import epdctl, quiet_panel

PROGRAMS = ROOT + "/tests/lib/vendors/programs"
START = f"""
import sys, time
sys.path.append({PROGRAMS!r})
from maker import screens, wires
from planes import noise
def screen(kind, width, height, border="05"):
    screen = kind(wires.Epdconfig(), width, height)
    screen.init(border)
    return screen, [noise(seed, width, height) for seed in range(9)]
"""


def epdctl_run(*arguments, **options):
    return epdctl("run", *arguments, **options)


def run_program(script, *options, **keywords):
    return epdctl_run(*options, "/usr/bin/python3", "-c", START + script, **keywords)


def clock_flashes(minutes, *library):
    """The number of flashes that minute_clock.py causes under `epdctl run --refresh auto`."""
    glass = quiet_panel("epd2in13-v4", trace=0)
    assert "" == epdctl_run("--refresh", "auto", "/usr/bin/python3",
                            PROGRAMS + "/minute_clock.py", str(minutes),
                            glass.folder + "/glass", *library)
    return glass.stats().flashes
