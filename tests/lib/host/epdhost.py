# SPDX-License-Identifier: GPL-2.0-only
"""The host's half of the harness: boots a guest and collects the results of its cases."""
import ast
import contextlib
import os
import subprocess
import time
from typing import NamedTuple

from tests import ROOT
from tests.lib.guest.declare import ARM_KERNELS, BOARDS
from vm.client import EPD_VM

START = f"import sys; sys.path.insert(0, {ROOT!r}); import tests.lib.guest.runner as r; r.main(%r)"
PATIENCE_S = int(os.environ.get("EPD_PATIENCE_S", 180))
# An idle guest's clock runs at least this much faster than the host's.
GUEST_SPEED = 50
# The pi0 kernel has timer ticks even when idle, so its clock gains less on the host's.
PI0_SPEED = 10
POLL_S = 0.1
AS_ON_A_PI_ZERO = ("--set", "memory=512")


class Job(NamedTuple):
    module: str
    function: str
    arguments: dict
    limit_s: int = 7200


class Result(NamedTuple):
    outcome: str
    details: str


def _has_several_cpus(vm_arguments):
    return any(word.startswith("cpus=") for word in vm_arguments)


def _patience_s(job, kernel, vm_arguments):
    """The host's seconds to wait for a job's result before taking the guest to be hung."""
    in_real_time = _has_several_cpus(vm_arguments)
    speed = PI0_SPEED if kernel == "pi0" else GUEST_SPEED
    return max(PATIENCE_S, job.limit_s + 60 if in_real_time else job.limit_s / speed)


def _watch(vm, jobs, kernel, vm_arguments, folder):
    while vm.poll() is None and not (folder / "started").exists():
        time.sleep(POLL_S)
    for number, job in jobs.items():
        deadline = time.monotonic() + _patience_s(job, kernel, vm_arguments)
        while vm.poll() is None and not (folder / f"{number}.result").exists():
            if time.monotonic() > deadline:
                return
            time.sleep(POLL_S)
    with contextlib.suppress(subprocess.TimeoutExpired):
        vm.wait(PATIENCE_S)


def boot(jobs, kernel, vm_arguments, folder):
    """Run `jobs`, which maps numbers to Jobs, in one guest. Returns what epd-vm printed."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plan").write_text(repr([(number, *job) for number, job in jobs.items()]))
    memory = AS_ON_A_PI_ZERO if kernel in ARM_KERNELS else ()
    machine = ("--board", kernel) if kernel in BOARDS else ("--kernel", kernel)
    command = [EPD_VM, *machine, "--panel", "none", "--out", folder, *memory,
               *vm_arguments, "--", "/usr/bin/python3", "-ISB", "-c", START % str(folder)]
    with open(folder / "output.txt", "w") as output, subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) as vm:
        try:
            _watch(vm, jobs, kernel, vm_arguments, folder)
        finally:
            ending = "hung" if vm.poll() is None else f"exited with {vm.returncode}"
            vm.terminate()
    output = (folder / "output.txt").read_text(errors="replace")
    return f"epd-vm {ending}; see {folder}\n{output[-4000:]}"


def _end_of_log(folder):
    log = folder / "dmesg.txt"
    return "\n".join(log.read_text(errors="replace").splitlines()[-40:]) if log.exists() else ""


def run(jobs, kernel, vm_arguments, folder):
    """Return a Result for each job.

    A job that crashes or hangs the guest fails, and the remaining jobs run in a new guest.
    """
    if kernel == "pi0" and _has_several_cpus(vm_arguments):
        return [Result("skipped", "a Pi Zero has one CPU")] * len(jobs)
    results = []
    while len(results) < len(jobs):
        waiting = {number: jobs[number] for number in range(len(results), len(jobs))}
        out = folder / f"from{len(results)}"
        output = boot(waiting, kernel, vm_arguments, out)
        files = [out / f"{number}.result" for number in waiting]
        finished = [Result(*file.read_text().split("\n", 1)) for file in files if file.exists()]
        results += [result._replace(details=f"{result.details}\n{output}")
                    if result.outcome == "failed" else result for result in finished]
        timed_out = finished and finished[-1].details.startswith("still running")
        if len(results) < len(jobs) and not timed_out:
            lost = 1 if (out / "started").exists() else len(jobs) - len(results)
            details = f"the guest ended before the case did\n{output}{_end_of_log(out)}"
            results += [Result("failed", details)] * lost
    return results


def values(jobs, kernel, vm_arguments, folder):
    """What each job returned. All of them must pass."""
    results = run(jobs, kernel, vm_arguments, folder)
    failures = [f"{job.function}: {result.details}" for job, result in zip(jobs, results)
                if result.outcome != "passed"]
    assert not failures, "\n".join(failures)
    return [ast.literal_eval(result.details) for result in results]
