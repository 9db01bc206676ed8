# SPDX-License-Identifier: GPL-2.0-only
"""Pictures in the form that `epdctl serve` takes."""
from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ._errors import UsageError

if TYPE_CHECKING:
    from PIL.Image import Image

EXIF_ORIENTATION = 0x0112


class Pixels(NamedTuple):
    width: int
    height: int
    mode: str  # "L", "RGB" or "RGBA"
    data: bytes
    orientation: int = 0


def _reduced(image: Image, side: int) -> Image:
    """If `image` is a JPEG that is not loaded yet, a copy that decodes to about `side` pixels."""
    import PIL.Image

    file = getattr(image, "fp", None)
    if image.format not in ("JPEG", "MPO") or not file or not getattr(image, "tile", None):
        return image
    # draft() would change the caller's image, so use a copy. It shares the open file, because the
    # name may refer to another file by now.
    copy = PIL.Image.open(file)
    if (copy.size, copy.mode, copy.tell()) != (image.size, image.mode, image.tell()):
        return image
    copy.draft(copy.mode, (side, side))
    return copy


def pixels_of(image: Image | Pixels, longest_side: int | None = None) -> Pixels:
    """`longest_side` is the screen's longer side; give it if the image will be scaled to fit."""
    if isinstance(image, Pixels):
        return image
    if not hasattr(image, "getbands"):
        raise TypeError(f"a Pillow image or a path is needed, not {type(image).__name__}; "
                        "for a file, give pathlib.Path(name) or PIL.Image.open(name)")
    try:
        orientation = image.getexif().get(EXIF_ORIENTATION)
        if longest_side:
            image = _reduced(image, longest_side)
        if image.mode.startswith("I;16") or (image.mode == "I" and image.getextrema()[1] > 255):
            # Pillow would clip 16-bit greys to white.
            image = image.convert("I").point(lambda grey: grey * (1 / 257))
        if "transparency" in image.info or image.mode in ("RGBA", "RGBa", "LA", "PA") or (
                image.mode == "P" and image.palette and image.palette.mode == "RGBA"):
            mode = "RGBA"
        else:
            mode = "L" if image.mode in ("1", "L", "I", "F") else "RGB"
        data = (image if image.mode == mode else image.convert(mode)).tobytes()
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot read the image: {error}") from error
    return Pixels(image.width, image.height, mode, data,
                  int(orientation) if orientation in range(1, 9) else 0)
