# SPDX-License-Identifier: GPL-2.0-only
"""Each program in docs/examples/ draws on the glass what it says that it does."""
import gzip
import re
import struct
import subprocess

import examples
import pytest
from epdctl_host import put
from PIL import Image, ImageDraw
from previews import BLACK, RED, WHITE, encode, letter_f, preview, shares, wrong_share

pytestmark = pytest.mark.slow

BOTH_WAYS = pytest.mark.parametrize("shape, rotation", [("portrait", 0), ("landscape", 270)])


def test_every_example_is_in_the_manual():
    """Those for Qt, pygame and luma are run by tests/clients/test_programs.py."""
    page = "".join(path.read_text() for path in examples.EXAMPLES.parent.glob("using/*.md"))
    assert set(re.findall(r"\(\.\./examples/(.+?)\)", page)) == {
        path.name for path in examples.EXAMPLES.iterdir()}


def test_dashboard_takes_one_refresh_and_equals_its_preview_and_its_twin(tmp_path):
    panel = "epd4in2b-v2"
    result, glass = examples.run(
        examples.dashboard(f"epdctl run --preview preview.png --panel {panel} dashboard.sh")
        + examples.dashboard() + """epdctl screenshot shell.png
            python3 -c 'import ssd16xx_epd; ssd16xx_epd.Panel().text("21")'
            epdctl screenshot between.png"""
        + examples.dashboard("dashboard.py") + "cat $panel/refreshes", tmp_path, panel)
    assert len(result.stdout.splitlines()) == 3, "one each for the shell, the text and the twin"
    assert not result.stderr
    for other in "preview.png", "shell.png":
        assert wrong_share(glass, examples.opened(tmp_path / other)) == 0, other
    between = examples.opened(tmp_path / "between.png")
    assert wrong_share(between, preview("text", "21", panel=panel)) == 0

    corner = 0, 0, 200, 72
    clock = preview("text", "09:41", "--box", "200x72", "--font", "DejaVu Sans Bold", panel=panel)
    assert wrong_share(glass.crop(corner), clock.crop(corner)) == 0
    assert shares(glass.crop((0, 102, 400, 105))) == {RED: 1}
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "glass.png"],
                                   text=True) == "http://epd-vm.local\n"


def test_address_follows_the_network_under_systemd(tmp_path):
    """The guest has no network. Its loopback interface takes the addresses."""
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
    """Down goes once round the four rows and on to the third, which Select then runs."""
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
