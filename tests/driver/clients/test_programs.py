# SPDX-License-Identifier: GPL-2.0-only
"""The code in docs/using/programs.md, taken from the page and run on a virtual panel."""

import shutil

import pytest
from PIL import Image, ImageChops, ImageDraw

from tests.lib.manual import code_blocks, page
from vm.client import run_script
from vm.common import CHECKOUT

pytestmark = pytest.mark.slow

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (255, 0, 0)
SIZE = (250, 122)
# SIZE is the size after rotation. Its width is not a multiple of 4, which some programs handle
# badly.
PANEL, ROTATION = "epd2in13b-v4", 90

# The guest's default panel (card0, fb0) stands in for HDMI, so a recipe that ignores the
# /dev/epaper names draws on the wrong display. The symlinks imitate the udev rule's.
SET_UP = f"""
    echo panel={PANEL} rotation={ROTATION} >/sys/kernel/debug/epd-virt/add
    ln -sf ../dri/card1 /dev/epaper/card
    ln -sf ../fb1 /dev/epaper/fb
    chgrp video /dev/dri/* /dev/fb*
    chmod g+rw /dev/dri/* /dev/fb*
    install -d -o nobody -m 700 /tmp/home
    cp "$OUT"/*.* /tmp/home
    cd /tmp/home
    HOME=$PWD XDG_RUNTIME_DIR=$PWD setsid setpriv --reuid=nobody --regid=video --clear-groups \\
        sh -e recipe.sh &
"""
# Wait for a refresh, then end the program if it is still running. The picture must stay afterwards.
AWAIT_AND_END = """
    for _ in $(seq 30); do
        ! grep -q . /sys/kernel/debug/epd-virt/1/refreshes || break
        sleep 2
    done
    sleep 4
    /bin/kill -TERM -- -$! 2>/dev/null || wait $!
    sleep 2
"""


def code(heading):
    return code_blocks(page("docs/using/programs.md"), heading=heading + "\n")[0]


def shown_by(recipe, out, example=None):
    (out / "recipe.sh").write_text(recipe)
    if example:
        shutil.copy(CHECKOUT / "docs/examples" / example, out)
    result = run_script(SET_UP + AWAIT_AND_END, out).check()
    assert " cmd " not in (out / "bus.trace").read_text(), "it drew on the other display"
    assert " cmd " in (out / "bus-1.trace").read_text(), result.stdout + result.stderr
    return Image.open(out / "glass-1.png").convert("RGB").rotate(ROTATION, expand=True)


def box_of(picture, ink):
    """The bounding box of the pixels that have this ink."""
    difference = ImageChops.difference(picture, Image.new("RGB", picture.size, ink))
    return difference.convert("L").point(lambda value: 255 * (value == 0)).getbbox()


def assert_text_above_red_bar(picture):
    assert picture.crop((10, 50, 110, 70)).getcolors() == [(2000, RED)]
    assert box_of(picture, RED) == (10, 50, 110, 70)
    left, top, right, bottom = box_of(picture, BLACK)
    assert 10 <= left < 20 and 10 <= top < bottom < 50 and 60 < right < 120


@pytest.mark.parametrize("way", ["on the framebuffer", "on the DRM device"])
def test_qt(way, tmp_path):
    picture = shown_by(code(f"Qt {way}"), tmp_path, "hello-qt.py")
    counts = {ink: count for count, ink in picture.getcolors()}
    assert counts[WHITE] > 20000 and counts[BLACK] > 1000 and counts[RED] > 1000
    # A centred black line above a centred red one
    black, red = box_of(picture, BLACK), box_of(picture, RED)
    assert black[1] < SIZE[1] / 2 < red[1]
    for left, _, right, _ in black, red:
        assert left > 20 and abs(left + right - SIZE[0]) < 10


def test_mpv(tmp_path):
    wanted = Image.new("RGB", SIZE, WHITE)
    ImageDraw.Draw(wanted).ellipse((10, 10, 110, 110), BLACK)
    ImageDraw.Draw(wanted).rectangle((130, 20, 249, 60), RED)
    wanted.save(tmp_path / "picture.png")
    assert shown_by(code("mpv"), tmp_path).tobytes() == wanted.tobytes()


def test_pygame(tmp_path):
    assert_text_above_red_bar(shown_by(code("pygame"), tmp_path, "hello-pygame.py"))


def test_luma(tmp_path):
    assert_text_above_red_bar(shown_by("python3 hello-luma.py", tmp_path, "hello-luma.py"))
