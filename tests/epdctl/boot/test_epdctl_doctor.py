# SPDX-License-Identifier: GPL-2.0-only
"""epdctl doctor and report, on a made-up Raspberry Pi with one thing wrong at a time."""
import json
import os
import pwd
import shutil
import subprocess

import pytest

from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.pi import other_overlays
from tests.lib.pi.made_up_pi import (BUILT, CONF, CONFIG, DEVICE, DRIVER, LINE, MODEL, MODULES,
                                     RELEASE, assert_first_problem, make_pi, put_all)

NEWER = "6.12.100+rpt-rpi-v8"
PI_5 = "Raspberry Pi 5 Model B Rev 1.0\0"


@pytest.fixture
def pi(tmp_path):
    for name in other_overlays.SOURCES:
        put(tmp_path, f"boot/firmware/overlays/{name}.dtbo", other_overlays.compiled(name))
    return make_pi(tmp_path)


def unbind(pi):
    (pi / DRIVER / "spi0.0").unlink()
    (pi / DEVICE / "driver").unlink()
    shutil.rmtree(pi / DEVICE / "epaper")


def unload(pi):
    unbind(pi)
    shutil.rmtree(pi / DRIVER)


@pytest.mark.parametrize("config", [
    f"{LINE}\n",
    f"\ufeff# mine\r\n[pi4]\r\n{LINE}\r\n[pi5]\r\ndtoverlay=spi0-0cs",
    f"#dtoverlay=spi0-0cs\n[none]\ndtoverlay=spi0-0cs\n[all]\n{LINE}\n",
    f"dtoverlay=spi0-1cs\ndtoverlay=remote,gpio_pin=4\n{LINE}\n",
    f"dtoverlay=remote\n{LINE}\ndtparam=no-pwr\n",
    f"dtoverlay=bitbang\ndtparam=clock=5\n{LINE}\n",
    f"dtoverlay=bitbang,enable=off\n{LINE}\n",
    f"{LINE},full-lut=".ljust(98, "x") + "\r\n",
    "include extra.txt\n",
    f"dtparam=spi=off\n{LINE}\n[pi5]\ndtparam=spi=off,i2s=on\n",
    f"{LINE}\ndtparam=spi=off\ndtparam=spi\n",
    f"dtparam=i2s=on\ndtoverlay=hifiberry-dac\n{LINE},no-pwr\n",
    f"dtparam=i2s=on\ndtparam=i2s=off\n{LINE},readback\n",
    f"dtoverlay=w1-gpio,gpiopin=24\n{LINE},no-busy\n",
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
    (f"dtoverlay=remote\n{LINE}\n", "remote takes GPIO18", "no-pwr"),
    (f"dtoverlay=remote,led\n{LINE}\n", "remote takes GPIO17", "another pin"),
    (f"dtoverlay=bitbang\n{LINE}\n", "bitbang takes GPIO24", "another pin"),
    (f"dtoverlay=bitbang,spare\n{LINE}\n", "bitbang takes GPIO17", "another pin"),
    (f"dtoverlay=hog\n{LINE}\n", "hog takes GPIO25", "another pin"),
    (f"dtoverlay=can\n{LINE}\n", "can takes GPIO25", "another pin"),
    (f"dtoverlay=can,interrupt=12\n{LINE}\n", "can takes spi0.0", "spi0-1"),
    (f"dtoverlay=no-file,interrupt=25\n{LINE}\n", "no-file takes GPIO25", "another pin"),
    (f"dtparam=i2s=on\n{LINE}\n", ":1: I2S sound (dtparam=i2s=on) takes GPIO18", "no-pwr"),
    (f"{LINE}\ndtoverlay=hifiberry-dac\n", "(hifiberry-dac) takes GPIO18", "no-pwr"),
    (f"{LINE}\ndtoverlay=unheard-of\n", "(unheard-of) takes GPIO18", "no-pwr"),
    (f"dtparam=i2s\n{LINE},no-pwr,dc-gpio=21\n", "takes GPIO21", "another pin"),
    (f"{LINE}\ndtparam=audio=on,spi=off\n", ":2: dtparam=spi=off", "Delete it"),
    (f"include pi5.txt\n{LINE}\n", "that this Pi skips", "[all]"),
    ("dtoverlay=ssd16xx-epd,epd2in13_V4\n", "only as epd2in13-v4", "Correct"),
    (f"{LINE},landscape\n", "turns it into rotation=", "epdctl setup"),
    (f"{LINE},spi3-1\n", "spi3 is not set up", "spi3-2cs"),
    ("dtoverlay=ssd16xx-epd,epd2in9-v2\n", "running as epd2in13-v4", "Reboot"),
    (f"{LINE},spi0-1\n", "no spi0.1", "Reboot"),
])
def test_config_txt(pi, config, cause, cure):
    put(pi, CONFIG, config)
    put(pi, "boot/firmware/extra.txt", "dtoverlay=spi0-0cs\n")
    put(pi, "boot/firmware/pi5.txt", "[pi5]\narm_boost=1\n")
    assert_first_problem(pi, cause, cure)


def test_setup_names_a_clash_and_its_cure_works(pi):
    put(pi, CONFIG, "dtparam=spi=on\ndtoverlay=can,interrupt=25\n")
    said = epdctl("setup", "--root", pi, "epd2in13-v4")
    assert "can takes GPIO25" in said and "can takes spi0.0" in said
    put(pi, CONFIG, "dtparam=spi=on\ndtoverlay=can,interrupt=25\n")
    assert "PROBLEM" not in epdctl("setup", "--root", pi, "epd2in13-v4", "spi0-1", "dc-gpio=5")


@pytest.mark.parametrize("colors, full_ms, advised", [
    ("bw", 15000, True), ("bw", 3500, False), ("bwr", 15000, False)])
def test_a_slow_black_panel_may_be_a_colour_one(pi, colors, full_ms, advised):
    put_all(pi, {f"{DEVICE}/epaper/colors": colors,
                 "sys/kernel/debug/dri/2/epaper_stats": f"errors 0\nfull_ms {full_ms}\n"})
    assert ("red or yellow" in epdctl("doctor", "--root", pi)) == advised


def test_readback_on_a_pi_5(pi):
    put_all(pi, {MODEL: PI_5, CONFIG: f"{LINE},readback\n"})
    assert "the Pi 5 has no 3-wire mode" in epdctl("doctor", "--root", pi)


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
    ({"proc/sys/kernel/osrelease": "6.18.1-v7+", "lib/modules/6.18.1-v7+/modules.dep": ""},
     "not built", "where this kernel came from"),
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
    put_all(pi, files)
    assert_first_problem(pi, cause, cure)


@pytest.mark.parametrize("files, cure", [
    ({f"lib/modules/{NEWER}/build/Makefile": ""}, f"dkms autoinstall -k {NEWER}"),
    ({"var/lib/apt/lists/a_Packages": f"Package: linux-headers-{NEWER}\n"},
     f"apt install linux-headers-{NEWER}"),
    ({"var/lib/apt/lists/a_Packages": "Package: dkms\n"}, "apt does not have them"),
    ({"etc/os-release": "ID=arch\n"}, "where this kernel came from"),
])
def test_the_kernel_that_will_boot_has_no_module(pi, files, cure):
    put_all(pi, {f"lib/modules/{NEWER}/kernel/a.ko": "", **files})
    assert_first_problem(pi, f"not built for {NEWER}", cure)
    put(pi, f"lib/modules/{NEWER}/modules.dep", BUILT)
    epdctl("doctor", "--root", pi)


def test_kernels_that_will_not_boot_do_not_count(pi):
    put_all(pi, {"lib/modules/6.12.100+rpt-rpi-2712/kernel/a.ko": "",
                 "lib/modules/6.12.9+rpt-rpi-v8/kernel/a.ko": "",
                 f"lib/modules/{NEWER}/modules.dep": ""})
    assert "No problem found" in epdctl("doctor", "--root", pi)


@pytest.mark.parametrize("files, can_switch", [
    ({"lib/modules/6.12.47+rpt-rpi-v7l/kernel/a.ko": ""}, True),
    ({"lib/modules/6.12.47+rpt-rpi-v7l/kernel/a.ko": "", MODEL: PI_5}, False),
    ({}, False),
])
def test_a_32_bit_system_with_a_64_bit_kernel(pi, files, can_switch):
    unload(pi)
    shutil.rmtree(pi / MODULES / "build")
    put_all(pi, {f"{MODULES}/modules.dep": "", "usr/bin/env": b"\x7fELF\1\1\1", **files})
    cure = assert_first_problem(pi, "not built", "64-bit Raspberry Pi OS")
    assert "apt install" not in cure and ("arm_64bit=0" in cure) == can_switch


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
    ("busy-stuck", "BUSY stays high", "RST wires"),
    ("wrong-controller", "high from the start", "UltraChip"),
    ("wrong-controller", "high from the start", "supply, the ribbon cable, and the BUSY and RST"),
    ("wrong-controller", "high from the start", "epdctl lend -- DEMO"),
    ("bus", "SPI transfer", "lower speed"),
    ("interrupted", "too early", "name and version"),
    ("of-a-newer-driver", "of-a-newer-driver", "dmesg"),
])
def test_panel_failed(pi, error, cause, cure):
    put(pi, f"{DEVICE}/epaper/state", "failed\n")
    put(pi, f"{DEVICE}/epaper/error", error + "\n")
    assert_first_problem(pi, cause, cure)


@pytest.mark.parametrize("files, code", [
    ({}, 1),
    ({CONF: "[spi0.0]\nconsole=on\n"}, 0),
    ({"sys/module/ssd16xx_epd/parameters/console": "N\n"}, 0),
])
def test_the_console_is_a_problem_unless_it_was_asked_for(pi, files, code):
    put_all(pi, {f"{DEVICE}/epaper/console_active": "1\n", **files})
    assert "sudo epdctl console off --save" in epdctl("doctor", "--root", pi, code=code)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root is asked on another's behalf")
def test_under_sudo_the_rights_are_those_of_the_user(pi):
    def doctor():
        return subprocess.run([program(), "doctor", "--root", pi], capture_output=True, text=True,
                              env=os.environ | {"SUDO_USER": "nobody"})

    card = put(pi, "dev/dri/card2")
    card.chmod(0o660)
    assert doctor().returncode == 1 and "usermod -aG video" in doctor().stdout
    os.chown(card, 0, pwd.getpwnam("nobody").pw_gid)
    assert doctor().returncode == 0


@pytest.mark.parametrize("hint, advice", [
    ("no-partial", "allow_partial=0"), ("no-busy", "faults cannot be seen"), ("slow", "cold")])
def test_the_drivers_hint_is_passed_on(pi, hint, advice):
    put(pi, f"{DEVICE}/epaper/hint", hint + "\n")
    assert advice in epdctl("doctor", "--root", pi)
    assert advice in json.loads(epdctl("status", "--json", "--root", pi))["hint"]


def test_json(pi):
    assert json.loads(epdctl("doctor", "--json", "--root", pi))["problems"] == 0
    put_all(pi, {CONFIG: LINE.encode() + b',"\\\xfc\n', f"{DEVICE}/epaper/state": "failed\n"})
    result = json.loads(epdctl("doctor", "--json", "--root", pi, code=1))
    assert set(result) == {"problems", "findings"} and result["problems"] == 2
    assert all(list(finding) == ["level", "topic", "device", "message", "cure"]
               for finding in result["findings"])
    assert [(finding["topic"], finding["device"]) for finding in result["findings"]
            if finding["level"] == "problem" and finding["cure"]] == [
        ("config", None), ("panel", "spi0.0")]


def test_the_report_has_what_is_needed_and_nothing_personal(pi):
    put_all(pi, {
        CONFIG: f"dtparam=bdaddr=SECRET\n{LINE} # SECRET\ndtparam=rotation=90,eth_led0=SECRET\n",
        CONF: "# SECRET\n",
        "etc/os-release": 'PRETTY_NAME="Debian GNU/Linux 13 (trixie)"\nIMAGE_ID=SECRET\n',
        "proc/sys/kernel/hostname": "SECRET\n",
        "sys/firmware/devicetree/base/serial-number": "SECRET\0",
        f"{DEVICE}/epaper/user_id": "SECRET\n",
        "sys/kernel/debug/dri/2/epaper_stats": "errors 0\nfull_ms 2150\nfast_ms 0\n",
        "dev/kmsg": "6,1,0,-;Kernel command line: ssd16xx_epd.console=0 smsc95xx.macaddr=SECRET\n"
                    "14,2,0,-;ssd16xx-epd spi0.0: SECRET, from a program\n"
                    "3,3,4500000,-;ssd16xx-epd spi0.0: BUSY stays high\n DEVICE=SECRET\n",
    })
    said = " ".join(epdctl("report", "--root", pi).split())
    for fact in ("Raspberry Pi 4 Model B", "(trixie)", RELEASE, f"{LINE},rotation=90",
                 "state settled", "errors 0", "full_ms 2150", "fast_ms not measured",
                 "4.500] ssd16xx-epd spi0.0: BUSY stays high"):
        assert fact in said
    assert "SECRET" not in said and "kitchen" not in said and str(pi) not in said


def test_the_report_says_what_it_lacks(pi):
    assert epdctl("report", "--root", pi).count("sudo epdctl report") == 2
    unload(pi)
    assert "built, not loaded" in epdctl("report", "--root", pi)


@pytest.mark.parametrize("splash", "YN")
def test_the_cure_for_the_splash_screen_is_the_module_option(pi, splash):
    put_all(pi, {"sys/module/ssd16xx_epd/parameters/splash": splash, "usr/sbin/plymouthd": ""})
    assert ("options ssd16xx_epd splash=0" in epdctl("doctor", "--root", pi)) == (splash == "Y")
