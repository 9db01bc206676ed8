# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi overlay, merged by tools/apply-overlay and by the Pi's own dtmerge.

EPD_DTMERGE is the path of dtmerge, and EPD_PI_TREES a directory of base trees (*.dtb).
"""
import os
import re
import struct
import subprocess
from pathlib import Path

import pytest

from tests.lib.host.epdctl import epdctl, put
from tests.lib.host.overlay import APPLY_OVERLAY, compile_overlay, read_tree
from vm.common import CHECKOUT

DTMERGE = os.environ.get("EPD_DTMERGE")
PI_TREES = sorted(Path(os.environ.get("EPD_PI_TREES", "/nonexistent")).glob("*.dtb"))
NO_PI = pytest.param(None, marks=pytest.mark.skip(reason="needs EPD_DTMERGE and EPD_PI_TREES"))

BASE = """/dts-v1/;
/ {
    aliases { %s };
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    %s
};""" % ("".join(f"spi{bus} = &spi{bus};" for bus in range(7)), "".join(f"""
    spi{bus}: spi{bus} {{
        status = "disabled";
        {"spidev0:" * (bus == 0)} spidev@0 {{ }}; spidev@1 {{ }}; spidev@2 {{ }};
    }};""" for bus in range(7)))

WAVESHARE = {"reset": 17, "busy": 24, "dc": 25, "enable": 18}
WITHOUT_PWR = {"reset": 17, "busy": 24, "dc": 25}
INKY = {"reset": 27, "busy": 17, "dc": 22}
FLAGS = {"reset": 1, "busy": 32}  # GPIO_ACTIVE_LOW, GPIO_PULL_DOWN
WIRINGS = [
    ("epd2in13-v4", WAVESHARE),
    ("epd2in13-v4 no-pwr", WITHOUT_PWR),
    ("inky-what-red", INKY),
    ("bonnet2in13", INKY),
    ("weact2in9", {}),
    ("ssd1680", {}),
    ("weact2in9 waveshare", WAVESHARE),
    ("weact2in9 waveshare no-pwr", WITHOUT_PWR),
    ("epd2in13-v4 inky", INKY),
    ("epd2in13-v4 adafruit", INKY),
    ("epd2in13-v4 3wire", {"reset": 17, "busy": 24, "enable": 18}),
    ("weact2in9 inky 3wire", {"reset": 27, "busy": 17}),
    ("epd2in13-v4 no-busy", {"reset": 17, "dc": 25, "enable": 18}),
    ("thinkink-290-mono-bn adafruit no-busy", {"reset": 27, "dc": 22}),
    ("gdey0213b74", {}),
    ("epd2in13-v4 busy-gpio=5", WAVESHARE | {"busy": 5}),
    ("weact2in9 inky pwr-gpio=6 reset-gpio=4", INKY | {"enable": 6, "reset": 4}),
    ("weact2in9 reset-gpio=5 busy-gpio=6 dc-gpio=13", {"reset": 5, "busy": 6, "dc": 13}),
]
PROPERTIES = {
    "speed=10000000": ("spi-max-frequency", 10000000),
    "readback": ("solomon,read-back", None),
    "no-busy": ("solomon,no-busy", None),
    "rotation=270": ("rotation", 270),
    "flip-x": ("solomon,flip-x", None),
    "flip-y": ("solomon,flip-y", None),
    "vcom=1500": ("solomon,vcom-millivolt", 1500),
    "gates=296": ("solomon,gate-count", 296),
    "ext-sensor": ("solomon,external-sensor", None),
    "thermal-zone=cpu-thermal": ("solomon,thermal-zone", "cpu-thermal"),
    **{f"{mode}-lut=a/{mode}.bin": (f"solomon,{mode}-waveform", f"a/{mode}.bin")
       for mode in ("full", "partial", "fast", "gray")},
    "width=128": ("solomon,width", 128),
    "height=250": ("solomon,height", 250),
    "colors=bwr": ("solomon,colors", "bwr"),
    "offset=8": ("solomon,source-offset", 8),
    "partial": ("solomon,partial-refresh", None),
    "width-mm=29": ("width-mm", 29),
    "height-mm=67": ("height-mm", 67),
}
BUSES = [(bus, cs) for bus in range(7) for cs in range(3 if bus in (1, 2) else 2)]


def cells(*values):
    return struct.pack(f">{len(values)}I", *values)


def encoded(value):
    return b"" if value is None else cells(value) if isinstance(value, int) else \
        value.encode() + b"\0"


class Board:
    def __init__(self, tool, base, overlay, folder):
        self.tool, self.base, self.overlay, self.folder = tool, base, overlay, folder
        self.tree = read_tree(base)

    def path(self, label):
        return self.tree["/__symbols__"][label][:-1].decode()

    def merge(self, *lines, base=None):
        for number, line in enumerate(lines):
            output = self.folder / f"merged{number}.dtb"
            subprocess.run([self.tool, base or self.base, output, self.overlay, *line.split()],
                           check=True)
            base = output
        return read_tree(base)

    def panel(self, line):
        return self.merge(line)[self.path("spi0") + "/display@0"]


@pytest.fixture(scope="module")
def overlay(tmp_path_factory):
    return compile_overlay(tmp_path_factory.mktemp("overlay"))


@pytest.fixture(scope="module")
def plain_base(tmp_path_factory):
    file = tmp_path_factory.mktemp("base") / "base.dtb"
    subprocess.run(["dtc", "-q", "-@", "-o", file], input=BASE.encode(), check=True)
    return file


REAL_TREES = PI_TREES if DTMERGE and PI_TREES else [NO_PI]


@pytest.fixture(params=["plain", *REAL_TREES], ids=lambda tree: getattr(tree, "stem", tree))
def board(request, overlay, plain_base, tmp_path):
    if request.param == "plain":
        return Board(APPLY_OVERLAY, plain_base, overlay, tmp_path)
    return Board(DTMERGE, request.param, overlay, tmp_path)


def panel_names():
    return epdctl("panels", "--names").split()


def test_with_no_panel_named_nothing_changes(board):
    for line in "", "waveshare reset-gpio=5 spi0-1 rotation=90", "inky":
        assert board.merge(line) == board.tree


def test_a_panel_changes_only_its_bus(board):
    merged, bus = board.merge("epd2in13-v4"), board.path("spi0")
    assert {path for path in merged if merged[path] != board.tree.get(path)} == {
        bus, bus + "/spidev@0", bus + "/display@0"}
    assert merged[bus]["status"] == b"okay\0"
    assert merged[bus + "/spidev@0"]["status"] == b"disabled\0"
    assert merged[bus + "/display@0"]["compatible"] == b"waveshare,epd2in13-v4\0solomon,ssd1680\0"
    assert merged[bus + "/display@0"]["spi-max-frequency"] == cells(4000000)


def test_wiring_in_either_order(board):
    gpio, = struct.unpack(">I", board.tree[board.path("gpio")]["phandle"])
    for line, pins in WIRINGS:
        wanted = {f"{name}-gpios": cells(gpio, pin, FLAGS.get(name, 0))
                  for name, pin in pins.items()}
        for words in {line, " ".join(line.split()[::-1])}:
            found = {key: value for key, value in board.panel(words).items() if "gpios" in key}
            assert found == wanted, words


def test_each_parameter_sets_its_property_alone(board):
    plain = board.panel("ssd1680")
    for parameter, (name, value) in PROPERTIES.items():
        assert board.panel(f"ssd1680 {parameter}") == plain | {name: encoded(value)}


def test_every_panel(board):
    # apply-overlay is slow to start, so it gets every 25th panel. test_panel_lists.py checks every
    # name.
    for name in panel_names()[::1 if board.tool == DTMERGE else 25]:
        compatible = board.panel(name)["compatible"].decode().split("\0")[:-1]
        assert compatible[0].split(",")[1] == name and compatible[-1].startswith("solomon,ssd16")


def with_spidevs(board, bus):
    """A base tree with three spidev nodes on @bus, as overlays such as spi1-3cs add."""
    file = put(board.folder, "with-spidevs.dtb", board.base.read_bytes())
    for cs in range(3):
        node = f"{board.path(f'spi{bus}')}/spidev@{cs}"
        subprocess.run(["fdtput", "-p", "-ts", file, node, "status", "okay"], check=True)
    return file


def test_every_bus_that_the_board_has(board):
    for bus, cs in BUSES:
        if f"spi{bus}" in board.tree["/aliases"]:
            merged = board.merge(f"weact2in9 spi{bus}-{cs}", base=with_spidevs(board, bus))
            path = board.path(f"spi{bus}")
            assert [node for node in merged if "/display@" in node and node not in board.tree] == [
                f"{path}/display@{cs}"]
            assert merged[f"{path}/display@{cs}"]["reg"] == cells(cs)
            assert merged[path]["status"] == b"okay\0"
            assert [merged[f"{path}/spidev@{n}"]["status"] == b"disabled\0" for n in range(3)] == [
                n == cs for n in range(3)]


def test_two_panels_by_two_lines(board):
    merged = board.merge("epd2in13-v4", "weact4in2 spi0-1 reset-gpio=5 busy-gpio=6 dc-gpio=13")
    first, second = (merged[f"{board.path('spi0')}/display@{cs}"] for cs in (0, 1))
    assert first == board.panel("epd2in13-v4")
    assert second["compatible"].startswith(b"weact,weact4in2\0") and "enable-gpios" not in second
    assert first["phandle"] != second["phandle"]


def test_the_tests_above_use_every_parameter(overlay):
    used = {word.split("=")[0] for line in [*dict(WIRINGS), *PROPERTIES] for word in line.split()}
    used |= {f"spi{bus}-{cs}" for bus, cs in BUSES} | set(panel_names())
    assert used == set(read_tree(overlay)["/__overrides__"])


def test_setup_takes_every_parameter(tmp_path):
    config = put(tmp_path, "config.txt")
    buses = [f"spi{bus}-{cs}" for bus, cs in BUSES]
    for words in [list(PROPERTIES)] + [[bus, "busy-gpio=5"] for bus in buses]:
        epdctl("setup", "-n", "-c", config, "ssd1680", "width=8", "height=8",
               "reset-gpio=4,dc-gpio=6", *words)


@pytest.mark.parametrize("tree", REAL_TREES, ids=lambda tree: getattr(tree, "stem", tree))
def test_apply_overlay_agrees_with_dtmerge(tree, overlay, tmp_path):
    for line in "inky epd2in13-v4 spi0-1 busy-gpio=5", "ssd1680 waveshare " + " ".join(PROPERTIES):
        ours, theirs = (Board(tool, tree, overlay, tmp_path).merge(line)
                        for tool in (APPLY_OVERLAY, DTMERGE))
        assert ours == theirs


def test_apply_overlay_names_a_mistake(overlay, plain_base, tmp_path):
    for word, reason in ("rotate=90", "unknown parameter 'rotate'"), ("speed=x", "not a number"):
        result = subprocess.run([APPLY_OVERLAY, plain_base, tmp_path / "out", overlay, word],
                                capture_output=True, text=True)
        assert result.returncode == 1 and reason in result.stderr


def test_the_plain_example_is_what_the_overlay_makes(overlay, plain_base, tmp_path):
    wanted = Board(APPLY_OVERLAY, plain_base, overlay, tmp_path).panel("epd2in13-v4 rotation=270")
    del wanted["phandle"]
    subprocess.run(["fdtoverlay", "-i", plain_base, "-o", tmp_path / "out",
                    compile_overlay(tmp_path, "example.dts")], check=True)
    assert read_tree(tmp_path / "out")["/spi0/display@0"] == wanted


def test_the_readme_has_the_format_of_the_pis():
    """overlays/README follows the format of the Raspberry Pi's own overlays README."""
    lines = (CHECKOUT / "overlays/README").read_text().splitlines()
    assert [line[:8] for line in lines if line[:8].strip()] == [
        "Name:   ", "Info:   ", "Load:   ", "Params: "]
    assert all(len(line) <= 80 and "\t" not in line and line == line.rstrip() for line in lines)
    parameters = lines[next(n for n, line in enumerate(lines) if line.startswith("Params")):]
    assert all(re.fullmatch(r"\S{24,}|(?=.{23} \S)\S* +.*", line[8:]) for line in parameters)
