# SPDX-License-Identifier: GPL-2.0-only
"""Between an upgrade and the reboot, the tools and the loaded module are of different versions."""
import pytest
from PIL import Image

from tests.lib.host.epdctl import program
from tests.lib.host.releases import COMMITS, built_tree_of
from vm.client import run_script
from vm.common import CHECKOUT

pytestmark = pytest.mark.slow

PANEL, SIZE = "epd4in2b-v2", (400, 300)
BLACK, RED = (0, 0, 0), (255, 0, 0)
PYTHON = """
import sys
from PIL import Image
import ssd16xx_epd
assert ssd16xx_epd.__file__.startswith(sys.argv[1])
panel = ssd16xx_epd.Panel()
def draw(x):
    panel.show(Image.new("RGB", (9, 9), "red"), at=(x, 30))
"""


@pytest.mark.parametrize("old", ["tools", "module", "epdctl", "python"])
def test_boxes_add_up_when_one_part_is_the_last_release(old, tmp_path):
    release = built_tree_of(list(COMMITS)[-1])
    epdctl = release / "build/epdctl" if old in ("tools", "epdctl") else program()
    package = (release if old in ("tools", "python") else CHECKOUT) / "tools/python/src"
    batch = "$EPDCTL batch" if old == "module" else ""
    python = "with panel.batch():" if old == "module" else "if True:"
    Image.new("RGB", (9, 9), BLACK).save(tmp_path / "box.png")
    (tmp_path / "draw.py").write_text(f"{PYTHON}draw(3)\n{python} draw(43); draw(83)\n")

    result = run_script(f"""
        export EPDCTL='{epdctl}' PYTHONPATH='{package}'
        $EPDCTL set pace_interval_s=0
        $EPDCTL clear
        $EPDCTL show --at 3,5 $OUT/box.png
        {batch} sh -ec 'for x in 43 83; do $EPDCTL show --at $x,5 $OUT/box.png; done'
        /usr/bin/python3 -B $OUT/draw.py "$PYTHONPATH"
    """, tmp_path, panel=PANEL, keys=[f"driver-source={release}"] * (old == "module")).check()

    wanted = Image.new("RGB", SIZE, "white")
    for x in 3, 43, 83:
        wanted.paste(BLACK, (x, 5, x + 9, 14))
        wanted.paste(RED, (x, 30, x + 9, 39))
    assert result.glass.tobytes() == wanted.tobytes()
    assert f"refreshes {5 if old == 'module' else 7}\n" in (tmp_path / "stats.txt").read_text()
