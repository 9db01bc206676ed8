# SPDX-License-Identifier: GPL-2.0-only
"""The SPI decoder of `epdctl run`, fed the vendors' command sequences and random traffic."""
import os
import random
import time

import pytest

from ssd16xx_epd._run.decoder import Decoder, OtherController, OtherSize
from tests.lib.vendors.programs.planes import BLACK, RED, WHITE, grays, inks, noise, pasted

A, B = noise(1, 122, 250), noise(2, 122, 250)


def play(decoder, *script):
    """Feeds @script to the decoder, and returns the frames that result.

    A string holds comma-separated commands in hex, each followed by its data. A bytes object is
    more data for the last command.
    """
    frames = []
    for item in script:
        if isinstance(item, bytes):
            decoder.data(item)
            continue
        for line in item.split(","):
            command, *data = bytes.fromhex(line)
            frames.append(decoder.command(command))
            decoder.data(bytes(data))
    return [frame for frame in frames if frame]


def rows(plane, stride):
    return [plane[at:at + stride] for at in range(0, len(plane), stride)]


def lut(groups, timing, unchanged, size):
    """A LUT with one group, which drives changing pixels both ways, as some partials do."""
    rows = unchanged, 0x60, 0x90, unchanged, 0
    return (b"".join(bytes([row]).ljust(groups, b"\0") for row in rows) + timing).ljust(size, b"\0")


def ssd1683_lut(unchanged):
    return (bytes(42) + bytes([1, *unchanged, 0, 0, 1, 1]).ljust(42, b"\0") * 4).ljust(227, b"\0")


TIMING, BOTH_WAYS, ONE_WAY = b"\x0a\x0a", 0x60, 0x80


@pytest.mark.parametrize("set_up, mode", [
    ((), "full"), (("22 f7",), "full"), (("22 ff",), "partial"), (("22 0c",), "partial"),
    (("1a 64 00, 22 91, 20, 22 c7",), "fast"), (("1a 6a, 22 d7",), "fast"),
    (("1a 64 00, 22 f7",), "full"), (("1a 19 00, 22 c7",), "full"),
    (("1a 64 00, 22 ff, 12",), "full"),
    (("32", b"\x18" * 16 + b"\xff" * 14, "22 c4"), "partial"),
    (("32", b"\x55\xaa" + bytes(14) + b"\x1e\x1e" + bytes(12), "22 c4"), "full"),
    *[(("32", lut(groups, TIMING, ONE_WAY, size), f"22 {steps}"), "partial")
      for groups, size in ((7, 70), (10, 100), (10, 105), (12, 153)) for steps in ("c7", "0c")],
    *[(("32", lut(groups, TIMING, BOTH_WAYS, size), f"22 {steps}"), "full")
      for groups, size in ((7, 70), (10, 100), (10, 105)) for steps in ("c7", "cf")],
    (("32", lut(7, b"\x01\x0a", BOTH_WAYS, 70), "22 0c"), "partial"),
    (("32", lut(7, TIMING, ONE_WAY, 70), "22 f7"), "full"),
    (("32", lut(12, TIMING, BOTH_WAYS, 153), "22 c7"), "fast"),
    (("32", lut(12, TIMING + bytes(5) + TIMING, BOTH_WAYS, 153), "22 c7"), "full"),
    (("32", ssd1683_lut([0x8a, 0]), "26", B, "22 cf"), "partial"),
    (("32", ssd1683_lut([0x8a, 0x4a]), "22 cf"), "full")])
def test_the_kind_of_refresh(set_up, mode):
    frame, = play(Decoder(122, 250), *set_up, "11 03, 24", A, "20")
    assert (frame.mode, frame.pixels) == (mode, inks(122, A))


@pytest.mark.parametrize("script, wanted", [
    (("11 03, 44 01 10, 45 00 00 fa 00, 4e 01, 4f f9 00, 24", A), inks(122, A)),
    (("01 f9 00 01, 11 01, 45 f9 00 00 00, 24", A), inks(122, A)),
    (("01 f9 00 00, 11 01, 45 f9 00 00 00, 24", b"".join(rows(A, 16)[::-1])), inks(122, A)),
    (("44 00 0f, 45 00 00 fa 00", *[item for y, row in enumerate(rows(A, 16))
                                    for item in (f"4e 00, 4f {y:02x} 00, 24", row)]), inks(122, A)),
    (("44 00 10, 24", b"".join(b"\0" + row for row in rows(A, 16))), inks(122, A)),
    (("24", A, "26", A), inks(122, A)),
    (("21 80 80, 24", A, "26", B), inks(122, A, B)),
    (("21 40 00, 24", A, "26", B), inks(122, A)),
    (("24", A, "26", bytes(~byte & 0xff for byte in B)), inks(122, A, B)),
], ids="window-off gates-reversed upside-down row-by-row 136-columns copy red-inverted "
       "red-bypassed red".split())
def test_the_picture_is_the_one_that_was_meant(script, wanted):
    frame, = play(Decoder(122, 250), *script, "20")
    assert frame.pixels == wanted


def test_grey_polarity_goes_by_the_screen():
    """Whether grey planes use 0 or 1 for white depends on the screen's size."""
    for size, lut, invert in ((128, 296), 153, False), ((400, 300), 227, True):
        low, high = noise(1, *size), noise(2, *size)
        frame, = play(Decoder(*size), "32", bytes(range(lut)), "24", low, "26", high, "22 c7, 20")
        wanted = grays(size[0], low, high)
        assert frame.mode == "gray"
        assert frame.pixels == (bytes(255 - level for level in wanted) if invert else wanted)


def test_a_window_changes_only_itself():
    window = "44 02 04, 45 0a 00 0b 00, 4e 02, 4f 0a 00, 24", B[:6], "22 ff, 20"
    # Before the window, the program writes the same data to both RAMs, without a refresh.
    _, frame = play(Decoder(122, 250), "24", A, "20, 24", B, "26", B, *window)
    assert (frame.pixels, frame.boxes) == (pasted(inks(122, A), 122, B, (2, 10, 3, 2)), None)
    frame, = play(Decoder(122, 250), "01 f9 00 00", *window)
    assert frame.boxes == [(16, 10, 40, 12)]


def test_pixel_addresses_and_the_lost_tenth_bit():
    """X addresses in pixels, from Waveshare's 13.3" code, which sends only 9 bits of each."""
    base = noise(1, 960, 680)
    _, frame = play(Decoder(960, 680), "24", base, "20, 44 f8 01 00 00, 45 ff 01 00 00",
                    "4e f8 01, 4f ff 01, 24", B[:4], "22 ff, 20")
    assert frame.pixels == pasted(inks(960, base), 960, B, (63, 511, 2, 2))


def test_two_chips_share_the_middle_byte():
    plane = noise(1, 792, 272)
    frame, = play(Decoder(792, 272), "11 01, 44 00 31, 45 0f 01 00 00, 4e 00, 4f 0f 01",
                  "91 00, c4 31 00, c5 0f 01 00 00, ce 31, cf 0f 01",
                  "24", b"".join(row[:50] for row in rows(plane, 99)),
                  "a4", b"".join(row[49:] for row in rows(plane, 99)), "20")
    assert frame.pixels == inks(792, plane)


@pytest.mark.parametrize("byte, border", [("05", WHITE), ("31", WHITE), ("00", BLACK), ("73", RED),
                                          ("0f", RED), ("80", None)])
def test_the_border(byte, border):
    assert play(Decoder(122, 250), f"3c {byte}, 24", A, "20")[0].border == border


def test_activations_without_a_new_picture_show_nothing():
    assert len(play(Decoder(122, 250), "20, 24", A, "22 c0, 20, 22 f7, 20, 20, 26", A, "20")) == 1


def random_step(chance, decoder):
    if chance.random() < 0.03:
        return decoder.reset()
    command = chance.choice([chance.randrange(256)] + 4 * [*bytes.fromhex(
        "01 11 12 1a 20 20 20 21 22 24 24 24 26 32 3c 44 45 4e 4f 91 a4 a6 c4 c5 ce cf")])
    frame = decoder.command(command)
    length = chance.choice([0, 1, 1, 2, 2, 3, 4, 4, 30, 105, 153, 227, decoder.length,
                            decoder.length, chance.randrange(2 * decoder.length)])
    small = bytes(n % 5 for n in range(256))
    decoder.data(chance.randbytes(length).translate(small if chance.random() < 0.7 else None))
    return frame


def test_random_traffic_gives_whole_frames_or_a_refusal():
    """Runs 400 seeds, and further ones until EPD_FUZZ_SECONDS have passed."""
    deadline = time.monotonic() + float(os.environ.get("EPD_FUZZ_SECONDS", 0))
    seed = frames = 0
    while seed < 400 or time.monotonic() < deadline:
        chance = random.Random(seed)
        width, height = chance.choices([(8, 1), (13, 7), (32, 20), (9, 520), (122, 250)],
                                       [9, 9, 9, 2, 1])[0]
        decoder = Decoder(width, height)
        decoder.has_color = chance.choice([None, True, False])
        for _ in range(100):
            try:
                frame = random_step(chance, decoder)
            except (OtherController, OtherSize):
                continue
            except Exception as error:
                raise AssertionError(f"seed {seed}") from error
            if frame:
                frames += 1
                assert len(frame.pixels) == width * height, f"seed {seed}"
                assert not frame.pixels.translate(None, bytes([0, 1, 85, 170, 255])), f"seed {seed}"
                assert all(0 <= left < right <= width and 0 <= top < bottom <= height
                           for left, top, right, bottom in frame.boxes or []), f"seed {seed}"
        seed += 1
    assert frames > seed
