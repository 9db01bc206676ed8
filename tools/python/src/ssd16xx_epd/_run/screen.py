# SPDX-License-Identifier: GPL-2.0-only
"""Shows a program's frames on the panel, and chooses the refresh to ask for."""
from __future__ import annotations

import os
import time

from .._errors import WaitTimeoutError
from .._panel import Panel
from .._pixels import Pixels
from . import program
from .decoder import BLACK, COLOR, WHITE, Box, Frame

RGB = {"black": (0, 0, 0), "red": (255, 0, 0), "yellow": (255, 255, 0)}
# A frame that is due later than this is waiting for the driver's rate limit.
RATE_LIMITED_MS = 1000
# How long a Clear() is delayed so that a picture can replace it. Programs often fetch their data
# and draw between the two.
CLEAR_DELAY_S = 30
# A program that asks for this many flashes within this time is told about --refresh auto.
MANY_FLASHES, MANY_FLASHES_WITHIN_S = 10, 3600


class RunPanel(Panel):
    def _log_warning(self, note: str) -> None:
        # Bypass logging: the program was not written for this package, and does not expect its
        # warnings in the log.
        program.say(note)


def _is_clear(frame: Frame) -> bool:
    return frame.mode != "partial" and not frame.pixels.strip(bytes([WHITE]))


class Screen:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.width, self.height = panel.size[::-1] if panel.rotation % 180 else panel.size
        self._has_color = len(panel.colors) > 2
        self._color = panel.colors[2] if self._has_color else "black"
        has_partial = "partial" in panel.refresh_modes and not self._has_color
        self._auto = os.environ.get("EPDCTL_RUN_REFRESH") == "auto"
        # A Clear() could use up the rate limit, and the screen would stay white while the picture
        # waits. So a Clear() is delayed if the panel has no partial refresh, with --refresh auto,
        # and once the rate limit has been reached.
        self._delays_clear = (self._auto or not has_partial) and panel.device != "preview"
        self._exiting = False
        self._delayed_clear: Frame | None = None
        self._delayed_until = 0.0
        # The number of the last frame, until the program has waited for it
        self._unfinished: int | None = None
        # Whether that frame is a Clear() that waits for the rate limit. The program is not blocked
        # then, so that its next picture can replace the Clear().
        self._clear_is_waiting = False
        # When the latest flashes were asked for; None if there is no advice to give
        self._flash_times: list[float] | None = (
            [] if has_partial and not self._auto and panel.device != "preview" else None)

    def show(self, frame: Frame) -> None:
        """Returns at once, as the controller does. The program waits by reading BUSY."""
        # A program that never reads BUSY would not learn of a failure otherwise.
        if self._unfinished is not None and self.panel.get("state") == "failed":
            self.wait()
        self._unfinished = self._delayed_clear = None
        self._clear_is_waiting = False
        if _is_clear(frame) and self._delays_clear and not self._exiting:
            # If no picture follows, `epdctl serve` shows the Clear(), even if we are killed.
            self._send(frame.pixels, None, self._choose_refresh(frame), f"delay={CLEAR_DELAY_S}")
            self._delayed_clear, self._delayed_until = frame, time.monotonic() + CLEAR_DELAY_S
        else:
            self._draw(frame)

    @property
    def is_unfinished(self) -> bool:
        return self._unfinished is not None

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the last frame is on the glass within `timeout`."""
        if self._clear_is_waiting and not self._exiting:
            return True
        frame, self._unfinished = self._unfinished, None
        try:
            if frame is not None:
                self.panel._wait_for(frame, timeout)
        except WaitTimeoutError:
            self._unfinished = frame
            return False
        return True

    def finish(self) -> None:
        """Called at exit. The program's own exit handlers may still draw afterwards."""
        self._exiting = True
        if self._delayed_clear and time.monotonic() < self._delayed_until:
            self.show(self._delayed_clear)
        self.wait()

    def _choose_refresh(self, frame: Frame) -> str:
        mode, modes = frame.mode, self.panel.refresh_modes
        if mode == "partial":
            # Colour glass does a partial refresh only if asked for one explicitly. On other glass,
            # "auto" lets the driver clean ghosts.
            return "partial" if self._has_color and "partial" in modes else "auto"
        if mode == "gray" and "gray" in modes and not _is_clear(frame):
            return "gray"
        if self._auto:
            return "auto"
        if mode == "fast" and "fast" in modes:
            return "fast"
        # On colour glass "auto" is a full refresh too, unless its owner has set quick_bw.
        return "auto" if self._has_color else "full"

    def _draw(self, frame: Frame) -> None:
        self._set_border(frame.border)
        refresh = self._choose_refresh(frame)
        if frame.boxes is None:
            self._unfinished = self._send(frame.pixels, None, refresh)
        for box in frame.boxes or []:
            self._unfinished = self._send(frame.pixels, box, refresh)
        if refresh in ("full", "fast"):
            self._count_flash()
        if frame.mode != "partial" and self._is_rate_limited():
            self._delays_clear = True
            self._clear_is_waiting = _is_clear(frame)

    def _set_border(self, ink: int | None) -> None:
        if ink is not None:
            border = {BLACK: "black", WHITE: "white", COLOR: self._color}[ink]
            if self.panel.get("border") != border:
                self.panel.set(border=border)

    def _is_rate_limited(self) -> bool:
        return (self.panel.get("state") != "failed"
                and int(self.panel.get("due_ms")) > RATE_LIMITED_MS)

    def _count_flash(self) -> None:
        if self._flash_times is None:
            return
        now = time.monotonic()
        self._flash_times = [then for then in self._flash_times
                             if now - then < MANY_FLASHES_WITHIN_S] + [now]
        if len(self._flash_times) >= MANY_FLASHES:
            self._flash_times = None
            program.say("this program makes the screen flash often; with 'epdctl run --refresh "
                        "auto' it flashes only when the picture needs it")

    def _send(self, pixels: bytes, box: Box | None, refresh: str, *options: str) -> int:
        width, height, at = self.width, self.height, None
        if box:
            left, top, right, bottom = box
            pixels = b"".join(pixels[row * width + left:row * width + right]
                              for row in range(top, bottom))
            at = {0: (left, top), 90: (top, width - right), 180: (width - right, height - bottom),
                  270: (height - bottom, left)}[self.panel.rotation]
            width, height = right - left, bottom - top
        if COLOR in pixels:
            rgb = bytearray(3 * len(pixels))
            for channel, value in enumerate(RGB[self._color]):
                rgb[channel::3] = pixels.replace(bytes([COLOR]), bytes([value]))
            picture = Pixels(width, height, "RGB", bytes(rgb))
        else:
            picture = Pixels(width, height, "L", pixels)
        # Programs draw the way that the controller is wired, so the overlay's rotation is undone.
        turn = -self.panel.rotation % 360
        place = [] if at is None else ["at={},{}".format(*at)]
        return self.panel._draw(picture, refresh, [f"rotate={turn}", "paced=1", *options, *place])
