# SPDX-License-Identifier: GPL-2.0-only
"""Power-off, with a panel in each situation. Each panel's last words come from the console."""
import os
import re
from pathlib import Path

import epdhost
import pytest
from power_off import SITUATIONS


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shutdown")
    job = epdhost.Job(str(Path(__file__).parent / "cases/power_off.py"), "power_off", {})
    output = epdhost.boot({0: job}, os.environ.get("EPD_KERNEL", "6.12"), (), folder)
    log = "".join(file.read_text(errors="replace") for file in sorted(folder.glob("*.txt")))
    found = {}
    for source, number, rest in re.findall(r"(wanted|final) panel=(\d+) (.*)", log):
        found[source, int(number)] = dict(word.split("=") for word in rest.split())
    failure = "".join(file.read_text() for file in folder.glob("*.result"))
    assert len(found) == 2 * len(SITUATIONS), failure + output
    return found


@pytest.mark.parametrize("situation", SITUATIONS)
def test_power_off(outcomes, situation):
    number = list(SITUATIONS).index(situation)
    final = outcomes["final", number]
    assert int(final["crc32"], 16) == int(outcomes["wanted", number]["crc32"], 16)
    assert (final["analog_on"], final["refreshing"], final["violations"]) == ("0", "0", "0")
    assert final["asleep"] == ("0" if situation == "never drawn" else "1")
