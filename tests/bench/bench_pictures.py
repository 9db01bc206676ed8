# SPDX-License-Identifier: GPL-2.0-only
"""Prints the time and memory that `epdctl show` needs for large photographs, as Markdown.

Exits 1 if a target is missed.
"""
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from tests.bench.tables import print_verdicts
from tests.lib.epdctl import BAD_PICTURE
from tests.lib.host import sample_pictures as samples
from tests.lib.host.epdctl import program

PHONE, HUGE, PROGRESSIVE = (4032, 3024), (16320, 12240), (8000, 6000)
HUGE_TARGET_MIB, SHORT_MIB, AT_ONCE_MS = 64, 200, 100
PILLOW = """
import sys, time
from PIL import Image, JpegImagePlugin
began = time.process_time()
picture = Image.open(sys.argv[1])
picture.draft("L", (400, 300))
picture.thumbnail((400, 300))
picture.convert("1")
print(1000 * (time.process_time() - began))
"""


def with_grain(size):
    """A photograph with sensor noise, which causes most of a JPEG's size and decoding time."""
    grain = Image.frombytes("RGB", size, random.Random(1).randbytes(3 * size[0] * size[1]))
    return Image.blend(samples.photograph().resize(size, Image.BILINEAR), grain, 0.08)


def save_tiled(path, tile, size, **options):
    whole = Image.new("RGB", size)
    for top in range(0, size[1], tile.height):
        for left in range(0, size[0], tile.width):
            whole.paste(tile, (left, top))
    whole.save(path, **options)
    return path


def measure(command, code=0):
    """Processor time in ms, peak memory in MiB, and the output."""
    # A direct child would inherit this process's peak RSS, so run the command under `time`.
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile() as output:
        child = subprocess.Popen(["time", "-q", "-f%M", "-o", peak.name, *command], stdout=output,
                                 stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        output.seek(0)
        said = output.read()
        if os.waitstatus_to_exitcode(status) != code:
            sys.exit(f"bench: {command} did not exit with {code}: {said}")
        return 1000 * (usage.ru_utime + usage.ru_stime), int(peak.read()) / 1024, said


def show(path, panel, *limit, code=0):
    return measure([*limit, program(), "show", path, "--panel", panel, "--preview", "-"], code)[:2]


def main(folder):
    tile = with_grain(PHONE)
    phone = save_tiled(folder / "phone.jpg", tile, PHONE, quality=92)
    huge = save_tiled(folder / "huge.jpg", tile, HUGE, quality=95)
    progressive = save_tiled(folder / "progressive.jpg", tile, PROGRESSIVE, progressive=True,
                             subsampling=0)
    runs = [(show(phone, "epd4in2-v2"), measure([sys.executable, "-c", PILLOW, phone]))
            for _ in range(7)]
    ours, pillow = ([min(run[who][what] for run in runs) for what in (0, 1)] for who in (0, 1))
    inside = min(float(run[1][2]) for run in runs)
    large = show(huge, "epd13in3k")
    refusal = show(progressive, "epd4in2-v2", "prlimit", f"--data={SHORT_MIB << 20}",
                   code=BAD_PICTURE)

    def described(path):
        return f"{path.stat().st_size / 1e6:.1f} MB"

    rows = [
        (f"12 MP JPEG of {described(phone)} to 400x300", ours, ours[0] < pillow[0]
         and ours[1] < pillow[1], f"Pillow's {pillow[0]:.0f} ms and {pillow[1]:.1f} MiB"),
        (f"200 MP baseline JPEG of {described(huge)} to 960x680", large, large[1] < HUGE_TARGET_MIB,
         f"{HUGE_TARGET_MIB} MiB"),
        (f"48 MP progressive JPEG, refused with {SHORT_MIB} MiB free", refusal,
         refusal[0] < AT_ONCE_MS, f"{AT_ONCE_MS} ms"),
    ]
    missed = print_verdicts("`epdctl show`", [(name, f"{ms:.0f} ms, {mib:.1f} MiB", target, held)
                                              for name, (ms, mib), held, target in rows])
    print(f"\nOf Pillow's time, {inside:.0f} ms is left without Python's start-up and imports.\n")
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="epd-bench-") as name:
        sys.exit(main(Path(name)))
