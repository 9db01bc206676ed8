# SPDX-License-Identifier: GPL-2.0-only
"""Whatever way a picture is handed over, the glass shows exactly that picture."""
import os
import time

from tests.lib.guest import (ALL_KERNELS, ARGB8888, BLACK, DATASHEET_PANELS, R1, RED, RGB565, WHITE,
                             XRGB8888, YELLOW, Panel, Skip, case, every_panel, fails_with)
from tests.lib.guest.image import least_pitch

INKS = [BLACK, WHITE, RED, YELLOW]
ROTATIONS = [0, 90, 180, 270]
DRM_MODE_CONNECTOR_SPI = 19
# Pixels and active area in millimetres, from the datasheets.
SIZES = {
    "epd1in54b-v2": (200, 200, 27.0, 27.0),
    "aes200200a00": (200, 200, 27.0, 27.0),
    "epd2in13-v1": (122, 250, 23.71, 48.55),
    "dee152152a": (152, 152, 27.51, 27.51),
    "gdeh042z96": (400, 300, 84.8, 63.6),
}


def unpaced(name, **keys):
    panel = Panel(name, trace=0, **keys)
    panel.set(pace_interval_s=0, clean_after=0, clean_limit=0)
    return panel


def client_with(panel, format):
    client = panel.client()
    if format == R1 and R1 not in client.formats:
        assert os.uname().release.startswith("6.1."), "R1 is not offered"
        raise Skip("this kernel does not know R1")
    return client


def redraw(panel, client, buffer, rects, source=(0, 0)):
    for seed, (x, y, width, height) in enumerate(rects):
        rect = (source[0] + x, source[1] + y, width, height)
        client.show(buffer, buffer.noise(seed, rect, INKS))
        panel.expect(buffer, source=source)


def corners(client):
    right, bottom = client.width - 11, client.height - 13
    return [(0, 0, 11, 13), (right, 0, 11, 13), (3, bottom, 11, 13), (right, bottom, 11, 13)]


@case(name=DATASHEET_PANELS, kernels=ALL_KERNELS)
def test_card_and_noise(name):
    panel = unpaced(name)
    client, buffer = panel.drawn()
    for colors in INKS, ():
        buffer.noise(1, colors=colors)
        client.show(buffer)
        panel.expect(buffer)


@case(name=DATASHEET_PANELS, kernels=ALL_KERNELS)
def test_damage_at_every_bit_offset(name):
    panel = unpaced(name)
    client, buffer = panel.drawn()
    w, h = client.width, client.height
    starts = [(16 + bit, 3 * bit, 1 + 4 * bit, 12) for bit in range(8)]
    to_last_column = [(w - width, h - 12, width, 12) for width in range(1, 9)]
    redraw(panel, client, buffer, starts + to_last_column)


@case(name=["epd2in13-v1", "epd2in13-v4"], slow=True)
def test_damage_between_any_two_bits_near_the_last_column(name):
    panel = unpaced(name)
    client, buffer = panel.drawn()
    redraw(panel, client, buffer, [(left, 20 * (left - 112), right - left, 12)
                                   for left in range(112, 122) for right in range(left + 1, 123)])


@case(name=every_panel, slow=True)
def test_every_mode(name):
    panel = unpaced(name)
    client, buffer = panel.drawn()
    assert panel.get("size") == f"{panel.width}x{panel.height}"
    assert panel.get("controller") == panel.info.controller
    assert panel.get("colors") == panel.info.colors
    assert sorted(client.refresh_values) == sorted(panel.modes)

    seconds = {}
    last_pixels = (client.width - 13, client.height - 9, 13, 9)
    for seed, mode in enumerate(mode for mode in panel.modes if mode != "auto"):
        # A partial refresh cannot change red or yellow, so on colour glass the first of these
        # refreshes is a full one.
        inks = [BLACK, WHITE] if mode == "partial" and panel.info.colors != "bw" else ()
        for rect in None, (5, 1, 14, 9), last_pixels:
            client.show(buffer, buffer.noise(seed + 9 * bool(rect), rect, inks), refresh=mode)
            panel.expect(buffer, gray=mode == "gray")
        start, end, kind = panel.refreshes()[-1]
        assert (kind == "partial") == (mode == "partial")
        seconds[mode] = end - start
    if name in ("epd4in2-v2", "gdey042t81"):
        # Owners measured 1.67 s for the fast waveform of recent glass, and 1.59 s for the full one.
        assert seconds["fast"] > seconds["full"]
    else:
        assert seconds.get("fast", 0) < seconds["full"]


@case(rotation=[0], pingpong=["on"])
@case(rotation=[0, 90, 180], pingpong=["off"], slow=True)
def test_windows_beside_and_across_the_seam_of_two_chips(rotation, pingpong):
    panel = unpaced("epd5in79", rotation=rotation, pingpong=pingpong)
    client, buffer = panel.drawn()
    spans = [(384, 8), (392, 4), (396, 4), (400, 8), (395, 2), (380, 16), (396, 20), (371, 50),
             (0, 792)]
    rects = [(x, 9 * n, width, 12) for n, (x, width) in enumerate(spans)]
    redraw(panel, client, buffer, [(y, x, h, w) if rotation == 90 else (x, y, w, h)
                                   for x, y, w, h in rects])
    assert panel.kinds() == ["partial"] * len(spans)


@case(narrow=[0, 1])
def test_glass_of_unknown_offset_keeps_the_default_of_its_controller(narrow):
    """Which source this glass starts at is unknown, so the driver keeps the chip's OTP preset."""
    unpaced("epd2in15b", narrow=narrow).drawn()


@case(name=["bonnet2in13", "bonnet2in13b"], narrow=[0, 1])
def test_bonnets_start_at_the_right_source_whatever_their_default(name, narrow):
    """Command 21 must select the first source, because the chip's OTP preset for it may vary."""
    panel = Panel(name, narrow=narrow)
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer)
    panel.expect(buffer)
    assert {data[1] for command, data in panel.commands() if command == 0x21} == {0x80}


# One panel for each way in which the partial waveform differs from the full one.
@case(name=["epd2in13-v1", "epd2in13-v3", "epd2in66", "weact2in13"])
@case(name=every_panel, slow=True)
def test_first_small_change_after_a_flash_is_as_cheap_as_any(name):
    panel = unpaced(name)
    if "partial" not in panel.modes or panel.info.colors != "bw":
        raise Skip("small changes flash on this glass")
    client, buffer = panel.drawn()
    for seed, mode in enumerate(sorted({"full", "fast"} & set(panel.modes))):
        client.show(buffer, buffer.noise(seed, (0, 0, 64, 64)), refresh=mode)
        panel.expect(buffer)
        for change in 10, 20:
            time.sleep(5)
            assert not panel.stats().analog_on
            panel.forget()
            client.show(buffer, buffer.noise(change + seed, (43, 50, 15, 27)), refresh="auto")
            panel.expect(buffer)
            stats = panel.stats()
            assert panel.kinds() == ["partial"] and stats.bytes <= 320, (mode, stats.bytes)


@case(name=DATASHEET_PANELS, rotation=[0, 90], kernels=ALL_KERNELS)
def test_connector(name, rotation):
    width, height, width_mm, height_mm = SIZES[name]
    if rotation:
        width, height, width_mm, height_mm = height, width, height_mm, width_mm
    pipe = Panel(name, rotation=rotation).client().pipe
    assert (pipe.connector_type, pipe.connected) == (DRM_MODE_CONNECTOR_SPI, 1)
    assert (pipe.mode_count, pipe.width, pipe.height, pipe.refresh_hz) == (1, width, height, 60)
    assert (pipe.width_mm, pipe.height_mm) == (round(width_mm), round(height_mm))


@case(name=["epd2in13-v4"], rotation=ROTATIONS, format=[XRGB8888, RGB565, R1])
@case(name=["epd2in13-v1", "epd2in13b-v4"], rotation=ROTATIONS, format=[XRGB8888], slow=True)
@case(name=["epd2in13b-v4"], rotation=ROTATIONS, format=[RGB565, R1], slow=True)
@case(name=["epd2in13b-v4"], rotation=[0, 90], format=[ARGB8888])
@case(name=["epd4in26"], rotation=[90], format=[XRGB8888], slow=True)
@case(name=["epd2in13-v4"], rotation=[90], format=[XRGB8888, RGB565], kernels=ALL_KERNELS)
def test_rotation(name, rotation, format):
    panel = unpaced(name, rotation=rotation)
    client = client_with(panel, format)
    buffer = client.buffer(format=format)
    buffer.noise(1)
    client.show(buffer)
    panel.expect(buffer)
    redraw(panel, client, buffer, corners(client))
    redraw(panel, client, buffer, [(8 + bit, 9 + bit, 9, 10) for bit in range(8)])


@case()
def test_at_90_degrees_the_right_edge_is_up():
    """Checks the direction directly, in case the reference conversion is wrong too."""
    panel = Panel("epd2in13-v4", rotation=90)
    client = panel.client()
    buffer = client.buffer()
    buffer.fill(WHITE)
    client.show(buffer, buffer.fill(BLACK, (0, 0, 10, 1)))
    panel.settle()
    black = [divmod(index, 122) for index, ink in enumerate(panel.glass()) if ink != 255]
    assert black == [(row, 121) for row in range(10)]


@case(format=[XRGB8888, RGB565, R1], rotation=[0, 270], kernels=ALL_KERNELS)
def test_source_offset_and_pitch(format, rotation):
    panel = unpaced("epd2in13-v4", rotation=rotation)
    client = client_with(panel, format)
    width, height = client.width + 37, client.height + 11
    buffer = client.buffer(width, height, format, least_pitch(width, format) + 12, offset=4100)
    buffer.noise(1)
    for source in (0, 0), (1, 0), (13, 5), (37, 11):
        client.show(buffer, source=source)
        panel.expect(buffer, source=source)
    redraw(panel, client, buffer, corners(client)[::3], source)

    client.show(buffer, buffer.noise(2, (30, 4, 20, 20)))
    panel.expect(buffer, source=source)
    panel.forget()
    client.show(buffer, buffer.noise(3, (0, 0, 37, height)))
    panel.expect(buffer, source=source)
    assert not panel.kinds(), "damage outside the source rectangle refreshed the panel"


@case()
def test_largest_buffer():
    panel = Panel("epd2in13-v4")
    client = panel.client()
    with fails_with("EINVAL"):
        client.buffer(4097, 250, RGB565)
    buffer = client.buffer(4096, 4096, RGB565)
    source = (4096 - 122, 4096 - 250)
    buffer.noise(1, (*source, 122, 250))
    client.show(buffer, source=source)
    panel.expect(buffer, source=source)


@case(kernels=ALL_KERNELS)
def test_several_clips_and_dirtyfb():
    panel = unpaced("aes200200a00")
    client, buffer = panel.drawn()
    client.show(buffer, *[buffer.noise(1, rect) for rect in corners(client)])
    panel.expect(buffer)
    buffer.dirty(buffer.noise(2, (7, 9, 30, 5)), buffer.noise(3, (20, 11, 3, 150)))
    panel.expect(buffer)
    buffer.noise(4)
    buffer.dirty()
    panel.expect(buffer)


@case(kernels=ALL_KERNELS)
def test_prime_buffer_of_another_device():
    exporter, importer = Panel("aes200200a00"), unpaced("epd1in54b-v2")
    _, original = exporter.drawn()
    client = importer.client()
    dma_buf = original.export()
    imported = client.buffer(prime_fd=dma_buf)
    os.close(dma_buf)
    client.show(imported)
    importer.expect(original)

    client.show(imported, imported.noise(1, (9, 9, 50, 50)))
    importer.expect(original)
    original.dirty()
    exporter.expect(imported)


@case(name=DATASHEET_PANELS, kernels=ALL_KERNELS)
def test_fbdev_write_and_mmap(name):
    panel = unpaced(name)
    fbdev = panel.fbdev()
    assert (fbdev.width, fbdev.height) == (panel.width, panel.height)
    image = fbdev.image()
    image.card()
    fbdev.write(image)
    panel.expect(image)

    image.noise(1, (33, 40, 21, 1))
    fbdev.write(image, 40 * fbdev.pitch + 4 * 33, 40 * fbdev.pitch + 4 * 54)
    panel.expect(image)

    mapped = fbdev.map()
    for rect in (fbdev.width - 9, fbdev.height - 9, 9, 9), None:
        mapped.noise(2, rect)
        panel.expect(mapped)


@case(kernels=ALL_KERNELS)
def test_fbdev_written_row_by_row():
    panel = unpaced("aes200200a00")
    fbdev = panel.fbdev()
    image = fbdev.image()
    fbdev.write(image)
    for row, skipped in (7, 0), (8, 100), (199, 0):
        image.noise(row, (skipped, row, 200 - skipped, 1))
        fbdev.write(image, row * fbdev.pitch + 4 * skipped, (row + 1) * fbdev.pitch)
        panel.expect(image)


@case(name=["epd2in13-v1", "dee152152a", "epd2in13-v3"], kernels=ALL_KERNELS)
def test_bus_sends_dcs_lookalikes_as_plain_bytes(name):
    """Commands whose numbers mean something else in MIPI DCS are sent unchanged.

    drm_mipi_dbi, which the debug kernel has, would treat 04, 0C and 45 as reads, and swap the
    parameter bytes of 2C.
    """
    panel = Panel(name, word_bits="8,16", max_transfer=64)
    client = panel.client()
    buffer = client.buffer()
    buffer.noise(1)
    client.show(buffer)
    panel.expect(buffer)
    sent = {command for command, data in panel.commands() if data}
    assert {0x45, 0x0c if name == "dee152152a" else 0x2c} <= sent
    stats = panel.stats()
    assert stats.read_bytes == 0 and stats.transfer_max <= 64


@case(name=["epd2in7-v2", "epd4in2-v2"], pingpong=["on"])
@case(name=["epd2in7-v2", "epd2in9-v2", "epd2in9-v3", "epd3in7"], pingpong=["on", "off"],
      slow=True)
def test_grays_and_the_return_to_partials(name, pingpong):
    panel = unpaced(name, pingpong=pingpong)
    client, buffer = panel.drawn()
    for step, level in enumerate([0, 42, 43, 85, 127, 128, 170, 212, 213, 255]):
        buffer.fill(level * 0x010101, (10 * step, 20, 10, 30))
    client.show(buffer, refresh="gray")
    panel.expect(buffer, gray=True)
    row = panel.glass()[20 * panel.width:][:100:10]
    assert list(row) == [0, 0, 85, 85, 85, 170, 170, 170, 255, 255]

    for seed in range(3):
        client.show(buffer, buffer.noise(seed, (30, 60, 19, 19)), refresh="auto")
        panel.expect(buffer)
        time.sleep(0.1)
    assert panel.kinds() == ["gray", "full", "partial", "partial"]
