# SPDX-License-Identifier: GPL-2.0-only
"""What a board takes from the source of the Raspberry Pi's own kernel, given as --kernel."""

from pathlib import Path

from .boards import Board
from .common import RigError, run

TREES = "arch/arm/boot/dts/broadcom"
# Debian's pin controller driver is built in, so this one needs another name, and that one must
# be kept from starting.
PINCTRL = "pi_pinctrl_bcm2835"
DEBIAN_PINCTRL_INITCALL = "bcm2835_pinctrl_driver_init"
DRIVERS = {
    PINCTRL: "drivers/pinctrl/bcm/pinctrl-bcm2835.c",
    "spi-bcm2835": "drivers/spi/spi-bcm2835.c",
    "spidev": "drivers/spi/spidev.c",
}


def check(source: Path) -> Path:
    for name in (f"{TREES}/bcm2708-rpi-zero.dts", "include/dt-bindings", *DRIVERS.values()):
        if not (source / name).exists():
            raise RigError(f"{source} is not the source of a Raspberry Pi kernel: it has no {name}")
    return source.resolve()


def driver_sources(source: Path) -> dict[str, bytes]:
    files = {f"{name}.c": (source / path).read_bytes() for name, path in DRIVERS.items()}
    return files | {"Kbuild": "".join(f"obj-m += {name}.o\n" for name in DRIVERS).encode()}


def tree(source: Path, board: Board, scratch: Path) -> Path:
    """The Pi's 64-bit trees only include these."""
    text, blob = scratch / "pi.dts", scratch / "pi.dtb"
    run(["gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
         "-I", source / "include", "-o", text, source / TREES / f"{board.pi_tree}.dts"])
    run(["dtc", "-q", "-@", "-o", blob, text])
    return blob
