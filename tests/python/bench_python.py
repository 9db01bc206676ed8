# SPDX-License-Identifier: GPL-2.0-only
"""Prints the Python side's speed beside its targets, as Markdown. Exits 1 if one is missed."""
import ast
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

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
sys.path += [str(HERE.parent / name) for name in ("guest", "helpers/python", "helpers/vendors")]

import epdhost  # noqa: E402
import vendor_bus  # noqa: E402
import waveshare  # noqa: E402
from epdtest.declare import DEFAULT_KERNEL  # noqa: E402
from vendor_programs import PYTHON  # noqa: E402

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
DEMO = "examples/epd_2in13_V4_test.py"
GLASS = "controller=ssd1680 size=122x250 colours=bw offset=8 pingpong=on clock=4000000"
SHOW_TARGET_MS = 20


def copy_demo(checkout, folder):
    """With a font that is sure not to be an empty file."""
    source = Path(checkout, PYTHON)
    (folder / "examples").mkdir(parents=True)
    (folder / "pic").mkdir()
    for name in DEMO, "pic/2in13.bmp", "pic/100x100.bmp":
        shutil.copy(source / name, folder / name)
    shutil.copy(FONT, folder / "pic/Font.ttc")
    shutil.copytree(source / "lib", folder / "lib")
    return folder / DEMO


def vendor_s(demo):
    """Its sleeps and the virtual panel's BUSY, with an infinitely fast computer and bus."""
    bus = vendor_bus.Bus()
    board = waveshare.board(bus)
    board.module_exit = lambda cleanup=False: None
    logging.disable()
    with (vendor_bus.imported(demo.parents[1] / "lib/waveshare_epd", "epd2in13_V4",
                              {"waveshare_epd.epdconfig": board}),
          mock.patch("time.sleep", bus.sleep)):
        runpy.run_path(str(demo), run_name="__main__")
    # The trace ends at its last event, which must follow the last sleep.
    bus.reset(0)
    trace = demo.with_suffix(".trace")
    trace.write_text(f"0 glass {GLASS}\n" + bus.trace())
    replay = subprocess.run([CHECKOUT / "tools/epd-replay", "--json", "--set", "panel=epd2in13-v4",
                             trace], stdout=subprocess.PIPE)
    run, = json.loads(replay.stdout)["runs"]
    return (bus.now_us + run["busy_us"]) / 1e6, [refresh["kind"] for refresh in run["refreshes"]]


def main(folder):
    checkout = os.environ.get("EPD_WAVESHARE")
    calls = [("show_to_refresh_ms", {})]
    if checkout:
        demo = copy_demo(checkout, folder / "from0/demo")
        calls.append(("demo_s", dict(demo=str(demo))))
    results = epdhost.run([epdhost.Job(str(HERE / "bench_guest.py"), *call) for call in calls],
                          os.environ.get("EPD_KERNEL", DEFAULT_KERNEL), (), folder)
    for result in results:
        if result.outcome != "passed":
            sys.exit(f"bench: {result.details}")
    figures = [ast.literal_eval(result.details) for result in results]

    rows = [(f'`show(image)` to the start of the refresh, mode "{mode}"', ms, SHOW_TARGET_MS, "ms")
            for mode, ms in figures[0].items()]
    if checkout:
        (ours, our_kinds), (theirs, their_kinds) = figures[1], vendor_s(demo)
        assert set(our_kinds) == set(their_kinds) >= {"full", "partial"}, (our_kinds, their_kinds)
        rows.append(("Waveshare's 2.13\" V4 demo under `epdctl run`", ours, theirs, "s"))
    print("\n| Python | Measured | Target | |\n|---|---|---|---|")
    for what, value, target, unit in rows:
        print(f"| {what} | {value:.1f} {unit} | {target:.1f} {unit} | "
              f"{'met' if value <= target else 'MISSED'} |")
    if not checkout:
        print("\nWaveshare's demo was not timed: EPD_WAVESHARE does not name a checkout.")
    return any(value > target for _, value, target, _ in rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(temporary)))
