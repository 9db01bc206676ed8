# SPDX-License-Identifier: GPL-2.0-only
"""Whatever is drawn, flashes are rate-limited and the drive voltage is on only briefly."""
import time

from tests.lib.guest import BLACK, SLEEP_S, WHITE, Panel, case, kernel_log, read, write
from tests.lib.guest.stress import SPI_CORE_COMPLAINTS

PATCH = (43, 106, 15, 27)


def tick(panel, client, buffer, period_s, seconds, **options):
    began = time.monotonic()
    for count in range(1, int(seconds / period_s) + 1):
        client.show(buffer, buffer.noise(count, PATCH, [BLACK, WHITE]), **options)
        time.sleep(max(began + count * period_s - time.monotonic(), 0))


def starts(panel, kind):
    return [start for start, _, its in panel.refreshes() if its == kind]


@case()
def test_full_only_glass_gets_ten_in_a_row_and_then_one_in_30_s():
    panel = Panel("dee152152a", trace=0)
    client = panel.client()
    buffer = client.buffer()
    tick(panel, client, buffer, 1, 125)
    panel.expect(buffer)
    times = starts(panel, "full")
    assert times[9] - times[0] < 25
    assert [round(start - times[0]) for start in times[10:]] == [30, 60, 90, 120, 150]

    panel.forget()
    tick(panel, client, buffer, 4, 20, refresh="full")
    assert len(starts(panel, "full")) == 5, "a refresh that is asked for by name does not wait"


@case()
def test_controller_that_loses_the_old_picture_in_every_pause_is_paced():
    panel = Panel("epd2in13-v1", trace=0)
    write(panel.device + "/power/autosuspend_delay_ms", 0)
    client, buffer = panel.drawn()
    tick(panel, client, buffer, 6, 180)
    panel.expect(buffer)
    assert 10 < panel.stats().flashes <= 10 + 180 / 30


@case()
def test_retries_after_faults_that_come_and_go_are_paced():
    kernel_log.allow("SPI transfer failed", *SPI_CORE_COMPLAINTS)
    panel = Panel("aes200200a00", trace=0)
    client, buffer = panel.drawn()
    for seed in range(30):
        panel.inject(spi_fail_at=1, spi_fail_count=1)
        client.show(buffer, buffer.noise(seed, PATCH))
        time.sleep(6)
    assert 10 < panel.stats().flashes <= 10 + 180 / 30
    panel.wait_for_state("settled")
    panel.assert_glass(buffer)


@case()
def test_voltage_goes_off_while_a_flash_is_held_back():
    panel = Panel("aes200200a00", trace=0)
    panel.set(pace_burst=1, clean_limit=2)
    client, buffer = panel.drawn()
    tick(panel, client, buffer, 0.2, 3)
    time.sleep(2)
    assert panel.get("state") == "pending" and not panel.stats().analog_on
    panel.expect(buffer)
    assert panel.kinds() == ["partial", "partial", "full"]


@case(interval_s=[180, 60])
def test_cleanings_keep_their_distance(interval_s):
    """Cleanings are at least clean_interval_s apart."""
    panel = Panel("epd2in13-v4", trace=0)
    panel.set(cleaning="count")
    if interval_s != 180:
        panel.set(clean_interval_s=interval_s)
    client, buffer = panel.drawn()
    tick(panel, client, buffer, 5, 40 + 2 * interval_s + 10)
    panel.expect(buffer)
    first, second, third = starts(panel, "full")
    assert interval_s <= min(second - first, third - second) < interval_s + 10


@case(name=["epd4in2-v2", "epd2in13-v2"])
def test_voltage_is_not_held_for_changes_that_come_singly(name):
    panel = Panel(name, trace=0)
    client, buffer = panel.drawn()
    tick(panel, client, buffer, 1.5, 15)
    panel.expect(buffer)
    stats = panel.stats()
    assert stats.refreshes_partial == 10 and stats.voltage_us <= 2 * stats.refresh_us


@case(name=["epd2in9-v1", "epd4in2-v2"])
def test_panel_that_changes_every_two_minutes_keeps_its_ram(name):
    panel = Panel(name, trace=0)
    client, buffer = panel.drawn()
    time.sleep(120)
    tick(panel, client, buffer, 120, 3 * 120)
    panel.expect(buffer)
    stats = panel.stats()
    assert panel.kinds() == ["partial"] * 3 and stats.bytes <= 3 * 320 and not stats.analog_on
    time.sleep(SLEEP_S)
    assert panel.stats().asleep


@case()
def test_reading_the_temperature_does_not_keep_resetting_the_controller():
    panel = Panel("aes200200a00", read_back=1, temperature=21000, trace=0)
    client, buffer = panel.drawn()
    for _ in range(240):
        assert read(panel.device + "/epaper/temperature") == "21000"
        time.sleep(5)
    stats = panel.stats()
    assert stats.asleep and stats.resets <= 2 and stats.soft_resets <= 2
    panel.inject(temperature=4000)
    time.sleep(601)
    assert panel.get("temperature") == "4000"
