# SPDX-License-Identifier: GPL-2.0-only
"""For each of the Pi's own overlays, setup must report the clashes found in dtmerge's output.

EPD_DTMERGE is the path of dtmerge, and EPD_PI_TREES a directory laid out like the Pi's boot
partition: the base trees, and overlays/ with overlay_map.dtb.
"""
import os
import re
import struct
import subprocess
from pathlib import Path

import pytest

from tests.lib.host.epdctl import epdctl, put
from tests.lib.host.overlay import read_tree
from tests.lib.pi.made_up_pi import CONFIG, MODEL

DTMERGE = os.environ.get("EPD_DTMERGE")
TREES = Path(os.environ.get("EPD_PI_TREES", "/nonexistent"))
BOARDS = {"Zero 2 W": "bcm2710-rpi-zero-2-w.dtb", "4 Model B": "bcm2711-rpi-4-b.dtb",
          "5 Model B": "bcm2712-rpi-5-b.dtb"}
# The chip select, and the pins for reset, BUSY, D/C and PWR
WIRINGS = [(0, (17, 24, 25, 18)), (1, (27, 4, 22, 14))]
WITH_PARAMETERS = [
    "fbtft,spi0-0,st7789v", "fbtft,spi0-1,st7789v,dc_pin=25,led_pin=18", "uart4,ctsrts",
    "gpio-shutdown,gpio_pin=10", "spi0-1cs,no_miso", "mcp2515,spi0-1,interrupt=22",
    "i2c-sensor,bmp280,i2c_csi_dsi", "audremap,pins_18_19", "vc4-kms-dpi-generic,rgb888",
    "rpi-display", "sc16is752-spi1", "pi3-disable-bt", "lirc-rpi",
]

pytestmark = [pytest.mark.slow, pytest.mark.skipif(
    not DTMERGE or not (TREES / "overlays").is_dir(),
    reason="needs EPD_DTMERGE and EPD_PI_TREES, with overlays/ in it")]


def cells(value):
    return list(struct.unpack_from(f">{len(value) // 4}I", value))


class Merged:
    """The header pins that each node of a merged tree uses, assuming that spi0 is enabled."""

    def __init__(self, file):
        self.tree = tree = read_tree(file)
        self.header, self.bus = (tree["/__symbols__"][label][:-1].decode()
                                 for label in ("gpio", "spi0"))
        self.paths = {cells(node["phandle"])[0]: path
                      for path, node in tree.items() if "phandle" in node}
        tree[self.bus]["status"] = b"okay\0"
        off = tuple(f"{path}/" for path, node in tree.items() if path.startswith("/__") or
                    node.get("status", b"ok\0") not in (b"ok\0", b"okay\0"))
        self.users = {path: set(self.pins(path)) for path in tree if not f"{path}/".startswith(off)}

    def specifiers(self, value, size):
        """(provider, first cell) for each entry of a list such as cs-gpios"""
        rest = cells(value)
        while rest:
            provider = self.paths.get(rest.pop(0))
            count = cells(self.tree[provider].get(size, b"\0\0\0\2"))[0] if provider else 0
            yield provider, rest[0] if count and rest else None
            del rest[:count]

    def muxed(self, group):
        for path, node in self.tree.items():
            if f"{path}/".startswith(f"{group}/"):
                yield from (cells(node["brcm,pins"]) if "brcm,pins" in node else
                            map(int, re.findall(rb"\bgpio(\d+)", node.get("pins", b""))))

    def interrupt_parent(self, path):
        while path and "interrupt-parent" not in self.tree[path]:
            path = path.rpartition("/")[0]
        return path and self.paths.get(cells(self.tree[path]["interrupt-parent"])[0])

    def pins(self, path):
        node = self.tree[path]
        if "gpio-hog" in node:
            if path.rpartition("/")[0] == self.header:
                yield from cells(node["gpios"])[::2]
            return
        states = node.get("pinctrl-names", b"default").split(b"\0")
        if b"default" in states:
            for handle in cells(node.get(f"pinctrl-{states.index(b'default')}", b"")):
                if self.paths.get(handle, "").startswith(self.header + "/"):
                    yield from self.muxed(self.paths[handle])
        if "interrupts" in node and self.interrupt_parent(path) == self.header:
            yield from cells(node["interrupts"])[::2]
        for name, value in node.items():
            if re.search(r"(^|-)gpios?$|^interrupts-extended$", name):
                size = "#gpio-cells" if "gpio" in name else "#interrupt-cells"
                yield from (pin for provider, pin in self.specifiers(value, size)
                            if provider == self.header)

    def verdict(self, chip_select, pins):
        others = set().union(*(used for path, used in self.users.items() if path != self.bus))
        ours, bus = set(pins), self.users[self.bus]
        found = {f"GPIO{pin}" for pin in others & (ours | bus) | ours & bus}
        for path in self.users:
            parent, _, name = path.rpartition("/")
            if (parent == self.bus and name != f"spidev@{chip_select}" and
                    cells(self.tree[path].get("reg", b""))[:1] == [chip_select]):
                found.add(f"spi0.{chip_select}")
        if len([*self.specifiers(self.tree[self.bus]["cs-gpios"], "#gpio-cells")]) <= chip_select:
            found.add("away")
        return found


def merge(root, base, line):
    """Applies one dtoverlay line. If dtmerge rejects it, the result is the base tree."""
    name, *parameters = line.split(",")
    output = root / "merged.dtb"
    failed = subprocess.run([DTMERGE, base, output, TREES / f"overlays/{name}.dtbo", *parameters],
                            capture_output=True).returncode
    return Merged(base if failed else output)


def verdict_of_setup(root, line, chip_select, pins):
    put(root, CONFIG, f"dtoverlay={line}\n")
    said = epdctl("setup", "--root", root, "--dry-run", "epd2in13-v4", f"spi0-{chip_select}",
                  *map("{}-gpio={}".format, ("reset", "busy", "dc", "pwr"), pins))
    found = set()
    for problem in re.findall(r"^PROBLEM .*config.txt:\d+: (.*)", said, re.MULTILINE):
        found.update(re.findall(r"GPIO\d+|spi0\.\d|away", problem.partition(" takes ")[2]) or
                     [problem])
    return found


def disagreements(root, board, lines, wirings):
    put(root, MODEL, f"Raspberry Pi {board} Rev 1.0\0")
    boot = put(root, CONFIG).parent
    for name in BOARDS[board], "overlays":
        (boot / name).symlink_to(TREES.resolve() / name)
    wrong, clashing = {}, set()
    for line in lines:
        merged = merge(root, TREES / BOARDS[board], line)
        for wiring in wirings:
            expected, found = merged.verdict(*wiring), verdict_of_setup(root, line, *wiring)
            if expected:
                clashing.add(line)
            if found != expected:
                wrong[line] = f"missed {expected - found}, invented {found - expected}"
    print(f"{board}: {len(lines)} lines, {len(clashing)} clash, {len(wrong)} disagree")
    assert clashing
    return wrong


@pytest.mark.parametrize("board", BOARDS)
def test_setup_agrees_with_dtmerge(tmp_path, board):
    names = sorted({file.stem for file in TREES.glob("overlays/*.dtbo")} - {"ssd16xx-epd"})
    assert disagreements(tmp_path, board, names + WITH_PARAMETERS, WIRINGS) == {}
