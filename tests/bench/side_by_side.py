# SPDX-License-Identifier: GPL-2.0-only
"""How long Waveshare's and Pimoroni's own drivers take from a call to the finished picture."""
import json
import os
import subprocess
from pathlib import Path

from PIL import Image

from tests.lib.catalogue import EPD_REPLAY, catalogue
from tests.lib.vendors import pimoroni, waveshare
from tests.lib.vendors.vendor_bus import Bus

VENDORS = {"EPD_WAVESHARE": waveshare, "EPD_INKY": pimoroni}


def _replay(*arguments):
    return json.loads(subprocess.check_output([EPD_REPLAY, "--json", *arguments]))


def _size(name):
    return catalogue()[name]["width"], catalogue()[name]["height"]


def _changed_size(name, mode):
    """The size of the area to change: the whole screen, or as much as the vendor's partial can."""
    if mode == "partial" and waveshare.WINDOW_LIMIT in waveshare.PANELS[name][mode][-1]:
        return waveshare.WINDOW_LIMIT, waveshare.WINDOW_LIMIT
    return _size(name)


def panels():
    """For each panel, the vendor's modes and the size of the change in each."""
    return {name: {mode: _changed_size(name, mode) for mode in modes}
            for variable, vendor in VENDORS.items() if os.environ.get(variable)
            for name, modes in vendor.PANELS.items()}


def vendor_ms(name, mode, clock_hz, folder):
    """The vendor's milliseconds from call to finished picture, for two pictures in a row."""
    variable, vendor = next(item for item in VENDORS.items() if name in item[1].PANELS)
    picture = Image.new("RGB", _size(name), "white")
    bus = Bus(clock_hz)
    events = vendor.trace(Path(os.environ[variable]), name, mode, picture, picture, bus,
                          twice=True).splitlines()

    def play(lines):
        path = folder / "vendor.trace"
        path.write_text("\n".join([f"0 glass panel={name} clock={clock_hz}", *lines, ""]))
        return _replay(path)["runs"][0]

    def took_ms(earlier, refresh):
        """The time from the first driver call after `earlier` until `refresh` has drawn."""
        count, time_us = next(call for call in bus.calls if call[0] >= earlier["line"] - 1)
        # The trace's timestamps omit the waits for BUSY. Replay the trace up to the call, to get
        # the call's time with those waits included.
        called_us = play([*events[:count], f"{time_us} deselect"])["stats"]["now_us"]
        return (refresh["drawn_us"] - called_us) / 1000

    *_, before, first, second = [{"line": 0}, *play(events)["refreshes"]]
    return took_ms(before, first), took_ms(first, second)


def waveshare_loop(name, clock_hz, folder):
    """The flashes and seconds of one init, Clear, display and sleep, as in Waveshare's demos."""
    if not os.environ.get("EPD_WAVESHARE"):
        return None
    picture = Image.new("RGB", _size(name), "black")
    events = waveshare.trace(Path(os.environ["EPD_WAVESHARE"]), name, "full", picture, picture,
                             Bus(clock_hz), calls=["init", "Clear", waveshare.DISPLAY, "sleep"])
    # Drop the trace's final wait for BUSY, because BUSY stays high in deep sleep.
    events = events.splitlines()[:-1]
    path = folder / "loop.trace"
    path.write_text("\n".join([f"0 glass panel={name} clock={clock_hz}", *events, ""]))
    stats = _replay(path)["runs"][0]["stats"]
    return stats["flashes"], stats["now_us"] / 1e6
