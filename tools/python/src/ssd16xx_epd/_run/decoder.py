# SPDX-License-Identifier: GPL-2.0-only
"""Turns the commands that a program sends to an SSD16xx into frames.

The decoder recovers the picture that the program meant; it does not model the chip. A write of a
whole picture is stored in the order sent, ignoring the window and the cursor, because several
vendor modules set those wrong by a row or a byte. Only smaller writes are placed by their
addresses.
"""
from __future__ import annotations

from typing import NamedTuple

from . import addressing
from .addressing import Addressing
from .waveform import DISPLAY, SSD1675_LUT, Waveform

DRIVER_OUTPUT, SOFT_RESET, TEMPERATURE, ACTIVATE, RAM_OPTIONS = 0x01, 0x12, 0x1a, 0x20, 0x21
STEPS, FIRST_RAM, SECOND_RAM, LUT, BORDER = 0x22, 0x24, 0x26, 0x32, 0x3c
RAMS = FIRST_RAM, SECOND_RAM
SECOND_CHIP = 0x80
# No SSD16xx has these commands, and every UltraChip's initialisation sends at least one of them.
ULTRACHIP_COMMANDS = {0x02, 0x06, 0x13, 0x50, 0x61}
# Options in the first byte of command 21, which has four bits for each RAM
BYPASS, INVERSE = 4, 8
# In the third byte of command 01
GATES_REVERSED = 1
# Larger than any RAM. The limit keeps a program that never ends a write from filling the memory.
LONGEST_WRITE = 1 << 18

BLACK, COLOR, DARK, LIGHT, WHITE = 0, 1, 85, 170, 255
# The colour that each of the vendors' values of command 3C gives the border
BORDERS = {0x00: BLACK, 0x04: BLACK, 0x01: WHITE, 0x03: WHITE, 0x05: WHITE, 0x31: WHITE,
           0x06: COLOR, 0x0f: COLOR, 0x33: COLOR, 0x73: COLOR}
# On screens of these sizes, the grey waveform codes white as 1 in both RAMs. On the others it codes
# white as 0.
GRAY_WHITE_IS_1 = {(280, 480), (400, 300), (792, 272)}
# A Y address that counts down flips the picture only on screens up to this width. Wider screens
# have their gates wired in reverse.
WIDEST_UPSIDE_DOWN = 200
# The Inky pHAT of this size is sent 136 columns, of which the first eight are off the screen.
INKY_PHAT = 122, 250

INVERT = bytes(range(255, -1, -1))
DIGITS_TO_BITS = bytes.maketrans(b"01", b"\0\1")

Box = tuple[int, int, int, int]
# Adjacent bytes in a RAM, and the offset of the first
Run = tuple[int, bytes]


class OtherController(Exception):
    pass


class OtherSize(Exception):
    """Its arguments are the width and the height, as far as the commands show them."""


class Frame(NamedTuple):
    mode: str
    # A byte for each pixel: BLACK, COLOR, DARK, LIGHT or WHITE
    pixels: bytes
    border: int | None
    # The areas to update, for a partial refresh by a program that has not yet drawn the whole
    # screen. None means the whole screen.
    boxes: list[Box] | None


def _byte_per_bit(plane: bytes) -> int:
    """Expands each bit to a byte, in one large integer so that adding planes is fast."""
    digits = format(int.from_bytes(plane, "big"), f"0{8 * len(plane)}b")
    return int.from_bytes(digits.encode().translate(DIGITS_TO_BITS), "big")


class Decoder:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.stride = (width + 7) // 8
        self.length = self.stride * height
        # Whether the program draws in colour, if that is known from elsewhere
        self.has_color: bool | None = None
        # Whether the program has sent a command that only makes sense to an SSD16xx
        self.is_for_ssd16xx = False

        self._command: int | None = None
        self._data = bytearray()
        # The writes to each RAM since the last refresh
        self._writes: dict[int, list[list[Run]]] = {ram: [] for ram in RAMS}
        self._rams = {FIRST_RAM: bytearray(b"\xff" * self.length),
                      SECOND_RAM: bytearray(self.length)}
        self._undrawn = bytearray(b"\1" * self.length)
        self._color = bytes(self.length)
        self._second_ram_differed = self._size_confirmed = self._has_second_chip = False
        self._last_pixels = b""
        self._soft_reset()

    def _soft_reset(self) -> None:
        self._chips = [Addressing(self.stride, self.height) for _ in range(2)]
        self._gates = self._scan = self._ram_options = 0
        self._border: int | None = None
        self._waveform = Waveform()

    def reset(self) -> None:
        """A pulse on the reset pin. The addressing is kept, because programs rely on that."""
        self._end_command()
        self._waveform = Waveform()

    def data(self, data: bytes) -> None:
        if len(self._data) < LONGEST_WRITE:
            self._data += data

    def command(self, command: int) -> Frame | None:
        """The frame to show, if this command starts a refresh."""
        self._end_command()
        if command in ULTRACHIP_COMMANDS:
            raise OtherController
        if command == SOFT_RESET:
            self._soft_reset()
        elif command == ACTIVATE:
            return self._activate()
        else:
            self._command = command
        return None

    def _end_command(self) -> None:
        command, data = self._command, bytes(self._data)
        self._command, self._data = None, bytearray()
        if command is None or not data:
            return
        chip, base_command = divmod(command, SECOND_CHIP)
        if base_command in addressing.COMMANDS:
            self._chips[chip].set(base_command, data)
            self._has_second_chip |= bool(chip)
            self.is_for_ssd16xx = True
        elif base_command in RAMS:
            self._write(chip, base_command, data)
        elif command == DRIVER_OUTPUT and len(data) > 1:
            self._gates = int.from_bytes(data[:2], "little") + 1
            self._scan = data[2] if len(data) > 2 else self._scan
        elif command == RAM_OPTIONS:
            self._ram_options = data[0]
        elif command == BORDER:
            self._border = BORDERS.get(data[0])
        elif command == STEPS:
            self._waveform.steps = data[0]
        elif command == TEMPERATURE:
            self._waveform.celsius = data[0]
        elif command == LUT:
            self._waveform.lut = data

    def _upside_down(self, chip: Addressing) -> bool:
        """Whether the program sends its rows from the bottom up.

        Waveshare's module for the 2.13" V2 counts Y down without reversing the gate scan, and
        mirrors the picture in software.
        """
        if chip.entry_mode is None:
            # That module sets no entry mode for partial refreshes, but its LUT identifies it.
            return len(self._waveform.lut) == SSD1675_LUT and not self._gates
        return (not chip.y.rises and not self._scan & GATES_REVERSED
                and self.width <= WIDEST_UPSIDE_DOWN)

    def _write(self, chip_number: int, ram: int, data: bytes) -> None:
        chip = self._chips[chip_number]
        stride, height = self.stride, self.height
        if (self.width, height) == INKY_PHAT and len(data) == (stride + 1) * height:
            data = b"".join(data[at + 1:at + 1 + stride] for at in range(0, len(data), stride + 1))

        if len(data) == self.length and not (chip.entry_mode or 0) & addressing.Y_FIRST:
            if self._upside_down(chip):
                data = b"".join(data[at - stride:at] for at in range(self.length, 0, -stride))
            self._size_confirmed = True
            self._writes[ram] = [[(0, data)]]
            return

        runs = []
        from_bottom = chip.y.step < 0 and not self._upside_down(chip)
        for row, column, run in chip.runs(data):
            row = height - 1 - row if from_bottom else row
            column = stride - 1 - column if chip.x.step < 0 else column
            if not (0 <= row < height and 0 <= column <= stride - len(run)):
                # Once the screen's size is confirmed, this is only a window that crosses the edge,
                # so it is clipped.
                if not self._size_confirmed:
                    raise self._other_size(len(data))
                run = run[:max(stride - column, 0)] if 0 <= row < height and column >= 0 else b""
            if run:
                runs.append((row * stride + column, run))
        if len(data) > self.length and not self._size_confirmed:
            raise self._other_size(len(data))
        if runs:
            self._writes[ram].append(runs)

    def _declared_size(self) -> tuple[int, int]:
        """The size that the program has set, as (bytes per row, rows). Either is 0 if not set."""
        first, second = self._chips
        columns = first.x.longest + (max(second.x.longest - 1, 0) if self._has_second_chip else 0)
        return columns, max(first.y.longest, self._gates)

    def _other_size(self, written: int = 0) -> OtherSize:
        columns, rows = self._declared_size()
        return OtherSize(8 * (columns or written // (rows or 1)), rows)

    def _check_size(self, mode: str) -> None:
        """Raises OtherSize if the program is for a screen of another size.

        Several vendor modules make their window or their gate count too large by one.
        """
        columns, rows = self._declared_size()
        rows_agree = rows - self.height in (0, 1)
        if rows_agree and columns - self.stride in (0, 1):
            self._size_confirmed = True
        # The module for the 2.7" V2 sets no X window except for a partial refresh of an area.
        only_windows = mode == "partial" and all(
            len(runs) < self.height for runs in self._writes[FIRST_RAM])
        if not self._size_confirmed and not (rows_agree and only_windows):
            raise self._other_size()

    def _box(self, runs: list[Run]) -> Box:
        rows = [at // self.stride for at, _ in runs]
        left = min(at % self.stride for at, _ in runs)
        right = max(at % self.stride + len(run) for at, run in runs)
        return 8 * left, min(rows), min(8 * right, self.width), max(rows) + 1

    def _activate(self) -> Frame | None:
        first, second = self._writes[FIRST_RAM], self._writes[SECOND_RAM]
        if not self._waveform.steps & DISPLAY or not (first or second):
            return None
        mode = self._waveform.mode(may_be_gray=bool(first and second) and not self.has_color)
        self._check_size(mode)
        self._writes = {ram: [] for ram in RAMS}

        # Programs fill both RAMs alike before they update a window. A partial refresh does not
        # drive pixels on which the RAMs agree, so that fill is not a picture.
        if (mode == "partial" and len(first) > 1 and first[:1] == second
                and len(first[0][0][1]) == self.length):
            first = first[1:]
        for ram, writes in (FIRST_RAM, first), (SECOND_RAM, second):
            for at, run in (run for runs in writes for run in runs):
                self._rams[ram][at:at + len(run)] = run
                if ram == FIRST_RAM:
                    self._undrawn[at:at + len(run)] = bytes(len(run))

        pixels = self._gray_pixels() if mode == "gray" else self._ink_pixels(mode, bool(second))
        if not first and pixels == self._last_pixels:
            return None
        self._last_pixels = pixels
        self.is_for_ssd16xx = True
        return Frame(mode, pixels, self._border if mode in ("full", "fast") else None,
                     [self._box(runs) for runs in first]
                     if mode == "partial" and 1 in self._undrawn else None)

    def _pixels(self, low: bytes, high: bytes, inks: list[int]) -> bytes:
        row = 8 * self.stride
        codes = (_byte_per_bit(low) + 2 * _byte_per_bit(high)).to_bytes(row * self.height, "big")
        pixels = codes.translate(bytes(inks).ljust(256))
        return b"".join(pixels[at:at + self.width] for at in range(0, len(pixels), row))

    def _gray_pixels(self) -> bytes:
        levels = [BLACK, DARK, LIGHT, WHITE]
        if (self.width, self.height) not in GRAY_WHITE_IS_1:
            levels.reverse()
        return self._pixels(bytes(self._rams[FIRST_RAM]), bytes(self._rams[SECOND_RAM]), levels)

    def _ink_pixels(self, mode: str, second_written: bool) -> bytes:
        first, second = bytes(self._rams[FIRST_RAM]), bytes(self._rams[SECOND_RAM])
        first_option, second_option = self._ram_options & 0x0f, self._ram_options >> 4
        if mode != "partial" and second_written:
            # Black-and-white programs copy the picture to the second RAM, for partial refreshes.
            self._second_ram_differed |= second != first or second_option == INVERSE
            has_color = self._second_ram_differed if self.has_color is None else self.has_color
            if not has_color or second_option == BYPASS:
                self._color = bytes(self.length)
            else:
                self._color = second.translate(INVERT) if second_option == INVERSE else second
        if first_option == INVERSE:
            first = first.translate(INVERT)
        return self._pixels(first, self._color, [BLACK, WHITE, COLOR, COLOR])
