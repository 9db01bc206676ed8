# SPDX-License-Identifier: GPL-2.0-only
"""Writes small bus traces by hand, and replays them."""
import functools
import json
import random
import subprocess

from PIL import Image

from vm.common import CHECKOUT

TOOLS = CHECKOUT / "tools"
BLACK, WHITE, RED, YELLOW = (0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0)
DARK, LIGHT, SMUDGED = (85, 85, 85), (170, 170, 170), (128, 128, 128)


@functools.cache
def built(program):
    """The path of the built program. Calling it directly skips the wrapper script's build check."""
    return subprocess.check_output([TOOLS / "vpanel/build-host", program], text=True).strip()


def replay(*arguments):
    return subprocess.run([built("epd-replay"), *arguments], capture_output=True, text=True,
                          errors="replace")


def noise(size, seed, inks=(BLACK, WHITE)):
    image = Image.new("RGB", size)
    image.putdata(random.Random(seed).choices(inks, k=size[0] * size[1]))
    return image


def kinds(run):
    return {violation["kind"] for violation in run["violations"]}


def wrong_pixels(run):
    return [expect["wrong_pixels"] for expect in run["expects"]]


class Trace:
    """Builds the trace of a correct driver step by step, so a test can omit or misuse a step."""

    def __init__(self, directory, controller="ssd1681", size=(24, 10), colors="bw", offset=0,
                 keys="pingpong=off clock=4000000"):
        self.directory, self.controller = directory, controller
        self.size, self.offset = size, offset
        self.row_bytes = (offset + size[0] + 7) // 8
        self.path = directory / "made.trace"
        self.time = 0
        self.lines = [f"0 glass controller={controller} size={size[0]}x{size[1]} "
                      f"colours={colors} offset={offset} {keys}"]

    def event(self, text):
        self.lines.append(f"{self.time} {text}")
        return self

    def sleep(self, ms):
        self.time += ms * 1000
        return self

    def set(self, *settings):
        self.lines += [f"# at {self.time} set {setting}" for setting in settings]
        return self

    def send(self, code, data=b""):
        self.event(f"cmd {code:02x}")
        data = bytes.fromhex(data) if isinstance(data, str) else bytes(data)
        return self.event("data " + data.hex(" ")) if data else self

    def read(self, code, count):
        return self.send(code).event("read" + " 00" * count)

    def wait(self):
        return self.event("wait")

    def start(self, sequence):
        return self.send(0x22, [sequence]).send(0x20)

    def run(self, sequence):
        return self.start(sequence).wait()

    def pulse_reset(self, ms=2):
        return self.event("reset 0").sleep(ms).event("reset 1").sleep(10)

    def y(self, row):
        return row.to_bytes(1 if self.controller == "il3895" else 2, "little")

    def x(self, byte, last=False):
        if self.controller == "ssd1677":
            return (byte * 8 + 7 * last).to_bytes(2, "little")
        return bytes([byte])

    def window(self, first, last, mode=3):
        self.send(0x11, [mode])
        self.send(0x44, self.x(first[0]) + self.x(last[0], last=True))
        self.send(0x45, self.y(first[1]) + self.y(last[1]))
        return self.send(0x4e, self.x(first[0])).send(0x4f, self.y(first[1]))

    def wake(self, scan=0, reset_ms=2):
        self.pulse_reset(reset_ms).send(0x12).sleep(10).wait()
        self.send(0x01, self.y(self.size[1] - 1) + bytes([scan]))
        if self.controller in ("il3895", "ssd1608", "ssd1675a"):
            self.send(0x1a, "19 00")
        else:
            self.send(0x18, "80")
        return self.window((0, 0), (self.row_bytes - 1, self.size[1] - 1))

    def bits(self, image, inks=(WHITE,)):
        plane = Image.new("1", (self.row_bytes * 8, self.size[1]))
        part = Image.new("1", self.size)
        part.putdata([pixel in inks for pixel in image.getdata()])
        plane.paste(part, (self.offset, 0))
        return plane.tobytes()

    def write(self, code, image, inks=(WHITE,)):
        return self.send(code, self.bits(image, inks))

    def full(self, image):
        return self.write(0x24, image).write(0x26, image).run(0xf7)

    def expect(self, image):
        name = f"expect-{len(self.lines)}.png"
        image.save(self.directory / name)
        return self.event(f"expect {name}")

    def save(self):
        self.path.write_text("\n".join(self.lines) + "\n")
        return self.path

    def play(self, *options):
        """Replays the trace with --strict, and returns the report of the first run."""
        done = replay("--strict", "--json", *options, self.save())
        assert done.returncode in (0, 1), done.stderr
        run = json.loads(done.stdout)["runs"][0]
        assert done.returncode == (not run["ok"])
        return run

    def passes(self, *options):
        run = self.play(*options)
        assert not run["violations"] and not any(wrong_pixels(run))
        return run


def one_phase_lut(controller, levels, frames=15):
    """A LUT whose only phase puts @levels (1 towards black, 2 towards white) on L0 to L3."""
    packed = sum(level << 2 * lut for lut, level in enumerate(levels))
    if controller == "il3895":
        return bytes([packed] + [0] * 15 + [frames] + [0] * 12)
    if controller == "ssd1608":
        return bytes([packed] + [0] * 19 + [frames] + [0] * 9)
    if controller in ("ssd1683", "ssd1685"):
        lut = bytearray(227)
        for level, start in zip(levels, (168, 126, 84, 42)):
            lut[start:start + 7] = [1, level << 6 | frames, 0, 0, 0, 1, 0]
        lut[224] = 2
        return lut
    size, groups, rates = {"ssd1675a": (70, 7, None), "ssd1619a": (70, 7, None),
                           "ssd1675b": (100, 10, None), "ssd1677": (105, 10, 100),
                           "ssd1680": (153, 12, 144), "ssd1681": (153, 12, 144)}[controller]
    lut = bytearray(size)
    for index, level in enumerate(levels):
        lut[index * groups] = level << 6
    lut[5 * groups] = frames
    if rates:
        lut[rates] = 0x20
    return lut


FULL_LEVELS, PARTIAL_LEVELS = (1, 2, 1, 2), (0, 2, 1, 0)
