# SPDX-License-Identifier: GPL-2.0-only
"""Bit planes for the test programs to send, and the glass that should result. Needs no Pillow."""
import hashlib

# As in the virtual panel's `glass` file
BLACK, RED, YELLOW, WHITE = 0, 1, 2, 255


def noise(seed, width, height):
    return hashlib.shake_128(str(seed).encode()).digest((width + 7) // 8 * height)


def bits(plane, width):
    stride = (width + 7) // 8
    return "".join(format(int.from_bytes(plane[at:at + stride], "big"), f"0{8 * stride}b")[:width]
                   for at in range(0, len(plane), stride)).encode()


def inks(width, black, red=None, color=RED):
    mono = bits(black, width).translate(bytes.maketrans(b"01", bytes([BLACK, WHITE])))
    if red is None:
        return mono
    return bytes(color if bit == ord("0") else ink for ink, bit in zip(mono, bits(red, width)))


def grays(width, low, high):
    """The glass for two grey planes, under a waveform in which two 0 bits give white."""
    return bytes(255 - 85 * (one & 1) - 170 * (two & 1)
                 for one, two in zip(bits(low, width), bits(high, width)))


def pasted(picture, width, patch, window):
    column, row, columns, rows = window
    result = bytearray(picture)
    for y in range(rows):
        at = (row + y) * width + 8 * column
        result[at:at + 8 * columns] = inks(8 * columns, patch[y * columns:(y + 1) * columns])
    return bytes(result)
