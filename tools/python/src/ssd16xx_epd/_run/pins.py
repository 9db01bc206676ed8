# SPDX-License-Identifier: GPL-2.0-only
"""Decides which of a program's pins lead to the panel. Pins have their BCM numbers."""
from __future__ import annotations

import errno
import itertools
from collections.abc import Callable

from .._panel import Panel
from . import program

WAVESHARE = dict(reset=17, busy=24, dc=25, enable=18)
INKY = dict(reset=27, busy=17, dc=22)
CHIP_SELECTS = {"spi0.1": 7, "spi1.0": 18, "spi1.1": 17, "spi1.2": 16}
LABELS = dict(reset="RST", busy="BUSY", dc="DC", cs="CS", enable="PWR")
# What programs call their pins
PIN_NAMES = dict(reset=("reset_pin", "RST_PIN", "RESET_PIN"), busy=("busy_pin", "BUSY_PIN"),
                 dc=("dc_pin", "DC_PIN"), cs=("cs_pin", "CS_PIN"), enable=("pwr_pin", "PWR_PIN"))
# How many of the program's stack frames are searched for those names
NEAR_CALLERS = 4


def wiring_in(look_up: Callable[[str], object]) -> dict[str, int] | None:
    """The pins by role, or None unless both D/C and BUSY are named. That rules out an LCD."""
    pins = {role: pin for role, names in PIN_NAMES.items() for name in names
            if isinstance(pin := look_up(name), int)}
    return pins if {"dc", "busy"} <= pins.keys() else None


def callers_wiring() -> dict[str, int] | None:
    """The panel's pins as the calling code names them, which may be for another maker's board."""
    for frame in itertools.islice(program.callers(), NEAR_CALLERS):
        owner = frame.f_locals.get("self")
        # Not getattr(), which would run the program's properties.
        names = {**frame.f_globals}
        for holder in [*reversed(type(owner).__mro__), owner]:
            names.update(getattr(holder, "__dict__", {}))
        if pins := wiring_in(names.get):
            return pins
    return None


def devicetree_wiring(device: str) -> dict[str, int]:
    """The pins that the driver holds; none for a preview."""
    pins = {}
    for role in WAVESHARE:
        try:
            with open(f"/sys/bus/spi/devices/{device}/of_node/{role}-gpios", "rb") as cells:
                pins[role] = int.from_bytes(cells.read(8)[4:], "big")
        except OSError:
            pass
    return pins


class Pins:
    def __init__(self, panel: Panel) -> None:
        held = devicetree_wiring(panel.device)
        usual = INKY if panel.name.startswith(("inky", "bonnet")) else WAVESHARE
        wiring = {"cs": CHIP_SELECTS.get(panel.device, 8), **(held or usual)}
        self._roles = {pin: role for role, pin in wiring.items()}
        self._driver_holds_them = bool(held)
        self._claimed: set[int] = set()
        # The pins that the program has set up through a real GPIO package
        self.others: set[object] = set()

    def claim(self, pin: object, is_output: bool | None, known_as: object = None) -> bool:
        """Returns True if this pin is the panel's, and False if the real GPIO package handles it.

        `is_output` is None if the program does not say. `known_as` is the program's number for the
        pin, if that is not the BCM one.
        """
        if not isinstance(pin, int):
            return False
        role = self._roles.get(pin)
        if role and is_output in (None, role != "busy"):
            if is_output is not None:
                self._claimed.add(pin)
            return True
        # A claimed pin stays the panel's, because programs turn outputs into inputs to release
        # them.
        if pin in self._claimed or (known_as or pin) in (callers_wiring() or {}).values():
            self._claimed.add(pin)
            return True
        if role and self._driver_holds_them:
            cure = ("If the screen's board has no PWR pin, run 'sudo epdctl setup' again with "
                    "no-pwr, and reboot" if role == "enable" else "Use another pin")
            raise OSError(errno.EBUSY, f"GPIO{pin} is the e-paper screen's {LABELS[role]} pin, so "
                          f"it cannot be an {'output' if is_output else 'input'}. {cure}")
        self.others.add(pin)
        return False
