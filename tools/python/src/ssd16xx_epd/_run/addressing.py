# SPDX-License-Identifier: GPL-2.0-only
"""A controller's RAM window and cursor. Columns count bytes of eight pixels."""
from __future__ import annotations

from collections.abc import Iterator

ENTRY_MODE, WINDOW_X, WINDOW_Y, CURSOR_X, CURSOR_Y = 0x11, 0x44, 0x45, 0x4e, 0x4f
COMMANDS = ENTRY_MODE, WINDOW_X, WINDOW_Y, CURSOR_X, CURSOR_Y
X_RISES, Y_RISES, Y_FIRST = 1, 2, 4
# Waveshare's Python modules for the 13.3" panels send only nine bits of a window's coordinates.
NINE_BITS = 512


def _number(data: bytes) -> int:
    return int.from_bytes(data[:2], "little")


class Axis:
    def __init__(self, length: int) -> None:
        self.first, self.last, self.cursor = 0, length - 1, 0
        self.rises = True
        # The longest window's length so far, which shows the panel size that the program expects
        self.longest = 0

    def set_window(self, first: int, last: int, lost_bit: int) -> None:
        """`lost_bit` is the value of a high bit that the program fails to send, or 0."""
        if self.rises and last < first < lost_bit and lost_bit:
            last += lost_bit
        self.first, self.last = first, last
        self.longest = max(self.longest, abs(last - first) + 1)

    @property
    def step(self) -> int:
        # Programs rely on a reset to restore the upward direction. So a window whose addresses rise
        # is counted upwards, whatever the entry mode says.
        return -1 if not self.rises and self.first >= self.last else 1

    def advance(self, count: int = 1) -> bool:
        """Moves the cursor. True if it has wrapped round to the start of the window."""
        self.cursor += count * self.step
        wrapped = self.remaining() <= 0
        if wrapped:
            self.cursor = self.first
        return wrapped

    def remaining(self) -> int:
        """The number of addresses from the cursor to the end of the window."""
        return (self.last - self.cursor) * self.step + 1


class Addressing:
    def __init__(self, columns: int, rows: int) -> None:
        self.x, self.y = Axis(columns), Axis(rows)
        self.entry_mode: int | None = None
        self._lost_bit = NINE_BITS if rows > NINE_BITS else 0

    def set(self, command: int, data: bytes) -> None:
        if command == ENTRY_MODE:
            self.entry_mode = data[0]
            self.x.rises, self.y.rises = bool(data[0] & X_RISES), bool(data[0] & Y_RISES)
        elif command == WINDOW_X and len(data) >= 4:
            # Only the SSD1677 has two bytes for each X address, and counts X in pixels.
            self.x.set_window(_number(data) // 8, _number(data[2:]) // 8, self._lost_bit // 8)
        elif command == WINDOW_X and len(data) >= 2:
            self.x.set_window(data[0], data[1], 0)
        elif command == WINDOW_Y and len(data) >= 2:
            half = 2 if len(data) >= 4 else 1
            self.y.set_window(_number(data[:half]), _number(data[half:]), self._lost_bit)
        elif command == CURSOR_X:
            self.x.cursor = _number(data) // 8 if len(data) > 1 else data[0]
        elif command == CURSOR_Y:
            self.y.cursor = _number(data)

    def runs(self, data: bytes) -> Iterator[tuple[int, int, bytes]]:
        """Splits `data` into runs within a RAM row, and yields (row, first column, bytes)."""
        y_first = (self.entry_mode or 0) & Y_FIRST
        at = 0
        while at < len(data):
            run = data[at:at + (1 if y_first else max(self.x.remaining(), 1))]
            yield self.y.cursor, self.x.cursor, run
            at += len(run)
            if y_first:
                if self.y.advance():
                    self.x.advance()
            elif self.x.advance(len(run)):
                self.y.advance()
