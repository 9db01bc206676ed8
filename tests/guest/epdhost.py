# SPDX-License-Identifier: GPL-2.0-only
"""The host's half of the harness: boots a guest and collects the results of its cases."""
import subprocess
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
EPD_VM = HERE.parents[1] / "tools/epd-vm"
START = f"import sys; sys.path.insert(0, {str(HERE)!r}); import epdtest.runner as r; r.main(%r)"


class Job(NamedTuple):
    path: str
    function: str
    arguments: dict
    limit_s: int = 7200


class Result(NamedTuple):
    outcome: str
    details: str


def boot(jobs, kernel, vm_arguments, folder):
    """Run `jobs`, a dict by number, in one guest. Returns what epd-vm printed."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plan").write_text(repr([(number, *job) for number, job in jobs.items()]))
    vm = subprocess.run(
        [EPD_VM, "--kernel", kernel, "--panel", "none", "--out", folder, *vm_arguments, "--",
         "/usr/bin/python3", "-ISB", "-c", START % str(folder)],
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, errors="replace")
    (folder / "output.txt").write_text(vm.stdout)
    return f"epd-vm exited with {vm.returncode}; see {folder}\n{vm.stdout[-4000:]}"


def run(jobs, kernel, vm_arguments, folder):
    """A Result for each job. One that takes its guest down fails, and the rest get a new one."""
    results = []
    barren_boots = 0
    while len(results) < len(jobs):
        waiting = {number: jobs[number] for number in range(len(results), len(jobs))}
        out = folder / f"from{len(results)}"
        output = boot(waiting, kernel, vm_arguments, out)
        files = [out / f"{number}.result" for number in waiting]
        finished = [Result(*file.read_text().split("\n", 1)) for file in files if file.exists()]
        barren_boots = 0 if finished else barren_boots + 1
        results += [result._replace(details=f"{result.details}\n{output}")
                    if result.outcome == "failed" else result for result in finished]
        timed_out = finished and finished[-1].details.startswith("still running")
        if len(results) < len(jobs) and not timed_out:
            # Two boots in a row with nothing to show: the fault is not in one case.
            lost = len(jobs) - len(results) if barren_boots == 2 else 1
            results += [Result("failed", "the guest ended before the case did\n" + output)] * lost
    return results
