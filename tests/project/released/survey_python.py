# SPDX-License-Identifier: GPL-2.0-only
"""Surveys the Python package, `epdctl serve` and `epdctl run`.

As a script, it prints the survey of the package in the folder given. That runs in a separate
process so that any version of the package can be imported.
"""
import inspect
import io
import os
import subprocess
import sys
import zlib

PANEL = "epd2in13b-v4"
# 2x2 pictures by bytes per pixel: black above white in grey, and black above red in RGB and RGBA
PICTURES = {"1": b"\0\0\xff\xff", "3": bytes(6) + b"\xff\0\0" * 2,
            "4": b"\0\0\0\xff" * 2 + b"\xff\0\0\xff" * 2}
REQUESTS = [
    "describe 1", "describe 0", "show 2 2 1 0 auto scale=stretch dither=none rotate=0",
    "show 2 2 1 0 full at=8,4", "show 2 2 3 3 auto at=0,0", "show 2 2 4 0 auto at=-1,0 rotate=90",
    "show 2 2 1 0 auto at=1,1 invert=1 threshold=90 gamma=1.5", "show 2 2 1 0 gray",
    "show 2 2 1 0 auto at=900,0", "wait", "screenshot", "refresh full", "refresh gray",
    "set clean_after 9", "get clean_after", "set clean_after often", "get state", "get nothing"]
REQUESTS_2 = [
    "describe 2", "describe 1", "show 2 2 1 0 auto at=50%,0 box=8x10%",
    "command clear 0 --box=9x9 --color=black",
    "show 2 2 1 0 full paced=1", "show 2 2 3 0 auto at=8,4",
    "show 2 2 1 0 auto at=3,3 delay=1", "show 2 2 1 0 gray", "wait", "wait 0 60 advice",
    "screenshot", "refresh full", "set cleaning count", "get cleaning", "get nothing"]


def encoded(request):
    words = request.split()
    return "\t".join(words).encode() + b"\n" + (PICTURES[words[3]] if words[0] == "show" else b"")


def facts_of_reply(body):
    if body.startswith(b"P6"):
        return ["ok", f"ppm={zlib.crc32(body):08x}"]
    return ["ok"] + [f"{index}={word}" for index, field in enumerate(body.decode().split("\t"))
                     for word in field.split()]


def ask_protocol_1(program, options, request):
    """Sends one request as the package of 0.2.0 does, and returns the facts of the reply.

    In protocol 1, messages and replies share one pipe, and no opening request is required.
    """
    done = subprocess.run([program, "serve", *options], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, input=encoded(request))
    messages, is_reply, reply = done.stdout.partition(b"\0")
    if not is_reply:
        return [f"exit={done.returncode}"]
    length, _, body = reply.partition(b"\n")
    assert int(length) == len(body) and messages[-1:] in b"\n", done.stdout[:200]
    return facts_of_reply(body)


def ask_protocol_2(program, options, request):
    """Sends one request as the package of 0.3.0 does, and returns the facts of the reply.

    In protocol 2, epdctl sends any notes and then a reply or an error, each preceded by its length.
    """
    said = io.BytesIO(subprocess.run([program, "serve", "--protocol=2", *options],
                                     stdout=subprocess.PIPE, input=encoded(request)).stdout)
    for header in said:
        kind, *numbers = header.decode().split()
        body = said.read(int(numbers[-1]))
        if kind == "error":
            return [f"error={numbers[0]}"]
        if kind == "ok":
            is_frame_number = request.startswith(("show", "command")) and body.isdigit()
            return ["ok", "frame"] if is_frame_number else facts_of_reply(body)
    return ["no-reply"]


def serve_previews(program):
    survey = {f"serve, preview: {request}": ask_protocol_1(program, ["--panel", PANEL], request)
              for request in REQUESTS if not request.startswith(("get", "screenshot"))}
    survey["serve, preview at 90: describe 1"] = ask_protocol_1(
        program, [f"--panel={PANEL}", "--rotation=90"], "describe 1")
    for request in REQUESTS_2:
        if not request.startswith(("get", "screenshot")):
            survey[f"serve 2, preview: {request}"] = ask_protocol_2(
                program, [f"--panel={PANEL},landscape"], request)
    return survey


def parameters(function):
    """Facts for each parameter: *NAME, POSITION:NAME if positional, and NAME= if optional."""
    facts = []
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind == parameter.VAR_KEYWORD:
            facts.append("**")
        elif parameter.kind != parameter.VAR_POSITIONAL:
            facts.append("*" + parameter.name)
            facts += [f"{position}:{parameter.name}"] * (parameter.kind != parameter.KEYWORD_ONLY)
            facts += [parameter.name + "="] * (parameter.default is not parameter.empty)
    return facts


def names(package):
    survey = {"python names": package.__all__}
    for name in package.__all__:
        kind = getattr(package, name)
        survey[f"python {name}"] = [f"is:{base.__name__}" for base in kind.__mro__]
        if issubclass(kind, Exception):
            survey[f"python {name}"].append(f"exit_status={kind.exit_status}")
            continue
        for method, function in inspect.getmembers(kind, inspect.isfunction):
            if not method.startswith("_") or method.endswith("__"):
                survey[f"python {name}.{method}"] = ["(exists)", *parameters(function)]
    return survey


def calls(package):
    """For each call on a PreviewPanel: what it returns or raises, and the picture afterwards."""
    from PIL import Image

    survey, flag = {}, Image.frombytes("RGB", (2, 2), PICTURES["3"]).resize((40, 20), 0)
    panel = package.PreviewPanel(PANEL, rotation=90)
    for call in ("name", "device", "size", "width", "height", "rotation", "colors",
                 "refresh_modes[0]", "show(flag, at=(3, 5))", "show(flag, at=(-9, 110), rotate=90)",
                 "show(flag, at=(90, 9), refresh='full', wait=False, timeout=5, dither='none')",
                 "wait(1)", "refresh()", "set(clean_after=9, invert=True)", "get('invert')",
                 "get('state')", "screenshot().mode", "show(flag, refresh='gray')",
                 "show(flag, at=(900, 0))", "show(flag, timeout=-1)", "show('photo.jpg')",
                 "set(nothing=1)", "get('nothing')", "show(flag, at=('50%', 0), box=(80, 40))",
                 "clear(at=(0, '50%'), box=('100%', 2), color='red')", "text('')",
                 "text('', box=(20, 20), allow_empty=True)", "clear()", "close()"):
        try:
            outcome = repr(eval("panel." + call, dict(panel=panel, flag=flag))).replace(" ", "")
        except Exception as error:
            outcome = f"raises:{type(error).__name__}"
        survey[f"python panel.{call}"] = [
            outcome, f"picture={zlib.crc32(panel.screenshot().tobytes()):08x}"]
    return survey


def package_text(program, source):
    """The survey of the package in `source`, in the text format of the recorded files."""
    return subprocess.check_output([sys.executable, "-B", __file__, source], text=True,
                                   env=os.environ | dict(EPDCTL=str(program)))


def run_lines(program, folder):
    """Surveys `epdctl run`.

    The script `draw` sends a picture through the stand-ins for spidev and RPi.GPIO. The script
    `other` sends a command of an UltraChip controller.
    """
    start = ("import spidev, RPi.GPIO as GPIO\nbus = spidev.SpiDev(0, 0)\n"
             "GPIO.setmode(GPIO.BCM); GPIO.setup(25, GPIO.OUT)\n"
             "def send(level, data): GPIO.output(25, level); bus.writebytes2(data)\n")
    (folder / "draw").write_text(start + "send(0, [36]); send(1, [15] * 4000); send(0, [32])")
    (folder / "other").write_text(start + "send(0, [97])")
    (folder / "fail").write_text("raise SystemExit(9)")
    survey, preview = {}, folder / "run.png"
    for line in ("--preview run.png --panel epd2in13-v4 " + command for command in (
            "PYTHON draw", "-- PYTHON draw --preview", "PYTHON other", "PYTHON fail", "true",
            "no-such-program", "./draw", "--device spi0.0 true",
            "--refresh auto PYTHON draw")):
        preview.unlink(missing_ok=True)
        words = line.replace("PYTHON", sys.executable + " -B").split()
        done = subprocess.run([program, "run", *words], capture_output=True, cwd=folder)
        survey[f"epdctl run {line}"] = facts = [f"exit={done.returncode}"]
        if preview.exists():
            from PIL import Image
            facts.append(f"picture={zlib.crc32(Image.open(preview).convert('L').tobytes()):08x}")
    return survey


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    import ssd16xx_epd

    for subject, facts in (names(ssd16xx_epd) | calls(ssd16xx_epd)).items():
        print(subject, " ".join(facts), sep="\t")
