# SPDX-License-Identifier: GPL-2.0-only
"""Compiles, merges and reads devicetrees for the tests of the overlay."""
import subprocess
from pathlib import Path

import libfdt

from vm.common import CHECKOUT

APPLY_OVERLAY = CHECKOUT / "tools/apply-overlay"


def compile_overlay(folder, source="ssd16xx-epd-overlay.dts"):
    output = folder / "ssd16xx-epd.dtbo"
    result = subprocess.run(["dtc", "-@", "-Wno-unit_address_vs_reg", "-Wno-gpios_property", "-o",
                             output, CHECKOUT / "overlays" / source], capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")
    return output


def read_tree(file):
    """{path: {property: bytes}}"""
    fdt = libfdt.Fdt(Path(file).read_bytes())
    tree = {}

    def visit(offset, path):
        tree[path or "/"] = properties = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            value = fdt.get_property_by_offset(at)
            properties[value.name] = bytes(value)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            visit(at, f"{path}/{fdt.get_name(at)}")
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    visit(0, "")
    return tree
