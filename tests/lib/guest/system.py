# SPDX-License-Identifier: GPL-2.0-only
"""The guest kernel: its small files, its log and its power states."""
import errno
import os
import time

from .declare import Skip

LOG_WARNING = 4


def read_bytes(path):
    fd = os.open(path, os.O_RDONLY)
    try:
        chunks = []
        while chunk := os.read(fd, 1 << 16):
            chunks.append(chunk)
        return b"".join(chunks)
    finally:
        os.close(fd)


def read(path):
    return read_bytes(path).decode().strip()


def write(path, value):
    """Write `value` in a single write() call, as sysfs requires."""
    fd = os.open(path, os.O_WRONLY)
    try:
        os.write(fd, value if isinstance(value, bytes) else str(value).encode())
    finally:
        os.close(fd)


class Table(dict):
    """A file of `key value` lines. Keys are also attributes, which give numbers as int."""

    def __init__(self, path):
        words = read(path).split()
        super().__init__(zip(words[::2], words[1::2]))

    def __getattr__(self, key):
        value = self[key]
        return int(value) if value.lstrip("-").isdigit() else value


class fails_with:
    """`with fails_with("EINVAL"):` asserts that the block raises that OSError."""

    def __init__(self, *names):
        self.names = names

    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        assert kind, f"succeeded, but should fail with {self.names}"
        numbers = [getattr(errno, name) for name in self.names]
        return isinstance(error, OSError) and error.errno in numbers


def wait_until(condition, timeout_s=60, step_s=0.05):
    deadline = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < deadline, f"still not so after {timeout_s} s"
        time.sleep(step_s)


class KernelLog:
    """The kernel's log during this case. A warning or worse fails the case unless allowed."""

    def start(self):
        self._fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        os.lseek(self._fd, 0, os.SEEK_END)
        self._records = []
        # With several CPUs the guest runs in real time, so a busy host can stall an interrupt.
        self._allowed = ["hrtimer: interrupt took"] if os.cpu_count() > 1 else []

    def allow(self, *fragments):
        self._allowed += fragments

    def lines(self, containing="", level=7):
        while True:
            try:
                head, _, text = os.read(self._fd, 8192).decode().partition(";")
            except BlockingIOError:
                break
            self._records.append((int(head.split(",")[0]) & 7, text.split("\n")[0]))
        return [text for priority, text in self._records
                if priority <= level and containing in text]

    def complaints(self):
        return [text for text in self.lines(level=LOG_WARNING)
                if not any(fragment in text for fragment in self._allowed)]


kernel_log = KernelLog()


def run(*command):
    status = os.waitpid(os.posix_spawnp(command[0], command, os.environ), 0)[1]
    assert status == 0, f"{command} ended with status {status:#x}"


class full_disk:
    """`with full_disk(folder):` mounts a file system with no free space over the folder."""

    def __init__(self, folder):
        self.folder = folder

    def __enter__(self):
        run("busybox", "mount", "-t", "tmpfs", "-o", "size=4k", "none", self.folder)
        with open(self.folder + "/filler", "wb") as file:
            file.write(bytes(4096))

    def __exit__(self, *error):
        run("busybox", "umount", self.folder)


def suspend():
    """Suspend and resume all devices, with pm_test=devices, so that no wake-up is needed."""
    if "freeze" not in read("/sys/power/state"):
        raise Skip("this kernel cannot suspend")
    write("/sys/module/suspend/parameters/pm_test_delay", 0)
    write("/sys/power/pm_test", "devices")
    write("/sys/power/state", "freeze")
