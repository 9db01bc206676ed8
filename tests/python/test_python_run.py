# SPDX-License-Identifier: GPL-2.0-only
"""`epdctl run` on a preview, with tests/lib/vendors/programs/ in place of vendors' code."""
import shutil
import signal
import subprocess
import sys
import venv

import pytest
from PIL import Image

from tests.lib.epdctl import NO_PANEL, USAGE
from tests.lib.host.epdctl import epdctl, program, put
from tests.lib.host.python import PACKAGE, PROGRAMS, inks_of
from tests.lib.vendors.programs.planes import BLACK, RED, WHITE, YELLOW, grays, inks, noise

MONO, COLOR = "epd2in13-v4", "epd2in13b-v4"
START = """
import sys
sys.path.append({folder!r})
from {package} import screens, wires
sys.path.append({programs!r})
from planes import noise
A, B = noise(1, 122, 250), noise(2, 122, 250)
def screen(kind=screens.Mono, wiring=None, size=(122, 250)):
    screen = kind(wiring or wires.Epdconfig(), *size)
    screen.init()
    return screen
"""
A, B = noise(1, 122, 250), noise(2, 122, 250)


@pytest.fixture
def run(tmp_path):
    """A function that runs a script, returns its output and leaves the picture in run.shown."""
    def run(script, panel=MONO, code=0, python=sys.executable, folder=PROGRAMS, package="maker"):
        preview = tmp_path / "preview.png"
        start = START.format(folder=str(folder), package=package, programs=str(PROGRAMS))
        said = epdctl("run", "--preview", preview, "--panel", panel, python, "-Bc", start + script,
                      code=code, cwd=tmp_path)
        run.shown = inks_of(Image.open(preview)) if preview.exists() else None
        return said
    return run


@pytest.mark.parametrize("wiring", ["Epdconfig()", "RpiGpio()", "GpioZero()", "Gpiod()",
                                    "RpiGpio(27, 22, 17)", "Gpiod(27, 22, 17)"])
def test_each_way_to_the_pins(run, wiring):
    assert run(f"screen(wiring=wires.{wiring}).display(A)") == ""
    assert run.shown == inks(122, A)


def test_a_nested_and_renamed_copy(run, tmp_path):
    """A vendor's library works when copied deep into a package, with epdconfig renamed."""
    copy = shutil.copytree(PROGRAMS / "maker", tmp_path / "app/ui/libs/v3")
    (copy / "epdconfig.py").rename(copy / "board_config.py")
    run("screen(wiring=wires.Epdconfig('board_config')).display(A)", folder=tmp_path,
        package="app.ui.libs.v3")
    assert run.shown == inks(122, A)


def test_an_isolated_venv_and_its_own_sitecustomize(run, tmp_path):
    venv.create(tmp_path / "venv", symlinks=True)
    put(tmp_path, "mine/sitecustomize.py", "print('mine ran')")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", f"{PACKAGE}/src:{tmp_path}/mine")
        said = run("assert sys.prefix != sys.base_prefix; screen().display(A)",
                   python=tmp_path / "venv/bin/python")
    assert said == "mine ran\n" and run.shown == inks(122, A)


def test_a_programs_own_module_of_that_name_is_left_alone(run, tmp_path):
    """A program's unrelated module that happens to be called epdconfig is not replaced."""
    put(tmp_path, "epdconfig.py", "CITY = 'Oslo'")
    assert run("import epdconfig; print(epdconfig.CITY); screen()") == "Oslo\n"


@pytest.mark.parametrize("panel, script, wanted", [
    (COLOR, "screen(screens.Color).display(A, B)", inks(122, A, B, RED)),
    ("inky-phat-ssd1608-yellow", "screen(screens.Color).display(A, B)", inks(122, A, B, YELLOW)),
    (MONO, "screen(screens.Color).display(A, B)", inks(122, A, B, BLACK)),
    # The next two cases send the same bytes, but one driver is mono and the other colour.
    (COLOR, "screen().clear()", bytes([WHITE]) * 122 * 250),
    (COLOR, "screen(screens.Color).display([255] * 4000, [0] * 4000)", bytes([RED]) * 122 * 250),
    (COLOR, "screen().fast(A)", inks(122, A)),
    (COLOR, "s = screen(screens.Color); s.display(A, B); s.partial(B)", inks(122, B, B)),
    ("epd2in7-v2", "screen(size=(176, 264)).gray(noise(1, 176, 264), noise(2, 176, 264))",
     grays(176, noise(1, 176, 264), noise(2, 176, 264))),
], ids="red yellow red-as-black mono-clear all-red no-fast red-stays gray".split())
def test_colours_and_modes_carry_over_as_far_as_they_can(run, panel, script, wanted):
    run(script, panel)
    assert run.shown == wanted


def test_greys_are_dithered_for_a_screen_without_them(run):
    run("screen().gray([255] * 4000, [0] * 4000)")
    assert set(run.shown) == {BLACK, WHITE} and 0.3 < run.shown.count(WHITE) / (122 * 250) < 0.8


def test_other_pins_and_buses_reach_the_real_packages(run, tmp_path, monkeypatch):
    put(tmp_path, "real/RPi/__init__.py")
    put(tmp_path, "real/RPi/GPIO.py", "BCM, OUT, IN, LOW = 11, 0, 1, 0\n" + "".join(
        f"def {call}(*arguments, **options): print({call!r}, *arguments); return 1\n"
        for call in ("setmode", "setup", "input", "output", "add_event_detect")))
    put(tmp_path, "real/spidev.py", "class SpiDev:\n"
        "    def open(self, *where): print('open', *where)\n"
        "    def xfer2(self, values): return [self.mode]\n")
    put(tmp_path, "real/smbus2.py", "class SMBus:\n"
        "    def __init__(self, bus): pass\n"
        "    def read_i2c_block_data(self, address, register, length): return [address]\n")
    put(tmp_path, "real/gpiod/line.py", "Direction = type('', (), dict(INPUT=0, OUTPUT=1))\n"
        "Value = type('', (int,), dict(ACTIVE=1))")
    put(tmp_path, "real/gpiod/__init__.py", "from . import line\nLineSettings = dict\n"
        "class Chip:\n"
        "    def __init__(self, path): pass\n"
        "    def close(self): pass\n"
        "    def request_lines(self, config): print('lines', *config); return self\n"
        "    def reconfigure_lines(self, config): print('reconfigure', *config)\n"
        "    def get_value(self, line): return 'pressed'\n")
    put(tmp_path, "real/gpiozero.py", "class SPIDevice: pass\nclass GPIODevice:\n"
        "    def __init__(self, pin, **options): print('device', pin)\n"
        "class Button(GPIODevice): pass\nclass OutputDevice(GPIODevice): pass\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "real"))
    said = run("""if True:
        import gpiod, gpiozero, smbus2, spidev, RPi.GPIO as GPIO
        screen(wiring=wires.RpiGpio()).display(A)
        GPIO.setup([5, 25], GPIO.IN)
        GPIO.add_event_detect(5, 32)
        assert GPIO.input(5) == 1
        adc = spidev.SpiDev(0, 1)
        adc.mode = 3
        assert adc.xfer2([0]) == [3]
        assert smbus2.SMBus(1).read_i2c_block_data(0x76, 0, 1) == [0x76]
        lines = gpiod.request_lines("/dev/gpiochip0", config={(6, 24): {}})
        assert (lines.get_value(6), lines.get_value(24)) == ("pressed", 0)
        lines.reconfigure_lines({frozenset([6, 24]): {}})
        gpiozero.Button("GPIO13"), gpiozero.Button("GPIO24")
        # Nothing says that the driver has this pin, and an input cannot be the screen's PWR.
        config = wires.Epdconfig().config
        gpiozero.Button(18), GPIO.setup(18, GPIO.IN)
        assert config.digital_read(18) == 1""")
    assert said.splitlines() == ["setmode 11", "setup 5 1", "add_event_detect 5 32", "input 5",
                                 "open 0 1", "lines 6", "reconfigure 6", "device GPIO13",
                                 "device 18", "setup 18 1", "input 18"]
    assert run.shown == inks(122, A)


def test_a_pin_that_the_driver_holds_cannot_be_a_button(run):
    said = run("""if True:
        from ssd16xx_epd._run import pins
        pins.devicetree_wiring = lambda device: pins.WAVESHARE
        import gpiozero, RPi.GPIO as GPIO
        screen(wiring=wires.RpiGpio()).display(A)
        for call in lambda: gpiozero.Button(18), lambda: GPIO.setup(18, GPIO.IN):
            try: call()
            except OSError as error: print(error)
        # The program's own use of PWR, and letting go of it
        GPIO.setup(18, GPIO.OUT); GPIO.setup(18, GPIO.IN)""")
    assert said.count("GPIO18 is the e-paper screen's PWR pin") == said.count("no-pwr") == 2


@pytest.mark.parametrize("reset, dc, busy", [(27, 22, 17), (25, 17, 5)])
def test_pins_that_are_assigned_while_it_runs(run, reset, dc, busy):
    run(f"""if True:
        screen().display(B)
        wiring = wires.Epdconfig()
        vars(wiring.config).update(RST_PIN={reset}, DC_PIN={dc}, BUSY_PIN={busy})
        screen(wiring=wiring).display(A)""")
    assert run.shown == inks(122, A)


def test_busy_may_be_watched_in_any_way(run):
    run("""if True:
        import gpiozero
        s = screen(wiring=wires.GpioZero())
        assert not any(s.wires.busy() for _ in range(100))
        assert gpiozero.Button(24, False).wait_for_press(timeout=0.05) is False
        s.send_command(0x24, *A); s.send("20")
        assert gpiozero.Button(24, pull_up=False).wait_for_release(timeout=9)""")
    assert run.shown == inks(122, A)


def test_the_gpio_packages_arguments(run):
    run("""if True:
        import gpiod, gpiozero, RPi.GPIO as GPIO
        from gpiod.line import Direction, Value
        screen().display(A)
        GPIO.setup(chanlist=range(17, 19), direction=GPIO.OUT, initial=GPIO.HIGH)
        assert GPIO.input(17) == GPIO.input(18) == 1
        assert (GPIO.gpio_function(17), GPIO.gpio_function(24)) == (GPIO.OUT, GPIO.IN)
        GPIO.cleanup(chanlist=[17, 18])
        assert not gpiozero.LED(17).is_lit and gpiozero.LED(18, initial_value=True).is_lit
        def output(value): return gpiod.LineSettings(direction=Direction.OUTPUT, output_value=value)
        lines = gpiod.request_lines("/dev/gpiochip0", {range(17, 19): output(Value.INACTIVE)},
                                    output_values={17: Value.ACTIVE})
        assert lines.get_values() == [Value.ACTIVE, Value.INACTIVE]
        lines.reconfigure_lines({(17, 18): output(Value.ACTIVE)})
        assert lines.get_values() == [Value.ACTIVE] * 2 and lines.offsets == [17, 18]""")


def test_a_landscape_preview_is_upright(run, tmp_path):
    run("screen().display(A)")
    portrait = Image.open(tmp_path / "preview.png").copy()
    run("screen().display(A)", MONO + ",rotation=90")
    assert run.shown == inks_of(portrait.rotate(90, expand=True))


def test_the_package_obeys_the_preview(run, tmp_path):
    script = """if True:
        from PIL import Image
        from ssd16xx_epd import Panel
        panel = Panel()
        panel.show(Image.new("1", (10, 10)), at=(%d, 0))
        panel.set(clean_after=9); panel.wait()
        print(panel.size, panel.get("clean_after"), panel.screenshot().histogram()[0])"""
    assert run(script % 0, MONO + ",landscape") == "(250, 122) 9 100\n"
    note, printed = run(script % 240, MONO + ",landscape").splitlines()
    assert f"drawing over the picture in {tmp_path}/preview.png" in note
    assert printed == "(250, 122) 9 200"
    assert run.shown[:250] == bytes([BLACK] * 10 + [WHITE] * 230 + [BLACK] * 10)


def test_another_pin_names_the_package_that_it_needs(run):
    assert "pin 5 is not the e-paper screen's, so it needs the Python package RPi.GPIO" in run(
        "screen(); import RPi.GPIO as GPIO; GPIO.setup(5, GPIO.IN)", code=1)


@pytest.mark.parametrize("panel, eeprom", [
    ("inky-phat-red-ht", [212, 104, 2, 12, 1]), ("inky-what-ssd1683-yellow", [400, 300, 3, 12, 19]),
    (MONO, [250, 122, 1, 12, 10])])
def test_the_inky_eeprom_describes_the_screen(run, panel, eeprom):
    said = run("""if True:
        import smbus2, struct
        def read_eeprom():
            bus = smbus2.SMBus(1)
            bus.write_i2c_block_data(0x50, 0, [0])
            return bytes(bus.read_i2c_block_data(0x50, 0, 29))
        print(list(struct.unpack("<HHBBB22x", read_eeprom())))""", panel)
    assert said.startswith(str(eeprom))


@pytest.mark.parametrize("script, words", [
    ("screen(size=(128, 296)).clear()", "a screen of 128x296"),
    ("screen(size=(104, 212)).clear()", "a screen of 104x212"),
    ("screen(size=(104, 212)).partial(bytes(13 * 212))", "a screen of 104x212"),
    ("screen().send('06 17 17 17')", "UltraChip"),
    ("s = screen()\nwhile not s.wires.busy(): s.send('71')", "UltraChip"),
    ("try: screen().send('61')\nexcept BaseException: pass", "UltraChip"),
    ("import time\nwhile True:\n try: screen().send('61')\n except BaseException: time.sleep(1)",
     "UltraChip")])
def test_a_program_for_another_screen_ends_in_one_message(run, script, words):
    said = run(script, code=USAGE)
    assert words in said and "epd2in13-v4 (122x250)" in said and len(said.splitlines()) == 1
    assert run.shown is None


def test_a_later_picture_does_not_erase_a_failure(run):
    run("""if True:
        import os, ssd16xx_epd
        # More reports than a socket queues
        for _ in range(600):
            ssd16xx_epd._launcher.tell_launcher.__wrapped__(1)
        if not os.fork():
            screen().send('61')
        os.wait()
        ssd16xx_epd.Panel().clear()""", code=USAGE)
    assert set(run.shown) == {WHITE}


def test_a_report_comes_through_closed_descriptors(run):
    """`run` learns that a grandchild drew, although subprocess closed the inherited descriptors."""
    assert run("import os, subprocess; subprocess.run([os.environ['EPDCTL'], 'clear'])") == ""


def test_a_program_that_outlives_run_draws_and_holds_no_path_into_proc(tmp_path):
    script = """if True:
        import os, subprocess, sys, ssd16xx_epd
        sys.stdin.read()
        ssd16xx_epd.Panel().clear()
        subprocess.run([os.environ["EPDCTL"], "clear"], check=True)
        print([value for name, value in os.environ.items()
               if name.startswith("EPDCTL") and value.startswith("/proc/")])"""
    with subprocess.Popen([program(), "run", "--preview", tmp_path / "preview.png", "--panel", MONO,
                           "sh", "-c", 'exec 3<&0; "$@" <&3 &', "sh", sys.executable, "-Bc",
                           script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as launcher:
        assert launcher.wait(60) == 0
        assert launcher.communicate(timeout=60)[0] == b"[]\n"
    assert (tmp_path / "preview.png").exists()


def test_advice_comes_only_where_it_can_apply(run, tmp_path):
    assert run("import spidev; sys.exit('my own error')", code=1) == "my own error\n"
    assert run("") == "epdctl: the program never used the screen\n"
    put(tmp_path, "adafruit_epd.py", "raise SystemExit('/dev/spidev0.0 does not exist')")
    said = run("import adafruit_epd", code=1)
    assert "sudo epdctl lend --" in said and "-E" not in said
    preview = "--preview", tmp_path / "unused.png", "--panel", MONO
    said = epdctl("run", *preview, "false", code=1)
    assert "sudo epdctl lend -- false" in said and "su -" in said


def test_the_launcher(tmp_path):
    preview = "--preview", tmp_path / "unused.png", "--panel", MONO
    assert "never used the screen" in epdctl("run", *preview, "true", "--help")
    assert "auto" in epdctl("run", *preview, "--refresh", "full", "true", code=USAGE)
    assert epdctl("run", *preview, "--", "no-such-program", code=127).count("\n") == 1
    assert "sudo epdctl run" in epdctl("run", *preview, "sudo", "python3", code=USAGE)
    assert "no panel" in epdctl("run", "--root", tmp_path, "true", code=NO_PANEL).replace(
        "screen", "panel")


@pytest.mark.parametrize("handles", [True, False])
def test_a_signal_reaches_the_program(tmp_path, handles):
    script = START.format(folder=str(PROGRAMS), package="maker", programs="") + f"""if True:
        import signal, time
        s = screen()
        if {handles}:
            signal.signal(signal.SIGTERM, lambda *_: sys.exit(s.display(A)))
        print(flush=True)
        time.sleep(100)"""
    with subprocess.Popen([program(), "run", "--preview", tmp_path / "preview.png", "--panel", MONO,
                           sys.executable, "-Bc", script], stdout=subprocess.PIPE) as launcher:
        launcher.stdout.readline()
        launcher.terminate()
        assert launcher.wait(60) == (0 if handles else -signal.SIGTERM)
    assert (tmp_path / "preview.png").exists() == handles


def test_a_preview_cannot_go_to_standard_output(tmp_path):
    assert "file name" in epdctl("run", "--preview", "-", "--panel", MONO, "true", code=USAGE,
                                 cwd=tmp_path)
