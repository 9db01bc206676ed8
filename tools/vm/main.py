# SPDX-License-Identifier: GPL-2.0-only
"""One run of epd-vm, from its command line to its exit status."""

import dataclasses
import json
import platform
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from . import build, built_in, devicetree, initramfs, job, kernels, qemu, results
from .common import CHECKOUT, RigError, cache_dir
from .options import Options, parse

TIMED_OUT = 124
RIG_FAILED = 125


def _install_dependencies(options: Options) -> None:
    lists = ["vm", "epdctl"]
    if options.board or options.kernel in ("arm64", "armhf"):
        lists.append("cross")
    elif options.kernel not in kernels.STOCK:
        lists.append("kernel")
    if options.overlay or options.board:
        lists.append("overlay")
    if shutil.which("apt-get") and subprocess.call([CHECKOUT / "tools/install-deps", *lists],
                                                   stdout=sys.stderr):
        raise RigError("cannot install the packages that it needs")


def _check_places(options: Options) -> None:
    if any(Path.cwd().is_relative_to(hidden) for hidden in job.HIDDEN_DIRS):
        raise RigError(f"the guest cannot see the working directory, {Path.cwd()}")
    if options.out:
        if options.out == Path("/"):
            raise RigError("--out cannot be the root directory")
        options.out.mkdir(parents=True, exist_ok=True)
        results.remove_stale(options.out)


def _with_rotation(options: Options) -> Options:
    """For --panel NAME,landscape or NAME,portrait, adds the rotation that `epdctl setup` uses."""
    listed = json.loads(subprocess.check_output([build.host_epdctl(), "panels", "--json"]))
    for panel in listed["panels"]:
        if panel["name"] == options.panel:
            key = f"rotation={panel[f'{options.shape}_rotation']}"
            return dataclasses.replace(options, panel_keys=[*options.panel_keys, key])
    raise RigError(f"'{options.panel}' is not in 'epdctl panels'; turn it with --set rotation=")


def _upright_rotation(options: Options) -> int:
    return int(options.panel_keys[-1].removeprefix("rotation=")) if options.shape else 0


def _exit_status(directory: Path, log: bytearray) -> int:
    if (directory / "error").exists():
        reasons = re.findall(r"^<[0-4]>\[.*?\] (.*?)\r?$",
                             log.partition(qemu.PAUSED)[2].decode(errors="replace"), re.MULTILINE)
        raise RigError("\n  ".join([(directory / "error").read_text().strip(), *reasons]))
    if (directory / "status").exists():
        return int((directory / "status").read_text())
    # The command powered the guest off or rebooted it.
    if b"] reboot: " in log:
        return 0
    raise RigError(f"the guest died before the command ended:\n{qemu.tail(log)}")


def _boot(kernel: kernels.Kernel, base: initramfs.Base, options: Options, directory: Path) -> int:
    dtb = None
    if options.overlay or options.board:
        dtb = devicetree.create(kernel, qemu.machine(kernel, options), options, directory)
    log = bytearray()
    with open(directory / "stdout", "rb") as stdout, open(directory / "stderr", "rb") as stderr:

        def pass_on_output() -> None:
            for source, sink in ((stdout, sys.stdout), (stderr, sys.stderr)):
                sink.buffer.write(source.read())
                sink.buffer.flush()

        try:
            with qemu.paused_guest(kernel, base, options, directory, dtb, log) as guest:
                guest.run_job(options, pass_on_output)
        finally:
            if options.out:
                results.save(directory, log, options.out, _upright_rotation(options))
        pass_on_output()
    return _exit_status(directory, log)


def _run(options: Options) -> int:
    if platform.machine() != "x86_64":
        raise RigError("the guest runs this machine's programs, so this machine must be x86-64")
    _check_places(options)
    _install_dependencies(options)
    if options.shape:
        options = _with_rotation(options)
    has_driver = options.kernel == built_in.NAME
    if has_driver:
        kernel = built_in.get(options.driver_source)
    else:
        kernel = (kernels.packaged if options.board else kernels.get)(options.kernel)
    if options.prepare:
        print(kernel.build)
        return 0
    if options.gcov and not kernel.has("GCOV_KERNEL"):
        raise RigError(f"the kernel '{kernel.name}' has no gcov support; use debug")

    base = initramfs.get(kernel)
    modules = build.virtual_panel(kernel).files
    if options.pi_source:
        modules |= build.pi_drivers(kernel, options.pi_source).files
    driver = None
    if options.driver != "none" and not has_driver:
        driver = build.driver(kernel, options.driver_source,
                              ["GCOV_PROFILE=y"] if options.gcov else [])
        modules |= driver.files
    programs = build.programs(kernel.arch)

    jobs = cache_dir() / "jobs"
    jobs.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=jobs) as name:
        directory = Path(name)
        job.write(directory, kernel, base, options, modules, programs)
        status = _boot(kernel, base, options, directory)
        if options.gcov and driver:
            results.save_coverage(directory, driver.directory, options.gcov)
    return status


def main() -> int:
    # Exit through an exception, so that QEMU is killed and the job's directory is removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        return _run(parse(sys.argv[1:]))
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except (RigError, OSError) as error:
        print(f"epd-vm: {error}", file=sys.stderr)
        return TIMED_OUT if isinstance(error, qemu.Timeout) else RIG_FAILED
