# SPDX-License-Identifier: GPL-2.0-only
"""What a board takes from the source of the Raspberry Pi's own kernel, given as --kernel."""

import re
from pathlib import Path

from .boards import Board
from .common import RigError, run
from .kernels import Kernel

TREES = "arch/arm/boot/dts/broadcom"
# In the order of loading: each driver's source, and its initcall
DRIVERS = {
    Path("drivers/pinctrl/bcm/pinctrl-bcm2835.c"): "bcm2835_pinctrl_driver_init",
    Path("drivers/spi/spi-bcm2835.c"): "bcm2835_spi_driver_init",
    Path("drivers/spi/spidev.c"): "spidev_init",
}


def check(source: Path) -> Path:
    for name in (f"{TREES}/bcm2708-rpi-zero.dts", "include/dt-bindings", *map(str, DRIVERS)):
        if not (source / name).exists():
            raise RigError(f"{source} is not the source of a Raspberry Pi kernel: it has no {name}")
    return source.resolve()


def _is_built_in(kernel: Kernel, driver: Path) -> bool:
    return f"/{driver.stem}.ko" in (kernel.modules / "modules.builtin").read_text()


def skipped_initcalls(kernel: Kernel) -> list[str]:
    """The initcalls of Debian's built-in drivers, which must not start if the Pi's replace them."""
    return [call for driver, call in DRIVERS.items() if _is_built_in(kernel, driver)]


def module_names(kernel: Kernel) -> list[str]:
    """The drivers' module names, with a prefix where a built-in driver already has the name."""
    return ["pi-" * _is_built_in(kernel, driver) + driver.stem for driver in DRIVERS]


def driver_sources(kernel: Kernel, source: Path) -> dict[str, bytes]:
    names = module_names(kernel)
    files = {"Kbuild": "".join(f"obj-m += {name}.o\n" for name in names).encode()}
    for name, driver in zip(names, DRIVERS):
        # Rename the initcalls, or initcall_blacklist would skip the module's along with Debian's.
        files[f"{name}.c"] = re.sub(rb"\b(bcm2835_\w+_driver|spidev_init)\b", rb"pi_\1",
                                    (source / driver).read_bytes())
    return files


def tree(source: Path, board: Board, scratch: Path) -> Path:
    """Compile @board's 32-bit devicetree. The Pi's 64-bit trees merely include the 32-bit ones."""
    text, blob = scratch / "pi.dts", scratch / "pi.dtb"
    run(["gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
         "-I", source / "include", "-o", text, source / TREES / f"{board.pi_tree}.dts"])
    run(["dtc", "-q", "-@", "-o", blob, text])
    return blob
