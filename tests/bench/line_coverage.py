# SPDX-License-Identifier: GPL-2.0-only
"""line_coverage.py DIR: the share of the driver's lines that the quick guest cases run.

The kernel is $EPD_KERNEL, or `newest`, which has gcov but no sanitizers to slow it down.
"""
import json
import os
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from vm.common import CHECKOUT

LEAST_PERCENT = 95


def run_cases(counts):
    environment = dict(os.environ, EPD_GCOV=str(counts),
                       EPD_KERNEL=os.environ.get("EPD_KERNEL") or "newest")
    return subprocess.call([sys.executable, "-B", "-m", "pytest", "-q", "-m", "guest and not slow"],
                           cwd=CHECKOUT, env=environment)


def lines_run(counts):
    """{file: {line: whether any boot ran it}}, without the kernel's headers and the KUnit tests."""
    files = defaultdict(lambda: defaultdict(bool))
    for boot in counts.iterdir():
        gcov = subprocess.run(["gcov", "--json-format", "--stdout", *boot.rglob("*.gcda")],
                              check=True, stdout=subprocess.PIPE, text=True)
        for report in map(json.loads, gcov.stdout.splitlines()):
            for source in report["files"]:
                name = os.path.normpath(source["file"]).rpartition("/src/")[2]
                if not name.startswith(("/", "tests/")) and (CHECKOUT / name).exists():
                    for line in source["lines"]:
                        files[name][line["line_number"]] |= line["count"] > 0
    return files


def print_row(name, lines):
    percent = 100 * sum(lines) / len(lines)
    print(f"{name:36}{sum(lines):6} of {len(lines):5}{percent:7.1f}%")
    return percent


def main(folder):
    counts = folder / "counts"
    shutil.rmtree(counts, ignore_errors=True)
    counts.mkdir(parents=True)
    status = run_cases(counts)
    files = lines_run(counts)
    if not files:
        return "no guest left any coverage data"

    with open(folder / "missed.txt", "w") as missed:
        for name, lines in sorted(files.items()):
            print_row(name, lines.values())
            text = (CHECKOUT / name).read_text().splitlines()
            missed.writelines(f"{name}:{number}:{text[number - 1]}\n"
                              for number in sorted(lines) if not lines[number])
    percent = print_row("all", [ran for lines in files.values() for ran in lines.values()])
    print(f"The lines that did not run are in {missed.name}.")
    if status:
        return "some cases failed"
    return f"less than {LEAST_PERCENT}% of the lines ran" if percent < LEAST_PERCENT else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
