# SPDX-License-Identifier: GPL-2.0-only
"""epdctl text, seen through --preview."""
import functools
import os
import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageOps

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import (BLACK, DARK, LIGHT, MONO, RED, WHITE, WITH_RED, WITH_YELLOW,
                                     YELLOW, inked_box, preview, shares, under_address_limits,
                                     wrong_share)

text = functools.partial(preview, "text")

SMALL = "epd2in13-v4,landscape"
DF = ("Filesystem      Size  Used Avail Use% Mounted on\n"
      "/dev/mmcblk0p2   29G  5.8G   22G  21% /\n")
FONTS = Path("/usr/share/fonts/truetype")
SERIF = FONTS / "dejavu/DejaVuSerif-Bold.ttf"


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
    assert inked_box(result)[1] < 14 and lines_in(result) > 20


@pytest.mark.parametrize("unit", [b"x\n", b"x", b"word "], ids=["lines", "one word", "words"])
def test_what_is_far_beyond_the_screen_is_not_laid_out(unit):
    """Pango's time is quadratic in the length, so epdctl must not lay out all of a long text.

    The last character is in no font, so laying it out would cause a warning.
    """
    start = unit * (19000 // len(unit))
    result = text(input=start + "\U0010fffd".encode(), says="cut off", never="no font has")
    assert inked_box(result)[3] > 286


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
    """A preview on a PC must have the same pixels as the screen on a Pi."""
    wanted = text("Hello", "--font", "DejaVu Sans")
    put(tmp_path, "fontconfig/fonts.conf", """<fontconfig><alias binding="strong">
        <family>sans-serif</family><prefer><family>DejaVu Serif</family></prefer>
        </alias></fontconfig>""")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert wrong_share(text("Hello"), wanted) == 0
    assert wrong_share(text("Hello", "--font", "Sans"), wanted) > 0


def test_markup_is_text():
    """Pango markup is drawn literally, not interpreted."""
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


@pytest.mark.parametrize("family", ["Exo 2", "Archivo Black", "文泉驿"])
def test_any_name_of_an_installed_family_selects_it(family, monkeypatch, tmp_path):
    wanted = text("Hello", "--font", SERIF)
    monkeypatch.setenv("FONTCONFIG_FILE", str(put(tmp_path, "fonts.conf", f"""
        <fontconfig><dir>{SERIF.parent}</dir><cachedir>{tmp_path}</cachedir>
        <match target="scan"><test name="fullname"><string>DejaVu Serif Bold</string></test>
        <edit name="family" mode="append_last"><string>{family}</string></edit></match>
        </fontconfig>""")))
    assert wrong_share(text("Hello", "--font", family), wanted) < 0.01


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
    (["x", "--valign", "left"], b"", "top center bottom"), ([""], b"", "--allow-empty"),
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


def ink_of(picture):
    return picture.crop(inked_box(picture))


def same_ink(one, other):
    return size_of(one) == size_of(other) and wrong_share(ink_of(one), ink_of(other)) == 0


@pytest.mark.parametrize("table", [DF, "Station\tPlatform\tLeaves at\nNorth Gate\t4\t\t12:05"])
def test_a_table_keeps_its_lines_and_columns(table):
    left, centre, right = (text(table, "--font", "Monospace", "--align", side, panel=SMALL)
                           for side in ("left", "center", "right"))
    assert lines_in(left) == 2 and same_ink(left, centre) and same_ink(left, right)


def test_a_table_is_aligned_as_a_block():
    left, right = (inked_box(text(DF, "--font", "Monospace", "--size", 8, "--align", side))
                   for side in ("left", "right"))
    assert left[0] < 12 and right[2] > 388


def test_a_table_that_is_too_wide_has_an_ellipsis_in_each_line():
    options = "--font", "Monospace", "--size", 20, "--align", "left", "--box", "130x60"
    assert same_ink(text("one  1234567\ntwo  7654321", *options, says="cut off"),
                    text("one  1234…\ntwo  7654…", *options))
    assert lines_in(text(("a  b" * 2000 + "\n") * 2, "--font", "Monospace", says="cut off")) == 2


@pytest.mark.parametrize("words, font", [
    (DF, "Sans"), ("Back at three.  Please ring the bell twice  \nand wait", "Monospace")])
def test_what_is_no_table_is_wrapped(words, font):
    assert lines_in(text(words, "--font", font, panel=SMALL)) > 2


@pytest.mark.parametrize("lines", [["Dentist", "ארוחת ערב", "Gym"], ["ארוחת ערב", "Dentist", "12"]])
def test_lines_of_both_directions_go_to_the_same_side(lines):
    left, right = (text("\n".join(lines), "--size", 24, "--align", side, "--valign", "top")
                   for side in ("left", "right"))
    for row in range(3):
        band = 0, 12 + 29 * row, 400, 30 + 29 * row
        assert inked_box(left.crop(band))[0] < 12 and inked_box(right.crop(band))[2] > 388


def test_a_right_to_left_line_still_ends_at_its_left():
    plain, with_mark = (text("Gym\n" + words, "--size", 24, "--align", "right").crop(
        (340, 0, 400, 300)) for words in ("ארוחת ערב", "ארוחת ערב!"))
    assert wrong_share(plain, with_mark) == 0


def test_text_that_leaves_no_ink_is_named():
    assert not inked_box(text("\u2800", says="invisible"))


def test_vertical_alignment():
    top, centre, bottom = (inked_box(text("Hg", "--size", 20, "--valign", side))
                           for side in ("top", "centre", "bottom"))
    assert top[1] < 14 and bottom[3] > 288 and abs(centre[1] + centre[3] - 300) < 6


@pytest.mark.parametrize("words, shown", [
    ("one\ntwo\nthree\nfour", "one\ntwo…"), ("one\n\n\nfour", "one…"),
    ("H" * 99, "HHHHHH\nHHHHH…"), ("ש" * 99, "ששששששש\nששששש…"),
], ids=["lines", "blank lines", "one word", "right to left"])
def test_what_does_not_fit_ends_in_an_ellipsis(words, shown):
    options = "--size", 20, "--box", "104x56"
    assert same_ink(text(words, *options, says="does not fit in 104x56 at size 20"),
                    text(shown, *options))


def test_text_beyond_the_limit_on_its_length_is_not_lost_in_silence():
    assert same_ink(text("a" + "\u200b" * 25000 + "b", "--size", 20, says="cut off"),
                    text("a…", "--size", 20))


@pytest.mark.parametrize("options, paper", [([], WHITE), (["--color", "white"], BLACK)])
def test_empty_text_can_blank_its_box(tmp_path, options, paper):
    screen = "--panel", WITH_RED, "--preview", tmp_path / "out.png"
    epdctl("clear", *screen, "--color", "red")
    assert epdctl("text", *screen, "--box", "50%x100%", "--allow-empty", *options,
                  input=b"\n") == ""
    assert shares(Image.open(tmp_path / "out.png").convert("RGB")) == {paper: 0.5, RED: 0.5}
    assert wrong_share(text("x", "--allow-empty"), text("x")) == 0


@pytest.mark.parametrize("color, panel, ink", [
    ("black", MONO, BLACK), ("red", MONO, BLACK), ("red", WITH_YELLOW, YELLOW)])
def test_a_thin_box_is_a_rule(color, panel, ink):
    """`epdctl clear` with a thin box and a colour draws a horizontal line."""
    result = preview("clear", "--at", "0,50%", "--box", "100%x2", "--color", color, panel=panel)
    assert inked_box(result) == (0, 150, 400, 152) and shares(ink_of(result)) == {ink: 1}


@pytest.mark.parametrize("color, paper, ink", [
    ("black", WHITE, BLACK), ("white", BLACK, WHITE), ("red", WHITE, RED)])
def test_a_colour_emoji_is_a_closed_outline_in_the_ink(color, paper, ink):
    cloud = text("☁️", "--size", 100, "--font", "Noto Color Emoji", "--color", color,
                 panel=WITH_RED)
    assert set(shares(cloud)) == {paper, ink} and shares(cloud)[ink] < 0.02
    ImageDraw.floodfill(cloud, (0, 0), ink)
    assert shares(cloud)[paper] > 0.03, "the cloud's body"


def test_emoji_are_in_the_chosen_font():
    default, colour, named, file = (text("⛅", "--size", 100, *font) for font in (
        [], ["--font", "Noto Color Emoji"], ["--font", "Symbola"],
        ["--font", FONTS / "ancient-scripts/Symbola_hint.ttf"]))
    assert same_ink(default, colour) and same_ink(named, file) and not same_ink(default, named)


@pytest.mark.parametrize("name", ["./mine", "mine.TTF"])
def test_a_font_file_is_used_though_it_is_not_installed(tmp_path, monkeypatch, name):
    wanted = text("My own font", "--font", "DejaVu Serif Bold")
    put(tmp_path, name, SERIF.read_bytes())
    assert size_of(text("今日は", "--font", name, cwd=tmp_path))[0] > 300, "from another font"
    monkeypatch.setenv("FONTCONFIG_FILE", str(put(tmp_path, "fonts.conf", f"""<fontconfig>
        <dir>{FONTS}/wqy</dir><cachedir>{tmp_path}</cachedir></fontconfig>""")))
    assert wrong_share(text("My own font", "--font", name, cwd=tmp_path), wanted) == 0


def with_table_spoilt(tag, byte=b"\x7f"):
    font = bytearray(SERIF.read_bytes())
    offset, length = struct.unpack_from(">II", font, font.index(tag) + 8)
    font[offset:offset + length] = byte * length
    return font


@pytest.mark.parametrize("make, reason", [
    (lambda file: None, "No such file"), (Path.mkdir, "not a regular file"),
    (os.mkfifo, "not a regular file"), (lambda file: file.symlink_to("/dev/zero"), "not a regular"),
    (Path.touch, "is empty"), (lambda file: file.touch() or os.truncate(file, 4 << 30), "limit"),
    (lambda file: file.write_text("<html>Not found</html>"), "not a TrueType or OpenType font"),
    (lambda file: file.write_bytes(b"wOF2" + bytes(99)), "WOFF"),
    (lambda file: file.write_bytes(SERIF.read_bytes()[:-9000]), "cut short"),
    (lambda file: file.write_bytes(b"ttcf" + b"\xff" * 99), "cut short"),
    (lambda file: file.write_bytes(b"OTTO" + bytes(99)), "tables cannot be read"),
    (lambda file: file.write_bytes(with_table_spoilt(b"cmap")), "no table of Unicode"),
    (lambda file: file.write_bytes(with_table_spoilt(b"glyf")), "cannot draw U+0048"),
    (lambda file: file.write_bytes(with_table_spoilt(b"glyf", b"\0")), "draws nothing"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_broken_font_file_is_named_quickly_and_in_little_memory(tmp_path, make, reason):
    make(tmp_path / "mine.ttf")
    done = subprocess.run(["prlimit", f"--as={120 << 20}", "--cpu=1", program(), "text", "Hi",
                           "--font", "mine.ttf", "--panel", MONO, "--preview", "out.png"],
                          cwd=tmp_path, capture_output=True, text=True, timeout=20)
    assert done.returncode == USAGE and reason in done.stderr and "mine.ttf" in done.stderr
    assert not (tmp_path / "out.png").exists()


def test_too_little_memory_for_a_font_file_is_named():
    under_address_limits("text", "今日は", "--font", FONTS / "wqy/wqy-microhei.ttc", code=1)
