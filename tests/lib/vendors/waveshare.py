# SPDX-License-Identifier: GPL-2.0-only
"""Shows a picture with Waveshare's Python driver for a panel, in the way its demo does."""
import itertools
import types
from unittest import mock

from tests.lib.vendors.vendor_bus import Bus, imported

PACKAGE = "RaspberryPi_JetsonNano/python/lib/waveshare_epd"
# Modules that are only in a folder of their own under E-paper_Separate_Program.
SEPARATE = {"epd3in97": "3in97_e-Paper", "epd5in0": "5inch_e-Paper"}
RESET, DC, CS, BUSY = range(4)
SSD1683_STATUS = 0x01
# The 13.3" modules send only nine bits of the coordinates of a partial refresh.
WINDOW_LIMIT = 512

# The methods to call for each mode. A name alone is called with no argument. In a tuple, OLD and
# NEW stand for the pictures, and any other string for the driver's attribute of that name.
# A partial refresh of colour glass cannot change colour: both pictures must have it in one place.
OLD, OLD_COLOR = "OLD", "OLD_COLOR"
NEW, NEW_COLOR, NEW_GRAY = "NEW", "NEW_COLOR", "NEW_GRAY"
DISPLAY = ("display", NEW)
DISPLAY_GRAY = ("display_4Gray", NEW_GRAY)
PART_BASE = ("displayPartBaseImage", OLD)
BASE = ("display_Base", OLD)
COLOR = {"full": ["init", ("display", NEW, NEW_COLOR)]}
COLOR_BASE = ("display_Base", OLD, OLD_COLOR)
BANKED = {
    "full": [("init", "lut_full_update"), ("Clear", 0xff), ("Clear", 0xff), DISPLAY],
    "partial": [("init", "lut_full_update"), ("Clear", 0xff), ("Clear", 0xff), ("display", OLD),
                ("init", "lut_partial_update"), DISPLAY],
}
PANELS = {
    "epd1in54-v1": BANKED,
    "epd1in54-v2": {
        "full": [("init", False), DISPLAY],
        "partial": [("init", False), PART_BASE, ("init", True), ("displayPart", NEW)],
    },
    "epd1in54b-v2": COLOR,
    "epd2in13-v1": BANKED,
    "epd2in13-v2": {
        "full": [("init", "FULL_UPDATE"), DISPLAY],
        "partial": [("init", "FULL_UPDATE"), PART_BASE, ("init", "PART_UPDATE"),
                    ("displayPartial", NEW)],
    },
    "epd2in13-v3": {
        "full": ["init", DISPLAY],
        "partial": ["init", PART_BASE, ("displayPartial", NEW)],
    },
    "epd2in13-v4": {
        "full": ["init", DISPLAY],
        "partial": ["init", PART_BASE, ("displayPartial", NEW)],
        "fast": ["init_fast", ("display_fast", NEW)],
    },
    "epd2in13b-v4": COLOR,
    "epd2in15b": COLOR,
    "epd2in66": {
        "full": [("init", 0), DISPLAY],
        "partial": [("init", 0), ("display", OLD), ("init", 1), DISPLAY],
    },
    "epd2in66b": COLOR,
    "epd2in7-v2": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, ("display_Partial", NEW, 0, 0, "width", "height")],
        "fast": ["init_Fast", ("display_Fast", NEW)],
        "gray": ["Init_4Gray", DISPLAY_GRAY],
    },
    "epd2in7b-v2": COLOR,
    "epd2in9-v1": BANKED,
    "epd2in9-v2": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, ("display_Partial", NEW)],
        "fast": ["init_Fast", DISPLAY],
        "gray": ["Init_4Gray", DISPLAY_GRAY],
    },
    "epd2in9b-v4": {
        **COLOR,
        # This driver's display_Base writes the colour plane to the RAM that should hold the old
        # picture. The demo uses display_Base_color, which ends by writing the old picture, as these
        # calls do.
        "partial": ["init", COLOR_BASE, ("send_command", 0x26), ("send_data2", OLD),
                    ("display_Partial", NEW, 0, 0, "width", "height")],
        "fast": ["init_Fast", ("display_Fast", NEW, NEW_COLOR)],
    },
    "epd3in7": {
        "partial": [("init", 0), ("Clear", 0xff, 0), ("init", 1), ("Clear", 0xff, 1),
                    ("display_1Gray", OLD), ("display_1Gray", NEW)],
        "gray": [("init", 0), DISPLAY_GRAY],
    },
    "epd3in97": {
        "full": ["init", DISPLAY],
        # display_Partial takes the window in RAM rows, which run from bottom to top. Its last
        # argument is the final row plus one.
        "partial": ["init", BASE, ("display_Partial", NEW, 0, 479, "width", 1)],
        # This driver's display_Fast does a full refresh, so follow Waveshare's C driver instead.
        "fast": ["init_Fast", ("send_command", 0x24), ("send_data2", NEW), "TurnOnDisplay_Fast"],
        "gray": ["init_4GRAY", ("display_4GRAY", NEW_GRAY)],
    },
    "epd4in2-v2": {
        "full": ["init", DISPLAY],
        "partial": ["init", ("display", OLD), ("display_Partial", NEW)],
        "fast": [("init_fast", "Seconds_1_5S"), ("display_Fast", NEW)],
        "gray": ["Init_4Gray", DISPLAY_GRAY],
    },
    "epd4in2b-v2": COLOR,
    "epd4in26": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, ("display_Partial", NEW)],
        "fast": ["init_Fast", ("display_Fast", NEW)],
        "gray": ["init_4GRAY", DISPLAY_GRAY],
    },
    "epd5in0": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, ("display_Partial", NEW)],
        "fast": ["init_Fast", ("display_Fast", NEW)],
    },
    "epd5in79": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, "init_Partial", ("display_Partial", NEW)],
        "fast": ["init_Fast", ("display_Fast", NEW)],
        "gray": ["init_4Gray", DISPLAY_GRAY],
    },
    "epd5in79b": COLOR,
    "epd7in5-hd": {"full": ["init", DISPLAY]},
    "epd7in5b-hd": COLOR,
    "epd13in3k": {
        "full": ["init", DISPLAY],
        "partial": ["init", BASE, "init_Part",
                    ("display_Partial", NEW, 0, 0, WINDOW_LIMIT, WINDOW_LIMIT)],
        "gray": ["init_4GRAY", DISPLAY_GRAY],
    },
    "epd13in3b": {
        **COLOR,
        "partial": ["init", COLOR_BASE, ("display_Partial", NEW, 0, 0, WINDOW_LIMIT, WINDOW_LIMIT)],
    },
}


def board(bus):
    """A mock of the parts of Waveshare's epdconfig module that the drivers use."""
    def digital_write(pin, level):
        if pin == RESET:
            bus.reset(level)
        elif pin == DC:
            bus.is_data = bool(level)

    def digital_read(pin):
        bus.wait()
        return 0

    return types.SimpleNamespace(
        RST_PIN=RESET, DC_PIN=DC, CS_PIN=CS, BUSY_PIN=BUSY,
        digital_write=digital_write, digital_read=digital_read,
        delay_ms=lambda ms: bus.sleep(ms / 1000), module_init=lambda cleanup=False: 0,
        module_exit=lambda cleanup=False: 0,
        spi_writebyte=bus.write, spi_writebyte2=bus.write,
        SPI=types.SimpleNamespace(writebytes2=bus.write),
        DEV_SPI_write=lambda value: bus.write([value]), DEV_SPI_read=lambda: SSD1683_STATUS)


def argument(epd, word, old, new):
    if word in (OLD, NEW):
        # The black plane has the coloured pixels white, as the red channel does.
        return epd.getbuffer((old if word == OLD else new).getchannel("R"))
    if word in (OLD_COLOR, NEW_COLOR):
        luma = (old if word == OLD_COLOR else new).convert("L")
        return epd.getbuffer(luma.point(lambda level: 255 if level in (0, 255) else 0))
    if word == NEW_GRAY:
        levels = {0: epd.GRAY4, 85: epd.GRAY3, 170: epd.GRAY2, 255: epd.GRAY1}
        return epd.getbuffer_4Gray(new.getchannel("R").point(lambda gray: levels.get(gray, 0)))
    return getattr(epd, word) if isinstance(word, str) else word


def module_of(panel):
    size, _, version = panel.partition("-")
    return size if version in ("", "v1") else f"{size}_{version.upper()}"


def name_of(call):
    return call if isinstance(call, str) else call[0]


def drawing_calls(calls):
    """The trailing calls that draw one picture, without the calls that set up the mode."""
    def prepares(call):
        return name_of(call).lower().startswith(("init", "clear")) or call[1:2] == (OLD,)

    return list(itertools.takewhile(lambda call: not prepares(call), calls[::-1]))[::-1]


def trace(checkout, panel, mode, old, new, bus=None, twice=False, calls=None):
    """Returns the driver's bus trace. `twice`, for timing, shows `new` twice and skips Clear()."""
    bus = bus or Bus()
    calls = calls or PANELS[panel][mode]
    if twice:
        calls = [call for call in calls if name_of(call) != "Clear"] + drawing_calls(calls)
    stand_ins = {"waveshare_epd.epdconfig": board(bus), "RPi": mock.Mock(), "RPi.GPIO": mock.Mock()}
    if panel in SEPARATE:
        checkout = checkout / "E-paper_Separate_Program" / SEPARATE[panel]
    with imported(checkout / PACKAGE, module_of(panel), stand_ins) as driver:
        epd = driver.EPD()
        for call in calls:
            bus.begin_call()
            method, *words = [call] if isinstance(call, str) else call
            getattr(epd, method)(*[argument(epd, word, old, new) for word in words])
    bus.wait()
    return bus.trace()
