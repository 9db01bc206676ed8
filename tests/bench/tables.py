# SPDX-License-Identifier: GPL-2.0-only
"""Formats the benchmark's figures as tables. Each table appends its missed targets to `missed`."""

KIB = 1024
PURE, PHOTOGRAPH = "pure inks", "photograph"
PLANE_BYTES = 400 * 300 // 8
# A small change may take this many times the bytes that it takes on the smallest panel, because
# wider chips have longer addresses.
SAME_BYTES = 1.1
# The upper limit of our time divided by the vendor's, where the vendor is faster because it leaves
# the drive voltage on, which harms the glass.
LATER = {("epd1in54-v1", "full"): 1.07, ("epd2in13-v1", "full"): 1.02, ("epd2in9-v1", "full"): 1.05,
         ("epd2in9b-v4", "partial"): 1.20}


def markdown(head, rows):
    rows = [head, ["---"] * len(head)] + [[*row] + [""] * (len(head) - len(row)) for row in rows]
    widths = [max(len(row[column]) for row in rows) for column in range(len(head))]
    return "\n".join("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |"
                     for row in rows)


def print_verdicts(title, rows):
    """Prints rows of (name, measured, target, whether it is met). Returns True if one is not."""
    print("\n" + markdown([title, "Measured", "Target", ""],
                          [[*cells, "met" if met else "MISSED"] for *cells, met in rows]))
    return not all(met for *_, met in rows)


def ms(value):
    return f"{value:,.2f} ms" if value < 10 else f"{value:,.1f} ms"


def percent(value):
    return f"{value:.2f}%"


def kib(value):
    return f"{value / KIB:,.1f} KiB"


def count(value):
    return f"{value:,}"


def _compared(ours, others, key):
    """This driver's figure at 4 MHz and at 10 MHz, then each vendor's figure or None."""
    return [ours[key], ours[key + " at 10 MHz"], *[theirs and theirs.get(key)
                                                   for theirs in others.values()]]


def targets(ours, others, missed):
    rows = []

    def row(title, target, holds, *cells):
        rows.append([title, target, *cells])
        if not holds:
            missed.append(f"{title}: {cells[0]}, not {target}")

    def at_most(title, limit, show, key, figure):
        row(title, show(limit).replace(".00", "").replace(".0", ""), ours[key][figure] <= limit,
            *[show(frame[figure]) if frame else "" for frame in _compared(ours, others, key)])

    at_most("Commit to start of refresh: awake, 15x27 change", 1, ms, "small", "start_ms")
    first, fast_first = [ours[key]["first"]["start_ms"] for key in ("small", "small at 10 MHz")]
    row("The same, first of a burst", "1 ms", first <= 1, ms(first), ms(fast_first))
    for mode, key in ("full", "wake"), ("partial", "wake partial"):
        # The target is for 10 MHz: at 4 MHz the two planes alone take 20 ms, and the reset 15 ms.
        row(f"The same from deep sleep, whole frame, {mode}", "35 ms at 10 MHz",
            ours[key + " at 10 MHz"]["start_ms"] <= 35,
            *[ms(frame["start_ms"]) if frame else "" for frame in _compared(ours, others, key)])
    at_most("Bytes on the bus for the small change", 300, count, "small", "bytes")
    row("Typing through DRM: time spent refreshing", "99%", ours["typing"] >= 99,
        *[percent(share) if share else "" for share in _compared(ours, others, "typing")])
    console = ours["console"]
    row("Typing on the console: the same", "99%", console["share"] >= 99, percent(console["share"]))

    commits = ours["commits"]
    row("Slowest whole-frame commit, `gdeh042z96`", "2 ms", commits["slowest_ms"] <= 2,
        f"{ms(commits['slowest_ms'])} (median {ms(commits['median_ms'])} of "
        f"{count(commits['count'])})")
    for is_open, title, limit in [(False, "A 40x20 box from `epdctl`, `epd13in3k`", 13),
                                  (True, "The same with the framebuffer open", 18)]:
        row(title, f"{limit} M instructions", ours["box", is_open] <= limit,
            f"{ours['box', is_open]:.1f} M")
    driver, kernel = ours["conversion"][PURE]["auto"], ours["conversion"][PURE]["kernel"]
    row("Converting pure inks, against `drm_fb_xrgb8888_to_mono`", "3x", kernel >= 3 * driver,
        f"{kernel / driver:.2f}x ({driver:.1f} and {kernel:.1f} instructions a pixel)")
    idle = console["refreshes"] - console["cleanings"]
    row("Refreshes in 10 idle minutes, cursor on", "0, after 1 cleaning",
        idle == 0 and console["cleanings"] <= 1,
        f"{idle}, after {console['cleanings'] or 'no'} cleaning")

    memory = ours["memory"]
    row("Memory beside framebuffers, `gdeh042z96`", "128 KiB", memory["own"] <= 128 * KIB,
        f"{kib(memory['own'])} ({kib(memory['kernel'])} with the DRM core's)")
    row("Largest allocation in a commit and refresh", "less than a plane",
        memory["largest"] < PLANE_BYTES, f"{count(memory['largest'])} bytes")
    return markdown(["", "Target", "This driver", "At 10 MHz", *others], rows)


def conversion(ours, missed):
    rows = []
    for name, figures in ours["conversion"].items():
        is_gui = name not in (PURE, PHOTOGRAPH)
        rows.append([name, "25" * is_gui, *[f"{figure:.1f}" for figure in (
            figures["auto"], figures["red"], figures["none"], ours["armhf"][name]["auto"])]])
        if is_gui and max(figures["auto"], figures["red"]) > 25:
            missed.append(f"converting {name} takes over 25 instructions a pixel")
    return markdown(["Instructions a pixel", "Target", "`dither=auto`", "The same on red glass",
                     "`dither=none`", "`auto` on armhf"], rows)


def wear(ours, missed):
    def worst(function, figure=lambda result: result):
        results = {key[1]: figure(result) for key, result in ours.items()
                   if key[0] == function and result is not None}
        name = max(results, key=results.get)
        return results[name], f" (`{name}`, the worst of {len(results)})"

    rows = []
    for title, limit, show, (value, where) in [
        ("A 15x27 change each minute: commit to start", 1, ms,
         worst("each_minute", lambda result: result["start_ms"])),
        ("The same: bytes on the bus", 320, count,
         worst("each_minute", lambda result: result["bytes"])),
        ("Flashes in 10 minutes: full-only glass changing each second", 32, count,
         (ours["flashes", 1], "")),
        ("The same: partial glass changing every 4 s", 6, count, (ours["flashes", 4], "")),
        ("Time under voltage over time refreshing, a change every 1.5 s", 2, "{:.2f}".format,
         worst("voltage")),
    ]:
        rows.append([title, show(limit).replace(".00", ""), show(value) + where])
        if value > limit:
            missed.append(f"{title}: {rows[-1][2]}, not {rows[-1][1]}")
    return markdown(["Wear", "Target", "This driver"], rows)


def flashes(ours, vendor_loop, missed):
    def vendor(result):
        if not vendor_loop:
            return ""
        flashes_a_pass, seconds_a_pass = vendor_loop
        passes = min(result["changes"], int(result["seconds"] / seconds_a_pass))
        return count(flashes_a_pass * passes)

    rows = []
    typing = ("2, none in a sentence", dict(flashes=(0, 2), in_mid_sentence=(0, 0)),
              "{flashes}, {in_mid_sentence} in a sentence")
    for key, title, goal, ranges, text in [
        ("minutes", "A clock, each minute, for a day", "26", dict(flashes=(0, 26)), "{flashes}"),
        ("seconds", "A clock, each second, for an hour", "One after 500 partials",
         dict(longest_run=(450, 500)), "{flashes}, after {longest_run} partials"),
        ("pauses", "A small change every 10 s, for an hour", "One after 100 partials",
         dict(longest_run=(90, 110)), "{flashes}, after {longest_run} partials"),
        ("hours", "A small change each hour, for 25 hours", "5", dict(flashes=(0, 5)), "{flashes}"),
        (("writing", "epd2in13-v4"), "Typing with pauses, for 5 minutes", *typing),
        (("writing", "epd4in2-v2"), "The same on `epd4in2-v2`", *typing),
        ("reading", "100 pages, 20 to 50 s apart", "No refresh between turns",
         dict(flashes=(10, 17), between=(0, 0)), "{flashes} at turns, {between} between"),
        ("reading", "The reader stops when a cleaning is due", "After about a minute",
         dict(cleaned_after_s=(50, 75)), "After {cleaned_after_s:.0f} s"),
        ("photographs", "A photograph every 5 minutes, for an hour", "12, and no partial",
         dict(flashes=(12, 12), partials=(0, 0)), "{flashes}, and {partials} partials"),
        ("beside clock", "One every 10 minutes, beside a minute clock", "6, and 54 partials",
         dict(flashes=(6, 6), partials=(54, 54)), "{flashes}, and {partials} partials"),
        ("captioned", "One every 10 minutes, after its caption", "6, and none a partial",
         dict(flashes=(6, 6), partials=(0, 0)), "{flashes}, and {partials} partials"),
    ]:
        result = ours[key]
        rows.append([title, goal, text.format(**result), vendor(result) * ("flashes" in text)])
        if not all(least <= result[figure] <= most for figure, (least, most) in ranges.items()):
            missed.append(f"{title}: {rows[-1][2]}, not {goal}")
    return markdown(["Flashes", "Target", "This driver", "Waveshare's loop"], rows)


def against_floor(ours, others):
    """The time from commit to the end of the refresh, beside the panel's BUSY time (the floor).

    GxEPD2 uses the same OTP waveforms as this driver on this panel. Waveshare does not, so it is
    left out.
    """
    others = {"GxEPD2": others["GxEPD2"]}

    def cell(frame):
        return f"{ms(frame['end_ms'])} (floor {ms(frame['busy_ms'])})" if frame else ""

    return markdown(["Commit to end of refresh", "This driver", "At 10 MHz", *others], [
        [title, *map(cell, _compared(ours, others, key))]
        for title, key in [("Awake, 15x27 change", "small"), ("From deep sleep, full", "wake")]])


def side_by_side(compared, missed):
    def cell(name, mode):
        if (name, mode) not in compared:
            return ""
        ratios = [round(ours / theirs, 2) for ours, theirs in zip(*compared[name, mode])]
        text = ", ".join(f"{ratio:.2f}" for ratio in ratios)
        limit = LATER.get((name, mode), 1)
        if max(ratios) > limit:
            missed.append(f"{name}, {mode}: {text} of the vendor's time, not {limit:.2f}")
        return text + " (the vendor leaves the voltage on)" * (1 < max(ratios) <= limit)

    modes = ["full", "partial", "fast", "gray"]
    return markdown(["Panel", *map(str.capitalize, modes)], [
        [f"`{name}`", *[cell(name, mode) for mode in modes]]
        for name in dict.fromkeys(name for name, _ in compared)])


def scaling(ours, names, missed):
    figures = [("commit_ms", "Whole-frame commit", ms), ("start_ms", "Sleep to refresh", ms),
               ("memory", "Memory", kib)]
    base, base_bytes = ours["wake", names[0]], ours["small", names[0]]["bytes"]
    rows = []
    for name in names:
        whole, small = ours["wake", name], ours["small", name]
        growth = whole["pixels"] / base["pixels"]
        row = [f"`{name}`", f"{count(whole['pixels'])} ({growth:.1f}x)"]
        for key, title, show in figures:
            row.append(f"{show(whole[key])} ({whole[key] / base[key]:.1f}x)")
            if whole[key] / base[key] > growth:
                missed.append(f"{title} on {name} grows faster than the pixels")
        if small["bytes"] > SAME_BYTES * base_bytes or small["start_ms"] > 1:
            missed.append(f"the small change on {name} costs more bytes or time")
        rows.append(row + [f"{small['bytes']} bytes, {ms(small['start_ms'])}"])
    return markdown(["Panel", "Pixels", *[title for _, title, _ in figures], "15x27 change"], rows)
