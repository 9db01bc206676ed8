# SPDX-License-Identifier: GPL-2.0-only
"""Vendors' libraries change the pins of a Raspberry Pi, with a loan or without one."""
import subprocess
import time

from epdtest import BLACK, WHITE, case, kernel_log
from epdtest.commands import PANEL_FAILED, WRITABLE, epdctl, quiet_panel
from epdtest.declare import BOARDS

INPUT, ALT0 = 0, 4
BY_REGISTER = """
import mmap, os
registers = memoryview(mmap.mmap(os.open("/dev/gpiomem", os.O_RDWR), 4096)).cast("I")
for pin in %s:
    shift = pin %% 10 * 3
    registers[pin // 10] = registers[pin // 10] & ~(7 << shift) | %d << shift
"""
# GPIO_V2_GET_LINE_IOCTL, for lines 10 and 11 as outputs
BY_CHARACTER_DEVICE = """
import fcntl, os, struct
request = struct.pack("=2I280xQ264xI28x", 10, 11, 8, 2)
fcntl.ioctl(os.open("/dev/gpiochip0", os.O_RDWR), 0xc250b407, bytearray(request))
"""
PROGRAMS = {
    "claims the data and clock pins": BY_CHARACTER_DEVICE,
    "the bcm2835 library": BY_REGISTER % ([7, 8, 9, 10, 11], INPUT),
    "the same, killed": BY_REGISTER % ([7, 8, 9, 10, 11], ALT0),
    "RPi.GPIO's cleanup()": BY_REGISTER % ([8, 17, 18, 25], INPUT),
}


def program(name):
    return "/usr/bin/python3", "-IS", "-c", PROGRAMS[name]


def draw(panel, seed):
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(seed, colors=[BLACK, WHITE]))
    wanted = panel.reference(buffer)
    client.close()
    return wanted


@case(kernels=BOARDS, vm=WRITABLE)
def test_the_picture_is_exact_after_a_loan_of_each_kind():
    panel = quiet_panel("aes200200a00")
    for seed, name in enumerate(PROGRAMS):
        epdctl("lend", "--", *program(name))
        panel.expect(draw(panel, seed))


@case(kernels=("pi3",), vm=WRITABLE, name=["the same, killed", "RPi.GPIO's cleanup()"])
def test_the_driver_takes_its_own_pins_back_without_a_loan(name):
    panel = quiet_panel("aes200200a00")
    panel.expect(draw(panel, 1))
    subprocess.run(program(name), check=True)
    panel.expect(draw(panel, 2))
    assert panel.kinds() == ["full", "full"]


@case(kernels=("pi3",), vm=WRITABLE)
def test_lost_bus_pins_fail_quickly_and_doctor_has_the_cure():
    kernel_log.allow("no panel answers")
    panel = quiet_panel("aes200200a00")
    panel.expect(draw(panel, 1))
    subprocess.run(program("the bcm2835 library"), check=True)
    began = time.monotonic()
    wanted = draw(panel, 2)
    epdctl("wait", code=PANEL_FAILED)
    assert time.monotonic() - began < 10

    said = epdctl("doctor", code=1)
    assert "gpio9, gpio10, gpio11" in said and "lend --end" in said and "ribbon" not in said
    epdctl("lend", "--end")
    panel.wait_for_state("settled")
    panel.assert_glass(wanted)
