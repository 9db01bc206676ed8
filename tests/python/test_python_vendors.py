# SPDX-License-Identifier: GPL-2.0-only
"""The vendors' programs on a preview. guest_python_programs.py runs them on the driver."""
import json
import os
import re
import sys
from pathlib import Path

import pytest

from tests.lib.epdctl import USAGE
from tests.lib.host.epdctl import epdctl
from tests.lib.vendors.vendor_programs import PROGRAMS, PYTHON, command


@pytest.mark.slow
@pytest.mark.parametrize("name", PROGRAMS)
def test_each_picture_is_exact(name, tmp_path):
    panel, variable, _ = PROGRAMS[name]
    preview = tmp_path / "preview.png"
    program = command(name, preview)
    if not program:
        pytest.skip(f"{variable} does not name the vendor's checkout")
    said = epdctl("run", "--preview", preview, "--panel", panel, *program)
    assert int(said.split()[-1]) >= 2


@pytest.mark.slow
def test_every_other_waveshare_module_is_refused(tmp_path):
    """Each unsupported module is run on a supported panel of its size, if there is one."""
    checkout = os.environ.get("EPD_WAVESHARE")
    if not checkout:
        pytest.skip("EPD_WAVESHARE does not name the vendor's checkout")
    library = Path(checkout, PYTHON, "lib")
    supported = {arguments[-1] for _, _, arguments in PROGRAMS.values()} | {"epdconfig"}
    others = sorted({path.stem for path in library.glob("waveshare_epd/epd*.py")} - supported)
    panels = {(panel["width"], panel["height"]): panel["name"]
              for panel in json.loads(epdctl("panels", "--json"))["panels"]}
    assert len(others) > 30
    for name in others:
        source = (library / f"waveshare_epd/{name}.py").read_text(errors="replace")
        size = tuple(int(re.search(rf"EPD_{side}\s*=\s*(\d+)", source)[1])
                     for side in ("WIDTH", "HEIGHT"))
        said = epdctl("run", "--preview", tmp_path / "none.png", "--panel",
                      panels.get(size, "epd2in13-v4"), sys.executable, "-Bc",
                      f"from waveshare_epd.{name} import EPD\n"
                      "epd = EPD(); (getattr(epd, 'init', None) or epd.Init)()",
                      code=USAGE, cwd=library)
        assert "UltraChip" in said and len(said.splitlines()) == 1, name


@pytest.mark.slow
@pytest.mark.parametrize("display, panel, words", [
    ("InkyWHAT_SSD1683(colour='red')", "inky-what-red", None),
    ("InkyWHAT('red')", "inky-what-ssd1683-red", None),
    ("auto()", "epd2in13b-v4", None),
    ("InkyPHAT('red')", "inky-what-red", "a screen of 212x104"),
    ("auto()", "epd2in7-v2", "no Inky of that size"),
    ("Inky7Colour()", "inky-what-red", "UltraChip"),
    ("inky_jd79661.Inky()", "inky-phat-ssd1608-red", "UltraChip")])
def test_an_inky_program_on_another_board(display, panel, words, tmp_path):
    checkout = os.environ.get("EPD_INKY")
    if not checkout:
        pytest.skip("EPD_INKY does not name the vendor's checkout")
    said = epdctl("run", "--preview", tmp_path / "preview.png", "--panel", panel, sys.executable,
                  "-Bc", f"import inky; inky.{display}.show()", code=USAGE if words else 0,
                  cwd=checkout)
    assert (words or "") in said and len(said.splitlines()) == bool(words)
    assert (tmp_path / "preview.png").exists() == (not words)
