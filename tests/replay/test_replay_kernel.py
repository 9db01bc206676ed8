# SPDX-License-Identifier: GPL-2.0-only
"""The module epd_virt, without the driver. The guest's part is in helpers/vpanel/."""
import json
import re
import shutil
import subprocess
import zlib
from pathlib import Path

import pytest

from replay_traces import replay
from vm.client import EPD_VM, run_script

pytestmark = pytest.mark.slow

GUEST = Path(__file__).resolve().parents[1] / "helpers/vpanel"
CHECKS = re.findall(r"^def (check_\w+)", (GUEST / "checks.py").read_text(), re.M)


@pytest.fixture(scope="module")
def boot(tmp_path_factory):
    out = tmp_path_factory.mktemp("epd-virt")
    script = f"modprobe spidev; /usr/bin/python3 -BS '{GUEST}/checks.py'; rmmod epd_virt"
    result = run_script(script, out, panel="none", keys=["driver=none"])
    assert result.status == 0, result.stdout + result.stderr
    return result


@pytest.mark.parametrize("name", CHECKS)
def test_in_guest(boot, name):
    assert f"{name} ok" in boot.stdout.splitlines(), boot.stdout


def test_kernel_only_complains_of_what_was_provoked(boot):
    provoked = ("epd-virt: |SPI transfer failed|failed to transfer one message|noqueue transfer|"
                "unsupported mode bits")
    assert not [line for line in boot.kernel_warnings if not re.search(provoked, line)]
    assert "epd-virt: 'colour' is not a key here" in boot.dmesg


def test_its_trace_replays(boot):
    done = replay("--strict", "--json", boot.out / "made.trace")
    assert done.returncode == 0, done.stdout + done.stderr
    refresh, = json.loads(done.stdout)["runs"][0]["refreshes"]
    assert (refresh["kind"], refresh["temperature"]) == ("full", -5000)


def test_unsafe_buffers_and_the_final_line(tmp_path):
    headers = subprocess.check_output([EPD_VM, "--prepare"], text=True).strip()
    shutil.copytree(GUEST / "kmod", tmp_path / "kmod")
    subprocess.run(["make", "-s", "-C", headers, f"M={tmp_path / 'kmod'}",
                    "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules"], check=True)
    result = run_script('insmod "$OUT/kmod/careless.ko"\n'
                        'cat /sys/kernel/debug/epd-virt/0/violations\npoweroff -f', tmp_path,
                        panel="epd1in54-v2",
                        keys=["driver=none", "modalias=careless", "initial=white"])
    assert [line.split(" ", 1)[1] for line in result.stdout.splitlines()] == [
        "dma-unsafe a buffer of 2 bytes is on the stack",
        "dma-unsafe a buffer of 3 bytes is not from kmalloc"]
    assert f"violations=2 white=1 crc32={zlib.crc32(bytes([255]) * 40000):08x}" in result.dmesg
