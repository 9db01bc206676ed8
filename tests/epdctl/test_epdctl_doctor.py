# SPDX-License-Identifier: GPL-2.0-only
"""epdctl doctor, on a made-up Raspberry Pi with one thing wrong at a time."""
import shutil

import pytest
from epdctl_host import epdctl, put

RELEASE = "6.12.47+rpt-rpi-v8"
LINE = "dtoverlay=ssd16xx-epd,epd2in13-v4"
CONFIG = "boot/firmware/config.txt"
DEVICE = "sys/bus/spi/devices/spi0.0"
DRIVER = "sys/bus/spi/drivers/ssd16xx-epd"
MODULES = f"lib/modules/{RELEASE}"


@pytest.fixture
def pi(tmp_path):
    for path, content in {
        CONFIG: f"dtparam=spi=on\n{LINE}\ndtparam=audio=on\n",
        "boot/firmware/overlays/ssd16xx-epd.dtbo": "",
        "proc/sys/kernel/osrelease": RELEASE + "\n",
        "sys/firmware/devicetree/base/model": "Raspberry Pi 4 Model B Rev 1.4\0",
        f"{MODULES}/modules.dep": "updates/dkms/ssd16xx_epd.ko.xz: kernel/drm.ko.xz\n",
        f"{MODULES}/build/Makefile": "",
        f"{DEVICE}/modalias": "spi:epd2in13-v4\n",
        f"{DEVICE}/driver_override": "\n",
        f"{DEVICE}/drm/card2/dev": "226:2\n",
        f"{DEVICE}/epaper/panel": "epd2in13-v4\n",
        f"{DEVICE}/epaper/state": "settled\n",
        f"{DEVICE}/epaper/error": "none\n",
        f"{DEVICE}/epaper/due_ms": "0\n",
        f"{DRIVER}/bind": "",
    }.items():
        put(tmp_path, path, content)
    (tmp_path / DRIVER / "spi0.0").symlink_to(tmp_path / DEVICE)
    (tmp_path / DEVICE / "driver").symlink_to(tmp_path / DRIVER)
    return tmp_path


def unbind(pi):
    (pi / DRIVER / "spi0.0").unlink()
    (pi / DEVICE / "driver").unlink()
    shutil.rmtree(pi / DEVICE / "epaper")


def unload(pi):
    unbind(pi)
    shutil.rmtree(pi / DRIVER)


def assert_first_problem(pi, cause, cure):
    problem = epdctl("doctor", "--root", pi, code=1).split("PROBLEM")[1]
    found_cause, found_cure = problem.split("  cure ")
    assert cause in found_cause and cure in found_cure


@pytest.mark.parametrize("config", [
    f"{LINE}\n",
    f"\ufeff# mine\r\n[pi4]\r\n{LINE}\r\n[pi5]\r\ndtoverlay=spi0-0cs",
    f"#dtoverlay=spi0-0cs\n[none]\ndtoverlay=spi0-0cs\n[all]\n{LINE}\n",
    f"dtoverlay=spi0-1cs\ndtoverlay=gpio-ir,gpio_pin=4\n{LINE}\n",
    f"dtoverlay=pwm\n{LINE}\ndtparam=no-pwr\n",
    f"{LINE},full-lut=".ljust(98, "x") + "\r\n",
    "include extra.txt\n",
])
def test_a_healthy_pi(pi, config):
    put(pi, CONFIG, config)
    put(pi, "boot/firmware/extra.txt", LINE)
    assert "No problem found" in epdctl("doctor", "--root", pi)


@pytest.mark.parametrize("config, cause, cure", [
    (f"dtoverlay=spi0-0cs\n{LINE}\n", "config.txt:1: spi0-0cs takes away", "Delete that line"),
    (f"{LINE}\r\n[pi4]\r\ndtoverlay=spi0-0cs", "config.txt:3: spi0-0cs", "Delete that line"),
    (f"{LINE}\ninclude extra.txt\n", "extra.txt:1: spi0-0cs", "Delete that line"),
    (f"dtoverlay=spi0-1cs\n{LINE},spi0-1\n", "spi0-1cs takes away", "Delete that line"),
    (f"{LINE},full-lut=".ljust(99, "x"), "99 characters", "dtparam="),
    (f"{LINE}\n" + "dtparam=full-lut=".ljust(99, "x"), ":2: the line has 99", "dtparam="),
    (f"#{LINE}\n", "has no dtoverlay=ssd16xx-epd line", "epdctl setup"),
    (f"[pi5]\n{LINE}\n", "that this Pi skips", "[all]"),
    (f"{LINE} # my panel\n", "a comment", "Remove them"),
    (f"\ufeff{LINE}\n", "byte-order mark", "empty line"),
    (f"{LINE}\n".encode("utf-16"), "UTF-16", "Put that right"),
    ("dtoverlay=ssd16xx-epd\n", "no panel is named", "epdctl setup"),
    (f"{LINE},rotate=90\n", "similar: rotation", "Correct the line"),
    ("dtoverlay=ssd16xx-epd,inky-what-red,waveshare\n", "GPIO17, which is BUSY", "Correct"),
    (f"{LINE}\n{LINE}\n", "already on this chip select", "spi0-1"),
    (f"{LINE}\n{LINE},spi0-1\n", "takes GPIO17", "another pin"),
    (f"dtoverlay=w1-gpio,gpiopin=24\n{LINE}\n", "w1-gpio takes GPIO24", "another pin"),
    (f"dtoverlay=gpio-ir\n{LINE}\n", "gpio-ir takes GPIO18", "no-pwr"),
    (f"{LINE},spi3-1\n", "spi3 is not set up", "spi3-2cs"),
    ("dtoverlay=ssd16xx-epd,epd2in9-v2\n", "running as epd2in13-v4", "Reboot"),
    (f"{LINE},spi0-1\n", "no spi0.1", "Reboot"),
])
def test_config_txt(pi, config, cause, cure):
    put(pi, CONFIG, config)
    put(pi, "boot/firmware/extra.txt", "dtoverlay=spi0-0cs\n")
    assert_first_problem(pi, cause, cure)


def test_overlay_missing(pi):
    (pi / "boot/firmware/overlays/ssd16xx-epd.dtbo").unlink()
    assert_first_problem(pi, "is missing from", "sync-overlay")


def test_overlay_missing_from_the_folder_in_use(pi):
    put(pi, CONFIG, f"os_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n{LINE}\n")
    put(pi, "boot/firmware/current/overlays/README")
    assert_first_problem(pi, "current/overlays", "sync-overlay")


def test_spidev_on_the_chip_select(pi):
    unbind(pi)
    put(pi, f"{DEVICE}/modalias", "spi:spidev\n")
    assert_first_problem(pi, "spidev has the panel's chip select", "another overlay")
    (pi / CONFIG).unlink()
    assert_first_problem(pi, "describes no panel; spi0.0 is spidev", "panel's node")


@pytest.mark.parametrize("files, cause, cure", [
    ({f"{MODULES}/modules.dep": "a.ko:\n"}, f"not built for this kernel ({RELEASE})",
     "dkms autoinstall"),
    ({"proc/sys/kernel/osrelease": "6.18.1", "lib/modules/6.18.1/modules.dep": ""}, "not built",
     "apt install linux-headers-6.18.1"),
    ({"proc/sys/kernel/osrelease": "6.6.31"}, "not built", "reboot"),
    ({"proc/sys/kernel/osrelease": "5.15.84-v8+"}, "not built", "6.1 or later"),
    ({"sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c": "\6\0\0\0\1"},
     "Secure Boot", "mokutil --import"),
    ({"sys/kernel/security/lockdown": "none [integrity] confidentiality\n"}, "lockdown", "mokutil"),
    ({"etc/modprobe.d/my.conf": "blacklist ssd16xx-epd\n"}, "my.conf", "Delete"),
    ({"sys/kernel/security/lockdown": "[none] integrity\n"}, "not loaded", "modprobe"),
])
def test_module_not_loaded(pi, files, cause, cure):
    unload(pi)
    for path, content in files.items():
        put(pi, path, content)
    assert_first_problem(pi, cause, cure)


@pytest.mark.parametrize("path, content, cause, cure", [
    (f"{DEVICE}/driver_override", "spidev\n", "handed to spidev", "driver_override"),
    ("dev/kmsg", "3,9,1,-;ssd16xx-epd spi0.0: error -EBUSY: cannot get busy-gpios\n",
     "cannot get busy-gpios", "gpioinfo"),
    ("sys/kernel/debug/devices_deferred", "spi0.0\tssd16xx-epd: cannot get reset-gpios\n",
     "cannot get reset-gpios", "binds by itself"),
    ("dev/kmsg", "", "has not bound", "sudo epdctl doctor"),
])
def test_driver_not_bound(pi, path, content, cause, cure):
    unbind(pi)
    put(pi, path, content)
    assert_first_problem(pi, cause, cure)


@pytest.mark.parametrize("error, cause, cure", [
    ("no-panel", "no panel answers", "PWR pin"),
    ("busy-stuck", "BUSY stays high", "wiring"),
    ("wrong-controller", "UltraChip", "label"),
    ("bus", "SPI transfer", "lower speed"),
    ("interrupted", "too early", "lost power"),
    ("of-a-newer-driver", "of-a-newer-driver", "dmesg"),
])
def test_panel_failed(pi, error, cause, cure):
    put(pi, f"{DEVICE}/epaper/state", "failed\n")
    put(pi, f"{DEVICE}/epaper/error", error + "\n")
    assert_first_problem(pi, cause, cure)
