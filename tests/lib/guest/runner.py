# SPDX-License-Identifier: GPL-2.0-only
"""Runs the cases of DIR/plan in the guest, each in a process of its own.

Case N leaves DIR/N.result: a line with `passed`, `skipped` or `failed`, then the details.
"""
import gc
import importlib
import os
import select
import sys
import time

from .declare import Skip
from .native import lib
from .panel import VIRT, Panel
from .system import kernel_log, write

SIGKILL = 9
PI0_IDLE_S = 100


def _skip_long_sleeps():
    """Debian's ARMv6 kernel ticks when idle, so QEMU cannot jump over a sleep."""
    sleep, slept_s = time.sleep, 0

    def limited_sleep(seconds):
        nonlocal slept_s
        slept_s += seconds
        if slept_s > PI0_IDLE_S:
            raise Skip(f"it idles for over {PI0_IDLE_S} s, and the kernel of pi0 ticks when idle")
        sleep(seconds)

    time.sleep = limited_sleep


def _outcome(function, arguments, stem):
    kernel_log.start()
    try:
        value = function(**arguments)
        for panel in Panel.present[::-1]:
            panel.remove()
        assert not kernel_log.complaints(), "the kernel complained: " + kernel_log.complaints()[0]
        return f"passed\n{value!r}"
    except Skip as reason:
        return f"skipped\n{reason}"
    except Exception as error:
        from .report import failure
        return "failed\n" + failure(error, stem)


def _record(stem, text):
    with open(stem + ".result", "w") as file:
        file.write(text)


def _remove_panels():
    """Also removes epdctl's records of them, since the next case's panels get the same names."""
    write(VIRT + "/remove", "all")
    for name in os.listdir("/run"):
        if name.startswith("epdctl-spi"):
            os.remove("/run/" + name)


def _run(function, arguments, limit_s, stem):
    child = os.fork()
    if not child:
        status = 1
        try:
            os.setpgid(0, 0)
            _record(stem, _outcome(function, arguments, stem))
            status = 0
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            sys.stdout.flush()
            os._exit(status)

    handle = os.pidfd_open(child)
    if not select.select([handle], [], [], limit_s)[0]:
        with open(f"/proc/{child}/wchan") as wchan:
            _record(stem, f"failed\nstill running after {limit_s} s, in {wchan.read()}")
        # The case may be stuck in the kernel, so the remaining cases need a new boot.
        sys.exit(1)
    os.close(handle)
    # Kill what the case left running. The child is not reaped yet, so its ID cannot be reused.
    os.killpg(child, SIGKILL)
    status = os.waitpid(child, 0)[1]
    if status:
        _record(stem, f"failed\nthe case's process ended with status {status:#x}")
    _remove_panels()


def main(folder):
    lib.load()
    if os.uname().machine == "armv6l":
        _skip_long_sleeps()
    with open(folder + "/plan") as file:
        plan = eval(file.read())
    # Python was started with -S, which is quicker, but Pillow is among the site's packages.
    sys.path.append("/usr/lib/python3/dist-packages")
    modules = {module: importlib.import_module(module) for _, module, *_ in plan}
    # A garbage collection in a forked case would touch, and so copy, every page that it shares.
    gc.freeze()
    _remove_panels()
    open(folder + "/started", "w").close()
    for number, module, name, arguments, limit_s in plan:
        _run(getattr(modules[module], name), arguments, limit_s, f"{folder}/{number}")
