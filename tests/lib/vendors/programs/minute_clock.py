# SPDX-License-Identifier: GPL-2.0-only
"""The commonest program for Waveshare's library: init, Clear, display and sleep, each minute.

    minute_clock.py MINUTES GLASS [LIBRARY]

GLASS is the `glass` file of a virtual 2.13" panel. The program fails unless each picture appears
there. LIBRARY is the folder of Waveshare's package; without it, the driver in maker/ is used.
"""
import sys
import time

from PIL import Image, ImageDraw, ImageFont

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf"


def show_with_waveshare(image):
    from waveshare_epd import epd2in13_V4

    epd = epd2in13_V4.EPD()
    epd.init()
    epd.Clear()
    epd.display(epd.getbuffer(image))
    epd.sleep()


def show_with_maker(image):
    from maker import screens, wires

    screen = screens.Mono(wires.Epdconfig(), 122, 250)
    screen.init()
    screen.clear()
    screen.display(image.tobytes())
    screen.sleep()


def face(minute, font):
    image = Image.new("1", (250, 122), "white")
    digits = f"{minute // 60:02}:{minute % 60:02}"
    ImageDraw.Draw(image).text((125, 61), digits, "black", font, "mm")
    return image.rotate(90, expand=True)


def main(minutes, glass, *library):
    sys.path += library
    font, began = ImageFont.truetype(FONT, 48), time.monotonic()
    for minute in range(int(minutes)):
        image = face(minute, font)
        (show_with_waveshare if library else show_with_maker)(image)
        with open(glass, "rb") as file:
            assert file.read() == image.convert("L").tobytes(), f"wrong at minute {minute}"
        time.sleep(began + 60 * (minute + 1) - time.monotonic())


if __name__ == "__main__":
    main(*sys.argv[1:])
