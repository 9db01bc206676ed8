# SPDX-License-Identifier: GPL-2.0-only
"""Which refresh the driver picks, and when: gathering, pacing and explicit requests."""
import time

from tests.lib.guest import BLACK, RED, WHITE, Panel, case, fails_with

PATCH = (43, 50, 15, 27)
MONO, COLOR = "aes200200a00", "epd1in54b-v2"


def type_characters(panel, client, buffer, count, gap_s=0.1, **options):
    for seed in range(count):
        client.show(buffer, buffer.noise(panel.stats().now_us % 2**31 + seed, PATCH), **options)
        panel.settle()
        time.sleep(gap_s)


def starts(panel):
    return [start for start, _, _ in panel.refreshes()]


@case(name=[MONO, "epd2in13-v1", "dee152152a", COLOR])
def test_first_frame_is_full_and_later_ones_partial_where_possible(name):
    panel = Panel(name)
    client = panel.client()
    type_characters(panel, client, client.buffer(), 3)
    later = "partial" if name in (MONO, "epd2in13-v1") else "full"
    assert panel.kinds() == ["full", later, later]
    assert ("partial" in panel.modes) == (later == "partial")


@case()
def test_partials_can_be_turned_off_for_glass_without_them():
    panel = Panel(MONO, otp="full")
    panel.set(allow_partial=0)
    client, buffer = panel.drawn()
    type_characters(panel, client, buffer, 1)
    type_characters(panel, client, buffer, 1, refresh="partial")
    assert panel.kinds() == ["full", "full"]
    panel.expect(buffer)


@case()
def test_color_glass_gets_a_burst_of_3_and_then_one_in_180_s():
    panel = Panel(COLOR, trace=0)
    client = panel.client()
    buffer = client.buffer()
    for seed in range(30):
        client.show(buffer, buffer.noise(seed, (0, 0, 50, 50)))
        time.sleep(15)
    assert panel.get("state") == "pending"
    due = time.monotonic() + int(panel.get("due_ms")) / 1000
    panel.expect(buffer)
    assert panel.get("due_ms") == "0"

    times = starts(panel)
    offsets = [round(start - times[0]) for start in times]
    assert offsets == [0, 15, 30, 180, 360, 540]
    assert abs(times[-1] - due) < 0.5

    time.sleep(3 * 180)
    panel.forget()
    type_characters(panel, client, buffer, 3)
    assert starts(panel)[2] - starts(panel)[0] < 35, "a rest should earn the burst back"


@case()
def test_pacing_is_tunable():
    panel = Panel(COLOR)
    panel.set(pace_burst=1, pace_interval_s=40)
    client = panel.client()
    buffer = client.buffer()
    type_characters(panel, client, buffer, 2)
    client.show(buffer, buffer.noise(1))
    assert panel.get("state") == "pending"
    panel.set(pace_interval_s=0)
    panel.expect(buffer)
    first, second, third = starts(panel)
    assert round(second - first) == 40 and third - second < 16


@case(how=["commit", "property", "sysfs"])
def test_explicit_request_skips_pacing(how):
    panel = Panel(COLOR)
    panel.set(pace_burst=1)
    client, buffer = panel.drawn()
    asked = time.monotonic()
    client.show(buffer, buffer.noise(1, PATCH), refresh="full" if how == "commit" else None)
    if how == "property":
        client.set_refresh("full")
    elif how == "sysfs":
        panel.set(refresh=1)
    panel.expect(buffer)
    assert len(starts(panel)) == 1 and starts(panel)[0] - asked < 0.5


def draw_slowly(fbdev, image, strips, gap_s):
    for strip in range(strips):
        image.noise(strip, (0, 10 * strip, image.width, 10), [BLACK, WHITE, RED])
        fbdev.write(image, 10 * strip * image.pitch, 10 * (strip + 1) * image.pitch)
        time.sleep(gap_s)


@case(gather_ms=[500, 2000])
def test_fbdev_frame_on_color_glass_is_gathered(gather_ms):
    panel = Panel(COLOR)
    if gather_ms != 500:
        panel.set(gather_ms=gather_ms)
    fbdev = panel.fbdev()
    image = fbdev.image()
    gap_s = 0.6 * gather_ms / 1000
    draw_slowly(fbdev, image, 4, gap_s)
    last_write = time.monotonic() - gap_s
    panel.expect(image)
    assert len(starts(panel)) == 1
    assert 0 <= starts(panel)[0] - last_write - gather_ms / 1000 < 0.3


@case()
def test_endless_fbdev_drawing_is_not_gathered_for_ever():
    panel = Panel(COLOR)
    fbdev = panel.fbdev()
    image = fbdev.image()
    began = time.monotonic()
    draw_slowly(fbdev, image, 20, 0.2)
    panel.expect(image)
    assert 2 <= starts(panel)[0] - began < 2.3


@case()
def test_explicit_request_skips_gathering():
    panel = Panel(COLOR)
    panel.set(gather_ms=5000)
    fbdev = panel.fbdev()
    image = fbdev.image()
    draw_slowly(fbdev, image, 1, 0.2)
    assert panel.get("state") == "pending"
    asked = time.monotonic()
    panel.set(refresh="full")
    panel.expect(image)
    assert starts(panel)[0] - asked < 0.3


@case()
def test_commit_of_only_the_property():
    panel = Panel("epd2in7-v2")
    client, buffer = panel.drawn()
    for mode, expected in [("partial", []), ("full", ["full"]), ("full", []), ("auto", []),
                           ("fast", ["fast"]), ("gray", ["gray"])]:
        client.set_refresh(mode)
        panel.expect(buffer, gray=mode == "gray")
        assert panel.kinds() == expected
        assert client.get(client.pipe.crtc, "epaper_refresh") == client.refresh_values[mode]
        panel.forget()


@case()
def test_property_lasts_until_its_client_goes():
    panel = Panel("epd2in13-v4")
    client, buffer = panel.drawn()
    type_characters(panel, client, buffer, 1, refresh="fast")
    type_characters(panel, client, buffer, 1)
    client.close()
    client = panel.client()
    type_characters(panel, client, client.buffer(), 1)
    assert panel.kinds() == ["fast", "fast", "partial"]


@case()
def test_sysfs_mode_applies_to_auto_commits_only():
    panel = Panel("epd2in13-v4")
    client, buffer = panel.drawn()
    for mode in "full", "fast", "auto":
        panel.set(refresh_mode=mode)
        type_characters(panel, client, buffer, 1)
    panel.set(refresh_mode="full")
    type_characters(panel, client, buffer, 1, refresh="partial")
    assert panel.kinds() == ["full", "fast", "partial", "partial"]
    panel.expect(buffer)


@case()
def test_modes_that_the_glass_lacks_are_not_offered():
    panel = Panel(COLOR)
    client, _ = panel.drawn()
    assert panel.modes == list(client.refresh_values) == ["auto", "full"]
    for mode in "partial", "fast", "gray":
        with fails_with("EOPNOTSUPP"):
            panel.set(refresh_mode=mode)
    with fails_with("EINVAL"):
        client.commit([(client.pipe.crtc, "epaper_refresh", 1)])
