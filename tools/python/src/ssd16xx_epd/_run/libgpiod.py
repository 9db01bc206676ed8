# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for version 2 of gpiod, and for Pimoroni's gpiodevice."""
from __future__ import annotations

import enum
import functools
import re
import sys
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

from .board import board, not_installed

# The GPIO chip of the 40-pin header. It is number 4 on a Pi 5 with an older kernel.
HEADER_CHIPS = "/dev/gpiochip0", "/dev/gpiochip4"
ENUMS = dict(Value="INACTIVE ACTIVE", Direction="AS_IS INPUT OUTPUT",
             Bias="AS_IS UNKNOWN DISABLED PULL_UP PULL_DOWN", Edge="NONE RISING FALLING BOTH",
             Drive="PUSH_PULL OPEN_DRAIN OPEN_SOURCE", Clock="MONOTONIC REALTIME HTE")


def _number(line: object) -> Any:
    named = re.fullmatch(r"GPIO(\d+)", line) if isinstance(line, str) else None
    return int(named[1]) if named else line


def _by_line(config: dict[Any, Any]) -> dict[Any, Any]:
    """A key of `config` is one line or any collection of them."""
    return {line: settings for lines, settings in config.items()
            for line in ([lines] if isinstance(lines, (int, str)) else lines)}


def _is_output(settings: Any) -> bool | None:
    line = sys.modules["gpiod.line"]
    return {line.Direction.OUTPUT: True, line.Direction.INPUT: False}.get(
        getattr(settings, "direction", None))


def _missing(package: str, what: str) -> Callable[..., Any]:
    def refuse(*arguments: object, **options: object) -> None:
        raise not_installed(package, what)
    return refuse


class _Closing:
    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        raise NotImplementedError


class LineRequest(_Closing):
    """A request that includes panel lines. Any other lines in it are passed to a real request."""

    def __init__(self, lines: list[Any], panel_config: dict[Any, Any], real: Any) -> None:
        self.lines, self._real = lines, real
        self._value = sys.modules["gpiod.line"].Value
        self._settings: dict[int, Any] = {}
        # Whether the edge that was last waited for is BUSY's
        self._busy_fell = False
        self._configure(panel_config)

    def _configure(self, panel_config: dict[Any, Any]) -> None:
        for line, settings in panel_config.items():
            self._settings[_number(line)] = settings
            if _is_output(settings):
                self.set_value(line, getattr(settings, "output_value", 0))

    def _is_active_low(self, pin: int) -> bool:
        return bool(getattr(self._settings[pin], "active_low", False))

    def reconfigure_lines(self, config: dict[Any, Any]) -> None:
        others = _by_line(config)
        self._configure({line: others.pop(line) for line in list(others)
                         if _number(line) in self._settings})
        if others and self._real is not None:
            self._real.reconfigure_lines(others)

    def set_value(self, line: Any, value: Any) -> None:
        if (pin := _number(line)) in self._settings:
            board().set_pin(pin, bool(getattr(value, "value", value)) ^ self._is_active_low(pin))
        else:
            self._real.set_value(line, value)

    def get_value(self, line: Any) -> Any:
        if (pin := _number(line)) in self._settings:
            return self._value(board().get_pin(pin) ^ self._is_active_low(pin))
        return self._real.get_value(line)

    def set_values(self, values: dict[Any, Any]) -> None:
        for line, value in values.items():
            self.set_value(line, value)

    def get_values(self, lines: list[Any] | None = None) -> list[Any]:
        return [self.get_value(line) for line in lines or self.lines]

    def wait_edge_events(self, timeout: Any = None) -> Any:
        """A wait for BUSY ignores `timeout`.

        Inky's library fails after 5 s, and the driver may hold a picture back for longer.
        """
        has_busy = not all(map(board().is_output, self._settings))
        self._busy_fell = self._real is None or (has_busy and board().is_busy())
        if self._busy_fell:
            return board().wait_while_busy()
        return self._real.wait_edge_events(timeout)

    def read_edge_events(self, max_events: int | None = None) -> Any:
        if self._real is None or self._busy_fell:
            self._busy_fell = False
            return []
        return self._real.read_edge_events(max_events)

    def close(self) -> None:
        if self._real is not None:
            self._real.release()

    release = close

    @property
    def offsets(self) -> list[int]:
        return [_number(line) for line in self.lines]

    @property
    def num_lines(self) -> int:
        return len(self.lines)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


class Chip(_Closing):
    """The header's GPIO chip. The real one is opened only for a line that is not the panel's."""

    def __init__(self, open_real: Callable[[], Any]) -> None:
        self._real = functools.cache(open_real)

    def line_offset_from_id(self, id: Any) -> Any:
        number = _number(id)
        return number if board().pins.claim(number, None) else self._real().line_offset_from_id(id)

    def request_lines(self, config: dict[Any, Any], *arguments: Any, **options: Any) -> Any:
        lines = _by_line(config)
        ours = {line: settings for line, settings in lines.items()
                if board().pins.claim(_number(line), _is_output(settings))}
        if not ours:
            return self._real().request_lines(config, *arguments, **options)

        pins, values = set(map(_number, ours)), dict(options.pop("output_values", None) or {})
        our_values = {line: values.pop(line) for line in list(values) if _number(line) in pins}
        if values:
            options["output_values"] = values
        others = {line: settings for line, settings in lines.items() if line not in ours}
        real = self._real().request_lines(others, *arguments, **options) if others else None
        request = LineRequest(list(lines), ours, real)
        request.set_values(our_values)
        return request

    def close(self) -> None:
        if self._real.cache_info().currsize:
            self._real().close()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real(), name)


def _add_version_2(module: ModuleType) -> None:
    line = sys.modules["gpiod.line"] = ModuleType("gpiod.line")
    make_enum: Any = enum.Enum
    vars(line).update({name: make_enum(name, members, start=0) for name, members in ENUMS.items()})
    vars(module).update(line=line, LineSettings=SimpleNamespace, LineRequest=LineRequest)


def _patch_gpiod(module: ModuleType) -> None:
    real = getattr(module, "Chip", _missing("gpiod", "that pin"))
    if not hasattr(module, "LineSettings"):
        _add_version_2(module)

    def open_chip(path: Any, *arguments: Any) -> Any:
        if path in HEADER_CHIPS:
            return Chip(lambda: real(path, *arguments))
        return real(path, *arguments)

    def request_lines(path: str, *arguments: Any, **options: Any) -> Any:
        with open_chip(path) as chip:
            return chip.request_lines(*arguments, **options)

    # Chip must stay a class, because programs use it in annotations and read its constants.
    kind = type("Chip", (), {name: value for name, value in vars(real).items() if name.isupper()}
                | {"__new__": lambda _, *arguments, **options: open_chip(
                    *arguments, *options.values())})
    vars(module).update(Chip=kind, request_lines=request_lines)


def _patch_gpiodevice(module: ModuleType) -> None:
    missing = _missing("gpiodevice", "that pin")
    find = getattr(module, "find_chip_by_platform", missing)
    check = getattr(module, "check_pins_available", missing)

    def check_pins_available(chip: Any, pins: Any, *arguments: Any, **options: Any) -> Any:
        others = {label: pin for label, pin in (pins or {}).items()
                  if not board().pins.claim(_number(pin), None)}
        return not others or check(chip, others, *arguments, **options)

    vars(module).update(find_chip_by_platform=lambda: Chip(find),
                        check_pins_available=check_pins_available)


def patch(module: ModuleType, installed: bool) -> None:
    (_patch_gpiod if module.__name__ == "gpiod" else _patch_gpiodevice)(module)
