# SPDX-License-Identifier: GPL-2.0-only
"""This driver drives each Waveshare and Inky panel in the same way as the vendor's driver.

Both drivers are given one picture, and their bus traffic is replayed through the virtual panel.
They may differ only where docs/contributing/panel-evidence.md gives a reason, and every
difference listed there must really occur.
"""
import fnmatch
import json
import os
import random
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw

from tests.lib import manual
from tests.lib.catalogue import EPD_REPLAY, catalogue
from tests.lib.host import epdhost
from tests.lib.vendors import pimoroni, waveshare

pytestmark = pytest.mark.slow

VENDORS = {"EPD_WAVESHARE": waveshare, "EPD_INKY": pimoroni}
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
INKS = {"bw": [BLACK, WHITE], "bwr": [BLACK, WHITE, (255, 0, 0)],
        "bwy": [BLACK, WHITE, (255, 255, 0)], "gray": [(level,) * 3 for level in (0, 85, 170, 255)]}
# The aspects that are compared besides the picture, each with its keys in epd-replay's report.
ASPECTS = {
    "voltages": ["vgh_mv", "vsh1_mv", "vsh2_mv", "vsl_mv"],
    "VCOM": ["vcom_mv"],
    "waveform": ["waveform", "kind", "lut"],
    "frame time": ["frame_us"],
}
# Panels on which the vendor's picture is documented as displaced: (rotation in degrees, pixels
# right, pixels down).
DISPLACED = {
    "epd2in13-v2": (180, 1, 0),
    "epd2in66": (0, 0, -2),
}


def checkout(variable):
    path = os.environ.get(variable)
    if path:
        package = Path(path) / VENDORS[variable].PACKAGE
        assert package.is_dir(), f"{variable} is set, but there is no {package}"
    return path and Path(path)


def plain(image):
    """A mask of the pixels that are black or white."""
    return image.convert("L").point(lambda luma: 255 * (luma in (0, 255)))


def picture(glass, mode):
    """Blocks of every ink at random, inside a frame that marks the edges."""
    size = glass["width"], glass["height"]
    inks = INKS["gray" if mode == "gray" else glass["colors"]]
    blocks = Image.new("RGB", (size[0] // 3, size[1] // 2))
    blocks.putdata(random.Random(mode).choices(inks, k=blocks.width * blocks.height))
    image = blocks.resize(size, Image.Resampling.NEAREST)
    ImageDraw.Draw(image).rectangle((0, 0, size[0] - 1, size[1] - 1), outline=BLACK)
    if mode == "partial":
        corner = 0, 0, waveshare.WINDOW_LIMIT, waveshare.WINDOW_LIMIT
        changed = image.crop(corner)
        image = picture(glass, "old")
        # A partial refresh leaves colour as it is.
        image.paste(changed, mask=ImageChops.darker(plain(changed), plain(image.crop(corner))))
    return image


@pytest.fixture(scope="module")
def our_traces(request, tmp_path_factory):
    """A folder with this driver's trace for every selected comparison, from one boot."""
    folder = tmp_path_factory.mktemp("vendors")
    modes = {}
    for item in request.session.items:
        if getattr(item, "function", None) is test_same_as_vendor:
            variable, panel, mode = (item.callspec.params[key]
                                     for key in ("variable", "panel", "mode"))
            if checkout(variable):
                modes.setdefault(panel, []).append(mode)

    for panel in modes:
        for name in modes[panel] + ["old"] * ("partial" in modes[panel]):
            image = picture(catalogue()[panel], name)
            (folder / f"{panel}-{name}.rgb").write_bytes(image.tobytes())
    jobs = [epdhost.Job("tests.driver.hardware.guest_vendors", "record",
                        dict(name=panel, modes=modes[panel], folder=str(folder)))
            for panel in modes]
    output = epdhost.boot(dict(enumerate(jobs)), os.environ.get("EPD_KERNEL", "6.12"), (), folder)
    for number, panel in enumerate(modes):
        result = folder / f"{number}.result"
        assert result.exists(), output
        assert result.read_text().startswith("passed"), f"{panel}: {result.read_text()}"
    return folder


def replay(trace, panel):
    """The report on the last refresh, and the glass after it."""
    png = trace.with_suffix(".png")
    run = subprocess.run([EPD_REPLAY, "--json", "--png", png, "--set", f"panel={panel}", trace],
                         text=True, capture_output=True)
    assert run.returncode in (0, 1), run.stderr
    refresh = json.loads(run.stdout)["runs"][-1]["refreshes"][-1]
    return refresh, Image.open(png).convert("RGB")


def documented_differences():
    """(panel patterns, modes, aspects) for each row of the table."""
    page = manual.page("docs/contributing/panel-evidence.md")
    table = page.split("### Differences that the test expects\n")[1].split("\n#")[0]
    rows = [[cell.strip() for cell in line.split("|")[1:-1]]
            for line in table.splitlines() if line.startswith("|")]
    return [(re.findall("`(.+?)`", panels), modes.split(", "), aspects.split(", "))
            for aspects, panels, modes, _reason in rows[2:]]


def excused(panel, mode):
    return {aspect for patterns, modes, aspects in documented_differences() for aspect in aspects
            if mode in modes and any(fnmatch.fnmatch(panel, pattern) for pattern in patterns)}


@pytest.mark.parametrize("variable, panel, mode", [
    pytest.param(variable, panel, mode, id=f"{panel}-{mode}", marks=pytest.mark.skipif(
        not os.environ.get(variable), reason=f"{variable} does not name the vendor's checkout"))
    for variable, vendor in VENDORS.items()
    for panel, modes in vendor.PANELS.items() for mode in modes])
def test_same_as_vendor(our_traces, variable, panel, mode):
    old, new = (picture(catalogue()[panel], name) for name in ("old", mode))
    our_trace = our_traces / f"{panel}-{mode}.trace"
    glass_line = re.search(r"^\d+ (glass .*\n)", our_trace.read_text(), re.MULTILINE)[1]
    their_trace = our_traces / f"{panel}-{mode}-vendor.trace"
    their_trace.write_text(
        f"0 {glass_line}" + VENDORS[variable].trace(checkout(variable), panel, mode, old, new))

    ours, our_glass = replay(our_trace, panel)
    theirs, their_glass = replay(their_trace, panel)
    assert not ImageChops.difference(our_glass, new).getbbox(), f"wrong picture from {our_trace}"

    differences = {aspect: [(key, ours[key], theirs[key]) for key in keys]
                   for aspect, keys in ASPECTS.items()
                   if any(ours[key] != theirs[key] for key in keys)}
    if wrong := ImageChops.difference(their_glass, new).getbbox():
        differences["picture"] = wrong
    assert set(differences) == excused(panel, mode), f"(ours, the vendor's): {differences}"

    if "picture" in differences and panel in DISPLACED:
        turn, right, down = DISPLACED[panel]
        moved = ImageChops.offset(new.rotate(turn), right, down)
        inside = abs(right), abs(down), new.width - abs(right), new.height - abs(down)
        assert not ImageChops.difference(their_glass, moved).crop(inside).getbbox()
