# SPDX-License-Identifier: GPL-2.0-only
"""mutate.py DIR [NAME]...: check that each of the bugs in mutants.py makes its case fail.

The driver is copied to DIR/driver and changed there. Each run's output is left in DIR/NAME.txt.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.bench.mutants import MUTANTS
from vm.common import CHECKOUT

TESTS_FAILED = 1


def copy_driver(copy):
    shutil.rmtree(copy, ignore_errors=True)
    copy.mkdir(parents=True)
    for path in CHECKOUT / "Kbuild", *CHECKOUT.glob("*.[ch]"):
        shutil.copy(path, copy)
    shutil.copytree(CHECKOUT / "driver", copy / "driver")


def run_cases(copy, name, cases):
    result = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-q", *[f"tests/{case}" for case in cases]],
        cwd=CHECKOUT, env=dict(os.environ, EPD_DRIVER_SOURCE=str(copy)), text=True,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    (copy.parent / f"{name}.txt").write_text(result.stdout)
    return result


def verdict(copy, mutant):
    """Returns whether the mutant was caught, and how. A failed build or boot does not count."""
    path = copy / mutant.file
    source = path.read_text()
    if source.count(mutant.right) != 1:
        return False, f"does not apply to {mutant.file}"
    path.write_text(source.replace(mutant.right, mutant.wrong))
    result = run_cases(copy, mutant.name, [mutant.case])
    path.write_text(source)

    if result.returncode == 0:
        return False, "its case passes"
    failure = re.search(r"^(AssertionError|WrongPicture): .*", result.stdout, re.MULTILINE)
    if result.returncode != TESTS_FAILED or not failure:
        return False, "its case did not run properly"
    return True, failure[0].rstrip(": ")[:100]


def main(folder, names):
    unknown = set(names) - {mutant.name for mutant in MUTANTS}
    if unknown:
        return f"no such mutant: {', '.join(unknown)}"
    mutants = [mutant for mutant in MUTANTS if mutant.name in names or not names]
    copy = folder / "driver"
    copy_driver(copy)
    if run_cases(copy, "unchanged", sorted({mutant.case for mutant in mutants})).returncode:
        return f"the cases fail even without a bug: see {folder}/unchanged.txt"

    missed = 0
    for mutant in mutants:
        caught, how = verdict(copy, mutant)
        print(f"{'caught' if caught else 'MISSED':8}{mutant.name:32}{how}", flush=True)
        missed += not caught
    return f"{missed} of {len(mutants)} were missed: see {folder}" if missed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]) if sys.argv[1:] else __doc__)
