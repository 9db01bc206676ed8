# SPDX-License-Identifier: GPL-2.0-only
"""Boxes, batches, writes to /dev/fbN and drawing in its mapping, all at the same time.

The screen is cut into cells with unaligned edges, which are dealt out to the four programs at
random. Each cell is drawn once, so a pixel that is lost stays lost.
"""
import os
import random
import subprocess
import threading
import time

from tests.lib.guest import BLACK, RED, WHITE, Image, case
from tests.lib.guest.commands import COLOR, MONO, PROGRAM, WRITABLE, epdctl, quiet_panel, tool_case

CELLS_A_SIDE = 6
CELLS_A_BATCH = 3
ROTATIONS = [0, 90, 180, 270]


def cells_of(image, rng):
    def edges(side):
        step = side // CELLS_A_SIDE
        return [0, *(n * step + rng.randrange(-7, 8) for n in range(1, CELLS_A_SIDE)), side]

    columns, rows = edges(image.width), edges(image.height)
    return [(left, top, right - left, bottom - top)
            for left, right in zip(columns, columns[1:]) for top, bottom in zip(rows, rows[1:])]


def rows_of(image, cell):
    """The offset and the bytes of each of the cell's rows."""
    x, y, width, height = cell
    for offset in range(y * image.pitch + 4 * x, (y + height) * image.pitch, image.pitch):
        yield offset, image.memory[offset:offset + 4 * width]


def show_command(image, cell):
    pixels = b"".join(row for _, row in rows_of(image, cell))
    rgb = bytearray(3 * len(pixels) // 4)
    rgb[0::3], rgb[1::3], rgb[2::3] = pixels[2::4], pixels[1::4], pixels[0::4]
    path = "/tmp/cell-%d-%d.ppm" % cell[:2]
    with open(path, "wb") as file:
        file.write(b"P6 %d %d 255\n" % cell[2:] + rgb)
    return f"{PROGRAM} show --no-wait --at {cell[0]},{cell[1]} {path}"


def draw_slowly(image, cells, put, seconds, seed):
    """Gives the cells' rows to put(), in a random order and spread over about `seconds`."""
    rng = random.Random(seed)
    rows = [row for cell in cells for row in rows_of(image, cell)]
    rng.shuffle(rows)
    for offset, data in rows:
        put(offset, data)
        time.sleep(rng.uniform(0, 2 * seconds / len(rows)))


@tool_case(name=[MONO], rotation=[90], seed=[1])
@tool_case(name=[MONO], rotation=ROTATIONS, seed=[1], slow=True)
@tool_case(name=[COLOR], rotation=ROTATIONS, seed=[2], slow=True)
@tool_case(name=[MONO], rotation=[270], seed=[3], kernels=("6.1", "newest"))
@case(name=[COLOR], rotation=[90], seed=[4], kernels=("debug",), vm=(*WRITABLE, "--set", "cpus=2"))
def test_every_region_ends_exact(name, rotation, seed):
    rng = random.Random(1000 * seed + rotation)
    panel = quiet_panel(name, rotation=rotation, trace=0)
    panel.set(pace_interval_s=0)
    epdctl("clear", "--no-wait")
    fbdev = panel.fbdev()
    mapped = fbdev.map()
    wanted = Image(fbdev.width, fbdev.height, pitch=fbdev.pitch)
    wanted.noise(seed, colors=[BLACK, WHITE] + [RED] * (name == COLOR))

    cells = cells_of(wanted, rng)
    rng.shuffle(cells)
    boxes, batched, written, drawn = (cells[n::4] for n in range(4))
    commands = [show_command(wanted, cell) for cell in batched]
    batches = [f"{PROGRAM} batch --no-wait sh -ec '{'; '.join(commands[n:n + CELLS_A_BATCH])}'"
               for n in range(0, len(commands), CELLS_A_BATCH)]
    began = time.monotonic()
    epdctl("clear", "--no-wait", "--box", "8x8")
    # Estimate how long the two scripts will take, so that the threads draw for as long.
    seconds = 2 * (time.monotonic() - began) * (len(boxes) + len(batched))

    def assign(offset, data):
        mapped.memory[offset:offset + len(data)] = data

    scripts = [subprocess.Popen(["sh", "-ec", "; ".join(lines)])
               for lines in ([show_command(wanted, cell) for cell in boxes], batches)]
    threads = [
        threading.Thread(target=draw_slowly, args=(wanted, own, put, seconds, rng.random()))
        for own, put in [(written, lambda offset, data: os.pwrite(fbdev.fd, data, offset)),
                         (drawn, assign)]]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [script.wait() for script in scripts] == [0, 0]
    panel.expect(wanted)
    assert panel.reference(mapped) == panel.glass()
