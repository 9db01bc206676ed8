# SPDX-License-Identifier: GPL-2.0-only
"""Commits never wait, the newest frame wins, and the chip's old picture matches the glass."""
import time

from tests.lib.guest import BLACK, WHITE, Panel, case, wait_until
from tests.lib.guest.client import NONBLOCK, PAGE_FLIP_EVENT, TEST_ONLY

PATCH = (43, 50, 15, 27)
PINGPONG = ["on", "off"]
# The two lists have a panel for each controller with partial refresh. Some use the OTP's waveforms,
# and some use waveforms that the driver sends.
GENERATIONS = ["epd2in13-v1", "epd2in13-v2", "aes200200a00"]
MORE_GENERATIONS = ["epd1in54-v1", "epd2in9-v1", "epd2in13-v3", "epd2in13-v4", "epd3in7",
                    "epd4in2-v2"]


def fall_asleep(panel):
    wait_until(lambda: panel.stats().asleep, timeout_s=600, step_s=20)


@case(name=["aes200200a00", "epd1in54b-v2"])
def test_commits_do_not_wait_and_the_newest_frame_wins(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(0, PATCH))
    wait_until(lambda: panel.stats().refreshing, step_s=0.01)
    for seed in range(1, 8):
        client.show(buffer, buffer.noise(seed, (9 * seed, 9 * seed, 30, 30)))
    assert panel.stats().refreshing and len(panel.kinds()) == 1
    panel.expect(buffer)
    assert len(panel.kinds()) == 2


@case()
def test_frame_is_taken_at_the_commit():
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1))
    client.show(buffer, buffer.noise(2))
    committed = panel.reference(buffer)
    buffer.fill(BLACK)
    panel.expect(committed)


@case(name=["aes200200a00", "epd1in54b-v2"])
def test_frame_equal_to_the_glass_sends_nothing(name):
    panel = Panel(name)
    client, _ = panel.drawn()
    twin = client.buffer()
    twin.card()
    twin.fill(0xf8f8f8, (190, 20, 5, 5))
    for _ in "awake", "asleep":
        client.show(twin)
        panel.settle(timeout_s=0.01)
        time.sleep(1)
        stats = panel.stats()
        assert (stats.bytes, stats.resets) == (0, 0)
        fall_asleep(panel)
        panel.forget()


@case()
def test_change_undone_while_it_waits_sends_nothing():
    panel = Panel("epd1in54b-v2")
    panel.set(pace_burst=1)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH))
    assert panel.get("state") == "pending"
    buffer.card()
    client.show(buffer)
    panel.expect(buffer)
    time.sleep(200)
    assert not panel.kinds()


@case()
def test_test_only_commit_changes_nothing():
    panel = Panel("aes200200a00")
    client, buffer = panel.drawn()
    card = panel.glass()
    client.show(buffer, buffer.noise(1), refresh="full", flags=TEST_ONLY)
    time.sleep(5)
    panel.expect(card)
    assert not panel.kinds()


@case(name=["aes200200a00", "epd1in54b-v2"])
def test_flip_events_come_promptly_but_at_most_60_a_second(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    started = time.monotonic()
    for seed in range(60):
        client.show(buffer, buffer.noise(seed, PATCH), flags=NONBLOCK | PAGE_FLIP_EVENT)
        client.wait_for_flip()
    elapsed = time.monotonic() - started
    assert 58 / 60 < elapsed < 2
    panel.expect(buffer)


@case(name=GENERATIONS)
@case(name=MORE_GENERATIONS, slow=True)
def test_partial_sends_only_the_changed_window(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, (0, 0, 8, 8)))
    panel.expect(buffer)
    panel.forget()
    buffer.noise(2, PATCH)
    client.show(buffer)
    panel.expect(buffer)
    sent = panel.stats().ram_bytes
    assert panel.kinds() == ["partial"]
    assert 0 < sent <= 3 * (3 * 27), "more than three copies of a window 3 bytes by 27 rows"


@case(name=GENERATIONS, pingpong=PINGPONG)
@case(name=MORE_GENERATIONS, pingpong=PINGPONG, slow=True)
def test_frames_a_b_a(name, pingpong):
    """A patch returns to earlier content, which goes wrong if the old picture in RAM is stale."""
    panel = Panel(name, pingpong=pingpong)
    client, buffer = panel.drawn()
    elsewhere = (80, 120, 21, 30)
    for seed, rect in (1, PATCH), (2, PATCH), (1, PATCH), (3, elsewhere), (2, PATCH):
        client.show(buffer, buffer.noise(seed, rect))
        panel.expect(buffer)
    assert panel.kinds() == ["partial"] * 5


@case(name=GENERATIONS, pingpong=PINGPONG, power_cut=[False, True])
@case(name=MORE_GENERATIONS, pingpong=PINGPONG, power_cut=[True], slow=True)
def test_partial_after_deep_sleep(name, pingpong, power_cut):
    panel = Panel(name, pingpong=pingpong)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH))
    panel.expect(buffer)
    fall_asleep(panel)
    if power_cut:
        panel.inject(power_cut=1)
    for seed in 2, 3:
        client.show(buffer, buffer.noise(seed, (20 * seed, 60, 33, 33)))
        panel.expect(buffer)
    # First-generation controllers cannot be given the old picture again after deep sleep.
    banked = panel.info.controller in ("il3895", "ssd1608")
    assert panel.kinds() == ["partial", "full" if banked else "partial", "partial"]


@case(name=["epd2in13-v1", "epd2in13-v2", "epd2in13-v3"])
def test_each_refresh_runs_with_its_own_host_waveform(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    modes = ["partial", "partial", "full", "partial", "partial", "full"]
    used = set()
    for seed, mode in enumerate(modes):
        client.show(buffer, buffer.noise(seed, PATCH, [BLACK, WHITE]), refresh=mode)
        panel.expect(buffer)
        stats = panel.stats()
        used.add((mode, stats.last_waveform, stats["last_lut_crc32"], stats.last_vcom_mv))
    assert panel.kinds() == modes
    assert sorted(entry[:2] for entry in used) == [("full", "host"), ("partial", "host")]
