# SPDX-License-Identifier: GPL-2.0-only
"""The panel's pins and its SPI bus, as a program sees them. Pins have their BCM numbers."""
from __future__ import annotations

import atexit
import functools
import itertools
import os
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from .._errors import Error, UsageError
from .._panel import Panel, PreviewPanel
from .._server import tell_launcher
from . import program
from .decoder import ACTIVATE, Decoder, OtherController, OtherSize
from .screen import Screen

WAVESHARE = dict(reset=17, busy=24, dc=25, enable=18)
INKY = dict(reset=27, busy=17, dc=22)
CHIP_SELECTS = {"spi0.1": 7, "spi1.0": 18, "spi1.1": 17, "spi1.2": 16}
# What programs call their pins
PIN_NAMES = dict(reset=("reset_pin", "RST_PIN", "RESET_PIN"), busy=("busy_pin", "BUSY_PIN"),
                 dc=("dc_pin", "DC_PIN"), cs=("cs_pin", "CS_PIN"), enable=("pwr_pin", "PWR_PIN"))
NEAR_CALLERS = 4
# BUSY is always low, so a program that keeps looking is waiting for it to rise.
MOST_LOOKS_AT_BUSY = 25
# Sent in UltraChip BUSY loops, and by oversight in that of the 2.9" (B) V4
ULTRACHIP_GET_STATUS = 0x71
READ_STATUS, SSD1683_STATUS = 0x2f, 0x01


def wiring_in(look_up: Callable[[str], object]) -> dict[str, int] | None:
    """The pins by role, if those of an e-paper screen are named. An LCD has no BUSY."""
    pins = {role: pin for role, names in PIN_NAMES.items() for name in names
            if isinstance(pin := look_up(name), int)}
    return pins if {"dc", "busy"} <= pins.keys() else None


def _callers_wiring() -> dict[str, int] | None:
    for frame in itertools.islice(program.callers(), NEAR_CALLERS):
        owner = frame.f_locals.get("self")
        # Not getattr(), which would run the program's properties.
        names = {**frame.f_globals}
        for holder in [*reversed(type(owner).__mro__), owner]:
            names.update(getattr(holder, "__dict__", {}))
        if pins := wiring_in(names.get):
            return pins
    return None


def _attached_wiring(panel: Panel) -> dict[str, int]:
    pins = {}
    for role in WAVESHARE:
        try:
            with open(f"/sys/bus/spi/devices/{panel.device}/of_node/{role}-gpios", "rb") as cells:
                pins[role] = int.from_bytes(cells.read(8)[4:], "big")
        except OSError:
            pass
    pins = pins or (INKY if panel.name.startswith(("inky", "bonnet")) else WAVESHARE)
    return {"cs": CHIP_SELECTS.get(panel.device, 8), **pins}


def _bytes(values: Iterable[int]) -> bytes:
    if isinstance(values, (bytes, bytearray)):
        return bytes(values)
    # Programs invert with ~, and leave it to spidev to drop the sign.
    return bytes([int(value) & 0xff for value in values])


class Board:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.screen = Screen(panel)
        self._decoder = Decoder(self.screen.width, self.screen.height)
        # The driver's pins are never let through, even if the program has others in mind.
        attached = _attached_wiring(panel)
        self._pins = set(attached.values())
        self.adopt(attached)
        self._levels: dict[int, int] = {}
        self._is_data = self._used = False
        self._last_command = self._looks_at_busy = 0
        atexit.register(self._finish, os.getpid())

    def adopt(self, wiring: dict[str, int]) -> None:
        """A program for another maker's board has other pins."""
        self._dc, self._reset, self._busy = (wiring.get(role) for role in ("dc", "reset", "busy"))
        self._pins.update(wiring.values())

    def claim(self, pin: object) -> bool:
        """Whether a pin that the program is setting up is the panel's."""
        wiring = _callers_wiring()
        if wiring and pin in wiring.values():
            self.adopt(wiring)
        return self.owns(pin)

    def owns(self, pin: object) -> bool:
        return pin in self._pins

    def claim_bus(self, bus: int, chip_select: int) -> bool:
        """Vendors' libraries open the first chip select, wherever the panel is."""
        return f"spi{bus}.{chip_select}" == self.panel.device or (
            (bus, chip_select) == (0, 0)
            and (not os.path.exists("/dev/spidev0.0") or _callers_wiring() is not None))

    def set_pin(self, pin: int, level: object) -> None:
        self._levels[pin] = 1 if level else 0
        if pin == self._dc:
            self._is_data = bool(level)
        elif pin == self._reset and not level:
            self._looks_at_busy = 0
            self._decode(self._decoder.reset)

    def get_pin(self, pin: int) -> int:
        if pin != self._busy:
            return self._levels.get(pin, 0)
        self._looks_at_busy += 1
        if self._looks_at_busy > MOST_LOOKS_AT_BUSY:
            self.refuse_controller()
        return 0

    def write(self, values: Iterable[int]) -> None:
        if self._is_data:
            self._decoder.data(_bytes(values))
            return
        program.check_not_failed()
        if not self._used:
            self._used = True
            tell_launcher(0)
        for command in _bytes(values):
            self._last_command = command
            if command != ULTRACHIP_GET_STATUS:
                self._looks_at_busy = 0
            if command == ACTIVATE:
                self._decoder.has_color = program.has_color()
            if frame := self._decode(self._decoder.command, command):
                self._decode(self.screen.show, frame)

    def read(self, count: int) -> list[int]:
        """The 4.2" (B) V2 is sold with two controllers, and its module asks which this is."""
        return [SSD1683_STATUS if self._last_command == READ_STATUS else 0] * count

    def _decode(self, step: Callable[..., Any], *arguments: object) -> Any:
        try:
            return step(*arguments)
        except OtherController:
            self.refuse_controller()
        except OtherSize as error:
            self.refuse_size(program.size() or error.args)
        except Error as error:
            program.fail(error.exit_status, str(error))

    def _refuse(self, what: str) -> NoReturn:
        program.fail(UsageError.exit_status,
                     f"this program is for {what}, but the screen is {self.panel.name} "
                     f"({self.screen.width}x{self.screen.height}). Choose that one in the "
                     "program's settings.")

    def refuse_controller(self) -> NoReturn:
        self._refuse("a screen with an UltraChip or another controller that is not an SSD16xx")

    def refuse_size(self, size: tuple[int, ...]) -> NoReturn:
        known = all(size) and sorted(size) != sorted(self.panel.size)
        self._refuse("a screen of {}x{}".format(*size) if known else "a screen of another size")

    def _finish(self, owner: int) -> None:
        if os.getpid() == owner and not program.has_failed():
            try:
                self._decode(self.screen.finish)
            except SystemExit:
                pass  # The launcher has been told.


@functools.cache
def board() -> Board:
    """Opened at the first use, so that a Python that never draws starts no helper process."""
    try:
        if file := os.environ.get("EPDCTL_RUN_PREVIEW"):
            return Board(PreviewPanel(os.environ["EPDCTL_RUN_PANEL"], file))
        return Board(Panel(os.environ.get("EPDCTL_RUN_PANEL")))
    except Error as error:
        program.fail(error.exit_status, str(error))


def not_installed(package: str, what: str) -> ImportError:
    return ModuleNotFoundError(f"{what} is not the e-paper screen's, so it needs the Python "
                               f"package {package}, which is missing or does not work here",
                               name=package)
