# SPDX-License-Identifier: GPL-2.0-only
"""Intercepts imports of hardware modules, wherever those are located and even if they are missing.

An installed package is imported as usual and then patched, so whatever does not concern the panel
still uses the real hardware. For a missing package, an empty module is patched instead.
"""
from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from .._launcher import OTHER_LIBRARY, PYTHON, tell_launcher

# For each hardware module, the module here whose patch() stands in for it
STAND_INS = {"spidev": "spi", "RPi": None, "RPi.GPIO": "rpi_gpio", "gpiod": "libgpiod",
             "gpiodevice": "libgpiod", "gpiozero": "gpio_zero", "smbus": "eeprom",
             "smbus2": "eeprom"}
# These reach the hardware in ways that have no stand-in, so their programs need `epdctl lend`.
OTHER_LIBRARIES = {"adafruit_epd", "Adafruit_PureIO", "lgpio", "periphery", "pigpio", "wiringpi"}


def _gpiozero_is_importing() -> bool:
    return any(str(frame.f_globals.get("__name__")).startswith("gpiozero.")
               for frame in _our_module("program").callers())


def _our_module(name: str) -> Any:
    return importlib.import_module(f"{__package__}.{name}")


class _Finder:
    def __init__(self) -> None:
        self._importing: set[str] = set()

    def find_spec(self, name: str, path: Sequence[str] | None,
                  target: ModuleType | None = None) -> ModuleSpec | None:
        if name in self._importing:
            return None
        if name in OTHER_LIBRARIES and not self._importing and not _gpiozero_is_importing():
            tell_launcher(OTHER_LIBRARY)
        loader: Any = self
        if name in STAND_INS:
            return ModuleSpec(name, loader, is_package=True)
        last = name.rpartition(".")[2].lower()
        if ("epd" in last or "config" in last) and not name.startswith("ssd16xx_epd"):
            spec = PathFinder.find_spec(name, path)
            if spec and (source := _epdconfig_source(spec)):
                spec.loader, spec.loader_state = loader, source
                return spec
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if name not in STAND_INS:
            assert module.__spec__
            _our_module("epdconfig").fill(module, module.__spec__.loader_state)
            return
        real = self._import_real(name)
        sys.modules[name] = real or module
        if stand_in := STAND_INS[name]:
            _our_module(stand_in).patch(real or module, installed=real is not None)

    def _import_real(self, name: str) -> ModuleType | None:
        del sys.modules[name]
        self._importing.add(name)
        try:
            return importlib.import_module(name)
        except Exception:
            # gpiozero chooses its back end by which imports work.
            if _gpiozero_is_importing():
                raise
            return None
        finally:
            self._importing.discard(name)


def _epdconfig_source(spec: ModuleSpec) -> str | None:
    """The module's source if it is Waveshare's epdconfig, or else None.

    The file is recognised by its contents, because programs rename their copies of it.
    """
    if not (spec.origin or "").endswith(".py"):
        return None
    try:
        with open(str(spec.origin), encoding="utf-8", errors="replace") as file:
            source = file.read()
    except OSError:
        return None
    needed = "DC_PIN", "def module_init", "def digital_write", "def spi_writebyte"
    # A module that also drives the panel or a touch controller has to run as it is.
    other_jobs = "def send_command", "def i2c_"
    if any(word in source for word in other_jobs):
        return None
    return source if all(word in source for word in needed) else None


def install() -> None:
    tell_launcher(PYTHON)
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
