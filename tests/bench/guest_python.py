# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: the measurements of bench_python.py."""
import time

from tests.lib.guest.commands import quiet_panel
from tests.lib.guest.python import clock_flashes, epdctl_run
from tests.lib.vendors.programs.planes import inks, noise

PANEL = "epd2in13-v4"


def show_to_refresh_ms():
    """By Pillow mode, the longest time from show() to refresh in ten whole-screen partials."""
    from PIL import Image

    import ssd16xx_epd

    glass = quiet_panel(PANEL, trace=0)
    panel = ssd16xx_epd.Panel()
    figures = {}
    for mode in "1", "RGB":
        delays = []
        for seed in range(12):
            plane = noise((mode, seed), *panel.size)
            image = Image.frombytes("1", panel.size, plane).convert(mode)
            glass.forget()
            called = time.monotonic()
            panel.show(image)
            glass.assert_glass(inks(panel.width, plane))
            (start, _, kind), = glass.refreshes()
            # Skip the first two refreshes, which wake the panel and turn its drive voltage on.
            if seed > 1:
                assert kind == "partial"
                delays.append(1000 * (start - called))
        figures[mode] = max(delays)
    return figures


def demo_s(demo):
    glass = quiet_panel(PANEL, trace=0)
    began = time.monotonic()
    epdctl_run("/usr/bin/python3", demo)
    return time.monotonic() - began, glass.kinds()


def clock_flashes_a_day(library):
    return clock_flashes(24 * 60, *library)
