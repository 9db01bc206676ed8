# SPDX-License-Identifier: GPL-2.0-only
"""Tells which kind of refresh a program is asking for. Its waveform itself is never played."""
from __future__ import annotations

from dataclasses import dataclass

# Bits of command 22
DISPLAY, MODE_2, LOAD_TEMPERATURE = 0x04, 0x08, 0x20
DEFAULT_STEPS = 0xf7

# The length of a host waveform gives away the family of the controller.
SSD1608_LUT, SSD1675_LUT, SSD1677_LUT, SSD1680_LUT, SSD1683_LUT = 30, 70, 105, 153, 227
SSD1608_TIMES = slice(16, None)
# The vendors' timing bytes add up to 125 at most for partial waveforms, and 241 at least for full.
SSD1608_LONGEST_PARTIAL = 180
SSD1680_LATER_GROUPS = slice(67, 144)

# No screen works at these temperatures; they select the short waveforms in the OTP.
FALSE_CELSIUS = range(80, 128)
OTP_GRAY_CELSIUS, OTP_GRAY_STEPS = 90, 0xd7


@dataclass
class Waveform:
    """The registers that choose it, as a reset leaves them."""

    steps: int = DEFAULT_STEPS
    lut: bytes = b""
    celsius: int = 25

    def _is_gray(self) -> bool:
        if len(self.lut) >= SSD1683_LUT:
            return True
        if len(self.lut) >= SSD1677_LUT and not self.steps & MODE_2:
            # Each of the four pairs of bits has its own drive; otherwise two would do.
            size = 12 if len(self.lut) >= SSD1680_LUT else 10
            return len({self.lut[size * level:size * (level + 1)] for level in range(4)}) == 4
        return (self.celsius, self.steps) == (OTP_GRAY_CELSIUS, OTP_GRAY_STEPS)

    def mode(self, may_be_gray: bool) -> str:
        if may_be_gray and self._is_gray():
            return "gray"
        if self.steps & MODE_2:
            return "partial"
        if 0 < len(self.lut) <= SSD1608_LUT:
            short = sum(self.lut[SSD1608_TIMES]) <= SSD1608_LONGEST_PARTIAL
            return "partial" if short else "full"
        if SSD1680_LUT <= len(self.lut) < SSD1683_LUT and not any(self.lut[SSD1680_LATER_GROUPS]):
            return "fast"
        if self.celsius in FALSE_CELSIUS and not self.steps & LOAD_TEMPERATURE:
            return "fast"
        return "full"
