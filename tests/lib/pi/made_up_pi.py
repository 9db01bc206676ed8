# SPDX-License-Identifier: GPL-2.0-only
"""The files of a healthy Raspberry Pi with one panel, for `epdctl --root`."""
from tests.lib.host.epdctl import epdctl, put

RELEASE = "6.12.47+rpt-rpi-v8"
LINE = "dtoverlay=ssd16xx-epd,epd2in13-v4"
CONFIG = "boot/firmware/config.txt"
CONF = "etc/epdctl.conf"
MODEL = "sys/firmware/devicetree/base/model"
DEVICE = "sys/bus/spi/devices/spi0.0"
DRIVER = "sys/bus/spi/drivers/ssd16xx-epd"
MODULES = f"lib/modules/{RELEASE}"
BUILT = "updates/dkms/ssd16xx_epd.ko.xz: kernel/drm.ko.xz\n"
CONTROLS = {"state": "settled", "error": "none", "due_ms": "0", "clean_after": "5",
            "clean_delay_ms": "3000", "border": "white", "invert": "0", "console": "1",
            "dither": "ordered", "refresh_mode": "auto", "vcom_mv": "0", "temperature": "20000"}


def add_panel(root, device, name, card):
    folder = f"sys/bus/spi/devices/{device}"
    put(root, f"{folder}/modalias", f"spi:{name}\n")
    put(root, f"{folder}/driver_override", "\n")
    put(root, f"{folder}/drm/card{card}/dev", f"226:{card}\n")
    for control, value in (CONTROLS | {"panel": name}).items():
        put(root, f"{folder}/epaper/{control}", value + "\n")
    (root / DRIVER / device).symlink_to(root / folder)
    (root / folder / "driver").symlink_to(root / DRIVER)


def make_pi(root):
    put_all(root, {
        CONFIG: f"dtparam=spi=on\n{LINE}\ndtparam=audio=on\n",
        "boot/firmware/overlays/ssd16xx-epd.dtbo": "",
        "proc/sys/kernel/osrelease": RELEASE + "\n",
        MODEL: "Raspberry Pi 4 Model B Rev 1.4\0",
        f"{MODULES}/modules.dep": BUILT,
        f"{MODULES}/kernel/drm.ko.xz": "",
        f"{MODULES}/build/Makefile": "",
        f"{DRIVER}/bind": "",
        "etc/hostname": "kitchen-pi\n",
        "run/utmp": "",
    })
    add_panel(root, "spi0.0", "epd2in13-v4", 2)
    return root


def put_all(root, files):
    for path, content in files.items():
        put(root, path, content)


def assert_first_problem(pi, cause, cure, **options):
    """Checks the first problem that `epdctl doctor` reports, and returns the text of its cure."""
    problem = epdctl("doctor", "--root", pi, code=1, **options).split("PROBLEM")[1]
    found_cause, found_cure = problem.split("  cure ")
    assert cause in found_cause and cure in found_cure
    return found_cure
