# SPDX-License-Identifier: GPL-2.0-only
"""Finds out what a version offers by running it.

The result is a survey: a dict that maps each subject, such as a sysfs file or a command line, to a
list of words called facts. Later versions must keep every fact.
"""
import copy
import re
import runpy
import subprocess
from pathlib import Path

from PIL import Image

from tests.lib.host import epdhost
from tests.lib.host.overlay import APPLY_OVERLAY
from tests.project.released import survey_python

HERE = Path(__file__).resolve().parent
BUSES = "".join(f"spi{bus}: spi{bus} {{ {'spidev0:' * (bus == 0)} spidev@0 {{ }}; "
                "spidev@1 { }; spidev@2 { }; };" for bus in range(7))
BASE = ("/dts-v1/; / { aliases { %s }; gpio: gpio { phandle = <100>; }; %s };"
        % ("".join(f"spi{bus} = &spi{bus};" for bus in range(7)), BUSES))
# Properties that the overlay has renamed, as {new: old}. The driver's survey checks that the old
# names still work.
SYNONYMS = {"solomon,read-back": "spi-3wire"}
FLAG_VALUES = {
    "--scale": "fit fill stretch none", "--rotate": "0 90 180 270 auto",
    "--dither": "diffusion none", "--refresh": "auto partial full fast gray",
}


def parse(text):
    lines = [line.partition("\t") for line in text.splitlines() if not line.startswith("#")]
    return {subject: facts.split() for subject, _, facts in lines}


def unparse(survey):
    return "".join(f"{subject}\t{' '.join(dict.fromkeys(facts))}\n"
                   for subject, facts in survey.items())


def lost(released, present):
    """A line for each subject of which a released fact no longer holds."""
    missing = {subject: [fact for fact in facts if fact not in present.get(subject, [])]
               for subject, facts in released.items()}
    return [f"{subject}: lost {' '.join(facts)}; has {' '.join(present.get(subject, ['nothing']))}"
            for subject, facts in missing.items() if facts]


def in_guest(jobs, folder, driver=None):
    """Runs each (function of guest_survey.py, arguments) in one boot, and returns the results."""
    keys = ["writable=1"] + [f"driver-source={driver}"] * bool(driver)
    return epdhost.values([epdhost.Job(__package__ + ".guest_survey", *job) for job in jobs],
                          "6.12", [word for key in keys for word in ("--set", key)], folder)


def driver_jobs(program, stored):
    since_0_2 = (stored / "kept-picture.bin").exists()
    program, stored = dict(program=str(program)), dict(stored=str(stored))
    return [("module", {}), ("sysfs", {}), ("kms", {}), ("properties", {}),
            ("waveform_file", stored), ("saved_settings", program | stored), ("commands", program),
            *[("kept_picture", program | stored), ("serve", program)] * since_0_2]


def python(program, tree, folder):
    """Surveys the Python package in `tree`, `epdctl serve` and `epdctl run`, using previews."""
    return (parse(survey_python.package_text(program, tree / "tools/python/src"))
            | survey_python.serve_previews(program) | survey_python.run_lines(program, folder))


def joined(surveys):
    return {subject: facts for survey in surveys for subject, facts in survey.items()}


class Overlay:
    """Runs tools/apply-overlay in this process, for speed: it is applied once per parameter."""

    def __init__(self, source, folder):
        self.tool = runpy.run_path(str(APPLY_OVERLAY))
        self.base, self.overlay = (self.compile(text, folder) for text in (BASE, source))
        self.tool["link"](self.base, self.overlay)
        self.parameters = list(self.overlay.child("__overrides__").props)

    def compile(self, text, folder):
        subprocess.run(["dtc", "-q", "-@", "-o", folder / "tree.dtb"], input=text.encode(),
                       check=True)
        return self.tool["load"](folder / "tree.dtb")

    def facts(self, parameters):
        """Where the panel's node is, and its properties."""
        base, overlay = copy.deepcopy((self.base, self.overlay))
        for parameter in parameters:
            if parameter.partition("=")[0] not in self.parameters:
                return []
            self.tool["apply_parameter"](overlay, parameter)
        self.tool["apply_fragments"](base, overlay)
        for bus in base.children:
            for node in bus.children:
                if "compatible" in node.props:
                    node.props.pop("phandle", None)
                    return [f"{bus.name}/{node.name}", *map(self.describe, node.props.items())]
        return []

    @staticmethod
    def describe(item):
        name, value = item
        if re.fullmatch(rb"([!-~]+\0)+", value):
            return name + "=" + value[:-1].decode().replace("\0", ";")
        cells = [int.from_bytes(value[at:at + 4], "big") for at in range(0, len(value), 4)]
        if name.endswith("-gpios"):
            cells = [cells[1], "low" if cells[2] & 1 else "high"]
        return SYNONYMS.get(name, name) + "=" * bool(cells) + ",".join(map(str, cells))


def overlay(source, stored, folder):
    tool, survey = Overlay(source, folder), {}
    plain = tool.facts(["ssd1680", "waveshare"])
    for name in tool.parameters:
        survey[f"overlay {name}"] = facts = tool.facts([name])
        if not any(fact.startswith("compatible=") and "," in fact for fact in facts):
            facts = tool.facts(["ssd1680", "waveshare", name + "=7"])
            names = [fact.partition("=")[0] for fact in facts]
            survey[f"overlay {name}"] = ["(exists)"] + [f for f in facts if f not in plain] + [
                "no:" + f.partition("=")[0] for f in plain if f.partition("=")[0] not in names]

    text = (stored / "config.txt").read_text().replace("\ndtparam=", ",")
    for number, line in enumerate(re.findall(r"^dtoverlay=ssd16xx-epd,(.*)", text, re.MULTILINE)):
        survey[f"stored config.txt, panel {number}"] = tool.facts(line.split(","))
    return survey


def run(program, *arguments, folder=None):
    return subprocess.run([program, *arguments], capture_output=True, text=True, cwd=folder)


def panel_names(program):
    return run(program, "panels", "--names").stdout.split()


def flags(program):
    commands = re.findall(r"^  ([a-z]+) ", run(program, "--help").stdout, re.MULTILINE)
    survey = {"epdctl panels --names": panel_names(program)}
    for command in commands:
        found = re.findall(r"^  (?:(-\w), )?(--[a-z-]+)(=?)",
                           run(program, command, "--help").stdout, re.MULTILINE)
        survey[f"epdctl {command}, flags"] = [
            fact for letter, name, value in found
            for fact in [name + value] + [f"{letter}:{name}"] * bool(letter)]
    return survey


def outline(file):
    """Samples dark or light at a few points that better scaling or dithering cannot change."""
    with Image.open(file) as image:
        grey = image.convert("L")
    return "/".join("".join(".#"[grey.getpixel((x, y)) < 128] for x in (8, 40, 82, 114))
                    for y in (12, 80, 112, 138, 170, 238))


def command_lines(program, stored, folder):
    picture = Image.new("L", (100, 40))
    picture.paste(255, (0, 0, 38, 20))
    picture.save(folder / "in.png")
    (folder / "config.txt").write_bytes((stored / "config.txt").read_bytes())
    survey = {}

    def note(line, *hidden):
        done = run(program, *line.split(), *hidden, folder=folder)
        survey[f"epdctl {line}"] = [f"exit={done.returncode}"]
        return survey[f"epdctl {line}"]

    for flag, values in FLAG_VALUES.items():
        for value in values.split():
            upright = ["--rotate", "0"] * (flag != "--rotate")
            facts = note(f"show {flag} {value}", *upright, "in.png", "--panel", "epd2in13-v4",
                         "--preview", "out.png")
            facts += [outline(folder / "out.png")] if facts == ["exit=0"] else []
    for line in ("--version", "--help", "help", "paint", "show", "clear --no-such", "panels",
                 "--root . clear", "--root . status", "--root . doctor",
                 "show --scale huge in.png", "show config.txt --panel epd2in13-v4 --preview o.png",
                 "show absent.png --panel epd2in13-v4 --preview o.png",
                 "clear --panel epd2in13-v4 --preview o.png",
                 "test --panel epd2in13-v4 --preview o.png", "setup epd0in0 -c config.txt",
                 "setup epd2in9-v2 rotation=90 -n -c config.txt",
                 "setup --undo spi0-1 -c config.txt", "setup --undo -c config.txt"):
        facts = note(line)
        if line.startswith("setup"):
            facts.append(f"panels={(folder / 'config.txt').read_text().count('=ssd16xx-epd')}")
    return survey
