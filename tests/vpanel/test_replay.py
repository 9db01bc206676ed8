# SPDX-License-Identifier: GPL-2.0-only
"""epd-replay: the vendors' recordings, damaged traces, bad input and the fuzzer."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from tests.lib.host.replay_traces import (FULL_LEVELS, TOOLS, Trace, built, kinds, noise,
                                          one_phase_lut, replay, wrong_pixels)

RECORDINGS = os.environ.get("EPD_RECORDINGS")
TRACES = sorted(Path(RECORDINGS).glob("*.trace")) if RECORDINGS else []
needs_recordings = pytest.mark.skipif(
    not RECORDINGS, reason="EPD_RECORDINGS does not name the folder of vendor recordings")

GLASS = "0 glass controller=ssd1681 size=8x8 colours=bw offset=0 pingpong=on clock=1000000\n"


def report(path, status):
    done = replay("--json", path)
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads(done.stdout)["runs"]


@needs_recordings
def test_there_are_recordings():
    assert TRACES, f"no .trace file in {RECORDINGS}"


@needs_recordings
@pytest.mark.parametrize("path", TRACES, ids=[path.stem for path in TRACES])
def test_recording_replays_exactly(path):
    text = path.read_text()
    expects = len(re.findall(r"^\d+ expect ", text, re.M))
    preset = re.search(r"pingpong=(\w+)", text)[1]
    runs = report(path, 0)
    assert [run["pingpong"] for run in runs] == (["off", "on"] if preset == "any" else [preset])
    assert expects and all(wrong_pixels(run) == [0] * expects for run in runs)


@needs_recordings
@pytest.mark.parametrize("name, index, seconds", [
    ("gx_213", 2, 3.88), ("gx_213", 3, 0.268), ("gx_154_D67", 1, 2.51), ("gx_154_D67", 3, 0.46),
    ("gx_154_Z90c", 0, 13.61), ("ws_epd2in13_V2", 3, 0.192), ("ws_epd2in13_V2", 0, 1.69)])
def test_time_agrees_with_gxepd2s_measurement(name, index, seconds):
    refresh = report(Path(RECORDINGS, f"{name}.trace"), 0)[0]["refreshes"][index]
    assert refresh["busy_us"] / 1e6 == pytest.approx(seconds, rel=0.11)


# Each row has a test ID, the recording, a pattern and its replacement that damage the recording,
# and the violation that the replay must report, if any.
DAMAGE = [
    ("stale old image", "gx_154_D67", r"(cmd 22\n\d+ data fc\n(?:.*\n)+?\d+ cmd) 26", r"\1 24", ""),
    ("stale bank", "gx_213", r"(cmd ff\n(?:(?!.*cmd (?:20|32)).*\n)+?\d+ cmd) 24", r"\1 fe", ""),
    ("no ping-pong", "ws_epd2in13_V4", "pingpong=on", "pingpong=off", ""),
    ("mirrored scan", "gx_154_D67", "data c7 00 00", "data c7 00 01", ""),
    ("lost offset", "ws_epd2in9_V2", r"(cmd 21\n\d+ data 00) 80", r"\1 00", ""),
    ("no host waveform", "gx_213", "cmd 32", "cmd fe", "no-waveform"),
    ("no OTP load", "ada_ssd1619", r"(cmd 22\n\d+ data) b1", r"\1 a1", "no-waveform"),
    ("no wait", "gx_154_Z90c", r"(cmd 20\n)\d+ wait\n", r"\1", "command-while-busy"),
]


@needs_recordings
@pytest.mark.parametrize("damage", DAMAGE, ids=lambda damage: damage[0])
def test_damaged_recording_is_caught(tmp_path, damage):
    _, name, pattern, replacement, violation = damage
    text, changes = re.subn(pattern, replacement, Path(RECORDINGS, f"{name}.trace").read_text())
    assert changes
    path = tmp_path / "damaged.trace"
    path.write_text(text.replace(" expect ", f" expect {Path(RECORDINGS).resolve()}/"))
    run = report(path, 1)[0]
    assert any(wrong_pixels(run))
    fatal = {found["kind"] for found in run["violations"] if not found["tolerated"]}
    assert not violation or violation in fatal


def three_frames(directory, keep_old=True, scan=0, load=0x10, wait=True):
    """A trace that shows picture A with a full refresh, then B and A with partial refreshes.

    By default it rewrites both RAMs after each partial, which works with ping-pong on or off.
    """
    trace = Trace(directory, keys="pingpong=any clock=4000000").wake(scan)
    first, second = noise(trace.size, 1), noise(trace.size, 2)
    trace.write(0x24, first).write(0x26, first).run(0xe7 | load).expect(first)
    for frame in second, first:
        trace.write(0x24, frame).start(0xef | load)
        if wait:
            trace.wait()
        if keep_old:
            trace.write(0x26, frame).write(0x24, frame)
        trace.wait().expect(frame)
    return trace.save()


def test_sound_trace_passes_both_ways(tmp_path):
    assert [wrong_pixels(run) for run in report(three_frames(tmp_path), 0)] == [[0, 0, 0]] * 2


def test_stale_old_image_is_caught(tmp_path):
    off, on = report(three_frames(tmp_path, keep_old=False), 1)
    assert wrong_pixels(off)[:2] == [0, 0] and wrong_pixels(off)[2] > 0
    assert on["ok"]


def test_mirrored_scan_is_caught(tmp_path):
    assert all(wrong_pixels(report(three_frames(tmp_path, scan=1), 1)[0]))


def test_missing_waveform_is_caught(tmp_path):
    run = report(three_frames(tmp_path, load=0), 1)[0]
    assert all(wrong_pixels(run)) and kinds(run) == {"no-waveform"}


def test_command_while_busy_is_caught(tmp_path):
    assert kinds(report(three_frames(tmp_path, wait=False), 1)[0]) == {"command-while-busy"}


def test_wrapper_prints_times_and_places(tmp_path):
    path = three_frames(tmp_path, keep_old=False)
    done = subprocess.run([TOOLS / "epd-replay", path.name], cwd=tmp_path, capture_output=True,
                          text=True)
    assert done.returncode == 1
    assert re.search(r"^refresh 1 \(line \d+\): full, otp waveform, 4.000 s$", done.stdout, re.M)
    assert re.search(r"^made.trace:\d+: mismatch: \d+ pixels differ", done.stdout, re.M)


def test_strict_reading_clears_registers_and_tolerates_nothing(tmp_path):
    trace = Trace(tmp_path).wake()
    picture = noise(trace.size, 1)
    trace.pulse_reset().full(picture).expect(picture)
    assert replay(trace.save()).returncode == 0
    run = trace.play()
    assert any(wrong_pixels(run)) and "register-after-reset" in kinds(run)


def test_json_has_costs_and_registers(tmp_path):
    trace = Trace(tmp_path, keys="pingpong=off clock=1000000")
    lut = one_phase_lut("ssd1681", FULL_LEVELS)
    trace.send(0x32, lut).send(0x03, "15").send(0x04, "3c a8 2e").send(0x2c, "50").send(0x3c, "05")
    run = trace.sleep(20).run(0xc7).passes()
    refresh, = run["refreshes"]
    assert {key: refresh[key] for key in ("vgh_mv", "vsh1_mv", "vsh2_mv", "vsl_mv", "vcom_mv")} == {
        "vgh_mv": 19000, "vsh1_mv": 14000, "vsh2_mv": 5000, "vsl_mv": -14000, "vcom_mv": -2000}
    assert (refresh["lut"], refresh["frame_us"], refresh["border"]) == (lut.hex(), 20000, 255)
    assert (run["bytes"], run["wire_us"], run["sleep_us"]) == (167, 167 * 8, 20000 - 164 * 8)
    assert run["busy_us"] == refresh["busy_us"] == pytest.approx(92000 + 300000 + 140000, abs=200)


def test_catalogue_lists_agree_and_every_row_is_usable(tmp_path):
    rows = json.loads(replay("--list", "--json").stdout)
    lines = [line.split() for line in replay("--list").stdout.splitlines()]
    assert [[row["name"], row["controller"], f"{row['width']}x{row['height']}", *row["compatible"]]
            for row in rows] == [line[:3] + line[6:] for line in lines]
    assert len({row["name"] for row in rows}) == len(rows)
    assert len({row["controller"] for row in rows}) == 10
    for row in rows:
        (tmp_path / "t").write_text(f"0 glass panel={row['name']} clock=1 initial=white\n")
        assert replay("--png", tmp_path / "glass.png", tmp_path / "t").returncode == 0
        with Image.open(tmp_path / "glass.png") as image:
            assert image.size == (row["width"], row["height"])


def test_every_twin_names_the_glass_of_a_row(tmp_path):
    rows = json.loads(replay("--list", "--json").stdout)
    twins = {twin.split(",")[1]: row for row in rows for twin in row["twins"]}
    assert len(twins) == (TOOLS / "vpanel/model/twins.c").read_text().count('{ "')
    assert not set(twins) & {row["name"] for row in rows}
    for name, row in twins.items():
        (tmp_path / "t").write_text(f"0 glass panel={name} clock=1\n")
        assert replay(tmp_path / "t").stdout.startswith(
            f"{row['controller']} {row['width']}x{row['height']} {row['colors']}")


@pytest.mark.parametrize("text, line, cause", [
    ("", 1, "no glass event"),
    ("0 cmd 12\n", 1, "first event must be glass"),
    (GLASS + GLASS, 2, "second glass"),
    (GLASS.replace("ssd1681", "uc8151"), 1, "'uc8151' is not a value for controller"),
    (GLASS.replace("8x8", "201x8"), 1, "wider than"),
    (GLASS.replace("8x8", "8x201"), 1, "higher than"),
    (GLASS.replace("8x8", "8"), 1, "not a value for size"),
    (GLASS.replace(" clock=1000000", ""), 1, "needs clock="),
    (GLASS.replace("offset", "ofset"), 1, "'ofset' is not a key"),
    (GLASS + "\n# note\n5 data 1g\n", 4, "'1g' is not a byte"),
    (GLASS + "5 cmd 12 13\n", 2, "one byte"),
    (GLASS + "5 data\n", 2, "at least one byte"),
    (GLASS + "5 reset 2\n", 2, "0 or 1"),
    (GLASS + "5 wait now\n", 2, "too many"),
    (GLASS + "5 jump\n", 2, "not an event"),
    (GLASS + "5\n", 2, "no event"),
    (GLASS + "-5 wait\n", 2, "not a time"),
    (GLASS + "9" * 20 + " wait\n", 2, "not a time"),
    (GLASS + "5 wait\n4 wait\n", 3, "backwards"),
    (GLASS + "5 wait\0\n", 2, "not a text file"),
    (GLASS + "# at 5 set size=4x4\n", 2, "not a key here"),
    (GLASS + "5 expect absent.png\n", 2, "absent.png: No such file"),
    (GLASS + "5 expect bad.trace\n", 2, "Not a PNG"),
    (GLASS + "5 expect wide.png\n", 2, "is 9x8, but the glass is 8x8"),
], ids=lambda value: value if isinstance(value, str) and "\n" not in value else "")
def test_bad_input_names_its_place(tmp_path, text, line, cause):
    Image.new("RGB", (9, 8)).save(tmp_path / "wide.png")
    path = tmp_path / "bad.trace"
    path.write_text(text)
    done = replay(path)
    assert done.returncode == 2 and not done.stdout
    assert done.stderr.startswith(f"{path}:{line}: ") and cause in done.stderr


def test_windows_line_ends_and_comments_are_read(tmp_path):
    path = three_frames(tmp_path)
    text = "# set the window, then draw\n" + path.read_text().replace("wait", "wait # BUSY")
    path.write_text(text, newline="\r\n")
    assert wrong_pixels(report(path, 0)[0]) == [0, 0, 0]


def test_bad_command_lines(tmp_path):
    path = three_frames(tmp_path)
    for arguments, cause in [([], "usage:"), (["--colour", path], "usage:"),
                             ([tmp_path / "absent"], "No such file"), ([tmp_path], "directory"),
                             (["--set", "temperature=warm", path], "not a value"),
                             (["--png", tmp_path / "no/such.png", path], "No such file")]:
        done = replay(*arguments)
        assert done.returncode == 2 and cause in done.stderr


@pytest.mark.slow
def test_fuzz_under_sanitizers():
    done = subprocess.run([built("replay-fuzz"), "0", "4000"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    played, refused, refreshes = map(int, done.stdout.split()[1::2])
    assert played >= 2000 and refused > 1000 and refreshes > 5000
