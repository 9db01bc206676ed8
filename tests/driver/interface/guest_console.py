# SPDX-License-Identifier: GPL-2.0-only
"""fbcon on the panel."""
import time

from tests.lib.guest import ALL_KERNELS, SLEEP_S, Panel, case, read
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE
from tests.lib.guest.terminal import (HIDE_CURSOR, RESET, SHOW_CURSOR, WITH_CONSOLE, row_height,
                                      say, screenshot)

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


def ink_by_row(panel):
    """For each row of text, the number of pixels that differ from the console's background."""
    panel.settle()
    page = INK_WHITE if panel.get("console_invert") == "1" else INK_BLACK
    glass, size = panel.glass(), row_height(panel) * panel.width
    return [size - glass.count(page, end - size, end) for end in range(size, len(glass) + 1, size)]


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


@console_case(invert=[0, 1])
def test_red_text_is_solid_red(invert):
    panel = console_on(COLOR, console_invert=invert)
    say("Warm words")
    panel.settle()
    text = INK_BLACK if invert else INK_WHITE
    plain = panel.glass()
    say("\r\033[31mWarm words\033[0m")
    panel.expect(plain.replace(bytes([text]), bytes([INK_RED])))


@console_case(invert=[0, 1], kernels=ALL_KERNELS)
def test_one_row_of_any_background_is_a_bar_and_more_are_the_page(invert):
    """One row with a background colour is shown inverted. Several rows get only an outline."""
    panel = console_on(MONO, console_invert=invert)
    say("\n\n\nword")
    plain = ink_by_row(panel)
    word, full = plain[3], row_height(panel) * panel.width
    for color in range(41, 48):
        say(f"\033[4H\033[30;{color}mword\033[K")
        assert ink_by_row(panel)[2:6] == [0, full - word, 0, 0]
        say("\r\n\033[K")
        assert ink_by_row(panel)[2:6] == [panel.width, word, panel.width, 0]
        say("\033[0m\033[K")
    say("\033[4Hword\033[K")
    assert ink_by_row(panel) == plain


@console_case()
def test_scrolling_takes_bars_and_outlines_along():
    """Inverted rows and the outlines of coloured areas scroll with their text."""
    panel = console_on(MONO)
    say("\n\n\n\033[7mbar\033[0m\r\n\n\033[44mblue\r\nbox \033[0m")
    before = ink_by_row(panel)
    say("\033[99H\n\n")
    assert ink_by_row(panel) == before[2:] + [0, 0]


@console_case()
def test_bold_text_is_thicker_and_keeps_its_gaps():
    def strokes(style):
        say(f"\r\033[{style}mMinimum WWW mmm")
        panel.settle()
        line = first_line(panel)
        return line.count(INK_WHITE), line.count(bytes([INK_WHITE, INK_BLACK]))

    panel = console_on(MONO)
    (plain, plain_gaps), (bold, bold_gaps) = strokes(0), strokes(1)
    assert bold > plain and bold_gaps == plain_gaps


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
    frames = panel.counters().frames
    time.sleep(60)
    stats = panel.stats()
    assert (stats.refreshes, stats.bytes, stats.asleep) == (0, 0, 1)
    # The rule for carets would keep a blinking cursor off the glass too, but not out of the frames.
    assert panel.counters().frames == frames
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
