# SPDX-License-Identifier: GPL-2.0-only
"""Imitates a vendor's epdconfig module. Like the real one off a Pi, it raises when imported."""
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
