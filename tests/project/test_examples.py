# SPDX-License-Identifier: GPL-2.0-only
"""Each program in docs/examples/ draws the picture that it describes."""
import gzip
import os
import re
import struct
import subprocess
import time

import pytest
from PIL import Image, ImageDraw

from tests.lib.host import examples
from tests.lib.host.epdctl import program, put
from tests.lib.host.previews import (BLACK, RED, WHITE, encode, letter_f, preview, shares,
                                     wrong_share)
from vm.common import CHECKOUT

pytestmark = pytest.mark.slow

RED_4IN2 = "epd4in2b-v2"
BOTH_WAYS = pytest.mark.parametrize("shape, rotation", [("portrait", 0), ("landscape", 270)])


def test_every_example_is_in_the_manual():
    """The Qt, pygame and luma examples are run by tests/driver/clients/test_programs.py."""
    page = "".join(path.read_text() for path in examples.EXAMPLES.parent.glob("using/*.md"))
    assert set(re.findall(r"\(\.\./examples/(.+?)\)", page)) == {
        path.name for path in examples.EXAMPLES.iterdir()}


def dashboard_preview(name, home):
    """A preview of the dashboard, with a mock `df` so that two runs can be compared."""
    put(home, "df", f"#!/bin/sh\necho '{examples.DISKS}'").chmod(0o755)
    environment = os.environ | dict(HOME=str(home), PATH=f"{home}:{os.environ['PATH']}",
                                    PYTHONPATH=str(CHECKOUT / "tools/python/src"))
    done = subprocess.run([program(), "run", "--preview", home / "out.png", "--panel", RED_4IN2,
                           examples.EXAMPLES / name], env=environment, capture_output=True)
    assert done.returncode == 0 and not done.stderr, done.stderr
    picture = examples.opened(home / "out.png")
    (home / "out.png").unlink()
    return picture


@pytest.mark.parametrize("calendar", [examples.CALENDAR, ""], ids=["busy", "free"])
def test_dashboard_has_the_same_pixels_in_python(tmp_path, calendar):
    put(tmp_path, "calendar.txt", calendar)
    minute = None
    while minute != time.time() // 60:
        minute = time.time() // 60
        shell, python = (dashboard_preview(f"dashboard.{kind}", tmp_path) for kind in ("sh", "py"))
    assert wrong_share(shell, python) == 0
    assert (BLACK in shares(shell.crop((0, 105, 400, 216)))) == bool(calendar)


def test_dashboard_takes_one_refresh_and_so_does_text_from_python(tmp_path):
    put(tmp_path, "guest_boxes.py", """if True:
        from ssd16xx_epd import Panel
        panel = Panel()
        panel.text("21", box=(208, 72))
        with panel.batch():
            panel.clear(box=(208, 72), color="black")
            panel.text("09:41", box=(208, 72), font="DejaVu Sans Bold")""")
    result, glass = examples.run(
        examples.dashboard() + "epdctl screenshot shell.png; wc -l <$panel/refreshes; "
        "python3 guest_boxes.py; wc -l <$panel/refreshes", tmp_path, RED_4IN2)
    assert result.stdout.split() == ["1", "3"] and not result.stderr
    assert wrong_share(glass, examples.opened(tmp_path / "shell.png")) == 0

    put(tmp_path, "calendar.txt", examples.CALENDAR)
    wanted = dashboard_preview("dashboard.sh", tmp_path)
    for timeless in (208, 0, 400, 102), (0, 102, 400, 219), (0, 219, 312, 300):
        assert wrong_share(glass.crop(timeless), wanted.crop(timeless)) == 0
    assert shares(glass.crop((0, 102, 400, 105))) == {RED: 1}
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "glass.png"],
                                   text=True) == "http://epd-vm.local\n"


def test_address_follows_the_network_under_systemd(tmp_path):
    """The guest has no network, so the test adds the addresses to its loopback interface."""
    panel = "epd2in13-v4"
    steps = [
        ("sleep 100", "pi\nno network"),
        ("ip link set lo up; ip address add 2001:db8::7/64 dev lo", "pi\n2001:db8::7"),
        ("ip address add 192.0.2.7/24 dev lo", "pi\n192.0.2.7"),
        ("hostname kitchen", "kitchen\n192.0.2.7"),
        ("ip link set lo down", "kitchen\nno network"),
    ]
    result, _ = examples.run(
        f"install {examples.EXAMPLES}/address.sh /usr/local/bin; echo pi >/etc/hostname"
        + examples.service("address.service")
        + "".join(f"{change}; sleep 15; epdctl screenshot {number}.png\n"
                  for number, (change, _) in enumerate(steps))
        + "cat $panel/refreshes", tmp_path, panel, 270, keys=["writable=1"])
    for number, (_, words) in enumerate(steps):
        wanted = preview("text", words, panel=f"{panel},landscape")
        assert wrong_share(examples.opened(tmp_path / f"{number}.png"), wanted) == 0, words
    assert len(result.stdout.splitlines()) == len(steps)


@BOTH_WAYS
def test_menu_follows_the_buttons_and_equals_its_preview(tmp_path, shape, rotation):
    """Six presses of Down wrap around the four rows to the third, which Select then runs."""
    panel, presses = "epd2in7-v2", [5] * 6 + [6]
    launcher = f"epdctl run --preview preview.png --panel {panel},{shape}"
    result, glass = examples.run(
        examples.menu(presses, launcher) + "cat $panel/refreshes" + examples.menu(presses),
        tmp_path, panel, rotation)
    assert not result.stdout, "the preview reached the screen"
    assert wrong_share(glass, examples.opened(tmp_path / "preview.png")) == 0

    row = 35
    marked = [y for y in range(glass.height - row) if glass.getpixel((0, y)) == BLACK]
    assert marked == list(range(2 * row, 3 * row))
    assert shares(glass.crop((0, glass.height - row + 1, *glass.size)))[BLACK] > 0.05


def test_framebuffer_programs_draw_over_the_picture(tmp_path):
    panel = "epd2in13b-v4"
    _, glass = examples.framebuffer_programs(tmp_path, panel, 270)
    heading = preview("text", "Rain, mm", "--box", "100%x50%", panel=f"{panel},landscape")

    wanted = heading.copy()
    ImageDraw.Draw(wanted).rectangle((4, 98, 245, 117), outline=BLACK, width=2)
    ImageDraw.Draw(wanted).rectangle((8, 102, 147, 113), BLACK)
    assert wrong_share(examples.opened(tmp_path / "gauge.png"), wanted) == 0

    wanted = heading.copy()
    for bar, height in enumerate([18, 31, 61, 24, 37]):
        wanted.paste(RED if bar == 2 else BLACK, (50 * bar + 2, 122 - height, 50 * bar + 48, 122))
    assert wrong_share(glass, wanted) == 0


def test_photo_frame_goes_round_under_systemd(tmp_path):
    last = letter_f((200, 200))
    put(tmp_path, "photos/2 notes.txt", "not a picture")
    put(tmp_path, "photos/3.png", encode(last))
    result, glass = examples.photo_frame(tmp_path, "epd1in54-v2", minutes=37)
    assert result.stdout.count("full") == 4
    assert wrong_share(glass, last) == 0


def in_console_font(text, name):
    """@text as the console draws it with a font in the PSF 2 format, dark on white."""
    font = gzip.open(f"/usr/share/consolefonts/{name}.psf.gz").read()
    start, _, count, size, height, width = struct.unpack_from("<6I", font, 8)
    table = font[start + count * size:].split(b"\xff")
    line = Image.new("RGB", (width * len(text), height), WHITE)
    for column, letter in enumerate(text):
        number = next(n for n, letters in enumerate(table) if letter.encode() in letters)
        glyph = Image.frombytes("1", (width, height), font[start + number * size:][:size])
        line.paste(BLACK, (column * width, 0), glyph)
    return line


def test_writing_deck_has_curly_quotes_and_dashes(tmp_path):
    text = "“Café” — I’d say Łódź"
    _, glass = examples.writing_deck(tmp_path, "epd4in2-v2", text)
    wanted = in_console_font(text, "Uni2-Terminus20x10")
    assert wrong_share(glass.crop((0, 0, *wanted.size)), wanted) == 0
    assert (tmp_path / "notes.txt").read_text() == text + "\n"
