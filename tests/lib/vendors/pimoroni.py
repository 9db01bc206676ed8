# SPDX-License-Identifier: GPL-2.0-only
"""Shows a picture with the driver that Pimoroni's inky picks for a board's EEPROM."""
import struct
import types
from unittest import mock

from PIL import Image

from tests.lib.vendors.vendor_bus import Bus, imported

PACKAGE = "inky"
RESET, DC = 27, 22
BLACK, RED, YELLOW = 1, 2, 3

# The EEPROM's display variant and colour.
EEPROMS = {
    "inky-phat-black": (4, BLACK),
    "inky-phat-red": (4, RED),  # no such board; inky drives it like one with no EEPROM
    "inky-phat-red-ht": (1, RED),
    "inky-phat-yellow": (5, YELLOW),
    "inky-what-black": (3, BLACK),
    "inky-what-red": (8, RED),
    "inky-what-red-ht": (6, RED),
    "inky-what-yellow": (2, YELLOW),
    "inky-phat-ssd1608-black": (10, BLACK),
    "inky-phat-ssd1608-red": (11, RED),
    "inky-phat-ssd1608-yellow": (12, YELLOW),
    "inky-what-ssd1683-black": (17, BLACK),
    "inky-what-ssd1683-red": (18, RED),
    "inky-what-ssd1683-yellow": (19, YELLOW),
}
PANELS = {panel: ["full"] for panel in EEPROMS}


def board(bus, eeprom):
    """Mocks of the modules through which inky reaches the hardware."""
    def set_value(pin, level):
        if pin == RESET:
            bus.reset(level)
        elif pin == DC:
            bus.is_data = bool(level)

    def get_value(pin):
        bus.wait()
        return 0

    lines = types.SimpleNamespace(set_value=set_value, get_value=get_value)
    chip = mock.Mock(line_offset_from_id=lambda pin: pin, request_lines=lambda **_: lines)
    return {
        "gpiod": mock.Mock(),
        "gpiod.line": mock.Mock(Value=types.SimpleNamespace(INACTIVE=0, ACTIVE=1)),
        "gpiodevice": mock.Mock(find_chip_by_platform=lambda: chip),
        "smbus2": mock.Mock(SMBus=lambda _: mock.Mock(read_i2c_block_data=lambda *_: eeprom)),
        "spidev": mock.Mock(SpiDev=lambda: mock.Mock(xfer3=bus.write)),
        "time": types.SimpleNamespace(sleep=bus.sleep),
    }


def trace(checkout, panel, mode, old, new, bus=None, twice=False):
    # Import numpy here, as only slow tests need it, but before the `time` module is mocked.
    import numpy

    # inky treats the pHATs as landscape.
    picture = new.rotate(90, expand=True) if "phat" in panel else new
    variant, color = EEPROMS[panel]
    eeprom = list(struct.pack("<HHBBB22x", *picture.size, color, 12, variant))
    luma = numpy.array(picture.convert("L"))

    bus = bus or Bus()
    with imported(checkout / PACKAGE, "auto", board(bus, eeprom)) as auto:
        display = auto.auto()
        inks = numpy.select([luma == 255, luma == 0], [display.WHITE, display.BLACK], display.RED)
        display.set_image(Image.frombytes("P", picture.size, inks.astype("u1").tobytes()))
        for _ in range(1 + twice):
            bus.begin_call()
            display.show()
            # On the SSD1608 and SSD1683 boards, show() returns as soon as the refresh has begun.
            if twice and "ssd16" in panel:
                bus.wait()
    return bus.trace()
