# SPDX-License-Identifier: GPL-2.0-only
"""Drawing into boxes, and preview files that accumulate several calls as a screen would."""
import json
import subprocess

import pytest
from PIL import Image

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import (BLACK, DARK, MONO, RED, SIZE, WHITE, WITH_RED, encode,
                                     inked_box, letter_f, noise, preview, shares, show, wrong_share)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "preview.png"


@pytest.fixture
def draw(file):
    """A function that runs epdctl, always on the same preview file, and returns the picture."""
    def call(*arguments, panel=MONO, **options):
        assert epdctl(*arguments, "--panel", panel, "--preview", file, **options) == ""
        return Image.open(file).convert("RGB")
    return call


@pytest.mark.parametrize("command", ["text Hi", "text --color white Hi", "text --rotate 90 Hi",
                                     "show -", "show - --scale fill --invert", "clear"])
def test_a_box_is_drawn_as_a_screen_of_its_size_and_the_rest_stays(draw, command):
    picture = encode(letter_f())
    wanted = draw("show", "-", input=encode(noise(SIZE, [BLACK, WHITE])))
    wanted.paste(preview(*command.split(), panel="ssd1683,width=150,height=61", input=picture),
                 (33, 200))
    result = draw(*command.split(), "--at", "33,200", "--box", "150x61", input=picture)
    assert wrong_share(result, wanted) == 0


def test_a_picture_is_fitted_to_its_box_and_never_turned():
    result = show(Image.new("RGB", (20, 80), BLACK), "--at", "100,100", "--box", "80x20")
    assert inked_box(result) == (137, 100, 142, 120)


def test_boxes_in_percent_meet_without_a_gap(draw):
    for left, width in (0, 33.3), (33.3, 33.3), (66.6, 33.4):
        for top, height in (0, 29), (29, 71):
            result = draw("show", "-", "--scale", "stretch", "--at", f"{left}%,{top}%", "--box",
                          f"{width}%x{height}%", panel="epd2in13-v4",
                          input=encode(Image.new("1", (1, 1))))
    assert shares(result) == {BLACK: 1}


@pytest.mark.parametrize("options, reason", [
    ("text x --at 5,5", "--at 5,5 --box"), ("clear --at 5,5", "--at 5,5 --box"),
    ("text x --box 10", "120x40"), ("text x --box 1.5x3", "120x40"), ("clear --box 101%x3", "50%"),
    ("text x --box 0x10", "is empty"), ("clear --at 0,100% --box 1x1", "outside the screen"),
    ("text x --at 300,0 --box 101x20", "does not fit on the screen, which is 400x300"),
    ("clear --box 2147483647x1 --at 1,1", "does not fit"),
])
def test_a_wrong_box_leaves_the_picture(draw, file, options, reason):
    draw("test")
    before = file.read_bytes()
    assert reason in epdctl(*options.split(), "--panel", MONO, "--preview", file, code=USAGE)
    assert file.read_bytes() == before


def test_text_in_a_box_of_one_pixel():
    assert preview("text", "x", "--box", "1x1", says="cut off").size == SIZE


@pytest.mark.parametrize("words, size, inks", [
    ("epd2in13-v4,landscape", (250, 122), 2), ("epd2in13_V4 landscape", (250, 122), 2),
    ("epd2in13b-v4,rotation=90,no-pwr", (250, 122), 3), ("epd2in13-v4,portrait", (122, 250), 2),
    ("gdeh042z96,portrait", (300, 400), 3),
    ("ssd1680,width=100,height=200,colors=bwr,landscape", (200, 100), 3),
])
def test_panel_takes_what_setup_takes_and_the_file_is_upright(words, size, inks):
    """--panel accepts the same words as `epdctl setup`, and the preview has that orientation."""
    card = preview("test", panel=words)
    assert card.size == size and len(shares(card)) == inks
    assert wrong_share(show(letter_f(size), panel=words), letter_f(size)) == 0


@pytest.mark.parametrize("words, reason", [
    ("epd2in13-v4,sideways", "'sideways' is not"), ("epd2in13-v4,landscape,portrait", "only one"),
    ("ssd1680", "needs width="), ("landscape", "no panel is named"),
])
def test_wrong_words_for_panel(file, words, reason):
    assert reason in epdctl("test", "--panel", words, "--preview", file, code=USAGE)


def test_a_refresh_that_the_screen_lacks_is_pointed_out():
    preview("clear", "-r", "gray", panel="epd2in13-v4", says="has no gray refresh")
    preview("clear", "-r", "gray", panel="epd2in13-v4,gray-lut=mine.bin")


def test_calls_that_overlap_all_add_up(file, tmp_path):
    dot = put(tmp_path, "dot.png", encode(Image.new("RGB", (10, 10), RED)))
    calls = [subprocess.Popen([program(), "show", dot, "--at", f"{10 * n},0", "--panel", WITH_RED,
                               "--preview", file]) for n in range(8)]
    assert not any([call.wait() for call in calls])
    assert Image.open(file).getcolors()[-1] == (800, RED)


def test_greys_stay_under_a_box(draw):
    draw("show", "-", "-r", "gray", input=encode(Image.new("RGB", SIZE, DARK)))
    assert shares(draw("clear", "--box", "50%x100%")) == {DARK: 0.5, WHITE: 0.5}


@pytest.mark.parametrize("other", ["epd2in13-v4", WITH_RED])
def test_a_preview_of_another_screen_counts_as_white(draw, other):
    draw("test", panel=other)
    assert shares(draw("clear", "--box", "5x5")) == {WHITE: 1}


PRECIOUS = {"text": b"notes", "photograph": encode(letter_f(), "JPEG"),
            "other size": encode(letter_f((300, 400))), "cut short": encode(letter_f())[:200],
            "other inks": encode(Image.new("RGB", SIZE, RED))}


@pytest.mark.parametrize("kind", PRECIOUS)
@pytest.mark.parametrize("command", ["text Hi", "clear --box 5x5", "batch epdctl clear"])
def test_a_file_that_is_no_preview_is_not_replaced(file, command, kind):
    file.write_bytes(PRECIOUS[kind])
    name, *rest = command.split()
    said = epdctl(name, "--panel", MONO, "--preview", file, *rest, code=USAGE)
    assert f"{file} is not an earlier preview" in said and file.read_bytes() == PRECIOUS[kind]


def test_run_does_not_replace_it_either(file):
    """`epdctl run` also refuses to overwrite a file that is not a preview."""
    file.write_bytes(b"notes")
    epdctl("run", "--panel", MONO, "--preview", file, "epdctl", "clear", code=USAGE)
    assert file.read_bytes() == b"notes"


def test_a_picture_made_for_the_screen_takes_boxes_but_is_not_replaced(draw, file):
    """A user's PNG with the screen's size and inks can be drawn on, but not overwritten whole."""
    file.write_bytes(encode(letter_f()))
    epdctl("text", "Hi", "--panel", MONO, "--preview", file, code=USAGE)
    assert wrong_share(draw("clear", "--at", "390,290", "--box", "5x5"), letter_f()) == 0


def test_an_empty_file_is_replaced_while_the_script_holds_locks(file):
    """The caller's flock on the file or its folder must not block epdctl."""
    file.touch()
    subprocess.run(["flock", file.parent, "flock", file, program(), "text", "Hi", "--panel", MONO,
                    "--preview", file], check=True, timeout=20)
    assert Image.open(file).size == SIZE


def test_a_script_under_run_works_on_the_preview(file, tmp_path):
    panel = "epd2in13b-v4,landscape"
    said = epdctl("run", "--preview", file, "--panel", panel, "sh", "-ec", """
        epdctl set border=black
        epdctl clear
        epdctl text --no-wait --box 100%x50% --color red Hello
        epdctl text --at 0,50% --box 100%x50% world
        epdctl wait
        epdctl refresh
        epdctl screenshot shot.png
        ! epdctl clear --refresh gray 2>/dev/null
        epdctl status --json""", cwd=tmp_path)
    status = json.loads(said)
    assert (status["width"], status["height"], status["colors"]) == (250, 122, "bwr")
    result = Image.open(file).convert("RGB")
    assert set(shares(result.crop((0, 0, 250, 61)))) == {WHITE, RED}
    assert set(shares(result.crop((0, 61, 250, 122)))) == {WHITE, BLACK}
    assert wrong_share(result, Image.open(tmp_path / "shot.png")) == 0
