# SPDX-License-Identifier: GPL-2.0-only
"""Start QEMU, from a saved state where there is one, and run the guest until it ends."""

import contextlib
import json
import os
import select
import shlex
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from . import boards, file_server, pi_source, userland
from .common import RigError, digest, locked, note, program
from .file_server import Share
from .initramfs import Base
from .kernels import Kernel
from .options import Options

PAUSED = b"epd-vm: paused\r\n"
# A board that panics early cannot restart, so QEMU does not exit. This message is the only sign.
HALTED = b"Reboot failed"
BOOT_LIMIT_S = 600
POLL_S = 0.05

MACHINES = {
    # Vector extensions beyond SSE4 are left out, because emulating them makes the guest slower.
    "amd64": ["qemu-system-x86_64", "-machine", "pc,acpi=off,smm=off",
              "-cpu", "qemu64,+rdrand,+ssse3,+sse4.1,+sse4.2,+popcnt"],
    "arm64": ["qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a72"],
    # Debian's armhf kernel has 32-bit physical addresses.
    "armhf": ["qemu-system-arm", "-machine", "virt,highmem=off", "-cpu", "cortex-a7"],
}


class Timeout(RigError):
    """The guest outlived its time limit."""


def machine(kernel: Kernel, options: Options) -> list[str]:
    """QEMU and the hardware that it emulates."""
    if options.board:
        argv = [boards.emulator(options.board), "-machine", options.board.machine,
                "-semihosting-config", "enable=on,target=native"]
        if options.board.cores > 1:
            # Unused cores would spin waiting for Linux, and the guest would never be idle.
            argv += ["-global", f"bcm283x-base.enabled-cpus={options.cpus}"]
    else:
        argv = [*MACHINES[kernel.arch], "-m", str(options.memory_mib),
                # Without ACPI, the BIOS reports only one CPU for each socket.
                "-smp", f"sockets={options.cpus},cores=1"]
    argv += ["-nodefaults", "-no-user-config", "-display", "none", "-no-reboot", "-accel", "tcg"]
    if options.cpus == 1:
        argv += ["-icount", "shift=0,sleep=off", "-rtc", "clock=vm"]
    return argv


def _command_line(kernel: Kernel, options: Options) -> str:
    words = ["console=ttyS0" if kernel.arch == "amd64" else "console=ttyAMA0",
             # Every message, with its level, so that the console is the whole log
             "ignore_loglevel", "console_msg_format=syslog", "printk.devkmsg=on", "log_buf_len=1M",
             "panic=-1", "nokaslr", "mitigations=off", "cryptomgr.notests", "audit=0",
             # Periodic timers make long idles slow.
             "nowatchdog"]
    if kernel.arch == "amd64":
        words += ["acpi=off", "tsc=reliable", "no_timer_check", "reboot=triple", "i8042.nokbd",
                  "i8042.noaux"]
        if options.cpus == 1:
            words.append("tsc_early_khz=1000000")
    if kernel.stock:
        words += ["lsm=capability", "init_on_alloc=0"]
    if options.board:
        skipped = [*options.board.skipped_initcalls]
        skipped += pi_source.skipped_initcalls(kernel) if options.pi_source else []
        words += [*options.board.kernel_arguments, f"nr_cpus={options.cpus}", "earlycon"]
        # Devices that QEMU does not emulate defer their probe for ever. Suppress the kernel's
        # warning about that after 10 s.
        words += ["deferred_probe_timeout=-1"]
        # As on the Pi's own kernel, a GPIO output keeps its level when it is released.
        words += ["pinctrl_bcm2835.persist_gpio_outputs=1"]
        words += [f"initcall_blacklist={name}" for name in skipped]
    if not options.console:
        # Maps the console to a framebuffer that does not exist, so it stays off the panel until it
        # is remapped.
        words.append("fbcon=map:9")
    return " ".join(words)


def _shares(kernel: Kernel, job: Path, out: Path | None) -> list[Share]:
    shares = [Share("host", Path("/"), False), Share("job", job, True),
              Share("out", out or job, True)]
    if kernel.arch != "amd64":
        shares.append(Share("userland", userland.get(kernel.arch), False))
    return shares


def _virtio_devices(shares: list[Share]) -> list[str]:
    argv = []
    for tag, path, writable in shares:
        escaped = str(path).replace(",", ",,")
        argv += ["-fsdev", f"local,id={tag},path={escaped},security_model=none,multidevs=remap"
                 + ",readonly=on" * (not writable),
                 "-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag}"]
    return argv


class Guest:
    """A running QEMU. @log is all that its serial console has shown."""

    def __init__(self, process: "subprocess.Popen[bytes]", monitor: socket.socket,
                 log: bytearray) -> None:
        assert process.stdin and process.stdout
        self.keyboard = process.stdin
        self.console = process.stdout
        self.monitor = monitor
        self.replies = monitor.makefile()
        self.log = log

    def _read_console(self) -> bool:
        """Append any new console output to the log. Returns False once QEMU has exited."""
        if not select.select([self.console], [], [], POLL_S)[0]:
            return True
        data = os.read(self.console.fileno(), 65536)
        self.log += data
        return bool(data)

    def await_pause(self) -> None:
        deadline = time.monotonic() + BOOT_LIMIT_S
        while PAUSED not in self.log:
            if not self._read_console() or HALTED in self.log or time.monotonic() > deadline:
                raise RigError(f"the guest did not boot:\n{tail(self.log)}")

    def _ask(self, command: str, **arguments: Any) -> Any:
        request = json.dumps({"execute": command, "arguments": arguments})
        with contextlib.suppress(ConnectionError):
            self.monitor.sendall(request.encode())
            for reply in map(json.loads, self.replies):
                if "return" in reply:
                    return reply["return"]
                if "error" in reply:
                    raise RigError(f"QEMU refused {command}: {reply['error']['desc']}")
        raise RigError(f"QEMU ended early: {self.console.read().decode(errors='replace').strip()}")

    def save(self, state: Path) -> None:
        partial = state.with_suffix(".partial")
        self._ask("qmp_capabilities")
        self._ask("stop")
        self._ask("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
        self._ask("migrate", uri=f"exec:cat >{shlex.quote(str(partial))} && "
                                 f"mv {shlex.quote(str(partial))} {shlex.quote(str(state))}")
        while not state.exists():
            if self._ask("query-migrate").get("status") == "failed":
                raise RigError(f"QEMU could not save the guest to {state}")
            time.sleep(POLL_S)

    def resume_saved(self) -> None:
        self._ask("qmp_capabilities")
        while self._ask("query-status")["status"] == "inmigrate":
            time.sleep(POLL_S / 5)
        self._ask("cont")

    def run_job(self, options: Options, meanwhile: Callable[[], None]) -> None:
        virtio = b"polled\n" if options.cpus == 1 else b"virtio\n"
        self.keyboard.write(b"semihosting\n" if options.board else virtio)
        self.keyboard.flush()
        start = time.monotonic()
        while self._read_console():
            meanwhile()
            if options.timeout_s and time.monotonic() - start > options.timeout_s:
                raise Timeout(f"gave up after {options.timeout_s} s")


def tail(log: bytearray) -> str:
    return "\n".join(log.decode(errors="replace").splitlines()[-50:])


@contextlib.contextmanager
def _started(argv: list[str], log: bytearray, cwd: Path | None = None) -> Iterator[Guest]:
    ours, theirs = socket.socketpair()
    argv = [program("setpriv"), "--pdeathsig", "KILL", program(argv[0]), *argv[1:],
            "-chardev", "stdio,id=console,signal=off", "-serial", "chardev:console",
            "-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control"]
    with ours, subprocess.Popen(argv, cwd=cwd, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, pass_fds=[theirs.fileno()]) as process:
        theirs.close()
        try:
            yield Guest(process, ours, log)
        finally:
            process.kill()


def _saved_state(argv: list[str], shares: list[str], base: Base) -> Path:
    """Boot once up to the pause in guest/init, and save the machine's state there.

    Booting would otherwise be most of a short job's time.
    """
    home = base.home / f"state-{digest(argv, os.stat(program(argv[0])).st_mtime_ns)}"
    with locked(home):
        if not (home / "machine").exists():
            note("booting this kernel for the first time")
            with _started(argv + shares, bytearray()) as guest:
                guest.await_pause()
                (home / "console").write_bytes(guest.log)
                guest.save(home / "machine")
    return home


@contextlib.contextmanager
def paused_guest(kernel: Kernel, base: Base, options: Options, job: Path, dtb: Path | None,
                 log: bytearray) -> Iterator[Guest]:
    """A guest that has booted and waits to be told to run @job."""
    argv = machine(kernel, options) + ["-kernel", str(kernel.image), "-initrd", str(base.initramfs),
                                       "-append", _command_line(kernel, options)]
    if options.board:
        file_server.start(job, _shares(kernel, job, options.out))
        shares = []
    else:
        shares = _virtio_devices(_shares(kernel, job, options.out))
    if dtb:
        # A devicetree is seldom used twice, so a saved state is not worth the disk space.
        with _started([*argv, *shares, "-dtb", str(dtb)], log, cwd=job) as guest:
            guest.await_pause()
            yield guest
    else:
        state = _saved_state(argv, shares, base)
        log += (state / "console").read_bytes()
        incoming = f"exec:cat {shlex.quote(str(state / 'machine'))}"
        with _started([*argv, *shares, "-incoming", incoming], log) as guest:
            guest.resume_saved()
            yield guest
