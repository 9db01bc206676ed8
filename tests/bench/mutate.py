# SPDX-License-Identifier: GPL-2.0-only
"""mutate.py DIR [NAME]...: check that each of the bugs in mutants.py makes its case fail.

The checkout is copied to DIR/tree, and changed and tested there. The copy is kept, so that the
next run builds only what has changed. Each run's output is left in DIR/NAME.txt.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.bench.mutants import MUTANTS
from tests.lib.host.project_tree import project_files
from vm.common import CHECKOUT, locked, write_if_changed

TESTS_FAILED = 1
# The first line that says what failed: an assertion's source, or an exception with a message
FAILURE = r"^(?: +(?=assert )|E +|(?=(?:\w+Error|WrongPicture): \S))(.+)"
# These would make the tests use something other than the copy.
OVERRIDES = ("EPD_DRIVER_SOURCE", "EPDCTL", "PYTHONPATH")


def copy_checkout(tree):
    names = {name for name in project_files()
             if name.name != ".git" and not (CHECKOUT / name).is_relative_to(tree.parent)}
    for name in set(project_files(tree)) - names:
        (tree / name).unlink()
    for name in names:
        write_if_changed(tree / name, (CHECKOUT / name).read_bytes())
        shutil.copymode(CHECKOUT / name, tree / name)
    # Some tests read earlier releases from the history.
    (tree / ".git").unlink(missing_ok=True)
    (tree / ".git").symlink_to(CHECKOUT / ".git")


def run(tree, log, *command):
    """Runs `command` in the copy, and returns its exit status."""
    environment = {name: value for name, value in os.environ.items() if name not in OVERRIDES}
    with open(log, "w") as output:
        return subprocess.call(command, cwd=tree, env=environment, stdout=output, stderr=output)


def run_cases(tree, log, cases):
    return run(tree, log, sys.executable, "-B", "-m", "pytest", "-q", "--tb=short",
               *[f"tests/{case}" for case in cases])


def builds_and_boots(tree, log):
    """epd-vm builds the driver and epdctl before it boots."""
    return run(tree, log, "tools/epd-vm", "--set", "timeout=120", "--",
               "/usr/bin/python3", "-Bc", "import ssd16xx_epd") == 0


def verdict(tree, mutant):
    """Returns whether the mutant was caught, and how. A failed build or boot does not count."""
    path, log = tree / mutant.file, tree.parent / f"{mutant.name}.txt"
    source = path.read_text()
    if source.count(mutant.right) != 1:
        return False, f"does not apply to {mutant.file}"
    path.write_text(source.replace(mutant.right, mutant.wrong))
    try:
        if not builds_and_boots(tree, log):
            return False, "does not build or boot"
        status = run_cases(tree, log, [mutant.case])
    finally:
        path.write_text(source)

    if status == 0:
        return False, "its case passes or is skipped"
    failure = re.search(FAILURE, log.read_text(errors="replace"), re.MULTILINE)
    if status != TESTS_FAILED or not failure:
        return False, "its case did not run properly"
    return True, f"{mutant.case.rpartition('/')[2]}\n{'':8}{failure[1][:92]}"


def main(folder, names):
    unknown = set(names) - {mutant.name for mutant in MUTANTS}
    if unknown:
        return f"no such mutant: {', '.join(unknown)}"
    mutants = [mutant for mutant in MUTANTS if mutant.name in names or not names]
    tree, log = folder / "tree", folder / "unchanged.txt"
    with locked(folder):
        copy_checkout(tree)
        if run_cases(tree, log, sorted({mutant.case for mutant in mutants})):
            return f"the cases fail even without a bug: see {log}"

        total = 0
        for mutant in mutants:
            caught, how = verdict(tree, mutant)
            print(f"{'caught' if caught else 'MISSED':8}{mutant.name}: {how}", flush=True)
            total += caught
    print(f"{total} of {len(mutants)} were caught; the output of each is in {folder}")
    return int(total < len(mutants))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]) if sys.argv[1:] else __doc__)
