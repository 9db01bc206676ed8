# SPDX-License-Identifier: GPL-2.0-only
"""Prints speed and memory figures beside their targets, as Markdown. Exits 1 on a missed target."""
import os
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tests.bench import side_by_side, tables, vendors
from tests.lib.guest.commands import WRITABLE
from tests.lib.guest.declare import DEFAULT_KERNEL, every_panel
from tests.lib.guest.terminal import WITH_CONSOLE
from tests.lib.host import epdhost, real_programs
from vm import common, kernels
from vm.common import CHECKOUT

PHOTOGRAPH = "/usr/share/matplotlib/mpl-data/sample_data/grace_hopper.jpg"
# The SPI clock that "epdctl setup" configures, and that the vendors' drivers use.
USUAL_CLOCK = dict(clock=4000000)
TWO_DAYS_S = 48 * 3600
FULL_ONLY, PARTIAL = "dee152152a", "epd2in13-v4"
# For each workload: its function in workloads.py, the seconds between changes, and the number
# of changes.
WORKLOADS = {"minutes": ("clock", 60, 24 * 60), "seconds": ("clock", 1, 3600),
             "pauses": ("digit", 10, 360), "photographs": ("photograph", 300, 12),
             "beside clock": ("clock_and_photograph", 60, 60), "hours": ("digit", 3600, 25)}
SIZES = ["aes200200a00", "epd4in2-v2", "epd4in26", "epd13in3k"]


def build_module(kernel, folder):
    shutil.copytree(CHECKOUT / "driver", folder, dirs_exist_ok=True)
    shutil.copytree(CHECKOUT / "tests/bench/module", folder, dirs_exist_ok=True)
    common.run([*kernels.get(kernel).make(), f"-j{common.JOBS}", f"M={folder}", "modules"])
    return str(folder / "epd_bench.ko")


def save_pictures(folder):
    """Writes the test pictures as raw 400x300 RGB files, and returns their paths by name."""
    photograph = ImageOps.fit(Image.open(PHOTOGRAPH).convert("RGB"), (400, 300))
    pictures = {tables.PURE: photograph.convert("1"), **real_programs.frames(),
                tables.PHOTOGRAPH: photograph}
    for name, picture in pictures.items():
        (folder / f"{name}.rgb").write_bytes(picture.convert("RGB").tobytes())
    return {name: str(folder / f"{name}.rgb") for name in pictures}


def measure(wanted, kernel, vm_arguments, folder):
    jobs = [epdhost.Job("tests.bench.guest_driver", *call, limit_s=TWO_DAYS_S)
            for call in wanted.values()]
    return dict(zip(wanted, epdhost.values(jobs, kernel, vm_arguments, folder)))


def measure_side_by_side(kernel, folder):
    """Our times and the vendor's, by panel and mode, for each vendor whose checkout is set."""
    panels = side_by_side.panels()
    wanted = {name: ("call_to_picture", dict(name=name, modes=modes, keys=USUAL_CLOCK))
              for name, modes in panels.items()}
    ours = measure(wanted, kernel, (), folder)
    return {(name, mode): (ours[name][mode],
                           side_by_side.vendor_ms(name, mode, USUAL_CLOCK["clock"], folder))
            for name, modes in panels.items() for mode in modes}


def measure_conversion(kernel, pictures, folder):
    arguments = dict(pictures=pictures, module=build_module(kernel, folder / "ko"))
    return measure({kernel: ("conversion", arguments)}, kernel, (), folder)[kernel]


def measure_driver(kernel, folder):
    pictures = save_pictures(folder)
    wanted = {
        "commits": ("commits", dict(photograph=pictures[tables.PURE])),
        "memory": ("memory", {}),
    }
    for suffix, keys in ("", USUAL_CLOCK), (" at 10 MHz", {}):
        panel = dict(name=SIZES[0], keys=keys)
        wanted["small" + suffix] = "small_change", panel
        wanted["wake" + suffix] = "from_sleep", dict(panel, mode="full")
        wanted["wake partial" + suffix] = "from_sleep", dict(panel, mode="auto")
        wanted["typing" + suffix] = "typing", dict(keys=keys)
    for name in SIZES:
        wanted["small", name] = "small_change", dict(name=name, keys=USUAL_CLOCK)
        wanted["wake", name] = "from_sleep", dict(name=name, keys=USUAL_CLOCK, mode="full")
    for name in every_panel():
        for function in "each_minute", "voltage":
            wanted[function, name] = function, dict(name=name, keys=USUAL_CLOCK)
    for name, period_s in (FULL_ONLY, 1), (PARTIAL, 4):
        wanted["flashes", period_s] = "flashes", dict(name=name, period_s=period_s,
                                                      keys=USUAL_CLOCK)
    for key, (draw, period_s, count) in WORKLOADS.items():
        wanted[key] = "workload", dict(name=PARTIAL, draw=draw, period_s=period_s, count=count,
                                       keys=USUAL_CLOCK)
    wanted["reading"] = "reading", dict(name=PARTIAL, count=100, keys=USUAL_CLOCK)
    wanted["captioned"] = "captioned", dict(name=PARTIAL, count=6, keys=USUAL_CLOCK)
    console = {"console": ("console", dict(keys=USUAL_CLOCK))}
    for name, turn in ("epd4in2-v2", 0), (PARTIAL, 90):
        console["writing", name] = "writing", dict(name=name, seconds=300,
                                                   keys=dict(USUAL_CLOCK, rotation=turn))
    boxes = {("box", is_open): ("box", dict(framebuffer_open=is_open)) for is_open in (False, True)}
    conversions = {"conversion": measure_conversion(kernel, pictures, folder / "conversion"),
                   "armhf": measure_conversion("armhf", pictures, folder / "armhf")}
    return (conversions | measure(wanted, kernel, (), folder / "drm")
            | measure(console, kernel, WITH_CONSOLE, folder / "console")
            | measure(boxes, kernel, WRITABLE, folder / "epdctl"))


def main():
    kernel = os.environ.get("EPD_KERNEL") or DEFAULT_KERNEL
    recordings = os.environ.get("EPD_RECORDINGS")
    others = {vendor: vendors.measure(recordings, vendor) if recordings else None
              for vendor in vendors.RECORDINGS}
    with tempfile.TemporaryDirectory(prefix="epd-bench-") as folder:
        ours = measure_driver(kernel, Path(folder))
        compared = measure_side_by_side(kernel, Path(folder, "vendors"))
        loop = side_by_side.waveshare_loop(PARTIAL, USUAL_CLOCK["clock"], Path(folder))

    missed = []
    print(f"Kernel {kernels.get(kernel).release}, one instruction a nanosecond.\n")
    print(tables.targets(ours, others, missed), tables.conversion(ours, missed),
          tables.wear(ours, missed), tables.flashes(ours, loop, missed),
          tables.against_floor(ours, others), tables.scaling(ours, SIZES, missed), sep="\n\n")
    if compared:
        print("\n" + tables.side_by_side(compared, missed))
    else:
        print("\nSet EPD_WAVESHARE and EPD_INKY to those vendors' code to compare with it.")
    if not recordings:
        print("\nSet EPD_RECORDINGS to the folder of vendor recordings to fill their columns.")
    print("\nMissed: " + "; ".join(missed) if missed else "\nEvery target holds.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
