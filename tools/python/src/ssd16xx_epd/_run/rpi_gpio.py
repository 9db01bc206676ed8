# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for RPi.GPIO."""
from __future__ import annotations

from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Any

from .board import board, not_installed

CONSTANTS = dict(LOW=0, HIGH=1, OUT=0, IN=1, BOARD=10, BCM=11, PUD_OFF=20, PUD_DOWN=21, PUD_UP=22,
                 RISING=31, FALLING=32, BOTH=33, VERSION="0.7.1")
# The BCM number at each position of the 40-pin header
HEADER = {3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10,
          21: 9, 22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19,
          36: 16, 37: 26, 38: 20, 40: 21}
EVENT_CALLS = ("add_event_detect", "add_event_callback", "remove_event_detect", "event_detected",
               "wait_for_edge")


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) else [value]


class Gpio:
    def __init__(self, real: dict[str, Any]) -> None:
        self._real = real
        self._mode: int | None = None
        # The BCM number of each channel that the program has used, or None if it is not the panel's
        self._pins: dict[int, int | None] = {}

    def _pass_on(self, call: str, channel: int, *arguments: Any, **options: Any) -> Any:
        if call not in self._real:
            raise not_installed("RPi.GPIO", f"pin {channel}")
        return self._real[call](channel, *arguments, **options)

    def _panel_pin(self, channel: int, is_output: bool | None) -> int | None:
        if channel not in self._pins:
            pin = HEADER.get(channel) if self._mode == CONSTANTS["BOARD"] else channel
            self._pins[channel] = pin if board().pins.claim(pin, is_output, channel) else None
        return self._pins[channel]

    def setmode(self, mode: int) -> None:
        if self._real:
            self._real["setmode"](mode)
        self._mode = mode

    def getmode(self) -> int | None:
        return self._real["getmode"]() if self._real else self._mode

    def setwarnings(self, state: bool) -> None:
        if self._real:
            self._real["setwarnings"](state)

    # rpi-lgpio, which replaces RPi.GPIO on the Pi 5, calls the channel argument chanlist.
    def setup(self, channel: Any = None, *arguments: Any, chanlist: Any = None,
              **options: Any) -> None:
        given = dict(zip(("direction", "pull_up_down", "initial"), arguments), **options)
        is_output = given.get("direction") == CONSTANTS["OUT"]
        for one in _listed(chanlist if channel is None else channel):
            self._pins.pop(one, None)
            pin = self._panel_pin(one, is_output)
            if pin is None:
                self._pass_on("setup", one, *arguments, **options)
            elif is_output and (given.get("initial") in (0, 1) or not board().is_output(pin)):
                board().set_pin(pin, given.get("initial") == 1)

    def output(self, channel: Any, value: Any) -> None:
        channels, levels = _listed(channel), _listed(value)
        for one, level in zip(channels, levels * len(channels)):
            if (pin := self._panel_pin(one, is_output=True)) is not None:
                board().set_pin(pin, level)
            else:
                self._pass_on("output", one, level)

    def input(self, channel: int) -> Any:
        if (pin := self._panel_pin(channel, is_output=False)) is not None:
            return board().get_pin(pin)
        return self._pass_on("input", channel)

    def gpio_function(self, channel: int) -> Any:
        if (pin := self._panel_pin(channel, None)) is not None:
            return CONSTANTS["OUT" if board().is_output(pin) else "IN"]
        return self._pass_on("gpio_function", channel)

    def cleanup(self, channel: Any = None, *, chanlist: Any = None) -> None:
        channel = chanlist if channel is None else channel
        if not self._real:
            return
        if channel is None:
            self._real["cleanup"]()
        elif others := [one for one in _listed(channel) if self._panel_pin(one, None) is None]:
            self._real["cleanup"](others)

    def event_call(self, call: str) -> Callable[..., Any]:
        def dispatch(channel: int, *arguments: Any, **options: Any) -> Any:
            if self._panel_pin(channel, None) is None:
                return self._pass_on(call, channel, *arguments, **options)
            # Once the picture is shown, both edges of BUSY have passed, so either wait is over.
            board().wait_while_busy()
            return channel
        return dispatch


def patch(module: ModuleType, installed: bool) -> None:
    gpio = Gpio(dict(vars(module)) if installed else {})
    for call in ("setmode", "getmode", "setwarnings", "setup", "output", "input", "gpio_function",
                 "cleanup"):
        setattr(module, call, getattr(gpio, call))
    for call in EVENT_CALLS:
        setattr(module, call, gpio.event_call(call))
    if not installed:
        vars(module).update(CONSTANTS)
