#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""A menu for two buttons: one moves down, and the other runs a command and shows its output.

It needs python3-gpiozero. On a computer without buttons, set GPIOZERO_PIN_FACTORY=mock.
"""
import queue
import subprocess

from gpiozero import Button
from PIL import Image, ImageDraw, ImageFont
from ssd16xx_epd import Panel

DOWN_PIN, SELECT_PIN = 5, 6
MENU = [
    ("Name", "uname -n"),
    ("Address", "hostname -I"),
    ("Kernel", "uname -r"),
    ("Uptime", "uptime -p"),
]


def draw_menu(size: tuple[int, int], chosen: int, output: str) -> Image.Image:
    width, height = size
    row = min(height // (len(MENU) + 1), width // 5)
    font = ImageFont.truetype("DejaVuSans.ttf", row * 3 // 4)
    image = Image.new("1", size, "white")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, chosen * row, width, (chosen + 1) * row - 1), "black")
    for number, (title, _) in enumerate(MENU):
        ink = "white" if number == chosen else "black"
        draw.text((6, number * row + row // 2), title, ink, font, anchor="lm")
    draw.line((0, height - row, width, height - row), "black")
    draw.text((6, height - row // 2), output, "black", font, anchor="lm")
    return image


# gpiozero reports presses from a thread of its own, so they are queued for the loop below.
presses: queue.Queue[Button] = queue.Queue()
down, select = Button(DOWN_PIN, bounce_time=0.02), Button(SELECT_PIN, bounce_time=0.02)
down.when_pressed = select.when_pressed = lambda button: presses.put(button)

with Panel() as panel:
    chosen, output = 0, ""
    while True:
        # With wait=False, several quick presses are shown by a single refresh.
        panel.show(draw_menu(panel.size, chosen, output), wait=False)
        if presses.get() is down:
            chosen, output = (chosen + 1) % len(MENU), ""
        else:
            output = subprocess.getoutput(MENU[chosen][1]).partition("\n")[0]
