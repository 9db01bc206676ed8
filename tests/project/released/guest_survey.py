# SPDX-License-Identifier: GPL-2.0-only
"""The surveys that need the driver. They run in the guest, and give {subject: facts}."""
import json
import os
import subprocess
import zlib

from tests.lib import guest
from tests.lib.guest import kernel_log, read, write
from tests.lib.guest.system import read_bytes
from tests.project.released import survey_python

MODULE = "ssd16xx_epd"
WORDS = """auto partial full fast gray none ordered white black red yellow floating internal
    external thermal-zone user identity supply ram break y n on off count""".split()
NUMBERS = """-40000 -4000 -3000 -1500 -200 -1 0 1 250 264 296 1000 1800 10000 60000 85000 86400
    2592000 3600000""".split()
KEPT = "/var/lib/ssd16xx-epd/kept/spi0.0"
SMALL = "controller=ssd1681 size=44x40"


class Panel(guest.Panel):
    def violations(self):
        """Ignore bus violations. Other tests check them, by rules newer than some releases."""
        return []


def output(*command):
    return subprocess.check_output(command, text=True)


def module():
    aliases = output("modinfo", "-F", "alias", MODULE).split()
    folder = f"/sys/module/{MODULE}/parameters/"
    return {
        "compatibles": [name[len("of:N*T*C"):] for name in aliases
                        if name.startswith("of:") and not name.endswith("*")],
        "SPI names": [name[len("spi:"):] for name in aliases if name.startswith("spi:")],
        **{f"module parameter {name}": accepted(folder + name, ["1", "y", "n", "0"])
           for name in os.listdir(folder)},
    }


def panels(names):
    facts = {}
    for name in names:
        panel = Panel(name, trace=0)
        facts[f"panel {name}"] = [*map(panel.get, ("panel", "controller", "size", "colors")),
                                  *panel.modes]
        panel.remove()
    return facts


def accepted(path, values):
    """The values that the file accepts: VALUE, or VALUE=READING if it reads back differently."""
    mode, facts = os.stat(path).st_mode, []
    for value in values if mode & 0o200 else []:
        try:
            write(path, value)
        except OSError:
            continue
        reading = read(path) if mode & 0o400 else value
        facts.append(value if reading == value else f"{value}={reading}")
    return ["(readable)"] * bool(mode & 0o400) + facts


def draw(panel, refresh=None):
    client = panel.client()
    buffer = client.buffer()
    buffer.card()
    client.show(buffer, refresh=refresh)
    client.close()
    panel.settle()


def sysfs():
    facts = {}
    for words, names in [
            ("panel=epd2in7-v2 read-back=1 thermal-zone=1 str:solomon,thermal-zone=epd-virt-0", []),
            ("panel=epd2in13-v1 read-back=1", ["check"]),
            (SMALL + " colors=bwr", ["border"]), (SMALL + " colors=bwy", ["border"])]:
        panel = Panel(None, words, trace=0)
        folder = panel.device + "/epaper/"
        for name in names or sorted(os.listdir(folder)) + ["../power/autosuspend_delay_ms"]:
            facts.setdefault(f"sysfs {name}", []).extend(accepted(folder + name, WORDS + NUMBERS))
        panel.remove()

    panel = Panel("epd2in13-v4", trace=0)
    draw(panel)
    facts["sysfs refresh"] += accepted(panel.device + "/epaper/refresh", WORDS + NUMBERS)
    return facts


def has_crtc_property(client, name):
    try:
        client.commit([(client.pipe.crtc, name, 1)])
    except FileNotFoundError:
        return False
    return True


def kms():
    client = Panel("epd2in7-v2").client()
    return {"KMS epaper_refresh": [f"{name}={n}" for name, n in client.refresh_values.items()],
            "KMS switches": [name for name in ("epaper_paced", "epaper_box")
                             if has_crtc_property(client, name)],
            "KMS formats": [name.strip() for name in client.formats]}


def properties():
    """The effect of each device property on sysfs, the DRM mode and the glass."""
    facts = {}
    for words in ("", "rotation=90", "rotation=180", "rotation=270", "bool:solomon,flip-x",
                  "bool:solomon,flip-y", "u32:solomon,vcom-millivolt=1500",
                  "u32:solomon,gate-count=100", "external-sensor=1 bool:solomon,external-sensor",
                  "thermal-zone=1 str:solomon,thermal-zone=epd-virt-0",
                  "bool:solomon,partial-refresh", "u32:width-mm=31 u32:height-mm=17", "offset=8",
                  "colors=bwr", "colors=bwy", "read-back=1", "wiring=waveshare-pwr", "supply=1"):
        panel = Panel(None, SMALL, words, trace=0)
        # dither=none was the default up to 0.3, and must keep giving the same picture.
        panel.set(dither="none")
        draw(panel)
        client = panel.client()
        facts[f"properties [{words}]"] = [
            *(f"{name}={panel.get(name)}"
              for name in ("size", "colors", "vcom_mv", "gate_count", "temperature_source")),
            *panel.modes, *{"check"} & set(os.listdir(panel.device + "/epaper")),
            f"mode={client.width}x{client.height}", f"glass={zlib.crc32(panel.glass()):08x}",
            *[f"mm={client.pipe.width_mm}x{client.pipe.height_mm}"] * ("-mm" in words)]
        panel.remove()
    return facts


def waveform_file(stored):
    with open("/lib/firmware/stored.bin", "wb") as file:
        file.write(read_bytes(stored + "/waveform.bin"))
    facts = {}
    for mode in "full", "partial", "fast", "gray":
        panel = Panel(None, SMALL, f"str:solomon,{mode}-waveform=stored.bin", trace=0)
        draw(panel, "full")
        panel.set(invert=1)
        panel.settle() if mode == "partial" else draw(panel, mode)
        stats = panel.stats()
        facts[f"stored waveform as {mode}"] = [
            f"{name}={stats['last_' + name]}"
            for name in ("waveform", "lut_crc32", "vgh_mv", "vsh1_mv", "vsl_mv", "vcom_mv")]
        panel.remove()
    return facts


def status_of(program, line, **options):
    return subprocess.run([program, *line.split()], capture_output=True, **options).returncode


def saved_panel():
    return Panel("epd2in7-v2", bus=0, cs=0, read_back=1, trace=0)


def save_settings(program):
    """The epdctl.conf that a release writes."""
    saved_panel()
    output(program, "set", "--save", "border=black", "clean_after=9", "invert=1", "vcom_mv=-1500",
           "refresh_mode=fast", "temperature=5000", "autosuspend_delay_ms=3000", "console=0")
    return read("/etc/epdctl.conf") + "\n"


def saved_settings(program, stored):
    saved_panel()
    with open("/etc/epdctl.conf", "wb") as file:
        file.write(read_bytes(stored + "/epdctl.conf"))
    output(program, "restore")
    os.remove("/etc/epdctl.conf")
    status = json.loads(output(program, "status", "--json"))
    names = [line.split("=")[0] for line in read(stored + "/epdctl.conf").split() if "=" in line]
    return {"stored epdctl.conf": [f"{name}={status[name]}" for name in names]}


def keeping_panel():
    panel = Panel("epd2in13-v4", bus=0, cs=0, trace=0)
    panel.set(console=0, keep_picture=1)
    return panel


def keep_picture(program):
    """The file in which a release saves the picture across a power-off."""
    draw(keeping_panel())
    output(program, "keep", "save")
    kept = read_bytes(KEPT)
    os.remove(KEPT)
    return kept


def kept_picture(program, stored):
    panel = keeping_panel()
    os.makedirs(os.path.dirname(KEPT), exist_ok=True)
    # epdctl ignores a saved picture on overlayfs, which this root is, so mount a tmpfs there.
    output("busybox", "mount", "-t", "tmpfs", "none", os.path.dirname(os.path.dirname(KEPT)))
    os.mkdir(os.path.dirname(KEPT))
    with open(KEPT, "wb") as file:
        file.write(read_bytes(stored + "/kept-picture.bin"))
    output(program, "keep", "load")
    output("busybox", "umount", os.path.dirname(os.path.dirname(KEPT)))
    shown = read_bytes(panel.device + "/epaper/shown_picture")
    return {"stored kept picture": [f"shown={zlib.crc32(shown[-3 * 122 * 250:]):08x}"]}


def serve(program):
    panel = Panel(survey_python.PANEL, bus=0, cs=0, trace=0)
    panel.set(console=0)
    facts = {}
    for request in survey_python.REQUESTS:
        facts[f"serve: {request}"] = survey_python.ask_protocol_1(program, ["--device=spi0.0"],
                                                                  request)
        if request == "wait":
            facts["serve: wait"].append(f"glass={zlib.crc32(panel.glass()):08x}")
        elif request.startswith("refresh"):
            panel.settle()
    for request in survey_python.REQUESTS_2:
        facts[f"serve 2: {request}"] = survey_python.ask_protocol_2(program, ["--device=spi0.0"],
                                                                    request)
        panel.settle()
    facts["serve 2: wait"].append(f"glass={zlib.crc32(panel.glass()):08x}")
    return facts


def commands(program):
    kernel_log.allow("retrying")
    panel = saved_panel()
    panel.set(console=0)
    facts = {}

    def note(line, when="", **options):
        facts[f"epdctl {line}{when}"] = [f"exit={status_of(program, line, **options)}"]

    note("refresh", " (nothing drawn)")
    for line in ("clear -n", "wait -t 0", "wait", "refresh fast", "refresh full --timeout 60",
                 "test -r partial -d " + panel.card, "status -d epd2in7-v2", "status -d spi0.0",
                 "status -d spi9.9", "check", "check identity supply ram", "check break", "set",
                 "set invert=2x", "set --forget invert", "console off", "clear -r gray"):
        note(line)
    # The program may be in a home directory that others cannot enter.
    executable = os.open(program, os.O_RDONLY)
    note("clear", " (another user)", user=65534, group=65534, extra_groups=[],
         executable=f"/proc/self/fd/{executable}", pass_fds=[executable])
    client = panel.client()
    note("clear", " (card in use)")
    client.close()

    status = json.loads(output(program, "status", "--json"))
    facts["status --json"] = [f"{key}:{type(value).__name__}" for key, value in status.items()]
    facts["epdctl set, settings"] = [row.split()[0] for row in output(program, "set").splitlines()]
    panel.remove()

    for fault in "connected=0", "ultrachip=1":
        panel = Panel(None, SMALL, fault)
        panel.set(console=0)
        note("clear", f" ({fault})")
        note("status", f" ({fault})")
        facts[f"sysfs state, error ({fault})"] = [panel.get("state"), panel.get("error")]
        panel.remove()
    return facts


def sysfs_without(name):
    """The sysfs survey of a module that was patched to rename the sysfs file @name."""
    module_file = read_bytes(output("modinfo", "-n", MODULE).strip())
    with open("/tmp/changed.ko", "wb") as file:
        file.write(module_file.replace(name.encode() + b"\0", name.upper().encode() + b"\0"))
    output("rmmod", MODULE)
    output("insmod", "/tmp/changed.ko")
    return sysfs()
