# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the module epd_virt itself, which test_replay_kernel.py runs."""
import errno
import fcntl
import os
import struct
import time

from tests.lib.guest.bus import (BOTH_EDGES, BUSY, DC, INPUT, OUTPUT, PWR, RESET, ROOT, SPI_3WIRE,
                                 SPI_IOC_WR_MODE, Board, error_of, open_gpio_chip, read, write)
from tests.lib.guest.system import kernel_log, run

# Parts of the kernel's warnings that the checks cause on purpose
PROVOKED = ["epd-virt: ", "SPI transfer failed", "failed to transfer one message",
            "noqueue transfer", "unsupported mode bits"]


def check_picture_and_trace():
    with Board("initial=black") as board:
        for code, data in (0x44, [0, 1]), (0x45, [0, 0, 1, 0]), (0x24, [0x80, 0, 0, 1]):
            board.send(code, data)
        board.set("temperature=-5000")
        board.refresh()
        time.sleep(5)
        with open(board.path("glass"), "rb") as glass:
            assert glass.read() == b"\xff" + bytes(30) + b"\xff"
        start, end, kind = read(board.path("refreshes")).split()
        assert (int(end) - int(start), kind) == (4000000, "full") and not board.violations()
        write(f"{os.environ['OUT']}/made.trace", read(board.path("trace")))
        write(board.path("stats"), "0")
        assert board.stat("refreshes") == 0


def check_trace_limits():
    with Board("trace-limit-kib=64") as board:
        board.send(0x44, [0, 1])
        board.send(0x45, [0, 0, 1, 0])
        data = bytes(range(250)) * 16
        board.send(0x24, data)
        assert " ".join(line[5:] for line in board.traffic()[5:]) == data.hex(" ")
        for _ in range(16):
            board.transfer(bytes(4000))
        assert read(board.path("trace")).endswith("# truncated\n")
        write(board.path("trace"), "0")
        board.send(0x7f)
        assert board.traffic() == ["cmd 7f"]
        board.set("trace=0")
        board.send(0x7f)
        assert not board.traffic()


def check_wire_time():
    with Board() as board:
        board.send(0x24)
        start = time.monotonic()
        board.transfer(bytes(4000), hz=1000000)
        assert time.monotonic() - start >= 0.032
        assert board.stat("wire_us") == 32004


def check_interrupts():
    with Board() as board:
        board.request(BUSY, INPUT | BOTH_EDGES)
        board.refresh()
        assert board.busy() and [level for _, level in board.edges(5)] == [True, False]
        board.set("busy-delay-ms=500 busy-glitch-us=200000")
        board.refresh()
        assert not board.busy()
        edges = board.edges(6)
        assert [level for _, level in edges] == [True, False, True, False]
        assert edges[0][0] >= board.stat("last_start_us") + 500000
        board.set("busy-delay-ms=0 busy-glitch-us=0 busy-lose-edges=1")
        board.refresh()
        assert [level for _, level in board.edges(5)] == [False]
        board.set("busy-spurious=1")
        assert len(board.edges(0.1)) == 1
    with Board("irq=0") as board:
        assert error_of(board.request, BUSY, INPUT | BOTH_EDGES)


def check_word_sizes():
    with Board("word-bits=8,16") as board:
        board.send(0x44)
        board.transfer(struct.pack("H", 0x0102), bits=16)
        assert board.traffic() == ["cmd 44", "data 01 02"]
        assert error_of(board.transfer, bytes(2), 0, 9) == errno.EINVAL
    with Board("wires=3 word-bits=8,9") as board:
        board.transfer(struct.pack("2H", 0x03c, 0x105), bits=9)
        # Eight 9-bit words packed into nine bytes, then an incomplete word that ends when CS#
        # rises.
        board.transfer((0x03c << 9 | 0x180).to_bytes(9, "big"))
        board.transfer([0xff])
        board.transfer(struct.pack("H", 0x07f), bits=9)
        assert board.traffic() == ["cmd 3c", "data 05", *["cmd 00"] * 6,
                                   "cmd 3c", "data 80", "cmd 7f"]
        assert not board.violations()


def check_read_back():
    for keys, answer, violations in [("read-back=1", b"\1", set()),
                                     ("bool:spi-3wire", b"\0", set()),
                                     ("", b"\0", {"parameter-count"})]:
        with Board(keys) as board:
            board.send(0x2f, hold=True)
            assert (board.transfer(receive=1), board.violations()) == (answer, violations)
    with Board("read-back=1") as board:
        board.send(0x2f, hold=True)
        board.transfer(receive=1, hz=2500001)
        assert board.violations() == {"clock-too-fast"}
        write(board.path("violations"), "0")
        board.drive(DC, 0)
        board.transfer(receive=1)
        assert board.violations() == {"bad-read"}


def check_controller_without_three_wire_mode():
    for able, error in (1, 0), (0, errno.EINVAL):
        with Board(f"three-wire-mode={able}") as board:
            assert error_of(fcntl.ioctl, board.spi, SPI_IOC_WR_MODE, bytes([SPI_3WIRE])) == error


def check_chip_select():
    for ends, answer in (0, b"\1"), (1, b"\0"):
        with Board(f"read-back=1 deselect-ends-read={ends}") as board:
            board.send(0x2f)
            assert (board.transfer(receive=1), board.violations()) == (answer, {"chip-select"})
            assert " deselect\n" in read(board.path("trace"))
    with Board("read-back=1 neighbor-period-us=1000") as board:
        board.send(0x7f)
        time.sleep(0.01)
        assert not board.violations()
        board.send(0x2f, hold=True)
        time.sleep(0.01)
        assert board.violations() == {"chip-select"}


def check_flashes_are_counted_with_no_busy_wire():
    with Board("busy=low omit=busy-gpios bool:solomon,no-busy") as board:
        board.drive(RESET, 1)
        board.refresh()
        time.sleep(1)
        board.drive(RESET, 0)
        assert (board.stat("flashes"), board.stat("refreshes_aborted")) == (1, 1)


def check_variations():
    with Board() as board:
        lines = [line.split() for line in read(board.path("variations")).splitlines()]
        assert ["pingpong", "add", "off", "on"] in lines
        for key, when, *values in lines:
            for value in values:
                assert bool(error_of(board.set, f"{key}={value}")) == (when == "add"), key
    with Board("bool:spi-3wire data-floats-high=1") as board:
        board.send(0x2f, hold=True)
        assert board.transfer(receive=1) == b"\xff"


def check_transfer_size():
    with Board("max-transfer=64") as board:
        board.send(0x24, bytes(65))
        assert (board.stat("transfer_max"), board.stat("ram_bytes")) == (64, 65)


def check_spi_mode():
    with Board("bool:spi-cpha") as board:
        board.send(0x7f)
        assert board.violations() == {"spi-mode"}


def check_pin_conflict():
    with Board("wiring=inky") as board:
        board.request(RESET, OUTPUT)
        assert board.violations() == {"pin-conflict"} and board.stat("pins_driven") == 1 << RESET


def check_spi_errors():
    with Board("spi-fail-at=2 spi-fail-count=2 spi-fail-half=1") as board:
        assert error_of(board.send, 0x45, [0, 0, 1, 0]) == errno.EIO
        assert error_of(board.send, 0x7f) == errno.EIO
        board.send(0x7f)
        assert board.traffic() == ["cmd 45", "data 00 00", "cmd 7f", "cmd 7f"]
        assert board.stat("transfers_failed") == 2 and not board.violations()


def check_power_pin():
    with Board("wiring=waveshare-pwr") as board:
        assert not board.stat("powered")
        board.drive(PWR, 1)
        assert board.stat("powered") and not board.stat("power_cuts")


def check_held_pin_and_late_chip():
    with Board("gpio-chip=0") as board:
        assert error_of(open_gpio_chip, board.info["gpiochip"]) == errno.ENOENT
        board.set("gpio-chip=1 hold=dc")
        assert error_of(board.request, DC, OUTPUT) == errno.EBUSY
        board.set("hold=none")
        board.request(DC, OUTPUT)


def check_shared_bus():
    with Board("bus=7") as first, Board("bus=7 neighbor-period-us=5000") as second:
        assert (first.info["device"], second.info["device"]) == ("spi7.0", "spi7.1")
        first.send(0x24)
        first.transfer(bytes(4000), hz=100000)
        time.sleep(0.1)
        assert second.stat("neighbor_wait_max_us") > 300000 and second.stat("bytes") == 0


def check_thermal_zone():
    with Board("thermal-zone=1 temperature=-7500") as board:
        zones = [f"/sys/class/thermal/{name}" for name in os.listdir("/sys/class/thermal")]
        zone, = [zone for zone in zones if read(f"{zone}/type") == f"epd-virt-{board.number}\n"]
        assert read(f"{zone}/temp") == "-7500\n"


def check_refusals():
    before = sorted(os.listdir("/sys/bus/spi/devices"))
    for keys in ["", "panel=epd9in9", "controller=ssd1681 size=201x1", "panel=epd2in66 colour=red",
                 "panel=epd2in66 busy=maybe", "panel=epd2in66 cs=8", "panel=epd2in66 u32:=1",
                 "panel=epd2in66 hold=enable", "panel=epd2in66" + " trace=1" * 64]:
        assert error_of(write, f"{ROOT}/add", keys + "\n") == errno.EINVAL, keys
    assert sorted(os.listdir("/sys/bus/spi/devices")) == before
    assert error_of(write, f"{ROOT}/remove", "9") == errno.EINVAL
    with Board() as board:
        assert error_of(board.set, "busy=stuck size=8x8") == errno.EINVAL
        assert not board.stat("busy")
        taken = f"panel=epd2in66 bus={board.info['device'][3]} cs=0"
        assert error_of(write, f"{ROOT}/add", taken) == errno.EINVAL


def run_check(name, out):
    run("modprobe", "spidev")
    kernel_log.allow(*PROVOKED)
    os.environ["OUT"] = out
    globals()[name]()


def reload_module():
    run("rmmod", "epd_virt")
    run("modprobe", "epd_virt")
