# SPDX-License-Identifier: GPL-2.0-only
"""Boards that have no BUSY wire."""
import os
import time

from tests.lib.guest import SLEEP_S, Panel, case, kernel_log
from tests.lib.guest.commands import try_epdctl
from tests.lib.guest.system import suspend

NO_BUSY = ("omit=busy-gpios", "bool:solomon,no-busy")


@case(name=["aes200200a00", "epd2in13-v1"], percent=[100, 500])
@case(name=["epd2in13-v3", "gdeh042z96"], percent=[100, 500], slow=True)
def test_fixed_waits_outlast_every_refresh(name, percent):
    panel = Panel(name, *NO_BUSY, otp_time_percent=percent, trace=0)
    assert panel.get("hint") == "no-busy" and kernel_log.lines("faults cannot be seen")
    client, buffer = panel.drawn()
    for seed, pause_s in enumerate([0, 0, SLEEP_S]):
        time.sleep(pause_s)
        client.show(buffer, buffer.noise(seed, (43, 50, 15, 27)))
        panel.expect(buffer)
    assert len(panel.kinds()) == 3 and ("partial" in panel.kinds()) == ("partial" in panel.modes)


@case(name=["epd4in2b-v2", "epd2in13b-v4"])
def test_quick_changes_are_refused_for_the_true_reason(name):
    """The refusal blames the missing BUSY wire only if the glass has a partial waveform."""
    Panel(name, *NO_BUSY, trace=0)
    for command in ("set", "quick_bw=1"), ("clear", "--refresh", "partial"):
        status, said = try_epdctl(*command)
        assert status == 2 and ("BUSY wire" in said) == (name == "epd4in2b-v2"), said


@case()
def test_suspend_ends_before_the_kernels_watchdog():
    panel = Panel("gdeh042z96", *NO_BUSY, trace=0)
    client = panel.client()
    buffer = client.buffer()
    for seed in 1, 2:
        client.show(buffer, buffer.noise(seed))
        time.sleep(1)
    began = time.monotonic()
    suspend()
    assert time.monotonic() - began < 120
    panel.expect(buffer)


@case()
def test_terminal_is_told_why_the_wait_is_long():
    Panel("aes200200a00", *NO_BUSY, trace=0)
    terminal, other_end = os.openpty()
    os.waitpid(os.posix_spawnp("epdctl", ["epdctl", "clear"], os.environ,
                               file_actions=[(os.POSIX_SPAWN_DUP2, other_end, 2)]), 0)
    assert b"no BUSY wire" in os.read(terminal, 4096)
