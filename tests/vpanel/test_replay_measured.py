# SPDX-License-Identifier: GPL-2.0-only
"""The virtual panel's BUSY times against those that people have measured on real panels.

docs/contributing/virtual-panel.md explains the columns of tools/vpanel/measured.csv.
"""
import csv

import pytest

from tests.lib.catalogue import catalogue
from tests.lib.host.replay_traces import FULL_LEVELS, TOOLS, Trace, one_phase_lut

with open(TOOLS / "vpanel/measured.csv", newline="") as file:
    MEASURED = list(csv.DictReader(file))
# These rows time waveforms that are only partly published, so only the differences between their
# times can be checked.
FRAMES = [row for row in MEASURED if row["what"] == "frame"]
LEFT_OUT = [row for row in MEASURED if row["what"] == "no supply" or not row["steps"]]
COMPARED = [row for row in MEASURED if row not in FRAMES + LEFT_OUT]
OTP = [row for row in COMPARED
       if row["what"] in ("full", "fast", "partial") and "frames=" not in row["steps"]]


@pytest.fixture(scope="module")
def catalog():
    rows = catalogue().values()
    return {name.split(",")[-1]: row for row in rows for name in (row["name"], *row["twins"])}


def lut_of(controller, frames, rate):
    """A LUT that lasts @frames frames: a repeated group of 15, and a group for the remainder."""
    runs, rest = divmod(frames, 15)
    lut = bytearray(one_phase_lut(controller, FULL_LEVELS, rest))
    if controller == "ssd1608":
        phases = [rest] + [15] * runs + [0] * (19 - runs)
        lut[20:] = [even | odd << 4 for even, odd in zip(phases[::2], phases[1::2])]
    elif controller == "il3895":
        lut[18:20] = [(runs - 1) % 8 << 5 | 15, (runs - 1) // 8 << 5]
    elif controller == "ssd1683":
        lut[175:182], lut[224] = [runs, 15, 0, 0, 0, 1, 0], rate
    else:
        groups, record = {70: (7, 5), 100: (10, 5), 105: (10, 5), 153: (12, 7)}[len(lut)]
        second = 5 * groups + record
        if runs:
            lut[second], lut[second + record - 1] = 15, runs - 1
        if rate:
            lut[(5 + record) * groups] = rate * 0x11
    return lut


def last_step_ms(directory, glass, row, variation=""):
    trace = Trace(directory, glass["controller"], (glass["width"], glass["height"]))
    trace.lines = [f"0 glass panel={row['panel']} clock=4000000"]
    trace.wake()
    options = ["--set", variation] if variation else []

    def take(step):
        if step.startswith("frames="):
            frames, _, rate = step.removeprefix("frames=").partition("@")
            trace.send(0x32, lut_of(glass["controller"], int(frames), int(rate or "0", 16)))
        elif ":" in step:
            trace.send(int(step[:2], 16), step[3:]).wait()
        else:
            trace.run(int(step, 16))

    *before, timed = row["steps"].split()
    for step in before:
        take(step)
    start_us = trace.play(*options)["busy_us"]
    take(timed)
    return (trace.play(*options)["busy_us"] - start_us) / 1000


def measured(row):
    """The row's time, within 10% or 1 ms: the shortest times were logged in whole milliseconds."""
    return pytest.approx(float(row["ms"]), rel=0.1, abs=1)


def is_offered(glass, variation):
    key, value = variation.split("=")
    values = glass["variations"][key]["values"]
    if key.startswith("otp-") and key.endswith("-ms"):
        value, values = value.partition("@")[0], values[1:]
    return value in values or int(values[0]) < int(value) < int(values[-1])


@pytest.mark.parametrize("row", COMPARED, ids=lambda row: f"{row['glass']}, {row['steps']}")
def test_busy_time(tmp_path, catalog, row):
    glass = catalog[row["panel"]]
    assert last_step_ms(tmp_path, glass, row, row["variation"]) == measured(row)
    if row["variation"]:
        assert is_offered(glass, row["variation"])
        assert last_step_ms(tmp_path, glass, row) != measured(row), "the variation is not needed"


def test_a_key_gives_any_otp_row_its_very_time(tmp_path, catalog):
    for row in OTP:
        key = f"otp-{row['what']}-ms={float(row['ms']):.0f}@{row['steps'].split()[-1]}"
        assert last_step_ms(tmp_path, catalog[row["panel"]], row, key) == pytest.approx(
            float(row["ms"]), abs=0.5), row


def test_frame_rates(tmp_path, catalog):
    rest_ms = [float(row["ms"]) - last_step_ms(tmp_path, catalog[row["panel"]], row)
               for row in FRAMES]
    assert len(rest_ms) > 1 and max(rest_ms) - min(rest_ms) < 1


def test_manual_gives_the_counts():
    manual = (TOOLS.parent / "docs/contributing/virtual-panel.md").read_text()
    varied = sum(bool(row["variation"]) for row in COMPARED)
    for count, verdict in [(len(COMPARED) - varied, "Within 10%"), (varied, "Within 10% under"),
                           (len(FRAMES), "Differ"), (len(LEFT_OUT), "Not compared")]:
        assert f"| {count} | {verdict}" in manual
    assert f"has {len(MEASURED)} BUSY times" in manual
