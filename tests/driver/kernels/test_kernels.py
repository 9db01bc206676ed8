# SPDX-License-Identifier: GPL-2.0-only
"""The driver builds without warnings for every supported kernel, and draws on each."""

import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.lib.guest import waveform
from vm import build, kernels
from vm.client import run_script
from vm.common import CHECKOUT, cache_dir, digest, write_if_changed

pytestmark = pytest.mark.slow

CHOSEN = os.environ.get("EPD_KERNEL")


def on(*names, needs=None):
    """Run a test on these kernels, or only on EPD_KERNEL if that is set.

    @needs names a config option that the stock 6.1 and 6.12 lack. With it, an EPD_KERNEL that is
    one of those two is ignored.
    """
    if CHOSEN and not (needs and CHOSEN in ("6.1", "6.12")):
        names = [CHOSEN]
    return pytest.mark.parametrize("kernel", names)


def draw_noise(tmp_path, size, inks, script="", warnings=(), **arguments):
    """Draws random pixels through fbdev. Returns the picture and the run's result."""
    picture = Image.new("RGB", size)
    picture.putdata(random.Random(1).choices(inks, k=size[0] * size[1]))
    (tmp_path / "picture.raw").write_bytes(picture.tobytes("raw", "BGRX"))
    result = run_script(f"""{script}
        read stride </sys/class/graphics/fb0/stride
        test $stride = {size[0] * 4}
        cat "$OUT/picture.raw" >/dev/fb0
    """, tmp_path, **arguments)
    assert (result.status, result.violations) == (0, []), result.stderr
    assert len(result.kernel_warnings) == len(warnings), result.kernel_warnings
    assert all(wanted in line for wanted, line in zip(warnings, result.kernel_warnings))
    return picture, result


@on("6.1", "6.12", "debug", "newest", "arm64", "armhf")
def test_builds_without_a_warning(kernel):
    driver = build.driver(kernels.get(kernel))
    assert driver.warnings == []
    machine = {"arm64": 183, "armhf": 40}.get(kernel, 62)
    assert driver.files["ssd16xx_epd.ko"][18] == machine, "the ELF header's e_machine"


def with_patched_headers(kernel, patch):
    """A copy of the driver that builds against a copy of include/drm, as modified by @patch."""
    makefile = re.search(r"^include (/.*/Makefile)$", (kernel.build / "Makefile").read_text(), re.M)
    real = Path(makefile[1]).parent / "include"
    home = cache_dir() / "patched-headers" / digest(CHECKOUT, kernel.identity)
    shutil.rmtree(home, ignore_errors=True)
    include = home / "include"
    shutil.copytree(real / "drm", include / "drm")
    for entry in real.iterdir():
        if entry.name != "drm":
            (include / entry.name).symlink_to(entry)
    patch(include / "drm")

    sources = build.driver_sources()
    sources["Kbuild"] = sources["Kbuild"].replace(b"$(srctree)/include", bytes(include)) + f"""
$(if $(filter -I$(srctree)/include,$(LINUXINCLUDE)),,$(error the real headers stay in use))
LINUXINCLUDE := $(patsubst -I$(srctree)/include,-I{include},$(LINUXINCLUDE))
""".encode()
    for name, content in sources.items():
        write_if_changed(home / "driver" / name, content)
    return home / "driver"


def as_in_7_5(drm):
    """Imitates 7.5. 7.4 moves the fbdev helper header and drops .reset from planes and CRTCs.

    7.5 also drops .reset from connectors.
    """
    if (drm / "drm_fb_helper.h").exists():
        (drm / "drm_fb_helper.h").rename(drm / "clients/drm_fbdev_helper.h")
    # Rename the members instead of removing them, so the structs keep the running kernel's layout.
    for name in ("connector", "crtc", "plane", "gem_atomic_helper", "atomic_state_helper"):
        header = drm / f"drm_{name}.h"
        header.write_text(re.sub(r"(\(\*|\t\.|_helper_(connector|crtc|plane)_)reset\b", r"\1gone",
                                 header.read_text()))


@pytest.mark.skipif(bool(CHOSEN), reason="the changes are made for particular kernels")
@pytest.mark.parametrize("kernel, patch", [("newest", as_in_7_5)])
def test_headers_of_kernels_to_come(kernel, patch, tmp_path):
    source = with_patched_headers(kernels.get(kernel), patch)
    assert build.driver(kernels.get(kernel), source).warnings == []
    done = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-q", "-m", "not slow", f"--basetemp={tmp_path}",
         "-k", "console or fbdev", "tests/driver/interface/guest_console.py",
         "tests/driver/refresh/guest_picture_stays.py"],
        env=os.environ | {"EPD_KERNEL": kernel, "EPD_DRIVER_SOURCE": str(source)}, cwd=CHECKOUT,
        capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@on("6.1", "newest")
def test_boots_and_draws(kernel, tmp_path):
    picture, result = draw_noise(tmp_path, (400, 300), [(0, 0, 0), (255, 255, 255), (255, 0, 0)],
                                 kernel=kernel, panel="gdeh042z96")
    assert result.glass.tobytes() == picture.tobytes()


@on("6.1")
def test_run_starts_a_program(kernel, tmp_path):
    """"epdctl run" works on 6.1, which rejects a flag that epdctl uses on later kernels."""
    result = run_script("epdctl run sh -c 'echo started; epdctl clear'", tmp_path,
                        kernel=kernel).check()
    assert result.stdout == "started\n"
    assert result.glass.getcolors() == [(200 * 200, (255, 255, 255))]


@on("debug", "arm64", "armhf", needs="OF")
def test_shipped_overlay_binds_by_modalias_and_draws(kernel, tmp_path):
    picture, result = draw_noise(tmp_path, (264, 176), [(0, 0, 0), (255, 255, 255)], """
        device=/sys/bus/spi/drivers/ssd16xx-epd/spi*.0
        cat $device/modalias
        basename $(readlink $device/of_node)
    """, kernel=kernel, panel="epd2in7-v2", keys=["overlay=1", "rotation=90"])
    assert result.stdout.split() == ["spi:epd2in7-v2", "display@0"]
    # Mounted a quarter turn counter-clockwise, the glass shows the picture upright.
    assert result.glass.transpose(Image.ROTATE_90).tobytes() == picture.tobytes()


@pytest.mark.skipif(bool(CHOSEN), reason="it is a kernel of its own")
def test_built_in_driver_finds_a_late_waveform_file_and_draws(tmp_path):
    (tmp_path / "late.bin").write_bytes(waveform.whole_set("ssd1681", waveform.FULL))
    rules = (CHECKOUT / "packaging/60-ssd16xx-epd.rules").read_text()
    (tmp_path / "60-epd.rules").write_text(rules.replace("@PREFIX@", "/opt/epd"))
    late_file = "str:solomon,full-waveform=late.bin"
    picture, result = draw_noise(tmp_path, (200, 200), [(0, 0, 0), (255, 255, 255)], """
        test ! -e /sys/module/ssd16xx_epd/initstate
        test ! -e /dev/fb0
        cp "$OUT/late.bin" /lib/firmware
        mkdir -p /run/udev/rules.d; cp "$OUT/60-epd.rules" /run/udev/rules.d
        /lib/systemd/systemd-udevd --daemon
        udevadm trigger --action=add --subsystem-match=spi
        udevadm settle --timeout=1000
    """, kernel="built-in", keys=[late_file], warnings=["late.bin is not there yet"])
    assert result.glass.tobytes() == picture.tobytes()
    assert "last_waveform host" in (tmp_path / "stats.txt").read_text()


@on("debug", needs="KUNIT")
def test_kunit(kernel, tmp_path):
    result = run_script("modprobe ssd16xx_epd_kunit; cat /sys/kernel/debug/kunit/ssd16xx*/results",
                        tmp_path, kernel=kernel, panel="none", keys=["driver=manual"]).check()
    assert "not ok" not in result.stdout
    suites = sum(path.read_text().count("kunit_test_suite(")
                 for path in (CHECKOUT / "tests/driver/kunit").glob("*.c"))
    assert len(re.findall(r"^ok \d+ ssd16xx\S*$", result.stdout, re.MULTILINE)) == suites > 0


def test_make_builds_module_tool_and_overlay(tmp_path):
    kernel = kernels.get("6.12")
    done = subprocess.run(["make", "-s", "-C", CHECKOUT, f"KDIR={kernel.build}",
                           f"BUILD={tmp_path}", *kernel.make()[3:]], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    for product in ("module/ssd16xx_epd.ko", "epdctl/epdctl", "ssd16xx-epd.dtbo"):
        assert (tmp_path / product).stat().st_size
