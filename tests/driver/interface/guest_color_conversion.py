# SPDX-License-Identifier: GPL-2.0-only
"""Converting colours to inks. The expected inks are listed here, which checks reference.c too."""
from tests.lib.guest import RGB565, XRGB8888, Panel, case
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE, INK_YELLOW

REDS = {"pure": 0xff0000, "ANSI": 0xaa0000, "bright ANSI": 0xff5555, "maroon": 0x800000,
        "dark": 0x8b0000, "crimson": 0xdc143c, "firebrick": 0xb22222, "xterm": 0xcd0000}
YELLOWS = {"pure": 0xffff00, "gold": 0xffd700, "bright ANSI": 0xffff55, "xterm": 0xcdcd00}
LIGHT = {"white": 0xffffff, "console text": 0xaaaaaa, "mid grey": 0x808080, "pale skin": 0xffdbac,
         "tan skin": 0xe0ac69, "olive skin": 0xc68642, "orange": 0xff8000, "pink": 0xffc0cb,
         "green": 0x00ff00, "cyan": 0x00ffff}
DARK = {"black": 0, "grey": 0x7f7f7f, "brown skin": 0x8d5524, "dark skin": 0x5c3836,
        "ANSI brown": 0xaa5500, "blue": 0x0000ff, "magenta": 0xff00ff, "purple": 0x800080,
        "near black": 0x300000}


def inks_of(panel, client, buffer, colors):
    for row, color in enumerate(colors.values()):
        buffer.fill(color, (0, row, 16, 1))
    client.show(buffer)
    panel.expect(buffer, dither="none")
    return dict(zip(colors, panel.glass()[9::panel.width]))


def others(inks, ink):
    return {name: found for name, found in inks.items() if found != ink}


@case(name=["epd2in13-v4", "epd2in13b-v4", "inky-phat-yellow"])
def test_named_colors(name):
    panel = Panel(name)
    panel.set(pace_interval_s=0)
    client, buffer = panel.drawn()
    panel.set(dither="none")
    colors = panel.info.colors
    for group, ink in [(LIGHT, INK_WHITE), (DARK, INK_BLACK),
                       (YELLOWS, INK_YELLOW if colors == "bwy" else INK_WHITE)]:
        wrong = others(inks_of(panel, client, buffer, group), ink)
        assert not wrong
    reds = inks_of(panel, client, buffer, REDS)
    wrong = others(reds, INK_RED)
    assert wrong == ({} if colors == "bwr" else reds)


@case(name=["epd2in13-v4", "epd2in13b-v4", "inky-phat-yellow"], format=[XRGB8888, RGB565])
def test_dither_and_invert_apply_at_once_to_any_color(name, format):
    panel = Panel(name, rotation=90)
    panel.set(pace_interval_s=0)
    client, buffer = panel.drawn(format)
    client.show(buffer, buffer.noise(1))
    panel.set(dither="ordered")
    panel.expect(buffer, dither="ordered")
    panel.set(invert=1)
    panel.expect(buffer, dither="ordered", invert=True)
    client.show(buffer, buffer.noise(2, (3, 5, 21, 19)))
    panel.expect(buffer, dither="ordered", invert=True)
    panel.set(dither="none")
    panel.expect(buffer, dither="none", invert=True)
    panel.set(dither="auto")
    panel.expect(buffer, invert=True)


@case()
def test_dithering_keeps_tones_and_pure_inks():
    panel = Panel("epd1in54b-v2")
    panel.set(dither="ordered")
    client = panel.client()
    buffer = client.buffer()
    for level in range(256):
        buffer.fill(level * 0x010101, (level % 16 * 8, level // 16 * 8, 8, 8))
    buffer.fill(0xff0000, (128, 0, 8, 8))
    client.show(buffer)
    panel.settle()
    glass = panel.glass()

    def count(ink, x, y):
        return sum(glass[row * 200 + x:row * 200 + x + 8].count(ink) for row in range(y, y + 8))

    whites = [count(INK_WHITE, level % 16 * 8, level // 16 * 8) for level in range(256)]
    assert whites == sorted(whites) and (whites[0], whites[255]) == (0, 64)
    assert all(abs(whites[level] - level * 64 / 255) <= 1 for level in range(256))
    assert count(INK_RED, 128, 0) == 64


@case()
def test_small_change_stays_small_when_dithered():
    panel = Panel("aes200200a00")
    panel.set(dither="ordered")
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.fill(0x707070))
    panel.settle()
    client.show(buffer, buffer.fill(0x202020, (0, 0, 8, 8)))
    panel.settle()
    panel.forget()
    buffer.fill(0xb0b0b0, (43, 50, 5, 5))
    client.show(buffer)
    panel.expect(buffer, dither="ordered")
    assert 0 < panel.stats().ram_bytes <= 3 * 5


@case()
def test_grays_dithered_and_inverted():
    panel = Panel("epd2in7-v2")
    panel.set(refresh_mode="gray", dither="ordered", invert=1)
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(1))
    panel.expect(buffer, gray=True, dither="ordered", invert=True)
    assert set(panel.glass()) == {0, 85, 170, 255}
