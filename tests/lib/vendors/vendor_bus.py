# SPDX-License-Identifier: GPL-2.0-only
"""A mock SPI bus and GPIOs for a vendor's driver, which record its traffic as a trace."""
import contextlib
import importlib
import sys
import types
from unittest import mock


class Bus:
    """Records events. Time advances when the driver sleeps, and per byte if @clock_hz is set.

    A read of BUSY is recorded as a `wait` event.
    """

    def __init__(self, clock_hz=0):
        self.byte_us = clock_hz and 8_000_000 // clock_hz
        self.events = []
        # For each call into the driver: the number of events before the call, and its start time.
        self.calls = []
        self.now_us = 0
        self.is_data = False
        self.reset_level = 1

    def begin_call(self):
        self.calls.append((len(self.events), self.now_us))

    def sleep(self, seconds):
        self.now_us += round(seconds * 1e6)

    def reset(self, level):
        if level != self.reset_level:
            self.reset_level = level
            self.events.append((self.now_us, f"reset {level}", bytearray()))

    def wait(self):
        self.events.append((self.now_us, "wait", bytearray()))

    def write(self, values):
        # Drivers invert with ~, and leave it to spidev to drop the sign.
        data = bytearray(value & 0xff for value in values)
        if not self.is_data:
            self.events += [(self.now_us, "cmd", bytearray([command])) for command in data]
        elif self.events[-1][1] == "data":
            self.events[-1][2].extend(data)
        else:
            self.events.append((self.now_us, "data", data))
        self.now_us += self.byte_us * len(data)

    def trace(self):
        return "".join(f"{time} {event} {data.hex(' ')}".strip() + "\n"
                       for time, event, data in self.events)


@contextlib.contextmanager
def imported(folder, module, stand_ins):
    """A fresh copy of `module` of the package in `folder`, without running its __init__."""
    package = types.ModuleType(folder.name)
    package.__path__ = [str(folder)]
    with (mock.patch.dict(sys.modules, {folder.name: package, **stand_ins}),
          mock.patch.object(sys, "dont_write_bytecode", True)):
        yield importlib.import_module(f"{folder.name}.{module}")
