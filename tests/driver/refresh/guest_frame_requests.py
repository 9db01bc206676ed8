# SPDX-License-Identifier: GPL-2.0-only
"""Each frame has a number to wait for, and keeps the refresh mode that was requested for it."""
import os
import select
import time

from tests.lib.guest import BLACK, WHITE, Panel, case

MONO, COLOR, QUICK_COLOR = "epd2in13-v4", "epd1in54b-v2", "epd4in2b-v2"
PATCH = (16, 8, 15, 20)


def change(client, buffer, seed, **options):
    client.show(buffer, buffer.noise(seed, PATCH, [BLACK, WHITE]), **options)


def wait_for_frame(panel, number):
    """Wait until frame `number` is on the glass, in the way that docs/ABI describes."""
    fd = os.open(panel.device + "/epaper/shown_frame", os.O_RDONLY)
    poller = select.poll()
    poller.register(fd, select.POLLPRI)
    while int(os.pread(fd, 32, 0)) < number:
        assert poller.poll(600_000), "poll() was not woken"
    os.close(fd)


def set_paced(client):
    client.commit([(client.pipe.crtc, "epaper_paced", 1)])


@case(through=["kms", "fbdev"])
def test_frame_is_shown_while_a_newer_one_waits(through):
    panel = Panel(COLOR, trace=0)
    panel.set(pace_burst=1)
    assert panel.get("newest_frame") == panel.get("shown_frame") == "0"
    user = panel.client() if through == "kms" else panel.fbdev()
    image, draw = (user.buffer(), user.show) if through == "kms" else (user.image(), user.write)
    image.card()
    draw(image)
    mine, wanted = int(panel.get("newest_frame")), panel.reference(image)
    panel.wait_for_state("refreshing")
    image.noise(1, PATCH)
    draw(image)

    wait_for_frame(panel, mine)
    panel.assert_glass(wanted)
    assert panel.get("state") == "pending" and int(panel.get("newest_frame")) > mine


@case()
def test_frame_that_changes_nothing_counts_as_shown():
    panel = Panel(MONO, trace=0)
    client, buffer = panel.drawn()
    before = int(panel.get("shown_frame"))
    client.show(buffer)
    wait_for_frame(panel, before + 1)
    assert panel.kinds() == []
    panel.set(refresh="full")
    wait_for_frame(panel, before + 2)
    assert panel.kinds() == ["full"] and not panel.stats().refreshing


@case()
def test_mode_asked_for_under_freeze_stays_with_its_frame():
    panel = Panel(MONO, trace=0)
    client, buffer = panel.drawn()
    panel.set(freeze=1)
    change(client, buffer, 1, refresh="fast")
    time.sleep(10)
    assert panel.kinds() == [] and panel.get("state") == "pending"
    panel.set(freeze=0)
    panel.expect(buffer)
    assert panel.kinds() == ["fast"]


@case()
def test_replaced_frame_hands_on_a_flash_but_not_a_wish_for_a_partial():
    """A frame that replaces a waiting one inherits a request for "full", but not "partial"."""
    for name, asked in (MONO, "full"), (QUICK_COLOR, "partial"):
        panel = Panel(name, trace=0)
        client, buffer = panel.drawn()
        panel.set(freeze=1)
        change(client, buffer, 1, refresh=asked)
        change(client, buffer, 2, refresh="auto")
        panel.set(freeze=0)
        panel.expect(buffer)
        assert panel.kinds() == ["full"]


@case()
def test_paced_request_waits_and_is_skipped_if_it_would_change_nothing():
    panel = Panel(MONO, trace=0)
    panel.set(pace_burst=1)
    client, buffer = panel.drawn()
    began = time.monotonic()
    set_paced(client)
    client.show(buffer, refresh="full")
    panel.expect(buffer)
    change(client, buffer, 1, refresh="auto")
    panel.expect(buffer)
    assert panel.kinds() == ["partial"]

    client.show(buffer, refresh="full")
    panel.expect(buffer)
    assert panel.kinds() == ["partial", "full"] and panel.refreshes()[1][0] - began > 25
    client.close()
    client = panel.client()
    assert client.get(client.pipe.crtc, "epaper_paced") == 0


@case()
def test_paced_partials_give_way_to_cleaning():
    """With epaper_paced, a request for "partial" becomes a full refresh at clean_limit."""
    panel = Panel(QUICK_COLOR, trace=0)
    panel.set(clean_limit=2)
    client, buffer = panel.drawn()
    set_paced(client)
    for seed in range(3):
        change(client, buffer, seed, refresh="partial")
        panel.expect(buffer)
    assert panel.kinds() == ["partial", "partial", "full"]


@case()
def test_loop_that_changes_the_border_is_paced():
    panel = Panel(MONO, trace=0)
    _, buffer = panel.drawn()
    for border in 30 * ["black", "white"]:
        panel.set(border=border)
        time.sleep(3)
    panel.expect(buffer)
    assert panel.stats().flashes <= 10 + 180 / 30
