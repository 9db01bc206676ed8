# SPDX-License-Identifier: GPL-2.0-only
"""Simulations of typical uses of the screen. Each workload ends by checking the glass."""
import random
import time

from .image import BLACK, WHITE
from .system import write
from .terminal import RESET, SHOW_CURSOR, say, screenshot

INKS = [BLACK, WHITE]
WORDS = "the quick brown fox jumps over a lazy dog while the owners write novels".split()


def repeat(panel, draw, period_s, count):
    """Call draw(buffer, number) at each period. Returns the kinds of all refreshes, in order."""
    client, buffer = panel.drawn()
    kinds, began = {}, time.monotonic()
    for number in range(1, count + 1):
        time.sleep(max(began + number * period_s - time.monotonic(), 0))
        # The virtual panel lists only its latest refreshes.
        if number % 50 == 0:
            kinds |= {start: kind for start, _, kind in panel.refreshes()}
        client.show(buffer, *draw(buffer, number))
    time.sleep(min(period_s, 30))
    panel.expect(buffer)
    return [*(kinds | {start: kind for start, _, kind in panel.refreshes()}).values()]


def clock(buffer, number):
    """A clock of four digits across the screen. Redraws those that change at minute `number`."""
    width, height = buffer.width // 4, buffer.height // 2
    places = [place for place, period in enumerate([600, 60, 10, 1]) if number % period == 0]
    return [buffer.noise(4 * number + place, (place * width, height // 2, width, height), INKS)
            for place in places]


def digit(buffer, number):
    """Redraws only the clock's last digit."""
    return clock(buffer, 10 * number + 1)


def page(buffer, number):
    """A page of text, imitated by lines of sparse black pixels."""
    return [buffer.noise(100 * number + y, (8, y, buffer.width - 16, 10), [BLACK] + 5 * [WHITE])
            for y in range(8, buffer.height - 18, 16)]


def photograph(buffer, number):
    """A dithered photograph, letterboxed into the middle third of the screen."""
    return [buffer.noise(number, (0, buffer.height // 3, buffer.width, buffer.height // 3), INKS)]


def caption(buffer, number):
    return [buffer.noise(number, (0, buffer.height * 5 // 6, buffer.width, buffer.height // 6),
                         INKS)]


def clock_and_photograph(buffer, number):
    """A caption that changes every minute, with a new photograph at every tenth change."""
    return caption(buffer, number) + (photograph(buffer, number) if number % 10 == 0 else [])


def captioned_photographs(panel, period_s, count):
    """Draw each photograph once its caption is shown. Returns the photographs' refresh kinds."""
    client, buffer = panel.drawn()
    kinds = []
    for number in range(count):
        time.sleep(period_s)
        for draw in caption, photograph:
            panel.forget()
            client.show(buffer, *draw(buffer, number))
            panel.settle()
        kinds += panel.kinds()
    panel.expect(buffer)
    return kinds


def reader(panel, count):
    """Turn a page every 20 to 50 s, at least `count` times and until a cleaning is due.

    Returns the refresh kinds of the first `count` page turns, the number of refreshes between
    turns, and the seconds from the last turn to the cleaning.
    """
    rng = random.Random(1)
    client, buffer = panel.drawn()
    turns, between = [], 0
    while len(turns) < count or turns[-5:] != 5 * ["partial"]:
        panel.forget()
        time.sleep(rng.uniform(20, 50))
        between += len(panel.kinds())
        client.show(buffer, *page(buffer, len(turns)))
        panel.settle()
        turns.append(panel.kinds()[-1])
    time.sleep(300)
    panel.expect(buffer)
    (_, turned, _), (cleaned, _, _) = panel.refreshes()[-2:]
    return turns[:count], between, cleaned - turned


def longest_run_of_partials(kinds):
    return max(map(len, "".join("p" if kind == "partial" else " " for kind in kinds).split()),
               default=0)


def typing(panel, seconds):
    """Type 60 words a minute on the console, with a pause after each sentence.

    Returns the number of keys, of flashes, and of the flashes that began within a sentence.
    """
    rng = random.Random(1)
    say(RESET + SHOW_CURSOR)
    time.sleep(10)
    panel.forget()
    keys, sentences, flashes = 0, [], set()
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        began = time.monotonic()
        for key in " ".join(rng.choices(WORDS, k=rng.randint(8, 25))) + ". ":
            write("/dev/tty1", key)
            keys += 1
            time.sleep(0.2)
        sentences.append((began, time.monotonic()))
        time.sleep(rng.choice([1, 2, 4, 6]))
        flashes |= {start for start, _, kind in panel.refreshes() if kind != "partial"}
    panel.expect(screenshot(panel))
    return keys, len(flashes), sum(first <= start <= last for start in flashes
                                   for first, last in sentences)
