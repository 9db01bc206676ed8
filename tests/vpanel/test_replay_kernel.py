# SPDX-License-Identifier: GPL-2.0-only
"""The module epd_virt, without the driver. The guest's part is guest_checks.py."""
import json
import os
import shutil
import subprocess
import zlib
from pathlib import Path

import pytest

from tests.lib.guest.declare import DEFAULT_KERNEL
from tests.lib.host import epdhost
from tests.lib.host.replay_traces import replay
from tests.vpanel import guest_checks
from vm.client import EPD_VM, Result, run_script

pytestmark = pytest.mark.slow

CHECKS = [name for name in vars(guest_checks) if name.startswith("check_")]


@pytest.fixture(scope="module")
def boot(tmp_path_factory):
    """The guest's output folder and log, and each check's result."""
    folder = tmp_path_factory.mktemp("epd-virt")
    out = folder / "from0"
    jobs = [epdhost.Job(guest_checks.__name__, "run_check", dict(name=name, out=str(out)))
            for name in CHECKS] + [epdhost.Job(guest_checks.__name__, "reload_module", {})]
    *results, reloaded = epdhost.run(jobs, os.environ.get("EPD_KERNEL") or DEFAULT_KERNEL,
                                     ("--set", "driver=none"), folder)
    assert reloaded.outcome == "passed", reloaded.details
    return Result(0, "", "", out), dict(zip(CHECKS, results))


@pytest.mark.parametrize("name", CHECKS)
def test_in_guest(boot, name):
    _, results = boot
    assert results[name].outcome == "passed", results[name].details


def test_kernel_only_complains_of_what_was_provoked(boot):
    guest, _ = boot
    assert not [line for line in guest.kernel_warnings
                if not any(part in line for part in guest_checks.PROVOKED)]
    assert "epd-virt: 'colour' is not a key here" in guest.dmesg


def test_its_trace_replays(boot):
    guest, _ = boot
    done = replay("--strict", "--json", guest.out / "made.trace")
    assert done.returncode == 0, done.stdout + done.stderr
    refresh, = json.loads(done.stdout)["runs"][0]["refreshes"]
    assert (refresh["kind"], refresh["temperature"]) == ("full", -5000)


def test_unsafe_buffers_and_the_final_line(tmp_path):
    headers = subprocess.check_output([EPD_VM, "--prepare"], text=True).strip()
    shutil.copytree(Path(__file__).with_name("kmod"), tmp_path / "kmod")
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
