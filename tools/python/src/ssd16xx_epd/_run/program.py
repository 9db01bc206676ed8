# SPDX-License-Identifier: GPL-2.0-only
"""Inspects the calling program for what its bus traffic does not show, and ends it on failure."""
from __future__ import annotations

import contextlib
import os
import re
import sys
import threading
from collections.abc import Iterator
from types import FrameType
from typing import Any, NoReturn

from .._launcher import PYTHON, tell_launcher

# After a failure, a program that catches SystemExit, or draws from a thread, gets this long to
# clean up before it is ended by force.
GRACE_S = 3

_exit_status: int | None = None


def callers() -> Iterator[FrameType]:
    """The program's stack frames, innermost first."""
    frame: FrameType | None = sys._getframe()
    while frame:
        if not str(frame.f_globals.get("__name__")).startswith("ssd16xx_epd."):
            yield frame
        frame = frame.f_back


def driver() -> Any:
    """The instance of the vendor's driver class that is calling, or None."""
    for frame in callers():
        owner = frame.f_locals.get("self") if frame.f_code.co_argcount else None
        if hasattr(type(owner), "send_command") or hasattr(type(owner), "_send_command"):
            return owner
    return None


def has_color() -> bool | None:
    """Whether the calling driver has a colour plane; None if that is not known.

    The SPI traffic does not show this: an all-red picture sends the same bytes as a white picture
    from a black-and-white program.
    """
    owner = driver()
    if isinstance(getattr(owner, "colour", None), str):
        return True
    # A subclass may have changed the signature, so the vendor's own class is asked.
    for kind in reversed(type(owner).__mro__):
        code = getattr(vars(kind).get("display"), "__code__", None)
        if code:
            parameters = code.co_varnames[1:code.co_argcount]
            if any(re.search("red|yellow|^ry", name.lower()) for name in parameters[1:]):
                return True
            return False if len(parameters) == 1 else None
    return None


def size() -> tuple[int, int] | None:
    owner = driver()
    width, height = getattr(owner, "width", None), getattr(owner, "height", None)
    return (width, height) if isinstance(width, int) and isinstance(height, int) else None


def say(message: str) -> None:
    # Not sys.stderr, which programs redirect to their logs.
    with contextlib.suppress(OSError):
        os.write(2, f"epdctl: {message}\n".encode())


def _quit(exit_status: int) -> None:
    with contextlib.suppress(Exception):
        sys.stdout.flush()
    os._exit(exit_status)


def check_not_failed() -> None:
    if _exit_status is not None:
        raise SystemExit(_exit_status)


def has_failed() -> bool:
    return _exit_status is not None


def fail(exit_status: int, message: str) -> NoReturn:
    """Ends the program by SystemExit, since demos and services swallow other exceptions."""
    global _exit_status
    check_not_failed()
    _exit_status = exit_status
    say(message)
    tell_launcher(PYTHON, failure=exit_status)
    timer = threading.Timer(GRACE_S, _quit, [exit_status])
    timer.daemon = True
    with contextlib.suppress(RuntimeError):
        timer.start()
    raise SystemExit(exit_status)
