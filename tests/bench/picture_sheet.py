# SPDX-License-Identifier: GPL-2.0-only
"""Writes sheets into a folder that put epdctl's results beside Pillow's and ImageMagick's.

Usage: picture_sheet.py FOLDER [PICTURE]...
"""
import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

from tests.lib.host import sample_pictures as samples
from tests.lib.host.epdctl import program

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
SCREENS = {
    "bw": (["--panel", "epd4in2-v2"], [BLACK, WHITE]),
    "grey": (["--panel", "epd4in2-v2", "-r", "gray"], [BLACK, (85,) * 3, (170,) * 3, WHITE]),
    "red": (["--panel", "epd4in2b-v2"], [BLACK, WHITE, (255, 0, 0)]),
}
GAP, HEADING = 8, 24


def through(command, picture):
    file = io.BytesIO()
    picture.save(file, "PNG")
    return Image.open(io.BytesIO(subprocess.check_output(command, input=file.getvalue())))


def fitted(picture):
    return ImageOps.pad(picture, samples.SIZE, Image.LANCZOS, WHITE)


def ours(picture, screen):
    return through([program(), "show", "-", "--preview", "-", *SCREENS[screen][0]], picture)


def palette(screen):
    inks = SCREENS[screen][1]
    strip = Image.new("P", (len(inks), 1))
    strip.putpalette(sum(inks, ()))
    strip.putdata(range(len(inks)))
    return strip


def pillow(picture, screen):
    if screen == "bw":
        return fitted(picture).convert("1")
    picture = fitted(picture).convert("RGB" if screen == "red" else "L")
    return picture.convert("RGB").quantize(palette=palette(screen))


def imagemagick(picture, screen):
    with tempfile.NamedTemporaryFile(suffix=".png") as inks:
        palette(screen).save(inks.name)
        return through(["convert", "-", "-resize", "400x300", "-gravity", "center", "-extent",
                        "400x300", *([] if screen == "red" else ["-colorspace", "Gray"]),
                        "-dither", "FloydSteinberg", "-remap", inks.name, "png:-"], picture)


def sheet(rows, columns):
    width, height = (side + GAP for side in samples.SIZE)
    whole = Image.new("RGB", (len(columns) * width + GAP, len(rows) * height + HEADING), "#aaaaaa")
    draw = ImageDraw.Draw(whole)
    draw.fontmode = "1"
    for x, (name, method) in enumerate(columns.items()):
        draw.text((GAP + x * width, 4), name, BLACK, samples.font(14, "-Bold"))
        for y, row in enumerate(rows):
            whole.paste(method(*row), (GAP + x * width, HEADING + y * height))
    return whole


def main(folder, *paths):
    pictures = [Image.open(path).convert("RGB") for path in paths] or [
        samples.photograph((800, 600)), samples.screenshot(), samples.chart(), samples.dashboard()]
    results = {"epdctl": ours, "Pillow": pillow, "ImageMagick": imagemagick}
    Path(folder).mkdir(parents=True, exist_ok=True)
    for screen in SCREENS:
        sheet([(picture, screen) for picture in pictures],
              {"Original": lambda picture, _: fitted(picture)} | results
              ).save(f"{folder}/{screen}.png")
    small = sheet([(samples.screenshot(), "bw"), (samples.dashboard(), "red")], results)
    small.quantize(4, Image.MAXCOVERAGE).save(f"{folder}/pictures.png", optimize=True, bits=2)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
