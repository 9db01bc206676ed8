# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for gpiozero's single-pin devices, and for its SPIDevice."""
from __future__ import annotations

import re
import time
from types import ModuleType
from typing import Any

from .board import board, not_installed
from .rpi_gpio import HEADER
from .spi import PanelBus

OUTPUTS = "OutputDevice", "DigitalOutputDevice", "LED"
INPUTS = "InputDevice", "DigitalInputDevice", "Button"
POLL_INTERVAL_S = 0.01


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

    def _wait_for(self, active: bool, timeout: float | None) -> bool:
        if active == self._active_low and not board().is_output(self._pin):
            return board().wait_while_busy(timeout)
        deadline = float("inf") if timeout is None else time.monotonic() + timeout
        # A program that waits here for BUSY to rise is for an UltraChip, and Board ends it.
        while self.is_active != active:
            if time.monotonic() >= deadline:
                return False
            time.sleep(POLL_INTERVAL_S)
        return True

    def wait_for_active(self, timeout: float | None = None) -> bool:
        return self._wait_for(True, timeout)

    def wait_for_inactive(self, timeout: float | None = None) -> bool:
        return self._wait_for(False, timeout)

    wait_for_press, wait_for_release = wait_for_active, wait_for_inactive


def _add_classes(module: ModuleType) -> None:
    device = type("Device", (), dict(pin_factory=None, _default_pin_factory=lambda: None))
    gpio_device = type("GPIODevice", (device,), {})
    error = type("GPIOZeroError", (Exception,), {})
    for base, *others in OUTPUTS, INPUTS:
        kind = vars(module)[base] = type(base, (gpio_device,), {})
        vars(module).update({name: type(name, (kind,), {}) for name in others})
    vars(module).update(Device=device, GPIODevice=gpio_device, GPIOZeroError=error,
                        SPIDevice=type("SPIDevice", (device,), {}),
                        GPIODeviceError=type("GPIODeviceError", (error,), {}))


def patch(module: ModuleType, installed: bool) -> None:
    def real(kind: type, what: str) -> object:
        if not installed:
            raise not_installed("gpiozero", what)
        return object.__new__(kind)

    def new_pin(kind: type, pin: object = None, *arguments: Any, **options: Any) -> object:
        is_output, number = issubclass(kind, module.OutputDevice), _number(pin)
        if not board().pins.claim(number, is_output):
            return real(kind, f"pin {pin}")
        # gpiozero 1 also takes pull_up or active_high as the second argument.
        if is_output:
            active_high = options.get("active_high", arguments[0] if arguments else True)
            output = PanelPin(number, active_low=not active_high)
            output.value = bool(options.get("initial_value"))
            return output
        pull_up = options.get("pull_up",
                              arguments[0] if arguments else issubclass(kind, module.Button))
        return PanelPin(number, active_low=bool(pull_up) or options.get("active_state") is False)

    def new_spi(kind: type, *arguments: Any, **options: Any) -> object:
        port, device = options.get("port", 0), options.get("device", 0)
        if kind is module.SPIDevice and board().claim_bus(port, device):
            return PanelSpi()
        return real(kind, "that SPI device")

    if not installed:
        _add_classes(module)
    module.GPIODevice.__new__ = staticmethod(new_pin)
    module.SPIDevice.__new__ = staticmethod(new_spi)
