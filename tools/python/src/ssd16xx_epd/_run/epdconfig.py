# SPDX-License-Identifier: GPL-2.0-only
"""Replaces Waveshare's epdconfig, which guesses the host board and may load its own C library."""
from __future__ import annotations

import importlib
import re
import time
from collections.abc import Iterable
from types import ModuleType

from . import program
from .board import board
from .pins import wiring_in
from .spi import PanelBus


class Implementation:
    def __init__(self, pins: dict[str, int]) -> None:
        vars(self).update(pins)
        self.SPI = PanelBus()
        self._has_usual_pins = wiring_in(pins.get) is not None

    def module_init(self, *arguments: object, **options: object) -> int:
        # An epdconfig with other names for its pins is for a screen with several UltraChips.
        if not self._has_usual_pins:
            board().refuse_controller()
        board().forget_pins()
        return 0

    def module_exit(self, *arguments: object, **options: object) -> None:
        """The driver puts the panel to sleep by itself."""

    def digital_write(self, pin: int, value: object) -> None:
        if not self._has_usual_pins:
            board().refuse_controller()
        # Older versions of epdconfig wrap RPi.GPIO, so programs also call this function for their
        # own LEDs and buttons.
        if pin in board().pins.others:
            importlib.import_module("RPi.GPIO").output(pin, value)
        else:
            board().set_pin(pin, value)

    def digital_read(self, pin: int) -> int:
        if pin in board().pins.others:
            return int(importlib.import_module("RPi.GPIO").input(pin))
        return board().get_pin(pin)

    def delay_ms(self, delaytime: float) -> None:
        """Sleeps, except for the vendor's driver: the emulated controller needs no delays."""
        if program.driver() is None:
            time.sleep(delaytime / 1000)

    def spi_writebyte(self, data: Iterable[int]) -> None:
        board().write(data)

    spi_writebyte2 = DEV_SPI_nwrite = spi_writebyte

    def DEV_SPI_write(self, data: int) -> None:
        board().write([data])

    def DEV_SPI_read(self) -> int:
        return board().read(1)[0]


def fill(module: ModuleType, source: str) -> None:
    # A pin's first definition wins, because epdconfig defines the Raspberry Pi's pins first.
    found = re.findall(r"^\s*(\w+_PIN)\s*=\s*(\d+)", source, re.MULTILINE)
    implementation = Implementation({name: int(pin) for name, pin in reversed(found)})
    vars(module).update({name: getattr(implementation, name) for name in dir(implementation)
                         if not name.startswith("_")},
                        implementation=implementation, RaspberryPi=lambda: implementation)
