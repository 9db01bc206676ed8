# SPDX-License-Identifier: GPL-2.0-only
"""Failures at every step, races and long runs, under KASAN, UBSAN, lockdep and kmemleak.

The cases are short unless EPD_STRESS=full, and EPD_SEED varies them. Each returns a summary of
the work that it did.
"""
import errno
import itertools
import os
import random
import select
import time

from tests.lib.guest import (BLACK, R1, WHITE, Panel, case, fails_with, kernel_log, suspend,
                             wait_until)
from tests.lib.guest.borrower import REFRESH, SLEEP, START_POWERED, borrower, load
from tests.lib.guest.client import NONBLOCK
from tests.lib.guest.commands import try_epdctl
from tests.lib.guest.stress import (FULL_LENGTH, SEED, SPI_CORE_COMPLAINTS, Background,
                                    assert_no_leak, length, live_allocations,
                                    spare_allocations_under, with_failing_allocation)
from tests.lib.guest.system import LOG_WARNING, write
from tests.lib.guest.terminal import WITH_CONSOLE
from tests.lib.guest.waveform import FULL, install, whole_set

DEBUG = ("debug",)
TWO_CPUS = ("--set", "cpus=2")
WEEK_S = 7 * 24 * 3600
# The host derives its timeout from this limit, and a full-length run takes many minutes.
LIMIT_S = length(7200, 24 * 3600)
PATCH = (3, 5, 15, 9)
# When drm_dev_register() fails late, it leaves any driver's device marked as registered.
CORE_WARNING = " drm_mode_object_unregister+"
# The DRM core mishandles a failed allocation inside these two functions, with any driver. The first
# then calls put_device() on an error pointer; the second leaks a connector or a buffer. failslab
# can exempt only one function at a time.
EARLY_CORE_BUG, LATE_CORE_BUG = "drm_sysfs_minor_alloc", "drm_fb_helper_initial_config"


def small_panel(*words, **keys):
    return Panel(None, "bool:solomon,partial-refresh", *words, controller="ssd1681", size="44x24",
                 trace=0, **keys)


def quick_panel(**keys):
    """A panel with short refreshes, for guests with two CPUs, which run in real time."""
    panel = small_panel(otp_time_percent=35, **keys)
    # A busy host can stall the guest beyond the 2 s limit on the voltage.
    panel.allowed_violations.add("voltage-left-on")
    return panel


def scan_for_leaks():
    for panel in Panel.present[::-1]:
        panel.remove()
    assert_no_leak()


def fail_each_transfer(name, refresh, half):
    panel = Panel(name, trace=0, spi_fail_half=half)
    panel.set(pace_interval_s=0, clean_after=0)
    write(panel.device + "/power/autosuspend_delay_ms", 1500)
    client, buffer = panel.drawn()
    for nth in itertools.count(1):
        wait_until(lambda: panel.stats().asleep, timeout_s=600, step_s=20)
        before, earlier = panel.glass(), len(kernel_log.lines("[drm]", LOG_WARNING))
        panel.forget()
        panel.inject(spi_fail_at=nth)
        client.show(buffer, buffer.noise(SEED + nth, PATCH), refresh=refresh)
        wanted = panel.reference(buffer)
        if panel.wait_for_state("failed", "settled") == "failed":
            assert panel.get("error") == "bus" and panel.glass() in (before, wanted)
        time.sleep(3)
        panel.wait_for_state("settled")
        wait_until(lambda: panel.stats().asleep, timeout_s=600, step_s=20)
        panel.assert_glass(wanted)
        assert len(kernel_log.lines("[drm]", LOG_WARNING)) <= earlier + 1 and not panel.violations()
        if not panel.stats().transfers_failed:
            panel.inject(spi_fail_at=0)
            panel.remove()
            return nth - 1


@case(kernels=DEBUG, limit_s=LIMIT_S)
def test_spi_error_at_each_transfer_from_wake_up_to_sleep():
    kernel_log.allow("an SPI transfer failed", *SPI_CORE_COMPLAINTS)
    runs = length([("aes200200a00", "partial", SEED % 2)], [
        (*job, half) for half in (0, 1) for job in [
            ("aes200200a00", "partial"), ("aes200200a00", "full"), ("epd2in13-v1", "auto"),
            ("epd2in13-v3", "partial"), ("dee152152a", "full"), ("gdeh042z96", "full")]])
    failures = [fail_each_transfer(*run) for run in runs]
    assert min(failures) > 20
    scan_for_leaks()
    return f"{sum(failures)} failed transfers in {len(runs)} sequences"


@case(kernels=DEBUG, limit_s=LIMIT_S)
def test_allocation_failure_at_each_point_of_probe():
    """A failed probe may log any message, except a kernel bug report such as a WARNING."""
    kernel_log.allow("")
    panel = small_panel(install("full", whole_set("ssd1681", FULL)), read_back=1, supply=1,
                        wiring="waveshare-pwr")
    stride, refused, tried = length(23, 1), 0, 0
    for nth in itertools.count(1 + SEED % stride, stride):
        if panel.bound:
            panel.unbind()
        spare_allocations_under(EARLY_CORE_BUG if nth < 200 else LATE_CORE_BUG)
        reached, error = with_failing_allocation(nth, panel.bind)
        # Read the log now, before its buffer wraps.
        kernel_log.lines()
        assert panel.bound == (not error) and (panel.bound or not panel.stats().powered)
        if not reached:
            break
        refused += bool(error)
        tried += 1
        if panel.bound:
            panel.set(console_invert=1)
            panel.settle()
    reports = {line for word in ("WARNING:", "BUG:", "UBSAN:", "INFO:")
               for line in kernel_log.lines(word) if CORE_WARNING not in line}
    assert not reports, "\n".join(reports)
    assert refused > 100 // stride
    panel.drawn()
    scan_for_leaks()
    return f"{tried} allocations failed, of which {refused} ended the probe"


@case(kernels=DEBUG, limit_s=LIMIT_S)
def test_allocation_failure_at_each_point_of_a_commit():
    panel = small_panel()
    panel.set(clean_after=0, clean_limit=0)
    client, buffer = panel.drawn()
    commits = {
        "modeset": lambda: client.show(buffer),
        "flip": lambda: client.show(buffer, PATCH),
        "nonblocking": lambda: client.show(buffer, PATCH, flags=NONBLOCK),
        "dirtyfb": lambda: buffer.dirty(PATCH),
        "request": lambda: client.show(buffer, PATCH, refresh="full"),
    }
    failures = 0
    for kind, commit in commits.items():
        for nth in itertools.count(1):
            if kind == "modeset":
                client.disable_plane()
                client.dpms(False)
            before = panel.glass()
            buffer.noise(SEED + failures + nth, PATCH)
            reached, error = with_failing_allocation(nth, commit)
            time.sleep(0.05)
            panel.expect(before if error else buffer)
            if not reached:
                break
            assert not error or error.errno == errno.ENOMEM
            failures += 1
        assert nth > 3 and not error
    scan_for_leaks()
    return f"{failures} allocations failed"


def until_unplugged(action, *errors):
    def step():
        try:
            action()
        except OSError as error:
            assert error.errno in (errno.ENODEV, *errors), error
            return error.errno == errno.ENODEV
    return step


def unbind_under_users(panel, chance):
    """Unbind the driver while a KMS client, an fbdev mapping and a sysfs poller use it.

    Returns whether the panel was refreshing, and the KMS and fbdev users, which are still open.
    """
    client, fbdev = panel.client(), panel.fbdev()
    buffer, mapped = client.buffer(), fbdev.map()
    buffer.noise(chance.getrandbits(31))
    client.show(buffer)
    state = os.open(panel.device + "/epaper/state", os.O_RDONLY)
    control = os.open(panel.device + "/epaper/" + chance.choice(["temperature", "due_ms"]),
                      os.O_RDONLY)
    poller = select.poll()
    poller.register(state, select.POLLPRI)

    def commit():
        buffer.dirty(PATCH)
        time.sleep(0.1)

    def watch():
        os.pread(state, 32, 0)
        os.pread(control, 32, 0)
        poller.poll(200)

    users = [Background(until_unplugged(commit)), Background(until_unplugged(watch, errno.ENODATA))]
    time.sleep(chance.choice([0, 0.03, 0.2, 1]))
    refreshing = panel.stats().refreshing
    panel.unbind()
    for user in users:
        user.join()
    os.close(state)
    os.close(control)

    panel.assert_glass(buffer)
    assert not panel.stats().analog_on
    buffer.fill(WHITE)
    mapped.fill(WHITE)
    with fails_with("ENODEV"):
        client.show(buffer)
    return refreshing, [client, fbdev]


@case(kernels=DEBUG, vm=TWO_CPUS)
def test_bind_and_unbind_under_clients():
    """Cycles four panels at once. Each client stays open until after the next unbind and bind."""
    cycles, in_refresh = length(20, 1000), []

    def cycler(panel, chance):
        held, left = [], itertools.count(cycles // 4 - 1, -1)

        def cycle():
            refreshing, users = unbind_under_users(panel, chance)
            in_refresh.append(refreshing)
            panel.bind()
            chance.shuffle(held)
            while held:
                held.pop().close()
            held.extend(users)
            return not next(left)
        return cycle

    steps = [cycler(quick_panel(read_back=number % 2), random.Random(4 * SEED + number))
             for number in range(4)]
    for thread in [Background(step) for step in steps]:
        thread.join()
    assert len(in_refresh) == cycles and any(in_refresh)
    scan_for_leaks()
    return f"{cycles} cycles, {sum(in_refresh)} of them in mid-refresh"


@case(kernels=DEBUG, vm=TWO_CPUS + WITH_CONSOLE)
def test_commits_fbdev_console_settings_and_suspend_race():
    chance = random.Random(SEED)
    panel = quick_panel(read_back=1)
    fbdev = panel.fbdev()
    mapped, image = fbdev.map(), fbdev.image()
    settings = dict(
        dither=["auto", "none", "ordered"], invert=[0, 1], border=["white", "black"],
        console=[1, 0],
        console_invert=[0, 1], refresh_mode=["auto", "full", "partial"], allow_partial=[1, 0],
        vcom_mv=[0, -1500], temperature_source=["internal", "user"], power_hold_ms=[1200, 0],
        clean_after=[5, 1], check=["identity", "ram"])

    def client_session():
        client = panel.client()
        buffer = client.buffer()
        for _ in range(chance.randrange(20)):
            buffer.noise(chance.getrandbits(31), PATCH)
            try:
                client.show(buffer, PATCH, flags=chance.choice([0, NONBLOCK]),
                            refresh=chance.choice([None, None, "auto", "partial", "full"]))
            except OSError as error:
                assert error.errno == errno.EBUSY, error
            if not chance.randrange(8):
                client.dpms(False)
                client.dpms(True)
        client.close()
        time.sleep(chance.random() / 2)

    def draw_through_fbdev():
        chance.choice([mapped, image]).noise(chance.getrandbits(31), PATCH)
        fbdev.write(image)
        write("/dev/tty1", "racing\n")
        time.sleep(chance.random() / 10)

    def change_a_setting():
        name = chance.choice(list(settings))
        panel.set(**{name: chance.choice(settings[name])})
        panel.get("state")
        panel.counters()
        write(panel.device + "/power/autosuspend_delay_ms", chance.choice([0, 20000]))
        time.sleep(chance.random() / 10)

    def suspend_and_resume():
        time.sleep(3 * chance.random())
        suspend()

    rounds, totals = length(1, 8), [0] * 4
    for _ in range(rounds):
        threads = [Background(step) for step in
                   (client_session, draw_through_fbdev, change_a_setting, suspend_and_resume)]
        time.sleep(length(8, 20))
        wait_until(lambda: all(thread.steps or not thread.running for thread in threads))
        for number, thread in enumerate(threads):
            thread.stop()
            totals[number] += thread.steps

        # If the race left a wrong old picture in the controller, a partial refresh reveals it.
        panel.set(**{name: values[0] for name, values in settings.items() if name != "check"})
        client, buffer = panel.drawn()
        client.show(buffer, buffer.noise(SEED, PATCH))
        panel.expect(buffer)
        client.close()
    assert panel.counters().errors == 0
    scan_for_leaks()
    return "{} client sessions, {} fbdev writes, {} settings, {} suspends".format(*totals)


@case(kernels=DEBUG, limit_s=LIMIT_S)
def test_dead_panel_does_not_delay_seven_others_on_its_bus_or_the_next():
    kernel_log.allow("retrying", *SPI_CORE_COMPLAINTS)
    chance = random.Random(SEED)
    panels = [small_panel(bus=number // 4, max_transfer=64) for number in range(8)]
    drawing = [(panel, *panel.drawn()) for panel in panels]
    for panel in panels:
        panel.set(clean_after=0, clean_limit=0)
    dead = panels[chance.randrange(8)]
    dead.allowed_violations.add("reset-in-refresh")

    def longest_delay(rounds):
        longest = 0
        for _ in range(rounds):
            for panel, client, buffer in drawing:
                client.show(buffer, buffer.noise(chance.getrandbits(31), PATCH))
            for panel, client, buffer in drawing:
                if panel is not dead:
                    panel.expect(buffer)
                    longest = max(longest, panel.stats().last_start_us * 1000 -
                                  client.timing.start_ns)
            time.sleep(2)
        return longest / 1e6

    def wake_all():
        longest_delay(1)

    rounds = length(2, 40)
    wake_all()
    healthy_ms, worst_ms = longest_delay(rounds), 0
    for cause, cure in [(dict(busy="stuck"), dict(busy="normal")),
                        (dict(connected=0), dict(connected=1)),
                        (dict(spi_fail_at=1, spi_fail_count="all"), dict(spi_fail_at=0))]:
        dead.inject(**cause)
        worst_ms = max(worst_ms, longest_delay(rounds))
        dead.wait_for_state("failed")
        dead.inject(**cure)
        dead.wait_for_state("settled")
        wake_all()
    for panel, _, buffer in drawing:
        panel.expect(buffer)
    assert worst_ms < healthy_ms + 15
    scan_for_leaks()
    return f"commit to refresh at most {healthy_ms:.0f} ms, and {worst_ms:.0f} ms with one dead"


@case(kernels=DEBUG, limit_s=2 * WEEK_S)
def test_many_frames_over_a_long_time_leave_memory_flat():
    """Bursts of 100 frames, each followed by any cleaning that is due, and by deep sleep."""
    bursts, frames_per_burst = length(8, 1000), 100
    period_s = WEEK_S / 1000 if FULL_LENGTH else 180
    panel = small_panel()
    panel.set(clean_interval_s=0)
    # A burst can look like a page turn. Its cleaning then waits 65 s, and must not need a wake-up.
    write(panel.device + "/power/autosuspend_delay_ms", 80000)
    client, buffer = panel.drawn(R1)
    chance, began, levels = random.Random(SEED), time.monotonic(), []
    for burst in range(bursts):
        for _ in range(frames_per_burst):
            pixel = chance.randrange(client.width), chance.randrange(client.height), 1, 1
            buffer.dirty(buffer.fill(chance.choice([BLACK, WHITE]), pixel))
            time.sleep(0.025)
        panel.expect(buffer)
        time.sleep(began + (burst + 1) * period_s - time.monotonic())
        if (burst + 1) % (bursts // 4) == 0:
            levels.append(live_allocations())
    counters, stats = panel.counters(), panel.stats()
    assert counters.frames > bursts * frames_per_burst and counters.errors == 0
    assert stats.sleeps == bursts
    # A leak of one block per frame, refresh or (at full length) wake-up would exceed this.
    assert levels[-1] - levels[0] < length(30, 300)
    scan_for_leaks()
    return (f"{counters.frames - 1} frames and {stats.refreshes} refreshes in "
            f"{(time.monotonic() - began) / 3600:.1f} h; live allocations by quarter {levels}")


def lend_and_kill(panel, chance):
    """Lend the panel once, and signal the lender or the borrower at a random moment.

    Returns a description of which process got which signal, or "ended first".
    """
    import signal
    import subprocess
    steps, glass = load(panel)
    steps += chance.choice([REFRESH, REFRESH + SLEEP, START_POWERED + ["low"], START_POWERED,
                            REFRESH + SLEEP + ["switch-off"]])
    lender = subprocess.Popen(["epdctl", "lend", "--", "sh", "-c", 'echo $$; exec "$@"', "sh",
                               *borrower(panel, *steps)], stdout=subprocess.PIPE)
    victim, number = chance.choice([("lender", signal.SIGKILL), ("lender", signal.SIGTERM),
                                    ("borrower", signal.SIGKILL)])
    wait_until(lambda: os.path.exists(f"/run/epdctl-{panel.info.device}.lent"), step_s=0.02)
    pid = lender.pid if victim == "lender" else int(lender.stdout.readline())
    # Half of the kills fall into the handover or the sending of the picture.
    time.sleep(chance.uniform(0, chance.choice([0.7 if victim == "lender" else 0.15, 3])))
    try:
        os.kill(pid, number)
    except ProcessLookupError:
        pass
    status = lender.wait()
    lender.stdout.close()
    if status == -signal.SIGKILL and victim == "lender":
        ender = subprocess.Popen(["epdctl", "lend", "--end"])
        time.sleep(chance.uniform(0, 0.4))
        ender.kill()
        ender.wait()
        assert try_epdctl("lend", "--end") == (0, "")
    assert status in (0, -number)
    assert not panel.stats().refreshing and not panel.stats().analog_on
    if status == 0 or panel.kinds():
        panel.assert_glass(glass)
    return f"{number.name} to the {victim}" if status else "ended first"


@case(kernels=DEBUG, limit_s=LIMIT_S)
def test_lending_with_kills_at_random_moments():
    chance, endings = random.Random(SEED), {}
    panel = small_panel(wiring="waveshare-pwr")
    panel.set(invert=1, pace_interval_s=0)
    for _ in range(length(8, 200)):
        panel.forget()
        ending = lend_and_kill(panel, chance)
        endings[ending] = endings.get(ending, 0) + 1
        assert panel.get("invert") == "1" and not panel.violations(), panel.violations()
        assert not os.listdir("/sys/kernel/tracing/instances")
        client = panel.client()
        buffer = client.buffer()
        client.show(buffer, buffer.noise(chance.getrandbits(16) + 1))
        panel.expect(buffer, invert=True)
        client.close()
        wait_until(lambda: not panel.stats().analog_on, step_s=0.5)
    scan_for_leaks()
    return endings
