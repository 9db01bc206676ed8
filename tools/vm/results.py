# SPDX-License-Identifier: GPL-2.0-only
"""Turn what a guest left in its job directory into the files of --out."""

import re
import shutil
import tempfile
from pathlib import Path

# The RGB of the glass file's byte values for red and yellow. Any other value is a grey level.
INKS = {1: (255, 0, 0), 2: (255, 255, 0)}
PANEL_FILES = {"trace": "bus{}.trace", "violations": "violations{}.txt", "stats": "stats{}.txt"}
OUR_FILES = re.compile(r"(glass(-\d+)?\.png|bus(-\d+)?\.trace|(violations|stats)(-\d+)?\.txt)")


def remove_stale(out: Path) -> None:
    """A run that fails must not leave an earlier run's picture to be taken for its own."""
    for path in out.iterdir():
        if OUR_FILES.fullmatch(path.name) or path.name == "dmesg.txt":
            path.unlink()


def _save_glass(panel: Path, png: Path, rotation: int) -> None:
    # Imported late: on a fresh machine epd-vm has only just installed it.
    from PIL import Image

    info = dict(line.split(" ", 1) for line in (panel / "info").read_text().splitlines())
    image = Image.frombytes("P", (int(info["width"]), int(info["height"])),
                            (panel / "glass").read_bytes())
    image.putpalette([part for ink in range(256) for part in INKS.get(ink, (ink, ink, ink))])
    image.convert("RGB").rotate(rotation, expand=True).save(png)


def save(job: Path, log: bytearray, out: Path, rotation: int) -> None:
    """The first panel's picture is turned back by @rotation."""
    (out / "dmesg.txt").write_bytes(log.replace(b"\r\n", b"\n"))
    for panel in job.glob("panel-*"):
        suffix = "" if panel.name == "panel-0" else panel.name.removeprefix("panel")
        _save_glass(panel, out / f"glass{suffix}.png", 0 if suffix else rotation)
        for name, pattern in PANEL_FILES.items():
            shutil.copyfile(panel / name, out / pattern.format(suffix))


def save_coverage(job: Path, build: Path, gcov: Path) -> None:
    """Add a directory to @gcov with this run's .gcda files and the matching .gcno files."""
    gcov.mkdir(parents=True, exist_ok=True)
    target = Path(tempfile.mkdtemp(prefix="run-", dir=gcov))
    counted = job / "gcov" / build.relative_to("/")
    for counts in counted.glob("**/*.gcda"):
        relative = counts.relative_to(counted)
        (target / relative).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(counts, target / relative)
        shutil.copy((build / relative).with_suffix(".gcno"), (target / relative).parent)
