# SPDX-License-Identifier: GPL-2.0-only
"""Checks a picture of the glass: which text Tesseract can read, and which outlines are visible."""
import os
import subprocess
import tempfile

from PIL import Image, ImageOps

ZOOM = 3


def as_print(crop):
    """Returns @crop enlarged and as black on white, for Tesseract.

    The most common colour is taken to be the background.
    """
    paper = max(crop.getcolors())[1]
    page = Image.new("L", crop.size)
    page.putdata([255 * (pixel == paper) for pixel in crop.getdata()])
    page = ImageOps.expand(page, 8, 255)
    return page.resize((page.width * ZOOM, page.height * ZOOM), Image.Resampling.BICUBIC)


def read(glass, boxes):
    """The line of text in each of @boxes."""
    first, *rest = (as_print(glass.crop(box)) for box in boxes)
    with tempfile.NamedTemporaryFile(suffix=".tif") as file:
        first.save(file.name, save_all=True, append_images=rest)
        said = subprocess.run(["tesseract", file.name, "-", "--psm", "7"], check=True, text=True,
                              capture_output=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"})
    lines = [" ".join(page.split()) for page in said.stdout.split("\f")]
    assert len(lines) == len(boxes)
    return lines


def says(glass, word):
    """Whether the glass is mostly white, with @word in its upper half."""
    return (max(glass.convert("L").getcolors())[1] == 255
            and word in read(glass, [(0, 0, glass.width, glass.height // 2)])[0])


def edit_distance(wanted, found):
    row = list(range(len(found) + 1))
    for letter in wanted:
        above, row = row, [row[0] + 1]
        for index, other in enumerate(found):
            row.append(min(row[-1] + 1, above[index + 1] + 1, above[index] + (letter != other)))
    return row[-1]


def share_read(glass, texts):
    """Returns the fraction of characters that were read correctly, and the misread texts.

    Each missing, wrong or extra character counts as one error.
    """
    pairs = list(zip(texts, read(glass, [box for _, box, *_ in texts])))
    errors = sum(min(len(text), edit_distance(text, found)) for (text, *_), found in pairs)
    return (1 - errors / sum(len(text) for text, *_ in texts),
            [(text, found, *note) for (text, _, *note), found in pairs if found != text])


def missing_sides(glass, box):
    """The sides of @box that have no visible edge: the colour does not change across them.

    Only the middle of each side is checked, because corners may be round. A theme may draw the edge
    up to 5 pixels inside the widget's rectangle.
    """
    left, top, right, bottom = box

    def middle(start, end):
        margin = min((end - start) // 3, 12)
        return range(start + margin, end - margin)

    def crosses(points):
        return len({glass.getpixel(point) for point in points}) > 1

    depths = range(-2, 6)
    sides = {
        "top": [[(x, top + depth) for depth in depths] for x in middle(left, right)],
        "bottom": [[(x, bottom - 1 - depth) for depth in depths] for x in middle(left, right)],
        "left": [[(left + depth, y) for depth in depths] for y in middle(top, bottom)],
        "right": [[(right - 1 - depth, y) for depth in depths] for y in middle(top, bottom)]}
    return [side for side, cuts in sides.items() if sum(map(crosses, cuts)) < 0.9 * len(cuts)]
