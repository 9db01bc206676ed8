# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for gpiozero's devices on one pin, and for its plain SPI device."""
from __future__ import annotations

import re
from types import ModuleType
from typing import Any

from .board import board, not_installed
from .rpi_gpio import HEADER
from .spi import PanelBus

PIN_DEVICES = ("OutputDevice", "DigitalOutputDevice", "LED", "InputDevice", "DigitalInputDevice",
               "Button")


def _number(pin: object) -> Any:
    named = re.fullmatch(r"(GPIO|BCM|BOARD|J8:|)(\d+)", str(pin).upper())
    if not named:
        return None
    return HEADER.get(int(named[2])) if named[1] in ("BOARD", "J8:") else int(named[2])


class PanelDevice:
    closed = False

    def close(self) -> None:
        self.closed = True

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class PanelSpi(PanelDevice):
    _spi = PanelBus()


class PanelPin(PanelDevice):
    def __init__(self, pin: int, active_low: bool) -> None:
        self._pin, self._active_low = pin, active_low

    @property
    def value(self) -> int:
        return board().get_pin(self._pin) ^ self._active_low

    @value.setter
    def value(self, value: object) -> None:
        board().set_pin(self._pin, bool(value) ^ self._active_low)

    @property
    def is_active(self) -> bool:
        return bool(self.value)

    is_pressed = is_lit = is_active

    def on(self) -> None:
        self.value = 1

    def off(self) -> None:
        self.value = 0

    def toggle(self) -> None:
        self.value = not self.value

    def wait_for_active(self, timeout: float | None = None) -> bool:
        while not self.value:
            pass  # The board ends a program that waits for a level that will never come.
        return True

    def wait_for_inactive(self, timeout: float | None = None) -> bool:
        while self.value:
            pass
        return True

    wait_for_press, wait_for_release = wait_for_active, wait_for_inactive


def _add_classes(module: ModuleType) -> None:
    device = type("Device", (), dict(pin_factory=None, _default_pin_factory=lambda: None))
    gpio_device = type("GPIODevice", (device,), {})
    error = type("GPIOZeroError", (Exception,), {})
    vars(module).update({name: type(name, (gpio_device,), {}) for name in PIN_DEVICES},
                        Device=device, GPIODevice=gpio_device, GPIOZeroError=error,
                        SPIDevice=type("SPIDevice", (device,), {}),
                        GPIODeviceError=type("GPIODeviceError", (error,), {}))


def patch(module: ModuleType, installed: bool) -> None:
    def real(kind: type, what: str) -> object:
        if not installed:
            raise not_installed("gpiozero", what)
        return object.__new__(kind)

    def new_pin(kind: type, pin: object = None, *arguments: Any, **options: Any) -> object:
        if not board().claim(_number(pin)):
            return real(kind, f"pin {pin}")
        pulled_up = options.get("pull_up", issubclass(kind, module.Button))
        return PanelPin(_number(pin), bool(pulled_up) or not options.get("active_high", True))

    def new_spi(kind: type, *arguments: Any, **options: Any) -> object:
        port, device = options.get("port", 0), options.get("device", 0)
        if kind is module.SPIDevice and board().claim_bus(port, device):
            return PanelSpi()
        return real(kind, "that SPI device")

    if not installed:
        _add_classes(module)
    module.GPIODevice.__new__ = staticmethod(new_pin)
    module.SPIDevice.__new__ = staticmethod(new_spi)
