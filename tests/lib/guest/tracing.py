# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's trace events."""
import os

from .system import read, write

TRACEFS = "/sys/kernel/tracing"


def module_range(name):
    """Addresses that include all of a module's code."""
    fields = next(line.split() for line in read("/proc/modules").splitlines()
                  if line.startswith(name + " "))
    return int(fields[5], 16), int(fields[5], 16) + int(fields[1])


class Tracer:
    """`with Tracer("system/event", ...) as tracer:`"""

    def __init__(self, *events, filter=None):
        self.events, self.filter = events, filter

    def __enter__(self):
        write(TRACEFS + "/trace_clock", "mono")
        os.close(os.open(TRACEFS + "/trace", os.O_WRONLY | os.O_TRUNC))
        for event in self.events:
            if self.filter:
                write(f"{TRACEFS}/events/{event}/filter", self.filter)
            write(f"{TRACEFS}/events/{event}/enable", 1)
        return self

    def __exit__(self, *error):
        for event in self.events:
            write(f"{TRACEFS}/events/{event}/enable", 0)
            write(f"{TRACEFS}/events/{event}/filter", 0)

    def lines(self, containing=""):
        return [line for line in read(TRACEFS + "/trace").splitlines()
                if containing in line and not line.startswith("#")]
