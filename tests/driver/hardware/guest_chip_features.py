# SPDX-License-Identifier: GPL-2.0-only
"""Controller features besides drawing: 3-wire SPI, read-back, temperature and tuning."""
import os
import time

from tests.lib.guest import (ALL_KERNELS, DATASHEET_PANELS, Panel, Skip, case, fails_with,
                             kernel_log, read)
from tests.lib.guest.declare import DEFAULT_KERNEL
from tests.lib.guest.panel import INK_BLACK, INK_RED, INK_WHITE, INK_YELLOW
from tests.lib.guest.system import LOG_WARNING

MONO, BANKED, NO_SENSOR = "aes200200a00", "epd2in13-v1", "dee152152a"
# One panel for each controller that supports all of the read commands.
READERS = ["gdeh042z96", "bonnet2in13-ssd1675b", "epd3in7", "epd2in13-v4", MONO, "epd4in2-v2"]
PATCH = (43, 50, 15, 27)
OUT_OF_RANGE = "outside the rated"
WITH_DEBUG = (DEFAULT_KERNEL, "debug")


def has_mipi_dbi():
    return "drm_mipi_dbi " in read("/proc/modules")


def refresh(panel, client, buffer, mode="full"):
    client.show(buffer, buffer.noise(time.monotonic_ns() % 2**31, PATCH), refresh=mode)
    panel.expect(buffer)
    return panel.stats()


def hwmon_input(panel):
    name, = os.listdir(panel.device + "/hwmon")
    assert read(f"{panel.device}/hwmon/{name}/name") == "ssd16xx_epd"
    return f"{panel.device}/hwmon/{name}/temp1_input"


def parameters(panel, command):
    return [data for sent, data in panel.commands() if sent == command]


@case(name=[BANKED, MONO], word_bits=["8", "8,9", "8,9,16"], max_transfer=[4096],
      kernels=WITH_DEBUG, slow=True)
@case(name=["inky-phat-red"], word_bits=["8", "8,9"], max_transfer=[64], kernels=WITH_DEBUG,
      slow=True)
def test_three_wires(name, word_bits, max_transfer):
    if not has_mipi_dbi():
        raise Skip("this kernel has no drm_mipi_dbi")
    panel = Panel(name, "u32:solomon,vcom-millivolt=1500", wires=3, word_bits=word_bits,
                  max_transfer=max_transfer)
    if word_bits == "8" and tuple(map(int, os.uname().release.split(".")[:2])) < (6, 11):
        # On these kernels drm_mipi_dbi sends the parameter of command 2C twice.
        panel.allowed_violations.add("parameter-count")
    stats = refresh(panel, *panel.drawn(), "auto")
    assert stats.last_vcom_mv == -1500 and stats.transfer_max <= max_transfer
    assert bool(stats.pad_commands) == (word_bits == "8"), "only the emulation pads"


@case()
def test_three_wires_are_refused_without_drm_mipi_dbi():
    if has_mipi_dbi():
        raise Skip("this kernel has drm_mipi_dbi")
    kernel_log.allow("drm_mipi_dbi", "cannot set up the SPI", "failed with error")
    panel = Panel(MONO, wires=3, bound=False)
    assert not panel.bound and kernel_log.lines("3-wire SPI needs a kernel with drm_mipi_dbi")


@case(board=["read-back=0", "read-back=1 wires=3"], kernels=WITH_DEBUG)
def test_nothing_is_read_unless_the_board_allows_it(board):
    if "wires=3" in board and not has_mipi_dbi():
        raise Skip("this kernel has no drm_mipi_dbi")
    panel = Panel(MONO, board)
    assert refresh(panel, *panel.drawn()).read_bytes == 0
    assert not {"check", "user_id", "ram_status"} & set(os.listdir(panel.device + "/epaper"))
    assert not os.path.exists(panel.device + "/hwmon")
    with fails_with("ENODATA"):
        panel.get("temperature")


@case()
def test_board_that_claims_read_back_but_passes_none_still_draws():
    """The devicetree has spi-3wire, but the board does not let the data line be read."""
    panel = Panel(MONO, "bool:spi-3wire")
    assert refresh(panel, *panel.drawn()).refreshes == 1
    with fails_with("ENODATA"):
        read(hwmon_input(panel))
    with fails_with("EIO"):
        panel.set(check="identity")
    assert panel.get("state") == "settled"


@case(three_wire_mode=[1, 0])
def test_read_back_is_left_out_where_the_spi_controller_cannot(three_wire_mode):
    panel = Panel(MONO, "omit=spi-3wire bool:solomon,read-back", read_back=1,
                  three_wire_mode=three_wire_mode)
    assert refresh(panel, *panel.drawn()).refreshes == 1
    assert os.path.exists(panel.device + "/hwmon") == bool(three_wire_mode)
    if three_wire_mode:
        assert read(hwmon_input(panel)) == "25000"
    else:
        assert kernel_log.lines("the SPI controller has no 3-wire mode")


@case()
def test_chip_select_stays_low_through_a_read_on_a_shared_bus():
    panel = Panel(MONO, read_back=1, deselect_ends_read=1, max_transfer=1024,
                  neighbor_period_us=500, trace=0)
    panel.set(check="ram")
    assert panel.get("ram_status") == "ok"


@case(name=[MONO, "gdeh042z96"])
@case(name=READERS, slow=True)
def test_identity(name):
    panel = Panel(name, read_back=1, user_id="00112233445566778899", waveform_version="a1b2c3d4")
    files = ["chip_status", "user_id", "waveform_version"]
    assert [panel.get(file) for file in files] == ["unknown"] * 3
    panel.set(check="identity")
    version = "a1b2" if panel.info.controller == "ssd1619a" else "a1b2c3d4"
    assert [panel.get(file) for file in files] == ["01", "00112233445566778899", version]
    assert not panel.kinds()


@case()
def test_waveform_version_after_a_host_waveform_has_rewritten_the_display_options():
    panel = Panel("epd2in13-v3", read_back=1, waveform_version="a1b2c3d4")
    client, buffer = panel.drawn()
    refresh(panel, client, buffer, "partial")
    panel.set(check="identity")
    assert panel.get("waveform_version") == "a1b2c3d4"
    refresh(panel, client, buffer, "partial")


@case(name=[MONO])
@case(name=READERS, slow=True)
def test_supply_and_high_voltage(name):
    panel = Panel(name, read_back=1)
    for vci_mv, hv_ready, verdicts in [(3300, 1, "ok ok"), (2100, 1, "low ok"),
                                       (3300, 0, "ok not-ready"), (2400, 1, "ok ok")]:
        panel.inject(vci_mv=vci_mv, hv_ready=hv_ready)
        panel.set(check="supply")
        assert [panel.get("supply_status"), panel.get("hv_status")] == verdicts.split()
        assert not panel.stats().analog_on


@case(name=["epd2in13-v4"])
@case(name=[MONO, "bonnet2in13-ssd1675b", "epd3in7"], slow=True)
def test_ram_check_finds_a_stuck_bit_and_spoils_no_picture(name):
    panel = Panel(name, read_back=1, max_transfer=1024, trace=0)
    client, buffer = panel.drawn()
    last = f"{panel.width - 1}:{panel.height - 1}"
    for stuck in "24:0:0:0", f"24:{last}:1", "26:50:60:0", f"26:{last}:1", "none":
        panel.inject(ram_stuck=stuck)
        panel.set(check="ram")
        assert panel.get("ram_status") == ("ok" if stuck == "none" else "failed")
    refresh(panel, client, buffer, "partial")
    assert panel.counters().refreshes_partial == 1 == panel.stats().refreshes


@case()
def test_break_is_looked_for_on_request_only():
    """The controller's check for cracked glass (command 23) runs only when sysfs asks for it."""
    panel = Panel(BANKED, read_back=1)
    client, buffer = panel.drawn()
    refresh(panel, client, buffer)
    assert not parameters(panel, 0x23) and panel.get("break_status") == "unknown"
    for broken, verdict in (1, "broken"), (0, "ok"):
        panel.inject(broken=broken)
        panel.set(check="break")
        assert panel.get("break_status") == verdict
    refresh(panel, client, buffer, "partial")


@case(name_and_checks=[(MONO, "break"), (BANKED, "supply ram"), (NO_SENSOR, "supply ram break"),
                       ("epd2in9-v1", "identity supply ram break")])
def test_checks_that_the_controller_lacks(name_and_checks):
    name, checks = name_and_checks
    panel = Panel(name, read_back=1)
    for check in checks.split():
        with fails_with("EOPNOTSUPP"):
            panel.set(check=check)
    assert panel.stats().transfers == 0


@case()
def test_check_waits_for_a_refresh_and_fails_without_a_panel():
    panel = Panel(MONO, read_back=1)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1), refresh="full")
    time.sleep(0.5)
    panel.set(check="ram")
    panel.expect(buffer)
    panel.inject(connected=0)
    for check in "identity", "supply", "ram":
        with fails_with("EIO"):
            panel.set(check=check)
    assert (panel.get("ram_status"), panel.get("supply_status")) == ("ok", "unknown")
    panel.inject(connected=1)
    refresh(panel, client, buffer, "partial")


@case(name=[MONO, "epd4in2-v2"])
@case(name=READERS, slow=True)
def test_hwmon_reads_the_internal_sensor(name):
    panel = Panel(name, read_back=1)
    whole_degrees = panel.info.controller == "ssd1683"
    for real, floored in (25000, 25000), (31500, 31000), (-500, -1000), (-24750, -25000):
        panel.inject(temperature=real)
        time.sleep(601)
        wanted = str(floored if whole_degrees else real)
        assert read(hwmon_input(panel)) == panel.get("temperature") == wanted
    assert not panel.kinds()


@case()
def test_polling_hwmon_spoils_no_burst_and_does_not_keep_the_panel_awake():
    """Reading hwmon between partial refreshes forces no full one, and lets the panel sleep."""
    panel = Panel(MONO, read_back=1, trace=0)
    client, buffer = panel.drawn()
    for seed in range(8):
        client.show(buffer, buffer.noise(seed, PATCH))
        assert read(hwmon_input(panel)) == "25000"
        panel.expect(buffer)
    assert panel.kinds() == ["partial"] * 8
    asleep = 0
    for _ in range(40):
        read(hwmon_input(panel))
        time.sleep(40)
        asleep += panel.stats().asleep
    assert asleep >= 28


@case(name=[MONO, "gdeh042z96"])
def test_internal_sensor_chooses_the_waveform(name):
    panel = Panel(name, temperature=17500, trace=0)
    assert panel.get("temperature_source") == "internal"
    client, buffer = panel.drawn()
    assert panel.stats().last_temperature == 17500
    panel.inject(temperature=-3250)
    assert refresh(panel, client, buffer).last_temperature == -3250


@case(name=[MONO, NO_SENSOR])
def test_external_sensor(name):
    panel = Panel(name, "bool:solomon,external-sensor", external_sensor=1,
                  external_temperature=12500, read_back=1)
    assert panel.get("temperature_source") == "external"
    client, buffer = panel.drawn()
    assert panel.stats().last_temperature == 12500
    if name == MONO:
        assert read(hwmon_input(panel)) == "12500"
        panel.set(temperature_source="internal")
        assert read(hwmon_input(panel)) == "25000"
        assert refresh(panel, client, buffer).last_temperature == 25000


@case()
def test_thermal_zone():
    kernel_log.allow(OUT_OF_RANGE)
    panel = Panel(NO_SENSOR, "str:solomon,thermal-zone=epd-virt-0", thermal_zone=1)
    assert panel.get("temperature_source") == "thermal-zone"
    client, buffer = panel.drawn()
    for real in 33000, -7500:
        panel.inject(temperature=real)
        assert panel.get("temperature") == str(real)
        assert refresh(panel, client, buffer).last_temperature == real


@case()
def test_missing_thermal_zone_is_named_once_and_room_temperature_serves():
    kernel_log.allow("nowhere")
    panel = Panel(NO_SENSOR, "str:solomon,thermal-zone=nowhere")
    assert refresh(panel, *panel.drawn()).last_temperature == 25000
    assert len(kernel_log.lines("nowhere", LOG_WARNING)) == 1
    with fails_with("ENODATA"):
        panel.get("temperature")


@case(name=[NO_SENSOR, MONO, "epd4in2-v2"])
def test_temperature_from_user_space(name):
    kernel_log.allow(OUT_OF_RANGE)
    panel = Panel(name, temperature=20000)
    client, buffer = panel.drawn()
    assert panel.stats().last_temperature == (25000 if name == NO_SENSOR else 20000)
    # Two's complement in sixteenths of a degree, as in the datasheets' tables.
    for value, sent in (36000, "2400"), (-125, "ffe0"), (-25000, "e700"):
        panel.set(temperature=value)
        assert (panel.get("temperature_source"), panel.get("temperature")) == ("user", str(value))
        refresh(panel, client, buffer)
        assert parameters(panel, 0x1a)[-1].hex() == (sent[:2] if name == "epd4in2-v2" else sent)


@case()
def test_sources_that_the_panel_lacks():
    panel = Panel(BANKED)
    for source in "internal", "external", "thermal-zone":
        with fails_with("EOPNOTSUPP"):
            panel.set(temperature_source=source)
    assert panel.get("temperature_source") == "user"


@case(outside_and_text=[(-2500, "-2.5 C"), (51000, "51.0 C")])
def test_one_warning_outside_the_rated_range(outside_and_text):
    outside, text = outside_and_text
    kernel_log.allow(OUT_OF_RANGE)
    panel = Panel(MONO, read_back=1, trace=0)
    client, buffer = panel.drawn()
    for temperature, warnings in (0, 0), (50000, 0), (outside, 1), (outside, 1):
        panel.inject(temperature=temperature)
        refresh(panel, client, buffer)
        assert len(kernel_log.lines(OUT_OF_RANGE)) == warnings
    assert kernel_log.lines(text, LOG_WARNING)


@case(source=["sensor", "zone", "user"])
def test_no_fast_refresh_in_the_cold(source):
    words = {"sensor": "read-back=1", "user": "",
             "zone": "thermal-zone=1 str:solomon,thermal-zone=epd-virt-0"}[source]
    panel = Panel(MONO, words, trace=0)
    client, buffer = panel.drawn()
    for temperature in 10000, 9500, 22000:
        (panel.set if source == "user" else panel.inject)(temperature=temperature)
        refresh(panel, client, buffer, "fast")
    assert panel.kinds() == ["fast", "full", "fast"]


@case(name=[MONO, BANKED])
@case(name=[MONO, BANKED], kernels=ALL_KERNELS[1:])
@case(name=DATASHEET_PANELS + ["epd2in13-v2", "epd2in13-v3", "epd4in2-v2"], slow=True)
def test_vcom_holds_in_every_mode_and_can_be_put_back(name):
    """The SPI controller offers 16-bit words, which drm_mipi_dbi would use for command 2C."""
    panel = Panel(name, word_bits="8,16", trace=0)
    client, buffer = panel.drawn()
    default = panel.stats().last_vcom_mv
    panel.set(vcom_mv=-2100)
    for mode in panel.modes + ["auto"] * 2:
        if mode != "gray":
            assert refresh(panel, client, buffer, mode).last_vcom_mv == -2100
            panel.set(pace_interval_s=0)
    panel.set(vcom_mv=0)
    assert refresh(panel, client, buffer).last_vcom_mv == default != -2100


@case()
def test_vcom_from_the_label():
    """The VCOM printed on a panel's label can be given as a device property."""
    panel = Panel(MONO, "u32:solomon,vcom-millivolt=1830")
    assert panel.get("vcom_mv") == "-1830"
    assert refresh(panel, *panel.drawn()).last_vcom_mv == -1825, "the nearest step"


@case()
def test_gate_count():
    assert refresh(plain := Panel(NO_SENSOR), *plain.drawn()).last_gates == 152
    panel = Panel(NO_SENSOR, "u32:solomon,gate-count=296")
    client, buffer = panel.drawn()
    assert panel.stats().last_gates == 296 and panel.get("gate_count") == "296"
    panel.set(gate_count=200)
    assert refresh(panel, client, buffer).last_gates == 200


@case(name=[BANKED, "inky-phat-yellow"])
@case(name=DATASHEET_PANELS + ["inky-phat-red", "epd2in13-v3", "inky-what-ssd1683-yellow"],
      slow=True)
def test_border_inks_and_floating(name):
    panel = Panel(name, trace=0)
    _, buffer = panel.drawn()
    inks = {"bw": {}, "bwr": {"red": INK_RED}, "bwy": {"yellow": INK_YELLOW}}[panel.info.colors]
    for lacking in {"red", "yellow"} - set(inks):
        with fails_with("EOPNOTSUPP"):
            panel.set(border=lacking)
    for border, ink in dict(inks, black=INK_BLACK, floating=INK_BLACK, white=INK_WHITE).items():
        panel.set(border=border)
        panel.expect(buffer)
        assert (panel.get("border"), panel.stats().border) == (border, ink)
