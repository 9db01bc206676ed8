# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for smbus and smbus2, so that Inky's library finds its board without I2C."""
from __future__ import annotations

import errno
import itertools
import struct
from types import ModuleType
from typing import Any

from . import program
from .board import board, not_installed

BUS, ADDRESS = 1, 0x50
PCB_VERSION = 12
COLORS = "black", "red", "yellow"
# Pimoroni's numbers for the boards of each size, by colour
VARIANTS = {(212, 104): (4, 1, 5), (250, 122): (10, 11, 12), (400, 300): (3, 8, 2)}
SSD1683_VARIANTS = 17, 18, 19
WHAT_RED_HT_VARIANT = 6


def _describe_panel() -> bytes:
    """The EEPROM of the Inky that has the panel's size and colours."""
    panel = board().panel
    size = max(panel.size), min(panel.size)
    if size not in VARIANTS:
        program.fail(2, f"this program is for an Inky, but the screen is {panel.name} "
                        f"({panel.width}x{panel.height}), and there is no Inky of that size")
    color = COLORS.index(panel.colors[2]) if len(panel.colors) > 2 else 0
    variant = (SSD1683_VARIANTS if "ssd1683" in panel.name else VARIANTS[size])[color]
    if panel.name == "inky-what-red-ht":
        variant = WHAT_RED_HT_VARIANT
    return struct.pack("<HHBBB22x", *size, color + 1, PCB_VERSION, variant)


def _constructor() -> Any:
    """The stack frame of the Inky constructor that is reading the EEPROM, or None."""
    for frame in itertools.islice(program.callers(), 2):
        if frame.f_code.co_name == "__init__" and frame.f_locals.get("resolution"):
            return frame
    return None


def _read_eeprom() -> bytes:
    constructor = _constructor()
    if constructor and sorted(constructor.f_locals["resolution"]) != sorted(board().panel.size):
        board().refuse_size(tuple(constructor.f_locals["resolution"]))
    contents = _describe_panel()
    # An Inky class rejects the EEPROM of another board version, but works without an EEPROM.
    accepted = constructor and constructor.f_globals.get("SUPPORTED_DISPLAYS")
    if accepted and contents[6] not in accepted:
        raise OSError(errno.ENXIO, "no EEPROM")
    return contents


def patch(module: ModuleType, installed: bool) -> None:
    real = module.SMBus if installed else None

    class SMBus:
        """The real bus is opened at the first transfer that is not for an Inky's EEPROM."""

        def __init__(self, bus: Any = None, *arguments: Any, **options: Any) -> None:
            self._bus, self._options, self._real = bus, (arguments, options), None
            if bus not in (None, BUS):
                self._opened()

        def _opened(self) -> Any:
            if not real:
                raise not_installed(module.__name__, "that I2C device")
            if self._real is None:
                self._real = real(self._bus, *self._options[0], **self._options[1])
            return self._real

        def _transfer(self, call: str, address: int, *arguments: Any, **options: Any) -> Any:
            """The real transfer's result, or None if the caller should emulate the EEPROM."""
            is_eeprom = (self._bus, address) == (BUS, ADDRESS)
            if is_eeprom and next(program.callers()).f_code.co_name == "read_eeprom":
                return None
            try:
                return getattr(self._opened(), call)(address, *arguments, **options)
            except (ImportError, OSError):
                if not is_eeprom or not board().panel.name.startswith("inky"):
                    raise
                return None

        def open(self, bus: Any) -> None:
            self.close()
            self._bus = bus

        def write_i2c_block_data(self, i2c_addr: int, *arguments: Any, **options: Any) -> None:
            self._transfer("write_i2c_block_data", i2c_addr, *arguments, **options)

        def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = 32,
                                **options: Any) -> Any:
            data = self._transfer("read_i2c_block_data", i2c_addr, register, length, **options)
            if data is None:
                return list(_read_eeprom()[register:][:length].ljust(length, b"\0"))
            return data

        def close(self) -> None:
            if self._real is not None:
                self._real.close()
            self._real = None

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            return getattr(self._opened(), name)

        def __enter__(self) -> SMBus:
            return self

        def __exit__(self, *exception: object) -> None:
            self.close()

    vars(module).update(SMBus=SMBus)
