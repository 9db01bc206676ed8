# SPDX-License-Identifier: GPL-2.0-only
"""The guest's part of the benchmark. Each function checks the glass and returns its figures."""
import statistics
import time

from tests.lib.guest import BLACK, RED, WHITE, Image, Panel, read, wait_until, workloads, write
from tests.lib.guest.commands import PROGRAM, pasted, picture, quiet_panel, show
from tests.lib.guest.system import read_bytes, run
from tests.lib.guest.terminal import RESET, SHOW_CURSOR, say, screenshot
from tests.lib.guest.tracing import Tracer

MONO, COLOR, LARGEST = "aes200200a00", "gdeh042z96", "epd13in3k"
# The rectangle that changes in the vendors' recordings: x, y, width, height.
PATCH = (43, 106, 15, 27)
KEYSTROKE_S = 0.1


def timed_frame(panel, client, buffer, *damage):
    """Commits one frame and returns its timings.

    The client sleeps after the commit, to leave the guest's only CPU to the driver.
    """
    panel.forget()
    client.show(buffer, *damage, rest_s=0.3)
    # Do not check the glass here. On a large panel, that would delay the next frame until the
    # driver has begun to turn the drive voltage off.
    panel.settle()
    (start, end, kind), = panel.refreshes()
    stats, timing = panel.stats(), client.timing
    committed = timing.start_ns / 1e9
    return dict(kind=kind, commit_ms=(timing.end_ns - timing.start_ns) / 1e6, bytes=stats.bytes,
                start_ms=1000 * (start - committed), end_ms=1000 * (end - committed),
                busy_ms=1000 * (end - start))


def worst(frames):
    return max(frames, key=lambda frame: frame["start_ms"])


def small_change(name, keys):
    panel = Panel(name, trace=0, **keys)
    client, buffer = panel.drawn()
    frames = [timed_frame(panel, client, buffer, buffer.noise(seed, PATCH, [BLACK, WHITE]))
              for seed in range(11)]
    panel.assert_glass(buffer)
    assert {frame["kind"] for frame in frames} == {"partial"}
    return dict(worst(frames[1:]), first=frames[0])


def from_sleep(name, keys, mode):
    panel = Panel(name, trace=0, **keys)
    panel.set(refresh_mode=mode)
    client, buffer = panel.drawn()
    frames = []
    for seed in range(5):
        wait_until(lambda: panel.stats().asleep, timeout_s=600, step_s=50)
        buffer.noise(seed, colors=[BLACK, WHITE])
        frames.append(timed_frame(panel, client, buffer))
    panel.assert_glass(buffer)
    # Some commits are interrupted for 0.1 ms, which would hide how the work grows with the size.
    return dict(worst(frames), commit_ms=min(frame["commit_ms"] for frame in frames),
                memory=panel.counters().memory_bytes, pixels=panel.width * panel.height)


def call_to_picture(name, modes, keys):
    """For each mode, the milliseconds from commit to finished picture, for two pictures in a row.

    `modes` maps each mode to the size of the top left corner that changes.
    """
    panel = Panel(name, trace=0, **keys)
    panel.set(pace_interval_s=0)
    client = panel.client()
    base, first, second = buffers = [client.buffer() for _ in range(3)]

    def timed(buffer, mode, corner):
        panel.forget()
        client.show(buffer, corner, refresh=mode, rest_s=0.05)
        panel.settle()
        stats = panel.stats()
        assert stats.refreshes == 1 and stats.refreshes_partial == (mode == "partial")
        return stats.last_drawn_us / 1e3 - client.timing.start_ns / 1e6

    figures = {}
    for mode, size in modes.items():
        corner, inks = (0, 0, *size), [] if mode == "gray" else [BLACK, WHITE]
        for seed, buffer in enumerate(buffers):
            buffer.fill(WHITE)
            buffer.noise(seed, corner, inks)
        client.show(base, refresh="full")
        panel.settle()
        if mode != "partial":
            wait_until(lambda: panel.stats().asleep, timeout_s=600, step_s=50)
        figures[mode] = timed(first, mode, corner), timed(second, mode, corner)
        panel.assert_glass(second, gray=mode == "gray")
    return figures


def tick(panel, period_s, seconds):
    client, buffer = panel.drawn()
    began = time.monotonic()
    for count in range(1, int(seconds / period_s) + 1):
        client.show(buffer, buffer.noise(count, PATCH, [BLACK, WHITE]))
        time.sleep(max(began + count * period_s - time.monotonic(), 0))
    stats = panel.stats()
    panel.expect(buffer)
    return stats


def has_plain_partials(panel):
    return panel.info.colors == "bw" and "partial" in panel.modes


def each_minute(name, keys):
    """The worst latency and bytes of a partial refresh each minute.

    The six partials run from the first after a full refresh to the first after a cleaning.
    """
    panel = Panel(name, trace=0, **keys)
    if not has_plain_partials(panel):
        return None
    panel.set(clean_after=5)
    client, buffer = panel.drawn()
    frames = []
    for seed in range(6):
        time.sleep(55)
        frames.append(timed_frame(panel, client, buffer, buffer.noise(seed, PATCH, [BLACK, WHITE])))
        time.sleep(2)
        frames[-1]["bytes"] = panel.stats().bytes
    panel.assert_glass(buffer)
    assert {frame["kind"] for frame in frames} == {"partial"}
    return {key: max(frame[key] for frame in frames) for key in ("start_ms", "bytes")}


def flashes(name, period_s, keys):
    """The number of flashes in 10 minutes of changes, including the first picture's."""
    return 1 + tick(Panel(name, trace=0, **keys), period_s, 600).flashes


def workload(name, draw, period_s, count, keys):
    kinds = workloads.repeat(Panel(name, trace=0, **keys), getattr(workloads, draw), period_s,
                             count)
    return dict(changes=count, seconds=period_s * count, partials=kinds.count("partial"),
                flashes=len(kinds) - kinds.count("partial"),
                longest_run=workloads.longest_run_of_partials(kinds))


def reading(name, count, keys):
    turns, between, cleaned_after_s = workloads.reader(Panel(name, trace=0, **keys), count)
    return dict(changes=count, seconds=35 * count, flashes=count - turns.count("partial"),
                between=between, cleaned_after_s=cleaned_after_s)


def captioned(name, count, keys):
    kinds = workloads.captioned_photographs(Panel(name, trace=0, **keys), 600, count)
    return dict(changes=count, seconds=600 * count, flashes=kinds.count("full"),
                partials=kinds.count("partial"))


def writing(name, seconds, keys):
    typed, flashes, in_mid_sentence = workloads.typing(Panel(name, trace=0, **keys), seconds)
    return dict(changes=typed, seconds=seconds, flashes=flashes, in_mid_sentence=in_mid_sentence)


def voltage(name, keys):
    panel = Panel(name, trace=0, **keys)
    if not has_plain_partials(panel):
        return None
    stats = tick(panel, 1.5, 15)
    return stats.voltage_us / stats.refresh_us


def share_refreshing(panel):
    refreshes = panel.refreshes()
    busy = sum(end - start for start, end, _ in refreshes[:-1])
    return 100 * busy / (refreshes[-1][0] - refreshes[0][0])


def typing(keys):
    panel = Panel(MONO, trace=0, **keys)
    client, buffer = panel.drawn()
    for key in range(400):
        cell = (key % 25 * 8, key // 25 % 12 * 16, 8, 16)
        client.show(buffer, buffer.noise(key, cell), rest_s=KEYSTROKE_S)
    panel.expect(buffer)
    return share_refreshing(panel)


def console(keys):
    panel = Panel(MONO, trace=0, **keys)
    say(RESET + SHOW_CURSOR)
    time.sleep(10)
    panel.forget()
    for key in range(400):
        write("/dev/tty1", "the quick brown fox "[key % 20])
        time.sleep(KEYSTROKE_S)
    panel.expect(screenshot(panel))
    share = share_refreshing(panel)

    panel.forget()
    cleanings = panel.counters().cleanings
    time.sleep(600)
    assert read("/sys/class/graphics/fbcon/cursor_blink") == "1"
    return dict(share=share, refreshes=panel.stats().refreshes,
                cleanings=panel.counters().cleanings - cleanings)


def commits(photograph):
    """Times commits at 60 Hz, across a wake-up, the end of a refresh and the start of the next."""
    panel = Panel(COLOR, trace=0)
    client = panel.client()
    buffers = [client.buffer(), client.buffer()]
    buffers[0].load_rgb(read_bytes(photograph))
    buffers[1].noise(1, colors=[BLACK, WHITE, RED])
    client.show(buffers[1])
    wait_until(lambda: panel.stats().asleep, timeout_s=120, step_s=5)
    panel.forget()

    durations, due = [], time.monotonic()
    while len(durations) % 60 or panel.stats().refreshes < 2:
        due += 1 / 60
        time.sleep(max(due - time.monotonic(), 0))
        buffer = buffers[len(durations) % 2]
        buffer.noise(len(durations), (0, 0, 16, 4), [BLACK, WHITE])
        client.show(buffer)
        durations.append((client.timing.end_ns - client.timing.start_ns) / 1e6)
    panel.expect(buffer)
    return dict(count=len(durations), slowest_ms=max(durations),
                median_ms=sorted(durations)[len(durations) // 2])


def conversion(module, pictures):
    """Instructions per pixel, for each 400x300 RGB file and each conversion method."""
    image, folder, figures = Image(400, 300), "/sys/kernel/debug/epd-bench", {}
    run("insmod", module)
    for name, file in pictures.items():
        image.load_rgb(read_bytes(file))
        write(folder + "/picture", image.memory[:])
        ours, kernel = [int(read(f"{folder}/{way}/white_pixels")) for way in ("none", "kernel")]
        assert ours and abs(ours - kernel) < ours / 50, "they do not make the same picture"
        figures[name] = {way: int(read(f"{folder}/{way}/best_ns")) / (400 * 300)
                         for way in ("auto", "red", "none", "kernel")}
    return figures


def command_ms(*command):
    began = time.monotonic()
    run(*command)
    return 1000 * (time.monotonic() - began)


def box(framebuffer_open):
    """Millions of instructions for a small box on the largest panel, beyond starting epdctl."""
    panel = quiet_panel(LARGEST, trace=0)
    wanted, _ = show(panel)
    if framebuffer_open:
        panel.fbdev()
    costs = []
    for _ in range(5):
        patch, file = picture(40, 20)
        with open("/tmp/box.ppm", "wb") as ppm:
            ppm.write(file)
        # freeze holds the refresh back, so that the guest's only CPU runs nothing but epdctl.
        panel.set(freeze=1)
        costs.append(command_ms(PROGRAM, "show", "--no-wait", "--at", "43,106", "/tmp/box.ppm")
                     - command_ms(PROGRAM, "--version"))
        panel.set(freeze=0)
        wanted = pasted(panel, wanted, patch, 43, 106, 40)
        panel.settle()
        panel.assert_glass(wanted)
    return statistics.median(costs)


def kernel_memory():
    lines = dict(line.split()[:2] for line in read("/proc/meminfo").splitlines())
    return 1024 * sum(int(lines[key + ":"]) for key in ("Slab", "VmallocUsed", "Percpu"))


def field(line, name):
    return int(line.split(name + "=")[1].split()[0])


def memory():
    panels = [Panel(COLOR, trace=0) for _ in range(12)]
    for panel in panels:
        panel.unbind()
    time.sleep(5)
    before = kernel_memory()
    for panel in panels:
        panel.bind()
    time.sleep(5)
    growth = (kernel_memory() - before) / len(panels)

    client, buffer = panel.drawn()
    panel.set(pace_interval_s=0)
    with Tracer("kmem/kmalloc", "vmalloc/alloc_vmap_area") as tracer:
        for seed in range(3):
            client.show(buffer, buffer.noise(seed), rest_s=60)
    sizes = [field(line, "bytes_req") for line in tracer.lines("kmalloc:")]
    # Leave out the mapping of the client's framebuffer in each commit: it allocates no pages.
    sizes += [field(line, "size") for line in tracer.lines("alloc_vmap_area:")
              if field(line, "size") < len(buffer.memory)]
    panel.expect(buffer)
    assert panel.stats().refreshes == 3
    return dict(own=panel.counters().memory_bytes, kernel=growth, largest=max(sizes))
