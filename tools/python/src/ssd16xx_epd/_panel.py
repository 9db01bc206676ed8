# SPDX-License-Identifier: GPL-2.0-only
"""Panel, for an attached screen, and PreviewPanel, which needs none."""
from __future__ import annotations

import contextlib
import fcntl
import io
import operator
import os
import threading
import weakref
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, TypeVar, Union

from ._errors import Error, UsageError
from ._launcher import USED_SCREEN, tell_launcher
from ._pixels import Pixels, pixels_of
from ._server import PROTOCOL, TOO_OLD, Connection, NoteHandler, log_note

if TYPE_CHECKING:
    from PIL.Image import Image

Refresh = Literal["auto", "partial", "full", "fast", "gray"]
Color = Literal["black", "white", "red", "yellow"]
Rotate = Literal[0, 90, 180, 270, "auto"]
# Each is a number of pixels, or a share of the screen such as "50%".
Pair = tuple[Union[int, str], Union[int, str]]
AnyPanel = TypeVar("AnyPanel", bound="Panel")

COLORS = {"bw": ("black", "white"), "bwr": ("black", "white", "red"),
          "bwy": ("black", "white", "yellow")}
# In a request to wait, this stands for the frame that was drawn last, by any program.
NEWEST_FRAME = 0
PACE_ADVICE = "'epdctl set pace_interval_s=0' turns that off"
# The lines of `epdctl status` that the `get` request of epdctl 0.3.0 does not support
NEWER_LINES = ("device", "card", "framebuffer", "width", "height", "hint")
# Linux 6.6 logs a warning without this flag, but 6.1 rejects it.
MFD_NOEXEC_SEAL = 0x0008


def _to_text(value: object) -> str:
    return str(int(value) if isinstance(value, bool) else value)


def _pair(name: str, pair: Pair, separator: str) -> str:
    if isinstance(pair, str) or len(pair) != 2:
        raise UsageError(f"{name} takes two values, such as (10, '50%'), not {pair!r}")
    return separator.join(part if isinstance(part, str) else str(operator.index(part))
                          for part in pair)


def _given(at: Pair | None, box: Pair | None, **options: object) -> dict[str, object]:
    """The options that are not None, with `at` and `box` in epdctl's command-line syntax."""
    options.update(at=None if at is None else _pair("at", at, ","),
                   box=None if box is None else _pair("box", box, "x"))
    return {name: value for name, value in options.items() if value is not None}


def _from_text(text: str) -> int | str:
    return int(text) if text.removeprefix("-").isdecimal() and text == str(int(text)) else text


def _check_timeout(timeout: float | None) -> None:
    if timeout is not None and not timeout >= 0:
        raise UsageError(f"timeout takes a number of seconds, not {timeout}")


class Panel:
    """An attached screen. Other programs can still draw while a Panel is open.

    `device` chooses among several, as in `epdctl --device`: "spi0.1", "card1" or a panel's name.
    Under `epdctl run --preview`, the preview's file takes the place of the screen.
    """

    name: str
    """As in `epdctl panels`."""
    device: str
    """Such as "spi0.0"."""
    width: int
    height: int
    rotation: int
    """The overlay's `rotation`, which `width` and `height` already allow for."""
    colors: tuple[str, ...]
    """"black", "white" and perhaps "red" or "yellow": names that Pillow draws with."""
    refresh_modes: tuple[str, ...]

    def __init__(self, device: str | None = None) -> None:
        chosen_by_run = os.environ.get("EPDCTL_RUN_PANEL")
        if file := os.environ.get("EPDCTL_RUN_PREVIEW"):
            self._open_preview([f"--panel={chosen_by_run}", f"--preview={file}"])
            return
        device = chosen_by_run if device is None else device
        self._open([] if device is None else [f"--device={device}"])
        # A panel that is plugged in later must not make the choice ambiguous.
        self._connection.options = [f"--device={self.device}"]

    def _open(self, options: list[str], pass_fds: Sequence[int] = ()) -> None:
        self._connection = Connection(options, pass_fds)
        # The thread and the address of each open batch, oldest first
        self._batches: list[tuple[int, str]] = []
        reply = self._connection.ask("describe", PROTOCOL).decode().split("\t")
        self.name, self.device, width, height, rotation, colors, modes = reply
        self.width, self.height, self.rotation = int(width), int(height), int(rotation)
        self.colors, self.refresh_modes = COLORS[colors], tuple(modes.split())
        self._preview_values: dict[str, int | str] | None = None
        self._warned: set[str] = set()

    def _open_preview(self, options: list[str], pass_fds: Sequence[int] = ()) -> None:
        self._open(options, pass_fds)
        self._preview_values = dict(
            panel=self.name, state="settled", error="none", due_ms=0, border="white")

    def _batch_words(self, any_thread: bool) -> list[str]:
        """The "in ADDRESS" words that direct a request into this thread's open batches.

        With `any_thread`, a thread that has no batch borrows the batches of the thread that began
        a batch most recently.
        """
        batches = self._batches[:]
        own = [batch for batch in batches if batch[0] == threading.get_ident()]
        if any_thread and batches and not own:
            own = [batch for batch in batches if batch[0] == batches[-1][0]]
        return [word for _, address in own for word in ("in", address)]

    def _ask(self, *words: object, body: bytes = b"", on_note: NoteHandler = log_note,
             fresh: bool = False) -> bytes:
        while True:
            batch = self._batch_words(any_thread=True)
            try:
                return self._connection.ask(*batch, *words, body=body, on_note=on_note, fresh=fresh)
            except Error:
                # Try again if the batch was another thread's, and has ended meanwhile.
                if not batch or any(address == batch[-1] for _, address in self._batches[:]):
                    raise

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def show(self, image: Image | Pixels | os.PathLike[str], *, refresh: Refresh = "auto",
             at: Pair | None = None, box: Pair | None = None, wait: bool = True,
             timeout: float | None = None,
             scale: Literal["fit", "fill", "stretch", "none"] | None = None,
             rotate: Rotate | None = None,
             dither: Literal["auto", "diffusion", "ordered", "none"] | None = None,
             threshold: int | None = None, gamma: float | None = None,
             invert: bool = False) -> None:
        """Fit `image`, or the file at that Path, to the screen's size and colours, and show it.

        With `box`, it is fitted to that width and height, and with `at` alone it keeps its size.
        Its top left corner then goes to `at`, and the rest of the screen is unchanged. Unless
        `wait` is false, returns when the screen shows it. Other options are as in `epdctl show`.
        """
        _check_timeout(timeout)
        unscaled = at is not None and box is None
        if unscaled and scale not in (None, "none"):
            raise UsageError("with `at` an image keeps its size, so a scale needs `box` too")
        options = _given(at, box, scale=scale, rotate=rotate, dither=dither, threshold=threshold,
                         gamma=gamma, invert=bool(invert) or None)
        if isinstance(image, os.PathLike):
            path = os.fsencode(image)
            frame = self._command("show", b"./-" if path == b"-" else path,
                                  options | dict(refresh=refresh))
        else:
            pixels = pixels_of(image, None if unscaled or scale == "none" else max(self.size))
            frame = self._draw(pixels, refresh,
                               [f"{name}={_to_text(value)}" for name, value in options.items()])
        if wait:
            self._wait_for(frame, timeout)

    def text(self, text: str, *, refresh: Refresh = "auto", at: Pair | None = None,
             box: Pair | None = None, wait: bool = True, timeout: float | None = None,
             size: int | None = None, font: str | os.PathLike[str] | None = None,
             align: Literal["left", "center", "right"] | None = None,
             valign: Literal["top", "center", "bottom"] | None = None, color: Color | None = None,
             rotate: Rotate | None = None, invert: bool = False, allow_empty: bool = False) -> None:
        """Show `text` as large as fits the screen or `box`. The options are those of `epdctl text`.

        What cannot be shown, such as the end of a text that is too long, is logged as a warning.
        """
        _check_timeout(timeout)
        if not isinstance(text, str):
            raise TypeError(f"a str is needed, not {type(text).__name__}")
        if isinstance(font, os.PathLike):
            font = os.path.join(os.curdir, font)
        options = _given(at, box, refresh=refresh, size=size, font=font, align=align, valign=valign,
                         color=color, rotate=rotate, invert=bool(invert) or None,
                         allow_empty=bool(allow_empty) or None)
        # "-" alone would mean standard input. Lone surrogates are passed on, so that epdctl can
        # report their position.
        words = ("-\n" if text == "-" else text).encode(errors="surrogatepass")
        frame = self._command("text", words, options)
        if wait:
            self._wait_for(frame, timeout)

    def _draw(self, pixels: Pixels, refresh: str, words: list[str]) -> int:
        """Gives the picture to the screen, and returns the number of its frame."""
        tell_launcher(USED_SCREEN)
        return int(self._ask("show", pixels.width, pixels.height, len(pixels.mode),
                             pixels.orientation, refresh, *words, body=pixels.data,
                             on_note=self._log_drawing_note))

    def _command(self, name: str, argument: bytes, options: dict[str, object]) -> int:
        """Runs one of epdctl's commands that draw, and returns the number of its frame."""
        flags = [f"--{option.replace('_', '-')}" + ("" if value is True else f"={value}")
                 for option, value in options.items()]
        return int(self._ask("command", name, len(argument), *flags, body=argument,
                             on_note=self._log_warning, fresh=True))

    def _log_drawing_note(self, note: str) -> None:
        """Warn if a box made the rest of the screen white after a loan; log other notes as info."""
        if "was lent" in note:
            self._log_warning(note)
        else:
            log_note(note)

    def _wait_for(self, frame: int, timeout: float | None) -> None:
        # Frame 0 (the newest) is awaited through any open batch, which returns at once. A numbered
        # frame has already gone to the driver, so its wait bypasses the batch.
        ask = self._connection.ask if frame else self._ask
        ask("wait", frame, "inf" if timeout is None else float(timeout), PACE_ADVICE,
            on_note=self._warn_once)

    @contextlib.contextmanager
    def batch(self, *, refresh: Refresh = "auto", wait: bool = True,
              timeout: float | None = None) -> Iterator[None]:
        """Collect what this Panel draws in the `with` block, and show it in one refresh.

        If an exception leaves the block, nothing is shown. Undrawn pixels are unchanged.
        """
        _check_timeout(timeout)
        with self._connection.server() as server:
            address = server.ask(*self._batch_words(any_thread=False), "batch", refresh)
            batch = threading.get_ident(), address.decode()
            self._batches.append(batch)
            try:
                yield
            finally:
                self._batches.remove(batch)
            frame = server.ask("commit", on_note=self._log_drawing_note)
        if frame and wait:
            self._wait_for(int(frame), timeout)

    def _warn_once(self, note: str) -> None:
        """Log the reason for a long wait, once. Notes that differ only in digits count as one."""
        reason = "".join(letter for letter in note if not letter.isdigit())
        if reason not in self._warned:
            self._warned.add(reason)
            self._log_warning(note)

    def _log_warning(self, note: str) -> None:
        log_note(note, "warning")

    def clear(self, *, refresh: Refresh | None = None, at: Pair | None = None,
              box: Pair | None = None, color: Color | None = None, wait: bool = True,
              timeout: float | None = None) -> None:
        """Make the screen, or `box`, white or `color`. A thin box draws a line.

        By default the whole screen gets a full refresh, which the rate limit may delay.
        """
        _check_timeout(timeout)
        if at is None and box is None and color is None:
            # Send a white picture and not the clear command, to work with epdctl before 0.4.0.
            white = Pixels(*self.size, "L", b"\xff" * (self.width * self.height))
            frame = self._draw(white, refresh or "full", [] if refresh else ["paced=1"])
        else:
            frame = self._command("clear", b"", _given(at, box, refresh=refresh, color=color))
        if wait:
            self._wait_for(frame, timeout)

    def refresh(self, mode: Literal["full", "fast"] = "full", *, wait: bool = True,
                timeout: float | None = None) -> None:
        """Redraw the newest picture now, which removes ghosts."""
        _check_timeout(timeout)
        self._ask("refresh", mode)
        if wait:
            self.wait(timeout)

    def wait(self, timeout: float | None = None) -> None:
        """Return when the screen shows the picture that is now the newest, or a later one."""
        _check_timeout(timeout)
        self._wait_for(NEWEST_FRAME, timeout)

    def screenshot(self) -> Image:
        """What the screen shows, as an RGB image."""
        import PIL.Image

        return PIL.Image.open(io.BytesIO(self._ask("screenshot"))).convert("RGB")

    def get(self, name: str) -> int | str:
        """A setting, or another line of `epdctl status`, such as "state"."""
        if self._preview_values and name in self._preview_values:
            return self._preview_values[name]
        try:
            return _from_text(self._connection.ask("get", name).decode())
        except UsageError as error:
            if name in NEWER_LINES and "no value" not in str(error):
                raise Error(TOO_OLD) from None
            raise

    def set(self, **settings: int | str) -> None:
        """Change settings of `epdctl set`, in the order given, until the next boot."""
        for name, value in settings.items():
            self._connection.ask("set", name, _to_text(value))
            if self._preview_values is not None:
                self._preview_values[name] = _from_text(_to_text(value))

    def close(self) -> None:
        """End the helper process. The picture stays."""
        self._connection.close()

    def __enter__(self: AnyPanel) -> AnyPanel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return (f"<{type(self).__name__} {self.name}, {self.width}x{self.height}, "
                f"{' '.join(self.colors)}>")


def _memory_file() -> int:
    try:
        file = os.memfd_create("preview", os.MFD_CLOEXEC | MFD_NOEXEC_SEAL)
    except OSError:
        file = os.memfd_create("preview")
    try:
        # Move the descriptor above 2. In a daemon 0 to 2 may be free, and the server's standard
        # streams would replace it.
        return fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, 3)
    finally:
        os.close(file)


class PreviewPanel(Panel):
    """A screen of `epdctl panels` that needs neither hardware nor the driver.

    `name` is what `epdctl setup` takes, such as "epd2in13-v4,landscape". The screen starts white.
    Each picture is written to the PNG `file`, if one is given, and `screenshot()` returns it. The
    file must be missing, empty or an earlier preview. `rotation` is as in the overlay.
    Settings are remembered but have no effect.
    """

    def __init__(self, name: str, file: str | os.PathLike[str] | None = None, *,
                 rotation: Literal[0, 90, 180, 270] = 0) -> None:
        # The picture is kept in a file in memory, so that it outlasts any one server.
        picture = _memory_file()
        weakref.finalize(self, os.close, picture).atexit = False
        options = [f"--panel={name}", f"--preview=/proc/self/fd/{picture}"]
        if rotation:
            options.append(f"--rotation={rotation}")
        if file is not None:
            options.append(f"--copy-to={os.path.abspath(file)}")
        self._open_preview(options, [picture])
