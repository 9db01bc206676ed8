# SPDX-License-Identifier: GPL-2.0-only
"""Tests of tools/epd-vm: its arguments, exit statuses, output files and guest environment."""

import subprocess

import pytest

from tests.lib.host.previews import preview
from vm import kernels
from vm.client import EPD_VM, run_script
from vm.common import CHECKOUT, RigError


def epd_vm(*arguments, cwd=None):
    return subprocess.run([EPD_VM, *arguments], cwd=cwd, capture_output=True)


def test_stock_kernel_is_found_while_debian_updates_it():
    """epd-vm chooses the newest release whose headers exist for the architecture."""
    packages = [f"linux-headers-{name}" for name in (
        "amd64", "6.1.0-9-amd64", "6.1.0-59-amd64", "6.1.0-60-cloud-amd64", "6.12-amd64",
        "6.12.99+deb12-amd64", "6.12.122+deb12-amd64", "6.12.123+deb12-common")]
    assert kernels.newest_release(packages, "6.1", "amd64") == "6.1.0-59-amd64"
    assert kernels.newest_release(packages, "6.12", "amd64") == "6.12.122+deb12-amd64"
    with pytest.raises(RigError, match="no headers of Linux 6.12 for arm64"):
        kernels.newest_release(packages, "6.12", "arm64")


def test_passes_on_arguments_output_and_status(tmp_path):
    (tmp_path / "bytes").write_bytes(bytes(range(256)) * 1024)
    awkward = ["two words", "", "it's", "$HOME", "--out", "line\nbreak"]
    done = epd_vm("--", "sh", "-c", 'printf "[%s]" "$@" >&2; cat bytes; sleep 999 & exit 42', "sh",
                  *awkward, cwd=tmp_path)
    assert done.stderr.decode() == "".join(f"[{word}]" for word in awkward)
    assert done.stdout == (tmp_path / "bytes").read_bytes()
    assert done.returncode == 42


def test_guest_is_root_in_our_tree_and_can_write_only_out(tmp_path):
    out = tmp_path / "out, with comma"
    done = epd_vm("--out", out, "--", "sh", "-ec", f"""
        id -u; pwd; command -v epdctl epd-replay >/dev/null; ls /dev/dri/card0
        echo kept >"$0/kept"
        for file in here /etc/epd-vm-test /usr/epd-vm-test; do
            touch $file 2>&1 | grep -c Read-only
        done
        touch {tmp_path.parent}/thrown-away {CHECKOUT}/thrown-away 2>/dev/null || :
    """, out, cwd=tmp_path)
    assert done.stdout.decode().split() == ["0", str(tmp_path), "/dev/dri/card0", "1", "1", "1"]
    assert (out / "kept").read_text() == "kept\n"
    assert not (tmp_path.parent / "thrown-away").exists()
    assert not (CHECKOUT / "thrown-away").exists()


def test_lets_the_glass_settle_and_leaves_its_files(tmp_path):
    result = run_script("""
        /usr/bin/python3 -ISc 'import time; print(int(time.monotonic() * 1e6))'
        printf '\\0\\0\\377\\0' >/dev/fb0
    """, tmp_path, panel="epd1in54b-v2").check()
    assert result.glass.size == (200, 200)
    assert result.glass.getpixel((0, 0)) == (255, 0, 0)
    assert sorted(result.glass.getcolors()) == [(1, (255, 0, 0)), (39999, (0, 0, 0))]
    assert "Linux version" in result.dmesg and "Initialized ssd16xx-epd" in result.dmesg
    events = [line.split(" ", 1) for line in (tmp_path / "bus.trace").read_text().splitlines()
              if not line.startswith("#")]
    assert events[0][1].startswith("glass controller=ssd1681 size=200x200 colours=bwr")
    first_command = next(int(time) for time, event in events if event.startswith("cmd"))
    assert 0 < first_command - int(result.stdout) < 3_000_000


def test_idle_time_is_skipped_but_reading_files_is_not_idle(tmp_path):
    result = run_script(f"""
        cat /proc/uptime; cat {CHECKOUT}/*.[ch] >/dev/null
        cat /proc/uptime; sleep 600; cat /proc/uptime
    """, tmp_path, timeout_s=300).check()
    start, read, slept = (float(line.split()[0]) for line in result.stdout.splitlines())
    assert read - start < 5
    assert 600 <= slept - read < 605


def test_the_python_package_is_installed(tmp_path):
    result = run_script("python3 -c 'import ssd16xx_epd; print(ssd16xx_epd.Panel().size)'",
                        tmp_path, panel="epd2in13-v4").check()
    assert result.stdout == "(122, 250)\n"


def test_console_stays_off_the_panel_unless_asked_for(tmp_path):
    result = run_script("echo hello >/dev/tty1", tmp_path).check()
    assert " cmd " not in (tmp_path / "bus.trace").read_text()
    assert "Console: switching" not in result.dmesg


@pytest.mark.slow
def test_a_panel_in_landscape_gives_the_picture_of_a_preview(tmp_path):
    panel = "epd2in13-v4,landscape"
    result = run_script("epdctl test", tmp_path, panel=panel).check()
    assert result.glass.size == (250, 122)
    assert result.glass.tobytes() == preview("test", panel=panel).tobytes()


@pytest.mark.parametrize("arguments, message", [
    (["--kernel", "2.4"], "no kernel '2.4': choose 6.1, 6.12"),
    (["--kernel", "/usr"], "/usr is not a Linux source tree"),
    (["--panel", "epd9in9"], "epd9in9"),
    (["--panel", "epd2in13-v4,sideways"], "only landscape or portrait"),
    (["--panel", "custom,landscape"], "turn it with --set rotation="),
    (["--set", "frobnicate=1"], "frobnicate"),
    (["--set", "cpus=many"], "cpus=many: expected a number from 1 to 4"),
    (["--set", "console"], "expected KEY=VALUE"),
    (["--set", "firmware=/no/such/file"], "/no/such/file does not exist"),
    (["--kernel", "6.12", "--set", "overlay=1"], "has no devicetree support"),
    (["--panel", "none", "--set", "rotation=90"], "there is no panel"),
])
def test_bad_arguments_are_named(arguments, message):
    done = epd_vm(*arguments, "--", "echo", "ran")
    assert (done.returncode, done.stdout) == (125, b"")
    assert message in done.stderr.decode()


@pytest.mark.slow
@pytest.mark.parametrize("command, status, message", [
    (["no-such-program"], 127, "epd-vm: no-such-program: command not found"),
    (["sh", "-c", "echo c >/proc/sysrq-trigger"], 125, "Kernel panic"),
    (["sh", "-c", "while :; do :; done"], 124, "gave up after 10 s"),
    (["sh", "-c", "echo bye >&2; busybox poweroff -f; exit 1"], 0, "bye"),
])
def test_other_endings(command, status, message, tmp_path):
    """The exit status and files after a missing command, a panic, a timeout and a power-off."""
    (tmp_path / "glass.png").write_text("from an earlier run")
    limit = 10 if status == 124 else 300
    done = epd_vm("--set", f"timeout={limit}", "--out", tmp_path, "--", *command)
    assert done.returncode == status
    assert message in done.stderr.decode()
    assert "Linux version" in (tmp_path / "dmesg.txt").read_text()
    assert (tmp_path / "glass.png").exists() == (status == 127)


@pytest.mark.slow
def test_keys_of_the_machine(tmp_path):
    """The --set keys cpus, writable, driver, firmware and rotation take effect in the guest."""
    (tmp_path / "waveform.bin").write_text("firmware\n")
    result = run_script(f"""
        nproc; cat /lib/firmware/waveform.bin
        touch /etc/epd-vm-test {tmp_path}/../written
        test ! -e /dev/dri/card0; modprobe ssd16xx_epd; test -e /dev/dri/card0
        cat /sys/class/drm/card0-*/modes
        echo devices >/sys/power/pm_test
        echo 0 >/sys/module/suspend/parameters/pm_test_delay
        echo freeze >/sys/power/state
        head -c4 {CHECKOUT}/Kbuild
    """, tmp_path, panel="epd2in13-v4", keys=[
        "cpus=2", "writable=1", "driver=manual", f"firmware={tmp_path}/waveform.bin", "rotation=90",
    ])
    assert result.status == 0, result.stderr
    # With two CPUs the guest runs in real time, so a busy host can make an interrupt look slow.
    assert not [line for line in result.kernel_warnings if "hrtimer: interrupt took" not in line]
    assert not result.violations
    assert result.stdout.split() == ["2", "firmware", "250x122", "#", "SP"]
    assert not (tmp_path.parent / "written").exists()


@pytest.mark.slow
def test_other_driver_source_is_built_and_rebuilt(tmp_path):
    source = tmp_path / "source"
    source.mkdir()
    (source / "Kbuild").write_text("obj-m := ssd16xx_epd.o\n")
    for word in ("first", "second"):
        (source / "ssd16xx_epd.c").write_text(
            f'#include <linux/module.h>\nMODULE_LICENSE("GPL");\nMODULE_DESCRIPTION("{word}");\n')
        result = run_script("modinfo -d ssd16xx_epd", tmp_path / word, kernel="6.12", panel="none",
                            keys=[f"driver-source={source}"]).check()
        assert result.stdout == word + "\n"
