# SPDX-License-Identifier: GPL-2.0-only
"""epdctl's commands, run on the real driver and checked on the virtual panel's glass."""
import json
import os
import re
import subprocess
import time

from tests.lib.epdctl import BAD_PICTURE, IN_USE, NO_PANEL, PANEL_FAILED, TIMEOUT, USAGE
from tests.lib.guest import ALL_KERNELS, Skip, fails_with, kernel_log, read, wait_until, write
from tests.lib.guest.commands import (COLOR, MONO, PROGRAM, epdctl, picture, quiet_panel, show,
                                      tool_case)
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE, INK_YELLOW
from tests.lib.guest.system import full_disk
from tests.lib.guest.terminal import HIDE_CURSOR, RESET, say


@tool_case(name=[MONO, COLOR, "inky-phat-yellow"])
@tool_case(name=[MONO], kernels=ALL_KERNELS)
def test_the_picture_is_exact_on_exit_and_stays(name):
    panel = quiet_panel(name)
    color = {"bw": (), "bwr": (INK_RED,), "bwy": (INK_YELLOW,)}[panel.info.colors]
    glass, said = show(panel, inks=(INK_BLACK, INK_WHITE, *color))
    panel.assert_glass(glass)
    time.sleep(300)
    panel.assert_glass(glass)
    assert said == "" and len(panel.kinds()) == 1


@tool_case()
def test_mounting_and_rotate_cancel_out():
    """The device property rotation=90 and `--rotate 270` together leave a picture unrotated."""
    panel = quiet_panel(MONO, rotation=90)
    status = json.loads(epdctl("status", "--json"))
    assert (status["width"], status["height"]) == (250, 122)
    panel.assert_glass(show(panel, "--rotate", "270")[0])


@tool_case()
def test_refresh_modes():
    panel = quiet_panel("epd2in7-v2")
    greys = (0, 85, 170, 255)
    for options, inks in [((), (0, 255)), ((), (0, 255)), (("-r", "fast"), (0, 255)),
                          (("-r", "gray"), greys), (("-r", "full"), (0, 255))]:
        glass, _ = show(panel, *options, inks=inks)
        panel.expect(glass)
    epdctl("refresh", "fast")
    epdctl("set", "refresh_mode=gray")
    panel.assert_glass(show(panel, inks=greys)[0])
    epdctl("clear")
    assert set(panel.glass()) == {INK_WHITE}
    assert panel.kinds() == "full partial fast gray full fast gray full".split()


@tool_case()
def test_refusals_leave_the_glass_alone():
    panel = quiet_panel(COLOR)
    assert "nothing has been drawn" in epdctl("refresh", code=1)
    assert "it has: auto full" in show(panel, "-r", "gray", code=USAGE)[1]
    assert "cut short" in epdctl("show", "-", input=picture(200, 200)[1][:-9], code=BAD_PICTURE)
    assert "readback" in epdctl("check", code=USAGE)
    time.sleep(30)
    assert panel.kinds() == []


@tool_case()
def test_pacing_is_explained_and_can_be_skipped():
    panel = quiet_panel(COLOR)
    epdctl("set", "pace_burst=1", "pace_interval_s=100")
    shown, _ = show(panel)
    waiting, said = show(panel, "--timeout", "2", code=TIMEOUT)
    assert "'--refresh full' does not wait" in said and "still pending" in said
    panel.assert_glass(shown)
    assert "'epdctl refresh' does not wait" in epdctl("wait")
    panel.assert_glass(waiting)
    started = time.monotonic()
    panel.assert_glass(show(panel, "--refresh", "full")[0])
    assert time.monotonic() - started < 60


@tool_case()
def test_no_wait_and_progress():
    panel = quiet_panel(COLOR)
    glass, _ = show(panel, "--no-wait")
    assert panel.get("state") != "settled"
    terminal, other_end = os.openpty()
    subprocess.run([PROGRAM, "wait"], stderr=other_end, check=True)
    assert b"Refreshing, 2 s" in os.read(terminal, 4096)
    panel.assert_glass(glass)


@tool_case(fault=[("connected=0", "connected=1", "no panel answers"),
                  ("ultrachip=1", "ultrachip=0", "UltraChip")])
def test_a_failure_has_a_hint_and_clears(fault):
    trouble, repair, hint = fault
    panel = quiet_panel(MONO, trouble)
    kernel_log.allow("retrying")
    assert hint in show(panel, code=PANEL_FAILED)[1]
    assert hint in json.loads(epdctl("status", "--json", code=PANEL_FAILED))["hint"]
    assert hint in epdctl("doctor", code=1)
    time.sleep(600)
    write(panel.folder + "/set", repair)
    panel.assert_glass(show(panel)[0])


@tool_case()
def test_the_owner_is_named():
    """If another program is DRM master, epdctl's error names that process."""
    panel = quiet_panel(MONO)
    panel.drawn()
    said = show(panel, code=IN_USE)[1]
    assert f"python3 (process {os.getpid()})" in said and "Stop it" in said
    epdctl("refresh")
    assert panel.kinds() == ["full"]


@tool_case(kernels=ALL_KERNELS)
def test_console_on_and_off():
    panel = quiet_panel(MONO, rotation=90)
    assert epdctl("console", "on") == ""
    say(RESET + HIDE_CURSOR + "Hello")
    panel.settle()
    assert 50 < panel.glass().count(INK_BLACK) < 300
    columns, rows = os.get_terminal_size(os.open("/dev/tty1", os.O_RDONLY | os.O_NOCTTY))
    assert columns >= 31 and rows >= 12
    assert "epdctl console off" in show(panel, code=IN_USE)[1]

    epdctl("console", "off")
    glass, _ = show(panel, "--rotate", "270")
    say("more text\n" * 20)
    time.sleep(60)
    panel.assert_glass(glass)


@tool_case()
def test_two_panels():
    first, second = quiet_panel(MONO), quiet_panel(COLOR)
    said = epdctl("clear", code=USAGE)
    assert f"--device {first.info.device}" in said and f"--device {second.info.device}" in said
    for name in second.info.device, second.card, "/dev/dri/" + second.card, COLOR:
        assert json.loads(epdctl("-d", name, "status", "--json"))["panel"] == COLOR
    epdctl("clear", "-d", "spi9.9", code=NO_PANEL)
    second.assert_glass(show(second, "-d", second.card)[0])
    assert first.kinds() == []

    epdctl("console", "on", "-d", COLOR)
    assert [panel.get("console_active") for panel in (first, second)] == ["0", "1"]


@tool_case()
def test_status_and_set_know_every_control():
    panel = quiet_panel(MONO, read_back=1)
    status = json.loads(epdctl("status", "--json"))
    folder = panel.device + "/epaper"
    not_values = {"newest_frame", "shown_frame",
                  "refresh", "check", "shown_picture", "newest_picture", "kept_picture", "freeze",
                  "hint"}
    assert set(os.listdir(folder)) - not_values <= set(status)
    assert (status["size"], status["clean_after"]) == ("122x250", 5)
    assert status["refresh_modes"] == panel.modes
    writable = {name for name in os.listdir(folder) if os.stat(f"{folder}/{name}").st_mode & 0o200}
    assert {line.split()[0] for line in epdctl("set").splitlines()} == \
        writable - not_values | {"autosuspend_delay_ms"}


@tool_case()
def test_set_is_all_or_nothing():
    panel = quiet_panel(MONO)
    for bad, reason in [("power_hold_ms=9999", "out of range"), ("dither=", "not a valid"),
                        ("border=red", "does not have"), ("../driver/unbind=1", "not a setting")]:
        assert reason in epdctl("set", "clean_after=9", "temperature=5000", bad, code=USAGE)
        assert (panel.get("clean_after"), panel.get("temperature_source")) == ("5", "internal")


@tool_case()
def test_a_refused_set_starts_no_refresh():
    panel = quiet_panel(MONO)
    glass, _ = show(panel)
    before = epdctl("set")
    for bad in "quick_bw=1", "refresh_mode=sepia", "vcom_mv=-9000", "pace_burst=0":
        epdctl("set", "border=black", "invert=1", bad, code=USAGE)
    with full_disk("/etc"):
        for call in ["set", "border=black", "vcom_mv=-1500", "console=0"], ["console", "on"]:
            assert "No space" in epdctl(*call, "--save", code=1)
        assert not [name for _, _, names in os.walk("/etc") for name in names if name != "filler"]
    time.sleep(30)
    assert epdctl("set") == before and panel.kinds() == ["full"]
    panel.assert_glass(glass)


@tool_case()
def test_cleaning_is_written_after_the_counts_that_change_it():
    """Writing clean_limit selects cleaning=count, so epdctl must write cleaning=auto last."""
    panel = quiet_panel(MONO)
    epdctl("set", "clean_after=5")
    assert panel.get("cleaning") == "count"
    epdctl("set", "--save", "cleaning=auto", "clean_limit=60")
    try:
        for call in ["set", "invert=1"], ["restore"], ["lend", "true"]:
            epdctl(*call)
            assert (panel.get("cleaning"), panel.get("clean_limit")) == ("auto", "60")
    finally:
        os.remove("/etc/epdctl.conf")


@tool_case()
def test_set_lists_the_ranges_that_the_driver_has():
    panel = quiet_panel(MONO)
    ranges = re.findall(r"^(\w+) .*: (\d+)(?: \(off\))? to (\d+)$", epdctl("set"), re.MULTILINE)
    assert len(ranges) >= 9
    for name, least, most in ranges:
        for good, bad in (int(least), int(least) - 1), (int(most), int(most) + 1):
            panel.set(**{name: good})
            with fails_with("ERANGE"):
                panel.set(**{name: bad})


@tool_case()
def test_saved_settings_come_back():
    panel = quiet_panel(MONO)
    option = "/etc/modprobe.d/ssd16xx-epd-console.conf"
    epdctl("set", "--save", "clean_after=9", "border=black", "invert=1")
    epdctl("set", "--forget", "invert")
    epdctl("console", "off", "--save")
    assert "options ssd16xx_epd console=0" in read(option)
    epdctl("console", "on", "--save")
    assert not os.path.exists(option)
    with open("/etc/epdctl.conf", "a") as file:
        file.write("colour=blue\nclean_limit = 70\r\n")

    panel.unbind()
    panel.bind()
    assert "'colour' is not a setting" in epdctl("restore", code=1)
    assert [panel.get(name) for name in "clean_after border invert clean_limit".split()] == [
        "9", "black", "0", "70"]
    assert (panel.get("console_active"), panel.get("console_invert")) == ("1", "1")
    os.remove("/etc/epdctl.conf")


@tool_case()
def test_read_back():
    """`epdctl check` and `doctor` report what the driver reads from the controller."""
    panel = quiet_panel("aes200200a00", read_back=1, user_id="00112233445566778899")
    assert "00112233445566778899" in epdctl("check")
    assert "ram_status is ok" in epdctl("doctor")
    panel.inject(vci_mv=2000)
    assert "supply is low" in epdctl("doctor", code=1)
    assert json.loads(epdctl("status", "--json"))["supply_status"] == "low"
    epdctl("check", "supply", code=PANEL_FAILED)


@tool_case()
def test_doctor_names_a_pin_that_is_taken():
    kernel_log.allow("busy-gpios", "probe")
    quiet_panel(MONO, bound=False, hold="busy")
    said = epdctl("doctor", code=1)
    assert "the driver refused" in said and "busy-gpios" in said


@tool_case()
def test_doctor_names_a_missing_gpio_chip():
    kernel_log.allow("deferring")
    panel = quiet_panel(MONO, bound=False, gpio_chip=0)
    assert "is waiting for a GPIO chip" in epdctl("doctor", code=1)
    panel.inject(gpio_chip=1)
    wait_until(lambda: os.path.exists(panel.device + "/epaper"))
    assert "No problem found" in epdctl("doctor")


@tool_case()
def test_setup_reads_an_inky_over_i2c():
    import fcntl
    import struct
    from ctypes import addressof, create_string_buffer
    i2c_slave, i2c_smbus, block_data = 0x703, 0x720, 8

    if subprocess.call("modprobe i2c-dev && modprobe i2c-stub chip_addr=0x50", shell=True):
        raise Skip("this kernel has no i2c-stub")
    bus = "/dev/" + max(os.listdir("/sys/class/i2c-dev"))
    fd = os.open(bus, os.O_RDWR)
    fcntl.ioctl(fd, i2c_slave, 0x50)
    block = create_string_buffer(struct.pack("<BHHBBB", 7, 250, 122, 3, 12, 12), 34)
    fcntl.ioctl(fd, i2c_smbus, struct.pack("BBIP", 0, 0, block_data, addressof(block)))
    open("/tmp/config.txt", "w").close()
    epdctl("setup", "auto", "--eeprom", bus, "--config", "/tmp/config.txt")
    assert read("/tmp/config.txt") == "dtoverlay=ssd16xx-epd,inky-phat-ssd1608-yellow"
