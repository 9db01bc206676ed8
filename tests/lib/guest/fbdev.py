# SPDX-License-Identifier: GPL-2.0-only
"""A program that draws through /dev/fbN."""
import fcntl
import mmap
import os
import struct

from .image import RGB565, XRGB8888, Image
from .system import read

FBIOGET_VSCREENINFO, FBIOPAN_DISPLAY = 0x4600, 0x4606


class Fbdev:
    def __init__(self, name):
        folder = "/sys/class/graphics/" + name
        self.width, self.height = map(int, read(folder + "/virtual_size").split(","))
        self.pitch = int(read(folder + "/stride"))
        self.format = {"32": XRGB8888, "16": RGB565}[read(folder + "/bits_per_pixel")]
        self.fd = os.open("/dev/" + name, os.O_RDWR)
        self._maps = []

    def image(self):
        """Private memory in the device's layout, for write()."""
        return Image(self.width, self.height, self.format, self.pitch)

    def write(self, image, start=0, end=None):
        data = image.memory[start:end]
        assert os.pwrite(self.fd, data, start) == len(data)

    def map(self):
        self._maps.append(mmap.mmap(self.fd, self.pitch * self.height))
        return Image(self.width, self.height, self.format, self.pitch, self._maps[-1])

    def pan(self, row):
        """Show the buffer from `row` on. This needs drm_kms_helper.drm_fbdev_overalloc."""
        screen = bytearray(160)
        fcntl.ioctl(self.fd, FBIOGET_VSCREENINFO, screen)
        struct.pack_into("I", screen, 20, row)
        fcntl.ioctl(self.fd, FBIOPAN_DISPLAY, screen)

    def close(self):
        if self.fd is not None:
            for memory in self._maps:
                memory.close()
            os.close(self.fd)
            self.fd = None
