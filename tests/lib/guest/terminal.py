# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's console, which is on the first panel of a case declared with vm=WITH_CONSOLE."""
import os
import time

from .system import read_bytes, write

WITH_CONSOLE = ("--set", "console=1")
RESET = "\033c"
HIDE_CURSOR, SHOW_CURSOR = "\033[?25l", "\033[?25h"


def say(text):
    write("/dev/tty1", text)
    time.sleep(0.05)


def row_height(panel):
    """The font's height, which depends on the fonts that the kernel has."""
    return panel.height // read_bytes("/dev/vcsa1")[0]


def screenshot(panel):
    """What fbcon has drawn, as an Image."""
    fbdev = panel.fbdev()
    image = fbdev.image()
    image.memory[:] = os.pread(fbdev.fd, len(image.memory), 0)
    fbdev.close()
    return image
