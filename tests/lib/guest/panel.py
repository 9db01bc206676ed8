# SPDX-License-Identifier: GPL-2.0-only
"""A virtual panel with the driver bound to it, with access to the driver and to the glass."""
import errno
import os
import select
import time
from ctypes import byref, c_int, create_string_buffer

from .client import Client
from .declare import Skip
from .fbdev import Fbdev
from .native import Conversion, lib
from .system import Table, kernel_log, read, read_bytes, write

VIRT = "/sys/kernel/debug/epd-virt"
DRIVER = "/sys/bus/spi/drivers/ssd16xx-epd"
INK_BLACK, INK_RED, INK_YELLOW, INK_WHITE = 0, 1, 2, 255
DITHERS = ["none", "ordered", "auto"]
COLOR_INKS = {"bw": 0, "bwr": INK_RED, "bwy": INK_YELLOW}


def _words(keys):
    return [f"{key.replace('_', '-')}={value}" for key, value in keys.items()]


def _write_panel_keys(path, words):
    try:
        write(path, " ".join(words))
    except OSError as error:
        if error.errno != errno.EOPNOTSUPP:
            raise
        raise Skip(kernel_log.lines("epd-virt: ")[-1].removeprefix("epd-virt: ")) from None


class WrongPicture(AssertionError):
    def __init__(self, message, size, pictures):
        super().__init__(message)
        self.size, self.pictures = size, pictures


class Panel:
    """Panel("epd2in13-v4", "bool:solomon,flip-x", max_transfer=64): see virtual-panel.md.

    When the case ends, the driver is unbound. The case then fails if the drive voltage is still on,
    or if the virtual panel recorded a protocol violation whose kind is not in `allowed_violations`.
    """

    present = []

    def __init__(self, name=None, *words, bound=True, **keys):
        before = set(os.listdir(VIRT))
        _write_panel_keys(VIRT + "/add", [f"panel={name}"] * bool(name) + [*words] + _words(keys))
        self.number, = set(os.listdir(VIRT)) - before
        self.folder = f"{VIRT}/{self.number}"
        self.info = Table(self.folder + "/info")
        self.width, self.height = self.info.width, self.info.height
        self.rotation = keys.get("rotation", 0)
        self.device = "/sys/bus/spi/devices/" + self.info.device
        self.allowed_violations = set()
        self._users = []
        Panel.present.append(self)
        assert self.bound or not bound, "the driver did not bind"

    # The driver's interfaces

    @property
    def bound(self):
        return os.path.exists(self.device + "/driver")

    def bind(self):
        write(DRIVER + "/bind", self.info.device)

    def unbind(self):
        write(DRIVER + "/unbind", self.info.device)

    @property
    def card(self):
        return next(name for name in os.listdir(self.device + "/drm") if name.startswith("card"))

    def client(self):
        self._users.append(Client("/dev/dri/" + self.card))
        return self._users[-1]

    def fbdev(self):
        self._users.append(Fbdev(*os.listdir(self.device + "/graphics")))
        return self._users[-1]

    def get(self, name):
        return read(f"{self.device}/epaper/{name}")

    def set(self, **settings):
        for name, value in settings.items():
            write(f"{self.device}/epaper/{name}", value)

    @property
    def modes(self):
        return self.get("refresh_modes").split()

    def counters(self):
        return Table(f"/sys/kernel/debug/dri/{self.card[4:]}/epaper_stats")

    def wait_for_state(self, *states, timeout_s=600):
        """Sleep in poll() until the state is one of `states`, and return it."""
        deadline = time.monotonic() + timeout_s
        fd = os.open(self.device + "/epaper/state", os.O_RDONLY)
        try:
            poller = select.poll()
            poller.register(fd, select.POLLPRI)
            while (state := os.pread(fd, 32, 0).decode().strip()) not in states:
                woken = poller.poll(max(deadline - time.monotonic(), 0) * 1000)
                assert woken, f"poll() saw no change from {state} to {states} in {timeout_s} s"
            return state
        finally:
            os.close(fd)

    def settle(self, timeout_s=600):
        state = self.wait_for_state("settled", "failed", timeout_s=timeout_s)
        assert state == "settled", "the driver failed: " + self.get("error")

    # The virtual panel's interfaces

    def inject(self, **keys):
        """Set keys of the virtual panel, such as its temperature or a fault."""
        _write_panel_keys(self.folder + "/set", _words(keys))

    def glass(self):
        return read_bytes(self.folder + "/glass")

    def stats(self):
        return Table(self.folder + "/stats")

    def forget(self):
        """Clear the virtual panel's counters, its list of refreshes and its bus trace."""
        write(self.folder + "/stats", 0)
        write(self.folder + "/trace", 0)

    def refreshes(self):
        """The latest refreshes, as (start, end, kind) with times in seconds of time.monotonic()."""
        rows = [line.split() for line in read(self.folder + "/refreshes").splitlines()]
        return [(int(start) / 1e6, int(end) / 1e6, kind) for start, end, kind in rows]

    def kinds(self):
        return [kind for _, _, kind in self.refreshes()]

    def commands(self):
        """The bus trace, as a list of (command, parameter bytes)."""
        commands = []
        for line in read(self.folder + "/trace").splitlines():
            _, event, arguments = (line + "  ").split(" ", 2)
            if event == "cmd":
                commands.append((int(arguments, 16), bytearray()))
            elif event == "data" and commands:
                commands[-1][1].extend(bytes.fromhex(arguments))
        return [(command, bytes(data)) for command, data in commands]

    def violations(self):
        return [line for line in read(self.folder + "/violations").splitlines()
                if line.split()[1] not in self.allowed_violations]

    # Helpers that use both the driver and the virtual panel

    def reference(self, image, source=(0, 0), gray=False, dither="auto", invert=False):
        """What the glass must show for `image`, in the form of glass()."""
        across, down = (self.height, self.width) if self.rotation % 180 else (self.width,
                                                                              self.height)
        assert source[0] + across <= image.width and source[1] + down <= image.height
        assert not image.memory.closed, "take the reference before the buffer goes"
        conversion = Conversion(self.width, self.height, *source, self.rotation,
                                COLOR_INKS[self.info.colors], gray, DITHERS.index(dither), invert,
                                self.info.gates_reversed, self.info.sources_reversed)
        glass = create_string_buffer(self.width * self.height)
        lib.reference_convert(byref(image.struct), byref(conversion), glass)
        return glass.raw

    def assert_glass(self, wanted, **conversion):
        """Assert that the glass shows `wanted`: an Image, or bytes from reference() or glass()."""
        if not isinstance(wanted, bytes):
            wanted = self.reference(wanted, **conversion)
        glass = self.glass()
        if glass != wanted:
            assert len(glass) == len(wanted)
            box = (c_int * 4)()
            count = lib.glass_compare(glass, wanted, self.width, self.height, box)
            first = next(i for i in range(box[1] * self.width, len(glass))
                         if glass[i] != wanted[i])
            raise WrongPicture(
                f"{count} wrong pixels in columns {box[0]}..{box[2]}, rows {box[1]}..{box[3]}; "
                f"({first % self.width}, {box[1]}) is ink {glass[first]}, not {wanted[first]}",
                (self.width, self.height), {"glass": glass, "wanted": wanted})

    def expect(self, wanted, **conversion):
        """Wait for the state "settled", then assert that the glass shows `wanted`."""
        self.settle()
        self.assert_glass(wanted, **conversion)

    def drawn(self, format="XR24"):
        """Shows the test card through a new client, and returns the client and its buffer."""
        client = self.client()
        buffer = client.buffer(format=format)
        buffer.card()
        client.show(buffer)
        self.expect(buffer)
        self.forget()
        return client, buffer

    def remove(self):
        for user in self._users:
            user.close()
        if self.bound:
            self.unbind()
        assert not self.violations(), "\n".join(self.violations())
        assert not self.stats().analog_on or "voltage-left-on" in self.allowed_violations, \
            "the drive voltage is on after unbinding"
        Panel.present.remove(self)
        write(VIRT + "/remove", self.number)
