# SPDX-License-Identifier: GPL-2.0-only
"""The virtual panel's rarer features: two chips, OTP greys, fast and partial on colour glass."""
import pytest
from PIL import Image

from tests.lib.host.replay_traces import (BLACK, DARK, LIGHT, RED, WHITE, Trace, kinds, noise,
                                          replay, wrong_pixels)

CLOCK = "clock=4000000"


def two_chips(directory, picture):
    """A trace that sends each chip its half of the picture, from left to right.

    A byte that straddles the seam is sent to both chips.
    """
    trace = Trace(directory, "ssd1683", picture.size, keys=f"{CLOCK} chips=2 initial=black")
    last, bottom = (trace.row_bytes - 1) // 2, picture.height - 1
    trace.send(0x18, "80").window((0, 0), (last, bottom))
    trace.send(0x91, "02").send(0xc4, [last, 0]).send(0xc5, [0, 0, bottom, 0])
    trace.send(0xce, [last]).send(0xcf, "00 00")
    for code, left in (0x24, 0), (0xa4, picture.width - 8 * (last + 1)):
        half = picture.crop((left, 0, left + 8 * (last + 1), picture.height))
        trace.send(code, half.convert("1").tobytes())
    return trace


@pytest.mark.parametrize("width", [24, 32, 792, 800])
def test_two_chips_meet_in_the_middle(tmp_path, width):
    picture = noise((width, 3), 1)
    two_chips(tmp_path, picture).run(0xf7).expect(picture).passes()


@pytest.mark.parametrize("width", [24, 32])
def test_second_chip_needs_the_cascade_bit(tmp_path, width):
    picture = noise((width, 9), 1)
    left_only = picture.copy()
    left_only.paste(BLACK, (width // 2, 0, width, 9))
    trace = two_chips(tmp_path, picture).send(0x21, "00 00").run(0xf7).expect(left_only)
    trace.send(0x21, "00 10").run(0xf7).expect(picture).passes()


def test_twin_commands_are_checked_and_need_a_second_chip(tmp_path):
    beyond = two_chips(tmp_path, noise((24, 3), 1)).send(0xc4, "32 00")
    assert kinds(beyond.play()) == {"address-range"}
    assert kinds(Trace(tmp_path, "ssd1683").send(0x91, "00").play()) == {"undefined-command"}
    done = replay(Trace(tmp_path, "ssd1681", keys=f"{CLOCK} chips=2").save())
    assert done.returncode == 2 and "two chips must be ssd1683s" in done.stderr


def test_ssd1683_has_more_ways_to_burn_its_otp(tmp_path):
    for code in 0x16, 0x17:
        assert kinds(Trace(tmp_path, "ssd1683").send(code, "00").play()) == {"otp-write"}


def test_greys_from_the_otp_by_temperature(tmp_path):
    trace = Trace(tmp_path, "ssd1677", keys=f"{CLOCK} otp=full,gray").wake()
    picture = noise(trace.size, 1, (BLACK, DARK, LIGHT, WHITE))
    trace.write(0x24, picture, [LIGHT, BLACK]).write(0x26, picture, [DARK, BLACK])
    run = trace.send(0x1a, "5a 00").run(0xd7).expect(picture).run(0xf7).passes()
    assert [refresh["kind"] for refresh in run["refreshes"]] == ["gray", "full"]


@pytest.mark.parametrize("shakes, forgets", [(16, True), (2, False)])
def test_long_shaking_gathers_ink_in_the_middle(tmp_path, shakes, forgets):
    lut = bytearray(227)
    # Two frames each way, then one towards white.
    lut[168:182], lut[224] = [1, 0x82, 0x42, 0, 0, shakes, 0, 1, 0x81, 0, 0, 0, 1, 0], 2
    trace = Trace(tmp_path, "ssd1683").wake().send(0x21, "44 00").send(0x32, lut).run(0xcf)
    run = trace.expect(Image.new("RGB", trace.size, LIGHT)).play()
    assert (wrong_pixels(run) == [0]) == forgets


def red_glass(directory, otp):
    trace = Trace(directory, colors="bwr", keys=f"{CLOCK} otp={otp}").wake()
    picture = noise(trace.size, 1, (BLACK, WHITE, RED))
    return trace.write(0x24, picture).write(0x26, picture, [RED]), picture


def test_fast_colour(tmp_path):
    trace, picture = red_glass(tmp_path, "full,fast")
    run = trace.send(0x1a, "5a 00").run(0x91).run(0xc7).expect(picture).passes()
    assert run["refreshes"][0]["kind"] == "fast"


def test_partial_on_colour_glass_leaves_the_red_even_where_it_is_driven(tmp_path):
    trace, old = red_glass(tmp_path, "full,partial")
    bits = noise(trace.size, 2)
    new = Image.new("RGB", trace.size)
    new.putdata([RED if was == RED else bit for was, bit in zip(old.getdata(), bits.getdata())])
    run = trace.run(0xf4).write(0x26, old).write(0x24, bits).run(0x1c).expect(new).passes()
    assert [refresh["kind"] for refresh in run["refreshes"]] == ["full", "partial"]


def test_colour_glass_with_no_partial_takes_the_old_picture_for_red(tmp_path):
    trace, old = red_glass(tmp_path, "full")
    trace.set("otp-missing=full").run(0xf7).write(0x26, old).run(0xff).expect(old)
    run = trace.play()
    assert not run["violations"] and all(wrong_pixels(run))
