# SPDX-License-Identifier: GPL-2.0-only
"""The package draws text, files and boxes as epdctl does."""
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image

from ssd16xx_epd import PreviewPanel, UsageError
from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.previews import (BLACK, RED, WHITE, WITH_RED, inked_box, letter_f, preview,
                                     shares, wrong_share)
from tests.lib.host.python import children

SERIF = Path("/usr/share/fonts/truetype/dejavu/DejaVuSerif-Bold.ttf")
RING = ("<svg xmlns='http://www.w3.org/2000/svg' width='20' height='20'>"
        "<circle cx='10' cy='10' r='8' fill='none' stroke='red' stroke-width='2'/></svg>")


@pytest.fixture
def panel(monkeypatch):
    monkeypatch.setenv("EPDCTL", str(program()))
    with PreviewPanel(WITH_RED) as panel:
        yield panel


def in_the_shell(*arguments, **options):
    flags = [f"--{name}" if value is True else
             f"--{name}={(',' if name == 'at' else 'x').join(map(str, value))}"
             if isinstance(value, tuple) else f"--{name}={value}"
             for name, value in options.items()]
    return preview(arguments[0], *flags, "--", *arguments[1:], panel=WITH_RED)


def test_text_is_that_of_epdctl_whatever_came_before(panel):
    for words, options in [
        ("21°", dict(at=(8, 8), box=(100, 40))),
        ("今日は ⛅\n\t<b>שלום</b>", dict(color="red", align="left", valign="top", size=30)),
        ("--help", dict(font=SERIF, rotate=90, invert=True, at=("50%", 0), box=("12.5%", "100%"))),
        ("21°", {}),
    ]:
        panel.clear()
        panel.text(words, **options)
        assert wrong_share(panel.screenshot(), in_the_shell("text", words, **options)) == 0, words
    panel.text("-")
    assert wrong_share(panel.screenshot(), preview("text", input=b"-", panel=WITH_RED)) == 0


@pytest.mark.parametrize("options", [
    {}, dict(at=("50%", "25%")), dict(at=(10, "50%"), box=("25%", 70)), dict(box=(30, 40)),
    dict(box=(90, 30), scale="fill", rotate=90, invert=True)])
def test_files_and_images_are_placed_as_by_epdctl(panel, tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    letter_f((40, 30)).save("f.png")
    ring = put(tmp_path, "-", RING)
    for given, file in (Path("-"), ring), (Path("f.png"), "f.png"), (Image.open("f.png"), "f.png"):
        panel.clear()
        panel.show(given, **options)
        assert wrong_share(panel.screenshot(), in_the_shell("show", file, **options)) == 0, given


def test_clear_fills_a_box(panel):
    panel.clear(color="black")
    panel.clear(at=("50%", 0), box=("50%", "100%"))
    panel.clear(box=(200, 150), color="red")
    assert shares(panel.screenshot()) == {WHITE: 0.5, BLACK: 0.25, RED: 0.25}
    panel.text("", allow_empty=True)
    assert shares(panel.screenshot()) == {WHITE: 1}


def test_a_batch_collects_them_from_threads_and_outlives_a_mistake(panel):
    """A batch collects text() calls from several threads, and survives a caught UsageError."""
    def draw(column):
        panel.text("H", at=(100 * column, 0), box=(100, 100))

    with pytest.raises(KeyError), panel.batch():
        draw(0)
        raise KeyError
    assert not inked_box(panel.screenshot())
    with panel.batch(), ThreadPoolExecutor(3) as threads:
        list(threads.map(draw, range(3)))
        with pytest.raises(UsageError):
            draw(4)
        draw(3)
    letter = in_the_shell("text", "H", box=(100, 100))
    assert shares(panel.screenshot())[BLACK] == pytest.approx(4 * shares(letter)[BLACK])


def test_helpers_do_not_pile_up(panel):
    """Repeated calls leak no child processes or file descriptors."""
    def held():
        return len(children()), len(os.listdir("/proc/self/fd"))

    before = held()
    for _ in range(5):
        panel.text("x")
    assert all(now <= then for now, then in zip(held(), before))


def test_what_is_lost_is_a_warning_each_time(panel, caplog):
    """Each call whose text is cut off logs a warning."""
    for _ in range(2):
        panel.text("word " * 50, box=(60, 20))
    panel.text("fits")
    assert [(record.levelname, "cut off" in record.message) for record in caplog.records] == [
        ("WARNING", True)] * 2


@pytest.mark.parametrize("call, words", [
    (lambda panel: panel.text(" "), "there is no text"),
    (lambda panel: panel.text("a\0b"), "NUL at byte 2"),
    (lambda panel: panel.text("caf\udce9"), "not UTF-8 at byte 4"),
    (lambda panel: panel.text("x" * (2 << 20)), "length in bytes"),
    (lambda panel: panel.text("x", size=0), "1 to 2000"),
    (lambda panel: panel.text("x", font=Path("absent")), "absent: No such file"),
    (lambda panel: panel.text("x", at=(8, 8)), "give the size"),
    (lambda panel: panel.text("x", box="100x40"), "two values"),
    (lambda panel: panel.text("x", refresh="gray"), "no gray refresh"),
    (lambda panel: panel.clear(box=(401, 1)), "does not fit"),
    (lambda panel: panel.clear(color="blue"), "black white red"),
    (lambda panel: panel.show(Path("absent.svg")), "absent.svg: No such file"),
    (lambda panel: panel.show(Path("/dev/stdin")), "is empty"),
    (lambda panel: panel.show(letter_f(), at=(-1, 0), box=(9, 9)), "from the left"),
    (lambda panel: panel.show(letter_f(), at=("half", "1%")), "half"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_mistake_is_named_and_costs_nothing(panel, call, words):
    """A bad argument raises a UsageError that names it, and the picture is unchanged."""
    panel.clear(color="red")
    with pytest.raises(UsageError, match=words):
        call(panel)
    assert shares(panel.screenshot()) == {RED: 1}


@pytest.mark.parametrize("requests, reason", [
    (b"command\tsetup\t0\n", "text show clear"), (b"command\ttext\t9\nshort", "ends early"),
    (b"command\tclear\t0\t--no-such\n", "--no-such"), (b"command\tclear\t0\n" * 2, "cannot run")])
def test_the_server_refuses_a_bad_command(tmp_path, requests, reason):
    assert reason in epdctl("serve", "--panel", WITH_RED, "--preview", tmp_path / "out.png",
                            input=requests, code=USAGE)
