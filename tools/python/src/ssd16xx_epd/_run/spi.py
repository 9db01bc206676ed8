# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for spidev."""
from __future__ import annotations

import re
from collections.abc import Iterable, Sized
from types import ModuleType
from typing import Any

from .board import board, not_installed


class PanelBus:
    """The panel's SpiDev. Its settings change nothing."""

    max_speed_hz, mode, bits_per_word = 4_000_000, 0, 8
    no_cs = cshigh = lsbfirst = threewire = loop = False

    def open(self, bus: int, device: int) -> None:
        pass

    def close(self) -> None:
        pass

    def writebytes(self, values: Iterable[int]) -> None:
        board().write(values)

    def readbytes(self, count: int) -> list[int]:
        return board().read(count)

    def xfer(self, values: Iterable[int], *timing: int) -> list[int]:
        board().write(values)
        return board().read(len(values) if isinstance(values, Sized) else 0)

    writebytes2 = writebytes
    xfer2 = xfer3 = xfer
    # gpiozero's names
    write, read, transfer = writebytes, readbytes, xfer


def patch(module: ModuleType, installed: bool) -> None:
    real = module.SpiDev if installed else None

    class SpiDev:
        """Delegates to PanelBus or to a real SpiDev, depending on the device that is opened."""

        _target: Any

        def __init__(self, bus: int = -1, client: int = -1) -> None:
            vars(self)["_target"] = PanelBus()
            if bus >= 0:
                self.open(bus, client)

        def open(self, bus: int, device: int) -> None:
            if board().claim_bus(bus, device):
                target: Any = PanelBus()
            elif real:
                target = real()
                target.open(bus, device)
            else:
                raise not_installed("spidev", f"SPI bus {bus}, chip select {device},")
            vars(self)["_target"] = target

        def open_path(self, path: str) -> None:
            numbers = re.search(r"spidev(\d+)\.(\d+)$", path)
            if numbers:
                self.open(*map(int, numbers.groups()))
            elif real:
                vars(self)["_target"] = real()
                self._target.open_path(path)
            else:
                raise not_installed("spidev", path)

        def __getattr__(self, name: str) -> Any:
            return getattr(vars(self).get("_target"), name)

        def __setattr__(self, name: str, value: object) -> None:
            setattr(self._target, name, value)

        def __enter__(self) -> SpiDev:
            return self

        def __exit__(self, *exception: object) -> None:
            self.close()

    vars(module).update(SpiDev=SpiDev)
    vars(module).setdefault("__version__", "3.6")
