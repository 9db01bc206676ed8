# SPDX-License-Identifier: GPL-2.0-only
"""Several programs on one panel: calls that overlap, regions, screenshots and containers."""
import io
import os
import subprocess
import time

from tests.lib.epdctl import DENIED, USAGE
from tests.lib.guest import ALL_KERNELS, BLACK, WHITE, read, wait_until
from tests.lib.guest.commands import (COLOR, MONO, PROGRAM, RGB, epdctl, pasted, picture,
                                      quiet_panel, show, tool_case)
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE
from tests.lib.guest.system import read_bytes

GREYS = (0, 85, 170, 255)
NOBODY, VIDEO = 65534, 44
# Makes /dev and /sys look as they do under "docker run --device /dev/epaper/card"
CONTAINER = """
    mount -t tmpfs dev /dev
    mkdir /dev/epaper /dev/shm
    mknod /dev/epaper/card c $0
    mount -o remount,bind,ro /sys
    exec setpriv --bounding-set -all "$@"
"""


def start(*arguments, **options):
    """Starts epdctl, which then waits for a picture on its standard input."""
    call = subprocess.Popen([PROGRAM, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, **options)
    wait_until(lambda: call.poll() is not None or "pipe" in read(f"/proc/{call.pid}/wchan"))
    return call


def feed(call, file):
    call.stdin.write(file)
    call.stdin.close()
    return call


def finish(call):
    said = call.stdout.read().decode()
    assert call.wait() == 0, f"exit {call.returncode}: {said}"
    return said


def open_to_video(panel):
    """Gives group video the access that the udev rule would."""
    for path in ("/dev/dri/" + panel.card, panel.device + "/epaper/shown_picture",
                 panel.device + "/epaper/newest_picture"):
        os.chown(path, 0, VIDEO)
        os.chmod(path, 0o660 if path.startswith("/dev") else 0o440)


def member(user):
    """The subprocess arguments to run as `user`, in group video."""
    return dict(user=user, group=NOBODY, extra_groups=[VIDEO])


@tool_case(kernels=ALL_KERNELS)
def test_a_second_call_does_not_find_the_first_in_its_way():
    """An epdctl that is waiting for its refresh does not keep a second one from drawing."""
    panel = quiet_panel(COLOR)
    first = feed(start("show", "-"), picture(200, 200)[1])
    panel.wait_for_state("refreshing")
    glass, _ = show(panel)
    finish(first)
    panel.assert_glass(glass)


@tool_case()
def test_calls_that_collide_all_succeed_and_the_last_started_wins():
    panel = quiet_panel(MONO)
    calls = [(start("show", "-"), *picture(122, 250)) for _ in range(4)]
    holder = panel.client()
    for call, _, file in reversed(calls):
        feed(call, file)
    time.sleep(1)
    holder.close()
    for call, _, _ in calls:
        finish(call)
    panel.assert_glass(calls[-1][1])


@tool_case()
def test_a_slow_call_does_not_replace_a_later_one_of_another_user():
    """The panel has its own bus number, so no other case finds its file in /dev/shm."""
    panel = quiet_panel(MONO, bus=9)
    open_to_video(panel)
    slow = start("show", "-", **member(1001))
    glass, _ = show(panel, **member(1002))
    said = finish(feed(slow, picture(122, 250)[1]))
    panel.expect(glass)
    assert len(panel.kinds()) == 1 and "a later call has drawn" in said


@tool_case(kernels=ALL_KERNELS)
def test_a_write_to_the_framebuffer_during_the_wait_appears():
    panel = quiet_panel(COLOR)
    call = feed(start("show", "-"), picture(200, 200)[1])
    panel.wait_for_state("refreshing")
    time.sleep(1)
    fbdev = panel.fbdev()
    image = fbdev.image()
    image.card()
    fbdev.write(image)
    finish(call)
    panel.expect(image)


@tool_case(name_inks=[(MONO, (INK_BLACK, INK_WHITE)), (COLOR, (INK_BLACK, INK_WHITE, INK_RED))])
def test_a_region_leaves_what_another_program_drew(name_inks):
    name, inks = name_inks
    panel = quiet_panel(name)
    panel.drawn()[0].close()
    patch, file = picture(31, 17, inks)
    wanted = pasted(panel, panel.glass(), patch, 13, 40, 31)
    assert epdctl("show", "--at", "13,40", "-", input=file) == ""
    panel.assert_glass(wanted)
    assert panel.kinds() == ["partial" if name == MONO else "full"]


@tool_case()
def test_a_region_is_placed_as_programs_draw_and_cut_at_the_edge():
    """--at uses the coordinates after rotation, and a box is clipped at the screen's edge."""
    panel = quiet_panel(MONO, rotation=90)
    panel.set(invert=1)
    image = panel.fbdev().image()
    image.fill(WHITE)
    black = picture(20, 10, (INK_BLACK,))[1]
    assert "the rest will be white" in epdctl("show", "--at", "5,7", "-", input=black)
    epdctl("show", "--at", "240,115", "-", input=black)
    assert "250x122" in epdctl("show", "--at", "250,0", "-", input=black, code=USAGE)
    image.fill(BLACK, (5, 7, 20, 10))
    image.fill(BLACK, (240, 115, 10, 7))
    panel.assert_glass(image, invert=True)


@tool_case()
def test_a_region_leaves_greys_grey():
    panel = quiet_panel("epd2in7-v2")
    glass, _ = show(panel, "-r", "gray", inks=GREYS)
    patch, file = picture(16, 16)
    epdctl("show", "--at", "3,3", "-", input=file)
    panel.assert_glass(pasted(panel, glass, patch, 3, 3, 16))


@tool_case()
def test_regions_at_once_lie_in_the_order_of_their_calls():
    """Overlapping boxes stack in the order that the calls started, whichever finishes first."""
    panel = quiet_panel(MONO)
    calls, wanted = [], bytes(122 * 250)
    for x, y, width, height in (0, 0, 122, 250), (10, 10, 40, 40), (30, 30, 40, 40), (0, 200, 9, 9):
        patch, file = picture(width, height)
        calls.append((start("show", "-", *["--at", f"{x},{y}"] * (width < 122)), file))
        wanted = pasted(panel, wanted, patch, x, y, width)
    for call in [feed(call, file) for call, file in calls[:0:-1]]:
        finish(call)
    finish(feed(*calls[0]))
    panel.assert_glass(wanted)


def png_pixels(file):
    """Decode a PNG file. Returns its size and its RGB bytes."""
    from PIL import Image

    image = Image.open(io.BytesIO(file))
    assert (image.format, image.mode) == ("PNG", "RGB")
    return image.size, image.tobytes()


def small_panel(**keys):
    return quiet_panel(None, controller="ssd1681", size="24x16", colors="bwr", **keys)


def rgb(glass):
    return b"".join(RGB.get(ink, bytes([ink] * 3)) for ink in glass)


@tool_case()
def test_screenshot_is_the_glass_and_not_the_frame_that_waits():
    panel = small_panel()
    assert "has shown nothing" in epdctl("screenshot", "/tmp/none.png", code=1)
    assert not os.path.exists("/tmp/none.png")
    panel.set(invert=1, pace_burst=1)
    client = panel.client()
    buffer = client.buffer()
    for seed in 1, 2:
        panel.settle()
        client.show(buffer, buffer.noise(seed))
    epdctl("screenshot", "/tmp/shot.png")
    assert panel.get("state") == "pending"
    assert png_pixels(read_bytes("/tmp/shot.png")) == ((24, 16), rgb(panel.glass()))
    assert "cannot write /tmp/no/shot.png" in epdctl("screenshot", "/tmp/no/shot.png", code=1)
    assert "No space left" in epdctl("screenshot", "/dev/full", code=1)


@tool_case()
def test_screenshot_is_upright_and_for_group_video_only():
    panel = small_panel(rotation=90)
    inks, file = picture(16, 24, (INK_BLACK, INK_WHITE, INK_RED))
    epdctl("show", "-", input=file)
    open_to_video(panel)
    shot = subprocess.check_output([PROGRAM, "screenshot", "-"], **member(1001))
    assert png_pixels(shot) == ((16, 24), rgb(inks))
    assert "group video" in epdctl("screenshot", "-", code=DENIED, user=NOBODY, group=NOBODY,
                                   extra_groups=[])


@tool_case(kernels=ALL_KERNELS)
def test_a_container_with_only_the_card_and_a_read_only_sys():
    other, panel = quiet_panel(COLOR), quiet_panel(MONO)
    number = os.stat("/dev/dri/" + panel.card).st_rdev

    def inside(*arguments, code=0, input=b""):
        done = subprocess.run(["unshare", "--mount", "sh", "-ec", CONTAINER,
                               f"{os.major(number)} {os.minor(number)}", PROGRAM, *arguments],
                              input=input, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == code, f"exit {done.returncode}: {done.stdout}"
        return done.stdout.decode(errors="replace")

    assert "nothing has been drawn" in inside("refresh", "-d", "/dev/epaper/card", code=1)
    glass, file = picture(122, 250)
    inside("show", "-", "--device", "/dev/epaper/card", input=file)
    patch, file = picture(8, 8)
    inside("show", "--at", "1,2", "-", input=file)
    inside("refresh")
    inside("refresh", "fast")
    panel.assert_glass(pasted(panel, glass, patch, 1, 2, 8))
    assert panel.kinds() == ["full", "partial", "full", "fast"]
    assert "PNG" in inside("screenshot", "-")
    assert "/sys is read-only" in inside("set", "invert=1", code=1)
    assert "--device /dev/epaper/card" in inside("clear", "-d", COLOR, code=1)
    assert other.kinds() == []
