# SPDX-License-Identifier: GPL-2.0-only
"""Has the shape of a vendor's board module, and like one it fails on the wrong computer."""
RST_PIN = 17
DC_PIN = 25
CS_PIN = 8
BUSY_PIN = 24


def module_init():
    raise NotImplementedError


def digital_write(pin, value):
    raise NotImplementedError


def spi_writebyte(data):
    raise NotImplementedError


raise RuntimeError("this is not a Raspberry Pi")
