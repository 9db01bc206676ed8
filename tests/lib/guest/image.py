# SPDX-License-Identifier: GPL-2.0-only
"""An image to draw on, in private memory or in a mapped framebuffer."""
import mmap
from ctypes import addressof, byref, c_char, c_uint32

from .native import ImageStruct, lib

XRGB8888, ARGB8888, RGB565, R1 = "XR24", "AR24", "RG16", "R1  "
BITS = {XRGB8888: 32, ARGB8888: 32, RGB565: 16, R1: 1}
BLACK, WHITE, RED, YELLOW = 0x000000, 0xffffff, 0xff0000, 0xffff00


def fourcc(format):
    return int.from_bytes(format.encode(), "little")


def least_pitch(width, format):
    return (width * BITS[format] + 7) // 8


class Image:
    """A rect is (x, y, width, height). Drawing returns the rect drawn, to be used as damage."""

    def __init__(self, width, height, format=XRGB8888, pitch=None, memory=None, offset=0):
        self.width, self.height, self.format = width, height, format
        self.pitch = pitch or least_pitch(width, format)
        self.memory = memory if memory is not None else mmap.mmap(-1, self.pitch * height)
        assert offset + self.pitch * height <= len(self.memory)
        address = addressof(c_char.from_buffer(self.memory)) + offset
        self.struct = ImageStruct(address, fourcc(format), self.pitch)

    def noise(self, seed, rect=None, colors=()):
        """Fill `rect` with pixels chosen at random from `colors`, or from all colours."""
        x, y, width, height = rect = rect or (0, 0, self.width, self.height)
        assert 0 <= x <= x + width <= self.width and 0 <= y <= y + height <= self.height
        assert not self.memory.closed
        palette = (c_uint32 * len(colors))(*colors)
        lib.paint_noise(byref(self.struct), x, y, width, height, palette, len(colors), seed)
        return rect

    def fill(self, color, rect=None):
        return self.noise(0, rect, [color])

    def load_rgb(self, rgb):
        assert len(rgb) == 3 * self.width * self.height
        lib.paint_rgb(byref(self.struct), rgb, self.width, self.height)

    def card(self):
        """Draw the test card, an F with marked corners.

        Any mirroring, rotation, shift or inversion changes it.
        """
        w, h = self.width, self.height
        self.fill(WHITE)
        self.fill(BLACK, (w // 4, h // 8, w // 8, 3 * h // 4))
        self.fill(BLACK, (w // 4, h // 8, w // 2, h // 8))
        self.fill(RED, (w // 4, h // 2, w // 3, h // 10))
        self.fill(YELLOW, (w // 2, 3 * h // 4, w // 5, h // 10))
        self.fill(BLACK, (0, 0, 5, 1))
        self.fill(BLACK, (w - 1, 0, 1, 3))
        self.fill(RED, (0, h - 2, 2, 2))
        self.fill(BLACK, (w - 1, h - 1, 1, 1))
