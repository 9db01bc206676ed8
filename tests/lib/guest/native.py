# SPDX-License-Identifier: GPL-2.0-only
"""libepdtest.so and, through it, libdrm."""
import os
from ctypes import CDLL, Structure, c_uint32, c_uint64, c_void_p


def _words(names):
    return [(name, c_uint32) for name in names.split()]


class ImageStruct(Structure):
    _fields_ = [("pixels", c_void_p)] + _words("format pitch")


class Conversion(Structure):
    _fields_ = _words("width height source_x source_y rotation color_ink gray dither invert "
                      "gates_reversed sources_reversed")


class Pipeline(Structure):
    _fields_ = _words("connector crtc plane mode_blob width height refresh_hz mode_count "
                      "connector_type connected width_mm height_mm format_count")
    _fields_ += [("formats", c_uint32 * 16)]


class Timing(Structure):
    _fields_ = [("rest_ns", c_uint64), ("start_ns", c_uint64), ("end_ns", c_uint64)]


class Library:
    """libepdtest.so. Only the runner loads it, so the host can import cases without a build."""

    def load(self):
        for folder in os.get_exec_path():
            path = os.path.join(folder, "libepdtest.so")
            if os.path.exists(path):
                self._handle = CDLL(path, use_errno=True)
                return
        raise FileNotFoundError("libepdtest.so is not on PATH: run this under tools/epd-vm")

    def __getattr__(self, name):
        function = getattr(self.__dict__["_handle"], name)
        setattr(self, name, function)
        return function


lib = Library()


def checked(result):
    """Turn a negative errno into OSError."""
    if result < 0:
        raise OSError(-result, os.strerror(-result))
    return result
