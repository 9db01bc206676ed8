# SPDX-License-Identifier: GPL-2.0-only
"""The guest's part of test_shutdown.py.

Each situation's function prepares a panel, and returns the picture that the glass must show after
power-off.
"""
import binascii
import time

from tests.lib.guest import SLEEP_S, Panel, write
from tests.lib.guest.native import lib

MONO, COLOR = "aes200200a00", "epd1in54b-v2"
RB_POWER_OFF = 0x4321fedc


def untouched(panel):
    return panel.glass()


def drawn(panel):
    panel.drawn()
    return panel.glass()


def asleep(panel):
    picture = drawn(panel)
    time.sleep(SLEEP_S)
    return picture


def two_more_frames(panel):
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1), rest_s=0.1)
    client.show(buffer, buffer.noise(2, (5, 5, 90, 90)))
    assert panel.get("state") != "settled"
    return panel.reference(buffer)


def paced(panel):
    panel.set(pace_burst=1)
    return two_more_frames(panel)


def cleared(panel):
    panel.set(clear_on_shutdown=1, invert=1)
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(1))
    panel.expect(buffer, invert=True)
    return b"\xff" * (panel.width * panel.height)


def powered(panel):
    client, buffer = panel.drawn()
    for seed in 1, 2:
        client.show(buffer, buffer.noise(seed))
        panel.expect(buffer)
    assert panel.stats().analog_on
    return panel.glass()


# The situations are set up in this order, so those that last only a short time come last. The
# kernel shuts the devices down in the reverse order.
SITUATIONS = {
    "never drawn": (MONO, untouched),
    "asleep": (MONO, asleep),
    "clear black and white": (MONO, cleared),
    "clear colour": (COLOR, cleared),
    "frame held back": (COLOR, paced),
    "refreshing": (COLOR, two_more_frames),
    "voltage on": (MONO, powered),
}


def power_off():
    for name, prepare in SITUATIONS.values():
        panel = Panel(name)
        checksum = binascii.crc32(prepare(panel))
        write("/dev/kmsg", f"<2>wanted panel={panel.number} crc32={checksum:08x}\n")
    lib.reboot(RB_POWER_OFF)
