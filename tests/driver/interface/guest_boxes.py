# SPDX-License-Identifier: GPL-2.0-only
"""The property epaper_box, and how boxes and /dev/fbN share one picture."""
import os
import time

from tests.lib.guest import (ALL_KERNELS, ARGB8888, BLACK, R1, RED, RGB565, WHITE, XRGB8888, Image,
                             Panel, Skip, case, fails_with, suspend)
from tests.lib.guest.native import checked, lib
from tests.lib.guest.system import run

KERNELS = (*ALL_KERNELS, "newest")
MONO, COLOR, GRAY = "epd2in13-v4", "epd1in54b-v2", "epd2in7-v2"
INKS = [BLACK, WHITE]
GRAYS = [BLACK, 0x555555, 0xaaaaaa, WHITE]


def leave_picture(panel, colors=INKS, **options):
    """A client shows noise and exits. Returns a copy of the picture."""
    client = panel.client()
    buffer, copy = client.buffer(), Image(client.width, client.height)
    for image in buffer, copy:
        image.noise(1, colors=colors)
    client.show(buffer, **options)
    panel.settle()
    client.close()
    panel.forget()
    return copy


def draw_box(panel, copy, rect, color, format=XRGB8888, client=None, **options):
    """Without `client`, a new one draws the box and exits."""
    drawer = client or panel.client()
    buffer = drawer.buffer(*rect[2:], format=format)
    buffer.fill(color)
    if format == ARGB8888:
        buffer.memory[3::4] = b"\xff" * (len(buffer.memory) // 4)
    drawer.show_box(buffer, *rect[:2], **options)
    if not client:
        drawer.close()
    copy.fill(color, rect)


@case(name=[MONO], rotation=[0, 90, 180, 270])
@case(name=[COLOR], rotation=[90])
def test_the_rest_stays_in_every_format(name, rotation):
    """The picture outside a box is unchanged, whatever the box's pixel format."""
    panel = Panel(name, rotation=rotation, trace=0)
    panel.set(pace_interval_s=0)
    wanted = leave_picture(panel, [BLACK, WHITE, RED])
    for n, format in enumerate([XRGB8888, ARGB8888, RGB565, R1]):
        draw_box(panel, wanted, (3 + 21 * n, 5 + 9 * n, 19, 11), INKS[n % 2], format)
        panel.expect(wanted)


@case()
def test_transparent_pixels_stay_on_the_glass_and_in_the_framebuffer():
    panel = Panel(MONO, trace=0)
    wanted = leave_picture(panel)
    mapped = panel.fbdev().map()
    for image in mapped, wanted:
        image.fill(0xe0e0e0, (30, 20, 10, 10))
    client = panel.client()
    buffer = client.buffer(50, 40, ARGB8888)
    buffer.memory[:] = b"\0\0\0\x7f" * (50 * 39) + b"\0\0\0\x80" * 50
    client.show_box(buffer, 11, 3)
    client.close()
    wanted.fill(BLACK, (11, 42, 50, 1))
    panel.expect(wanted)
    assert mapped.memory[25 * mapped.pitch + 4 * 35] == 0xe0
    assert panel.reference(mapped) == panel.glass()


@case()
def test_a_picture_replaces_a_box_of_the_screens_size_whatever_its_damage():
    """What showed through the box's holes must go, though the client has changed no pixel there."""
    panel = Panel(MONO, trace=0)
    leave_picture(panel)
    client = panel.client()
    holes, picture = client.buffer(format=ARGB8888), client.buffer()
    holes.memory[:] = picture.memory[:] = bytes(len(picture.memory))
    client.show_box(holes, 0, 0)
    client.show(picture, picture.fill(WHITE, (5, 5, 9, 9)))
    panel.expect(picture)


@case()
def test_a_box_is_cut_off_at_the_edge_and_the_first_gets_white_around_it():
    """A box is clipped at the screen's edge. With no earlier picture, the background is white."""
    panel = Panel(MONO, trace=0)
    client = panel.client()
    buffer, wanted = client.buffer(30, 30), Image(client.width, client.height)
    buffer.fill(BLACK)
    wanted.fill(WHITE)
    for x, y, visible in (-9, -5, (0, 0, 21, 25)), (101, 240, (101, 240, 21, 10)):
        client.show_box(buffer, x, y)
        wanted.fill(BLACK, visible)
        panel.expect(wanted)
    assert panel.reference(panel.fbdev().map()) == panel.glass()


@case()
def test_a_small_plane_needs_the_property_which_the_next_master_does_not_inherit():
    panel = Panel(MONO, trace=0)
    wanted = leave_picture(panel)
    client = panel.client()
    with fails_with("EINVAL"):
        client.show_box(client.buffer(8, 8), 0, 0, as_box=False)
    draw_box(panel, wanted, (1, 1, 8, 8), BLACK, client=client)
    client.commit([(client.pipe.crtc, "epaper_box", 0)])
    client.set_refresh("full")
    client.commit([(client.pipe.crtc, "epaper_box", 1)])
    client.close()
    client = panel.client()
    assert client.get(client.pipe.crtc, "epaper_box") == 0
    panel.expect(wanted)


@case(size=[(8, 8), (122, 250)])
def test_a_box_stays_a_box_after_its_client_drops_the_drm_master(size):
    panel = Panel(MONO, trace=0)
    wanted = leave_picture(panel)
    client = panel.client()
    transparent = client.buffer(*size, ARGB8888)
    transparent.memory[:] = bytes(len(transparent.memory))
    client.show_box(transparent, 0, 0)
    checked(lib.drmDropMaster(client.fd))
    panel.set(dither="none")
    suspend()
    panel.expect(wanted)


@case()
def test_what_is_written_between_two_frames_of_a_client_is_shown_afterwards():
    panel = Panel(MONO, trace=0)
    client, buffer = panel.drawn()
    fbdev, wanted = panel.fbdev(), Image(client.width, client.height)
    for image in buffer, wanted:
        image.fill(WHITE)
    client.show(buffer)
    wanted.fill(BLACK, (0, 10, wanted.width, 1))
    fbdev.write(wanted, 10 * fbdev.pitch, 11 * fbdev.pitch)
    fbdev.close()
    time.sleep(1)
    wanted.fill(BLACK, (50, 150, 40, 20))
    client.show(buffer, buffer.fill(BLACK, (50, 150, 40, 20)))
    client.close()
    panel.expect(wanted)


@case(kernels=KERNELS)
def test_what_is_written_while_a_box_is_on_the_plane_is_shown_afterwards():
    panel = Panel(MONO, trace=0)
    wanted = leave_picture(panel)
    fbdev, client = panel.fbdev(), panel.client()
    draw_box(panel, wanted, (5, 100, 40, 20), BLACK, client=client)
    # The rectangle that encloses the two written rows also covers the box.
    for y in 10, 200:
        wanted.fill(BLACK, (0, y, wanted.width, 1))
        fbdev.write(wanted, y * fbdev.pitch, (y + 1) * fbdev.pitch)
    fbdev.close()
    time.sleep(1)
    draw_box(panel, wanted, (50, 150, 40, 20), WHITE, client=client)
    client.close()
    panel.expect(wanted)


@case()
def test_closing_the_card_makes_no_frame():
    panel = Panel(MONO, trace=0)
    mapped = panel.fbdev().map()
    mapped.card()
    panel.expect(mapped)
    before = panel.counters().frames
    draw_box(panel, Image(mapped.width, mapped.height), (5, 5, 9, 9), BLACK)
    panel.expect(mapped)
    assert panel.counters().frames == before + 1


@case(vm=("--set", "driver=manual"), slow=True)
def test_a_box_goes_to_the_half_of_a_double_buffer_that_is_shown():
    if not os.path.exists("/sys/module/drm_kms_helper/initstate"):
        raise Skip("drm_kms_helper is built in, so it cannot be given a parameter")
    run("rmmod", *os.listdir("/sys/module/drm_kms_helper/holders"), "drm_kms_helper")
    run("modprobe", "drm_kms_helper", "drm_fbdev_overalloc=200")
    run("modprobe", "ssd16xx_epd")
    panel = Panel(MONO, trace=0)
    fbdev = panel.fbdev()
    mapped, second_half = fbdev.map(), (0, panel.height)
    mapped.noise(1, colors=INKS)
    panel.expect(mapped)
    first_half = panel.glass()
    fbdev.pan(panel.height)
    panel.expect(mapped, source=second_half)

    draw_box(panel, Image(panel.width, panel.height), (5, 5, 9, 9), BLACK)
    panel.expect(mapped, source=second_half)
    assert panel.glass()[5 * panel.width + 5:][:9] == bytes(9)
    assert panel.reference(mapped) == first_half


@case()
def test_greys_stay_around_a_box_and_partials_return_when_they_are_gone():
    panel = Panel(GRAY, rotation=90, trace=0)
    wanted = leave_picture(panel)
    draw_box(panel, wanted, (3, 3, 20, 20), 0x555555, refresh="gray")
    panel.expect(wanted, gray=True)
    draw_box(panel, wanted, (50, 50, 20, 20), BLACK)
    panel.expect(wanted, gray=True)
    assert panel.get("hint") == "gray"

    draw_box(panel, wanted, (3, 3, 20, 20), WHITE)
    panel.expect(wanted)
    panel.forget()
    draw_box(panel, wanted, (50, 50, 20, 20), WHITE)
    panel.expect(wanted)
    assert (panel.kinds(), panel.get("hint")) == (["partial"], "none")


@case()
def test_a_counter_on_the_framebuffer_after_a_grey_refresh_without_greys():
    """Small changes through /dev/fbN get partials again if the grey picture had no greys."""
    panel = Panel(GRAY, trace=0)
    leave_picture(panel, [WHITE], refresh="gray")
    mapped = panel.fbdev().map()
    for count in range(4):
        mapped.noise(count, (10, 10, 30, 20), INKS)
        panel.expect(mapped)
    assert panel.kinds() == ["full"] + 3 * ["partial"]
