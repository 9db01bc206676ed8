# SPDX-License-Identifier: GPL-2.0-only
"""An atomic KMS client on libdrm."""
import mmap
import os
import struct
from ctypes import byref, c_int, c_size_t, c_uint32, c_uint64, create_string_buffer, get_errno

from .image import XRGB8888, Image, fourcc, least_pitch
from .native import Pipeline, Timing, checked, lib

PAGE_FLIP_EVENT, TEST_ONLY, NONBLOCK, ALLOW_MODESET = 0x1, 0x100, 0x200, 0x400


def _checked_errno(result):
    checked(-get_errno() if result else 0)


class Buffer(Image):
    """A framebuffer on a new dumb buffer, or on the dma-buf `prime_fd`."""

    def __init__(self, client, width, height, format, pitch, offset, prime_fd):
        pitch = pitch or least_pitch(width, format)
        size = offset + pitch * height
        self.client = client
        if prime_fd is None:
            where = c_uint64()
            self.handle = checked(lib.kms_create_memory(client.fd, size, byref(where)))
            memory = mmap.mmap(client.fd, size, offset=where.value)
        else:
            handle = c_uint32()
            _checked_errno(lib.drmPrimeFDToHandle(client.fd, prime_fd, byref(handle)))
            self.handle = handle.value
            memory = mmap.mmap(prime_fd, size)
        super().__init__(width, height, format, pitch, memory, offset)
        try:
            self.id = checked(lib.kms_add_framebuffer(client.fd, self.handle, width, height,
                                                      fourcc(format), pitch, offset))
        except OSError:
            self._release()
            raise

    def export(self):
        """Export the buffer as a dma-buf file descriptor, which the caller must close."""
        fd = c_int()
        _checked_errno(lib.drmPrimeHandleToFD(self.client.fd, self.handle, os.O_RDWR, byref(fd)))
        return fd.value

    def dirty(self, *rects):
        """Report damage with DIRTYFB, as Xorg does. With no rect, the whole buffer is damaged."""
        clips = b"".join(struct.pack("4H", x, y, x + w, y + h) for x, y, w, h in rects)
        checked(lib.drmModeDirtyFB(self.client.fd, self.id, clips or None, len(rects)))

    def remove(self):
        checked(lib.drmModeRmFB(self.client.fd, self.id))
        self.client.buffers.remove(self)
        self._release()

    def _release(self):
        self.memory.close()
        lib.drmCloseBufferHandle(self.client.fd, self.handle)


class Client:
    """An open DRM card. The first client to open a card is its DRM master.

    `timing` holds the start and end times of the last commit.
    """

    def __init__(self, path):
        self.fd = os.open(path, os.O_RDWR)
        self.pipe = Pipeline()
        checked(lib.kms_describe(self.fd, byref(self.pipe)))
        self.width, self.height = self.pipe.width, self.pipe.height
        self.formats = [code.to_bytes(4, "little").decode()
                        for code in self.pipe.formats[:self.pipe.format_count]]
        self.buffers = []
        self.timing = Timing()
        self._ids = {}
        self._enabled = False
        self.refresh_values = self._choices(self.pipe.crtc, "epaper_refresh")

    def buffer(self, width=None, height=None, format=XRGB8888, pitch=None, offset=0,
               prime_fd=None):
        self.buffers.append(Buffer(self, width or self.width, height or self.height, format,
                                   pitch, offset, prime_fd))
        return self.buffers[-1]

    def get(self, object, name):
        value = c_uint64()
        self._ids[object, name] = checked(
            lib.kms_find_property(self.fd, object, name.encode(), byref(value)))
        return value.value

    def _id(self, object, name):
        if (object, name) not in self._ids:
            self.get(object, name)
        return self._ids[object, name]

    def _choices(self, object, name):
        choices, label, id = {}, create_string_buffer(32), self._id(object, name)
        while (value := lib.kms_enum_choice(self.fd, id, len(choices), label)) >= 0:
            choices[label.value.decode()] = value
        return choices

    def blob(self, data):
        id = c_uint32()
        checked(lib.drmModeCreatePropertyBlob(self.fd, data, c_size_t(len(data)), byref(id)))
        return id.value

    def commit(self, assignments, flags=0, rest_s=0):
        """Commit (object, property name, value) triples, then sleep for `rest_s`."""
        packed = b"".join([struct.pack("IIQ", object, self._id(object, name), value)
                           for object, name, value in assignments])
        self.timing.rest_ns = int(rest_s * 1e9)
        checked(lib.kms_commit(self.fd, packed, len(assignments), flags, byref(self.timing)))

    def show(self, buffer, *damage, source=None, refresh=None, flags=0, rest_s=0):
        """Flip to `buffer`, turning the CRTC on if need be.

        Without `damage` rects the whole buffer is damaged. `source`, the plane's offset in the
        buffer (at first 0, 0), and `refresh` keep their previous values unless given.
        """
        pipe = self.pipe
        assignments = [(pipe.plane, "FB_ID", buffer.id)]
        if not self._enabled:
            flags |= ALLOW_MODESET
            source = source or (0, 0)
            assignments += self._modeset()
        if source:
            assignments += [(pipe.plane, "SRC_X", source[0] << 16),
                            (pipe.plane, "SRC_Y", source[1] << 16)]
        if refresh:
            assignments.append((pipe.crtc, "epaper_refresh", self.refresh_values[refresh]))
        if damage:
            clips = self.blob(b"".join([struct.pack("4i", x, y, x + w, y + h)
                                        for x, y, w, h in damage]))
            assignments.append((pipe.plane, "FB_DAMAGE_CLIPS", clips))
        self.commit(assignments, flags, rest_s)
        self._enabled |= not flags & TEST_ONLY
        if damage:
            lib.drmModeDestroyPropertyBlob(self.fd, clips)

    def show_box(self, buffer, x, y, refresh="auto", as_box=True):
        """Put all of `buffer` at x, y of the screen."""
        pipe = self.pipe
        self.commit(self._modeset((x, y, buffer.width, buffer.height)) + [
            (pipe.plane, "SRC_X", 0), (pipe.plane, "SRC_Y", 0),
            (pipe.plane, "FB_ID", buffer.id), (pipe.crtc, "epaper_box", as_box),
            (pipe.crtc, "epaper_refresh", self.refresh_values[refresh])], ALLOW_MODESET)
        self._enabled = False

    def _modeset(self, rect=None):
        pipe = self.pipe
        x, y, width, height = rect or (0, 0, self.width, self.height)
        plane = dict(CRTC_ID=pipe.crtc, CRTC_X=x % 2**64, CRTC_Y=y % 2**64, CRTC_W=width,
                     CRTC_H=height, SRC_W=width << 16, SRC_H=height << 16)
        return [(pipe.connector, "CRTC_ID", pipe.crtc), (pipe.crtc, "MODE_ID", pipe.mode_blob),
                (pipe.crtc, "ACTIVE", 1)] + [(pipe.plane, *item) for item in plane.items()]

    def set_refresh(self, name):
        """Commit only the property epaper_refresh."""
        self.commit([(self.pipe.crtc, "epaper_refresh", self.refresh_values[name])])

    def dpms(self, on):
        self.commit([(self.pipe.crtc, "ACTIVE", int(on))], ALLOW_MODESET)

    def disable_plane(self):
        self.commit([(self.pipe.plane, "FB_ID", 0), (self.pipe.plane, "CRTC_ID", 0)])
        self._enabled = False

    def wait_for_flip(self):
        event = os.read(self.fd, 32)
        assert struct.unpack_from("I", event)[0] == 2, "not DRM_EVENT_FLIP_COMPLETE"

    def close(self):
        if self.fd is not None:
            for buffer in self.buffers:
                buffer.memory.close()
            os.close(self.fd)
            self.fd = None
