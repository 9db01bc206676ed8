# SPDX-License-Identifier: GPL-2.0-only
"""When ghosts are cleaned away: by how much has changed and how long ago, or by count."""
import random
import time

from epdtest import Panel, case, fails_with, workloads
from epdtest.commands import epdctl, quiet_panel, tool_case
from epdtest.terminal import WITH_CONSOLE

MONO = "aes200200a00"
PATCH = (43, 50, 15, 27)
HOUR_S = 3600


def changes(panel, client, buffer, count, rect=PATCH, gap_s=0.1, **options):
    for seed in range(count):
        client.show(buffer, buffer.noise(panel.stats().now_us % 2**31 + seed, rect), **options)
        panel.settle()
        time.sleep(gap_s)


def counting_panel():
    panel = Panel(MONO, trace=0)
    panel.set(cleaning="count")
    return panel, *panel.drawn()


@case(limit_s=3 * HOUR_S)
def test_minute_clock_is_cleaned_once_an_hour():
    kinds = workloads.repeat(Panel(MONO, trace=0), workloads.clock, 60, 65)
    assert kinds.count("full") == 1 and workloads.longest_run_of_partials(kinds) in (60, 61)


@tool_case(slow=True)
def test_clock_of_epdctl_text_that_fills_the_screen_is_a_small_change():
    panel = quiet_panel("epd2in13-v4", rotation=90, trace=0)
    for minute in range(9 * 60 + 8, 9 * 60 + 22):
        epdctl("text", f"{minute // 60:02}:{minute % 60:02}")
        time.sleep(60)
    assert panel.kinds() == ["full"] + 13 * ["partial"]


@case(slow=True)
def test_second_clock_is_cleaned_though_it_never_pauses():
    kinds = workloads.repeat(Panel(MONO, trace=0), workloads.clock, 1, 1100)
    assert kinds.count("full") == 1 and workloads.longest_run_of_partials(kinds) == 1000


@case(slow=True, vm=WITH_CONSOLE)
def test_typing_is_cleaned_only_in_pauses():
    _, flashes, in_mid_sentence = workloads.typing(Panel("epd4in2-v2", trace=0), 300)
    assert 1 <= flashes <= 2 and not in_mid_sentence


@case()
def test_fifth_page_is_cleaned_at_the_next_pause():
    kinds = workloads.repeat(Panel(MONO, trace=0), workloads.page, 60, 10)
    assert kinds == 2 * (5 * ["partial"] + ["full"])


@tool_case(slow=True)
def test_pages_of_epdctl_text_count_as_pages():
    panel = quiet_panel("epd4in2-v2", trace=0)
    for seed in range(6):
        epdctl("text", " ".join(random.Random(seed).choices(workloads.WORDS, k=60)))
        time.sleep(60)
    assert panel.kinds() == ["full"] + 5 * ["partial"] + ["full"]


@case()
def test_pages_without_a_pause_are_interrupted_after_50():
    panel = Panel(MONO, trace=0)
    changes(panel, *panel.drawn(), 52, rect=None)
    assert panel.kinds() == ["partial"] * 50 + ["full", "partial"]


@case()
def test_photograph_after_minutes_of_quiet_is_one_full_refresh():
    assert workloads.repeat(Panel(MONO, trace=0), workloads.photograph, 120, 3) == 3 * ["full"]


@case(limit_s=12 * HOUR_S)
def test_small_change_each_hour_is_cleaned_after_five():
    kinds = workloads.repeat(Panel(MONO, trace=0), workloads.digit, HOUR_S, 6)
    assert kinds == 5 * ["partial"] + ["full", "partial"]


@case(setting=["clean_after", "clean_limit"])
def test_setting_a_count_selects_counting(setting):
    panel = Panel(MONO, trace=0)
    with fails_with("ERANGE"):
        panel.set(**{setting: 10001})
    assert panel.get("cleaning") == "auto"
    panel.set(**{setting: panel.get(setting)})
    assert panel.get("cleaning") == "count"
    kinds = workloads.repeat(panel, workloads.photograph, 200, 5)
    assert kinds == 5 * ["partial"] + ["full"]


@case()
def test_by_count_the_fifth_partial_is_cleaned_at_the_next_pause():
    panel, client, buffer = counting_panel()
    changes(panel, client, buffer, 4)
    time.sleep(30)
    assert panel.kinds() == ["partial"] * 4
    changes(panel, client, buffer, 1)
    assert panel.get("state") == "settled"
    time.sleep(60)
    assert panel.kinds() == ["partial"] * 5 + ["full"]
    fifth, cleaning = panel.refreshes()[-2:]
    assert 3 <= cleaning[0] - fifth[1] < 3.2
    assert panel.counters().cleanings == 1
    panel.expect(buffer)


@case()
def test_by_count_continuous_typing_is_interrupted_after_50():
    panel, client, buffer = counting_panel()
    changes(panel, client, buffer, 52)
    assert panel.kinds() == ["partial"] * 50 + ["full", "partial"]
    panel.expect(buffer)


@case()
def test_counts_are_tunable():
    panel = Panel(MONO)
    client, buffer = panel.drawn()
    panel.set(clean_after=2, clean_limit=3, clean_delay_ms=10000, clean_interval_s=0)
    changes(panel, client, buffer, 6, gap_s=8)
    assert panel.kinds() == ["partial"] * 3 + ["full"] + ["partial"] * 2
    time.sleep(8)
    assert panel.kinds()[6:] == ["full"]

    panel.forget()
    changes(panel, client, buffer, 4, refresh="partial")
    assert panel.kinds() == ["partial"] * 4, "explicit requests are exempt from the limit"
    panel.set(clean_after=0, clean_limit=0)
    changes(panel, client, buffer, 2, gap_s=15, refresh="auto")
    assert panel.kinds() == ["partial"] * 6
