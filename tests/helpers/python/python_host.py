# SPDX-License-Identifier: GPL-2.0-only
"""Puts the package and the test programs' helpers on the path of the tests on the host."""
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]
PROGRAMS = HERE / "programs"
PACKAGE = CHECKOUT / "tools/python"
# Last, so that the sitecustomize there hides nothing.
sys.path += [str(PACKAGE / "src"), str(PROGRAMS)]


def inks_of(image):
    """An image in the form of the virtual panel's `glass` file."""
    colors = {(255, 0, 0): 1, (255, 255, 0): 2}
    return bytes(colors.get(pixel, pixel[0]) for pixel in image.convert("RGB").getdata())
