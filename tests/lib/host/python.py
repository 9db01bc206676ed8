# SPDX-License-Identifier: GPL-2.0-only
"""What the host's tests of the Python package share."""

from vm.common import CHECKOUT

PROGRAMS = CHECKOUT / "tests/lib/vendors/programs"
PACKAGE = CHECKOUT / "tools/python"


def inks_of(image):
    """Converts an image to the format of the virtual panel's `glass` file."""
    colors = {(255, 0, 0): 1, (255, 255, 0): 2}
    return bytes(colors.get(pixel, pixel[0]) for pixel in image.convert("RGB").getdata())
