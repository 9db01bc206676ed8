# SPDX-License-Identifier: GPL-2.0-only
"""For tests on the host: adds the Python package and the test programs to sys.path."""
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]
PROGRAMS = HERE / "programs"
PACKAGE = CHECKOUT / "tools/python"
# These come last, so that the sitecustomize.py in src/ does not hide the system's.
sys.path += [str(PACKAGE / "src"), str(PROGRAMS)]


def inks_of(image):
    """Converts an image to the format of the virtual panel's `glass` file."""
    colors = {(255, 0, 0): 1, (255, 255, 0): 2}
    return bytes(colors.get(pixel, pixel[0]) for pixel in image.convert("RGB").getdata())
