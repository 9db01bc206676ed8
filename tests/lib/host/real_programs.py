# SPDX-License-Identifier: GPL-2.0-only
"""Runs GTK, Qt and weston-terminal on a 400x300 virtual panel, and saves what they show."""
import itertools
import json
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

from vm.client import run_script
from vm.common import CHECKOUT
from vm.results import INKS

CLIENTS = CHECKOUT / "tests/driver/clients"
SIZE = (400, 300)
FORMS = ["gtk-light", "gtk-dark", "qt-light", "qt-dark"]
TERMINAL = "weston-terminal"


def build_grab(folder):
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "libdrm"], text=True)
    subprocess.run(["cc", "-O2", "-Wall", "-Werror", "-o", folder / "grab", CLIENTS / "grab.c",
                    *flags.split()], check=True)
    return folder / "grab"


def saved_glass(file, size=SIZE):
    """Reads a copy of the virtual panel's file "glass", and leaves a PNG file beside it."""
    glass = Image.frombytes("P", size, file.read_bytes())
    glass.putpalette([part for ink in range(256) for part in INKS.get(ink, (ink, ink, ink))])
    glass.save(file.with_suffix(".png"))
    return glass.convert("RGB")


def lines_of(frame):
    """The bounding box of each line of text, that is, of each run of rows that are not blank."""
    runs = itertools.groupby(range(frame.height), lambda y: len(
        frame.crop((0, y, frame.width, y + 1)).getcolors(frame.width)) > 1)
    rows = [list(run) for written, run in runs if written]
    return [(0, run[0], frame.width, run[-1] + 1) for run in rows]


class Scene:
    """A program's framebuffer, the glass for each dither setting, and the widgets' positions."""

    def __init__(self, out, name, dithers):
        self.frame = Image.open(out / f"{name}.ppm").convert("RGB")
        self.glass = {dither: saved_glass(out / f"{name}-{dither}.glass")
                      for dither in dithers}
        layout = (out / f"{name}.txt").read_text()
        if name == TERMINAL:
            self.texts = list(zip(layout.split(), lines_of(self.frame), strict=True))
        else:
            self.texts, self.outlines = (json.loads(layout)[key] for key in ("texts", "outlines"))


def scenes(names, out, panel="epd4in2-v2", dithers=("auto",)):
    """Runs tests/driver/clients/show for each client in @names, and returns a Scene for each."""
    grab = build_grab(out)
    # Qt needs no display server, so its programs can share a boot.
    on_fbdev = [name for name in names if name.startswith("qt-")]
    for boot in filter(None, [on_fbdev, *([name] for name in names if name not in on_fbdev)]):
        run_script(f"""
            cd "$OUT"
            for name in {" ".join(boot)}; do
                [ -z "$!" ] || /bin/kill -KILL -- -$!
                setsid "{CLIENTS}/show" $name "$OUT/$name.txt" &
                wait $!
                {"cat /dev/fb0 >$name.raw" if boot is on_fbdev else f'"{grab}" >$name.ppm'}
                for dither in {" ".join(dithers)}; do
                    epdctl set dither=$dither
                    sleep 2
                    epdctl wait
                    cat /sys/kernel/debug/epd-virt/0/glass >$name-$dither.glass
                done
            done
        """, out, panel=panel).check()
    for raw in out.glob("*.raw"):
        Image.frombytes("RGB", SIZE, raw.read_bytes(), "raw", "BGRX").save(
            raw.with_suffix(".ppm"))
    return {name: Scene(out, name, dithers) for name in names}


def frames():
    """The RGB frames that the forms and the terminal put on the plane, by name."""
    with tempfile.TemporaryDirectory() as out:
        return {name: scene.frame for name, scene in scenes([*FORMS, TERMINAL], Path(out)).items()}
