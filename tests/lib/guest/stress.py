# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the stress cases: run length, threads, failing allocations and leak detection."""
import functools
import os
import time

from .system import kernel_log, read, write

FULL_LENGTH = os.environ.get("EPD_STRESS") == "full"
SEED = int(os.environ.get("EPD_SEED") or 1)
# The SPI core logs every failed transfer itself.
SPI_CORE_COMPLAINTS = ("SPI transfer failed: -5", "failed to transfer one message",
                       "noqueue transfer failed")
FAILSLAB = "/sys/kernel/debug/failslab/"
KMEMLEAK = "/sys/kernel/debug/kmemleak"
KMEMLEAK_MIN_AGE_S = 5


def length(short, full):
    return full if FULL_LENGTH else short


class Background:
    """Calls `step` in a thread, over and over, until it is stopped or returns true."""

    def __init__(self, step):
        import threading
        self.steps, self._stopping, self._error = 0, False, None
        self._thread = threading.Thread(target=self._loop, args=[step], daemon=True)
        self._thread.start()

    def _loop(self, step):
        try:
            while not self._stopping and not step():
                self.steps += 1
        except Exception as error:
            self._error = error

    @property
    def running(self):
        return self._thread.is_alive()

    def join(self):
        self._thread.join()
        if self._error:
            raise self._error

    def stop(self):
        self._stopping = True
        self.join()


@functools.cache
def _bounds(function):
    with open("/proc/kallsyms") as symbols:
        start = next(line for line in symbols if line.endswith(f" {function}\n"))
        return ["0x" + line.split()[0] for line in (start, next(symbols))]


def spare_allocations_under(function):
    """Have with_failing_allocation() skip the allocations made inside one kernel function."""
    start, end = _bounds(function)
    write(FAILSLAB + "reject-start", start)
    write(FAILSLAB + "reject-end", end)


def with_failing_allocation(nth, action):
    """Run `action` while this thread's `nth` slab allocation fails.

    Returns whether `action` reached that allocation, and the OSError that it raised or None.
    """
    write(FAILSLAB + "verbose", 0)
    write(FAILSLAB + "ignore-gfp-wait", 0)
    fd, error = os.open("/proc/thread-self/fail-nth", os.O_RDWR), None
    os.write(fd, b"%d" % nth)
    try:
        action()
    except OSError as raised:
        error = raised
    finally:
        left = int(os.pread(fd, 32, 0))
        os.write(fd, b"0")
        os.close(fd)
    return left == 0, error


def live_allocations():
    """How many slab and vmalloc blocks the kernel holds: kmemleak has an object for each."""
    time.sleep(2)
    # Shrinking the cache also releases its freed objects from KASAN's quarantine.
    write("/sys/kernel/slab/kmemleak_object/shrink", 1)
    return int(read("/sys/kernel/slab/kmemleak_object/objects").split()[0])


def assert_no_leak():
    kernel_log.allow("kmemleak")
    time.sleep(KMEMLEAK_MIN_AGE_S)
    # A block is reported once two scans have found it unchanged.
    for _ in range(2):
        write(KMEMLEAK, "scan")
    report = read(KMEMLEAK)
    write(KMEMLEAK, "clear")
    assert not report, report[:6000]
    assert read("/proc/lockdep_stats").split("debug_locks:")[1].split()[0] == "1", \
        "lockdep has turned itself off"
