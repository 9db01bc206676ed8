# SPDX-License-Identifier: GPL-2.0-only
"""epdctl's child gets a signal exactly once, whether it was sent to epdctl, the child or both.

The tests use `epdctl run`. The other commands that start a child share its code.
"""
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.lib.host.epdctl import program

# The child program. It reports each signal that it receives, and exits on SIGUSR2.
LISTENER = """
import os, signal, sys
awaited = {signal.SIGHUP, signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2}
signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
if sys.argv[1:]:
    os.setpgid(0, 0)
report = open(os.environ["REPORT"], "w", buffering=1)
print("ready", file=report)
while info := signal.sigtimedwait(awaited, 20):
    if info.si_signo == signal.SIGUSR2:
        break
    print(signal.Signals(info.si_signo).name, file=report)
"""


def children(pid):
    return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def to_epdctl(pid, number):
    os.kill(pid, number)


def as_timeout(pid, number):
    os.kill(pid, number)
    os.killpg(pid, number)


def as_systemd(pid, number):
    for each in pid, *children(pid):
        os.kill(each, number)


def as_killall(pid, number):
    for each in pid, *children(pid):
        if os.path.samefile(f"/proc/{each}/exe", program()):
            os.kill(each, number)


class Launch:
    """`epdctl run` as the session leader of a terminal, as under `ssh -t`."""

    def __init__(self, folder, *arguments):
        os.mkfifo(folder / "report")
        self.terminal, its_end = os.openpty()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", "env", "--default-signal", f"REPORT={folder}/report", program(),
             "run", "--preview", folder / "unused.png", "--panel", "epd2in13-v4", sys.executable,
             "-ISc", LISTENER, *arguments], stdin=its_end, stderr=subprocess.DEVNULL)
        os.close(its_end)
        self.pid, self.report = self.process.pid, open(folder / "report")
        assert self.next_signal() == "ready"
        # On a busy host the child can be ready before epdctl has started the two `cat` processes
        # with which it detects who else got a signal (child/witness.c).
        for _ in range(100):
            if sum(Path(f"/proc/{pid}/comm").read_text() == "cat\n"
                   for pid in children(self.pid)) == 2:
                break
            time.sleep(0.02)

    def next_signal(self):
        return self.report.readline().strip()

    def assert_no_more(self):
        # Wait long enough for epdctl to have forwarded a duplicate signal.
        with pytest.raises(subprocess.TimeoutExpired):
            self.process.wait(0.4)
        self.process.send_signal(signal.SIGUSR2)
        assert self.report.read() == "" and self.process.wait() == 0


@pytest.mark.parametrize("send, arguments", [
    (as_timeout, []), (as_systemd, []), (to_epdctl, []),
    *(pytest.param(*row, marks=pytest.mark.slow) for row in [
        (os.killpg, []), (as_killall, []), (os.killpg, ["own group"]), (as_systemd, ["own group"])])
])
def test_sigterm_comes_once(tmp_path, send, arguments):
    launch = Launch(tmp_path, *arguments)
    send(launch.pid, signal.SIGTERM)
    assert launch.next_signal() == "SIGTERM"
    launch.assert_no_more()


@pytest.mark.slow
def test_one_signal_does_not_decide_for_the_next(tmp_path):
    """Whether epdctl forwards a signal does not depend on where earlier signals were sent."""
    launch = Launch(tmp_path)
    for send in os.killpg, to_epdctl, os.killpg:
        send(launch.pid, signal.SIGUSR1)
        assert launch.next_signal() == "SIGUSR1"
        time.sleep(1)
    for child in children(launch.pid):
        os.kill(child, signal.SIGTERM)
    assert launch.next_signal() == "SIGTERM"
    time.sleep(1)
    launch.process.terminate()
    assert launch.next_signal() == "SIGTERM"
    launch.assert_no_more()


def test_ctrl_c_and_a_hang_up_come_once(tmp_path):
    launch = Launch(tmp_path)
    os.write(launch.terminal, b"\x03")
    assert launch.next_signal() == "SIGINT"
    os.close(launch.terminal)
    assert launch.next_signal() == "SIGHUP"
    launch.assert_no_more()
