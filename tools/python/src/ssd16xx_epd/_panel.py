# SPDX-License-Identifier: GPL-2.0-only
"""An attached panel, and one that is only a picture."""
from __future__ import annotations

import io
import operator
import os
from typing import TYPE_CHECKING, Literal, TypeVar

from ._errors import UsageError, WaitTimeoutError
from ._files import write_output
from ._pixels import Pixels, pixels_of
from ._server import PROTOCOL, Connection, tell_launcher

if TYPE_CHECKING:
    from PIL.Image import Image

Refresh = Literal["auto", "partial", "full", "fast", "gray"]
AnyPanel = TypeVar("AnyPanel", bound="Panel")

COLORS = {"bw": ("black", "white"), "bwr": ("black", "white", "red"),
          "bwy": ("black", "white", "yellow")}


def _word(value: object) -> str:
    return str(int(value) if isinstance(value, bool) else value)


def _value(text: str) -> int | str:
    return int(text) if text.removeprefix("-").isdecimal() and text == str(int(text)) else text


def _check_timeout(timeout: float | None) -> None:
    if timeout is not None and not timeout >= 0:
        raise UsageError(f"timeout takes a number of seconds, not {timeout}")


class Panel:
    """An attached screen. Holding one open keeps no other program from drawing.

    `device` chooses among several, as in `epdctl --device`: "spi0.1", "card1" or a panel's name.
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
        self._open([] if device is None else [f"--device={device}"])
        # A panel that is plugged in later must not make the choice ambiguous.
        self._connection.options = [f"--device={self.device}"]

    def _open(self, options: list[str]) -> None:
        self._connection = Connection(options)
        answer = self._connection.ask("describe", PROTOCOL).decode().split("\t")
        self.name, self.device, width, height, rotation, colors, modes = answer
        self.width, self.height, self.rotation = int(width), int(height), int(rotation)
        self.colors, self.refresh_modes = COLORS[colors], tuple(modes.split())

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def show(self, image: Image | Pixels, *, refresh: Refresh = "auto",
             at: tuple[int, int] | None = None, wait: bool = True, timeout: float | None = None,
             scale: Literal["fit", "fill", "stretch", "none"] | None = None,
             rotate: Literal[0, 90, 180, 270, "auto"] | None = None,
             dither: Literal["auto", "diffusion", "ordered", "none"] | None = None,
             threshold: int | None = None, gamma: float | None = None,
             invert: bool = False) -> None:
        """Fit `image` to the screen's size and colours, and show it.

        With `at`, the image keeps its size, its top left corner goes to (x, y), and the rest of the
        screen stays. Unless `wait` is false, returns when the screen shows it. The other options
        are those of `epdctl show`.
        """
        _check_timeout(timeout)
        options = dict(scale=scale, rotate=rotate, dither=dither, threshold=threshold, gamma=gamma,
                       invert=invert or None)
        words = [f"{name}={_word(value)}" for name, value in options.items() if value is not None]
        if at is not None:
            if scale not in (None, "none"):
                raise UsageError("with `at` an image keeps its size, so it cannot have a scale")
            x, y = map(operator.index, at)
            words.append(f"at={x},{y}")
        pixels = pixels_of(image, max(self.size) if at is None and scale != "none" else None)
        tell_launcher(0)
        self._shown(self._connection.ask(
            "show", pixels.width, pixels.height, len(pixels.mode), pixels.orientation, refresh,
            *words, pixels=pixels.data), at)
        if wait:
            self.wait(timeout)

    def _shown(self, answer: bytes, at: tuple[int, int] | None) -> None:
        """Only a preview gets its picture back."""

    def clear(self, *, refresh: Refresh = "full", wait: bool = True,
              timeout: float | None = None) -> None:
        """Make the screen white."""
        white = Pixels(*self.size, "L", b"\xff" * (self.width * self.height))
        self.show(white, refresh=refresh, wait=wait, timeout=timeout)

    def refresh(self, mode: Literal["full", "fast"] = "full", *, wait: bool = True,
                timeout: float | None = None) -> None:
        """Redraw the newest picture now, which removes ghosts."""
        _check_timeout(timeout)
        self._connection.ask("refresh", mode)
        if wait:
            self.wait(timeout)

    def wait(self, timeout: float | None = None) -> None:
        """Return when the screen shows the newest picture."""
        _check_timeout(timeout)
        try:
            self._connection.ask("wait", timeout=timeout)
        except WaitTimeoutError:
            # A short timeout can end before the answer has come through.
            if self.get("state") != "settled":
                raise

    def screenshot(self) -> Image:
        """What the screen shows, as an RGB image."""
        return _read_ppm(self._connection.ask("screenshot"))

    def get(self, name: str) -> int | str:
        """A setting, or another line of `epdctl status`, such as "state"."""
        return _value(self._connection.ask("get", name).decode())

    def set(self, **settings: int | str) -> None:
        """Change settings of `epdctl set`, in the order given, until the next boot."""
        for name, value in settings.items():
            self._connection.ask("set", name, _word(value))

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


def _read_ppm(data: bytes) -> Image:
    import PIL.Image

    return PIL.Image.open(io.BytesIO(data)).convert("RGB")


class PreviewPanel(Panel):
    """A screen of `epdctl panels` that needs neither hardware nor the driver.

    It starts white. Each picture is written to the PNG `file`, if one is given, and `screenshot()`
    returns it. `rotation` is as in the overlay. Settings are remembered but have no effect.
    """

    def __init__(self, name: str, file: str | os.PathLike[str] | None = None, *,
                 rotation: Literal[0, 90, 180, 270] = 0) -> None:
        import PIL.Image

        self._open([f"--panel={name}", f"--rotation={rotation}"])
        self._file = None if file is None else os.path.abspath(file)
        self._picture = PIL.Image.new("RGB", self.size, "white")
        self._values: dict[str, int | str] = dict(
            panel=self.name, state="settled", error="none", due_ms=0, border="white")

    def _shown(self, answer: bytes, at: tuple[int, int] | None) -> None:
        self._picture.paste(_read_ppm(answer), at or (0, 0))
        if self._file:
            self._save(self._file)

    def _save(self, file: str) -> None:
        png = io.BytesIO()
        self._picture.save(png, "PNG")
        try:
            write_output(file, png.getvalue())
        except OSError as error:
            raise UsageError(f"cannot write {file}: {error.strerror}") from None

    def screenshot(self) -> Image:
        return self._picture.copy()

    def get(self, name: str) -> int | str:
        if name not in self._values:
            raise UsageError(f"a preview has no value for '{name}'")
        return self._values[name]

    def set(self, **settings: int | str) -> None:
        for name, value in settings.items():
            super().set(**{name: value})
            self._values[name] = _value(_word(value))
