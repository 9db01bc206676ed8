# SPDX-License-Identifier: GPL-2.0-only
"""The driver and the shipped overlay on QEMU's Raspberry Pi boards: epd-vm --board."""
import os
import random
import subprocess

import pytest
from PIL import Image

from tests.lib.guest.declare import DATASHEET_PANELS
from tests.lib.host.previews import BLACK, RED, WHITE
from vm.client import EPD_VM, run_script

PANEL = "/sys/kernel/debug/epd-virt"
# Each ink's byte in the virtual panel's `glass` file
INKS = {BLACK: 0, WHITE: 255, RED: 1}
MODELS = {"pi0": "armv6l Raspberry Pi Zero", "pi3": "aarch64 Raspberry Pi 3 Model B",
          "pi4": "aarch64 Raspberry Pi 4 Model B"}
# Board, panel, size and inks
PICTURES = [
    ("pi0", "epd2in13-v1", (122, 250), (BLACK, WHITE)),
    ("pi0", "epd1in54b-v2", (200, 200), (BLACK, WHITE, RED)),
    ("pi3", "aes200200a00", (200, 200), (BLACK, WHITE)),
    ("pi4", "dee152152a", (152, 152), (BLACK, WHITE)),
    ("pi4", "gdeh042z96", (400, 300), (BLACK, WHITE, RED)),
]
assert sorted(panel for _, panel, _, _ in PICTURES) == sorted(DATASHEET_PANELS)

# Makes each SPI pin an input in turn, by writing the GPIO registers, and sends one command through
# spidev. Prints how many bytes the panel received and how many were lost.
BY_REGISTER = f"""
import mmap, os, time
registers = memoryview(mmap.mmap(os.open("/dev/gpiomem", os.O_RDWR), 4096)).cast("I")
GPSET0, GPCLR0, RESET, DC, POWER = 7, 10, 17, 25, 18

def function(pin, new):
    word, shift = pin // 10, pin % 10 * 3
    old = registers[word] >> shift & 7
    registers[word] ^= (old ^ new) << shift
    return old

def counted(*keys):
    stats = dict(line.split() for line in open("{PANEL}/0/stats"))
    open("{PANEL}/0/stats", "w").write("0")
    print(*(stats[key] for key in keys))

registers[GPSET0] = 1 << RESET | 1 << POWER
for pin in RESET, DC, POWER:
    function(pin, 1)
for register in GPCLR0, GPSET0:
    time.sleep(0.001)
    registers[register] = 1 << RESET
time.sleep(0.02)
counted("resets")
for pin in 8, 9, 10, 11:
    old = function(pin, 0)
    os.write(os.open("/dev/spidev0.0", os.O_WRONLY), b"\\x7f")
    function(pin, old)
    counted("bytes", "bytes_lost")
"""


@pytest.fixture(autouse=True)
def debians_trees(monkeypatch):
    monkeypatch.delenv("EPD_KERNEL", raising=False)


def noise(path, size, inks):
    pixels = random.Random(path.name).choices(inks, k=size[0] * size[1])
    image = Image.new("RGB", size)
    image.putdata(pixels)
    image.save(path)
    return pixels


def draw_exactly(out, board, panel, size, inks, kernel=None):
    first, second = noise(out / "1.png", size, inks), noise(out / "2.png", size, inks)
    result = run_script(f"""
        cd "$OUT"
        echo "$(uname -m) $(tr -d '\\0' </proc/device-tree/model)"
        basename "$(readlink /sys/bus/spi/devices/spi0.0/of_node)"
        basename "$(readlink /sys/class/spi_master/spi0/device/driver)"
        basename "$(readlink -f /sys/bus/gpio/devices/gpiochip0/../driver)"
        epdctl show 1.png
        cat {PANEL}/0/glass >first.glass
        python3 -c 'import ssd16xx_epd as epd, PIL.Image as i; epd.Panel().show(i.open("2.png"))'
    """, out, board=board, panel=panel, kernel=kernel).check()
    assert result.stdout.splitlines()[:4] == [
        MODELS[board], "display@0", "spi-bcm2835", "pinctrl-bcm2835"]
    assert (out / "first.glass").read_bytes() == bytes(INKS[pixel] for pixel in first)
    assert list(result.glass.getdata()) == second
    stats = dict(line.split() for line in (out / "stats.txt").read_text().splitlines())
    assert int(stats["interrupts"]) > 0 and stats["bytes_lost"] == "0"
    return result


@pytest.mark.slow
@pytest.mark.parametrize("board, panel, size, inks", PICTURES,
                         ids=[f"{board}-{panel}" for board, panel, _, _ in PICTURES])
def test_epdctl_and_python_draw_exact_pictures(board, panel, size, inks, tmp_path):
    draw_exactly(tmp_path, board, panel, size, inks)


@pytest.mark.slow
@pytest.mark.skipif(not os.environ.get("EPD_PI_LINUX"),
                    reason="EPD_PI_LINUX does not name the source of a Raspberry Pi kernel")
@pytest.mark.parametrize("board", MODELS)
def test_with_the_pis_own_trees_and_drivers(board, tmp_path):
    picture = next(row for row in PICTURES if row[0] == board)
    result = draw_exactly(tmp_path, *picture, kernel=os.environ["EPD_PI_LINUX"])
    assert "bcm2835_pinctrl_driver_init blacklisted" in result.dmesg


@pytest.mark.slow
def test_the_panel_follows_the_registers_and_only_out_is_writable(tmp_path):
    (tmp_path / "by_register.py").write_text(BY_REGISTER)
    result = run_script(f"""
        cd "$OUT"
        echo spidev >/sys/bus/spi/devices/spi0.0/driver_override
        echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
        python3 -IS by_register.py
        echo 0 >{PANEL}/0/violations
        /bin/echo panel=epd2in13-v4 2>&1 >{PANEL}/add | grep -o 'not supported'
        mkdir a; echo kept >a/file; ln -s file a/link; mv a b; echo more >>b/link; rm b/link
        touch /etc/epd-vm-test 2>&1 | grep -o Read-only
        exit 42
    """, tmp_path, board="pi3", panel="epd2in13-v4", keys=["driver=none"])
    assert result.status == 42, result.stderr
    assert result.stdout.splitlines() == [
        "1", "0 1", "1 0", "0 1", "0 1", "not supported", "Read-only"]
    assert "has room for one panel" in result.dmesg
    assert {path.name: path.read_text() for path in (tmp_path / "b").iterdir()} == {
        "file": "kept\nmore\n"}


@pytest.mark.parametrize("arguments, cause", [
    ("--board pi5", "choose pi0, pi3, pi4"),
    ("--board pi0 --set cpus=2", "pi0 has only one"),
    ("--board pi3 --set memory=512", "cannot be changed"),
    ("--board pi3 --kernel debug", "pi3 boots Debian's 'arm64'"),
    ("--board pi4 --kernel /usr", "not the source of a Raspberry Pi kernel"),
])
def test_what_a_board_cannot_do_is_refused(arguments, cause):
    done = subprocess.run([EPD_VM, *arguments.split(), "--", "true"], capture_output=True,
                          text=True)
    assert done.returncode == 125 and cause in done.stderr
