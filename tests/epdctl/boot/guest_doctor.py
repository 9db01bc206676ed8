# SPDX-License-Identifier: GPL-2.0-only
"""The output of epdctl's setup, doctor and report, run on the real driver."""
import json
import os
import re

from tests.lib.guest import case, read
from tests.lib.guest.commands import MONO, WRITABLE, epdctl, quiet_panel


def problems():
    findings = json.loads(epdctl("doctor", "--json", code=1))["findings"]
    return [finding["message"] for finding in findings if finding["level"] == "problem"]


@case(vm=WRITABLE)
def test_landscape_turns_a_picture_anticlockwise_as_waveshare_does():
    open("/tmp/config.txt", "w").close()
    epdctl("setup", "--config", "/tmp/config.txt", MONO, "landscape")
    panel = quiet_panel(MONO, rotation=int(read("/tmp/config.txt").partition("rotation=")[2]))
    picture = os.urandom(250 * 122).translate(b"\0\xff" * 128)
    epdctl("show", "-", input=b"P5 250 122 255\n" + picture)
    panel.assert_glass(b"".join(picture[249 - row::250] for row in range(250)))


@case(vm=WRITABLE)
def test_a_panel_that_is_held_is_a_problem():
    """doctor reports a program that is the panel's DRM master, and names its process."""
    panel = quiet_panel(MONO)
    assert "No problem found" in epdctl("doctor")
    panel.drawn()
    problem, = problems()
    assert f"python3 (process {os.getpid()})" in problem


@case(vm=WRITABLE)
def test_a_saved_value_that_the_driver_refuses():
    """restore applies the other values of a hand-edited file, and doctor names the bad line."""
    panel = quiet_panel(MONO)
    section = f"[{panel.info.device.upper()}]"
    with open("/etc/epdctl.conf", "w", encoding="utf-16") as file:
        file.write(f"clean_after=7\n{section}\nclean_after=99999\nBorder = 'Black' ; a\ninvert=on\n"
                   "temperature=21.5C\n")
    try:
        assert "out of range" in epdctl("restore", code=2)
        assert [panel.get(name) for name in ("clean_after", "border", "invert", "temperature")] == [
            "7", "black", "1", "21500"]
        epdctl("set", "invert=off")
        problem, = problems()
        assert "epdctl.conf:3: clean_after=99999 is not applied" in problem
    finally:
        os.remove("/etc/epdctl.conf")


@case(vm=WRITABLE)
def test_the_report_has_the_measured_times():
    quiet_panel(MONO)
    epdctl("test")
    said = epdctl("report")
    assert 1000 < int(re.search(r"^full_ms +(\d+)$", said, re.MULTILINE)[1]) < 6000
    assert re.search(r"^partial_ms +not measured$", said, re.MULTILINE)
    assert "Initialized ssd16xx" in said and os.uname().release in said


@case(vm=WRITABLE)
def test_the_report_has_the_modules_version():
    quiet_panel(MONO)
    fields = dict(re.findall(r"^(epdctl|module_version) +(\S+)$", epdctl("report"), re.MULTILINE))
    assert fields["module_version"] == fields["epdctl"]


@case(vm=WRITABLE)
def test_red_glass_that_is_named_black_gets_advice_on_its_colour():
    """The panel is the red version, but was set up under the name of the black one."""
    quiet_panel("inky-phat-ssd1608-red", modalias="inky-phat-ssd1608-black")
    assert "red or yellow" in epdctl("clear")
    assert "red or yellow version" in epdctl("doctor")
