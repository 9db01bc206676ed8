# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fbN holds the picture that is on the panel, so a program can draw on top of it."""
import os
import time

from tests.lib.guest import ALL_KERNELS, BLACK, RED, WHITE, YELLOW
from tests.lib.guest.commands import COLOR, MONO, epdctl, quiet_panel, show, tool_case
from tests.lib.guest.system import read_bytes
from tests.lib.guest.terminal import HIDE_CURSOR, RESET, say, screenshot

KERNELS = (*ALL_KERNELS, "newest")
GRAY = "epd2in7-v2"
GRAYS = [BLACK, 0x555555, 0xaaaaaa, WHITE]
SQUARE = (10, 10, 30, 30)


def leave_picture(panel, seed, colors, **options):
    """A KMS client shows noise and exits. Returns a copy of its picture."""
    client = panel.client()
    buffer = client.buffer()
    buffer.noise(seed, colors=colors)
    client.show(buffer, **options)
    panel.settle()
    client.close()
    fbdev = panel.fbdev()
    copy = fbdev.image()
    fbdev.close()
    copy.noise(seed, colors=colors)
    return copy


def draw_square(mapped, *copies):
    for image in mapped, *copies:
        image.fill(BLACK, SQUARE)


@tool_case(kernels=KERNELS)
def test_a_square_appears_over_the_text():
    panel = quiet_panel(MONO)
    epdctl("text", "Hello")
    text = panel.glass()
    panel.forget()
    mapped = panel.fbdev().map()
    assert panel.reference(mapped) == text
    time.sleep(1)
    assert not panel.kinds()
    draw_square(mapped)
    panel.expect(mapped)
    assert panel.kinds() == ["partial"]
    assert panel.glass()[40 * panel.width:] == text[40 * panel.width:]


@tool_case(name=[MONO], rotation=[0, 90, 180, 270], invert=[0])
@tool_case(name=[COLOR, "inky-phat-yellow"], rotation=[90], invert=[0])
@tool_case(name=[COLOR], rotation=[270], invert=[1])
def test_every_rotation_and_ink(name, rotation, invert):
    panel = quiet_panel(name, rotation=rotation)
    panel.set(invert=invert)
    wanted = leave_picture(panel, 1, [BLACK, WHITE, RED, YELLOW])
    draw_square(panel.fbdev().map(), wanted)
    panel.expect(wanted, invert=invert)


@tool_case(kernels=KERNELS)
def test_a_program_that_stays_finds_each_later_picture():
    """A mapping of /dev/fbN that stays open receives each picture that epdctl shows later."""
    panel = quiet_panel(MONO)
    mapped = panel.fbdev().map()
    mapped.card()
    panel.expect(mapped)
    for _ in range(2):
        glass, _ = show(panel)
        assert panel.reference(mapped) == glass
        draw_square(mapped)
        panel.expect(mapped)


@tool_case()
def test_opening_again_leaves_what_fbdev_drew():
    """Opening the card must not refill /dev/fbN from the frame, which has lost the colours."""
    panel = quiet_panel(MONO)
    show(panel)
    mapped = panel.fbdev().map()
    mapped.noise(1)
    drawn = mapped.memory[:]
    panel.expect(mapped)
    panel.client().close()
    assert screenshot(panel).memory[:] == drawn


@tool_case(kernels=KERNELS)
def test_greys_stay_until_all_is_drawn_over():
    panel = quiet_panel(GRAY, rotation=90)
    wanted = leave_picture(panel, 1, GRAYS, refresh="gray")
    mapped = panel.fbdev().map()
    draw_square(mapped, wanted)
    panel.expect(wanted, gray=True)
    panel.client().close()
    panel.expect(wanted, gray=True)

    mapped.noise(2, colors=GRAYS)
    panel.expect(mapped)


@tool_case()
def test_a_kept_picture_is_there_once_it_is_loaded():
    panel = quiet_panel(MONO)
    glass, _ = show(panel)
    panel.set(freeze=1)
    kept = read_bytes(panel.device + "/epaper/kept_picture")
    panel.unbind()
    panel.bind()
    with open(panel.device + "/epaper/kept_picture", "wb") as file:
        file.write(kept)
    assert panel.reference(screenshot(panel)) == glass


@tool_case(kernels=KERNELS)
def test_the_console_has_the_buffer_while_it_is_on():
    """While the console is on, /dev/fbN holds the console's text, not a KMS client's picture."""
    panel = quiet_panel(MONO)
    say(RESET + HIDE_CURSOR + "prompt")
    panel.set(console=1)
    panel.settle()
    console = panel.glass()
    fbdev = panel.fbdev()
    image = fbdev.image()

    def in_buffer():
        image.memory[:] = os.pread(fbdev.fd, len(image.memory), 0)
        return panel.reference(image)

    client, _ = panel.drawn()
    assert in_buffer() == console
    panel.set(console=0)
    assert in_buffer() == panel.glass() != console
    client.close()
    panel.set(console=1)
    time.sleep(0.2)
    panel.expect(console)
