# SPDX-License-Identifier: GPL-2.0-only
"""`epdctl batch` and Python's batch() collect several boxes into one refresh of the glass."""
import os
import subprocess

from tests.epdctl.drawing.guest_shared_panel import finish
from tests.lib.guest.commands import (COLOR, MONO, PROGRAM, epdctl, pasted, picture, quiet_panel,
                                      show, tool_case)
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE

RED_GLASS = "epd4in2b-v2"
CORNERS = [(3 + 51 * n, 5 + 37 * n) for n in range(7)]
SHELL = "; ".join(f"epdctl show --at {x},{y} /tmp/box-{x}.ppm" for x, y in CORNERS)
PYTHON = f"""
from PIL import Image
from ssd16xx_epd import Panel
panel = Panel()
def draw():
    for x, y in {CORNERS}:
        panel.show(Image.open(f"/tmp/box-{{x}}.ppm"), at=(x, y))
"""


def python(script):
    return subprocess.run(["/usr/bin/python3", "-c", PYTHON + script], check=True, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


def boxes_over(panel, glass, inks):
    """Writes the seven boxes' files. Returns what the glass should show after them."""
    for x, y in CORNERS:
        patch, file = picture(29, 13, inks)
        with open(f"/tmp/box-{x}.ppm", "wb") as box:
            box.write(file)
        glass = pasted(panel, glass, patch, x, y, 29)
    return glass


@tool_case(language=["shell", "python"])
def test_seven_boxes_in_a_batch_are_one_refresh(language):
    panel, inks = quiet_panel(RED_GLASS), (INK_BLACK, INK_WHITE, INK_RED)
    wanted = boxes_over(panel, show(panel, inks=inks)[0], inks)
    if language == "shell":
        epdctl("batch", "sh", "-ec", SHELL + "; exit 9", code=9)
        assert epdctl("batch", "sh", "-ec", SHELL) == ""
    else:
        assert python("with panel.batch(): draw()") == ""
    assert panel.glass() == wanted, "the batch returned before the glass showed it"
    panel.assert_glass(wanted)
    assert panel.kinds() == ["full"] * 2


@tool_case()
def test_a_batch_goes_over_what_was_drawn_meanwhile_and_leaves_the_rest():
    panel, other = quiet_panel("epd4in2-v2"), quiet_panel(MONO)
    boxes_over(panel, bytes(400 * 300), (INK_BLACK,))
    batch = subprocess.Popen([PROGRAM, "batch", "-d", "epd4in2-v2", "-r", "fast", "sh", "-ec",
                              SHELL + "; epdctl wait; echo; read -r _"], stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert batch.stdout.readline() == b"\n"
    glass, _ = show(panel, "-d", "epd4in2-v2")
    batch.stdin.write(b"\n")
    batch.stdin.close()
    finish(batch)
    panel.assert_glass(boxes_over(panel, glass, (INK_BLACK,)))
    assert panel.kinds() == ["full", "fast"] and other.kinds() == []


@tool_case(slow=True)
def test_refresh_and_clear_inside_a_batch():
    panel = quiet_panel(MONO)
    show(panel)
    epdctl("batch", "true")
    epdctl("batch", "sh", "-ec", "epdctl refresh fast; epdctl refresh fast")
    epdctl("batch", "sh", "-ec", "epdctl clear; epdctl text --box 50x20 Hi")
    epdctl("batch", "sh", "-ec", "epdctl clear --box 50x20; epdctl refresh")
    assert panel.kinds() == ["full", "fast", "partial", "full"]
    panel.assert_glass(bytes([INK_WHITE]) * (122 * 250))


@tool_case()
def test_a_box_that_waits_just_after_another_mentions_batches():
    """If a box waits for the rate limit right after another box, epdctl suggests a batch."""
    panel = quiet_panel(COLOR)
    panel.set(pace_burst=1)
    show(panel)
    said = [epdctl("clear", "--at", f"{x},0", "--box", "9x9", *["-n"] * (x == 10))
            for x in (0, 10, 20)]
    assert "rests between" in said[0] and "batch" not in said[0]
    assert "'epdctl batch'" in said[2]


@tool_case(slow=True)
def test_python_is_told_of_batches_and_gets_every_line_of_status():
    """Python suggests batch() once, and Panel.get() knows each field of `epdctl status`."""
    panel = quiet_panel(RED_GLASS)
    boxes_over(panel, bytes(400 * 300), (INK_BLACK,))
    assert python("draw()").count("with panel.batch():") == 1
    lines = dict(line.split(None, 1) for line in epdctl("status").splitlines())
    for changing in "due_ms", "runtime_status", "temperature":
        lines.pop(changing, None)
    said = python(f"for name in {[*lines, 'hint']}: print(panel.get(name))")
    assert said.splitlines() == [*lines.values(), ""]


@tool_case(slow=True)
def test_python_follows_its_panel_through_loans_that_swap_the_cards():
    """Two nested loans swap the panels' DRM card numbers. Python must still find its panel."""
    ours, other = quiet_panel(MONO), quiet_panel("epd2in9-v2")
    names = [os.path.basename(panel.device) for panel in (ours, other)]
    said = subprocess.check_output(["/usr/bin/python3", "-c", PYTHON.replace(
        "Panel()", f"Panel({names[0]!r})") + f"""
import subprocess
card = panel.get("card")
subprocess.run(["epdctl", "lend", "-d", {names[0]!r}, "--",
                "epdctl", "lend", "-d", {names[1]!r}, "--", "true"], check=True)
panel.show(Image.new("1", (8, 8)), at=(0, 0))
assert panel.get("card") != card
"""], text=True, stderr=subprocess.STDOUT)
    assert "the screen was lent" in said and "system started" not in said
    ours.assert_glass(pasted(ours, bytes([INK_WHITE]) * (122 * 250), bytes(64), 0, 0, 8))
    assert other.kinds() == []
