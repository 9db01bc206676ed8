# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi boards of --board, and the QEMU that emulates their SPI."""

import platform
import re
import shutil
from dataclasses import dataclass

from .common import cache_dir, locked, note, program, run
from .debian import Archive

# The first major version of QEMU that emulates SPI on these boards, and has the Pi 4
QEMU_NEEDED = 9


@dataclass(frozen=True)
class Board:
    name: str
    kernel: str
    emulator: str
    machine: str
    cores: int
    debian_tree: str
    pi_tree: str
    kernel_arguments: tuple[str, ...] = ()
    skipped_initcalls: tuple[str, ...] = ()


BOARDS = {board.name: board for board in (
    # QEMU lacks the power domains' registers, and reading them is fatal on ARMv6.
    Board("pi0", "rpi-6.12", "qemu-system-arm", "raspi0", 1,
          "bcm2835-rpi-zero", "bcm2708-rpi-zero",
          skipped_initcalls=("bcm2835_power_driver_init",)),
    Board("pi3", "arm64", "qemu-system-aarch64", "raspi3b", 4,
          "bcm2837-rpi-3-b", "bcm2710-rpi-3-b"),
    # QEMU leaves the Pi 4's SPI interrupt unconnected, so the SPI driver must poll.
    Board("pi4", "arm64", "qemu-system-aarch64", "raspi4b", 4,
          "bcm2711-rpi-4-b", "bcm2711-rpi-4-b",
          kernel_arguments=("spi_bcm2835.polling_limit_us=1000000",)),
)}


def emulator(board: Board) -> str:
    """The path of the system's QEMU if it is new enough, or else of one from Debian's backports.

    The backport needs no further libraries, so only its own package is unpacked.
    """
    installed = program(board.emulator)
    version = re.search(r"version (\d+)", run([installed, "--version"]))
    if version and int(version[1]) >= QEMU_NEEDED:
        return installed

    release = platform.freedesktop_os_release()["VERSION_CODENAME"] + "-backports"
    home = cache_dir() / "qemu" / release
    with locked(home):
        if not (home / "root").exists():
            note(f"downloading QEMU from {release}")
            partial = home / "partial"
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            Archive(release, "amd64").unpack_all(["qemu-system-arm"], partial)
            partial.rename(home / "root")
    return str(home / "root/usr/bin" / board.emulator)
