# SPDX-License-Identifier: GPL-2.0-only
"""The library that the test cases in the guest_*.py files use.

pytest imports a case file on the host only to list its cases; they run in the guest. Everything
here avoids the heavier standard modules, since imports are slow under emulation.
"""
from .declare import ALL_KERNELS, DATASHEET_PANELS, SLEEP_S, Skip, case, every_panel
from .image import ARGB8888, BLACK, R1, RED, RGB565, WHITE, XRGB8888, YELLOW, Image
from .panel import Panel
from .system import fails_with, kernel_log, read, suspend, wait_until, write

__all__ = [
    "ALL_KERNELS", "ARGB8888", "BLACK", "DATASHEET_PANELS", "Image", "Panel", "R1", "RED", "RGB565",
    "SLEEP_S", "Skip", "WHITE", "XRGB8888", "YELLOW", "case", "every_panel", "fails_with",
    "kernel_log", "read", "suspend", "wait_until", "write",
]
