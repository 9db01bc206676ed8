# SPDX-License-Identifier: GPL-2.0-only
"""Writes the folder VERSION/ here, from the release whose source is in the directory given."""
import sys
import tempfile
from pathlib import Path

from tests.lib.guest.waveform import FULL, whole_set
from tests.project.released import survey
from vm.common import cache_dir, digest, run

SETUPS = ["epd2in13-v4 rotation=90 no-pwr speed=2000000",
          "ssd1680 spi0-1 reset-gpio=5 busy-gpio=6 dc-gpio=13 width=128 height=296 offset=8 "
          "partial vcom=1500 full-lut=stored.bin"]


def record(tree, scratch):
    program = cache_dir() / "programs" / digest(tree) / "epdctl/epdctl"
    run(["make", "-s", "-C", tree / "tools/epdctl", f"O={program.parent}"])
    stored = survey.HERE / survey.run(program, "--version").stdout.split()[1]
    stored.mkdir(exist_ok=True)

    def save(part, facts):
        (stored / f"{part}.txt").write_text(survey.unparse(facts))

    (scratch / "config.txt").write_text("dtparam=audio=on\n")
    for line in SETUPS:
        run([program, "setup", "-c", scratch / "config.txt", *line.split()])
    (stored / "config.txt").write_text((scratch / "config.txt").read_text())
    (stored / "waveform.bin").write_bytes(whole_set("ssd1681", FULL))
    source = (tree / "overlays/ssd16xx-epd-overlay.dts").read_text()
    save("overlay", survey.overlay(source, stored, scratch))
    save("epdctl", survey.flags(program) | survey.command_lines(program, stored, scratch))

    since_0_2 = (tree / "tools/python").exists()
    if since_0_2:
        save("python", survey.python(program, tree, scratch))

    # Never overwrite these stored files: they stand for what the release left on users' disks.
    if since_0_2 and not (stored / "kept-picture.bin").exists():
        job = ("keep_picture", dict(program=str(program)))
        (stored / "kept-picture.bin").write_bytes(*survey.in_guest([job], scratch / "kept", tree))
    if not (stored / "epdctl.conf").exists():
        job = ("save_settings", dict(program=str(program)))
        (stored / "epdctl.conf").write_text(*survey.in_guest([job], scratch / "first", tree))
    names = [name for name in survey.panel_names(program) if not name.startswith("ssd")]
    jobs = survey.driver_jobs(program, stored) + [("panels", dict(names=names))]
    *driver, panels = survey.in_guest(jobs, scratch / "second", tree)
    save("driver", survey.joined(driver))
    save("panels", panels)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: record.py SOURCE_OF_THE_RELEASE")
    with tempfile.TemporaryDirectory() as name:
        record(Path(sys.argv[1]).resolve(), Path(name))
