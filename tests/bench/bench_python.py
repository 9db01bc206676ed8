# SPDX-License-Identifier: GPL-2.0-only
"""Prints the Python package's speed beside its targets, as Markdown. Exits 1 on a miss."""
import contextlib
import json
import logging
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

from PIL import ImageFont

from tests.bench.tables import print_verdicts
from tests.lib.guest.declare import DEFAULT_KERNEL
from tests.lib.host import epdhost
from tests.lib.vendors import vendor_bus, waveshare
from tests.lib.vendors.programs import minute_clock
from tests.lib.vendors.vendor_programs import PYTHON
from vm.common import CHECKOUT

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
DEMO = "examples/epd_2in13_V4_test.py"
GLASS = "controller=ssd1680 size=122x250 colours=bw offset=8 pingpong=on clock=4000000"
SHOW_TARGET_MS = 20
CLOCK_TARGET_FLASHES = 26
DAY_S = 86400


def copy_demo(checkout, folder):
    """Copies Waveshare's demo with a system font, since some checkouts have an empty font file."""
    source = Path(checkout, PYTHON)
    (folder / "examples").mkdir(parents=True)
    (folder / "pic").mkdir()
    for name in DEMO, "pic/2in13.bmp", "pic/100x100.bmp":
        shutil.copy(source / name, folder / name)
    shutil.copy(FONT, folder / "pic/Font.ttc")
    shutil.copytree(source / "lib", folder / "lib")
    return folder / DEMO


@contextlib.contextmanager
def waveshare_on(bus, library):
    """Waveshare's 2.13" V4 module, with its sleeps and bus traffic recorded in `bus`."""
    board = waveshare.board(bus)
    board.module_exit = lambda cleanup=False: None
    logging.disable()
    with (vendor_bus.imported(library / "waveshare_epd", "epd2in13_V4",
                              {"waveshare_epd.epdconfig": board}),
          mock.patch("time.sleep", bus.sleep)):
        yield
    # A trace ends at its last event, so add one to include the final sleep.
    bus.reset(0)


def replayed(bus, trace):
    trace.write_text(f"0 glass {GLASS}\n" + bus.trace())
    replay = subprocess.run([CHECKOUT / "tools/epd-replay", "--json", "--set", "panel=epd2in13-v4",
                             trace], stdout=subprocess.PIPE)
    run, = json.loads(replay.stdout)["runs"]
    return run["busy_us"], [refresh["kind"] for refresh in run["refreshes"]]


def vendor_s(demo):
    """The demo's time on Waveshare's library: its sleeps plus BUSY, with no CPU or bus time."""
    bus = vendor_bus.Bus()
    with waveshare_on(bus, demo.parents[1] / "lib"):
        runpy.run_path(str(demo), run_name="__main__")
    busy_us, kinds = replayed(bus, demo.with_suffix(".trace"))
    return (bus.now_us + busy_us) / 1e6, kinds


def vendor_flashes_a_day(library, minutes=10):
    """The clock's flashes a day on Waveshare's library alone, extrapolated from a few minutes."""
    bus, font = vendor_bus.Bus(), ImageFont.truetype(FONT, 48)
    with waveshare_on(bus, library):
        for minute in range(minutes):
            minute_clock.show_with_waveshare(minute_clock.face(minute, font))
    _, kinds = replayed(bus, library / "clock.trace")
    return sum(kind != "partial" for kind in kinds) * DAY_S // (60 * minutes)


def main(folder):
    checkout = os.environ.get("EPD_WAVESHARE")
    demo = copy_demo(checkout, folder / "from0/demo") if checkout else None
    libraries = [demo.parents[1] / "lib"] if demo else []
    calls = [("show_to_refresh_ms", {}),
             ("clock_flashes_a_day", dict(library=list(map(str, libraries))), 2 * DAY_S)]
    if checkout:
        calls.append(("demo_s", dict(demo=str(demo))))
    figures = epdhost.values([epdhost.Job("tests.bench.guest_python", *call) for call in calls],
                             os.environ.get("EPD_KERNEL", DEFAULT_KERNEL), (), folder)

    rows = [(f'`show(image)` to the start of the refresh, mode "{mode}"', ms, SHOW_TARGET_MS, "ms")
            for mode, ms in figures[0].items()]
    alone = f" ({vendor_flashes_a_day(*libraries):,} without the driver)" if checkout else ""
    rows.append((f"Flashes a day of a minute clock under `run --refresh auto`{alone}", figures[1],
                 CLOCK_TARGET_FLASHES, ""))
    if checkout:
        (ours, our_kinds), (theirs, their_kinds) = figures[2], vendor_s(demo)
        assert set(our_kinds) == set(their_kinds) >= {"full", "partial"}, (our_kinds, their_kinds)
        rows.append(("Waveshare's 2.13\" V4 demo under `epdctl run`", ours, theirs, "s"))
    missed = print_verdicts("Python", [
        (what, *[f"{one:.1f} {unit}" if unit else str(one) for one in (value, target)],
         value <= target) for what, value, target, unit in rows])
    if not checkout:
        print("\nWaveshare's library was not used: EPD_WAVESHARE does not name a checkout.")
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(temporary)))
