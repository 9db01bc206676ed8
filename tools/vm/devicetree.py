# SPDX-License-Identifier: GPL-2.0-only
"""Build the guest's devicetree: a Pi's, or one with the virtual controllers, plus the overlay."""

from pathlib import Path

from . import pi_source
from .boards import Board
from .common import CHECKOUT, VM_DIR, RigError, run
from .kernels import Kernel
from .options import Options

# With a root "compatible", x86 would look for its CPUs and interrupts in the tree.
X86_BASE = "/dts-v1/;\n/ { #address-cells = <1>; #size-cells = <1>; };\n"


def wiring(panel: str) -> str:
    """The virtual panel's name for the pins that the overlay gives @panel."""
    return "inky" if panel.startswith(("inky-", "bonnet")) else "waveshare-pwr"


def _parameters(options: Options) -> list[str]:
    if options.overlay != "1":
        return str(options.overlay).split(",")
    rotation = [key for key in options.panel_keys if key.startswith("rotation=")]
    return [options.panel] + ["waveshare"] * (wiring(options.panel) != "inky") + rotation


def _decompiled(blob: Path) -> str:
    return run(["dtc", "-q", "-I", "dtb", "-O", "dts", blob])


def _machine_tree(kernel: Kernel, machine: list[str], scratch: Path) -> str:
    if kernel.arch == "amd64":
        return X86_BASE
    dump = scratch / "machine.dtb"
    run([*machine, "-machine", f"dumpdtb={dump}"])
    return _decompiled(dump)


def _board_tree(kernel: Kernel, board: Board, options: Options, scratch: Path) -> str:
    additions = ["pi-qemu"] + ["pi-bare-bus"] * (not options.overlay)
    if options.pi_source:
        blob = pi_source.tree(options.pi_source, board, scratch)
    else:
        blob = next(kernel.home.glob(f"root/usr/lib/linux-image-*/**/{board.debian_tree}.dtb"))
        additions.insert(0, "pi-labels")
    return _decompiled(blob) + "".join((VM_DIR / f"trees/{name}.dtsi").read_text()
                                       for name in additions)


def create(kernel: Kernel, machine: list[str], options: Options, scratch: Path) -> Path:
    if not kernel.has("OF"):
        raise RigError(f"--set overlay: the kernel '{kernel.name}' has no devicetree support; "
                       "use debug, newest, arm64, armhf or a source tree")
    source, base = scratch / "base.dts", scratch / "base.dtb"
    overlay, merged = scratch / "ssd16xx-epd.dtbo", scratch / "merged.dtb"
    if options.board:
        source.write_text(_board_tree(kernel, options.board, options, scratch))
    else:
        source.write_text(_machine_tree(kernel, machine, scratch)
                          + (CHECKOUT / "tools/vpanel/epd-virt.dtsi").read_text())
    run(["dtc", "-q", "-@", "-o", base, source])
    if not options.overlay:
        return base
    run(["dtc", "-q", "-@", "-o", overlay, CHECKOUT / "overlays/ssd16xx-epd-overlay.dts"])
    run([CHECKOUT / "tools/apply-overlay", base, merged, overlay, *_parameters(options)])
    return merged
