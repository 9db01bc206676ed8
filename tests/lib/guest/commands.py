# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the test cases that run epdctl."""
import os

from tests.lib.epdctl import attempt, expect

from . import Panel, case, write
from .panel import INK_BLACK, INK_RED, INK_WHITE, INK_YELLOW
from .terminal import WITH_CONSOLE

MONO, COLOR = "epd2in13-v4", "epd1in54b-v2"
RGB = {INK_RED: b"\xff\0\0", INK_YELLOW: b"\xff\xff\0"}
PROGRAM = os.environ.get("EPD_EPDCTL", "epdctl")
WRITABLE = ("--set", "writable=1", *WITH_CONSOLE)


def tool_case(**options):
    """Declares a case of epdctl. All such cases share one boot."""
    return case(vm=WRITABLE, **options)


def quiet_panel(*words, **keys):
    """A panel that the text console does not draw on."""
    write("/sys/module/ssd16xx_epd/parameters/console", 0)
    return Panel(*words, **keys)


def epdctl(*arguments, input=b"", **options):
    """Checks that the exit status is `code`, and returns all that was printed."""
    return expect(PROGRAM, *arguments, input=input, **options)


def try_epdctl(*arguments):
    """The exit status, and all that was printed."""
    return attempt(PROGRAM, *arguments)


def picture(width, height, inks=(INK_BLACK, INK_WHITE)):
    """Return a picture of random `inks` twice: in the form of Panel.glass(), and as a PPM file."""
    glass = os.urandom(width * height).translate(bytes(inks[n % len(inks)] for n in range(256)))
    rgb = bytearray(3 * len(glass))
    for channel in range(3):
        rgb[channel::3] = glass.translate(bytes(RGB[n][channel] if n in RGB else n
                                                for n in range(256)))
    return glass, b"P6 %d %d 255\n" % (width, height) + rgb


def pasted(panel, glass, patch, x, y, width):
    """Return `glass` with `patch`, which is `width` pixels wide, pasted at x, y."""
    result = bytearray(glass)
    for row in range(len(patch) // width):
        at = (y + row) * panel.width + x
        result[at:at + width] = patch[row * width:(row + 1) * width]
    return bytes(result)


def show(panel, *options, inks=(INK_BLACK, INK_WHITE), **keywords):
    """Show a random picture with epdctl. Returns the expected glass and epdctl's output."""
    glass, file = picture(panel.width, panel.height, inks)
    return glass, epdctl("show", "-", *options, input=file, **keywords)
