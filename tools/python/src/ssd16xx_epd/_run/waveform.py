# SPDX-License-Identifier: GPL-2.0-only
"""Works out which kind of refresh a program asks for. Its own waveform is never played."""
from __future__ import annotations

from collections.abc import Iterator

# Bits of command 22
DISPLAY, MODE_2, LOAD_LUT, LOAD_TEMPERATURE = 0x04, 0x08, 0x10, 0x20
DEFAULT_STEPS = 0xf7

# The length of a LUT identifies the controller's family, and so the LUT's layout.
SSD1608_LUT, SSD1675_LUT, SSD1675B_LUT, SSD1677_LUT = 30, 70, 100, 105
SSD1680_LUT, SSD1683_LUT = 153, 227
SSD1680_LATER_GROUPS = slice(67, 144)
# The voltage of a phase. The other two values are positive ones.
VSS, VSL = 0, 2
# A pixel that is driven each way for this many frames visibly changes colour and back.
FLASH_FRAMES = 5

# No screen works at these temperatures; they select the short waveforms in the OTP.
FALSE_CELSIUS = range(80, 128)
OTP_GRAY_CELSIUS, OTP_GRAY_STEPS = 90, 0xd7

# The next three functions yield the (voltage, frames) of every phase, for one kind of pixel.
Phases = Iterator[tuple[int, int]]


def _ssd1608_phases(lut: bytes, shift: int) -> Phases:
    """Also reads an IL3895 LUT.

    The two controllers' timing bytes differ, so they are ignored and every phase counts as long.
    """
    return ((byte >> shift & 3, FLASH_FRAMES) for byte in lut[:16])


def _shared_timing_phases(lut: bytes, row: int) -> Phases:
    """This LUT has five rows of voltages (a byte per four-phase group), then the groups' timing."""
    groups, size, lengths = ((12, 7, (0, 1, 3, 4)) if len(lut) >= SSD1680_LUT else
                             (10 if len(lut) >= SSD1675B_LUT else 7, 5, (0, 1, 2, 3)))
    for group in range(groups):
        voltages = lut[row * groups + group]
        timing = lut[5 * groups + group * size:][:size]
        for phase, offset in enumerate(lengths):
            yield voltages >> 6 - 2 * phase & 3, timing[offset] * (timing[-1] + 1)


def _ssd1683_phases(lut: bytes, row: int, groups: int) -> Phases:
    """A group is 7 bytes: a repeat count, four phases, and a repeat count for each phase pair."""
    for at in range(7 * groups * row, 7 * groups * (row + 1), 7):
        yield from ((byte >> 6, (byte & 0x3f) * lut[at]) for byte in lut[at + 1:at + 5])


def _drives_both_ways(phases: Phases) -> bool:
    driven = [(voltage == VSL, frames) for voltage, frames in phases if voltage != VSS]
    return all(sum(frames for negative, frames in driven if negative == way) >= FLASH_FRAMES
               for way in (False, True))


class Waveform:
    """The registers that select the waveform. The defaults are their values after a reset."""

    steps = DEFAULT_STEPS
    lut = b""
    celsius = 25

    def _phases_of_unchanged_pixels(self) -> list[Phases]:
        """The phases for black-to-black and white-to-white pixels; empty for an OTP waveform."""
        lut = self.lut
        if self.steps & LOAD_LUT or not lut:
            return []
        if len(lut) <= SSD1608_LUT:
            return [_ssd1608_phases(lut, shift) for shift in (0, 6)]
        if len(lut) < SSD1675_LUT:
            return []
        if len(lut) < SSD1683_LUT:
            return [_shared_timing_phases(lut, row) for row in (0, 3)]
        if self.steps & MODE_2:
            return [_ssd1683_phases(lut, row, groups=6) for row in (1, 4)]
        return [_ssd1683_phases(lut, row, groups=8) for row in (2, 3)]

    def _is_gray(self) -> bool:
        if len(self.lut) >= SSD1683_LUT:
            return True
        if len(self.lut) >= SSD1677_LUT and not self.steps & MODE_2:
            # A grey LUT has a different row for each of the four combinations of RAM bits. Black
            # and white need only two different rows.
            size = 12 if len(self.lut) >= SSD1680_LUT else 10
            return len({self.lut[size * level:size * (level + 1)] for level in range(4)}) == 4
        return (self.celsius, self.steps) == (OTP_GRAY_CELSIUS, OTP_GRAY_STEPS)

    def mode(self, may_be_gray: bool) -> str:
        """The kind of refresh. A LUT that does not flash is partial, in either display mode."""
        unchanged = self._phases_of_unchanged_pixels()
        if unchanged and not any(map(_drives_both_ways, unchanged)):
            return "partial"
        if may_be_gray and self._is_gray():
            return "gray"
        if self.steps & MODE_2 and not unchanged:
            return "partial"
        if SSD1680_LUT <= len(self.lut) < SSD1683_LUT and not any(self.lut[SSD1680_LATER_GROUPS]):
            return "fast"
        if self.celsius in FALSE_CELSIUS and not self.steps & LOAD_TEMPERATURE:
            return "fast"
        return "full"
