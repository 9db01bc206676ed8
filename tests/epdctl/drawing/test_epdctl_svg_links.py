# SPDX-License-Identifier: GPL-2.0-only
"""Which files linked from an SVG epdctl draws, and how it reports the links that it skips."""
import os
import select
import socket
import subprocess

import pytest
from PIL import Image

from tests.lib.epdctl import BAD_PICTURE
from tests.lib.host.epdctl import program, put
from tests.lib.host.previews import BLACK, MONO, SIZE, WHITE, encode, inked_box, wrong_share

SQUARE = '<rect id="i" width="80" height="80"/>'
WHITE_SQUARE = '<rect width="80" height="80" fill="white"/>'
CAPTION, CAPTION_BOX = '<rect y="280" width="20" height="20"/>', (0, 280, 20, 300)
PNG = encode(Image.new("L", (80, 80)))


def svg(body, size=SIZE):
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
            'xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'xmlns:xi="http://www.w3.org/2001/XInclude">{body}</svg>')


def image(link):
    return f'<image xlink:href="{link}" width="80" height="80"/>'


def use(link):
    return f'<use href="{link}#i"/>'


def include(link):
    return f'<xi:include href="{link}"/>'


def style(link):
    return f'<style>@import url("{link}");</style>'


@pytest.fixture
def folder(tmp_path):
    """The SVG's folder, page/. The same icons are in page/icons/, in page2/ and in the parent."""
    for place in "page", "page/icons", "page2", ".":
        put(tmp_path, f"{place}/a.svg", svg(SQUARE, (80, 80)))
        put(tmp_path, f"{place}/a.png", PNG)
        put(tmp_path, f"{place}/a.css", "rect { fill: black }")
    return tmp_path / "page"


@pytest.fixture
def draw(folder):
    """A function that previews an SVG, with time and memory capped, and returns (stderr, image)."""
    def run(body, code=0, name="page/page.svg", before=""):
        page = put(folder, "page.svg", before + svg(CAPTION + body))
        out = folder.parent / "out.png"
        done = subprocess.run(["prlimit", f"--as={256 << 20}", program(), "show", name, "--panel",
                               MONO, "--preview", out], input=page.read_text(), text=True,
                              capture_output=True, cwd=folder.parent, timeout=10)
        assert (done.returncode, out.exists()) == (code, not code), done.stderr
        return done.stderr, None if code else Image.open(out).convert("RGB")
    return run


def assert_drawn(said, result):
    wanted = Image.new("RGB", SIZE, WHITE)
    for box in CAPTION_BOX, (0, 0, 80, 80):
        wanted.paste(BLACK, box)
    assert (said, wrong_share(result, wanted)) == ("", 0)


def assert_left_out(outcome, cause):
    said, result = outcome
    assert cause in said and said.count("\n") == 1
    assert inked_box(result) == CAPTION_BOX


@pytest.mark.parametrize("body", [
    use("a.svg"), use("icons/a.svg"), use("icons/a.svg") * 2, image("icons/a.png"),
    image("icons/a.svg"), image("icons/../a.png"), image("FOLDER/a.png"),
    image("file://FOLDER/a.png"), image("sun%20&amp; rain.png"), image("symlink.png"),
    include("icons/a.svg"), style("icons/a.css") + WHITE_SQUARE,
    f'<a href="b.html">{SQUARE}</a><!-- {image("b.png")} --><style>/* url(b.png) */</style>'])
def test_files_in_and_below_the_folder_are_drawn(draw, folder, body):
    put(folder, "sun & rain.png", PNG)
    (folder / "symlink.png").symlink_to("icons/a.png")
    assert_drawn(*draw(body.replace("FOLDER", str(folder))))


def test_links_in_the_prologue_are_followed(draw):
    assert_drawn(*draw(image("&icon;"), before='<!DOCTYPE svg [<!ENTITY icon "a.png">]>'))
    assert_drawn(*draw(WHITE_SQUARE, before='<?xml-stylesheet type="text/css" href="a.css"?>'))


@pytest.mark.parametrize("element, suffix", [(image, "png"), (use, "svg"), (style, "css")])
@pytest.mark.parametrize("link", ["../a", "%2e%2e/a", "../page2/a", "PARENT/a", "file://PARENT/a",
                                  "symlink", "up/a"])
def test_nothing_outside_the_folder_is_drawn(draw, folder, element, suffix, link):
    (folder / f"symlink.{suffix}").symlink_to(f"../a.{suffix}")
    (folder / "up").symlink_to("..")
    put(folder, "empty.css")
    # Include one valid link, because only then does epdctl let librsvg read files at all.
    body = style("empty.css") + WHITE_SQUARE + element(f"{link}.{suffix}")
    assert_left_out(draw(body.replace("PARENT", str(folder.parent))), "outside the SVG's folder")


@pytest.mark.parametrize("element", [image, use, style])
def test_a_url_is_not_fetched(draw, folder, element):
    put(folder, "empty.css")
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a.svg"
        assert_left_out(draw(style("empty.css") + element(url)), "a URL is never fetched")
        assert not select.select([server], [], [], 0)[0]


@pytest.mark.parametrize("body, cause", [
    (image("b.png") * 2, "page.svg: b.png is left out: No such file"),
    (use("icons/b.svg"), "icons/b.svg#i is left out: No such file"),
    (image("icons"), "Is a directory"), (image("a.css"), "not a picture"),
    (use("a.png"), "not an SVG"), ('<use href="a.svg#j"/>', "no element with that id"),
    ('<rect width="9" height="9" fill="url(b.svg#i)"/>', "b.svg#i is left out"),
    (use("uses.svg"), "uses.svg: b.svg#i is left out"),
    (use("sprite.svg"), "sprite.svg: its links to its own elements, with '#', are left out"),
    (image("shows.svg"), "shows.svg: a.png is left out: an SVG in an <image> cannot link")])
def test_a_link_that_cannot_be_drawn_is_named(draw, folder, body, cause):
    put(folder, "uses.svg", svg(f'<g id="i">{use("b.svg")}</g>'))
    put(folder, "sprite.svg", svg('<use id="i" href="#j"/><rect id="j" width="9" height="9"/>'))
    put(folder, "shows.svg", svg(image("a.png")))
    assert_left_out(draw(body), cause)


@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_a_linked_picture_that_is_cut_short_is_refused(draw, folder, format):
    noise = Image.effect_noise((80, 80), 50)
    noise.save(folder / "icon", format)
    assert draw(image("icon"))[0] == ""
    (folder.parent / "out.png").unlink()
    os.truncate(folder / "icon", (folder / "icon").stat().st_size // 2)
    assert "page.svg links to icon: the file is cut short" in draw(image("icon"), BAD_PICTURE)[0]


def test_links_that_cannot_be_checked_are_left_out_with_a_warning(draw):
    """libxml2's reader refuses a text of over 10 MB, which librsvg accepts."""
    said, result = draw(f"<metadata>{'x' * 11_000_000}</metadata>" + image("a.png"))
    assert "any linked files are left out" in said and inked_box(result) == CAPTION_BOX


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_a_piped_svg_reads_no_file(draw, name):
    assert_left_out(draw(image("a.png"), name=name), "a piped SVG has no folder")


@pytest.mark.parametrize("element", [image, use, include])
def test_an_svg_that_links_to_itself_is_refused(draw, folder, element):
    assert "page.svg links to itself\n" in draw(element("page.svg"), BAD_PICTURE)[0]
    put(folder, "b.svg", svg(element("page.svg")))
    assert "page.svg links to itself through b.svg" in draw(element("b.svg"), BAD_PICTURE)[0]


def test_a_style_sheet_that_imports_itself_is_refused(draw, folder):
    put(folder, "icons/b.css", "@import 'b.css';")
    assert "icons/b.css links to itself" in draw(style("icons/b.css"), BAD_PICTURE)[0]


@pytest.mark.parametrize("element", [image, use, include, style])
def test_a_link_to_a_fifo_is_refused(draw, folder, element):
    os.mkfifo(folder / "fifo")
    assert "links to fifo, which is a pipe" in draw(element("fifo"), BAD_PICTURE)[0]


def test_a_linked_picture_too_large_for_the_memory_is_refused(draw, folder):
    put(folder, "large.png", encode(Image.new("1", (8000, 8000))))
    assert "large.png needs more than the" in draw(image("large.png"), BAD_PICTURE)[0]
