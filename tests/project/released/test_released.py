# SPDX-License-Identifier: GPL-2.0-only
"""Everything that a past release offered still works. See docs/contributing/releases.md."""
import re
import shutil
from pathlib import Path

import pytest

from tests.lib.host.epdctl import program
from tests.project.released import survey, survey_python
from vm.common import CHECKOUT

RELEASES = sorted(path.parent for path in survey.HERE.glob("*/driver.txt"))
OVERLAY = CHECKOUT / "overlays/ssd16xx-epd-overlay.dts"


@pytest.fixture(scope="module", ids=lambda path: path.name, params=[
    *[pytest.param(older, marks=pytest.mark.slow) for older in RELEASES[:-1]], RELEASES[-1]])
def release(request):
    return request.param


def recorded(release, part):
    return survey.parse((release / f"{part}.txt").read_text())


def lost(release, part, present):
    return "\n".join(survey.lost(recorded(release, part), present))


@pytest.fixture(scope="module")
def driver(release, tmp_path_factory):
    """The driver's survey, and a second survey of a driver that lacks one sysfs file."""
    jobs = survey.driver_jobs(program(), release) + [("sysfs_without", dict(name="allow_partial"))]
    *whole, reduced = survey.in_guest(jobs, tmp_path_factory.mktemp("driver"))
    return survey.joined(whole), survey.joined(whole[:1] + [reduced] + whole[2:])


def test_there_is_a_release():
    assert RELEASES


def test_the_driver(release, driver):
    assert not lost(release, "driver", driver[0])


@pytest.mark.slow
def test_every_panel(release, tmp_path):
    names = [subject.split()[1] for subject in recorded(release, "panels")]
    present, = survey.in_guest([("panels", dict(names=names))], tmp_path)
    assert not lost(release, "panels", present)


def test_the_overlay(release, tmp_path):
    assert not lost(release, "overlay", survey.overlay(OVERLAY.read_text(), release, tmp_path))


def test_epdctl(release, tmp_path):
    present = survey.flags(program()) | survey.command_lines(program(), release, tmp_path)
    assert not lost(release, "epdctl", present)


@pytest.mark.parametrize("release", [path for path in RELEASES if (path / "python.txt").exists()],
                         ids=lambda path: path.name)
def test_the_python_side(release, tmp_path):
    assert not lost(release, "python", survey.python(program(), CHECKOUT, tmp_path))


def test_a_lost_python_argument_is_noticed(tmp_path):
    package = shutil.copytree(CHECKOUT / "tools/python/src", tmp_path / "src")
    source = package / "ssd16xx_epd/_panel.py"
    source.write_text(source.read_text().replace("gamma", "lightness"))
    present = survey.parse(survey_python.package_text(program(), package))
    assert "python Panel.show: lost *gamma gamma=;" in lost(RELEASES[-1], "python", present)


def test_a_lost_sysfs_file_is_noticed(release, driver):
    assert re.search("^sysfs allow_partial: lost", lost(release, "driver", driver[1]), re.MULTILINE)


def test_a_lost_overlay_parameter_is_noticed(release, tmp_path):
    source = re.sub(r"\n\s*flip-y = .*;", "", OVERLAY.read_text())
    said = lost(release, "overlay", survey.overlay(source, release, tmp_path))
    assert re.search("^overlay flip-y: lost", said, re.MULTILINE)


def test_a_lost_flag_is_noticed(release, tmp_path):
    changed = tmp_path / "epdctl"
    changed.write_bytes(Path(program()).read_bytes().replace(b"dry-run\0", b"wet-run\0"))
    changed.chmod(0o755)
    assert "epdctl setup, flags: lost --dry-run" in lost(release, "epdctl", survey.flags(changed))
