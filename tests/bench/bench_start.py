# SPDX-License-Identifier: GPL-2.0-only
"""Prints the time and memory that a small board needs from `exec` to a refresh, as Markdown.

Exits 1 if a target is missed. The "peer" is a script that uses Waveshare's library directly.
"""
import ast
import os
import shutil
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path += [str(HERE.parent / "guest"), str(HERE.parent / "helpers/python")]

import epdhost  # noqa: E402
from vendor_programs import PYTHON  # noqa: E402

NAMES = {"show": "`epdctl show`", "full": "`epdctl show --refresh full`", "text": "`epdctl text`",
         "run": "The script under `epdctl run`", "peer": "The script on Waveshare's library"}
FIGURES = {"awake_ms": "time, awake", "asleep_ms": "time, from deep sleep", "peak_mib": "memory"}
# The command, the figure, and its upper limit as a fraction of the peer's figure
TARGETS = [("show", "awake_ms", 0.1), ("show", "asleep_ms", 0.12), ("show", "peak_mib", 0.5),
           ("full", "asleep_ms", 0.1), ("text", "awake_ms", 0.25), ("run", "awake_ms", 1)]


def measure(commands, library, folder):
    jobs = [epdhost.Job(str(HERE / "start_guest.py"), "measure",
                        dict(command=command, library=str(library))) for command in commands]
    results = epdhost.run(jobs, os.environ.get("EPD_KERNEL", "armhf"), ("--set", "writable=1"),
                          folder)
    for result in results:
        if result.outcome != "passed":
            sys.exit(f"bench: {result.details}")
    return {command: ast.literal_eval(result.details) for command, result in zip(commands, results)}


def main(folder):
    checkout = os.environ.get("EPD_WAVESHARE")
    if checkout:
        shutil.copytree(Path(checkout, PYTHON, "lib"), folder / "lib")
    figures = measure(list(NAMES) if checkout else ["show", "full", "text"], folder / "lib", folder)

    print("\n| From `exec` to the refresh | Awake | From deep sleep | Peak memory |")
    print("|---|---|---|---|")
    for command, row in figures.items():
        print(f"| {NAMES[command]} | {row['awake_ms']:.0f} ms | {row['asleep_ms']:.0f} ms | "
              f"{row['peak_mib']:.1f} MiB |")
    if not checkout:
        print("\nThe targets were not checked: EPD_WAVESHARE does not name a checkout.")
        return False

    print("\n| Share of Waveshare's | Measured | Target | |\n|---|---|---|---|")
    missed = False
    for command, figure, target in TARGETS:
        share = figures[command][figure] / figures["peer"][figure]
        missed |= share > target
        print(f"| {NAMES[command]}: {FIGURES[figure]} | {share:.3f} | {target:.2f} | "
              f"{'MISSED' if share > target else 'met'} |")
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(temporary)))
