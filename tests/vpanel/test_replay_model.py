# SPDX-License-Identifier: GPL-2.0-only
"""Checks the virtual panel's model against the datasheets, with small traces."""
import json
import re

import pytest
from PIL import Image, ImageOps

from tests.lib.host.replay_traces import (BLACK, DARK, FULL_LEVELS, LIGHT, PARTIAL_LEVELS, RED,
                                          SMUDGED, TOOLS, WHITE, YELLOW, Trace, kinds, noise,
                                          one_phase_lut, replay, wrong_pixels)

CONTROLLERS = ["il3895", "ssd1608", "ssd1675a", "ssd1619a", "ssd1675b", "ssd1677", "ssd1680",
               "ssd1681", "ssd1683", "ssd1685"]
GENERATION1 = CONTROLLERS[:2]
CLOCK = "clock=4000000"

# Each row has a kind of violation, whether it is tolerated because vendors' drivers commit it, and
# the host's steps that cause it on a chip that is awake and set up.
MISDEEDS = [
    ("command-while-busy", False, lambda t: t.start(0xf7).send(0x4e, "00")),
    ("command-while-busy", False, lambda t: t.start(0xb1).send(0x3c, "05")),
    ("command-while-busy", True, lambda t: t.start(0xb1).send(0x4e, "00")),
    ("command-while-asleep", True, lambda t: t.send(0x10, "01").send(0x3c, "05")),
    ("command-while-off", False, lambda t: t.event("reset 0").send(0x12)),
    ("command-while-off", False, lambda t: t.event("power 0").send(0x12)),
    ("undefined-command", True, lambda t: t.send(0x74, "54")),
    ("undefined-command", True, lambda t: t.send(0x00)),
    ("parameter-count", True, lambda t: t.send(0x21, "00 80")),
    ("parameter-count", True, lambda t: t.send(0x45, "00 00").send(0x7f)),
    ("parameter-count", True, lambda t: t.read(0x2f, 2)),
    ("parameter-value", True, lambda t: t.send(0x10, "02")),
    ("parameter-value", True, lambda t: t.send(0x18, "81")),
    ("stray-data", False, lambda t: t.pulse_reset().event("data 00")),
    ("gate-count", True, lambda t: t.send(0x01, "c8 00 00")),
    ("address-range", True, lambda t: t.send(0x44, "00 19")),
    ("address-range", True, lambda t: t.window((0, 0), (0, 5), mode=1).send(0x24, "00 00")),
    ("voltage-range", False, lambda t: t.send(0x03, "18")),
    ("voltage-range", False, lambda t: t.send(0x04, "4c a8 32")),
    ("voltage-range", False, lambda t: t.send(0x04, "41 cf 32")),
    ("voltage-range", False, lambda t: t.send(0x04, "41 a8 3c")),
    ("voltage-range", False, lambda t: t.send(0x2c, "79")),
    *[("otp-write", False, lambda t, code=code: t.send(code))
      for code in (0x08, 0x2a, 0x30, 0x36, 0x39)],
    ("no-waveform", False, lambda t: t.run(0xc7)),
    ("no-waveform", False, lambda t: t.send(0x32, bytes(153)).run(0xc7)),
    ("no-waveform", False, lambda t: t.run(0xb1).send(0x12).sleep(10).run(0xc7)),
    ("no-temperature", True, lambda t: t.run(0xd7)),
    ("analog-off", False, lambda t: t.run(0xb1).run(0x04)),
    ("analog-off", False, lambda t: t.send(0x15, "04")),
    ("voltage-left-on", True, lambda t: t.run(0xf4).sleep(2001).run(0x83)),
    ("reset-in-refresh", False, lambda t: t.start(0xf7).sleep(500).event("reset 0")),
    ("reset-in-refresh", False, lambda t: t.start(0xf7).sleep(500).event("power 0")),
    ("register-after-reset", True, lambda t: t.pulse_reset().send(0x18, "80").run(0xf7)),
    ("too-soon", True, lambda t: t.send(0x12).sleep(9).send(0x7f)),
    ("too-soon", True, lambda t: t.event("power 0").event("power 1").sleep(9).send(0x12)),
    ("bad-read", False, lambda t: t.read(0x24, 1)),
    ("chip-select", True, lambda t: t.send(0x2f).event("deselect").event("read 00")),
    ("endless-wait", False, lambda t: t.send(0x10, "01").wait()),
]
# These violations need the kernel's SPI bus and GPIO lines, so test_replay_kernel.py tests them.
OF_THE_BUS = {"dma-unsafe", "spi-mode", "pin-conflict"}


@pytest.mark.parametrize("kind, tolerated, misdeed", MISDEEDS, ids=[row[0] for row in MISDEEDS])
def test_violation(tmp_path, kind, tolerated, misdeed):
    trace = misdeed(Trace(tmp_path).wake())
    assert kinds(trace.play()) == {kind}
    assert replay(trace.path).returncode == (0 if tolerated else 1)


def test_every_violation_is_tested_and_documented():
    source = (TOOLS / "vpanel/model/report.c").read_text()
    names = set(re.findall(r'\[VP_\w+\] = "([a-z-]+)"', source))
    assert names == {row[0] for row in MISDEEDS} | OF_THE_BUS | {"clock-too-fast"}
    manual = (TOOLS.parent / "docs/contributing/virtual-panel.md").read_text()
    assert not [name for name in names if f"`{name}`" not in manual]


@pytest.mark.parametrize("controller, limit", [("il3895", 4000000), ("ssd1681", 20000000)])
def test_clock_limit(tmp_path, controller, limit):
    Trace(tmp_path, controller, keys=f"clock={limit}").wake().passes()
    too_fast = Trace(tmp_path, controller, keys=f"clock={limit + 1}").wake()
    assert kinds(too_fast.play()) == {"clock-too-fast"}


def test_what_is_just_allowed(tmp_path):
    trace = Trace(tmp_path).wake().send(0x03, "17").send(0x04, "4b ce 3a").send(0x2c, "78")
    trace.send(0x04, "07 00 32").run(0xf4).sleep(1800).run(0x83)
    assert trace.passes()["stats"]["voltage_idle_max_us"] == pytest.approx(1940000, abs=200)


def host_waveform(trace, levels):
    if trace.controller in CONTROLLERS[:5]:
        # With so few gates a frame would be too short to move the ink, so lengthen the frame.
        trace.send(0x3a, "7f").send(0x3b, "0e")
    return trace.send(0x32, one_phase_lut(trace.controller, levels))


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_host_waveforms_full_then_partial(tmp_path, controller):
    trace = Trace(tmp_path, controller).wake()
    first, second = noise(trace.size, 1), noise(trace.size, 2)
    sequence = 0xc7 if controller in GENERATION1 else 0xcf
    host_waveform(trace, FULL_LEVELS).write(0x24, first).run(sequence).expect(first)
    if controller not in GENERATION1:
        trace.write(0x26, first)
    host_waveform(trace, PARTIAL_LEVELS).write(0x24, second).run(sequence).expect(second)
    assert [refresh["kind"] for refresh in trace.passes()["refreshes"]] == ["full", "partial"]


def test_generation1_banks_exchange_roles(tmp_path):
    trace = host_waveform(Trace(tmp_path, "ssd1608").wake(), FULL_LEVELS)
    first, second = noise(trace.size, 1), noise(trace.size, 2)
    trace.write(0x24, first).run(0xc7).write(0x24, second).run(0xc7).expect(second)
    trace.run(0xc7).expect(first).passes()


@pytest.mark.parametrize("controller, sequence, swaps", [
    ("ssd1681", 0xcf, True), ("ssd1681", 0xc7, False), ("ssd1675a", 0xcf, True)])
def test_pingpong_by_command_37(tmp_path, controller, sequence, swaps):
    trace = host_waveform(Trace(tmp_path, controller).wake(), FULL_LEVELS)
    trace.send(0x37, "00000000400000" if controller == "ssd1675a" else "00000000004000000000")
    new, old = noise(trace.size, 1), noise(trace.size, 2)
    trace.write(0x24, new).write(0x26, old).run(sequence).run(sequence)
    trace.expect(old if swaps else new).passes()


@pytest.mark.parametrize("controller, interlude, kept", [
    ("ssd1681", lambda t: t.send(0x10, "01"), True),
    ("ssd1681", lambda t: t.send(0x10, "03"), False),
    ("ssd1681", lambda t: t.send(0x10, "01").set("power-cut=1"), False),
    ("ssd1681", lambda t: t.event("power 0").event("power 1"), False),
    ("ssd1681", lambda t: t.pulse_reset(50), True),
    ("ssd1681", lambda t: t.set("reset-cuts-power=1").pulse_reset(4), True),
    ("ssd1681", lambda t: t.set("reset-cuts-power=1").pulse_reset(5), False),
    ("il3895", lambda t: t.send(0x10, "01"), True),
    ("ssd1608", lambda t: t.send(0x10, "01"), False),
    ("ssd1677", lambda t: t.send(0x10, "01"), True),
    ("ssd1677", lambda t: t.send(0x10, "03"), False),
])
def test_what_ram_survives(tmp_path, controller, interlude, kept):
    trace = Trace(tmp_path, controller).wake()
    picture = noise(trace.size, 1)
    interlude(trace.write(0x24, picture)).wake()
    run = host_waveform(trace, FULL_LEVELS).run(0xc7).expect(picture).play()
    assert not run["violations"] and (wrong_pixels(run) == [0]) == kept


@pytest.mark.parametrize("offset", [0, 3, 8])
@pytest.mark.parametrize("keys, turn", [
    ("", lambda image: image), ("gates=reversed", ImageOps.flip),
    ("sources=reversed", ImageOps.mirror)], ids=["plain", "gates", "sources"])
def test_wiring_of_the_glass(tmp_path, offset, keys, turn):
    trace = Trace(tmp_path, size=(21, 9), offset=offset, keys=f"{CLOCK} {keys}").wake()
    picture = noise(trace.size, 1)
    trace.full(picture).expect(turn(picture)).passes()


def test_entry_modes_and_windows(tmp_path):
    trace = Trace(tmp_path).wake()
    picture = noise(trace.size, 1)
    bits = trace.bits(picture)
    trace.window((2, 9), (0, 0), mode=0).send(0x24, bits[::-1]).run(0xf7).expect(picture)
    trace.window((0, 0), (2, 9), mode=7).send(0x24, bits[0::3] + bits[1::3] + bits[2::3])
    trace.run(0xf7).expect(picture)
    picture.paste(BLACK, (8, 2, 16, 5))
    trace.window((1, 2), (1, 4)).send(0x24, "ff ff ff 00 00 00").run(0xf7).expect(picture).passes()


def test_gates_beyond_the_count_keep_their_picture(tmp_path):
    trace = Trace(tmp_path, keys=f"{CLOCK} initial=black").wake().send(0x01, "03 00 00")
    wanted = Image.new("RGB", trace.size, BLACK)
    wanted.paste(WHITE, (0, 0, 24, 4))
    trace.send(0x47, "f7").wait().run(0xf7).expect(wanted).passes()


@pytest.mark.parametrize("colors, ink", [("bwr", RED), ("bwy", YELLOW)])
def test_colour_glass_and_ram_options(tmp_path, colors, ink):
    trace = Trace(tmp_path, colors=colors).wake()
    picture = noise(trace.size, 1, (BLACK, WHITE, ink))
    trace.write(0x24, picture).write(0x26, picture, [ink]).run(0xf7).expect(picture)
    trace.write(0x26, picture, [BLACK, WHITE]).send(0x21, "80").run(0xf7).expect(picture)
    trace.send(0x21, "44").run(0xf7).expect(Image.new("RGB", trace.size, BLACK)).passes()


def test_greys_follow_the_length_of_the_drive(tmp_path):
    trace = Trace(tmp_path, keys=f"{CLOCK} initial=black").wake()
    lut = one_phase_lut("ssd1681", (2, 2, 2, 2), frames=25)
    # From white, L1 to L3 get 3, 3 + 5 and 3 + 5 + 17 frames towards black.
    lut[13], lut[25], lut[37] = 0b01000000, 0b01010000, 0b01010100
    lut[67:71], lut[144] = [3, 5, 0, 17], 0x22
    picture = noise(trace.size, 1, (BLACK, DARK, LIGHT, WHITE))
    trace.write(0x24, picture, [LIGHT, BLACK]).write(0x26, picture, [DARK, BLACK])
    run = trace.send(0x32, lut).run(0xc7).expect(picture).passes()
    assert (run["refreshes"][0]["kind"], run["refreshes"][0]["drive_us"]) == ("gray", 50 * 20000)


def test_one_unused_grey_does_not_make_a_grey_waveform(tmp_path):
    lut = one_phase_lut("ssd1681", FULL_LEVELS)
    lut[37], lut[67], lut[144] = 0b01000000, 3, 0x22
    assert Trace(tmp_path).send(0x32, lut).run(0xc7).passes()["refreshes"][0]["kind"] == "full"


def test_repeats_and_frame_rate(tmp_path):
    lut = one_phase_lut("ssd1681", FULL_LEVELS)
    lut[60:67], lut[144] = [1, 2, 3, 4, 5, 6, 7], 0x40
    refresh, = Trace(tmp_path).wake().send(0x32, lut).run(0xc7).passes()["refreshes"]
    assert refresh["drive_us"] == ((1 + 2) * 4 + (4 + 5) * 7) * 8 * 10000


@pytest.mark.parametrize("register, ink", [
    ("05", 255), ("04", 0), ("06", 1), ("50", 0), ("60", 255), ("70", 1), ("80", 0), ("c0", 0)])
def test_border(tmp_path, register, ink):
    trace = Trace(tmp_path, colors="bwr", keys=f"{CLOCK} initial=black").wake()
    assert trace.send(0x3c, register).run(0xf7).passes()["stats"]["border"] == ink


def test_otp_load_replaces_lut_and_voltages(tmp_path):
    trace = host_waveform(Trace(tmp_path).wake(), FULL_LEVELS).send(0x2c, "50").run(0xc7)
    trace.run(0xf7).send(0x2c, "50").run(0xc7)
    assert [(refresh["waveform"], refresh["vcom_mv"]) for refresh in trace.passes()["refreshes"]] \
        == [("host", -2000), ("otp", -1400), ("otp", -2000)]


@pytest.mark.parametrize("settings, sensor, answer", [
    (["temperature=25000"], "80", "1900"), (["temperature=-25000"], "80", "e700"),
    (["temperature=-250"], "80", "ffc0"), (["temperature=250"], "80", "0040"),
    (["external-sensor=1", "external-temperature=50000"], "48", "3200"),
    (["external-sensor=1", "external-temperature=50000"], "80", "1900"), ([], "48", "7ff0")])
def test_temperature_sensors(tmp_path, settings, sensor, answer):
    trace = Trace(tmp_path).wake().set(*settings).send(0x18, sensor).run(0xa1).read(0x1b, 2)
    assert trace.passes()["read"] == answer


def test_temperature_chooses_the_waveform(tmp_path):
    trace = Trace(tmp_path, keys=f"{CLOCK} otp-range=0:50 otp-missing=blank").wake()
    picture = noise(trace.size, 1)
    trace.write(0x24, picture).send(0x1a, "64 00").run(0xd7).send(0x1a, "32 00").run(0xd7)
    trace.write(0x24, noise(trace.size, 2)).send(0x1a, "fb 00").run(0xd7).expect(picture)
    run = trace.play()
    assert [(refresh["kind"], refresh["temperature"]) for refresh in run["refreshes"]] == [
        ("fast", 100000), ("full", 50000), ("blank", -5000)]
    assert kinds(run) == {"no-waveform"} and wrong_pixels(run) == [0]


@pytest.mark.parametrize("controller, setting, code, parameter, status", [
    ("ssd1681", "vci-mv=2300", 0x15, "04", "01"), ("ssd1681", "vci-mv=2299", 0x15, "04", "11"),
    ("ssd1681", "hv-ready=1", 0x14, "77", "01"), ("ssd1681", "hv-ready=0", 0x14, "77", "21"),
    ("ssd1619a", "hv-ready=0", 0x14, "", "21"),
    ("il3895", "broken=0", 0x23, "", "01"), ("il3895", "broken=1", 0x23, "", "09")])
def test_detection(tmp_path, controller, setting, code, parameter, status):
    trace = Trace(tmp_path, controller).wake().set(setting).run(0xc0).read(0x2f, 1)
    assert trace.send(code, parameter).wait().read(0x2f, 1).passes()["read"] == "01" + status


@pytest.mark.parametrize("controller, options", [
    ("ssd1681", "0038" "0000000040" "a1b2c3d4"), ("ssd1619a", "0038" "00000040" "a1b2")])
def test_identity(tmp_path, controller, options):
    trace = Trace(tmp_path, controller, keys=f"{CLOCK} pingpong=on").wake()
    trace.set("user-id=00112233445566778899", "waveform-version=a1b2c3d4")
    trace.read(0x2e, 10).read(0x2d, len(options) // 2)
    assert trace.passes()["read"] == "00112233445566778899" + options


def test_ram_read_has_a_dummy_and_shows_a_stuck_bit(tmp_path):
    trace = Trace(tmp_path).wake().set("ram-stuck=26:9:0:1").window((0, 0), (2, 0))
    trace.send(0x24, "12 34 56").send(0x26, "00 00 00").read(0x27, 4).send(0x41, "01").read(0x27, 4)
    answer = trace.passes()["read"]
    assert (answer[2:8], answer[10:]) == ("123456", "004000")


def test_dead_booster_is_busy_as_usual_and_moves_no_ink(tmp_path):
    trace = Trace(tmp_path).wake()
    first, second = noise(trace.size, 1), noise(trace.size, 2)
    trace.full(first).set("hv-ready=0").full(second).expect(first)
    healthy, dead = trace.passes()["refreshes"]
    assert (dead["kind"], dead["busy_us"]) == ("full", healthy["busy_us"])


@pytest.mark.parametrize("before, played", [
    (lambda t: t, ("blank", "none")), (lambda t: t.run(0xf7), ("full", "otp")),
    (lambda t: host_waveform(t, PARTIAL_LEVELS), ("partial", "host"))])
def test_failed_otp_load_keeps_the_previous_waveform(tmp_path, before, played):
    trace = before(Trace(tmp_path, keys=f"{CLOCK} otp=full").wake())
    last = trace.run(0xff).play()["refreshes"][-1]
    assert (last["kind"], last["waveform"]) == played


def test_brownout_smudges_what_was_driven(tmp_path):
    trace = Trace(tmp_path).wake()
    white = Image.new("RGB", trace.size, WHITE)
    changed, wanted = white.copy(), white.copy()
    changed.paste(BLACK, (3, 3, 9, 6))
    wanted.paste(SMUDGED, (3, 3, 9, 6))
    trace.full(white).set("brownout=50").write(0x24, changed).run(0xff).expect(wanted)
    stats = trace.wake().full(changed).expect(changed).passes()["stats"]
    assert (stats["refreshes_aborted"], stats["power_cuts"]) == (1, 1)


def test_stuck_chip_does_its_work_once_released(tmp_path):
    trace = Trace(tmp_path, keys=f"{CLOCK} initial=black").wake().set("busy=stuck")
    picture = noise(trace.size, 1)
    trace.write(0x24, picture).start(0xf7).sleep(60000).expect(Image.new("RGB", trace.size, BLACK))
    trace.set("busy=normal").wait().expect(picture).passes()


@pytest.mark.parametrize("setting, idle, after_reset, asleep", [
    ("busy=normal", 0, 0, 1), ("busy=stuck", 1, 1, 1), ("busy=stuck-until-reset", 1, 0, 1),
    ("busy=low", 0, 0, 0), ("connected=0", 0, 0, 0), ("ultrachip=1", 1, 1, 1)])
def test_busy_faults(tmp_path, setting, idle, after_reset, asleep):
    trace = Trace(tmp_path).set(setting)
    assert trace.passes()["stats"]["busy"] == idle
    assert trace.pulse_reset().passes()["stats"]["busy"] == after_reset
    assert trace.send(0x10, "01").passes()["stats"]["busy"] == asleep


def test_counters(tmp_path):
    trace = Trace(tmp_path).wake().run(0xf7).run(0xfc).run(0xfc).run(0xfc).run(0xf7).run(0xff)
    stats = trace.send(0x10, "01").passes()["stats"]
    assert [stats[key] for key in ("refreshes_full", "refreshes_partial", "partials_since_full",
                                   "partials_since_full_max", "asleep", "analog_on")] \
        == [2, 4, 1, 3, 1, 0]
    assert stats["voltage_us"] == stats["refresh_us"] > stats["drive_us"] > 0


def test_padding_on_three_wires_ends_a_command(tmp_path):
    trace = Trace(tmp_path, keys=f"{CLOCK} wires=3").wake().send(0).send(0x10, "01").send(0)
    assert trace.passes()["stats"]["pad_commands"] == 2
    assert kinds(trace.wake().send(0x24, "00").send(0, "00").play()) == {"stray-data"}


def test_named_panel_keeps_its_quirks(tmp_path):
    """The 4.26" is wired for an interlaced scan, from the bottom."""
    trace = Trace(tmp_path, "ssd1677", (800, 480))
    trace.lines = ["# set panel=epd4in26", f"0 glass {CLOCK}"]
    picture = Image.new("RGB", trace.size, WHITE)
    picture.paste(BLACK, (5, 7, 300, 100))
    trace.wake(scan=2).full(picture).expect(ImageOps.flip(picture)).wake().run(0xf7)
    run = trace.expect(ImageOps.flip(picture)).play()
    assert wrong_pixels(run)[0] == 0 < wrong_pixels(run)[1]
    assert json.loads(replay("--json", "--set", "gates=normal", trace.path).stdout)["ok"] is False
