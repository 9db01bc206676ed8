# SPDX-License-Identifier: GPL-2.0-only
"""Panel names as people type them, and the orientations that the vendors' libraries use."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl, put
from tests.lib.vendors import pimoroni, waveshare
from vm.common import CHECKOUT


def set_up(tmp_path, *words, **options):
    config = put(tmp_path, "config.txt")
    said = epdctl("setup", "--root", tmp_path, "--config", config, *words, **options)
    return said, config.read_text().strip().removeprefix("dtoverlay=ssd16xx-epd,")


def refusal(tmp_path, *words):
    said, line = set_up(tmp_path, *words, code=USAGE)
    assert line == ""
    return said, re.findall(r"^  (\S+)", said, re.MULTILINE)


@pytest.mark.parametrize("words, line", [
    (["epd2in13_V4"], "epd2in13-v4"),
    (["EPD2IN13-V4"], "epd2in13-v4"),
    (["epd2in13v4"], "epd2in13-v4"),
    (["epd2in13", "V4", "Rotation=90", "no_pwr"], "epd2in13-v4,rotation=90,no-pwr"),
    (["GDEY042T81", "Waveshare"], "gdey042t81,waveshare"),
    (["SSD1680,inky,width=8,height=8,full-lut=My_Own.bin"],
     "ssd1680,inky,width=8,height=8,full-lut=My_Own.bin"),
])
def test_a_name_is_written_as_the_overlay_spells_it(tmp_path, words, line):
    assert set_up(tmp_path, *words)[1] == line


def test_no_two_panels_are_spelt_alike():
    panels = json.loads(epdctl("panels", "--json"))["panels"]
    keys = [key for panel in panels for key in {
        re.sub(r"[\W_]", "", name.lower()) for name in (panel["name"], *panel["other_names"])}]
    assert len(keys) == len(set(keys)) > 50


@pytest.mark.parametrize("words, candidates", [
    (["2.13 V4"], ["epd2in13-v4", "epd2in13b-v4"]),
    (["2.13", "V4"], ["epd2in13-v4", "epd2in13b-v4"]),
    (["Waveshare 2.9inch e-Paper Module (B) V4"], ["epd2in9b-v4"]),
    (["epd2in13"], ["epd2in13-v1", "epd2in13-v2", "epd2in13-v3", "epd2in13-v4", "epd2in13b-v4"]),
    (["weact 4.2 red"], ["weact4in2b"]),
    (["banana"], []),
    (["epd9in9"], []),
])
def test_a_vague_name_gets_the_candidates(tmp_path, words, candidates):
    said, listed = refusal(tmp_path, *words)
    assert listed == candidates and "not a panel's name" in said


@pytest.mark.parametrize("typed", ["inky", "Inky pHAT", "inky-what"])
def test_an_inky_is_pointed_to_auto(tmp_path, typed):
    said, listed = refusal(tmp_path, typed)
    assert "setup auto" in said and listed and all(name.startswith("inky") for name in listed)


@pytest.mark.parametrize("typed, sibling", [
    ("epd7in5_V2", "epd7in5-hd"), ("epd2in13b_V3", "epd2in13b-v4"), ("epd2in13bc", "epd2in13b-v4"),
    ("epd4in2", "epd4in2-v2"), ("epd2in7", "epd2in7-v2"), ("epd2in9d.py", "epd2in9-v2"),
    ('7.5" e-Paper HAT (B) V2', "epd7in5b-hd"), ("epd5in83_V2", None), ("GDEW0154M09", None),
    ("inky impression", None),
])
def test_a_look_alike_is_called_one(tmp_path, typed, sibling):
    """An UltraChip panel with a similar name is refused, and any supported sibling is listed."""
    said, listed = refusal(tmp_path, typed)
    assert "UltraChip" in said
    assert (sibling in listed and "sticker" in said) if sibling else not listed


@pytest.mark.skipif("EPD_WAVESHARE" not in os.environ,
                    reason="EPD_WAVESHARE does not name the vendor's checkout")
def test_every_waveshare_module_is_judged_by_its_commands(tmp_path):
    """setup calls a module UltraChip exactly if it never sends 0x4E, Solomon's RAM X address."""
    modules = list((Path(os.environ["EPD_WAVESHARE"]) / waveshare.PACKAGE).glob("epd[0-9]*.py"))
    assert len(modules) > 60
    for module in modules:
        solomon = "send_command(0x4e)" in module.read_text(errors="replace").lower()
        said = epdctl("setup", "--root", tmp_path, module.stem, "dc-gpio=none", code=USAGE)
        assert ("UltraChip" in said) != solomon, module.stem


def test_panels_as_json():
    listing = json.loads(epdctl("panels", "--json"))
    assert [entry["name"] for entry in listing["panels"] + listing["controllers"]] == \
        epdctl("panels", "--names").split()
    assert {"name": "ssd1680", "max_width": 176, "max_height": 296} in listing["controllers"]
    assert json.loads(epdctl("panels", "--json", "epd2in13_V4")) == {"controllers": [], "panels": [{
        "name": "epd2in13-v4", "product": 'Waveshare 2.13" V4', "controller": "ssd1680",
        "width": 122, "height": 250, "colors": "bw", "other_names": ["epd2in13_V4"],
        "landscape_rotation": 270, "portrait_rotation": 0}]}


@pytest.mark.parametrize("words, added", [
    ("epd2in13-v4 landscape", ",rotation=270"),
    ("epd2in13-v4 Portrait", ""),
    ("epd2in13-v2 portrait", ",rotation=180"),
    ("inky-phat-red landscape", ",rotation=90"),
    ("epd4in2-v2 landscape", ""),
    ("epd4in2-v2 portrait", ",rotation=270"),
    ("epd1in54-v2 landscape", ""),
    ("ssd1680,waveshare,width=128,height=296 landscape", ",rotation=270"),
])
def test_landscape_and_portrait(tmp_path, words, added):
    assert set_up(tmp_path, *words.split())[1] == words.split()[0] + added


@pytest.mark.parametrize("other", ["portrait", "rotation=90"])
def test_two_orientations_are_refused(tmp_path, other):
    assert "only one of" in refusal(tmp_path, "epd2in13-v4", "landscape", other)[0]


def darkest_corner(picture):
    return min(range(4), key=picture.convert("L").resize((2, 2), Image.BOX).tobytes().__getitem__)


def vendor_cases():
    for panel, modes in waveshare.PANELS.items():
        # The virtual panel cannot show what the library sends to the 7.5" HD.
        if "full" in modes and not panel.endswith("-hd"):
            yield from (("EPD_WAVESHARE", panel, shape) for shape in ("landscape", "portrait"))
    yield from (("EPD_INKY", panel, "landscape") for panel in pimoroni.PANELS)


@pytest.mark.slow
@pytest.mark.parametrize("variable, name, shape", list(vendor_cases()))
def test_the_way_up_is_that_of_the_makers_library(tmp_path, variable, name, shape):
    if variable not in os.environ:
        pytest.skip(f"{variable} does not name the vendor's checkout")
    line = set_up(tmp_path, name, shape)[1]
    rotation = int(line.partition("rotation=")[2] or 0)
    panel, = json.loads(epdctl("panels", "--json", name))["panels"]
    size = sorted((panel["width"], panel["height"]), reverse=shape == "landscape")
    picture = Image.new("RGB", size, "white")
    picture.paste("black", (0, 0, size[0] // 2, size[1] // 2))

    vendor = waveshare if variable == "EPD_WAVESHARE" else pimoroni
    # pimoroni.trace() turns a pHAT's picture to landscape before the library sees it.
    given = picture.rotate(-90, expand=True) if "phat" in name else picture
    events = vendor.trace(Path(os.environ[variable]), name, "full", given, given)
    trace = put(tmp_path, "trace", f"0 glass panel={name} clock=4000000\n{events}")
    replay = subprocess.run([CHECKOUT / "tools/epd-replay", "--png", tmp_path / "glass.png", trace],
                            capture_output=True, text=True)
    assert replay.returncode in (0, 1), replay.stderr
    glass, ours = Image.open(tmp_path / "glass.png"), picture.rotate(-rotation, expand=True)
    assert (glass.size, darkest_corner(glass)) == (ours.size, darkest_corner(ours))


@pytest.mark.parametrize("typed, is_it8951", [
    ("13.3inch e-Paper HAT", True), ("IT8951", True), ("6inch HD e-Paper HAT", True),
    ("10.3inch e-Paper HAT", True), ("13.3inch e-Paper HAT (K)", False),
    ("2.66inch e-Paper", False)])
def test_it8951_boards_are_named_as_unsupported(typed, is_it8951):
    said = epdctl("panels", typed, code=USAGE)
    assert ("IT8951 controller, which this driver does not support" in said) == is_it8951
