# SPDX-License-Identifier: GPL-2.0-only
"""fbcon on the panel."""
import time

from epdtest import ALL_KERNELS, SLEEP_S, Panel, case, read
from epdtest.panel import INK_BLACK, INK_RED, INK_WHITE
from epdtest.terminal import HIDE_CURSOR, RESET, SHOW_CURSOR, WITH_CONSOLE, say, screenshot

MONO, COLOR = "aes200200a00", "epd1in54b-v2"
BLINK = "/sys/class/graphics/fbcon/cursor_blink"


def console_case(**options):
    return case(vm=WITH_CONSOLE, **options)


def console_on(name, **settings):
    panel = Panel(name, trace=0)
    say(RESET + HIDE_CURSOR)
    panel.set(**settings, console=1)
    assert panel.get("console_active") == "1"
    return panel


def first_line(panel):
    return panel.glass()[:16 * panel.width]


@console_case(name=[MONO, COLOR], kernels=ALL_KERNELS)
def test_text_reaches_the_glass(name):
    panel = console_on(name)
    say("plain grey \033[31mand then red\033[0m")
    panel.expect(screenshot(panel))
    line = first_line(panel)
    assert line.count(INK_BLACK) > line.count(INK_WHITE) > 50
    if name == COLOR:
        assert line.count(INK_RED) > 30


@console_case(invert=[0, 1])
def test_ansi_red_is_legible_on_black_and_white_glass(invert):
    panel = console_on(MONO, console_invert=invert)
    say("word")
    panel.settle()
    plain = panel.glass()
    assert len(set(plain)) == 2
    say("\r\033[31mword\033[0m")
    panel.expect(plain)


@console_case()
def test_bars_and_bold_text_stand_out():
    panel = console_on(MONO)
    for colors in ["0", "1", "37;44", "30;46", "30;47", "37;41"]:
        say(f"\033[{colors}mword\033[K\033[0m\r\n")
    size = 8 * panel.width  # a row of the 8x8 font
    for invert, page in enumerate([INK_BLACK, INK_WHITE]):
        panel.set(console_invert=invert)
        time.sleep(0.2)
        panel.settle()
        glass = panel.glass()
        plain, bold, blue, cyan, grey, red = (
            size - glass[row * size:(row + 1) * size].count(page) for row in range(6))
        assert 0 < plain == blue == red < bold < size / 2 < cyan < grey < size


@console_case()
def test_scrolling():
    panel = console_on("epd2in13-v1")
    for line in range(40):
        say(f"line {line}\r\n")
    panel.expect(screenshot(panel))


@console_case()
def test_dark_text_on_white_is_one_setting_and_spares_other_clients():
    panel = console_on(MONO)
    say("dark text on white")
    panel.settle()
    light_on_dark = screenshot(panel)
    panel.set(console_invert=1)
    panel.expect(light_on_dark, invert=True)
    assert first_line(panel).count(INK_WHITE) > first_line(panel).count(INK_BLACK) > 50
    panel.drawn()


@console_case(name=[MONO, COLOR], kernels=ALL_KERNELS)
def test_blinking_cursor_does_not_refresh(name):
    panel = console_on(name)
    say(RESET + "$ " + SHOW_CURSOR)
    time.sleep(SLEEP_S)
    panel.settle()
    panel.forget()
    time.sleep(60)
    stats = panel.stats()
    assert (stats.refreshes, stats.bytes, stats.asleep) == (0, 0, 1)
    assert read(BLINK) == "1"
    assert read("/sys/module/vt/parameters/global_cursor_default") != "0"

    with_cursor = panel.glass()
    say(HIDE_CURSOR)
    panel.settle()
    assert panel.glass() != with_cursor, "there was no cursor, so this proves nothing"

    say(SHOW_CURSOR + "ls")
    panel.expect(screenshot(panel))


@console_case(kernels=ALL_KERNELS)
def test_keeping_the_console_off_is_one_setting():
    panel = console_on(MONO)
    say("before")
    panel.settle()
    before = panel.glass()
    panel.set(console=0)
    assert panel.get("console_active") == "0"
    say("\r\nunseen" + SHOW_CURSOR)
    time.sleep(10)
    panel.expect(before)

    say(HIDE_CURSOR)
    panel.set(console=1)
    time.sleep(0.2)
    panel.expect(screenshot(panel))
    assert panel.glass() != before


@console_case(console=[0, 1], kernels=ALL_KERNELS)
def test_console_returns_after_a_client_only_if_it_is_on(console):
    panel = console_on(MONO)
    say("prompt")
    panel.settle()
    client, buffer = panel.drawn()
    card = panel.glass()
    panel.set(console=console)
    say("\r\nmore")
    time.sleep(2)
    panel.expect(card)
    client.close()
    time.sleep(2)
    panel.expect(screenshot(panel) if console else card)
