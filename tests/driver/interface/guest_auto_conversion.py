# SPDX-License-Identifier: GPL-2.0-only
"""Compares the driver's dither=auto with tests/lib/native/reference.c, on desktop-like pictures."""
import os
import random

from tests.lib.guest import ARGB8888, BLACK, RGB565, WHITE, XRGB8888, Panel, case

PANELS = ["epd2in13-v4", "epd2in13b-v4", "inky-phat-yellow"]
# Backgrounds, borders and accents of light and dark themes, and shades of the coloured inks
COLORS = [BLACK, WHITE, 0xf6f5f4, 0xd6d1cd, 0xcdc7c2, 0x929595, 0x353535, 0x1b1b1b, 0x3584e4,
          0xff0000, 0xff9090, 0x700000, 0xffff00, 0xffff90, 0x909000]


def scribble(image, rng):
    """Draws a random fill, line, or imitation of text or a photograph, and returns its rect."""
    x, y = rng.randrange(image.width), rng.randrange(image.height)
    width, height = rng.choice([(80, 30), (200, 1), (1, 100), (30, 12), (3, 3)])
    rect = x, y, min(width, image.width - x), min(height, image.height - y)
    color = rng.choice(COLORS)
    texture = [color ^ rng.getrandbits(24) & 0x1f1f1f for _ in range(rng.choice([3, 6, 30]))]
    colors = rng.choice([[color], [color], [color] * 3 + rng.sample(COLORS, 2), texture])
    return image.noise(rng.getrandbits(30), rect, colors)


@case(name=PANELS, format=[XRGB8888], rotation=[0, 90, 180, 270])
@case(name=PANELS, format=[ARGB8888, RGB565], rotation=[0])
def test_damage_adds_up_to_the_rules(name, format, rotation):
    """Many small updates give the same glass as converting the final picture in one go."""
    rng = random.Random(f"{name} {format} {rotation}")
    panel = Panel(name, rotation=rotation, trace=0)
    panel.set(pace_interval_s=0)
    client = panel.client()
    buffer, mapped = client.buffer(format=format), panel.fbdev().map()
    client.show(buffer, buffer.fill(rng.choice(COLORS)))
    for _ in range(80):
        client.show(buffer, scribble(buffer, rng))
    panel.expect(buffer)
    assert panel.reference(mapped) == panel.glass()


@case(name=PANELS)
def test_framebuffer_writes_add_up_to_the_rules(name):
    """Many small changes to /dev/fbN give the same glass as converting the result in one go."""
    rng = random.Random(name)
    panel = Panel(name, rotation=90, trace=0)
    panel.set(pace_interval_s=0)
    fbdev = panel.fbdev()
    mapped = fbdev.map()
    mapped.fill(0xf6f5f4)
    for _ in range(40):
        scribble(mapped, rng)
        os.fsync(fbdev.fd)
    # Scribbles seldom give the anti-aliased edge of black text on yellow.
    mapped.fill(0xffff00, (10, 10, 20, 20))
    mapped.fill(0x909000, (20, 10, 1, 20))
    panel.expect(mapped)
