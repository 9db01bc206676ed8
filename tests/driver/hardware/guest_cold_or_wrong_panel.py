# SPDX-License-Identifier: GPL-2.0-only
"""The driver does not harm glass that is cold, warming up, missing a waveform or misnamed."""
import time

from tests.lib.catalogue import catalogue
from tests.lib.guest import SLEEP_S, Panel, case, kernel_log, wait_until
from tests.lib.guest.commands import try_epdctl
from tests.lib.guest.system import LOG_WARNING

MONO = "aes200200a00"
PATCH = (43, 50, 15, 27)
PANEL_FAILED = 6
DAY_S = 24 * 60 * 60
# Pairs of (real controller, wrong panel name). The controller would run that panel's waveform for
# many minutes, so the driver is right to abort the refresh.
RUNAWAYS = {("ssd1683", "inky-what-" + ink) for ink in ("red", "red-ht", "yellow")}


def draw_card(panel):
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer)
    return client, buffer


def change(panel, client, buffer, seed, **options):
    client.show(buffer, buffer.noise(seed, PATCH), **options)
    panel.expect(buffer)


@case(name_and_percent=[("epd4in2-v2", 270), ("epd2in13-v4", 300), ("epd2in13-v4", 2500),
                        ("epd1in54b-v2", 640)])
def test_cold_glass_gets_its_picture(name_and_percent):
    name, percent = name_and_percent
    panel = Panel(name, otp_time_percent=percent, trace=0)
    client, buffer = draw_card(panel)
    panel.expect(buffer)
    change(panel, client, buffer, 1)
    stats = panel.stats()
    assert (stats.refreshes, stats.refreshes_aborted) == (2, 0)


@case()
def test_epdctl_says_that_a_refresh_is_slow():
    panel = Panel(MONO, otp_time_percent=500, trace=0)
    status, said = try_epdctl("clear")
    assert status == 0 and "slow" in said and panel.get("hint") == "none"
    panel.inject(otp_time_percent=100)
    assert try_epdctl("test") == (0, "")


@case(plays=["keep", "full", "blank"])
def test_glass_without_a_partial_waveform(plays):
    panel = Panel(MONO, otp="full", otp_missing=plays, otp_time_percent=150, trace=0)
    panel.allowed_violations.add("no-waveform")
    client, buffer = panel.drawn()
    began = time.monotonic()
    for seed in range(14):
        change(panel, client, buffer, seed)
    stats = panel.stats()
    assert not stats.refreshes_aborted and not panel.counters().errors
    assert stats.flashes <= 10 + (time.monotonic() - began) / 30, "these flashes are paced too"
    assert len(kernel_log.lines("allow_partial")) == 1
    assert panel.get("hint") == "no-partial" and "allow_partial" in try_epdctl("wait")[1]
    panel.set(allow_partial=0)
    assert panel.get("hint") == "none"


@case()
def test_partials_that_replay_the_fast_waveform_are_paced():
    panel = Panel("epd2in7-v2", otp="full,fast", trace=0)
    panel.allowed_violations.add("no-waveform")
    client, buffer = panel.drawn()
    change(panel, client, buffer, 0, refresh="fast")
    began = time.monotonic()
    for seed in range(1, 15):
        change(panel, client, buffer, seed, refresh="auto")
    assert set(panel.kinds()) == {"fast"} and panel.get("hint") == "no-partial"
    assert panel.stats().flashes <= 11 + (time.monotonic() - began) / 30

    # After deep sleep there is no waveform left to replay. The driver must not conclude from the
    # shorter refresh that the glass has a partial waveform after all.
    time.sleep(SLEEP_S)
    change(panel, client, buffer, 20)
    assert panel.get("hint") == "no-partial" and len(kernel_log.lines("allow_partial")) == 1


@case(plays=["keep", "full", "blank"])
def test_glass_without_a_fast_waveform(plays):
    panel = Panel(MONO, otp="full,partial", otp_missing=plays, trace=0)
    panel.allowed_violations.add("no-waveform")
    client, buffer = panel.drawn()
    for seed in range(3):
        change(panel, client, buffer, seed, refresh="fast")
    assert panel.stats().flashes == 3 and not panel.counters().errors


@case(percents=[(125, 100), (100, 60), (700, 100)])
def test_room_that_warms_is_no_error(percents):
    """Refreshes get shorter as the glass warms, which must not be reported as a fault."""
    panel = Panel("epd2in13-v4", otp_time_percent=percents[0], trace=0)
    assert try_epdctl("clear")[0] == 0
    panel.inject(otp_time_percent=percents[1])
    panel.forget()
    assert try_epdctl("test") == (0, "")
    assert panel.stats().flashes <= 2
    panel.forget()
    assert try_epdctl("clear") == (0, "")
    assert panel.stats().flashes == 1 and not panel.counters().errors


@case()
def test_warming_costs_one_repeat_for_each_kind_of_refresh():
    """A suddenly shorter refresh looks like a brown-out, so the driver repeats it in full."""
    panel = Panel("epd2in13-v4", otp_time_percent=150, trace=0)
    panel.set(clean_after=0)
    client, buffer = panel.drawn()
    for percent in 150, 100:
        time.sleep(5)
        panel.inject(otp_time_percent=percent)
        for seed in range(4):
            change(panel, client, buffer, percent + seed)
    # The driver times partials that begin with the voltage on separately from the others.
    assert 1 <= panel.kinds().count("full") <= 3


def misnamed(glass, name):
    """Return a virtual panel of type `glass` that the driver takes for the panel `name`."""
    kernel_log.allow("[drm]")
    panel = Panel(glass, modalias=name, clock=4000000, trace=0)
    # With the wrong name, the driver cannot avoid sending another controller's commands.
    panel.allowed_violations |= {
        "undefined-command", "parameter-count", "parameter-value", "no-waveform", "gate-count",
        "address-range", "voltage-range", "no-temperature", "register-after-reset", "analog-off",
        "voltage-left-on"}
    return panel


@case(glass=["v2", "v3", "v4"])
def test_advice_for_a_wrong_version_begins_with_the_name(glass):
    """If the wrong version of the 2.13" panel fails, the first advice is to check its name."""
    for name in sorted({"v2", "v3", "v4"} - {glass}):
        panel = misnamed("epd2in13-" + glass, "epd2in13-" + name)
        logged = len(kernel_log.lines("[drm]", LOG_WARNING))
        status, said = try_epdctl("test")
        if status:
            assert status == PANEL_FAILED and "name and version" in said.splitlines()[1]
            assert "* check the panel's name" in kernel_log.lines("[drm]", LOG_WARNING)[logged]
        else:
            assert not panel.counters().errors
        panel.remove()


@case(limit_s=DAY_S)
def test_retries_that_flash_stop_until_the_next_frame():
    panel = misnamed("epd2in13-v4", "epd2in13b-v4")
    client, buffer = draw_card(panel)
    time.sleep(3600)
    assert panel.stats().flashes == 4
    assert (panel.get("state"), panel.get("hint")) == ("failed", "gave-up")
    status, said = try_epdctl("wait")
    assert status == PANEL_FAILED and "waits for the next picture" in said

    for _ in range(3):
        client.show(buffer, buffer.noise(1, PATCH))
        time.sleep(1200)
    assert panel.stats().flashes == 5, "one try for a new picture, and none for the same again"


@case(breaks=["before"], name=[MONO])
@case(breaks=["asleep", "awake"], name=[MONO], slow=True)
@case(breaks=["before", "awake"], name=["epd2in13-v1", "epd2in13b-v4"], slow=True)
def test_broken_busy_wire_does_not_flash_the_glass_for_ever(name, breaks):
    kernel_log.allow("no panel answers")
    panel = Panel(name, trace=0, **dict(busy="low") if breaks == "before" else {})
    if breaks == "before":
        client, buffer = draw_card(panel)
    else:
        client, buffer = panel.drawn()
        time.sleep(SLEEP_S if breaks == "asleep" else 1)
        panel.inject(busy="low", otp_time_percent=500)
        client.show(buffer, buffer.noise(1, PATCH), refresh="full")
    time.sleep(3600)
    stats = panel.stats()
    assert stats.flashes <= 1 and not stats.refreshes_aborted and panel.get("error") == "no-panel"

    panel.inject(busy="normal")
    panel.wait_for_state("settled")
    panel.assert_glass(buffer)


@case()
def test_long_glitch_on_busy_cuts_no_refresh():
    panel = Panel(MONO, trace=0)
    panel.allowed_violations.add("command-while-busy")
    client, buffer = panel.drawn()
    panel.inject(busy_glitch_us=55000)
    client.show(buffer, buffer.noise(1, PATCH), refresh="full")
    wait_until(lambda: panel.stats().refreshing)
    time.sleep(2)
    panel.inject(busy_glitch_us=0)
    panel.expect(buffer)
    assert not panel.stats().refreshes_aborted


def look_alikes():
    """Groups of panels of equal size, as "NAME,NAME,...". A user may confuse any two of a group."""
    by_size = {}
    for name, entry in catalogue().items():
        size = entry["width"], entry["height"]
        by_size.setdefault(size, []).append(name)
    return [",".join(names) for names in by_size.values() if len(names) > 1]


@case(names=look_alikes, slow=True, limit_s=100 * DAY_S)
def test_every_wrong_name_does_no_harm(names):
    """Drives each panel under the name of every other panel of its size.

    Once the driver has settled or given up, its only timer is the daily refresh. That interval is
    shortened here, so that half an hour stands for two days.
    """
    # The timers of this many panels can make one interrupt slow.
    kernel_log.allow("hrtimer: interrupt took")
    names = names.split(",")
    pairs = [(glass, name) for glass in names for name in names if glass != name]
    harmed = []
    # Use nine panels at a time, since the guest's console would appear on a tenth (fbcon=map:9).
    for first in range(0, len(pairs), 9):
        panels = {pair: misnamed(*pair) for pair in pairs[first:first + 9]}
        for panel in panels.values():
            panel.set(maintenance_interval_s=1000)
            draw_card(panel)[0].close()
        time.sleep(1900)
        for pair, panel in panels.items():
            stats = panel.stats()
            at_rest = panel.get("state") == "settled" or panel.get("hint") == "gave-up"
            runs_away = (panel.info.controller, pair[1]) in RUNAWAYS
            if stats.refreshes_aborted != runs_away or stats.refreshes > 10 or not at_rest:
                harmed.append((*pair, stats.refreshes, stats.refreshes_aborted, at_rest))
            panel.allowed_violations.add("reset-in-refresh")
            panel.remove()
    assert not harmed
    return len(pairs)
