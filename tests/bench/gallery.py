# SPDX-License-Identifier: GPL-2.0-only
"""gallery.py EXAMPLES TOOLKIT: makes the README's pictures of virtual panels."""
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tests.lib.host import examples
from tests.lib.host.real_programs import CLIENTS
from vm.client import run_script

GAP, BEZEL, DESK = 14, 8, "#d0d4d8"
STORY = (f"{examples.SENTENCES}\r\rThe rain had stopped by the time the last tram left. "
         "I opened the notebook, and began again from the first page.")


def columns(out):
    return [
        [examples.run(examples.dashboard(), out / "dashboard", "epd4in2b-v2")],
        [examples.run(examples.menu([5, 5, 5, 6]), out / "menu", "epd2in7-v2", 270),
         examples.framebuffer_programs(out / "chart", "epd2in13b-v4", 270)],
        [examples.photo_frame(out / "frame", "epd2in7-v2", minutes=5)],
        [examples.writing_deck(out / "deck", "epd4in2-v2", STORY)],
    ]


def toolkit(file):
    with tempfile.TemporaryDirectory() as out:
        run_script(f'"{CLIENTS}/show" gtk-light /tmp/layout', Path(out),
                   panel="epd4in2-v2").check().glass.convert("1").save(file, optimize=True)


def main(file):
    with tempfile.TemporaryDirectory() as out:
        framed = [[ImageOps.expand(ImageOps.expand(glass, BEZEL, "white"), 1, "gray")
                   for _, glass in column] for column in columns(Path(out))]
    heights = [sum(screen.height + GAP for screen in column) + GAP for column in framed]
    sheet = Image.new("RGB", (sum(column[0].width + GAP for column in framed) + GAP, max(heights)),
                      DESK)
    x = GAP
    for column, height in zip(framed, heights):
        y = GAP + (sheet.height - height) // 2
        for screen in column:
            sheet.paste(screen, (x, y))
            y += screen.height + GAP
        x += column[0].width + GAP
    sheet.quantize(8, dither=Image.Dither.NONE).save(file, optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
    toolkit(sys.argv[2])
