# SPDX-License-Identifier: GPL-2.0-only
"""epdctl text, seen through --preview."""
import functools
import subprocess

import pytest
from epdctl_host import USAGE, epdctl, program, put
from PIL import ImageOps
from previews import (BLACK, DARK, LIGHT, MONO, RED, WHITE, WITH_RED, WITH_YELLOW, YELLOW,
                      inked_box, preview, shares, under_address_limits, wrong_share)

text = functools.partial(preview, "text")


def size_of(picture):
    left, top, right, bottom = inked_box(picture)
    return right - left, bottom - top


def lines_in(picture):
    rows = [inked_box(picture.crop((0, y, picture.width, y + 1))) for y in range(picture.height)]
    return sum(bool(row and not above) for above, row in zip([None] + rows, rows))


@pytest.mark.parametrize("panel", ["inky-phat-black", MONO, "epd13in3k"])
def test_a_word_is_as_large_as_fits(panel):
    result = text("HELLO", panel=panel)
    left, top, right, bottom = inked_box(result)
    assert set(shares(result)) == {BLACK, WHITE} and lines_in(result) == 1
    assert 0 < left and right < result.width and right - left > 0.83 * result.width
    assert top + bottom == pytest.approx(result.height, rel=0.05)


@pytest.mark.parametrize("words", ["HELLO " * 6, "HELLO " * 150, "H" * 300])
def test_long_text_wraps_and_fills_the_screen(words):
    result = text(words)
    width, height = size_of(result)
    assert lines_in(result) > 2 and 270 < width < 390 and 170 < height < 290


@pytest.mark.parametrize("words, lines", [
    ("km/h", 1), ("10-12°C", 1), ("12 km/h", 2), ("今日は今日は", 3), ("example.org/guest-wifi", 2),
])
def test_text_shrinks_rather_than_break_a_short_word(words, lines):
    assert lines_in(text(words, "--box", "200x260")) == lines


def test_a_broken_word_gets_no_hyphen():
    result = text("I" * 200, "--size", 30, "--align", "left")
    left, top, right, _ = inked_box(result)
    assert inked_box(result.crop((right - 1, top, right, top + 20))) == (0, 0, 1, 20)


def test_too_much_text_is_cut_at_the_end_and_says_so():
    result = text(input=b"word " * 100000, says="cut off")
    assert inked_box(result)[1] < 10 and lines_in(result) > 20


@pytest.mark.parametrize("unit", [b"x\n", b"x", b"word "], ids=["lines", "one word", "words"])
def test_what_is_far_beyond_the_screen_is_not_laid_out(unit):
    """Pango's time grows with the square of the length. A missing glyph shows how far it read."""
    start = unit * (19000 // len(unit))
    result = text(input=start + "\U0010fffd".encode(), says="cut off", never="no font has")
    assert inked_box(result)[3] > 290


@pytest.mark.parametrize("coded", [
    b"\x1b[1;31mDisk\x1b[0m full\x1b[K", b"\x1b[38;5;208mDisk full\x1b(B\x1b[m",
    b"\x1b]8;;file:///a b\x1b\\Disk\x1b]8;;\a full", b"Disk\a full\x7f\x1b",
], ids=["ls", "tput", "link", "controls"])
def test_codes_for_a_terminal_are_left_out(coded):
    assert wrong_share(text(input=coded), text("Disk full")) == 0


@pytest.mark.parametrize("words", ["Hello", "今日は"])
def test_too_little_memory_is_named(words):
    under_address_limits("text", words, code=1)


def test_the_default_font_does_not_depend_on_the_system(monkeypatch, tmp_path):
    """So that a preview on a PC has the pixels of the screen on a Pi."""
    wanted = text("Hello", "--font", "DejaVu Sans")
    put(tmp_path, "fontconfig/fonts.conf", """<fontconfig><alias binding="strong">
        <family>sans-serif</family><prefer><family>DejaVu Serif</family></prefer>
        </alias></fontconfig>""")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert wrong_share(text("Hello"), wanted) == 0
    assert wrong_share(text("Hello", "--font", "Sans"), wanted) > 0


def test_markup_is_text():
    plain, marked = (text(words, "--size", 20) for words in ("x", "<b>x</b> &amp; <"))
    assert size_of(marked)[0] > 12 * size_of(plain)[0]


@pytest.mark.parametrize("data", [
    "Grüße\nan alle\n".encode(), "\ufeffGrüße\r\nan alle\r\n".encode(),
    "Grüße\r\nan alle".encode("utf-16"),
], ids=["plain", "windows", "utf-16"])
def test_standard_input_is_like_arguments_in_any_locale(monkeypatch, data):
    monkeypatch.setenv("LC_ALL", "C")
    assert wrong_share(text(input=data), text("Grüße\nan", "alle")) == 0


@pytest.mark.parametrize("words", ["Привет", "שלום", "مرحبا", "今日は"])
def test_other_scripts_find_their_fonts(words):
    assert size_of(text(words))[0] > 300


def test_missing_fonts_are_named():
    text("\U0010fffd", says="no font has some of the characters")
    text("x", "--font", "Nonesuch Bold", says="there is no font 'Nonesuch'")


def test_no_fonts_at_all(monkeypatch, tmp_path):
    monkeypatch.setenv("FONTCONFIG_FILE", str(put(tmp_path, "fonts.conf", f"""
        <fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>""")))
    assert "fonts-dejavu-core" in epdctl("text", "x", "--panel", MONO, "--preview", "-", code=1)


def test_size_and_font():
    assert size_of(text("H", "--size", 100))[1] == 73, "the height of DejaVu's capitals"
    assert size_of(text("H", "--font", "DejaVu Sans 100"))[1] == 73
    plain, bold, mono = (text("illi", "--size", 50, "--font", font)
                         for font in ("Sans", "DejaVu Sans Bold", "monospace"))
    assert shares(bold)[BLACK] > 1.5 * shares(plain)[BLACK]
    assert size_of(mono)[0] > 1.8 * size_of(plain)[0]


@pytest.mark.parametrize("words", ["Hi", "שלום"])
def test_alignment_is_by_the_screen_s_sides(words):
    left, centre, right = (inked_box(text(words, "--size", 20, "--align", side))
                           for side in ("left", "centre", "right"))
    assert left[0] < 12 and right[2] > 388 and abs(centre[0] + centre[2] - 400) < 5


@pytest.mark.parametrize("options, panel, paper, inks", [
    ("--color red", WITH_RED, WHITE, {RED}), ("--colour red", WITH_YELLOW, WHITE, {YELLOW}),
    ("--color red", MONO, WHITE, {BLACK}), ("--color white", MONO, BLACK, {WHITE}),
    ("--color red --invert", WITH_RED, BLACK, {RED}),
    ("-r gray", MONO, WHITE, {BLACK, DARK, LIGHT}),
])
def test_colours(options, panel, paper, inks):
    result = text("Hello", *options.split(), panel=panel)
    assert result.getpixel((0, 0)) == paper and set(shares(result)) == {paper, *inks}


def test_turned_text_is_laid_out_for_the_long_side():
    turned, auto = (text("HELLO", "--rotate", angle, panel="epd2in13-v4") for angle in (90, "auto"))
    assert size_of(turned)[1] > 210
    assert wrong_share(auto, ImageOps.flip(ImageOps.mirror(turned))) == 0


@pytest.mark.parametrize("arguments, data, reason", [
    ([], b" \n", "there is no text"), ([], b"caf\xe9", "not UTF-8 at byte 4"),
    ([], b"a\0b", "a NUL at byte 2"), ([], b"a" * (2 << 20), "limit of 1 MiB"),
    ([], "a\0b".encode("utf-16"), "a NUL"), ([], b"\x1b[0m\a\n", "there is no text"),
    *(([], blank.encode(), "there is no text") for blank in ("\xa0", "\u200b", "\u2060\xad\ufe0f")),
    (["x", "--size", "big"], b"", "1 to 2000"), (["x", "--color", "blue"], b"", "black white red"),
    (["x", "--align", "top"], b"", "left center right"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals(tmp_path, arguments, data, reason):
    assert reason in epdctl("text", *arguments, "--panel", MONO, "--preview", tmp_path / "out.png",
                            input=data, code=USAGE)
    assert not (tmp_path / "out.png").exists()


def test_other_commands_do_not_load_pango():
    libraries = subprocess.check_output(["ldd", program()], text=True)
    assert "gdk_pixbuf" in libraries and "pango" not in libraries


@pytest.mark.parametrize("words", [["-5 degrees"], ["- buy milk"], ["low", "-.5", "-7"]])
def test_a_dash_can_start_text(words):
    wanted = text("--size", 30, input=" ".join(words).encode())
    assert wrong_share(text(*words, "--size", 30), wanted) == 0


def test_a_dash_still_starts_options_and_their_values(tmp_path):
    start = "text", "--panel", MONO, "--preview", tmp_path / "out.png"
    assert "Unknown option" in epdctl(*start, "-x", code=USAGE)
    assert "'-5'" in epdctl(*start, "--size", "-5", "words", code=USAGE)
    assert wrong_share(text("--", "-x", "-5"), text(input=b"-x -5")) == 0
