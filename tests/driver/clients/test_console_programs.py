# SPDX-License-Identifier: GPL-2.0-only
"""Selections, menus, status bars and bold text of real console programs show on the glass."""
import pytest
from PIL import ImageChops

from tests.lib.host.real_programs import CLIENTS, saved_glass
from vm.client import run_script

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("invert", [0, 1])]

SIZE, CELL_WIDTH, CELL_HEIGHT = (800, 480), 8, 16
BRIGHT = 8
# For each scene of console_programs.py: the texts that must be in inverse video (selected, or on a
# bar), and texts that must not be.
BARS = {
    "mc": (["UP--DIR", "Command", "Help"], ["almond", "Hint"]),
    "mc-moved": (["apple"], ["UP--DIR", "almond", "apricot"]),
    "mc-menu": (["View  ", "Left"], ["File", "View file", "Chmod"]),
    "mc-dialog": (["apple" + 30 * " "], ["Enter directory", "Cancel"]),
    "htop": (["USER", "python3", "Help"], ["Tasks", "busybox", "htop --delay"]),
    "htop-moved": (["USER", "htop --delay"], ["python3"]),
    "dialog": (["apple", "OK"], ["Fruit", "apricot", "Cancel"]),
    "dialog-moved": (["apricot"], ["apple", "avocado"]),
    "whiptail": (["apricot"], ["Setup", "apple", "avocado", "Select"]),
    "whiptail-button": (["Select"], ["Cancel"]),
    "tmux": (["[0]"], ["cherry"]),
    "tmux-menu": (["Kill"], ["Respawn"]),
    "vim": (["apricot", "list"], ["apple", "avocado", "VISUAL"]),
    "vim-lines": (["list"], ["apple", "banana"]),
    "vim-menu": (["list"], ["cherry", "match 2"]),
    "less": (["banana", "(END)"], ["cherry"]),
}
# A text inside each menu, box or selection that is drawn with an outline, not in inverse video.
OUTLINED = [("mc-menu", "Chmod"), ("mc-dialog", "Enter directory"), ("mc-dialog", "OK"),
            ("dialog", "Fruit"), ("vim-lines", "avocado"), ("vim-menu", "apple    "),
            ("vim-menu", "almond    ")]
# The scene, a bold text, and a plain text that has some of the same letters.
BOLD = [("mc", "Modify time", "almond"), ("mc-menu", "Advanced chown", "changes your"),
        ("dialog", "apple", "apricot"), ("vim-menu", "Keyword completion", "cherry pie")]


class Screen:
    """The console's text and colours, and the glass. A cell is given as (column, row)."""

    def __init__(self, out, name, invert):
        vcsa = (out / f"{name}.vcsa").read_bytes()
        self.columns, self.text, self.colors = vcsa[1], vcsa[4::2].decode("latin-1"), vcsa[5::2]
        assert (vcsa[1] * CELL_WIDTH, vcsa[0] * CELL_HEIGHT) == SIZE
        self.glass = saved_glass(out / f"{name}-{invert}.glass", SIZE).convert("L")

    def find(self, text):
        """The cells of the first occurrence of @text, leaving out its spaces."""
        start = self.text.index(text)
        return [divmod(start + offset, self.columns)[::-1]
                for offset, letter in enumerate(text) if letter != " "]

    def letter(self, column, row):
        return self.text[row * self.columns + column]

    def background(self, column, row):
        return self.colors[row * self.columns + column] >> 4

    def inks(self, column, row):
        """(pixel count, ink) for the cell's letter, and then for its background."""
        x, y = column * CELL_WIDTH, row * CELL_HEIGHT
        cell = self.glass.crop((x, y, x + CELL_WIDTH, y + CELL_HEIGHT))
        # Take the background from the top row: a bold letter can cover half of the cell, but not
        # that row.
        paper = cell.getpixel((0, 0))
        assert len(cell.getcolors()) == 2, f"no {self.letter(column, row)!r} at {column}, {row}"
        return sorted(cell.getcolors(), key=lambda entry: entry[1] == paper)

    def papers(self, text):
        return {self.inks(*cell)[1][1] for cell in self.find(text)}

    def weights(self, text):
        return {self.letter(*cell): self.inks(*cell)[0][0] for cell in self.find(text)}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("console")
    run_script(f'python3 "{CLIENTS}/console_programs.py" "$OUT"', folder, panel="epd4in26",
               keys=["console=1"]).check()
    return folder


@pytest.mark.parametrize("name", BARS)
def test_bars_stand_out_from_the_page(out, name, invert):
    screen, page = Screen(out, name, invert), 255 * invert
    assert screen.glass.histogram()[page] > 0.75 * SIZE[0] * SIZE[1]
    for texts, paper in zip(BARS[name], (255 - page, page)):
        assert {text: screen.papers(text) for text in texts} == {text: {paper} for text in texts}
    # One polarity was drawn incrementally and the other in one redraw. They must be inverses.
    changed = ImageChops.difference(ImageChops.invert(screen.glass),
                                    Screen(out, name, 1 - invert).glass)
    for cell, color in enumerate(screen.colors):
        # Ignore a bold letter's last pixel column, which depends on whether the next letter was
        # drawn in the same call.
        if color & BRIGHT:
            row, column = divmod(cell, screen.columns)
            x, y = (column + 1) * CELL_WIDTH, row * CELL_HEIGHT
            changed.paste(0, (x - 1, y, x, y + CELL_HEIGHT))
    assert changed.getbbox() is None


@pytest.mark.parametrize("name, text", OUTLINED)
def test_area_has_a_line_at_its_side(out, name, text, invert):
    screen = Screen(out, name, invert)
    assert screen.papers(text) == {255 * invert}
    column, row = screen.find(text)[0]
    while screen.background(column + 1, row) == screen.background(column, row):
        column += 1
    x, y = (column + 1) * CELL_WIDTH, row * CELL_HEIGHT
    assert screen.glass.crop((x - 1, y, x, y + CELL_HEIGHT)).histogram()[255 * invert] <= 2


@pytest.mark.parametrize("name, bold, plain", BOLD)
def test_bold_text_is_heavier(out, name, bold, plain, invert):
    screen = Screen(out, name, invert)
    heavy, light = screen.weights(bold), screen.weights(plain)
    common = heavy.keys() & light.keys()
    assert sum(map(heavy.get, common)) > 1.1 * sum(map(light.get, common)) > 0
