# SPDX-License-Identifier: GPL-2.0-only
"""Under `epdctl run`, runs a vendor's demo and checks the screen after each picture.

    witness.py SCREEN waveshare DEMO MODULE
    witness.py SCREEN inky CHECKOUT

SCREEN is a preview's PNG file or the virtual panel's `glass` file. The expected pictures come from
the images that the demo passes to the vendor's library, never from the bytes that the library
sends. At the end, this script prints the number of pictures that it checked.
"""
import importlib
import os
import random
import runpy
import sys
import time

from PIL import Image, ImageChops, ImageFont

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
GLASS_PALETTE = [0, 0, 0, 255, 0, 0, 255, 255, 0] + [n for n in range(3, 256) for _ in range(3)]
# Waveshare's two greys are 0xC0 and 0x80. Its library truncates other levels to the top two bits.
GRAYS = [{0xc0: 170, 0x80: 85}.get(level, 85 * (level >> 6)) for level in range(256)]
screen_file = sys.argv[1]
count = 0


def screen(size):
    if screen_file.endswith(".png"):
        return Image.open(screen_file).convert("RGB")
    with open(screen_file, "rb") as file:
        glass = Image.frombytes("P", size, file.read())
    glass.putpalette(GLASS_PALETTE)
    return glass.convert("RGB")


def check(what, *acceptable):
    global count
    shown = screen(acceptable[0].size)
    wrong = [ImageChops.difference(shown, picture.convert("RGB")).getbbox()
             for picture in acceptable]
    if all(wrong):
        print(f"picture {count + 1}, from {what}, is wrong in {wrong[0]}", flush=True)
        os._exit(1)
    count += 1


class Waveshare:
    """Wraps the methods of a Waveshare module's EPD class, to check what each one displays."""

    def __init__(self, module):
        self.name = module.__name__.rpartition(".")[2]
        self.size = module.EPD_WIDTH, module.EPD_HEIGHT
        self.images = {}
        self.depth = 0
        self.white_waits = False
        for name, method in list(vars(module.EPD).items()):
            if name.startswith("getbuffer"):
                setattr(module.EPD, name, self.remembering(name, method))
            elif name.lower().startswith(("display", "clear")):
                setattr(module.EPD, name, self.checking(name, method))

    def upright(self, name, image):
        """The acceptable pictures for @image: the library may dither before or after rotating."""
        if name == "getbuffer_Part":
            return [ImageChops.invert(image.convert("1").convert("L"))]
        if "4Gray" in name:
            image = image.convert("L").point(GRAYS)
            if image.size != self.size and self.name == "epd4in2_V2":
                return [image.transpose(Image.Transpose.TRANSPOSE)]
            return [image if image.size == self.size else image.rotate(90, expand=True)]
        if image.size != self.size:
            return [image.convert("1").rotate(90, expand=True),
                    image.rotate(90, expand=True).convert("1")]
        if self.name == "epd2in13_V2":
            moved = Image.new("1", self.size, 1)
            moved.paste(image.convert("1").rotate(180), (1, 0))
            return [moved]
        return [image.convert("1")]

    def remembering(self, name, method):
        def getbuffer(epd, image, *arguments):
            pictures = self.upright(name, image.copy())
            buffer = method(epd, image, *arguments)
            self.images[id(buffer)] = buffer, pictures
            return buffer
        return getbuffer

    def expected(self, name, arguments):
        planes = [self.images[id(one)][1] for one in arguments if id(one) in self.images]
        if not planes:
            return [Image.new("1", self.size, 1)]
        if len(planes) == 2:
            return [Image.composite(black.convert("RGB"), Image.new("RGB", self.size, "red"), red)
                    for black in planes[0] for red in planes[1]]
        if len(arguments) < 5:
            return planes[0]
        left, top, right, bottom = arguments[1:]
        results = []
        for picture in planes[0]:
            before = self.newest()
            if picture.size == self.size:
                # The library may round the window's right edge down or up to a whole byte.
                for last in right // 8 * 8, -(-right // 8) * 8:
                    box = left // 8 * 8, top, last, bottom
                    results.append(before.copy())
                    results[-1].paste(picture.crop(box), box)
            else:
                # The library pads the rows of a smaller picture to whole bytes, with white.
                left -= left % 8
                before.paste("white", (left, top, left - (-picture.width // 8 * 8), bottom))
                before.paste(picture, (left, top))
                results.append(before)
        return [result.copy() if "b" not in self.name[3:] else self.with_red(result)
                for result in results]

    def newest(self):
        return Image.new("RGB", self.size, "white") if self.white_waits else screen(self.size)

    def with_red(self, picture):
        before = self.newest()
        red = ImageChops.difference(before.getchannel("R"), before.getchannel("G"))
        return Image.composite(before, picture, red)

    def checking(self, name, method):
        def display(epd, *arguments):
            wanted = None if self.depth else self.expected(name, arguments)
            self.depth += 1
            method(epd, *arguments)
            self.depth -= 1
            if wanted:
                self.white_waits = wanted[0].getextrema() == (1, 1) and clear_may_be_dropped()
                if not self.white_waits:
                    check(name, *wanted)
        # `epdctl run` recognises a colour driver by the parameter names of display(), so the
        # wrapper must keep them.
        if name == "display":
            code = method.__code__
            names = ", ".join(code.co_varnames[:code.co_argcount])
            return eval(f"lambda {names}: checked({names})", {"checked": display})
        return display


def control(name):
    with open(f"/sys/bus/spi/devices/{os.environ['EPDCTL_RUN_PANEL']}/epaper/{name}") as file:
        return file.read().split()


def clear_may_be_dropped():
    """Whether the next picture may replace a Clear() before the Clear() reaches the glass.

    That can happen if the white frame is still pending, or if every refresh of this panel flashes.
    """
    return not screen_file.endswith(".png") and (
        control("state") == ["pending"] or control("colors") != ["bw"]
        or "partial" not in control("refresh_modes"))


def waveshare(demo, module):
    truetype = ImageFont.truetype
    # Some copies of the checkout have an empty file for the font.
    ImageFont.truetype = lambda path, size: truetype(path if os.path.getsize(path) else FONT, size)
    # The 2.66" demo opens a picture under a name that the checkout does not have.
    open_image = Image.open
    lost = os.path.join(os.path.dirname(os.path.dirname(os.path.realpath(demo))),
                        "pic/2.66inch-9.bmp")
    Image.open = lambda file: open_image(
        lost.replace("-9.bmp", ".bmp") if file == lost and not os.path.exists(lost) else file)
    sys.path.append(os.path.join(os.path.dirname(demo), "../lib"))
    Waveshare(importlib.import_module("waveshare_epd." + module))
    import logging
    logging.basicConfig(level=logging.WARNING)
    # The demos log an IOError and carry on to a successful exit.
    logging.info = lambda what, *_: sys.exit(repr(what)) if isinstance(what, Exception) else None
    sys.argv = [demo]
    runpy.run_path(demo, run_name="__main__")


def inky(checkout):
    """Runs inky's logo example, then shows random pixels with a black border."""
    sys.path.append(checkout)
    library = importlib.import_module("inky")
    kind = type(library.auto())
    set_image, show = kind.set_image, kind.show
    images = []

    def remembering(display, image):
        images.append(image.resize(display.resolution))
        set_image(display, image)

    def checking(display):
        show(display)
        # In some of inky's classes, show() returns before the refresh has ended.
        display._busy_wait()
        wanted = images.pop()
        assert wanted.mode == "P"
        color = {"red": [255, 0, 0], "yellow": [255, 255, 0], "black": [0, 0, 0]}[display.colour]
        wanted.putpalette([255, 255, 255, 0, 0, 0, *color] + [255] * 759)
        check("show", wanted if wanted.width == 400 else wanted.rotate(-90, expand=True))

    kind.set_image, kind.show = remembering, checking
    sys.argv = [os.path.join(checkout, "examples/logo.py")]
    runpy.run_path(sys.argv[0], run_name="__main__")

    display = library.auto()
    inks = bytes(n % (2 if display.colour == "black" else 3) for n in range(256))
    pixels = random.Random(1).randbytes(display.width * display.height).translate(inks)
    display.set_image(Image.frombytes("P", display.resolution, pixels))
    display.set_border(display.BLACK)
    display.show()


if screen_file.endswith(".png"):
    time.sleep = lambda seconds: None
{"waveshare": waveshare, "inky": inky}[sys.argv[2]](*sys.argv[3:])
print(count)
