# SPDX-License-Identifier: GPL-2.0-only
"""The sysfs controls, the pollable state, the counters and the tracepoints."""
import os
import select
import time

from tests.lib.guest import BLACK, RED, SLEEP_S, WHITE, Panel, case, fails_with
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE
from tests.lib.guest.system import read_bytes
from tests.lib.guest.tracing import Tracer

PATCH = (43, 50, 15, 27)
DEFAULTS = dict(
    state="settled", error="none", due_ms="0", panel="aes200200a00", controller="ssd1681",
    colors="bw", size="200x200", refresh_mode="auto", allow_partial="1", clean_after="5",
    clean_limit="50", clean_delay_ms="3000", gather_ms="500", pace_burst="10",
    clean_interval_s="180", quick_bw="0", keep_picture="0", hint="none", rotation="0",
    pace_interval_s="30", power_hold_ms="1200", maintenance_interval_s="86400", dither="auto",
    invert="0", border="white", clear_on_shutdown="0", console_invert="0")
CHANGES = dict(
    refresh_mode="full", allow_partial="0", clean_after="7", clean_limit="9", clean_delay_ms="100",
    gather_ms="0", pace_burst="1", pace_interval_s="600", power_hold_ms="0",
    maintenance_interval_s="3600", dither="ordered", invert="1", border="black",
    clear_on_shutdown="1", console_invert="1", clean_interval_s="0", keep_picture="1")


def values(panel, names):
    return {name: panel.get(name) for name in names}


@case()
def test_settings_read_back_and_belong_to_one_panel():
    changed, untouched = Panel("aes200200a00"), Panel("aes200200a00")
    changed.set(**{name: value + "\n" for name, value in CHANGES.items()})
    differences = values(changed, CHANGES).items() ^ CHANGES.items()
    differences |= values(untouched, DEFAULTS).items() ^ DEFAULTS.items()
    assert not differences


@case()
def test_state_wakes_a_poller_at_each_change():
    panel = Panel("epd1in54b-v2")
    panel.set(pace_burst=1, pace_interval_s=30)
    client, buffer = panel.drawn()
    fd = os.open(panel.device + "/epaper/state", os.O_RDONLY)
    poller = select.poll()
    poller.register(fd, select.POLLPRI)
    seen = [os.pread(fd, 32, 0)]
    assert not poller.poll(1000)

    client.show(buffer, buffer.noise(1, PATCH))
    while poller.poll(60000):
        state = os.pread(fd, 32, 0)
        if state != seen[-1]:
            seen.append(state)
            changed_at = time.monotonic()
    assert seen == [b"settled\n", b"pending\n", b"refreshing\n", b"settled\n"]
    assert 0 <= changed_at - panel.refreshes()[0][1] < 0.05


@case()
def test_refresh_now():
    panel = Panel("epd2in13-v4")
    with fails_with("ENODATA"):
        panel.set(refresh=1)
    client, _ = panel.drawn()
    card = panel.glass()
    client.close()
    for word in "1", "fast", "full":
        panel.set(refresh=word)
        assert panel.get("state") != "settled"
        panel.expect(card)
    assert panel.kinds() == ["full", "fast", "full"]


@case(name=["aes200200a00", "epd1in54b-v2"])
def test_border(name):
    panel = Panel(name)
    client, buffer = panel.drawn()
    assert panel.stats().border == INK_WHITE
    inks = {"white": INK_WHITE, "black": INK_BLACK}
    if panel.info.colors == "bwr":
        inks["red"] = INK_RED
    for border, ink in reversed(inks.items()):
        panel.set(border=border)
        panel.expect(buffer)
        assert panel.stats().border == ink
        client.show(buffer, buffer.noise(ink, PATCH))
        panel.expect(buffer)
        assert panel.stats().border == ink


@case()
def test_border_and_the_picture_after_it_make_one_refresh():
    panel = Panel("epd1in54b-v2")
    client, buffer = panel.drawn()
    panel.set(border="red")
    time.sleep(0.1)
    client.show(buffer, buffer.noise(1, PATCH))
    panel.expect(buffer)
    assert panel.kinds() == ["full"] and panel.stats().border == INK_RED


@case()
def test_counters_and_tracepoints_agree_with_the_panel():
    panel = Panel("epd2in7-v2")
    client = panel.client()
    buffer = client.buffer()
    modes = ["full", "partial", "partial", "fast", "gray", "full"]
    events = [f"ssd16xx_epd/ssd16xx_{name}" for name in ("frame", "refresh_begin", "refresh_end")]
    with Tracer(*events) as tracer:
        for seed, mode in enumerate(modes):
            client.show(buffer, buffer.noise(seed, PATCH), refresh=mode)
            panel.settle()
            time.sleep(SLEEP_S if seed == 2 else 0)
        frames, begins, ends = [tracer.lines(event.split("/")[1] + ":") for event in events]

    assert panel.kinds() == modes
    assert len(frames) == len(begins) == len(ends) == len(modes)
    for (start, end, kind), begin_line, end_line in zip(panel.refreshes(), begins, ends):
        began, ended = [float(line.split(": ")[0].split()[-1]) for line in (begin_line, end_line)]
        assert kind in begin_line
        assert start - 0.5 < began <= start and end <= ended + 1e-5 < end + 0.1

    counters, stats = panel.counters(), panel.stats()
    for kind in set(modes):
        assert counters["refreshes_" + kind] == stats["refreshes_" + kind]
    assert (counters.frames, counters.wakeups, counters.errors) == (len(modes), 2, 0)
    assert abs(counters.full_ms - stats.last_end_us / 1e3 + stats.last_start_us / 1e3) < 300
    assert counters.bus_bytes == stats.bytes


def as_ppm(buffer):
    pixels = bytearray(b"".join(buffer.memory[y * buffer.pitch:][:4 * buffer.width]
                                for y in range(buffer.height)))
    del pixels[3::4]
    pixels[::3], pixels[2::3] = pixels[2::3], pixels[::3]
    return b"P6\n%d %d\n255\n" % (buffer.width, buffer.height) + pixels


@case(name_and_rotation=[("epd2in13b-v4", 90), ("epd2in7-v2", 180), ("epd2in13-v4", 0)])
def test_pictures_read_back_as_they_were_drawn(name_and_rotation):
    name, rotation = name_and_rotation
    panel = Panel(name, rotation=rotation)
    shown, newest = [f"{panel.device}/epaper/{which}_picture" for which in ("shown", "newest")]
    for path in shown, newest:
        assert os.stat(path).st_mode & 0o777 == 0o400
        with fails_with("ENODATA"):
            read_bytes(path)
    assert panel.get("rotation") == str(rotation)

    inks = {"epd2in13b-v4": [RED], "epd2in7-v2": [0x555555, 0xaaaaaa]}.get(name, [])
    client = panel.client()
    first, second = client.buffer(), client.buffer()
    first.noise(1, colors=[BLACK, WHITE, *inks])
    second.noise(2, colors=[BLACK, WHITE, *inks])
    client.show(first, refresh="gray" if len(inks) == 2 else "full")
    panel.settle()
    client.show(second)
    assert read_bytes(shown) == as_ppm(first) and read_bytes(newest) == as_ppm(second)
    panel.settle()
    assert read_bytes(shown) == as_ppm(second)
