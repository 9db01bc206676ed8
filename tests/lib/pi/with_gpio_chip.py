# SPDX-License-Identifier: GPL-2.0-only
"""with_gpio_chip.py PROGRAM: runs a gpiozero program whose buttons are on /dev/gpiochip0.

On a Pi, gpiozero reaches the chip through lgpio, which Debian 12 lacks. ChipPin replaces lgpio.
"""
import fcntl
import os
import runpy
import struct
import sys
import threading

import gpiozero
from gpiozero.pins.mock import MockFactory, MockPin

# From <linux/gpio.h>
GET_LINE, REQUEST_BYTES, FLAGS_AT, LINE_COUNT_AT, FD_AT = 0xc250b407, 592, 288, 560, 588
INPUT, RISING_AND_FALLING = 1 << 2, 3 << 4
EVENT, RISING = struct.Struct("QI36x"), 1


class ChipPin(MockPin):
    def __init__(self, factory, spec):
        super().__init__(factory, spec)
        request = bytearray(REQUEST_BYTES)
        struct.pack_into("I", request, 0, int(repr(self).removeprefix("GPIO")))
        struct.pack_into("Q", request, FLAGS_AT, INPUT | RISING_AND_FALLING)
        struct.pack_into("I", request, LINE_COUNT_AT, 1)
        with open("/dev/gpiochip0") as chip:
            fcntl.ioctl(chip, GET_LINE, request)
        threading.Thread(target=self.follow, args=struct.unpack_from("i", request, FD_AT),
                         daemon=True).start()

    def follow(self, line):
        while True:
            _, edge = EVENT.unpack(os.read(line, EVENT.size))
            self.drive_high() if edge == RISING else self.drive_low()


gpiozero.Device.pin_factory = MockFactory(pin_class=ChipPin)
runpy.run_path(sys.argv[1], run_name="__main__")
