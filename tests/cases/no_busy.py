# SPDX-License-Identifier: GPL-2.0-only
"""Boards that have no BUSY wire."""
import time

from epdtest import SLEEP_S, Panel, case, kernel_log


@case(name=["aes200200a00", "epd2in13-v1", "epd2in13-v3", "gdeh042z96"], percent=[100, 500])
def test_fixed_waits_outlast_every_refresh(name, percent):
    panel = Panel(name, "omit=busy-gpios", "bool:solomon,no-busy", otp_time_percent=percent,
                  trace=0)
    assert panel.get("hint") == "no-busy" and kernel_log.lines("faults cannot be seen")
    client, buffer = panel.drawn()
    for seed, pause_s in enumerate([0, 0, SLEEP_S]):
        time.sleep(pause_s)
        client.show(buffer, buffer.noise(seed, (43, 50, 15, 27)))
        panel.expect(buffer)
    assert len(panel.kinds()) == 3 and ("partial" in panel.kinds()) == ("partial" in panel.modes)
