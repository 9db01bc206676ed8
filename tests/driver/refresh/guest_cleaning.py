# SPDX-License-Identifier: GPL-2.0-only
"""When ghosts are cleaned away: by how much has changed and how long ago, or by count."""
import random
import time

from tests.lib.guest import Panel, case, fails_with, workloads
from tests.lib.guest.commands import epdctl, quiet_panel, tool_case
from tests.lib.guest.terminal import WITH_CONSOLE

MONO, KEEPS_BLACK = "aes200200a00", "epd4in2-v2"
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
    assert kinds.count("full") == 1 and workloads.longest_run_of_partials(kinds) in (59, 60, 61)


@tool_case(slow=True)
def test_clock_of_epdctl_text_that_fills_the_screen_is_a_small_change():
    panel = quiet_panel("epd2in13-v4", rotation=90, trace=0)
    for minute in range(9 * 60 + 8, 9 * 60 + 22):
        epdctl("text", f"{minute // 60:02}:{minute % 60:02}")
        time.sleep(60)
    assert panel.kinds() == ["full"] + 13 * ["partial"]


@case(name=[MONO], limit=[500], slow=True)
@case(name=[KEEPS_BLACK], limit=[1000], slow=True)
def test_second_clock_is_cleaned_though_it_never_pauses(name, limit):
    kinds = workloads.repeat(Panel(name, trace=0), workloads.digit, 1, limit + 20)
    assert kinds.count("full") == 1 and workloads.longest_run_of_partials(kinds) == limit


@case(name=[MONO], flashes=[1])
@case(name=[KEEPS_BLACK], flashes=[0], slow=True)
def test_black_that_fades_is_cleaned_after_100_small_changes(name, flashes):
    kinds = workloads.repeat(Panel(name, trace=0), workloads.digit, 10, 110)
    assert kinds[100:].count("full") == kinds.count("full") == flashes


@case(name=[KEEPS_BLACK, "epd2in13-v4"], slow=True, vm=WITH_CONSOLE)
def test_typing_is_cleaned_only_in_pauses(name):
    panel = Panel(name, rotation=90 * (name != KEEPS_BLACK), trace=0)
    _, flashes, in_mid_sentence = workloads.typing(panel, 300)
    assert 1 <= flashes <= 2 and not in_mid_sentence


@case()
def test_reader_is_cleaned_by_a_page_turn_or_a_minute_after_the_last():
    """In an e-book reader, a page turn does the due cleaning, or else a minute's pause does."""
    turns, between, cleaned_after_s = workloads.reader(Panel(MONO, trace=0), 14)
    assert turns.count("full") == 2 and turns.index("full") == 5
    assert not between and 55 < cleaned_after_s < 70


@case()
def test_clock_beside_a_page_brings_no_flash_in_mid_page():
    panel = Panel(MONO, trace=0)
    client, buffer = panel.drawn()
    for number in range(6):
        changes(panel, client, buffer, 1, gap_s=20)
        client.show(buffer, *workloads.page(buffer, number))
        time.sleep(20)
    assert panel.kinds() == 11 * ["partial"] + ["full"]
    assert not panel.counters().cleanings


@case()
def test_pages_that_name_a_partial_refresh_are_cleaned_at_the_next_pause():
    panel = Panel(MONO, trace=0)
    changes(panel, *panel.drawn(), 6, rect=None, gap_s=20, refresh="partial")
    assert panel.kinds() == 5 * ["partial"] + ["full", "partial"]


@case(delay_ms=[3000, 10000])
def test_own_clean_delay_is_the_pause_after_any_change(delay_ms):
    """Once clean_delay_ms has been written, a cleaning follows that pause, even for pages."""
    panel = Panel(MONO, trace=0)
    panel.set(clean_delay_ms=delay_ms)
    assert workloads.repeat(panel, workloads.page, 40, 6) == 5 * ["partial"] + ["full", "partial"]
    fifth, cleaning = panel.refreshes()[4:6]
    assert 0 <= cleaning[0] - fifth[1] - delay_ms / 1000 < 0.2
    assert panel.get("cleaning") == "auto"


def next_flash(panel, client, buffer):
    """Turn six pages, and return the refresh kind of the sixth, which does the cleaning."""
    panel.forget()
    changes(panel, client, buffer, 6, rect=None, gap_s=40, refresh="auto")
    assert panel.kinds()[:-1] == 5 * ["partial"]
    return panel.kinds()[-1]


@case(limit_s=30 * HOUR_S, slow=True)
def test_fast_waveform_cleans_where_it_is_proven_but_not_once_a_day_or_in_the_cold():
    """epd4in26 cleans with a fast refresh, but with a full one once a day and when it is cold."""
    panel = Panel("epd4in26", trace=0)
    drawing = panel, *panel.drawn()
    assert next_flash(*drawing) == "fast"
    panel.forget()
    changes(*drawing, 4, gap_s=6 * HOUR_S - 50)
    changes(*drawing, 1, gap_s=10)
    assert panel.kinds() == 5 * ["partial"] + ["full"]

    changes(*drawing, 1, rect=None, gap_s=40, refresh="full")
    assert next_flash(*drawing) == "fast"
    panel.inject(otp_time_percent=200)
    assert next_flash(*drawing) == "full"
    panel.expect(drawing[-1])


@tool_case(slow=True)
def test_pages_of_epdctl_text_count_as_pages():
    panel = quiet_panel("epd4in2-v2", trace=0)
    for seed in range(7):
        epdctl("text", " ".join(random.Random(seed).choices(workloads.WORDS, k=60)))
        time.sleep(40)
    assert panel.kinds() == ["full"] + 5 * ["partial"] + ["full"]
    assert not panel.counters().cleanings


@case()
def test_pages_without_a_pause_are_interrupted_after_50():
    panel = Panel(MONO, trace=0)
    changes(panel, *panel.drawn(), 52, rect=None)
    assert panel.kinds() == ["partial"] * 50 + ["full", "partial"]


@case()
def test_photograph_after_minutes_of_quiet_is_one_full_refresh():
    assert workloads.repeat(Panel(MONO, trace=0), workloads.photograph, 120, 3) == 3 * ["full"]


@case()
def test_photograph_is_one_full_refresh_beside_a_clock_or_after_its_caption():
    panel = Panel(MONO, trace=0)
    kinds = workloads.repeat(panel, workloads.clock_and_photograph, 60, 20)
    assert kinds == 2 * (9 * ["partial"] + ["full"])
    panel.remove()
    assert workloads.captioned_photographs(Panel(MONO, trace=0), 600, 2) == 2 * ["full"]


@case()
def test_page_soon_after_one_that_replaced_greys_is_no_new_picture():
    panel = Panel("epd2in7-v2", trace=0)
    client, buffer = panel.drawn()
    changes(panel, client, buffer, 1, rect=None, gap_s=200, refresh="gray")
    panel.forget()
    changes(panel, client, buffer, 2, rect=None, gap_s=20, refresh="auto")
    assert panel.kinds() == ["full", "partial"]


@case(limit_s=12 * HOUR_S, slow=True)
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
