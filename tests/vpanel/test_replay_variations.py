# SPDX-License-Identifier: GPL-2.0-only
"""Tests each value of each variation: behaviour that no datasheet or vendor driver settles."""
import re

import pytest

from tests.lib.catalogue import catalogue
from tests.lib.host.replay_traces import (FULL_LEVELS, TOOLS, Trace, kinds, noise, one_phase_lut,
                                          replay, wrong_pixels)

CLOCK = "clock=4000000"
FIRST, SECOND = noise((24, 10), 1), noise((24, 10), 2)
LUT = one_phase_lut("ssd1681", FULL_LEVELS)


def picture_is_right(run):
    return wrong_pixels(run) == [0]


def busy(run):
    return run["stats"]["busy"]


def busy_ms(run):
    return round(run["busy_us"] / 1000)


def answer(run):
    return run["read"]


def sleep(trace):
    return trace.send(0x10, "01").wake()


def full_fast_partial(trace):
    return trace.wake().run(0xf7).send(0x1a, "64 00").run(0xd7).run(0xfc)


def lengths_ms(run):
    return [round(refresh["busy_us"] / 1000) for refresh in run["refreshes"]]


# Each row has the variation's key, the controller, host steps whose outcome depends on the
# variation, a function that extracts the outcome from the run, and the outcome for each value.
CASES = [
    ("pingpong", "ssd1681",
     lambda t: t.wake().full(FIRST).write(0x24, SECOND).run(0xff).run(0xf7).expect(SECOND),
     picture_is_right, {"off": True, "on": False}),
    ("narrow", "ssd1680", lambda t: t.wake().full(FIRST).expect(FIRST),
     picture_is_right, {"0": True, "1": False}),
    ("narrow", "ssd1685", lambda t: t.wake().full(FIRST).expect(FIRST),
     picture_is_right, {"0": True, "1": False}),
    ("asleep", "ssd1681", lambda t: t.send(0x12),
     kinds, {"0": set(), "1": {"command-while-asleep"}}),
    ("otp", "ssd1681", lambda t: t.wake().run(0xff),
     kinds, {"full,partial": set(), "full": {"no-waveform"}}),
    ("otp-missing", "ssd1619a", lambda t: t.wake().write(0x24, FIRST).run(0xff).expect(FIRST),
     picture_is_right, {"keep": False, "blank": False, "full": True}),
    ("otp-missing", "ssd1619a",
     lambda t: t.wake().run(0xb1).write(0x24, FIRST).run(0xff).expect(FIRST),
     picture_is_right, {"keep": True, "blank": False, "full": True}),
    ("otp-range", "ssd1681", lambda t: t.wake().send(0x1a, "46 00").run(0xd7),
     kinds, {"-128:128": set(), "-20:60": {"no-waveform"}}),
    ("options-hide-otp", "ssd1681", lambda t: t.wake().send(0x37, bytes(10)).run(0xff),
     kinds, {"0": set(), "1": {"no-waveform"}}),
    ("red-lut-empty", "ssd1683", lambda t: t.wake().full(FIRST).expect(FIRST),
     picture_is_right, {"0": True, "1": False}),
    ("red-lut-empty", "ssd1683", lambda t: t.wake().send(0x21, "40 00").full(FIRST).expect(FIRST),
     picture_is_right, {"0": True, "1": True}),
    ("absent-sensor-zero", "ssd1675a", lambda t: t.wake().run(0xa1).read(0x1b, 2),
     answer, {"0": "1900", "1": "0000"}),
    ("otp-time-percent", "ssd1681", lambda t: t.send(0x18, "80").run(0xfc),
     busy_ms, {"60": 95 + 243, "100": 95 + 405, "800": 95 + 3239}),
    # The fast refresh is 2 ms short, because sequence D7 skips F7's temperature measurement.
    ("otp-full-ms", "ssd1681", full_fast_partial, lengths_ms,
     {str(ms): [ms or 4000, 1598, 500] for ms in (0, 1585, 6320, 13608, 26130)}),
    ("otp-fast-ms", "ssd1681", full_fast_partial, lengths_ms,
     {str(ms): [4000, (ms or 1600) - 2, 500] for ms in (0, 1140, 2184)}),
    ("otp-partial-ms", "ssd1681", full_fast_partial, lengths_ms,
     {str(ms): [4000, 1598, ms or 500] for ms in (0, 308, 1050)}),
    ("host-time-percent", "ssd1681", lambda t: t.send(0x32, LUT).run(0xc4),
     busy_ms, {"85": 92 + 255, "100": 92 + 300, "115": 92 + 345}),
    ("host-extra-ms", "ssd1681", lambda t: t.send(0x32, LUT).run(0xc4),
     busy_ms, {"0": 92 + 300, "40": 92 + 340}),
    ("analog-time-percent", "ssd1681", lambda t: t.run(0xc3),
     busy_ms, {"50": 116, "100": 232, "200": 464}),
    ("analog-on-skipped", "ssd1681", lambda t: t.run(0xc0).run(0xc0),
     busy_ms, {"0": 92 + 92, "1": 92}),
    ("chore-time-percent", "ssd1681", lambda t: t.send(0x12).sleep(10).send(0x18, "80").run(0xb1),
     busy_ms, {"10": 1, "100": 5, "400": 20}),
    ("busy-delay-ms", "ssd1681", lambda t: t.send(0x12).sleep(2).send(0x11, "03"),
     kinds, {"0": {"too-soon"}, "1": {"command-while-busy"}}),
    ("reset-busy-ms", "ssd1681", lambda t: t.event("reset 0").sleep(2).event("reset 1").send(0x12),
     kinds, {"0": set(), "9": {"command-while-busy"}}),
    ("reset-min-us", "ssd1681", lambda t: t.send(0x10, "01").pulse_reset(0),
     busy, {"0": 0, "1000": 1}),
    ("reset-min-us", "ssd1681", lambda t: t.send(0x10, "01").pulse_reset(1),
     busy, {"0": 0, "1000": 0}),
    ("reset-cuts-power", "ssd1681",
     lambda t: t.wake().write(0x24, FIRST).wake(reset_ms=10).run(0xf7).expect(FIRST),
     picture_is_right, {"0": True, "1": False}),
    ("reset-keeps-registers", "ssd1681",
     lambda t: t.send(0x1a, "19 00").pulse_reset().read(0x1b, 2),
     answer, {"0": "7ff0", "1": "1900"}),
    ("reset-swaps-back", "ssd1681",
     lambda t: sleep(t.wake().full(FIRST).send(0x37, "00000000004000000000").run(0xff)
                     .write(0x24, SECOND)).run(0xf7).expect(SECOND),
     picture_is_right, {"0": True, "1": False}),
    ("sleep-loses-ram", "ssd1685",
     lambda t: sleep(t.wake().write(0x24, FIRST)).run(0xf7).expect(FIRST),
     picture_is_right, {"0": True, "1": False}),
    ("decrement-mirrors", "ssd1681",
     lambda t: t.window((0, 0), (0, 0), mode=0).send(0x24, "c1").send(0x11, "03").read(0x27, 2),
     lambda run: run["read"][2:], {"0": "c1", "1": "83"}),
    ("write-rewinds", "ssd1677",
     lambda t: t.wake().send(0x4f, "01 00").full(FIRST).expect(FIRST),
     picture_is_right, {"0": False, "1": True}),
    ("soft-reset-busy", "ssd1608", lambda t: t.send(0x12), busy_ms, {"0": 0, "1": 2}),
    ("sleep-busy-low", "ssd1608", lambda t: t.send(0x10, "01"), busy, {"0": 1, "1": 0}),
    ("busy-floats-high", "ssd1681", lambda t: t.event("reset 0"), busy, {"0": 0, "1": 1}),
    ("busy-floats-high", "ssd1681", lambda t: t.set("connected=0"), busy, {"0": 0, "1": 1}),
    ("data-floats-high", "ssd1681", lambda t: t.set("connected=0").read(0x2f, 1),
     answer, {"0": "00", "1": "ff"}),
    ("deselect-ends-read", "ssd1681", lambda t: t.send(0x2f).event("deselect").event("read 00"),
     answer, {"0": "01", "1": "00"}),
]


@pytest.mark.parametrize("key, controller, host, look, outcomes", CASES,
                         ids=[case[0] for case in CASES])
def test_variation(tmp_path, key, controller, host, look, outcomes):
    trace = host(Trace(tmp_path, controller))
    assert {value: look(trace.play("--set", f"{key}={value}")) for value in outcomes} == outcomes


def test_every_variation_is_tested_and_documented():
    offered = {(key, value) for row in catalogue().values()
               for key, variation in row["variations"].items() for value in variation["values"]}
    tested = {(case[0], value) for case in CASES for value in case[-1]}
    assert {pair for pair in offered if pair[0] != "otp"} <= tested
    manual = (TOOLS.parent / "docs/contributing/virtual-panel.md").read_text()
    table = manual.split("\n## Variations\n")[1].split("\n## ")[0]
    assert set(re.findall(r"^\| `([a-z-]+)`", table, re.M)) == {key for key, _ in offered}


def test_only_what_the_vendor_leaves_open_varies():
    narrow = {row["name"] for row in catalogue().values() if "narrow" in row["variations"]}
    assert {"epd2in13-v3", "weact2in9"} <= narrow
    assert not {"epd2in13-v4", "epd2in66", "epd2in7-v2", "bonnet2in13", "epd1in54-v2"} & narrow


@pytest.mark.parametrize("sequence", [0xff, 0xd7], ids=["partial", "fast"])
def test_glass_without_the_waveform_asked_for(tmp_path, sequence):
    trace = Trace(tmp_path, keys=f"{CLOCK} otp=full").wake()
    picture = noise(trace.size, 1)
    trace.write(0x24, picture).send(0x1a, "64 00").run(sequence).expect(picture)
    run = trace.play("--set", "otp-missing=blank")
    assert kinds(run) == {"no-waveform"} and all(wrong_pixels(run))
    refresh, = trace.passes("--set", "otp-missing=full")["refreshes"]
    assert (refresh["kind"], refresh["busy_us"]) == ("full", pytest.approx(4000000, abs=3000))


def test_otp_time_changes_between_refreshes(tmp_path):
    trace = Trace(tmp_path).wake()
    for percent in 25, 100, 5000:
        trace.set(f"otp-time-percent={percent}").run(0xff)
    assert [refresh["drive_us"] for refresh in trace.passes()["refreshes"]] == [
        101225, 404900, 20245000]


@pytest.mark.parametrize("keys, drive_us", [
    ("otp-partial-ms=600", 504900), ("otp-partial-ms=600@ff", 364900),
    ("otp-partial-ms=600@0C", 599900), ("otp-partial-ms=600 otp-time-percent=200", 1009800),
    ("otp-partial-ms=600@ff otp-partial-ms=0", 404900), ("otp-partial-ms=1", 1000)])
def test_otp_length_is_what_the_named_sequence_leaves(tmp_path, keys, drive_us):
    trace = Trace(tmp_path).wake()
    for key in keys.split():
        trace.set(key)
    assert trace.run(0xfc).passes()["refreshes"][0]["drive_us"] == drive_us


@pytest.mark.parametrize("value", ["", "-1", "600001", "1.5", "500@", "@f7", "500@f7f7", "500@c0"])
def test_bad_otp_length_is_refused(tmp_path, value):
    path = tmp_path / "empty.trace"
    path.write_text(f"0 glass panel=epd4in26 {CLOCK}\n")
    assert replay("--set", "otp-full-ms=500@f7", path).returncode == 0
    done = replay("--set", f"otp-full-ms={value}", path)
    assert done.returncode == 2 and "otp-full-ms" in done.stderr


@pytest.mark.parametrize("preset, written, narrow", [
    (0, "", False), (1, "", True), (0, "00 80", True), (1, "00 00", False)])
def test_narrow_sources_are_a_reset_default(tmp_path, preset, written, narrow):
    trace = Trace(tmp_path, "ssd1680", offset=8, keys=f"{CLOCK} narrow={preset}")
    trace.offset = 0 if narrow else 8
    picture = noise(trace.size, 1)
    trace.wake()
    if written:
        trace.send(0x21, written)
    trace.full(picture).expect(picture).passes()
