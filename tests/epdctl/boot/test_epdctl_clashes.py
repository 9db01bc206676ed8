# SPDX-License-Identifier: GPL-2.0-only
"""setup and doctor find clashes with other lines of config.txt, on a made-up board."""
import re

import pytest

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, put
from tests.lib.pi import other_overlays
from tests.lib.pi.made_up_pi import (CONFIG, DEVICE, LINE, MODEL, assert_first_problem, make_pi,
                                     put_all)

BOOT = "boot/firmware"
TREE = f"{BOOT}/bcm2711-rpi-4-b.dtb"
OTHER = "dtoverlay=ssd16xx-epd,epd2in9-v2"
PINS = "sys/kernel/debug/pinctrl/{}/pinmux-pins"


@pytest.fixture
def pi(tmp_path):
    put_all(tmp_path / BOOT / "overlays", {
        "overlay_map.dtb": other_overlays.compile_tree(other_overlays.OVERLAY_MAP),
        "only-pi5.dtbo": other_overlays.compiled("hog"),
        **{f"{name}.dtbo": other_overlays.compiled(name) for name in other_overlays.SOURCES}})
    put(tmp_path, TREE, other_overlays.compile_tree(other_overlays.BOARD))
    return make_pi(tmp_path)


def set_up(pi, config, words="", **options):
    put(pi, CONFIG, config)
    return epdctl("setup", "--root", pi, "epd2in13-v4", *words.split(), **options)


def problems(said):
    """Each PROBLEM line, from its config.txt line number up to the ", which" clause."""
    return [re.sub(r".*config.txt:|, which .*", "", line)
            for line in said.splitlines() if line.startswith("PROBLEM")]


NEED_NO_TREE = [
    ("dtoverlay=lcd", "", ["1: lcd takes spi0.0"]),
    ("dtoverlay=lcd,ce1", "", []),
    ("dtoverlay=lcd,ce1", "spi0-1", ["1: lcd takes spi0.1"]),
    ("dtoverlay=lcd,ce1,dc=25", "", ["1: lcd takes GPIO25"]),
    ("dtoverlay=lcd,ce1\ndtparam=reset", "", ["1: lcd takes GPIO17"]),
    ("dtoverlay=lcd,ce1\n[pi5]\ndtparam=reset", "", []),
    ("dtoverlay=lcd,ce1,side=left", "", ["1: lcd takes GPIO24"]),
    ("dtoverlay=lcd,ce1,side=up", "", ["1: lcd takes GPIO17"]),
    ("dtoverlay=lcd,ce1,side=right", "", ["1: lcd takes GPIO25"]),
    ("dtoverlay=lcd,ce1,side=other", "dc-gpio=5", ["1: lcd takes GPIO5"]),
    ("dtoverlay=remote,gpio_pin=10", "", ["1: remote takes GPIO10 from spi0"]),
    ("dtoverlay=no-file,gpio_pin=11", "", ["1: no-file takes GPIO11 from spi0"]),
    ("dtoverlay=remote,gpio_pin=9\ndtoverlay=narrow-bus,no_miso", "", []),
    ("dtoverlay=expander", "", []),
    ("dtoverlay=expander,pin=24", "", ["1: expander takes GPIO24"]),
    ("dtoverlay=old-lcd", "", ["1: old-lcd takes GPIO17"]),
    ("dtoverlay=buttons", "", ["1: buttons takes GPIO25"]),
    ("dtoverlay=only-pi5", "", []),
    ("enable_uart=1", "reset-gpio=14", ["1: enable_uart=1 takes GPIO14"]),
    ("enable_uart=1\nenable_uart=0", "reset-gpio=14", []),
    ("dtparam=audio=on,i2c_arm=on", "dc-gpio=3", ["1: dtparam=i2c_arm=on takes GPIO3"]),
    ("dtoverlay=narrow-bus", "spi0-1", ["1: narrow-bus takes away the panel's chip select"]),
    ("dtoverlay=narrow-bus,no_miso", "dc-gpio=9 reset-gpio=7", []),
    ("dtoverlay=spi0-1cs,no_miso", "dc-gpio=9", []),
    ("dtoverlay=spi0-0cs\ndtoverlay=spi0-2cs", "", []),
    ("[tryboot]\ndtoverlay=hog", "", []),
]
NEED_THE_TREE = [
    ("dtoverlay=parallel", "", ["1: parallel takes GPIO17", "1: parallel takes GPIO18",
                                "1: parallel takes GPIO10, GPIO11 from spi0"]),
    ("dtoverlay=serial", "", ["1: serial takes GPIO8, GPIO9 from spi0"]),
    ("dtparam=act_led_gpio=24", "", ["1: dtparam=act_led_gpio=24 takes GPIO24"]),
    ("", "dc-gpio=42", ["2: the board's own led takes GPIO42"]),
    # The firmware skips a whole overlay if one of its target labels or paths is missing.
    ("dtoverlay=unheard-of", "", []),
    ("dtoverlay=half-valid", "", []),
]


@pytest.mark.parametrize("config, words, expected", NEED_NO_TREE + NEED_THE_TREE)
def test_what_takes_the_panels_pins(pi, config, words, expected):
    assert problems(set_up(pi, config + "\n", words)) == expected


@pytest.mark.parametrize("config, words, expected", NEED_NO_TREE)
def test_with_a_damaged_base_tree(pi, config, words, expected):
    put(pi, TREE, (pi / TREE).read_bytes()[:200])
    assert problems(set_up(pi, config + "\n", words)) == expected


@pytest.mark.parametrize("setting, path", [
    ("device_tree=mine.dtb", "mine.dtb"), ("os_prefix=current/", "current/bcm2711-rpi-4-b.dtb")])
def test_a_base_tree_in_another_place(pi, setting, path):
    put(pi / BOOT, path, (pi / TREE).read_bytes())
    (pi / TREE).unlink()
    assert "serial takes GPIO8" in set_up(pi, f"{setting}\ndtoverlay=serial\n")


def test_overlay_prefix(pi):
    (pi / BOOT / "overlays").rename(pi / BOOT / "mine")
    said = set_up(pi, "overlay_prefix=mine/\ndtoverlay=hog\n")
    assert problems(said) == ["2: hog takes GPIO25"]
    put(pi, CONFIG, f"overlay_prefix=mine/new-\n{LINE}\n")
    assert_first_problem(pi, "new-ssd16xx-epd.dtbo is missing", "mine/new-ssd16xx-epd.dtbo'")


@pytest.mark.parametrize("model, config, words, reason", [
    ("Zero 2 W", "dtoverlay=spi3-1cs\n", "spi3-0", "has no spi3"),
    ("5 Model B", "", "spi6-0", "has no spi6"),
    ("4 Model B", "", "dc-gpio=9", "no_miso"),
    ("4 Model B", "dtoverlay=spi0-1cs\n", "dc-gpio=9", "belongs to spi0"),
    ("4 Model B", "dtoverlay=narrow-bus,no_miso\n", "dc-gpio=10", "belongs to spi0"),
])
def test_wiring_that_the_board_cannot_have(pi, model, config, words, reason):
    put(pi, MODEL, f"Raspberry Pi {model}\0")
    assert reason in set_up(pi, config, words, code=USAGE)
    assert (pi / CONFIG).read_text() == config
    put(pi, CONFIG, f"{config}{LINE},{words}\n")
    assert_first_problem(pi, reason, "Correct the line")


def test_debians_generated_file_is_refused_but_can_be_read_and_undone(pi):
    config = "# Do not modify this file!\n#\nupstream_kernel=1\n"
    said = set_up(pi, config, code=1)
    assert f"+ {LINE}" in said and "raspi-firmware-custom" in said
    assert (pi / CONFIG).read_text() == config
    assert "already has" in set_up(pi, f"{config}{LINE}\n")
    epdctl("doctor", "--root", pi)
    epdctl("setup", "--root", pi, "--undo")
    assert (pi / CONFIG).read_text() == config


@pytest.mark.parametrize("before, after, undone", [
    (f"[pi5]\n{OTHER}\ndtparam=flip-x\n",
     f"[pi5]\n{OTHER}\ndtparam=flip-x\n# Added by epdctl setup\n[all]\n[pi4]\n{LINE}\n[all]\n",
     None),
    (f"[pi4]\n{OTHER}\n[pi5]\n{OTHER}\n", f"[pi4]\n{LINE}\n[pi5]\n{OTHER}\n",
     f"[pi4]\n[pi5]\n{OTHER}\n"),
    (f"[pi5]\n{OTHER},spi0-1\n[all]\n", f"[pi5]\n{OTHER},spi0-1\n[all]\n{LINE}\n", None),
    (f"[tryboot]\n{OTHER}\n[all]\n", f"[tryboot]\n{OTHER}\n[all]\n{LINE}\n", None),
])
def test_the_panels_of_other_boards_stay(pi, before, after, undone):
    """setup leaves alone the panel lines in sections such as [pi5] that this Pi skips."""
    assert not problems(set_up(pi, before))
    assert (pi / CONFIG).read_text() == after
    assert "already has" in set_up(pi, after)
    epdctl("setup", "--root", pi, "--undo")
    assert (pi / CONFIG).read_text() == (undone or before)


@pytest.mark.parametrize("first, second", [("pi4", "pi5"), ("0x12345678", "0x9abcdef0")])
def test_it_does_not_choose_between_boards_that_it_cannot_tell_apart(pi, first, second):
    """If setup cannot tell which of two sections applies, it names both and changes nothing."""
    (pi / MODEL).unlink()
    config = f"[{first}]\n{OTHER}\n[{second}]\n{OTHER}\n"
    assert "lines 2 and 4" in set_up(pi, config, code=1)
    assert (pi / CONFIG).read_text() == config


@pytest.mark.parametrize("controller, line, cause, cure", [
    ("fe200000.gpio-pinctrl-bcm2711",
     "pin 18 (gpio18): device fe203000.i2s function alt0 group gpio18",
     "fe203000.i2s (I2S sound) holds GPIO18, which is the pwr-gpio of spi0.0", "no-pwr"),
    ("1f000d0000.gpio-pinctrl-rp1",
     "pin 17 (gpio17): ir-receiver@11 (GPIO UNCLAIMED) function gpio group gpio17",
     "ir-receiver@11 holds GPIO17", "another pin"),
])
def test_doctor_names_the_device_that_holds_a_pin(pi, controller, line, cause, cure):
    harmless = ("pin 1 (gpio1): device fe205000.i2c function alt0 group gpio1\n"
                "pin 23 (gpio23): UNCLAIMED\n"
                "pin 24 (gpio24): GPIO pinctrl-bcm2711:536\n"
                "pin 25 (gpio25): device spi0.0 function gpio_out group gpio25\n")
    put_all(pi, {PINS.format(controller): harmless, PINS.format("107d504100.pinctrl"):
                 "pin 24 (gpio24): device 107d50c000.serial function uart0 group gpio24\n"})
    epdctl("doctor", "--root", pi)
    put(pi, PINS.format(controller), f"{harmless}{line}\n")
    assert_first_problem(pi, cause, cure)


def test_doctor_names_a_lost_bus_pin_of_a_pi_5(pi):
    """QEMU has no Pi 5, so these lines follow the source of pinctrl-rp1."""
    device = pi / "sys/devices/platform/1f00050000.spi/spi_master/spi0/spi0.0"
    device.parent.mkdir(parents=True)
    (pi / DEVICE).symlink_to((pi / DEVICE).rename(device))
    functions = {8: ("gpio", "alt5 (gpio)"), 9: ("alt0", "alt0 (spi0)"),
                 10: ("spi0", "alt5 (gpio)"), 11: ("spi0", "alt0 (spi0)")}
    given = PINS.format("1f000d0000.gpio-pinctrl-rp1")
    put_all(pi, {
        "sys/bus/platform/devices/1f000d0000.gpio/gpiochip99/dev": "",
        given: "".join(f"pin {n} (gpio{n}): device 1f00050000.spi function {name} group gpio{n}\n"
                       for n, (name, _) in functions.items()),
        given.replace("pinmux-", ""): "".join(
            f"pin {n} (gpio{n}) {n}:pinctrl-rp1 function {present} in lo; irq 0 (none)\n"
            for n, (_, present) in functions.items())})
    assert_first_problem(pi, "has taken GPIO10 away", "lend --end")
