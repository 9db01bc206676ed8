# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: a virtual panel driven by hand, through spidev and the GPIO character device."""
import ctypes
import fcntl
import os
import select
import struct
import time

ROOT = "/sys/kernel/debug/epd-virt"
RESET, PWR, BUSY, DC = 17, 18, 24, 25

SPI_IOC_MESSAGE_1, SPI_IOC_WR_MODE, SPI_3WIRE = 0x40206b00, 0x40016b01, 0x10
GPIO_GET_CHIPINFO, GPIO_GET_LINE = 0x8044b401, 0xc250b407
GPIO_GET_VALUES, GPIO_SET_VALUES = 0xc010b40e, 0xc010b40f
INPUT, OUTPUT, BOTH_EDGES = 0x04, 0x08, 0x30


def write(path, text):
    with open(path, "w") as file:
        file.write(text)


def read(path):
    with open(path) as file:
        return file.read()


def error_of(action, *arguments):
    """The errno that @action fails with, or 0."""
    try:
        action(*arguments)
    except OSError as error:
        return error.errno
    return 0


def open_gpio_chip(label):
    for name in os.listdir("/dev"):
        if name.startswith("gpiochip"):
            chip = os.open(f"/dev/{name}", os.O_RDWR)
            info = fcntl.ioctl(chip, GPIO_GET_CHIPINFO, bytes(68))
            if info[32:64].rstrip(b"\0") == label.encode():
                return chip
            os.close(chip)
    raise FileNotFoundError(2, label)


class Board:
    def __init__(self, keys=""):
        self.number = min(set(range(16)) - {int(n) for n in os.listdir(ROOT) if n.isdigit()})
        write(f"{ROOT}/add", f"controller=ssd1681 size=16x2 modalias=bare {keys}")
        self.info = self.table("info")
        self.lines = {}
        write(f"/sys/bus/spi/devices/{self.info['device']}/driver_override", "spidev")
        write("/sys/bus/spi/drivers/spidev/bind", self.info["device"])
        self.spi = os.open(f"/dev/spidev{self.info['device'][3:]}", os.O_RDWR)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for descriptor in self.spi, *self.lines.values():
            os.close(descriptor)
        write(f"{ROOT}/remove", str(self.number))

    def path(self, name):
        return f"{ROOT}/{self.number}/{name}"

    def table(self, name):
        return dict(line.split() for line in read(self.path(name)).splitlines())

    def stat(self, key):
        return int(self.table("stats")[key])

    def set(self, keys):
        write(self.path("set"), keys)

    def violations(self):
        return {line.split()[1] for line in read(self.path("violations")).splitlines()}

    def traffic(self):
        lines = [line.split(" ", 1)[1] for line in read(self.path("trace")).splitlines()]
        return [line for line in lines if line.startswith(("cmd", "data", "read"))]

    def request(self, line, flags):
        request = bytearray(592)
        struct.pack_into("I", request, 0, line)
        struct.pack_into("Q", request, 288, flags)
        struct.pack_into("I", request, 560, 1)
        chip = open_gpio_chip(self.info["gpiochip"])
        try:
            fcntl.ioctl(chip, GPIO_GET_LINE, request)
        finally:
            os.close(chip)
        self.lines[line], = struct.unpack_from("i", request, 588)

    def drive(self, line, level):
        if line not in self.lines:
            self.request(line, OUTPUT)
        fcntl.ioctl(self.lines[line], GPIO_SET_VALUES, struct.pack("QQ", level, 1))

    def busy(self):
        return fcntl.ioctl(self.lines[BUSY], GPIO_GET_VALUES, struct.pack("QQ", 0, 1))[0]

    def edges(self, seconds):
        """The (microseconds, level) of BUSY's interrupts, after waiting for @seconds."""
        time.sleep(seconds)
        found = []
        while select.select([self.lines[BUSY]], [], [], 0)[0]:
            nanoseconds, kind = struct.unpack_from("QI", os.read(self.lines[BUSY], 48))
            found.append((nanoseconds // 1000, kind == 1))
        return found

    def transfer(self, data=b"", receive=0, bits=8, hz=2000000, hold=False):
        buffer = ctypes.create_string_buffer(bytes(data), len(data) or receive)
        address = ctypes.addressof(buffer)
        fcntl.ioctl(self.spi, SPI_IOC_MESSAGE_1,
                    struct.pack("QQIIHBB4x", address if data else 0, address if receive else 0,
                                len(buffer), hz, 0, bits, hold))
        return buffer.raw

    def send(self, code, data=b"", hold=False):
        self.drive(DC, 0)
        self.transfer([code], hold=hold)
        self.drive(DC, 1)
        if data:
            self.transfer(data)

    def refresh(self):
        for code, data in (0x18, [0x80]), (0x22, [0xf7]), (0x20, []):
            self.send(code, data)
