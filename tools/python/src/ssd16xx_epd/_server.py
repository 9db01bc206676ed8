# SPDX-License-Identifier: GPL-2.0-only
"""The client's end of `epdctl serve`, whose source describes the protocol."""
from __future__ import annotations

import contextlib
import logging
import os
import select
import shutil
import subprocess
import weakref
from collections.abc import Sequence

from ._errors import Error, UsageError, WaitTimeoutError, error_for

PROTOCOL = "1"
logger = logging.getLogger("ssd16xx_epd")


def tell_launcher(exit_status: int) -> None:
    """0 says that the screen was used; anything else is the status for `epdctl run` to end with."""
    with contextlib.suppress(KeyError, OSError), open(os.environ["EPDCTL_RUN_REPORT"], "r+b") as to:
        to.write(bytes([exit_status]))


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        process.wait()
    for pipe in process.stdin, process.stdout:
        with contextlib.suppress(OSError):
            if pipe:
                pipe.close()


class _Server:
    """One process. It ends at the first request that fails."""

    def __init__(self, options: Sequence[str]) -> None:
        # cron's PATH lacks the folder that `make install` uses.
        folders = os.pathsep.join([*os.get_exec_path(), "/usr/local/bin", "/usr/bin"])
        program = os.environ.get("EPDCTL") or shutil.which("epdctl", path=folders) or "epdctl"
        try:
            # In a session of its own, Ctrl-C spares it, and the program can still clear the screen.
            self.process = subprocess.Popen(
                [program, "serve", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, start_new_session=True)
        except OSError as error:
            raise Error(f"cannot start {program}, which is installed with the driver: "
                        f"{error.strerror}") from None
        self.owner = os.getpid()
        self.stop = weakref.finalize(self, _stop, self.process, self.owner)
        # Programs draw from their own exit handlers. The server ends when its input does.
        self.stop.atexit = False

    def usable(self) -> bool:
        return self.owner == os.getpid() and self.process.poll() is None

    def ask(self, line: bytes, pixels: bytes, timeout: float | None) -> bytes:
        requests, answers = self.process.stdin, self.process.stdout
        assert requests and answers
        with contextlib.suppress(BrokenPipeError):
            requests.write(line)
            requests.write(pixels)
            requests.flush()
        if timeout is not None:
            poller = select.poll()
            poller.register(answers, select.POLLIN)
            if not poller.poll(min(timeout * 1000, 2 ** 31 - 1)):
                raise WaitTimeoutError(f"the screen has not finished after {timeout:g} s")
        said: list[str] = []
        for answer in answers:
            if answer.startswith(b"\0"):
                length = int(answer[1:])
                body = answers.read(length)
                if len(body) < length:
                    break
                for note in said:
                    logger.info("%s", note)
                return body
            said.append(answer.decode(errors="replace").rstrip().removeprefix("epdctl: "))
        status = self.process.wait()
        raise error_for(status, "\n".join(said) or f"epdctl serve ended with status {status}")


class Connection:
    """Lends each request a server, so that threads and signal handlers need no lock."""

    def __init__(self, options: Sequence[str]) -> None:
        self.options = options
        self._idle: list[_Server] = []

    def _borrow(self) -> _Server:
        while True:
            try:
                server = self._idle.pop()
            except IndexError:
                return _Server(self.options)
            if server.usable():
                return server

    def ask(self, *words: object, pixels: bytes = b"", timeout: float | None = None) -> bytes:
        for word in map(str, words):
            if not word.isprintable():
                raise UsageError(f"{word!r} is not a valid value")
        server = self._borrow()
        try:
            answer = server.ask("\t".join(map(str, words)).encode() + b"\n", pixels, timeout)
        except BaseException:
            server.stop()
            raise
        self._idle.append(server)
        return answer

    def close(self) -> None:
        idle, self._idle = self._idle, []
        for server in idle:
            server.stop()
