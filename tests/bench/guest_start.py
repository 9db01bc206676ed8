# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: the measurements of bench_start.py."""
import itertools
import os
import re
import subprocess
import time

from tests.lib.guest import SLEEP_S, read, write
from tests.lib.guest.commands import MONO, quiet_panel
from tests.lib.guest.system import run
from tests.lib.guest.tracing import Tracer

SCRIPT = """
import sys
from PIL import Image
from waveshare_epd import epd2in13_V4
epd = epd2in13_V4.EPD()
epd.init()
epd.display(epd.getbuffer(Image.open(sys.argv[1])))
"""
# A mock spidev for Waveshare's library, which prints the time of the command that starts a refresh.
# If WAITS is empty, SPI transfers and the library's delays take no time.
SPIDEV = """
import os, time
if not os.environ["WAITS"]:
    time.sleep = lambda seconds: None
class SpiDev:
    def open(self, bus, device):
        pass
    def writebytes(self, data):
        time.sleep(8 * len(data) / self.max_speed_hz)
        if data == [0x20]:
            print(time.monotonic())
    writebytes2 = writebytes
"""
# A stub of pkg_resources. Only gpiozero's mock pins need that module, and importing the real one
# would be most of the measured time.
PKG_RESOURCES = """
import gpiozero.pins.mock as mock
class MockPins:
    load = lambda: mock.MockFactory
iter_entry_points = lambda group, name: [MockPins]
get_distribution = str
load_entry_point = lambda distribution, group, name: mock.MockPin
"""
COMMANDS = {
    "show": "epdctl show /tmp/{0}.png",
    "full": "epdctl show --refresh full /tmp/{0}.png",
    "text": "epdctl text 12:3{0}",
    "run": "epdctl run /usr/bin/python3 /tmp/script.py /tmp/{0}.png",
    "peer": "/usr/bin/python3 /tmp/script.py /tmp/{0}.png",
}


def put(path, text):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "w") as file:
        file.write(text)


def make_files():
    from PIL import Image, ImageDraw

    for number in range(2):
        picture = Image.new("1", (122, 250), 1)
        for line in range(20):
            ImageDraw.Draw(picture).text((4, 12 * line), f"Sensor {line}: {line * 7 + number} kPa")
        picture.save(f"/tmp/{number}.png")
    put("/tmp/script.py", SCRIPT)
    put("/tmp/peer/spidev.py", SPIDEV)
    put("/tmp/peer/pkg_resources.py", PKG_RESOURCES)


def pose_as_a_pi(library):
    put("/tmp/cpuinfo", "Model: Raspberry Pi\n")
    run("mount", "--bind", "/tmp/cpuinfo", "/proc/cpuinfo")
    os.environ.update(PYTHONPATH=f"/tmp/peer:{library}", GPIOZERO_PIN_FACTORY="mock")


def file_server_s(tracer, end):
    """The seconds that the guest waited for 9p before `end`, which depend on the host's speed."""
    waited = pending = since = 0
    for line in tracer.lines():
        stamp, event = re.search(r"([\d.]+): 9p_client_(req|res)", line).groups()
        now = min(float(stamp), end)
        waited += now - since if pending else 0
        pending, since = max(pending + (1 if event == "req" else -1), 0), now
    return waited


def measure(command, library):
    make_files()
    os.environ["PYTHONPATH"] = library
    if command == "peer":
        pose_as_a_pi(library)
    panel = quiet_panel(MONO, trace=0, clock=4000000)
    pictures = itertools.cycle("01")

    def start_ms(asleep, *wrapper):
        time.sleep(SLEEP_S if asleep else 1)
        panel.forget()
        argv = [*wrapper, *COMMANDS[command].format(next(pictures)).split()]
        with Tracer("9p/9p_client_req", "9p/9p_client_res") as tracer:
            began = time.monotonic()
            said = subprocess.check_output(argv, env=os.environ | {"WAITS": "1" * asleep})
        started = float(said) if command == "peer" else panel.refreshes()[0][0]
        return 1000 * (started - began - file_server_s(tracer, started))

    # The first run fills the caches: of files, of fonts and of Python's bytecode.
    start_ms(False)
    asleep_ms = start_ms(True)
    write(panel.device + "/power/control", "on")
    start_ms(False, "time", "-f%M", "-o/tmp/peak")
    return dict(awake_ms=start_ms(False), asleep_ms=asleep_ms,
                peak_mib=int(read("/tmp/peak")) / 1024)
