# SPDX-License-Identifier: GPL-2.0-only
"""epdctl set and restore, and epdctl.conf as people write it."""
import pytest

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, put
from tests.lib.pi.made_up_pi import CONF, add_panel, assert_first_problem, make_pi

PLAIN = "[spi0.0]\nclean_after=10\nborder=black\nconsole=0\n"
WANTED = ["10", "black", "0"]


@pytest.fixture
def pi(tmp_path):
    return make_pi(tmp_path)


def values(pi, names="clean_after border console", device="spi0.0"):
    return [(pi / "sys/bus/spi/devices" / device / "epaper" / name).read_text().strip()
            for name in names.split()]


SPELLINGS = {
    **{section: PLAIN.replace("[spi0.0]", section) for section in (
        "[epd2in13-v4]", "[epd2in13_V4]", "[spi0-0]", "[SPI0.0]", "[ spi0.0 ] # mine", "[all]",
        '["spi0.0"]', "[spi0.0", "")},
    **{word: PLAIN.replace("console=0", f"console={word}") for word in ("off", "No", "FALSE")},
    "comment after": PLAIN.replace("=10", "=10  # fewer flashes; was=5"),
    "semicolons": "; note=1\n" + PLAIN.replace("=10", "=10; fewer").replace("black", "black;"),
    "capitals": PLAIN.upper(),
    "quotes": PLAIN.replace("black", '"Black"').replace("10", "'10'"),
    "word processor": PLAIN.replace("=black", "\xa0=\xa0“black”").replace("_", "–"),
    "colons": PLAIN.replace("=", ": "),
    "as set lists them": PLAIN.replace("=", "    "),
    "indented": PLAIN.replace("\n", " \n\t"),
    "CR": PLAIN.replace("\n", "\r"),
    "two files joined": "\ufeff# a\n\ufeff" + PLAIN,
    "Latin-1": ("# f\xfcr die K\xfcche\n" + PLAIN).encode("latin-1"),
    "appended to UTF-16": "[spi0.0]\r\nclean_after=10\r\n".encode("utf-16") +
    b"border=black\nconsole=no\n",
    "UTF-16 appended": b"# a\n" + PLAIN.encode("utf-16"),
    **{codec: PLAIN.replace("\n", "\r\n").encode(codec)
       for codec in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_it_is_read_as_people_write_it(pi, spelling):
    """epdctl.conf is understood despite odd spelling, quoting, line ends and encodings."""
    put(pi, CONF, SPELLINGS[spelling])
    assert epdctl("restore", "--root", pi) == ""
    assert values(pi) == WANTED
    assert "No problem found" in epdctl("doctor", "--root", pi)


@pytest.mark.parametrize("line, code, reason", [
    ("garbage", 1, "not NAME=VALUE"),
    ("=5", 1, "not NAME=VALUE"),
    ("colour=blue", 1, "'colour' is not a setting"),
    ("rotation=90", 1, "epdctl setup"),
    ("clean_after=many", USAGE, "not a valid value"),
    ("clean_after=on", USAGE, "not a valid value"),
    ("clean_delay_ms=never", USAGE, "not a valid value"),
    ("invert=1;dither=none", USAGE, "not a valid value"),
    ("border=", USAGE, "not a valid value"),
])
def test_a_bad_line_costs_only_itself_and_is_named(pi, line, code, reason):
    """A bad line is reported with its number, and the other lines are still applied."""
    put(pi, CONF, PLAIN.replace("console", line + "\nconsole"))
    said = epdctl("restore", "--root", pi, code=code)
    assert "epdctl.conf:4: " in said and reason in said
    assert values(pi) == WANTED
    assert_first_problem(pi, "epdctl.conf:4: ", "Correct or delete")


@pytest.mark.parametrize("text, cause, cure", [
    ("[display]\ninvert=1\n", ":1: [display] names no panel", "Correct"),
    ("[spi0.1]\ninvert=1\n", ":1: [spi0.1] is not attached", "[spi0.0]"),
    ("[epd2in13-v3]\ninvert=1\n", "[epd2in13-v3] is not attached", "[spi0.0]"),
    ("[spi0.0]\nborder=purple\n", ":2: border=purple is not applied", "epdctl restore"),
    ("[spi0.0]\ntemperature=25\n", "temperature=25C", "Correct"),
])
def test_doctor_names_what_is_not_applied(pi, text, cause, cure):
    put(pi, CONF, text)
    assert_first_problem(pi, cause, cure)


def test_what_is_overridden_on_purpose_is_only_a_note(pi):
    put(pi, CONF, "clean_after=7\n" + PLAIN + "[epd2in9-v2]\ninvert=1\n")
    epdctl("restore", "--root", pi)
    epdctl("set", "--root", pi, "border=white")
    said = epdctl("doctor", "--root", pi)
    for note in "line 3 overrides", "changed since", "[epd2in9-v2] is not attached":
        assert note in said


def test_the_most_exact_section_wins(pi):
    add_panel(pi, "spi0.1", "epd2in9-v2", 3)
    put(pi, CONF, "[spi0.0]\nclean_after=1\n[epd2in13-v4]\nclean_after=2\nborder=black\n"
                  "[all]\nclean_after=3\nborder=floating\nconsole=1\nconsole=0\n")
    epdctl("restore", "--root", pi)
    assert values(pi) == ["1", "black", "0"]
    assert values(pi, device="spi0.1") == ["3", "floating", "0"]
    assert "another panel too" in epdctl("set", "--root", pi, "-d", "spi0.0", "--forget", "border")
    text = (pi / CONF).read_text()
    assert "black" not in text and "floating" in text


MINE = ("\ufeff# Küche\r\n\r\n[SPI0-0]\r\n  Clean_After = 10   ; fewer\r\nnonsense\r\n"
        "invert = on\r\n\r\n# the other one\r\n[spi0.1]\r\nborder=white")


@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be"])
def test_saving_changes_only_its_own_lines(pi, codec):
    conf = put(pi, CONF, MINE.encode(codec))
    epdctl("set", "--root", pi, "--save", "clean_after=20", "invert=1", "border=black")
    changed = MINE.replace("10", "20")
    added = changed.replace("= on\r\n", "= on\r\nborder=black\r\n")
    assert conf.read_bytes() == added.encode(codec)
    epdctl("set", "--root", pi, "--forget", "border")
    assert conf.read_bytes() == changed.encode(codec)


@pytest.mark.parametrize("before", [b"# f\xfcr", b"[epd2in13-v4]\nborder=white"])
def test_saving_adds_a_section(pi, before):
    conf = put(pi, CONF, before)
    epdctl("set", "--root", pi, "--save", "border=black")
    assert conf.read_bytes() == before + b"\n[spi0.0]\nborder=black\n"


def test_console_off_in_words_reaches_the_module_option(pi):
    put(pi, CONF, "[spi0.0]\nconsole=off\n")
    epdctl("set", "--root", pi, "--save", "invert=1")
    assert "console=0" in (pi / "etc/modprobe.d/ssd16xx-epd-console.conf").read_text()


@pytest.mark.parametrize("typed, name, value", [
    ("temperature=25C", "temperature", "25000"),
    ("temperature=-5.5°C", "temperature", "-5500"),
    ("temperature=77F", "temperature", "25000"),
    ("Invert=True", "invert", "1"),
    ("clean-after=never", "clean_after", "0"),
    ("border=Black", "border", "black"),
    ("refresh_mode=grey", "refresh_mode", "gray"),
    ("dither=off", "dither", "none"),
])
def test_set_takes_what_was_meant(pi, typed, name, value):
    assert epdctl("set", "--root", pi, typed) == ""
    assert values(pi, name) == [value]


def test_set_says_what_each_setting_means(pi):
    lines = {line.split()[0]: line for line in epdctl("set", "--root", pi).splitlines()}
    assert lines["invert"].split(None, 2)[1:] == ["0", "Swap black and white: 0 or 1"]
    assert "cleaning" not in lines, "this driver has no such file"


def test_saving_a_count_updates_a_saved_choice_of_cleaning(pi):
    put(pi, "sys/bus/spi/devices/spi0.0/epaper/cleaning", "auto\n")
    conf = put(pi, CONF, "[spi0.0]\ncleaning=auto\n")
    epdctl("set", "--root", pi, "--save", "clean_after=5")
    assert conf.read_text() == "[spi0.0]\ncleaning=count\nclean_after=5\n"
    epdctl("set", "--root", pi, "--save", "cleaning=auto", "clean_after=7")
    assert conf.read_text() == "[spi0.0]\ncleaning=auto\nclean_after=7\n"


def test_a_bare_temperature_keeps_its_meaning_and_warns(pi):
    """A temperature without a unit is in millidegrees, so 25 gets a hint to write 25C."""
    assert "temperature=25C" in epdctl("set", "--root", pi, "temperature=25")
    assert values(pi, "temperature") == ["25"]
    assert epdctl("set", "--root", pi, "temperature=25000") == ""


@pytest.mark.parametrize("typed, pointer", [
    ("rotation=90", "epdctl setup PANEL landscape"),
    ("rotate=90", "show --rotate"),
    ("speed=1000000", "epdctl setup"),
    ("temperature=25.5", "25.5C"),
])
def test_set_points_to_what_was_meant(pi, typed, pointer):
    assert pointer in epdctl("set", "--root", pi, "invert=1", typed, code=USAGE)
    assert values(pi, "invert") == ["0"]
