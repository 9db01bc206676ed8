# SPDX-License-Identifier: GPL-2.0-only
"""Replays vendors' bus traffic, and checks that the virtual panel shows the intended picture.

Our driver is not involved here; test_vendors.py compares it with the same traffic.
"""
import json
import os
import random
import re
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from tests.lib.catalogue import catalogue
from tests.lib.host.replay_traces import BLACK, DARK, LIGHT, RED, WHITE, YELLOW, replay
from tests.lib.vendors import pimoroni, waveshare

pytestmark = pytest.mark.slow

VENDORS = {"EPD_WAVESHARE": waveshare, "EPD_INKY": pimoroni}
INKS = {"bw": [BLACK, WHITE], "bwr": [BLACK, WHITE, RED], "bwy": [BLACK, WHITE, YELLOW],
        "gray": [BLACK, DARK, LIGHT, WHITE]}
# Panels whose picture the vendor's addressing displaces: (degrees, pixels right, pixels down).
DISPLACED = {"epd2in13-v2": (180, 1, 0), "epd2in66": (0, 0, -2)}


def needs(variable):
    return pytest.mark.skipif(not os.environ.get(variable),
                              reason=f"{variable} does not name the vendor's checkout")


def blocks(size, inks, seed):
    small = Image.new("RGB", (size[0] // 3, size[1] // 5))
    small.putdata(random.Random(seed).choices(inks, k=small.width * small.height))
    return small.resize(size, Image.Resampling.NEAREST)


def pictures(glass, mode):
    size = glass["width"], glass["height"]
    old = blocks(size, INKS["gray" if mode == "gray" else glass["colors"]], 1)
    if mode != "partial":
        return blocks(size, INKS["bw"], 2), old
    new = old.copy()
    window = (0, 0, waveshare.WINDOW_LIMIT, waveshare.WINDOW_LIMIT)
    black_or_white = old.convert("L").point(lambda luma: 255 * (luma in (0, 255)))
    new.paste(blocks(size, INKS["bw"], 2).crop(window), mask=black_or_white.crop(window))
    return old, new


@pytest.mark.parametrize("variable, panel, mode", [
    pytest.param(variable, panel, mode, id=f"{panel}-{mode}", marks=needs(variable))
    for variable, vendor in VENDORS.items()
    for panel, modes in vendor.PANELS.items() for mode in modes])
def test_vendors_picture(tmp_path, variable, panel, mode):
    old, new = pictures(catalogue()[panel], mode)
    trace, png = tmp_path / "vendor.trace", tmp_path / "glass.png"
    trace.write_text(f"0 glass panel={panel} clock=4000000\n"
                     + VENDORS[variable].trace(Path(os.environ[variable]), panel, mode, old, new))
    run, = json.loads(replay("--json", "--png", png, trace).stdout)["runs"]
    assert not [found for found in run["violations"] if not found["tolerated"]]
    last = run["refreshes"][-1]
    assert last["kind"] == ("full" if (mode, last["waveform"]) == ("fast", "host") else mode)

    turn, right, down = DISPLACED.get(panel, (0, 0, 0))
    moved = ImageChops.offset(new.rotate(turn), right, down)
    inside = abs(right), abs(down), new.width - abs(right), new.height - abs(down)
    assert not ImageChops.difference(Image.open(png).convert("RGB"), moved).crop(inside).getbbox()


@needs("EPD_WAVESHARE")
def test_every_waveshare_module_with_these_commands_is_here():
    checkout = Path(os.environ["EPD_WAVESHARE"])
    modules = [*checkout.glob(f"{waveshare.PACKAGE}/epd*.py"),
               *checkout.glob(f"E-paper_Separate_Program/*/{waveshare.PACKAGE}/epd*.py")]
    # Only SSD16xx controllers set a RAM counter with command 4E.
    found = {path.stem for path in modules
             if re.search(rb"send_command\(0x4e\)", path.read_bytes(), re.IGNORECASE)}
    # epd4in2b_V2_old sends an SSD1683 the same bytes as epd4in2b_V2. The two modules differ only
    # for the batch with an UltraChip controller.
    assert found - {"epd4in2b_V2_old"} == set(map(waveshare.module_of, waveshare.PANELS))
