# SPDX-License-Identifier: GPL-2.0-only
"""Real programs in their own colours are legible on the glass, and rarely refresh it when idle.

The constants of dither=auto were not tuned on these forms, fonts and themes.
"""
import pytest

from tests.lib.host.legibility import missing_sides, share_read
from tests.lib.host.real_programs import CLIENTS, FORMS, TERMINAL, scenes
from vm.client import run_script

pytestmark = pytest.mark.slow

PAGES = [f"qt-{size}" for size in range(10, 15)]
BW, RED = "epd4in2-v2", "gdeh042z96"


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    return scenes([*FORMS, *PAGES, TERMINAL], tmp_path_factory.mktemp("bw"), BW, ("none", "auto"))


def lost_outlines(scene, dither):
    return {name: sides for name, box in scene.outlines.items()
            if (sides := missing_sides(scene.glass[dither], box))}


def check_text(scene):
    share, misread = share_read(scene.glass["auto"], scene.texts)
    plain, _ = share_read(scene.glass["none"], scene.texts)
    print(f"read: {share:.1%}, and {plain:.1%} with dither=none")
    assert share >= 0.95, misread
    assert plain < 0.95, "this sample does not need dither=auto"


@pytest.mark.parametrize("name", [*FORMS, *PAGES, TERMINAL])
def test_text_is_read(shown, name):
    check_text(shown[name])


def test_text_is_read_on_red_glass(tmp_path):
    check_text(scenes(["qt-12"], tmp_path, RED, ("none", "auto"))["qt-12"])


@pytest.mark.parametrize("name", FORMS)
def test_every_widget_has_its_outline(shown, name):
    assert lost_outlines(shown[name], "none"), "this sample does not need dither=auto"
    assert not lost_outlines(shown[name], "auto")


@pytest.mark.parametrize("panel", [BW, RED])
def test_idle_text_field_lets_the_panel_rest(panel, tmp_path):
    result = run_script(f"""
        "{CLIENTS}/show" qt-caret /tmp/layout.json
        epdctl wait
        echo >/sys/kernel/debug/epd-virt/0/stats
        sleep 600
        cat /sys/kernel/debug/epd-virt/0/stats
        for _ in $(seq 10); do cksum </dev/fb0; sleep 0.2; done >"$OUT/frames"
    """, tmp_path, panel=panel).check()
    assert len(set((tmp_path / "frames").read_text().splitlines())) > 1, "no caret blinks"
    stats = dict(line.split(None, 1) for line in result.stdout.splitlines())
    print({key: stats[key] for key in ("refreshes", "flashes", "voltage_us")})
    assert int(stats["refreshes"]) <= 20
    assert stats["analog_on"] == "0" and int(stats["voltage_us"]) < 60e6
    if panel == RED:
        assert stats["flashes"] == "0"
