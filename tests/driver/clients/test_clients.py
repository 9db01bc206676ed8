# SPDX-License-Identifier: GPL-2.0-only
"""Programs that know nothing of e-paper put their pictures on the glass."""

import re
from collections import Counter

import pytest
from PIL import Image

from tests.lib.host.real_programs import CLIENTS, build_grab, saved_glass
from vm.client import run_script

pytestmark = pytest.mark.slow

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)
# The bw panel is smaller than Xorg's minimum screen size. A refresh of the colour panel takes
# longer than any client's timeout.
PANELS = {"bw": "aes200200a00", "color": "gdeh042z96"}
# weston-terminal cannot be as small as the 200x200 panel.
WESTON_PANELS = PANELS | {"bw": "epd4in2-v2"}


@pytest.fixture(scope="module")
def grab(tmp_path_factory):
    return build_grab(tmp_path_factory.mktemp("clients"))


def evident_ink(pixel, has_red):
    """The ink that any sensible threshold gives this pixel, or None if that is debatable."""
    red, green, blue = pixel
    if has_red and red >= 160 and max(green, blue) <= 20:
        return RED
    if max(pixel) < 90:
        return BLACK
    return WHITE if min(pixel) >= 128 else None


@pytest.mark.parametrize("glass", PANELS)
@pytest.mark.parametrize("client", ["fbcon", "modetest", "kmscube", "weston", "xorg"])
def test_picture_reaches_the_glass(client, glass, grab, tmp_path):
    panel = (WESTON_PANELS if client == "weston" else PANELS)[glass]
    result = run_script(f"""
        "{CLIENTS}/show" {client}
        "{grab}" >"$OUT/scanout.ppm"
        epdctl wait
        cat /sys/kernel/debug/epd-virt/0/glass >"$OUT/auto.glass"
        epdctl set dither=none
        sleep 2
    """, tmp_path, panel=panel, keys=[f"console={int(client == 'fbcon')}"]).check()
    assert not re.search("timed out|timeout", result.stderr + result.stdout, re.IGNORECASE)

    scanout = Image.open(tmp_path / "scanout.ppm")
    assert scanout.size == result.glass.size
    pairs = Counter((evident_ink(pixel, glass == "color"), ink)
                    for pixel, ink in zip(scanout.getdata(), result.glass.getdata()))
    assert not {pair: count for pair, count in pairs.items() if pair[0] not in (None, pair[1])}
    assert pairs[BLACK, BLACK] > 200 and pairs[WHITE, WHITE] > 200
    if glass == "color" and client != "kmscube":
        assert pairs[RED, RED] > 200

    # With dither=auto, a shade's ink depends on its neighbours, but pure black and white are kept.
    auto = saved_glass(tmp_path / "auto.glass", scanout.size)
    assert all(ink == pixel for pixel, ink in zip(scanout.getdata(), auto.getdata())
               if pixel in (BLACK, WHITE))


def test_client_that_renders_on_flip_events_leaves_the_cpu_idle(tmp_path):
    result = run_script(f"""
        "{CLIENTS}/show" modetest -v
        cat /proc/uptime; sleep 3; cat /proc/uptime
    """, tmp_path, panel="epd2in13-v4").check()
    rates = [float(rate) for rate in re.findall(r"freq: ([\d.]+)Hz", result.stderr)]
    assert len(rates) >= 3 and all(30 < rate <= 61 for rate in rates[1:])
    (start, idle_before), (end, idle_after) = (
        map(float, line.split()) for line in result.stdout.splitlines()[-2:])
    assert (idle_after - idle_before) / (end - start) > 0.8
