# SPDX-License-Identifier: GPL-2.0-only
"""Recovery after a vendor's library changes a Raspberry Pi's pin functions, in a loan or not."""
import contextlib
import os
import re
import shutil
import subprocess
import time

from tests import ROOT
from tests.lib.epdctl import PANEL_FAILED
from tests.lib.guest import BLACK, WHITE, case, kernel_log, read, write
from tests.lib.guest.borrower import REFRESH, borrower, load
from tests.lib.guest.commands import WRITABLE, epdctl, quiet_panel, show
from tests.lib.guest.declare import BOARDS
from tests.lib.guest.panel import DRIVER
from tests.lib.guest.system import run

PANEL = "aes200200a00"
# With the shipped overlay, spidev stays bound to the bus's other chip select: the "neighbour".
WITH_OVERLAY = (*WRITABLE, "--set", f"overlay={PANEL},waveshare")
RULES = ROOT + "/packaging/60-ssd16xx-epd.rules"
INPUT, ALT0 = 0, 4
REGISTERS = """
import mmap, os
registers = memoryview(mmap.mmap(os.open("/dev/gpiomem", os.O_RDWR), 4096)).cast("I")
"""
BY_REGISTER = REGISTERS + """
for pin in %s:
    shift = pin %% 10 * 3
    registers[pin // 10] = registers[pin // 10] & ~(7 << shift) | %d << shift
"""
# GPIO_V2_GET_LINE_IOCTL, for lines 10 and 11 as outputs
BY_CHARACTER_DEVICE = """
import fcntl, os, struct
request = struct.pack("=2I248x32sQ264xI28x", 10, 11, b"soft-spi", 8, 2)
fcntl.ioctl(os.open("/dev/gpiochip0", os.O_RDWR), 0xc250b407, bytearray(request))
"""
PROGRAMS = {
    "claims the data and clock pins": BY_CHARACTER_DEVICE,
    "the bcm2835 library": BY_REGISTER % ([7, 8, 9, 10, 11], INPUT),
    "the same, killed": BY_REGISTER % ([7, 8, 9, 10, 11], ALT0),
    "RPi.GPIO's cleanup()": BY_REGISTER % ([8, 17, 18, 25], INPUT),
}
# Waveshare's demos leave RES# and PWR low.
SWITCH_OFF = REGISTERS + "registers[10] = 1 << 17 | 1 << 18"
KEEP_BUSY_IN_ALT0 = REGISTERS + f"""
import time
print(flush=True)
while True:
    registers[2] |= {ALT0} << 12
    time.sleep(0.005)
"""


def python(text):
    return "/usr/bin/python3", "-IS", "-c", text


def program(name):
    return python(PROGRAMS[name])


def fitted_panel():
    """Reset the bus's pins and rebind the driver, since the overlay's device outlasts each test."""
    for request in "gpio7 gpio_out", "gpio9 alt0", "gpio10 alt0", "gpio11 alt0":
        write(pin_controller() + "/pinmux-select", request)
    if os.path.exists(DRIVER + "/spi0.0"):
        write(DRIVER + "/unbind", "spi0.0")
    panel = quiet_panel(PANEL, of=1, wiring="waveshare-pwr", bound=False)
    panel.bind()
    return panel


def pin_controller():
    name, = (name for name in os.listdir("/sys/kernel/debug/pinctrl") if ".gpio" in name)
    return "/sys/kernel/debug/pinctrl/" + name


def state_of(pin):
    return re.search(rf"\(gpio{pin}\).* function (.*?);", read(pin_controller() + "/pins"))[1]


@contextlib.contextmanager
def running(text):
    """Run the Python source `text` during the block. It must print a line once it has the pins."""
    with subprocess.Popen(python(text), stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline()
            yield
        finally:
            process.kill()


@contextlib.contextmanager
def udev():
    os.makedirs("/run/udev/rules.d")
    with open("/run/udev/rules.d/60-ssd16xx-epd.rules", "w") as file:
        file.write(read(RULES).replace("@PREFIX@", "/opt/epd"))
    run("/lib/systemd/systemd-udevd", "--daemon")
    try:
        yield
    finally:
        run("udevadm", "control", "--exit")
        shutil.rmtree("/run/udev")


def draw(panel, seed):
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(seed, colors=[BLACK, WHITE]))
    wanted = panel.reference(buffer)
    client.close()
    return wanted


@case(kernels=BOARDS, vm=WITH_OVERLAY)
def test_after_a_loan_of_each_kind_the_picture_is_exact_and_the_neighbour_works():
    panel = fitted_panel()
    neighbour = os.open("/dev/spidev0.1", os.O_WRONLY)
    for seed, name in enumerate(PROGRAMS):
        assert epdctl("lend", "--", *program(name)) == ""
        panel.expect(draw(panel, seed))
        # This write would fail if the neighbour's spidev had been unbound, even briefly.
        assert os.write(neighbour, b"\x20") == 1 and state_of(7) == "gpio_out in hi"


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_the_driver_takes_its_own_pins_back_without_a_loan():
    panel = fitted_panel()
    panel.expect(draw(panel, 0))
    for seed, text in enumerate([PROGRAMS["RPi.GPIO's cleanup()"], BY_REGISTER % ([8], ALT0),
                                 SWITCH_OFF], 1):
        run(*python(text))
        panel.expect(draw(panel, seed))
    assert panel.kinds() == ["full"] * 4


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_a_pin_that_is_wrong_at_every_look_does_not_stop_the_pictures():
    panel = fitted_panel()
    with running(KEEP_BUSY_IN_ALT0):
        for seed in range(2):
            wanted = draw(panel, seed)
            panel.settle(timeout_s=30)
            panel.assert_glass(wanted)


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_a_borrower_gets_working_pins_and_a_button_on_the_spare_chip_select_stays():
    panel = fitted_panel()
    run(*python(BY_REGISTER % ([7, 8], INPUT)))
    steps, glass = load(panel)
    epdctl("lend", "--", *borrower(panel, *steps, *REFRESH))
    panel.assert_glass(glass)
    assert state_of(7).startswith("gpio_in")


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_lost_bus_pins_fail_quickly_and_doctor_has_the_cure():
    kernel_log.allow("no panel answers")
    panel = fitted_panel()
    panel.expect(draw(panel, 1))
    run(*program("the bcm2835 library"))
    began = time.monotonic()
    wanted = draw(panel, 2)
    epdctl("wait", code=PANEL_FAILED)
    assert time.monotonic() - began < 10

    said = epdctl("doctor", code=1)
    assert "GPIO9, GPIO10, GPIO11" in said and "lend --end" in said and "ribbon" not in said
    # By now the driver's retries are a minute apart.
    time.sleep(70)
    epdctl("lend", "--end")
    panel.wait_for_state("settled", timeout_s=10)
    panel.assert_glass(wanted)


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_a_stuck_pin_is_explained_and_does_not_hang_lend():
    def assert_all_say(*words):
        for call in ["lend", "true"], ["lend", "--end"], ["doctor"]:
            began = time.monotonic()
            said = epdctl(*call, code=1)
            assert all(word in said for word in words) and "ribbon" not in said, said
            assert time.monotonic() - began < 5 and os.path.exists(panel.device + "/epaper")

    panel = fitted_panel()
    with running(BY_CHARACTER_DEVICE + "import signal; print(flush=True); signal.pause()"):
        assert_all_say("GPIO10, GPIO11", "as 'soft-spi'", "lend --end")
        assert state_of(10).startswith("gpio_out")

    # Imitate a kernel that does not allow pin functions to be changed.
    select = pin_controller() + "/pinmux-select"
    run("mount", "--bind", "-o", "ro", select, select)
    try:
        assert_all_say("GPIO10, GPIO11", "reboot")
    finally:
        run("umount", select)
    assert epdctl("lend", "--end") == ""

    began = time.monotonic()
    said = epdctl("lend", "--", "sh", "-c", f"echo busy=stuck-until-reset >{panel.folder}/set")
    assert "may still be refreshing; waiting for up to" in said and time.monotonic() - began < 105
    panel.expect(draw(panel, 1))


@case(kernels=("pi3",), vm=WITH_OVERLAY)
def test_udev_puts_the_pins_back_before_a_picture_fails():
    panel = fitted_panel()
    neighbour = os.open("/dev/spidev0.1", os.O_WRONLY)
    with udev():
        show(panel)
        run(*program("the bcm2835 library"))
        panel.assert_glass(show(panel)[0])
        assert os.write(neighbour, b"\x20") == 1 and state_of(7) == "gpio_out in hi"
        assert epdctl("lend", "--", *program("the bcm2835 library")) == ""
        panel.assert_glass(show(panel)[0])
    assert panel.kinds() == ["full"] * 3
