# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random use. Whenever the state says settled, the glass must show the last frame.

EPD_SEED picks other walks, and EPD_STEPS multiplies their length.
"""
import os
import random
import time

from tests.lib.guest import (BLACK, DATASHEET_PANELS, RED, WHITE, YELLOW, Panel, case, every_panel,
                             read, suspend, write)
from tests.lib.guest.image import least_pitch
from tests.lib.guest.panel import INK_BLACK, INK_WHITE

SEED = [int(os.environ.get("EPD_SEED", 1))]
SCALE = int(os.environ.get("EPD_STEPS", 1))
LIMIT_S = 100000 * SCALE
INVERTED = bytes.maketrans(bytes([0, 85, 170, 255]), bytes([255, 170, 85, 0]))
TUNING = {
    "allow_partial": [0, 1, 1, 1], "clean_after": [0, 1, 5], "clean_limit": [0, 3, 50],
    "clean_delay_ms": [0, 700, 3000], "gather_ms": [0, 500], "pace_burst": [1, 3],
    "pace_interval_s": [0, 0, 30], "power_hold_ms": [0, 1200, 1800],
    "maintenance_interval_s": [0, 60, 86400], "border": ["white", "black", "floating"],
    "clean_interval_s": [0, 180],
}
LONGEST_REFRESH_S = 90


def variations_of(name):
    """Two dicts of the virtual panel's variations, {key: values}: fixed, and changeable later."""
    panel = Panel(name, trace=0)
    found = {"add": {}, "set": {}}
    for key, when, *values in map(str.split, read(panel.folder + "/variations").splitlines()):
        found[when][key] = values
    panel.remove()
    # The driver cannot detect that an OTP lacks the grey waveform, so if this panel uses one, every
    # variation of its OTP gets it.
    if any("gray" in value for value in found["add"].get("otp", [])):
        found["add"]["otp"] = [value if "gray" in value else value + ",gray"
                               for value in found["add"]["otp"]]
    return found["add"], found["set"]


class Walk:
    """Each step is a method. The walk keeps its own model of what the glass must show."""

    def __init__(self, name, seed):
        self.random = random.Random(f"{name} {seed}")
        choice = self.random.choice
        fixed, changing = variations_of(name)
        self.has_otp = bool(changing.pop("otp-time-percent", None))
        self.percent, self.most_percent = 100, None
        self.variant = {key: choice(values) for key, values in (fixed | changing).items()}
        self.panel = Panel(name, trace=0, seed=seed, rotation=choice([0, 0, 90, 180, 270]),
                           **self.variant)
        # The driver can find out that the OTP lacks a mode only by trying it.
        if "otp" in fixed and self.variant["otp"] != fixed["otp"][0]:
            self.panel.allowed_violations.add("no-waveform")
        self.modes = self.panel.modes
        self.settings = dict(refresh_mode="auto", dither="auto", invert=0)
        self.request = "auto"
        self.client = self.buffer = None
        self.source = (0, 0)
        self.fbdev = self.panel.fbdev()
        self.fbdev_image = self.fbdev.image()
        self.gray_rows = None  # The rows that fbdev has drawn over a client's grey picture
        self.scanout = None  # The (image, source) that the driver is showing, if it still exists
        self.wanted = self.panel.glass()  # None means that picture() must compute it
        self.drawn = self.gray = False
        self.log = []
        self.checks = 0

    def picture(self):
        if self.wanted is None:
            mode = self.settings["refresh_mode"] if self.request == "auto" else self.request
            self.gray = mode == "gray" or (mode == "auto" and self.gray_rows is not None)
            self.wanted = self.panel.reference(
                *self.scanout, gray=self.gray, dither=self.settings["dither"],
                invert=self.settings["invert"])
        return self.wanted

    def scan_out(self, image, source=(0, 0)):
        self.scanout, self.wanted, self.drawn = (image, source), None, True

    def freeze(self):
        self.picture()
        self.scanout = None

    def reconvert(self):
        if self.scanout:
            self.wanted = None

    def check(self):
        if self.panel.get("state") == "settled":
            self.panel.assert_glass(self.picture())
            self.checks += 1

    def paint(self, image):
        below = self.random.randrange
        width, height = 1 + below(40), 1 + below(40)
        # Clamping makes the edges far likelier than any other place.
        x = min(max(below(-20, image.width), 0), image.width - width)
        y = min(max(below(-20, image.height), 0), image.height - height)
        colors = self.random.choice([(), [BLACK, WHITE, RED, YELLOW], [WHITE], [BLACK]])
        return image.noise(below(1 << 30), (x, y, width, height), colors)

    def commit(self, *damage, **options):
        self.client.show(self.buffer, *damage, source=self.source, **options)
        self.scan_out(self.buffer, self.source)

    def pick_source(self):
        self.source = (self.random.randint(0, self.buffer.width - self.client.width),
                       self.random.randint(0, self.buffer.height - self.client.height))

    # Steps of a DRM client

    def flip(self):
        client, old = self.client, self.buffer
        format, spare = self.random.choice(client.formats), self.random.choice([0, 0, 13])
        width = client.width + spare
        self.buffer = client.buffer(width, client.height + spare, format,
                                    least_pitch(width, format) + 4 * spare, 64 * spare)
        self.paint(self.buffer)
        self.pick_source()
        self.commit()
        if old:
            old.remove()
        return format, self.source

    def damage(self):
        rects = [self.paint(self.buffer) for _ in range(self.random.choice([1, 1, 1, 3]))]
        self.commit(*rects)
        return rects

    def dirtyfb(self):
        rect = self.paint(self.buffer)
        self.buffer.dirty(rect)
        self.reconvert()
        return rect

    def redraw(self):
        rect = self.paint(self.buffer)
        self.pick_source()
        self.commit()
        return rect, self.source

    def ask(self, mode=None):
        self.request = mode or self.random.choice(self.modes + ["auto"] * 3)
        if self.random.random() < 0.5 and not mode:
            self.client.set_refresh(self.request)
            self.reconvert()
        else:
            self.commit(self.paint(self.buffer), refresh=self.request)
        return self.request

    def dpms(self):
        self.freeze()
        self.client.dpms(False)
        self.paint(self.buffer)
        self.idle()
        self.check()
        self.client.dpms(True)
        self.scan_out(self.buffer, self.source)

    def exit(self):
        self.freeze()
        self.client.close()
        self.client = self.buffer = None
        self.request = "auto"
        # The driver has copied the client's picture to /dev/fbN, as it was before invert.
        image = self.fbdev_image
        image.memory[:] = os.pread(self.fbdev.fd, len(image.memory), 0)
        assert self.wanted == self.panel.reference(image, gray=self.gray,
                                                   invert=self.settings["invert"])
        self.gray_rows = [] if self.gray else None

    # Steps while there is no DRM client

    def start(self):
        self.gray_rows = None
        self.client = self.panel.client()
        return self.flip()

    def write_fbdev(self):
        image = self.fbdev_image
        if self.gray_rows is not None and set(self.picture()) <= {INK_BLACK, INK_WHITE}:
            self.gray_rows = None
        _, y, _, height = rect = self.paint(image)
        self.fbdev.write(image, y * image.pitch, (y + height) * image.pitch)
        if self.gray_rows is not None:
            self.gray_rows += [y, y + height]
            if max(self.gray_rows) - min(self.gray_rows) == image.height:
                self.gray_rows = None
        self.scan_out(image)
        return rect

    # Steps at any time

    def convert(self):
        name, values = self.random.choice([("dither", ["auto", "none", "ordered"]),
                                           ("invert", [0, 1]),
                                           ("refresh_mode", self.modes + ["auto"] * 4)])
        value = self.random.choice(values)
        if name == "invert" and value != self.settings[name] and self.drawn:
            # The driver inverts its own copy, so this works even after the client has exited.
            self.wanted = self.wanted and self.wanted.translate(INVERTED)
        self.settings[name] = value
        self.panel.set(**{name: value})
        self.reconvert()
        return name, value

    def tune(self):
        name = self.random.choice(list(TUNING))
        value = self.random.choice(TUNING[name])
        if name != "allow_partial" or "partial" in self.modes:
            self.panel.set(**{name: value})
        return name, value

    def quick_bw(self):
        if self.panel.info.colors != "bw" and "partial" in self.modes:
            self.panel.set(quick_bw=self.random.choice([0, 1, 1]))

    def drift(self):
        """The glass warms or cools."""
        if self.has_otp:
            percent = self.percent * self.random.choice([0.6, 0.8, 0.95, 1.1, 1.5, 3])
            self.percent = int(min(max(percent, 60), self.most_percent))
            self.panel.inject(otp_time_percent=self.percent)
        return self.percent

    def sleep_delay(self):
        delay_ms = self.random.choice([0, 500, 20000, 360000])
        write(self.panel.device + "/power/autosuspend_delay_ms", delay_ms)
        return delay_ms

    def refresh_now(self):
        if self.drawn:
            self.panel.set(refresh=1)

    def idle(self):
        seconds = self.random.choice([0.02, 0.3, 1.5, 4, 30]) * self.random.uniform(0.7, 1.3)
        time.sleep(seconds)
        return round(seconds, 3)

    def power_cut(self):
        if self.panel.get("state") == "settled" and self.panel.stats().asleep:
            self.panel.inject(power_cut=1)

    def settle(self):
        self.panel.settle()

    def suspend(self):
        suspend()
        self.panel.assert_glass(self.picture())

    ANY_TIME = {convert: 5, tune: 5, sleep_delay: 1, refresh_now: 1, idle: 12, power_cut: 2,
                settle: 25, suspend: 1, drift: 8, quick_bw: 2}
    WITH_CLIENT = {flip: 3, damage: 25, dirtyfb: 5, redraw: 3, ask: 6, dpms: 2, exit: 2, **ANY_TIME}
    WITHOUT_CLIENT = {start: 15, write_fbdev: 15, **ANY_TIME}

    def take(self, step, *arguments):
        self.log.append(f"{len(self.log)} at {time.monotonic():.3f}: {step.__name__}")
        self.log[-1] += f" {step(self, *arguments) or ''}"
        self.check()

    def run(self, steps):
        """Divides the steps into equal parts, each of which starts in another refresh mode."""
        self.take(Walk.start)
        self.take(Walk.settle)
        start, end, _ = self.panel.refreshes()[0]
        self.most_percent = min(800, 100 * LONGEST_REFRESH_S / (end - start))
        for mode in self.modes:
            if not self.client:
                self.take(Walk.start)
            self.take(Walk.ask, mode)
            self.take(Walk.settle)
            for _ in range(steps // len(self.modes)):
                weights = self.WITH_CLIENT if self.client else self.WITHOUT_CLIENT
                self.take(self.random.choices(list(weights), weights.values())[0])
        self.take(Walk.settle)


@case(name=DATASHEET_PANELS[:2], steps=[200 * SCALE], seed=SEED, limit_s=LIMIT_S)
@case(name=DATASHEET_PANELS[2:], steps=[200 * SCALE], seed=SEED, limit_s=LIMIT_S, slow=True)
@case(name=["aes200200a00", "epd2in13-v1", "epd2in13-v2", "epd2in7-v2"], steps=[400 * SCALE],
      seed=SEED, limit_s=LIMIT_S, slow=True)
@case(name=every_panel, steps=[60 * SCALE], seed=SEED, limit_s=LIMIT_S, slow=True)
@case(name=["aes200200a00"], steps=[100 * SCALE], seed=SEED, limit_s=LIMIT_S,
      kernels=["6.1", "debug"])
def test_random_walk(name, steps, seed):
    walk = Walk(name, seed)
    try:
        walk.run(steps)
    except Exception as error:
        error.add_note("\n".join([f"rotation {walk.panel.rotation}, {walk.settings}, request "
                                  f"{walk.request}, {walk.variant}; the last steps:",
                                  *walk.log[-25:]]))
        raise
    assert walk.checks >= steps // 10
    assert not walk.panel.stats().refreshes_aborted and not walk.panel.counters().errors
    return dict(steps=len(walk.log), checks=walk.checks, refreshes=walk.panel.stats().refreshes)
