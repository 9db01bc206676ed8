# SPDX-License-Identifier: GPL-2.0-only
"""Times the vendors' drivers by replaying recordings of their bus traffic on the virtual panel."""
import json
import subprocess
from pathlib import Path

from tests.lib.catalogue import EPD_REPLAY

# For each vendor: the recording, and the index of the second of two consecutive 15x27 partials.
RECORDINGS = {"Waveshare": ("ws_epd1in54_V2.trace", 4), "GxEPD2": ("gx_154_D67.trace", 3)}


def _time_us(line):
    return int(line.split()[0])


def _end_us(refresh):
    return refresh["start_us"] + refresh["busy_us"]


def _frame(refresh, called_us):
    start_ms, busy_ms = (refresh["start_us"] - called_us) / 1000, refresh["busy_us"] / 1000
    return dict(start_ms=start_ms, busy_ms=busy_ms, end_ms=start_ms + busy_ms,
                bytes=refresh["bytes"])


def _call_time_us(lines, before):
    """When the driver call after the refresh `before` began.

    In a recording, an `expect` event marks the end of the previous call.
    """
    following = [line for line in lines[before["line"]:] if not line.startswith("#")]
    wait, expect = [next(line for line in following if line.split()[1] == event)
                    for event in ("wait", "expect")]
    return _end_us(before) + _time_us(expect) - _time_us(wait)


def measure(folder, vendor):
    name, index = RECORDINGS[vendor]
    trace = Path(folder) / name
    replay = subprocess.run([EPD_REPLAY, "--json", trace], check=True, stdout=subprocess.PIPE)
    refreshes = json.loads(replay.stdout)["runs"][0]["refreshes"]
    before, small = refreshes[index - 1:index + 1]
    assert (refreshes[0]["kind"], before["kind"], small["kind"]) == ("full", "partial", "partial")
    return dict(
        wake=_frame(refreshes[0], 0),
        small=_frame(small, _call_time_us(trace.read_text().splitlines(), before)),
        typing=100 * small["busy_us"] / (_end_us(small) - _end_us(before)))
