# SPDX-License-Identifier: GPL-2.0-only
"""Loose cables, odd boards and supply dips: what the driver reports, and that it recovers."""
import os
import time

from tests.lib.guest import (DATASHEET_PANELS, SLEEP_S, Panel, case, fails_with, kernel_log,
                             suspend, wait_until, waveform)
from tests.lib.guest.commands import try_epdctl
from tests.lib.guest.stress import SPI_CORE_COMPLAINTS, Background
from tests.lib.guest.system import LOG_WARNING, run

MONO, BANKED, HOST_LUT, COLOR = "aes200200a00", "epd2in13-v1", "epd2in13-v3", "epd1in54b-v2"
PATCH = (43, 50, 15, 27)
PANEL_FAILED = 6
HINTS = {
    "busy-stuck": "BUSY is stuck high",
    "no-panel": "no panel answers",
    "wrong-controller": "UltraChip",
    "bus": "SPI transfer failed",
    "interrupted": "ended too early",
}
# For each lasting fault: the error in sysfs, the keys that inject it and those that end it.
LASTING = {
    "stuck": ("busy-stuck", dict(busy="stuck"), dict(busy="normal")),
    "unplugged": ("no-panel", dict(connected=0), dict(connected=1)),
    "broken-wire": ("no-panel", dict(busy="low"), dict(busy="normal")),
    "bus": ("bus", dict(spi_fail_at=1, spi_fail_count="all"), dict(spi_fail_at=0)),
}


def unpaced(name, *words, **keys):
    panel = Panel(name, *words, **keys)
    panel.set(pace_burst=1000)
    return panel


def allow_complaints(error):
    kernel_log.allow(HINTS[error], *SPI_CORE_COMPLAINTS if error == "bus" else ())


def await_failure(panel, error):
    allow_complaints(error)
    panel.wait_for_state("failed")
    assert panel.get("error") == error


def assert_healed(panel, buffer, error):
    """The driver recovers by itself and shows the newest frame, having logged one warning."""
    panel.wait_for_state("settled")
    panel.assert_glass(buffer)
    assert panel.get("error") == "none"
    complaints = kernel_log.lines("[drm]", LOG_WARNING)
    assert len(complaints) == 1 and HINTS[error] in complaints[0]
    assert len(kernel_log.lines("works again")) == 1


def draw_in_every_way(panel):
    """Run full and partial refreshes, awake and from deep sleep, and assert that none fails."""
    client, buffer = panel.drawn()
    for seed, pause_s in enumerate([0, 0, 3, SLEEP_S]):
        time.sleep(pause_s)
        client.show(buffer, buffer.noise(seed, (3, 5, 15, 27)))
        panel.expect(buffer)
    assert panel.counters().errors == 0 and panel.stats().sleeps


@case(name=[MONO], fault=list(LASTING))
@case(name=[BANKED, COLOR], fault=list(LASTING), slow=True)
def test_lasting_fault_is_reported_once_and_retried_until_it_clears(name, fault):
    error, cause, cure = LASTING[fault]
    panel = unpaced(name, trace=0)
    # Without BUSY, the driver waits in case a refresh is running. The voltage stays on meanwhile,
    # as it does after any partial.
    panel.allowed_violations |= {"voltage-left-on"} if fault == "broken-wire" else set()
    client, buffer = panel.drawn()
    panel.inject(**cause)
    client.show(buffer, buffer.noise(1, PATCH))
    await_failure(panel, error)

    time.sleep(600)
    attempts = panel.counters().errors
    assert 4 <= attempts <= 20, "it should go on trying, ever less often"
    assert panel.get("state") == "failed"
    for seed in range(3):
        began = time.monotonic()
        client.show(buffer, buffer.noise(seed, (0, 0, 60, 60)))
        assert time.monotonic() - began < 0.1

    panel.inject(**cure)
    assert_healed(panel, buffer, error)
    # Drawing triggers an early retry, so the full refresh may have shown the first of the three
    # frames, with one more refresh after it.
    assert "full" in panel.kinds()[-2:]


@case(fault=["stuck", "unplugged", "bus", "lookalike", "no-waveform"], slow=True)
def test_epdctl_names_the_fault(fault):
    error, cause, cure = {
        **LASTING,
        "lookalike": ("wrong-controller", dict(ultrachip=1), dict(ultrachip=0)),
        "no-waveform": ("interrupted", dict(otp_range="30:50"), dict(otp_range="0:50")),
    }[fault]
    allow_complaints(error)
    panel = Panel(MONO)
    panel.allowed_violations.add("no-waveform")
    # "lookalike" and "no-waveform" are detected only if present from the first refresh. A later
    # failed OTP load just keeps the waveform that was loaded before.
    if fault not in ("lookalike", "no-waveform"):
        assert try_epdctl("clear")[0] == 0
    panel.inject(**cause)
    for command in "test", "status", "doctor":
        status, said = try_epdctl(command)
        assert error in said and status in ((1, PANEL_FAILED) if command == "doctor" else
                                            (PANEL_FAILED,))
    panel.inject(**cure)
    panel.wait_for_state("settled")
    assert try_epdctl("status")[0] == 0


@case(name=[MONO, BANKED], moment=["idle", "refreshing"])
def test_busy_stuck_until_a_reset(name, moment):
    panel = Panel(name)
    panel.allowed_violations.add("reset-in-refresh")
    client, buffer = panel.drawn()
    if moment == "idle":
        panel.inject(busy="stuck-until-reset")
    client.show(buffer, buffer.noise(1, PATCH))
    if moment == "refreshing":
        wait_until(lambda: panel.stats().refreshing)
        panel.inject(busy="stuck-until-reset")
    await_failure(panel, "busy-stuck")
    assert not panel.stats().analog_on
    assert_healed(panel, buffer, "busy-stuck")


@case(name=[MONO, HOST_LUT], refresh=["partial", "full"])
def test_no_refresh_is_given_up_within_90_s(name, refresh):
    """A refresh that never ends gets at least 90 s before the driver resets the controller."""
    panel = Panel(name, trace=0)
    panel.allowed_violations.add("reset-in-refresh")
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH), refresh=refresh)
    wait_until(lambda: panel.stats().refreshing)
    panel.inject(busy="stuck-until-reset")
    await_failure(panel, "busy-stuck")
    assert 90 < time.monotonic() - panel.stats().last_start_us / 1e6 < 110


@case(fault=["stuck"], event=["unbind", "suspend"], name=[MONO])
@case(fault=["stuck", "unplugged", "bus"], event=["unbind", "unload", "suspend"],
      name=[MONO, "epd2in9b-v4"], slow=True)
def test_nothing_hangs_on_a_dead_panel(name, fault, event):
    """Each event must end within 120 s, or the kernel would report a hung task."""
    error, cause, cure = LASTING[fault]
    allow_complaints(error)
    panel = unpaced(name, trace=0)
    panel.allowed_violations.add("reset-in-refresh")
    client, buffer = panel.drawn()
    if fault != "stuck":
        panel.inject(**cause)
    client.show(buffer, buffer.noise(1, PATCH))
    time.sleep(0.2)
    panel.inject(**cause)
    wanted = panel.reference(buffer)
    client.close()

    began = time.monotonic()
    if event == "unload":
        run("rmmod", "ssd16xx_epd")
    else:
        suspend() if event == "suspend" else panel.unbind()
    seconds = time.monotonic() - began
    voltage_on = panel.stats().analog_on
    panel.inject(**cure)
    if event == "unload":
        run("modprobe", "ssd16xx_epd")
    assert seconds < 120 and not voltage_on
    if event == "suspend":
        panel.wait_for_state("settled")
        panel.assert_glass(wanted)


@case()
def test_unbinding_wakes_a_poller():
    panel = Panel(MONO)
    panel.drawn()
    unbinder = Background(lambda: time.sleep(1) or panel.unbind() or True)
    began = time.monotonic()
    with fails_with("ENODEV"):
        panel.wait_for_state("failed", timeout_s=60)
    unbinder.join()
    assert time.monotonic() - began < 5


@case(fault=["connected", "ultrachip"])
def test_wrong_or_absent_panel_from_the_start(fault):
    error, bad = ("no-panel", 0) if fault == "connected" else ("wrong-controller", 1)
    panel = Panel(MONO, **{fault: bad})
    before = panel.glass()
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer)
    await_failure(panel, error)
    time.sleep(120)
    panel.assert_glass(before)
    assert panel.get("error") == error and panel.counters().refreshes_full == 0
    if fault == "ultrachip":
        assert not panel.commands(), "our commands mean other things to that family"
    panel.inject(**{fault: 1 - bad})
    assert_healed(panel, buffer, error)


@case()
def test_refresh_now_retries_at_once():
    panel = Panel(MONO, trace=0)
    client, buffer = panel.drawn()
    panel.inject(busy="stuck")
    client.show(buffer, buffer.noise(1, PATCH))
    await_failure(panel, "busy-stuck")
    wait_until(lambda: int(panel.get("due_ms")) > 30000, timeout_s=300, step_s=2)
    panel.inject(busy="normal")
    began = time.monotonic()
    panel.set(refresh=1)
    assert_healed(panel, buffer, "busy-stuck")
    assert time.monotonic() - began < 4


UNRELIABLE = ["busy-delay-ms=10", "busy-lose-edges=all", "busy-glitch-us=5000", "irq=0"]


@case(name=[MONO], quirk=UNRELIABLE)
@case(name=[MONO], quirk=["busy-delay-ms=3", "busy-glitch-us=20", "busy-glitch-us=30000",
                          "irq=0 busy-delay-ms=10 busy-glitch-us=5000"], slow=True)
@case(name=[BANKED, HOST_LUT, "gdeh042z96"], quirk=UNRELIABLE, slow=True)
def test_unreliable_busy_gives_no_early_command_and_no_error(name, quirk):
    draw_in_every_way(unpaced(name, quirk, trace=0))


@case()
def test_glitch_on_a_panel_whose_refresh_time_is_unknown():
    draw_in_every_way(Panel(None, "bool:solomon,partial-refresh", controller="ssd1681",
                            size="44x40", busy_glitch_us=5000))


@case()
def test_spurious_interrupts_do_not_end_a_refresh():
    panel = Panel(MONO)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1, PATCH), refresh="full")
    while panel.get("state") != "settled":
        panel.inject(busy_spurious=1)
        time.sleep(0.07)
    panel.assert_glass(buffer)
    assert panel.stats().interrupts > 20 and panel.kinds() == ["full"]


def assert_quietly_repeated(panel, buffer):
    panel.expect(buffer)
    counters = panel.counters()
    assert (panel.stats().refreshes_aborted, counters.repeats, counters.errors) == (1, 1, 0)


@case(name=[MONO], refresh=["partial", "full"], percent=[50])
@case(name=[MONO, BANKED, HOST_LUT], refresh=["partial", "full"], percent=[1, 50, 70], slow=True)
@case(name=[COLOR], refresh=["full"], percent=[1, 50, 80], slow=True)
def test_brownout_in_a_refresh(name, refresh, percent):
    panel = unpaced(name, trace=0)
    client, buffer = panel.drawn()
    for seed in 4, 5:
        client.show(buffer, buffer.noise(seed, PATCH), refresh=refresh)
        panel.expect(buffer)
    panel.inject(brownout=percent)
    client.show(buffer, buffer.noise(2, PATCH))
    assert_quietly_repeated(panel, buffer)
    client.show(buffer, buffer.noise(3, PATCH))
    panel.expect(buffer)
    assert panel.kinds()[3:] == ["full", refresh]


@case()
def test_brownout_is_not_mistaken_for_warmth_by_a_later_refresh():
    panel = unpaced("epd2in13-v4", trace=0)
    client, buffer = panel.drawn()
    for seed, (refresh, brownout) in enumerate([("partial", 0), ("full", 50), ("partial", 50)]):
        time.sleep(5)
        if brownout:
            panel.inject(brownout=brownout)
        client.show(buffer, buffer.noise(seed, PATCH), refresh=refresh)
        panel.expect(buffer)
    assert panel.counters().repeats == 2


@case()
def test_v1_glass_gets_no_partial_after_two_brownouts_that_passed():
    """Two equally short refreshes look normal, but the registers are lost: a partial would fail."""
    panel = unpaced("epd2in13-v1", trace=0)
    client, buffer = panel.drawn()
    panel.inject(brownout=70)
    client.show(buffer, buffer.noise(1), refresh="full")
    wait_until(lambda: panel.stats().refreshes_aborted, timeout_s=20, step_s=0.02)
    panel.inject(brownout=70)
    panel.settle()
    assert panel.stats().refreshes_aborted == 2
    client.show(buffer, buffer.noise(2, PATCH), refresh="partial")
    panel.expect(buffer)


@case(name=[MONO, HOST_LUT, "waveform-file"])
def test_brownout_in_the_first_refresh(name):
    if name == "waveform-file":
        panel = Panel(None, waveform.install("full", waveform.lut("ssd1681", waveform.FULL)),
                      controller="ssd1681", size="44x40", brownout=40)
    else:
        panel = Panel(name, brownout=40)
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer)
    assert_quietly_repeated(panel, buffer)


@case()
def test_supply_that_dips_at_the_same_point_of_every_host_waveform():
    panel = Panel(HOST_LUT, trace=0)
    client, buffer = panel.drawn()
    panel.inject(brownout=50)
    client.show(buffer, buffer.noise(1, PATCH), refresh="full")
    for dips in range(1, 4):
        wait_until(lambda: panel.stats().refreshes_aborted == dips, timeout_s=20, step_s=0.02)
        if dips < 3:
            panel.inject(brownout=50)
    await_failure(panel, "interrupted")
    assert "name" not in kernel_log.lines("[drm]", LOG_WARNING)[0], "it has worked under its name"
    assert_healed(panel, buffer, "interrupted")


@case(listed=[True, False])
def test_otp_without_a_waveform_for_the_temperature_is_no_success(listed):
    panel = Panel(MONO) if listed else Panel(None, controller="ssd1681", size="44x40")
    panel.allowed_violations.add("no-waveform")
    panel.inject(otp_range="30:50")
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer)
    time.sleep(30)
    assert panel.get("state") == "failed"
    await_failure(panel, "interrupted")
    panel.inject(temperature=35000)
    client.show(buffer, buffer.noise(1))
    assert_healed(panel, buffer, "interrupted")


@case(board=["reset-cuts-power=1", "wiring=waveshare-pwr", "supply=1", "max-transfer=64"],
      name=[MONO])
@case(board=["reset-cuts-power=1 wiring=waveshare-pwr supply=1 max-transfer=64", "wiring=inky"],
      name=DATASHEET_PANELS, slow=True)
def test_board(name, board):
    """Drawing works with each kind of wiring, power switch and limit on the transfer size."""
    panel = unpaced(name, board, trace=0)
    draw_in_every_way(panel)
    stats = panel.stats()
    assert stats.power_cuts == 0 and ("max-transfer" not in board or stats.transfer_max == 64)
    picture = panel.glass()
    panel.unbind()
    panel.assert_glass(picture)
    assert panel.stats().powered == ("pwr" not in board and "supply" not in board)


@case(pin=["reset", "dc", "busy", "enable"])
def test_pin_held_by_another_consumer_is_named(pin):
    kernel_log.allow(f"{pin}-gpios", "failed with error -16")
    panel = Panel(MONO, wiring="waveshare-pwr", hold=pin, bound=False)
    assert not panel.bound and kernel_log.lines(f"{pin}-gpios", LOG_WARNING)
    with fails_with("EBUSY"):
        panel.bind()
    panel.inject(hold="none")
    panel.bind()
    panel.drawn()


@case()
def test_probe_waits_for_a_late_gpio_chip():
    kernel_log.allow("cannot find GPIO chip")
    panel = Panel(MONO, gpio_chip=0, bound=False)
    with open("/sys/kernel/debug/devices_deferred") as deferred:
        reason = deferred.read()
    assert not panel.bound and panel.info.device in reason and "-gpios" in reason
    panel.inject(gpio_chip=1)
    wait_until(lambda: os.path.exists(panel.device + "/epaper"))
    panel.drawn()


@case(modalias=["ssd16xx-epd", "ssd1681"])
def test_no_pin_is_driven_unless_a_panel_is_named(modalias):
    kernel_log.allow("no known panel", "needs solomon,width", "failed with error")
    panel = Panel("inky-phat-red", wiring="inky", modalias=modalias, bound=False)
    stats = panel.stats()
    assert not panel.bound and stats.pins_driven == 0 and stats.transfers == 0


@case(half=[0, 1])
def test_frame_that_fails_half_way_is_not_shown_and_is_sent_again(half):
    panel = Panel(MONO, max_transfer=64, trace=0)
    client, buffer = panel.drawn()
    before = panel.glass()
    panel.inject(spi_fail_at=60, spi_fail_half=half)
    client.show(buffer, buffer.noise(1))
    await_failure(panel, "bus")
    assert 1000 < panel.stats().ram_bytes < 5000 and not panel.kinds()
    panel.assert_glass(before)
    assert_healed(panel, buffer, "bus")


@case()
def test_bus_is_free_while_the_panel_is_busy():
    panel = Panel(MONO)
    client, buffer = panel.drawn()
    client.show(buffer, buffer.noise(1), refresh="full")
    wait_until(lambda: panel.stats().refreshing)
    panel.inject(neighbor_period_us=20000)
    panel.expect(buffer)
    stats = panel.stats()
    assert stats.neighbor_transfers > 100 and stats.neighbor_wait_max_us < 2000


@case(other_card=["before", "after"], kernels=("debug",))
def test_panel_is_found_whichever_card_it_is(other_card):
    try:
        if other_card == "before":
            run("modprobe", "vgem")
        panel = Panel(MONO)
        run("modprobe", "vgem")
        assert panel.card == ("card1" if other_card == "before" else "card0")
        assert try_epdctl("clear")[0] == 0
        panel.assert_glass(b"\xff" * 200 * 200)
    finally:
        run("rmmod", "vgem")


@case(clock=[200000, 1000000])
def test_transfers_stay_short_on_a_slow_bus(clock):
    """An idle Pi 4 clocks SPI at 0.4 of `clock`, so transfers over clock / 20 bytes time out."""
    panel = Panel("epd7in5-hd", clock=clock, trace=0)
    client = panel.client()
    buffer = client.buffer()
    client.show(buffer, buffer.noise(1, colors=[0, 0xffffff]))
    panel.expect(buffer)
    assert panel.stats().transfer_max <= clock / 20
