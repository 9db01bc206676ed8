# SPDX-License-Identifier: GPL-2.0-only
"""A devicetree for the guest: a base with the virtual controllers, plus the shipped overlay."""

from pathlib import Path

from .common import CHECKOUT, RigError, run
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


def _machine_tree(kernel: Kernel, machine: list[str], scratch: Path) -> str:
    if kernel.arch == "amd64":
        return X86_BASE
    dump = scratch / "machine.dtb"
    run([*machine, "-machine", f"dumpdtb={dump}"])
    return run(["dtc", "-q", "-I", "dtb", "-O", "dts", dump])


def create(kernel: Kernel, machine: list[str], options: Options, scratch: Path) -> Path:
    if not kernel.has("OF"):
        raise RigError(f"--set overlay: the kernel '{kernel.name}' has no devicetree support; "
                       "use debug, newest, arm64, armhf or a source tree")
    source, base = scratch / "base.dts", scratch / "base.dtb"
    overlay, merged = scratch / "ssd16xx-epd.dtbo", scratch / "merged.dtb"
    source.write_text(_machine_tree(kernel, machine, scratch)
                      + (CHECKOUT / "tools/vpanel/epd-virt.dtsi").read_text())
    run(["dtc", "-q", "-@", "-o", base, source])
    run(["dtc", "-q", "-@", "-o", overlay, CHECKOUT / "overlays/ssd16xx-epd-overlay.dts"])
    run([CHECKOUT / "tools/apply-overlay", base, merged, overlay, *_parameters(options)])
    return merged
