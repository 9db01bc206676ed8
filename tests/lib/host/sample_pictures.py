# SPDX-License-Identifier: GPL-2.0-only
"""Typical pictures that users show, for the tests, the benchmark and the comparison sheets."""
import math

from PIL import Image, ImageDraw, ImageFont, ImageOps

# A portrait of Grace Hopper by the US Navy, in the public domain
PORTRAIT = "/usr/share/matplotlib/mpl-data/sample_data/grace_hopper.jpg"
SIZE = (400, 300)
BLUE, ORANGE, GREEN, CRIMSON = "#1f77b4", "#ff7f0e", "#2ca02c", "#d62728"


def font(size, style=""):
    return ImageFont.truetype(f"DejaVuSans{style}.ttf", size)


def photograph(size=SIZE):
    return ImageOps.fit(Image.open(PORTRAIT), size, Image.LANCZOS, centering=(0.5, 0.25))


def screenshot():
    picture = Image.new("RGB", SIZE, "#f6f8fa")
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, 399, 29), "#24292f")
    draw.text((10, 7), "Departures", "white", font(14, "-Bold"))
    draw.text((270, 9), "updated at 09:41", "#9aa4af", font(12))
    for row, (size, color, words) in enumerate([
            (13, "#24292f", "09:44  Harbour via Market Street, platform 2"),
            (12, "#0969da", "09:51  Airport express, change at Central"),
            (11, "#57606a", "10:02  University and Botanic Garden, all stops"),
            (11, CRIMSON, "10:09  Cancelled because of works on the line"),
            (10, "#8c959f", "10:15  Old Town circular, low floor, bicycles allowed"),
            (9, "#24292f", "10:28  The quick brown fox jumps over the lazy dog 0123456789")]):
        draw.text((10, 38 + 26 * row), words, color, font(size))
        draw.line((10, 57 + 26 * row, 389, 57 + 26 * row), "#d0d7de")
    for left, fill, color, words in [(10, "#0969da", "white", "Buy a ticket"),
                                     (140, "#d0d7de", "#24292f", "Timetable"),
                                     (270, "#ffd33d", "#24292f", "2 warnings")]:
        draw.rounded_rectangle((left, 196, left + 119, 221), 5, fill)
        draw.text((left + 60, 209), words, color, font(12), anchor="mm")
    draw.rectangle((10, 232, 389, 289), "#282c34")
    for row, (color, words) in enumerate([("#98c379", "$ uptime"),
                                          ("#abb2bf", " 09:41:07 up 12 days, load 0.08"),
                                          ("#61afef", "$ vcgencmd measure_temp")]):
        draw.text((16, 237 + 16 * row), words, color, font(11, "Mono"))
    return picture


def chart():
    """A chart at twice the screen's size, as plotting libraries make them."""
    picture = Image.new("RGB", (800, 600), "white")
    draw = ImageDraw.Draw(picture)
    draw.text((400, 26), "Energy by day, kWh", "#333333", font(28), anchor="mm")
    for step in range(5):
        y = 540 - 110 * step
        draw.line((70, y, 780, y), "#cccccc", 2)
        draw.text((58, y), str(5 * step), "#666666", font(22), anchor="rm")
    for day, name in enumerate("Mon Tue Wed Thu Fri".split()):
        for series, color in enumerate([BLUE, ORANGE, "#c7c7c7"]):
            left = 90 + 140 * day + 36 * series
            draw.rectangle((left, 440 - (day * 53 + series * 71) % 130, left + 33, 540), color)
        draw.text((144 + 140 * day, 568), name, "#666666", font(22), anchor="mm")
    for color, phase in (CRIMSON, 0), (GREEN, 2):
        draw.line([(x, 200 + 60 * math.sin(x / 90 + phase)) for x in range(70, 781, 5)], color, 4,
                  joint="curve")
    for left, color, name in (200, BLUE, "solar"), (350, ORANGE, "grid"), (490, "#c7c7c7", "gas"):
        draw.rectangle((left, 60, left + 39, 83), color)
        draw.text((left + 50, 72), name, "#333333", font(22), anchor="lm")
    draw.line((70, 100, 70, 540, 780, 540), "#333333", 2)
    return picture


SKY = "#abcadc"
# Parts of the sky that the sails, the mast and the ropes enclose
SKY_POCKETS = [(left, top, left + 22, top + 3) for left in (172, 206) for top in (103, 153, 203)]


def ship():
    picture = Image.new("RGB", SIZE, SKY)
    draw = ImageDraw.Draw(picture)
    for top in range(57, 250, 50):
        draw.rectangle((140, top, 259, top + 44), "white")
    for x, width in (168, 1), (200, 4), (231, 1):
        draw.line((x, 30, x, 260), "#505866", width)
    draw.polygon((100, 260, 300, 260, 280, 285, 120, 285), "#0e1629")
    return picture


DASHBOARD_PHOTOGRAPH = (220, 44, 390, 224)


def dashboard():
    picture = Image.new("RGB", SIZE, "#f0f2f5")
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, 399, 33), "#3367a8")
    draw.text((10, 8), "Monday 9 December", "white", font(16, "-Bold"))
    draw.rounded_rectangle((10, 44, 209, 223), 8, "white", "#d8dadf")
    draw.text((20, 50), "21.5°", "#222222", font(48, "-Bold"))
    draw.text((20, 112), "Light rain until noon", "#65676b", font(13))
    draw.text((20, 134), "Frost tonight", ORANGE, font(16))
    draw.text((20, 160), "Window open: kitchen", CRIMSON, font(13))
    draw.rectangle((20, 192, 199, 209), "#dddddd")
    draw.rectangle((20, 192, 139, 209), GREEN)
    picture.paste(photograph((170, 180)), DASHBOARD_PHOTOGRAPH)
    draw.text((10, 232), "Born on this day in 1906: Grace Hopper", "#444444", font(12))
    picture.paste(Image.linear_gradient("L").rotate(90).resize((380, 32)), (10, 256))
    return picture
