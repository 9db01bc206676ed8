# SPDX-License-Identifier: GPL-2.0-only
"""Panels that are described by properties and waveform files instead of a table row."""
import zlib

from tests.lib.guest import BLACK, RED, WHITE, YELLOW, Panel, case
from tests.lib.guest.waveform import (CONTROLLERS, FAST, FULL, GRAY, PARTIAL, install, lut,
                                      small_size, whole_set)

WITH_OTP = [name for name in CONTROLLERS if name not in ("il3895", "ssd1608")]
INKS = [BLACK, WHITE, RED, YELLOW]


def draw_and_change(panel):
    client, buffer = panel.drawn()
    for seed, rect in enumerate([(1, 2, 9, 7), (client.width - 5, client.height - 7, 5, 7)]):
        client.show(buffer, buffer.noise(seed, rect, INKS))
        panel.expect(buffer)
    return client, buffer


@case(controller=WITH_OTP, colors=["bw"])
@case(controller=["ssd1680"], colors=["bwr", "bwy"])
@case(controller=WITH_OTP, colors=["bwr", "bwy"], slow=True)
def test_size_and_colors(controller, colors):
    panel = Panel(None, controller=controller, size=small_size(controller), colors=colors)
    described = [panel.get(name) for name in ("panel", "controller", "size", "colors")]
    assert described == ["custom", controller, small_size(controller), colors]
    assert panel.modes == ["auto", "full"]
    draw_and_change(panel)


@case(chip_size_offset=[("ssd1680", "122x40", 8), ("ssd1680", "168x40", 8),
                        ("ssd1680", "44x40", 128), ("ssd1677", "44x300", 912),
                        ("ssd1683", "44x40", 24)])
def test_source_offset_and_partials(chip_size_offset):
    controller, size, offset = chip_size_offset
    panel = Panel(None, "bool:solomon,partial-refresh", controller=controller, size=size,
                  offset=offset)
    draw_and_change(panel)
    assert panel.kinds() == ["partial", "partial"]


@case(flips=["x", "y", "xy"], rotation=[0, 90])
def test_flips_put_reversed_glass_right(flips, rotation):
    wired = {"x": "sources=reversed", "y": "gates=reversed"}
    words = [f"{wired[axis]} bool:solomon,flip-{axis}" for axis in flips]
    draw_and_change(Panel(None, *words, "bool:solomon,partial-refresh", controller="ssd1681",
                          size="44x40", rotation=rotation))


@case()
def test_size_in_millimeters():
    pipe = Panel(None, "u32:width-mm=31", "u32:height-mm=17", controller="ssd1681",
                 size="44x40").client().pipe
    assert (pipe.width_mm, pipe.height_mm) == (31, 17)


@case(controller=CONTROLLERS)
def test_waveform_files_draw_and_reach_the_chip_unchanged(controller):
    panel = Panel(None, install("full", whole_set(controller, FULL)),
                  install("partial", whole_set(controller, PARTIAL)), controller=controller,
                  size=small_size(controller), otp="none")
    client, buffer = draw_and_change(panel)
    assert panel.kinds() == ["partial", "partial"]
    stats = panel.stats()
    for seed, mode in enumerate(["full", "partial"]):
        client.show(buffer, buffer.noise(seed, (3, 3, 20, 20)), refresh=mode)
        panel.expect(buffer)
    assert [data for command, data in panel.commands() if command == 0x32] == [
        lut(controller, FULL), lut(controller, PARTIAL)]
    assert stats.last_vsh1_mv == (15000 if controller == "il3895" else 14000)
    if controller in WITH_OTP:
        assert (stats.last_vgh_mv, stats.last_vsh2_mv, stats.last_vsl_mv) == (19000, 5000, -14000)
    if controller not in ("il3895", "ssd1608", "ssd1619a", "ssd1675a"):
        assert stats.last_vcom_mv == -1250


@case(name=[None, "aes200200a00"])
def test_each_mode_runs_its_own_bare_lut(name):
    """Each mode has its own waveform file, which holds a LUT without the registers after it."""
    tables = {mode: lut("ssd1681", phases) for mode, phases in
              dict(partial=PARTIAL, fast=FAST, gray=GRAY, full=FULL).items()}
    glass = {} if name else dict(controller="ssd1681", size="44x40")
    panel = Panel(name, *[install(mode, table) for mode, table in tables.items()], **glass)
    client, buffer = panel.drawn()
    for seed, (mode, table) in enumerate(tables.items()):
        client.show(buffer, buffer.noise(seed, (3, 3, 30, 30)), refresh=mode)
        panel.expect(buffer, gray=mode == "gray")
        stats = panel.stats()
        assert stats.last_lut_crc32 == zlib.crc32(table) and stats.border == 255


@case()
def test_file_replaces_a_built_in_waveform():
    table = lut("il3895", FULL)
    panel = Panel("epd2in13-v1", install("full", table))
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1), refresh="full")
    panel.expect(buffer)
    assert panel.stats().last_lut_crc32 == zlib.crc32(table)
