# SPDX-License-Identifier: GPL-2.0-only
"""Runs the commands of docs/using/first-glass.md as printed, and checks each step's result."""
import re
import subprocess
import time
from pathlib import Path

from tests import ROOT
from tests.lib.guest import read
from tests.lib.guest.commands import quiet_panel, tool_case
from tests.lib.guest.terminal import say

PAGE = Path(ROOT, "docs/using/first-glass.md")
# The guest is root already.
SUDO = 'sudo() { "$@"; }; '


class Reader:
    """Runs the commands in the page's table of steps, on one panel."""

    def __init__(self, panel):
        self.panel = panel
        rows = re.findall(r"^\| \d+ \| (.+?) \|", PAGE.read_text(), re.MULTILINE)
        self.steps = [re.findall("`(.+?)`", row) for row in rows]
        self.commands = []

    def next_step(self):
        assert not self.commands
        self.commands = self.steps.pop(0)
        self.panel.forget()

    def run(self, count=1):
        """Run the step's next commands and return stdout. They must exit 0 with no stderr."""
        script, self.commands = " && ".join(self.commands[:count]), self.commands[count:]
        done = subprocess.run(SUDO + script, shell=True, cwd="/tmp", capture_output=True, text=True)
        assert script and not done.returncode and not done.stderr, (script, done.stderr)
        return done.stdout


@tool_case(name=["epd2in7-v2"], slow=True)
def test_each_step_shows_what_it_claims(name):
    panel = quiet_panel(name, trace=0)
    reader = Reader(panel)

    reader.next_step()
    assert "No problem found" in reader.run()

    reader.next_step()
    reader.run()
    card = panel.glass()
    assert panel.kinds() == ["full"] and set(card) == {0, 255}

    reader.next_step()
    reader.run()
    assert set(panel.glass()) == {255}
    reader.run()
    assert panel.kinds() == ["partial", "partial"] and panel.glass() == card

    reader.next_step()
    reader.run(2)
    assert panel.kinds() == ["fast", "gray"] and set(panel.glass()) == {0, 85, 170, 255}

    reader.next_step()
    reader.run()
    for key in "ls -l /home":
        say(key)
        time.sleep(0.3)
    panel.settle()
    assert panel.get("console_active") == "1" and set(panel.glass()) == {0, 255}
    panel.forget()
    time.sleep(300)
    assert panel.stats().flashes <= 1
    reader.run()
    panel.settle()

    reader.next_step()
    reader.run(3)
    time.sleep(200)
    assert panel.kinds() == ["full"] + 40 * ["partial"], "the ghosts must stay for the photograph"

    reader.next_step()
    number = panel.glass()
    assert not panel.stats().asleep
    reader.run(2)
    assert panel.stats().asleep
    reader.run()
    assert panel.kinds() == ["partial"] and panel.glass() != number

    reader.next_step()
    reader.run(2)
    assert panel.kinds() == ["full"] and panel.glass() == card
    report = dict(re.findall(r"^(\w+) +(.+)$", read("/tmp/report.txt"), re.MULTILINE))
    assert report["errors"] == report["repeats"] == "0"
    assert all(report[mode + "_ms"].isdigit() for mode in ("full", "fast", "partial", "gray"))

    # Other cases share this guest, so unbind instead of powering off. test_shutdown.py
    # tests a real power-off.
    reader.next_step()
    assert reader.commands == ["sudo poweroff"] and not reader.steps
    panel.unbind()
    assert panel.glass() == card and not panel.stats().analog_on
