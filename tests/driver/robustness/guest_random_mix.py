# SPDX-License-Identifier: GPL-2.0-only
"""A random mix of programs that force no refresh mode stays within the rate limit on flashes."""
import random
import time

from tests.lib.guest import BLACK, RED, WHITE, case, kernel_log
from tests.lib.guest.commands import WRITABLE, epdctl, picture, quiet_panel, show
from tests.lib.guest.python import run_program


def kms_burst(panel, rng):
    client = panel.client()
    buffer = client.buffer()
    for _ in range(rng.randint(1, 8)):
        side = rng.choice([8, 100])
        inks = rng.choice([[BLACK, WHITE], [BLACK, WHITE, RED]])
        client.show(buffer, buffer.noise(rng.getrandbits(30), (0, 0, side, side), inks))
        time.sleep(rng.choice([0.02, 0.6]))
    client.close()


def fbdev_picture(panel, rng):
    fbdev = panel.fbdev()
    image = fbdev.image()
    image.noise(rng.getrandbits(30))
    fbdev.write(image)
    panel.get("newest_frame")
    fbdev.close()


def python_package(panel, rng):
    from PIL import Image

    import ssd16xx_epd

    screen = ssd16xx_epd.Panel()
    size = rng.choice([(24, 24), screen.size])
    screen.show(Image.frombytes("L", size, rng.randbytes(size[0] * size[1])), at=(0, 0), wait=False)


def vendor_loop(panel, rng):
    """A vendor-style program. It asks for full refreshes, but `epdctl run` rate-limits them."""
    kind, planes = ("Mono", "plane") if panel.info.colors == "bw" else ("Color", "plane, planes[8]")
    run_program(f"s, planes = screen(screens.{kind}, {panel.width}, {panel.height})\n"
                f"for plane in planes[{rng.randint(0, 5)}:][:2]: s.clear(); s.display({planes})",
                *rng.choice([[], ["--refresh", "auto"]]))


ACTIONS = [
    python_package,
    vendor_loop,
    kms_burst,
    kms_burst,
    fbdev_picture,
    lambda panel, rng: show(panel, "--no-wait"),
    lambda panel, rng: epdctl("show", "-", "--at", "8,8", "--no-wait", input=picture(24, 24)[1]),
    lambda panel, rng: epdctl("clear", "--no-wait"),
    lambda panel, rng: panel.set(invert=rng.randint(0, 1)),
    lambda panel, rng: panel.set(border=rng.choice(["black", "white"])),
    lambda panel, rng: panel.set(dither=rng.choice(["auto", "none", "ordered"])),
    lambda panel, rng: panel.inject(otp_time_percent=rng.choice([80, 100, 130])),
]
GLASS = ["epd2in13-v4", "dee152152a", "epd2in13b-v4", "epd2in9b-v4"]


@case(name=GLASS, seed=[2], steps=[80], vm=WRITABLE, slow=True)
def test_mix_never_exceeds_the_pace_and_ends_right(name, seed, steps):
    rng = random.Random(seed)
    panel = quiet_panel(name, trace=0)
    if name == "epd2in9b-v4":
        panel.set(quick_bw=1)
    # Use colour glass's stricter rate limit, so that every panel soon reaches it.
    burst, interval_s = 3, 180
    panel.set(pace_burst=burst, pace_interval_s=interval_s)
    flashes = set()
    for _ in range(steps):
        rng.choice(ACTIONS)(panel, rng)
        time.sleep(rng.choices([0.1, 4, 20, 130], [4, 10, 3, 1])[0])
        flashes |= {start for start, _, kind in panel.refreshes() if kind != "partial"}
    panel.set(invert=0)
    glass, _ = show(panel)
    panel.assert_glass(glass)

    starts = sorted(flashes)
    assert len(starts) > burst, "too few flashes to meet the limit"
    for first, began in enumerate(starts):
        for count, start in enumerate(starts[first:], 1):
            # The rate limit counts from the controller's wake-up, up to 1 s before the flash.
            assert count <= burst + (start - began + 1) / interval_s, starts
    assert not panel.counters().errors and not kernel_log.complaints()
