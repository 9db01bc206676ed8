# SPDX-License-Identifier: GPL-2.0-only
"""Prints the time and memory that a small board needs from `exec` to a refresh, as Markdown.

Exits 1 if a target is missed. The "peer" is a script that uses Waveshare's library directly.
"""
import os
import shutil
import sys
import tempfile
from pathlib import Path

from tests.bench.tables import markdown, print_verdicts
from tests.lib.host import epdhost
from tests.lib.vendors.vendor_programs import PYTHON

NAMES = {"show": "`epdctl show`", "full": "`epdctl show --refresh full`", "text": "`epdctl text`",
         "run": "The script under `epdctl run`", "peer": "The script on Waveshare's library"}
FIGURES = {"awake_ms": "time, awake", "asleep_ms": "time, from deep sleep", "peak_mib": "memory"}
# The command, the figure, and its upper limit as a fraction of the peer's figure
TARGETS = [("show", "awake_ms", 0.1), ("show", "asleep_ms", 0.12), ("show", "peak_mib", 0.5),
           ("full", "asleep_ms", 0.1), ("text", "awake_ms", 0.25), ("run", "awake_ms", 1)]


def measure(commands, library, folder):
    jobs = [epdhost.Job("tests.bench.guest_start", "measure",
                        dict(command=command, library=str(library))) for command in commands]
    return dict(zip(commands, epdhost.values(jobs, os.environ.get("EPD_KERNEL", "armhf"),
                                             ("--set", "writable=1"), folder)))


def main(folder):
    checkout = os.environ.get("EPD_WAVESHARE")
    if checkout:
        shutil.copytree(Path(checkout, PYTHON, "lib"), folder / "lib")
    figures = measure(list(NAMES) if checkout else ["show", "full", "text"], folder / "lib", folder)

    print("\n" + markdown(["From `exec` to the refresh", "Awake", "From deep sleep", "Peak memory"],
                          [[NAMES[command], f"{row['awake_ms']:.0f} ms",
                            f"{row['asleep_ms']:.0f} ms", f"{row['peak_mib']:.1f} MiB"]
                           for command, row in figures.items()]))
    if not checkout:
        print("\nThe targets were not checked: EPD_WAVESHARE does not name a checkout.")
        return False

    rows = []
    for command, figure, target in TARGETS:
        share = figures[command][figure] / figures["peer"][figure]
        rows.append((f"{NAMES[command]}: {FIGURES[figure]}", f"{share:.3f}", f"{target:.2f}",
                     share <= target))
    return print_verdicts("Share of Waveshare's", rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(temporary)))
