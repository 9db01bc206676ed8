# SPDX-License-Identifier: GPL-2.0-only
"""The panel's pins and its SPI bus, as a program sees them.

Programs number and name their pins in every way, so a pin's role comes from what is done with it:

    D/C     is the output whose level changes from one SPI transfer to the next
    reset   is an output that is pulsed low between transfers
    BUSY    is a pin that is read and never driven
"""
from __future__ import annotations

import atexit
import contextlib
import functools
import os
import time
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from .._errors import Error, UsageError
from .._panel import Panel
from .._launcher import USED_SCREEN, tell_launcher
from . import program
from .decoder import ACTIVATE, Decoder, OtherController, OtherSize
from .pins import Pins, callers_wiring
from .screen import RunPanel, Screen

# On an UltraChip controller BUSY is high when idle. Ours is low when idle, so a program written for
# an UltraChip polls it for ever, and is stopped after this many reads.
MOST_IDLE_BUSY_READS = 25
# UltraChip programs send this while they poll BUSY. So, by mistake, does Waveshare's module for the
# 2.9" (B) V4, which has an SSD16xx.
ULTRACHIP_GET_STATUS = 0x71
# No refresh is shorter than this.
SHORTEST_REFRESH_S = 0.25
READ_STATUS, SSD1683_STATUS = 0x2f, 0x01


def _bytes(values: Iterable[int]) -> bytes:
    if isinstance(values, (bytes, bytearray)):
        return bytes(values)
    # Programs invert with ~, and leave it to spidev to drop the sign.
    return bytes([int(value) & 0xff for value in values])


class Board:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.screen = Screen(panel)
        self.pins = Pins(panel)
        self._decoder = Decoder(self.screen.width, self.screen.height)
        # The level of each output pin, ordered so that the pin that was set last comes last
        self._levels: dict[int, int] = {}
        self._dc: int | None = None
        # The outputs that were low while a command was sent: D/C and chip select
        self._bus_pins: set[int] = set()
        self._busy_until = 0.0
        self._seen_busy = self._used = False
        self._last_command = self._idle_busy_reads = 0
        atexit.register(self._finish, os.getpid())

    def claim_bus(self, bus: int, chip_select: int) -> bool:
        """Whether this SPI device stands for the panel.

        Vendors' libraries open spidev0.0, whichever chip select the panel is on.
        """
        return f"spi{bus}.{chip_select}" == self.panel.device or (
            (bus, chip_select) == (0, 0)
            and (not os.path.exists("/dev/spidev0.0") or callers_wiring() is not None))

    def forget_pins(self) -> None:
        """Forgets the pins' roles, because the program is setting its pins up again."""
        self._levels.clear()
        self._dc, self._bus_pins = None, set()

    def set_pin(self, pin: int, level: object) -> None:
        before = self._levels.pop(pin, None)
        self._levels[pin] = 1 if level else 0
        if before is None:
            # The program may be starting again with other pins.
            self._dc, self._bus_pins = None, set()
        elif level and not before and pin not in self._bus_pins:
            self._idle_busy_reads = 0
            self._checked(self._decoder.reset)

    def is_output(self, pin: int) -> bool:
        return pin in self._levels

    def get_pin(self, pin: int) -> int:
        """Reading BUSY waits for the picture, so that the program's own timeout cannot run out."""
        if self.is_output(pin):
            return self._levels[pin]
        # The first read of a refresh is 1, for programs that check that BUSY rises.
        if time.monotonic() < self._busy_until:
            self._busy_until = 0.0
            self._seen_busy = True
            return 1
        self.wait_while_busy()
        return 0

    def is_busy(self) -> bool:
        """Whether a refresh has begun whose end the program has not seen."""
        return self._seen_busy or self.screen.is_unfinished

    def wait_while_busy(self, timeout: float | None = None) -> bool:
        """Waits until the last frame is on the glass. Returns False on a timeout."""
        self._busy_until, self._seen_busy = 0.0, False
        self._idle_busy_reads += 1
        if self._idle_busy_reads > MOST_IDLE_BUSY_READS and (
                self._last_command == ULTRACHIP_GET_STATUS or not self._decoder.is_for_ssd16xx):
            self.refuse_controller()
        return bool(self._checked(self.screen.wait, timeout))

    def _is_data(self) -> bool:
        if self._dc is None:
            self._bus_pins.update(pin for pin, level in self._levels.items() if not level)
            self._dc = next((pin for pin in reversed(self._levels)
                             if pin in self._bus_pins and self._levels[pin]), None)
        return self._dc is not None and bool(self._levels[self._dc])

    def write(self, values: Iterable[int]) -> None:
        if self._is_data():
            self._decoder.data(_bytes(values))
            return
        program.check_not_failed()
        if not self._used:
            self._used = True
            tell_launcher(USED_SCREEN)
        for command in _bytes(values):
            self._last_command = command
            if command != ULTRACHIP_GET_STATUS:
                self._idle_busy_reads = 0
            if command == ACTIVATE:
                self._decoder.has_color = program.has_color()
            if frame := self._checked(self._decoder.command, command):
                self._checked(self.screen.show, frame)
            if command == ACTIVATE:
                self._busy_until = time.monotonic() + SHORTEST_REFRESH_S

    def read(self, count: int) -> list[int]:
        """Answers a status read as an SSD1683 would.

        The 4.2" (B) V2 is sold with either of two controllers, and Waveshare's module reads the
        status to find out which.
        """
        return [SSD1683_STATUS if self._last_command == READ_STATUS else 0] * count

    def _checked(self, step: Callable[..., Any], *arguments: object) -> Any:
        """Calls `step`, and ends the program with a message if it fails."""
        try:
            return step(*arguments)
        except OtherController:
            self.refuse_controller()
        except OtherSize as error:
            self.refuse_size(program.size() or error.args)
        except Error as error:
            program.fail(error.exit_status, str(error))

    def _refuse(self, what: str, other_cure: str = "") -> NoReturn:
        program.fail(UsageError.exit_status,
                     f"this program is for {what}, but the screen is {self.panel.name} "
                     f"({self.screen.width}x{self.screen.height}). Choose that one in the "
                     f"program's settings.{other_cure}")

    def refuse_controller(self) -> NoReturn:
        self._refuse("a screen with an UltraChip or another controller that is not an SSD16xx",
                     " If the program is right, start it with 'sudo epdctl lend'.")

    def refuse_size(self, size: tuple[int, ...]) -> NoReturn:
        known = all(size) and sorted(size) != sorted(self.panel.size)
        self._refuse("a screen of {}x{}".format(*size) if known else "a screen of another size")

    def _finish(self, owner_pid: int) -> None:
        if os.getpid() == owner_pid and not program.has_failed():
            # A failure has been reported to the launcher, and the driver keeps the picture.
            with contextlib.suppress(SystemExit, KeyboardInterrupt):
                self._checked(self.screen.finish)


@functools.cache
def board() -> Board:
    """Created at first use, so that a program that never draws starts no helper process."""
    try:
        return Board(RunPanel())
    except Error as error:
        program.fail(error.exit_status, str(error))


def not_installed(package: str, what: str) -> ImportError:
    return ModuleNotFoundError(f"{what} is not the e-paper screen's, so it needs the Python "
                               f"package {package}, which is missing or does not work here",
                               name=package)
