# SPDX-License-Identifier: GPL-2.0-only
"""Powers off with a panel in each situation, and checks their final states in the kernel log."""
import os
import re

import pytest

from tests.driver.kernels import guest_shutdown
from tests.driver.kernels.guest_shutdown import SITUATIONS
from tests.lib.guest.declare import DEFAULT_KERNEL
from tests.lib.host import epdhost


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shutdown")
    job = epdhost.Job(guest_shutdown.__name__, "power_off", {})
    kernel = os.environ.get("EPD_KERNEL") or DEFAULT_KERNEL
    output = epdhost.boot({0: job}, kernel, (), folder)
    assert (folder / "dmesg.txt").exists(), output
    log = (folder / "dmesg.txt").read_text(errors="replace")
    found = {}
    for source, number, rest in re.findall(r"(wanted|final) panel=(\d+) (.*)", log):
        found[source, int(number)] = dict(word.split("=") for word in rest.split())
    failure = "".join(file.read_text() for file in folder.glob("*.result"))
    assert len(found) == 2 * len(SITUATIONS), failure + output
    assert not re.findall(r"^<[0-4]>.*(?:WARNING|BUG|ssd16xx).*", log.partition("paused")[2], re.M)
    return found


@pytest.mark.parametrize("situation", SITUATIONS)
def test_power_off(outcomes, situation):
    number = list(SITUATIONS).index(situation)
    final = outcomes["final", number]
    assert int(final["crc32"], 16) == int(outcomes["wanted", number]["crc32"], 16)
    assert (final["analog_on"], final["refreshing"], final["violations"]) == ("0", "0", "0")
    assert final["asleep"] == ("0" if situation == "never drawn" else "1")
