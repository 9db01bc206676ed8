# SPDX-License-Identifier: GPL-2.0-only
"""The client's end of `epdctl serve`, whose source describes the protocol."""
from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import weakref
from collections.abc import Callable, Iterator, Sequence

from ._errors import Error, UsageError, error_for

PROTOCOL = "2"
TOO_OLD = "epdctl is older than this package; upgrade it to the same version"
NoteHandler = Callable[[str], None]


def log_note(note: str, level: str = "info") -> None:
    # Imported late: most programs never get a note, and it is slow to load on a small board.
    import logging

    getattr(logging.getLogger("ssd16xx_epd"), level)("%s", note)


def _find_epdctl() -> str:
    if chosen := os.environ.get("EPDCTL"):
        return chosen
    # Not shutil.which(), which is slow to import. cron's PATH lacks the folder of `make install`.
    for folder in [*os.get_exec_path(), "/usr/local/bin", "/usr/bin"]:
        path = os.path.join(folder, "epdctl")
        if os.path.isfile(path) and os.access(path, os.X_OK):
            return path
    return "epdctl"


def _stop(process: subprocess.Popen[bytes], stderr: int, owner_pid: int) -> None:
    if os.getpid() == owner_pid:
        process.kill()
        process.wait()
    os.close(stderr)
    for pipe in process.stdin, process.stdout:
        with contextlib.suppress(OSError):
            if pipe:
                pipe.close()


class _Terminated(Error):
    """The server got SIGTERM, as every process of a service does when it is stopped."""


class _Server:
    """One `epdctl serve` process. It ends at the first request that fails."""

    def __init__(self, options: Sequence[str], pass_fds: Sequence[int]) -> None:
        program = _find_epdctl()
        # Standard error is read only after a crash, so a full pipe must not block the server.
        self._stderr, servers_stderr = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        try:
            # A new session keeps Ctrl-C from the server, so the program can still clear the screen
            # afterwards.
            self._process = subprocess.Popen(
                [program, "serve", f"--protocol={PROTOCOL}", *options], stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, stderr=servers_stderr, start_new_session=True,
                pass_fds=pass_fds)
        except OSError as error:
            os.close(self._stderr)
            raise Error(f"cannot start {program}, which is installed with the driver: "
                        f"{error.strerror}") from None
        finally:
            os.close(servers_stderr)
        self._owner_pid = os.getpid()
        self.stop = weakref.finalize(self, _stop, self._process, self._stderr, self._owner_pid)
        # Do not stop the server at exit, since programs draw from their own exit handlers. It ends
        # by itself when its input is closed.
        self.stop.atexit = False

    def usable(self) -> bool:
        return self._owner_pid == os.getpid() and self._process.poll() is None

    def ask(self, *words: object, body: bytes = b"", on_note: NoteHandler = log_note) -> bytes:
        for word in map(str, words):
            if not word.isprintable():
                raise UsageError(f"{word!r} is not a valid value")
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        with contextlib.suppress(BrokenPipeError):
            requests.write("\t".join(map(str, words)).encode() + b"\n")
            requests.write(body)
            requests.flush()
        last_note = ""
        for header in replies:
            kind, *numbers = header.split()
            reply = replies.read(int(numbers[-1]))
            if len(reply) < int(numbers[-1]):
                break
            if kind == b"ok":
                return reply
            message = reply.decode(errors="replace")
            if kind == b"error":
                if "is not a request" in message:
                    raise Error(TOO_OLD)
                raise error_for(int(numbers[0]), message or last_note)
            on_note(last_note := message)
        raise self._unexpected_end()

    def _unexpected_end(self) -> Error:
        status, said = self._process.wait(), ""
        with contextlib.suppress(BlockingIOError):
            said = os.read(self._stderr, 4096).decode(errors="replace").strip()
        if status == -signal.SIGTERM:
            return _Terminated("epdctl serve was terminated")
        if "--protocol" in said or "--copy-to" in said:
            return Error(TOO_OLD)
        return error_for(status, said.removeprefix("epdctl: ")
                         or f"epdctl serve ended with status {status}")


class Connection:
    """A pool of servers. Each request borrows one, so threads and signal handlers need no lock."""

    def __init__(self, options: Sequence[str], pass_fds: Sequence[int] = ()) -> None:
        self.options = options
        self._pass_fds = pass_fds
        self._idle: list[_Server] = []

    def _borrow(self, fresh: bool) -> _Server:
        while True:
            try:
                server = self._idle.pop()
            except IndexError:
                return _Server(self.options, self._pass_fds)
            if server.usable() and not fresh:
                return server
            server.stop()

    @contextlib.contextmanager
    def server(self, fresh: bool = False) -> Iterator[_Server]:
        """A server for the caller alone. An exception ends it, and any batch that it holds."""
        server = self._borrow(fresh)
        try:
            yield server
        except BaseException:
            server.stop()
            raise
        self._idle.append(server)

    def ask(self, *words: object, body: bytes = b"", on_note: NoteHandler = log_note,
            fresh: bool = False) -> bytes:
        """With `fresh`, the idle servers are stopped and a new server handles the request."""
        # Retry if the server got SIGTERM: the program may still have a last picture to show.
        while True:
            with contextlib.suppress(_Terminated), self.server(fresh) as server:
                return server.ask(*words, body=body, on_note=on_note)

    def close(self) -> None:
        idle, self._idle = self._idle, []
        for server in idle:
            server.stop()
