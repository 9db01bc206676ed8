# SPDX-License-Identifier: GPL-2.0-only
"""The Python package and `epdctl run` against the driver, judged by the glass."""
import os
import sys
import time

from epdtest import Skip, case, kernel_log

sys.path.append(os.path.join(os.path.dirname(__file__), "../../helpers/python"))

import vendor_programs  # noqa: E402
from python_guest import epdctl_run, quiet_panel, run_program  # noqa: E402

from planes import grays, inks, noise, pasted  # noqa: E402

MONO, COLOR = "epd2in13-v4", "epd2in13b-v4"
USAGE, NO_PANEL, PANEL_FAILED = 2, 3, 6
NOBODY = 65534
PLANES = [noise(seed, 122, 250) for seed in range(9)]


def raises(kind, call, *arguments, **options):
    try:
        call(*arguments, **options)
    except kind as error:
        return str(error)
    raise AssertionError(f"no {kind.__name__}")


@case()
def test_the_package():
    import ssd16xx_epd as package
    from PIL import Image

    assert "doctor" in raises(package.NoPanelError, package.Panel)
    glass = quiet_panel(MONO)
    panel = package.Panel()
    first, second = (Image.frombytes("1", panel.size, plane) for plane in PLANES[:2])
    panel.show(first)
    glass.assert_glass(inks(122, PLANES[0]))
    panel.show(Image.frombytes("1", (16, 5), PLANES[2][:10]), at=(8, 100))
    glass.assert_glass(pasted(inks(122, PLANES[0]), 122, PLANES[2], (1, 100, 2, 5)))
    assert panel.screenshot().convert("L").tobytes() == glass.glass()

    panel.show(second, refresh="full", wait=False)
    assert panel.get("state") != "settled"
    raises(package.WaitTimeoutError, panel.wait, 0.1)
    panel.wait()
    panel.wait(0)
    glass.assert_glass(inks(122, PLANES[1]))
    panel.refresh("fast")
    panel.clear()
    assert glass.kinds() == "full partial full fast full".split() and set(glass.glass()) == {255}

    panel.set(clean_after=9)
    assert glass.get("clean_after") == "9" and panel.get("clean_after") == 9
    assert "border" in raises(package.UsageError, panel.set, border="red")
    owner = glass.client()
    assert "in use" in raises(package.InUseError, panel.show, first)
    owner.close()
    glass.inject(busy="stuck")
    kernel_log.allow("BUSY is stuck high")
    assert "BUSY" in raises(package.RefreshError, panel.show, first)
    glass.inject(busy="normal")
    panel.show(second)
    glass.assert_glass(inks(122, PLANES[1]))

    panel.close()
    os.setresuid(NOBODY, NOBODY, 0)
    assert "video" in raises(package.AccessError, panel.show, first)
    os.setresuid(0, 0, 0)
    glass.unbind()
    raises(package.NoPanelError, panel.show, first)


@case(rotation=[90])
@case(rotation=[0, 180, 270], slow=True)
def test_run_keeps_the_vendors_modes_and_way_up(rotation):
    glass = quiet_panel("epd2in7-v2", rotation=rotation)
    planes = [noise(seed, 176, 264) for seed in range(9)]
    start = "s, planes = screen(screens.Mono, 176, 264)\n"
    assert "" == run_program(start + """if True:
        s.gray(planes[0], planes[1])
        open("/tmp/gray", "wb").write(open(%r, "rb").read())
        s.init(); s.display(planes[2]); s.fast(planes[3]); s.partial(planes[4])""" % (
        glass.folder + "/glass"))
    with open("/tmp/gray", "rb") as gray:
        assert gray.read() == grays(176, planes[0], planes[1])
    glass.assert_glass(inks(176, planes[4]))
    # A program that draws only a window finds the picture of the one before.
    run_program(start + "s.partial(planes[5][:60], (3, 50, 2, 30))")
    glass.assert_glass(pasted(inks(176, planes[4]), 176, planes[5], (3, 50, 2, 30)))
    assert glass.kinds() == "gray full fast partial partial".split()


@case()
def test_run_leaves_partials_subject_to_cleaning():
    quiet_panel("epd1in54-v2")
    glass = quiet_panel(MONO)
    glass.set(clean_limit=3)
    run_program("s, planes = screen(screens.Mono, 122, 250)\n"
                "for plane in planes[:6]: s.partial(plane)", "--device", MONO)
    glass.assert_glass(inks(122, PLANES[5]))
    assert glass.kinds() == "full partial partial partial full partial".split()


@case()
def test_run_never_leaves_colour_glass_white_while_it_rests():
    glass = quiet_panel(COLOR)
    start = "s, planes = screen(screens.Color, 122, 250)\n"
    # The burst ends with the second Clear(), and the third has to wait.
    said = run_program(start + "import logging; logging.basicConfig(level='DEBUG')\n"
                       "for plane in planes[:3]: s.clear(); s.display(plane, planes[8])")
    glass.assert_glass(inks(122, PLANES[2], PLANES[8]))
    refreshes = glass.refreshes()
    rests = [after[0] - before[1] for before, after in zip(refreshes, refreshes[1:])]
    assert len(rests) == 4 and max(rests[:3]) < 2 and rests[3] > 100, rests
    assert said.count("the next is in") == 1

    began = time.monotonic()
    run_program(start + "s.clear()")
    assert set(glass.glass()) == {255} and time.monotonic() - began < 60


@case()
def test_run_sets_the_border_with_the_picture():
    glass = quiet_panel(COLOR)
    run_program("s, planes = screen(screens.Color, 122, 250)\n"
                "s.display(*planes[:2]); s.init(border='06'); s.display(*planes[2:4])")
    glass.assert_glass(inks(122, *PLANES[2:4]))
    assert glass.get("border") == "red" and len(glass.kinds()) == 2


@case()
def test_run_makes_quick_changes_on_colour_glass_that_has_them():
    glass = quiet_panel("epd2in9b-v4")
    black, red = noise(0, 128, 296), noise(1, 128, 296)[:1600] + b"\xff" * 16 * 196
    run_program(f"""if True:
        s, planes = screen(screens.Color, 128, 296)
        s.display(planes[0], {red!r})
        for plane in planes[2:7]: s.partial(plane[:40], (2, 200, 4, 10))""")
    glass.assert_glass(pasted(inks(128, black, red), 128, noise(6, 128, 296), (2, 200, 4, 10)))
    assert glass.kinds()[1:] == ["partial"] * 5 and glass.get("quick_bw") == "0"


@case()
def test_run_ends_in_one_message_when_the_panel_fails():
    assert "doctor" in epdctl_run("true", code=NO_PANEL)
    quiet_panel(MONO, busy="stuck")
    kernel_log.allow("BUSY is stuck high")
    said = run_program("s, planes = screen(screens.Mono, 122, 250)\n"
                       "try: s.clear()\nexcept Exception: pass\nfinally: s.clear()",
                       code=PANEL_FAILED)
    assert said.count("epdctl: ") == 1 and "BUSY" in said and "Traceback" not in said


@case(slow=True, limit_s=20000, name=list(vendor_programs.PROGRAMS))
def test_a_vendors_own_program(name):
    """The result is the number of pictures that were found on the glass."""
    panel, variable, _ = vendor_programs.PROGRAMS[name]
    if not os.environ.get(variable):
        raise Skip(f"{variable} does not name the vendor's checkout")
    glass = quiet_panel(panel)
    said = epdctl_run(*vendor_programs.command(name, glass.folder + "/glass"))
    if variable == "EPD_WAVESHARE":
        assert set(glass.glass()) == {255}, "every demo ends with Clear()"
    else:
        assert glass.get("border") == "black"
    return int(said.split()[-1]), " ".join(glass.kinds())
