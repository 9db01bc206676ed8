# SPDX-License-Identifier: GPL-2.0-only
"""Shows a program's frames on the panel, as far as it has their modes and colours."""
from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator
from typing import Any

from .._errors import Error, UsageError
from .._panel import Panel
from .._pixels import Pixels
from . import program
from .decoder import BLACK, COLOR, WHITE, Box, Frame

RGB = {"black": (0, 0, 0), "red": (255, 0, 0), "yellow": (255, 255, 0)}
LOOK_INTERVAL_S = 0.1
# A picture that is due later than this is waiting for a colour screen to rest.
RESTING_MS = 1000


class Screen:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.width, self.height = panel.size[::-1] if panel.rotation % 180 else panel.size
        self._has_color = len(panel.colors) > 2
        self._color = panel.colors[2] if self._has_color else "black"
        self._white_waits = self._explained_rest = False

    def show(self, frame: Frame) -> None:
        """Returns when it is on the screen, as the vendors' libraries do."""
        blank = not frame.pixels.strip(bytes([WHITE]))
        refresh = self._refresh(frame.mode, blank)
        if frame.border is not None:
            border = {BLACK: "black", WHITE: "white", COLOR: self._color}[frame.border]
            if self.panel.get("border") != border:
                self.panel.set(border=border)
        with self._quick_bw(self._has_color and frame.mode == "partial"):
            if frame.boxes is None:
                self._send(frame.pixels, None, refresh)
            for box in frame.boxes or []:
                self._send(frame.pixels, box, refresh)
            self._white_waits = False
            if self._has_color and self._is_resting():
                # The next picture replaces a Clear() that has to wait, and saves a refresh.
                self._white_waits = blank
                if blank:
                    return
                self._end_or_explain_rest()
                # wait() would explain it again, with a cure that such a program cannot use.
                while self._is_resting():
                    time.sleep(RESTING_MS / 1000)
            self.panel.wait()

    def finish(self) -> None:
        """The program's last word was Clear()."""
        if self._white_waits and self._is_resting():
            self.panel.refresh()

    def _refresh(self, mode: str, blank: bool) -> str:
        # By name, a partial refresh would escape cleaning, and a colour one the screen's rest.
        if mode in ("fast", "gray") and mode in self.panel.refresh_modes and not (
                blank and (mode == "gray" or self._has_color)):
            return mode
        return "auto" if mode == "partial" or self._has_color else "full"

    @contextlib.contextmanager
    def _quick_bw(self, wanted: bool) -> Iterator[None]:
        """A program that asks a colour screen for a partial refresh has opted in."""
        try:
            borrow = wanted and not self.panel.get("quick_bw")
            if borrow:
                self.panel.set(quick_bw=1)
        except UsageError:
            borrow = False
        try:
            yield
        finally:
            if borrow:
                self.panel.set(quick_bw=0)

    def _is_resting(self) -> bool:
        """Waits until the picture has either been dealt with or been put off."""
        while (state := self.panel.get("state")) in ("pending", "refreshing"):
            if state == "pending" and int(self.panel.get("due_ms")) > RESTING_MS:
                return True
            time.sleep(LOOK_INTERVAL_S)
        return False

    def _end_or_explain_rest(self) -> None:
        try:
            shown = self.panel._connection.ask("screenshot")[-3 * self.width * self.height:]
        except Error:
            shown = b""
        if not shown.strip(bytes([WHITE])):
            self.panel.refresh(wait=False)
        elif not self._explained_rest:
            self._explained_rest = True
            program.say("colour screens rest between refreshes; the next is in "
                        f"{-(-int(self.panel.get('due_ms')) // 1000)} s "
                        "('epdctl set pace_interval_s=0' turns that off)")

    def _send(self, pixels: bytes, box: Box | None, refresh: Any) -> None:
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
        # Programs draw the way that the controller is wired, so the mounting is undone.
        turn: Any = -self.panel.rotation % 360
        self.panel.show(picture, refresh=refresh, at=at, rotate=turn, wait=False)
