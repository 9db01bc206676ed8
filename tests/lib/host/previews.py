# SPDX-License-Identifier: GPL-2.0-only
"""Runs epdctl with --preview, and measures the pictures that it writes."""
import io
import random
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageChops

from tests.lib.host.epdctl import epdctl, program

BLACK, WHITE, RED, YELLOW = (0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0)
DARK, LIGHT = (85,) * 3, (170,) * 3
MONO, WITH_RED, WITH_YELLOW = "epd4in2-v2", "gdeh042z96", "inky-what-yellow"
SIZE = (400, 300)


def encode(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def preview(*arguments, panel=MONO, says="", never="\0", **options):
    """Returns the picture. epdctl must print @says, or nothing by default, and never @never."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.png")
        said = epdctl(arguments[0], "--panel", panel, "--preview", out, *arguments[1:], **options)
        assert says in said if says else said == ""
        assert never not in said
        return Image.open(out).convert("RGB")


def show(picture, *options, **keywords):
    # The suffix is wrong on purpose: epdctl must detect the format from the content.
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        Path(file.name).write_bytes(picture if isinstance(picture, bytes) else encode(picture))
        return preview("show", file.name, *options, **keywords)


def under_address_limits(*arguments, code, input=None):
    """Checks that under several `ulimit -v` limits, epdctl draws or reports "out of memory"."""
    codes = set()
    for kib in 30000, 45000, 60000, 80000, 120000, 200000:
        done = subprocess.run(["prlimit", f"--as={kib << 10}", program(), *arguments, "--panel",
                               MONO, "--preview", "-"], input=input, capture_output=True)
        assert done.returncode == 0 or b"out of memory" in done.stderr, (kib, done)
        codes.add(done.returncode)
    assert codes == {0, code}


def letter_f(size=SIZE):
    """A picture of an F, which looks different after any rotation or mirroring."""
    small = Image.new("RGB", (4, 3), WHITE)
    for xy in (0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2):
        small.putpixel(xy, BLACK)
    return small.resize(size, Image.NEAREST)


def noise(size, inks):
    image = Image.new("RGB", size)
    image.putdata(random.Random(1).choices(inks, k=size[0] * size[1]))
    return image


def wrong_share(image, wanted):
    """The fraction of pixels that differ from @wanted."""
    assert image.size == wanted.size
    difference = ImageChops.difference(image, wanted.convert("RGB")).convert("L")
    return 1 - difference.histogram()[0] / (image.width * image.height)


def shares(image):
    """The fraction of the pixels that each colour has."""
    return {ink: count / (image.width * image.height) for count, ink in image.getcolors()}


def inked_box(image, background=WHITE):
    return ImageChops.difference(image, Image.new("RGB", image.size, background)).getbbox()
