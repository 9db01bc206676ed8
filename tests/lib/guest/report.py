# SPDX-License-Identifier: GPL-2.0-only
"""The report on a failed case. It is imported only after a failure, to save time."""
import os
import traceback

from .panel import Panel, WrongPicture
from .system import kernel_log, read, read_bytes

PALETTE = {1: (200, 0, 0), 2: (230, 200, 0), 128: (255, 0, 255)}


def _save_pictures(error, stem):
    width, height = error.size
    for name, inks in error.pictures.items():
        rgb = bytearray(3 * len(inks))
        for channel in range(3):
            table = bytes(PALETTE[ink][channel] if ink in PALETTE else ink for ink in range(256))
            rgb[channel::3] = inks.translate(table)
        with open(f"{stem}-{name}.ppm", "wb") as file:
            file.write(b"P6 %d %d 255\n" % (width, height) + rgb)
        yield f"picture: {stem}-{name}.ppm"


def _describe(panel):
    yield f"panel {panel.number}: " + " ".join(f"{k}={v}" for k, v in panel.info.items())
    if panel.bound:
        yield f"  state={panel.get('state')} error={panel.get('error')}"
    yield "  stats: " + " ".join(f"{k}={v}" for k, v in panel.stats().items() if v != "0")
    yield "  refreshes: " + ", ".join(f"{kind} {start:.3f}-{end:.3f}"
                                      for start, end, kind in panel.refreshes()[-12:])
    yield from ("  violation: " + line for line in read(panel.folder + "/violations").splitlines())


def _variables(error):
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if os.path.dirname(frame.f_code.co_filename) != os.path.dirname(__file__):
            for name, value in frame.f_locals.items():
                if isinstance(value, (int, float, str, list, tuple, set)):
                    yield f"{frame.f_code.co_name}: {name} = {value!r:.400}"


def _log_excerpt():
    """The log from the first warning on, if there is one; otherwise its last lines."""
    lines, complaints = kernel_log.lines(), kernel_log.complaints()
    return lines[lines.index(complaints[0]):][:80] if complaints else lines[-60:]


def failure(error, stem):
    panels = [line for panel in Panel.present for line in _describe(panel)]
    traces = {panel.number: read_bytes(panel.folder + "/trace") for panel in Panel.present}
    lines = [f"{type(error).__name__}: {error}"]
    lines += "".join(traceback.format_tb(error.__traceback__.tb_next)).splitlines()
    lines += [*getattr(error, "__notes__", []), *_variables(error), *panels]
    lines += ["kernel: " + line for line in _log_excerpt()]
    if isinstance(error, WrongPicture):
        lines += _save_pictures(error, stem)
    for number, trace in traces.items():
        with open(f"{stem}-panel{number}.trace", "wb") as file:
            file.write(trace)
        lines.append(f"trace: {file.name}")
    return "\n".join(lines)
