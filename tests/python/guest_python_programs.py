# SPDX-License-Identifier: GPL-2.0-only
"""The Python package and `epdctl run`, run on the real driver and checked on the glass."""
import logging
import os
import signal
import subprocess
import sys
import time

from tests.lib.epdctl import NO_PANEL, PANEL_FAILED
from tests.lib.guest import Skip, case, kernel_log, read
from tests.lib.guest.commands import quiet_panel
from tests.lib.guest.python import START, clock_flashes, epdctl_run, run_program
from tests.lib.vendors import vendor_programs
from tests.lib.vendors.programs.planes import grays, inks, noise, pasted

MONO, COLOR = "epd2in13-v4", "epd2in13b-v4"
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
    from PIL import Image

    import ssd16xx_epd as package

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
    """A vendor's program gets the refresh modes it asks for, and `rotation` does not turn it."""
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
    # A program that draws only a window draws it over the previous program's picture.
    run_program(start + "s.partial(planes[5][:60], (3, 50, 2, 30))")
    glass.assert_glass(pasted(inks(176, planes[4]), 176, planes[5], (3, 50, 2, 30)))
    assert glass.kinds() == "gray full fast partial partial".split()


@case(slow=True)
def test_run_takes_the_four_modes_of_the_2in9_v3():
    """Sends Waveshare's commands, which select fast and grey only by the temperature value."""
    glass = quiet_panel("epd2in9-v3")
    planes = [noise(seed, 128, 296) for seed in range(9)]
    start = """s, planes = screen(screens.Mono, 128, 296)
def show(set_up, steps, *rams):
    s.init(); s.send(*set_up, "01 27 01 00", "21 00 80")
    for command, plane in zip((0x24, 0x26), rams): s.send_command(command, *plane)
    s.activate(steps)
"""
    run_program(start + 'show(["1a 5a", "74 54", "7e 3b", "3c 00"], "d7", planes[0], planes[1])')
    glass.assert_glass(grays(128, planes[0], planes[1]))
    run_program(start + """show([], "f7", planes[2]); show(["1a 64"], "d7", planes[3], planes[3])
s.wires.reset(); s.send("3c 80"); s.partial(planes[4][:60], (3, 50, 2, 30))""")
    glass.assert_glass(pasted(inks(128, planes[3]), 128, planes[4], (3, 50, 2, 30)))
    assert glass.kinds() == "gray full fast partial".split() and glass.stats().border == 255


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
def test_a_wait_behind_the_pace_is_explained_once_and_times_out():
    """A picture waits for the rate limit: Python warns once, and honours `timeout`."""
    from PIL import Image

    import ssd16xx_epd as package

    glass, said = quiet_panel(COLOR), []
    glass.set(pace_burst=1)
    logging.getLogger("ssd16xx_epd").addFilter(lambda record: said.append(record))
    panel = package.Panel()
    panel.show(Image.frombytes("1", panel.size, PLANES[0]))
    began = time.monotonic()
    raises(package.WaitTimeoutError, panel.show, Image.new("1", panel.size), timeout=20)
    assert 20 <= time.monotonic() - began < 21
    # clear() was given no refresh mode, so it waits for the rate limit too.
    panel.clear()
    assert time.monotonic() - began > 150 and set(glass.glass()) == {255}
    (note, level), = [(record.getMessage(), record.levelname) for record in said]
    assert "rests between full refreshes" in note and level == "WARNING"


@case(slow=True)
def test_a_picture_returns_while_another_program_goes_on_drawing():
    from PIL import Image

    import ssd16xx_epd as package

    glass = quiet_panel(MONO)
    panel = package.Panel()
    panel.clear()
    with subprocess.Popen(["/usr/bin/python3", "-c", f"""if True:
            import sys, time
            sys.path = {sys.path!r}
            from ssd16xx_epd import Panel, _pixels
            panel = Panel()
            for n in range(1, 200):
                dot = _pixels.Pixels(1, 1, "L", bytes(1))
                panel.show(dot, at=(n % 100, 248 + n // 100), wait=False)
                n == 1 and print(flush=True)
                time.sleep(0.3)"""], stdout=subprocess.PIPE) as widget:
        widget.stdout.readline()
        panel.show(Image.frombytes("1", (122, 10), PLANES[0][:160]), at=(0, 0), timeout=10)
        assert glass.glass()[:1220] == inks(122, PLANES[0][:160])
        panel.refresh(timeout=10)
        run_program("s, planes = screen(screens.Mono, 122, 250); s.partial(planes[1])")
        assert glass.glass()[:122 * 248] == inks(122, PLANES[1])[:122 * 248]
        assert widget.poll() is None
        widget.terminate()


@case()
def test_run_waits_only_when_the_program_reads_busy():
    glass = quiet_panel(MONO)
    said = run_program("""if True:
        s, planes = screen(screens.Mono, 122, 250)
        s.clear()
        began = time.monotonic()
        for plane in planes[:3]: s.partial_without_waiting(plane)
        print(time.monotonic() - began)
        assert s.wires.busy() and not s.wires.busy()
        open("/tmp/waited", "wb").write(open(%r, "rb").read())
        s.partial_without_waiting(planes[3])""" % (glass.folder + "/glass"))
    assert float(said) < 0.2
    with open("/tmp/waited", "rb") as waited:
        assert waited.read() == inks(122, PLANES[2])
    glass.assert_glass(inks(122, PLANES[3]))


def assert_paced(glass, burst, interval_s):
    """Assert that no series of flashes exceeded the rate limit."""
    starts = [start for start, _, kind in glass.refreshes() if kind != "partial"]
    for first, began in enumerate(starts):
        for count, start in enumerate(starts[first:], 1):
            assert count <= burst + (start - began + 1) / interval_s, starts


@case(slow=True, loop=["s.display(planes[0])", "s.display(planes[n % 9])", "s.fast(planes[n % 9])",
                       "s.clear(); s.display(planes[0])",
                       "s.init(border=['00', '05'][n % 2]); s.display(planes[0])"])
def test_run_paces_full_refreshes_and_names_the_flag_once(loop):
    glass = quiet_panel(MONO)
    said = run_program("s, planes = screen(screens.Mono, 122, 250)\n"
                       f"for n in range(19): {loop}; s.sleep(); time.sleep(1)")
    glass.assert_glass(inks(122, PLANES[0]))
    assert_paced(glass, 10, 30)
    assert said.count("--refresh auto") == 1 and said.count("the next is in") <= 1
    if "clear" in loop:
        # At the rate limit the clear is dropped, so the unchanged picture needs no refresh.
        assert len(glass.kinds()) <= 13


@case()
def test_run_with_refresh_auto():
    glass = quiet_panel(MONO)
    assert "" == run_program("""if True:
        s, planes = screen(screens.Mono, 122, 250)
        changed = planes[1][:16] + planes[0][16:]
        for plane in [planes[0]] * 3 + [changed]:
            s.init(); s.clear(); time.sleep(2); s.display(plane); s.sleep()""", "--refresh", "auto")
    glass.assert_glass(inks(122, PLANES[1][:16] + PLANES[0][16:]))
    assert glass.kinds() == ["full", "partial"]


@case(slow=True, ending=["", "time.sleep(40); assert set(open(glass, 'rb').read()) == {255}",
                         "os.kill(os.getpid(), 9)"])
def test_run_shows_a_clear_that_no_picture_follows(ending):
    glass = quiet_panel(MONO)
    run_program(f"import os; glass = {glass.folder + '/glass'!r}\n"
                "s, planes = screen(screens.Mono, 122, 250)\n"
                "s.display(planes[0]); s.clear()\n" + ending, "--refresh", "auto",
                code=-9 if "kill" in ending else 0)
    time.sleep(5 * ("kill" in ending))
    assert set(glass.glass()) == {255}


@case(slow=True, limit_s=90000)
def test_a_minute_clock_under_refresh_auto_hardly_flashes():
    """This runs the clock for four hours. `make bench` runs it for a whole day."""
    assert clock_flashes(4 * 60) <= 1 + 4


@case(slow=True)
def test_run_never_leaves_colour_glass_white_while_it_rests():
    """A clear before each picture is dropped, so the glass is not blank during the rate limit."""
    glass = quiet_panel(COLOR)
    said = run_program("s, planes = screen(screens.Color, 122, 250)\n"
                       "import logging; logging.basicConfig(level='DEBUG')\n"
                       "for plane in planes[:5]: s.clear(); s.display(plane, planes[8])")
    glass.assert_glass(inks(122, PLANES[4], PLANES[8]))
    assert len(glass.kinds()) == 5 and said.count("the next is in") == 1
    assert_paced(glass, 3, 180)


@case(slow=True)
def test_run_paces_a_program_that_draws_and_then_clears():
    glass = quiet_panel(COLOR)
    for _ in range(4):
        run_program("s, planes = screen(screens.Color, 122, 250)\n"
                    "s.display(*planes[:2]); s.clear()")
        assert set(glass.glass()) == {255}
        time.sleep(30)
    assert_paced(glass, 3, 180)


@case()
def test_run_sets_the_border_with_the_picture():
    glass = quiet_panel(COLOR)
    run_program("s, planes = screen(screens.Color, 122, 250)\n"
                "s.display(*planes[:2]); s.init(border='06'); s.display(*planes[2:4])")
    glass.assert_glass(inks(122, *PLANES[2:4]))
    assert glass.get("border") == "red" and len(glass.kinds()) == 2


@case()
def test_run_makes_quick_changes_on_colour_glass_that_has_them():
    """A vendor's black-and-white partial refreshes stay partial on colour glass."""
    glass = quiet_panel("epd2in9b-v4")
    black, red = noise(0, 128, 296), noise(1, 128, 296)[:1600] + b"\xff" * 16 * 196
    run_program(f"""if True:
        s, planes = screen(screens.Color, 128, 296)
        s.display(planes[0], {red!r})
        for plane in planes[2:7]: s.partial(plane[:40], (2, 200, 4, 10))
        # Killed in mid-refresh, it must leave no setting changed.
        import os, threading
        threading.Timer(0.3, os.kill, [os.getpid(), 15]).start()
        s.partial(planes[7][:40], (2, 200, 4, 10))""", code=-15)
    glass.settle()
    glass.assert_glass(pasted(inks(128, black, red), 128, noise(7, 128, 296), (2, 200, 4, 10)))
    assert glass.kinds()[1:] == ["partial"] * 6 and glass.get("quick_bw") == "0"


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
    """Returns how many pictures were checked on the glass, and the kinds of the refreshes."""
    panel, variable, _ = vendor_programs.PROGRAMS[name]
    if not os.environ.get(variable):
        raise Skip(f"{variable} does not name the vendor's checkout")
    glass = quiet_panel(panel)
    said = epdctl_run(*vendor_programs.command(name, glass.folder + "/glass"))
    if variable == "EPD_WAVESHARE":
        assert set(glass.glass()) == {255}, "every demo ends with Clear()"
    else:
        assert glass.get("border") == "black"
    pictures, = filter(str.isdecimal, said.splitlines())
    return int(pictures), " ".join(glass.kinds())


STOPPED_IN_A_REFRESH = """
import signal
stopping = []
signal.signal(signal.SIGTERM, lambda *_: stopping.append(True))
epd, planes = screen(screens.Mono, 122, 250)
print(flush=True)
epd.display(planes[0])
epd.display(planes[len(stopping)])
"""


@case()
def test_a_service_that_is_stopped_in_a_refresh_draws_its_last_picture():
    """systemd sends SIGTERM to every process of a service, including `epdctl serve`."""
    def family(pid):
        children = read(f"/proc/{pid}/task/{pid}/children").split()
        return [pid, *(each for child in children for each in family(int(child)))]

    glass = quiet_panel("epd2in13-v4")
    service = subprocess.Popen(["epdctl", "run", "/usr/bin/python3", "-c",
                                START + STOPPED_IN_A_REFRESH], stdout=subprocess.PIPE)
    service.stdout.readline()
    time.sleep(1)
    for pid in family(service.pid):
        os.kill(pid, signal.SIGTERM)
    assert service.wait() == 0
    glass.assert_glass(inks(122, noise(1, 122, 250)))
