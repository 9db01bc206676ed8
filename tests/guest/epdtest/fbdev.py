# SPDX-License-Identifier: GPL-2.0-only
"""A program that draws through /dev/fbN."""
import mmap
import os

from .image import RGB565, XRGB8888, Image
from .system import read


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

    def close(self):
        if self.fd is not None:
            for memory in self._maps:
                memory.close()
            os.close(self.fd)
            self.fd = None
