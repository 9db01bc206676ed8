# SPDX-License-Identifier: GPL-2.0-only
"""Drive voltage, deep sleep, the daily refresh and wear."""
import os
import time

from tests.lib.guest import DATASHEET_PANELS, SLEEP_S, Panel, case, read, write
from tests.lib.guest.tracing import Tracer, module_range

PATCH = (43, 50, 15, 27)
DAY_S = 24 * 60 * 60


def burst(panel, client, buffer, seed):
    for step in range(2):
        client.show(buffer, buffer.noise(2 * seed + step, PATCH))
        panel.settle()


@case(name=["aes200200a00", "epd2in13-v1", "epd2in13-v2", "epd2in13-v3"])
def test_voltage_stays_on_through_a_burst_and_goes_off_within_2_s(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    switched_off = set()
    for seed in range(4):
        burst(panel, client, buffer, seed)
        time.sleep(0.95)
        stats = panel.stats()
        assert stats.analog_on
        switched_off.add(stats.last_analog_off_us)
    assert len(switched_off) == 1
    time.sleep(2)
    stats = panel.stats()
    assert not stats.analog_on
    assert stats.last_analog_off_us - stats.last_end_us <= 2e6


@case()
def test_partial_within_a_burst_is_timed():
    """partial_ms is also measured for a refresh that begins with the drive voltage still on."""
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    burst(panel, client, buffer, 0)
    warm_ms = panel.counters().partial_ms
    panel.inject(otp_time_percent=300)
    client.show(buffer, buffer.noise(1))
    panel.expect(buffer)
    assert panel.counters().partial_ms > 2 * warm_ms > 0


@case()
def test_voltage_hold_is_tunable():
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    for hold_ms in 0, 1800:
        panel.set(power_hold_ms=hold_ms)
        burst(panel, client, buffer, hold_ms)
        panel.expect(buffer)
        time.sleep(3)
        stats = panel.stats()
        held_ms = (stats.last_analog_off_us - stats.last_end_us) / 1000
        assert not stats.analog_on and hold_ms <= held_ms <= min(hold_ms + 300, 2000)


@case()
def test_voltage_goes_off_although_equal_frames_keep_coming():
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    burst(panel, client, buffer, 0)
    for _ in range(8):
        client.show(buffer, buffer.noise(1, PATCH))
        time.sleep(0.4)
    assert panel.kinds() == ["partial"] * 2 and not panel.stats().analog_on


@case(name=DATASHEET_PANELS)
def test_full_refresh_ends_with_voltage_off_and_sleep_follows(name):
    panel = Panel(name)
    _, buffer = panel.drawn()
    assert not panel.stats().analog_on
    assert read(panel.device + "/power/runtime_status") == "active"
    time.sleep(SLEEP_S if "partial" in panel.modes else 60)
    assert panel.stats().asleep
    assert read(panel.device + "/power/runtime_status") == "suspended"
    panel.expect(buffer)


@case(busy_ms=[0, 9])
def test_waking_takes_only_as_long_as_the_controller_is_busy(busy_ms):
    panel = Panel("epd2in13-v4", reset_busy_ms=busy_ms, busy_delay_ms=1, clock=4000000, trace=0)
    client, buffer = panel.drawn()
    time.sleep(SLEEP_S)
    assert panel.stats().asleep
    panel.forget()
    client.show(buffer, buffer.noise(1, PATCH), rest_s=0.1)
    panel.expect(buffer)
    # The reset pulse, the wait after the soft reset and the two planes take 29 ms.
    waited_ms = 1000 * panel.refreshes()[0][0] - client.timing.start_ns / 1e6
    assert waited_ms < 34 + busy_ms


@case(limit_s=SLEEP_S + 30)
def test_waking_waits_for_the_supply_if_a_stretched_reset_pulse_has_cut_it():
    """A real-time task keeps the driver from ending the pulse, on a board where that cuts power."""
    panel = Panel("epd2in13-v4", reset_cuts_power=1, trace=0)
    client, buffer = panel.drawn()
    time.sleep(SLEEP_S)
    assert panel.stats().asleep
    panel.forget()
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    client.show(buffer, buffer.noise(1, PATCH))
    while not panel.stats().resets:
        time.sleep(0.0002)
    until = time.monotonic() + 0.006
    while time.monotonic() < until:
        pass
    os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    panel.expect(buffer)
    assert panel.stats().power_cuts == 1


@case()
def test_sleep_delay_is_tunable():
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    write(panel.device + "/power/autosuspend_delay_ms", 0)
    for seed in range(2):
        client.show(buffer, buffer.noise(seed, PATCH))
        panel.expect(buffer)
        time.sleep(2.5)
        assert panel.stats().asleep


@case()
def test_panel_sleeps_while_a_frame_is_held_back():
    panel = Panel("epd1in54b-v2")
    panel.set(pace_burst=1)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH))
    time.sleep(60)
    assert panel.get("state") == "pending" and panel.stats().asleep
    panel.expect(buffer)


@case(interval_s=[DAY_S], slow=True, limit_s=2 * DAY_S)
@case(interval_s=[700])
def test_idle_panels_wake_only_for_the_daily_refresh(interval_s):
    mono, color, exempt, undrawn = [Panel(name) for name in (
        "aes200200a00", "epd1in54b-v2", "dee152152a", "epd2in13-v1")]
    if interval_s != DAY_S:
        for panel in mono, color, undrawn:
            panel.set(maintenance_interval_s=interval_s)
    exempt.set(maintenance_interval_s=0)
    pictures, drawn_at = {}, {}
    for panel in exempt, mono, color:
        client, _ = panel.drawn()
        pictures[panel], drawn_at[panel] = panel.glass(), time.monotonic()
        client.close()
    time.sleep(SLEEP_S)
    for panel in pictures:
        panel.forget()

    start, end = module_range("ssd16xx_epd")
    ours = f"function >= {start:#x} && function < {end:#x}"
    callbacks = ["workqueue/workqueue_execute_start", "timer/timer_expire_entry",
                 "timer/hrtimer_expire_entry"]
    with Tracer(*callbacks, filter=ours) as tracer:
        time.sleep(drawn_at[mono] + interval_s - 2 - time.monotonic())
        woken = tracer.lines("ssd16xx")
        assert not woken
        assert all(panel.stats().bytes == 0 for panel in Panel.present)
        # The timer wheel may be late by an eighth of a long delay; the daily refresh may not.
        time.sleep(SLEEP_S)
        assert tracer.lines("ssd16xx"), "the tracer cannot see the driver's work"

    for panel in mono, color:
        (start, _, kind), = panel.refreshes()
        assert kind == "full" and abs(start - drawn_at[panel] - interval_s) < 20
        assert panel.stats().asleep
        panel.expect(pictures[panel])
    assert exempt.stats().bytes == undrawn.stats().bytes == 0


@case(seconds=[2 * 60 * 60], slow=True, limit_s=DAY_S)
def test_terminal_that_redraws_every_second(seconds):
    panel = Panel("epd2in13-v2", trace=0)
    client, buffer = panel.drawn()
    for second in range(seconds):
        client.show(buffer, buffer.noise(second, (8, 4, 16, 8)), rest_s=1)
    panel.expect(buffer)
    stats = panel.stats()
    assert stats.partials_since_full_max == 500
    assert stats.refreshes_partial > 0.9 * seconds
    assert stats.voltage_idle_max_us <= 2e6
