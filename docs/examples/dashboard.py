#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""dashboard.sh in Python, with the same pixels. It needs the same packages."""
import io
import os
import subprocess
import time
from pathlib import Path

from PIL import Image
from ssd16xx_epd import Panel

calendar = Path.home() / "calendar.txt"
entries = calendar.read_text() if calendar.exists() else ""
disks = subprocess.check_output(["df", "-h", "--output=target,size,avail,pcent", "/"], text=True)
code = subprocess.check_output(["qrencode", "-m1", "-o-", f"http://{os.uname().nodename}.local"])

with Panel() as panel, panel.batch():
    panel.text(time.strftime("%H:%M"), box=("52%", "24%"), font="DejaVu Sans Bold")
    panel.text(time.strftime("%A %-d %B"), at=(0, "24%"), box=("52%", "10%"), color="red")
    for day, weather in enumerate(["⛅ 12°", "🌧️ 9°", "🌨️ -1°"]):
        panel.text(weather, at=(f"{52 + 16 * day}%", 0), box=("16%", "34%"), size=30)
    panel.clear(at=(0, "34%"), box=("100%", "1%"), color="red")
    panel.text(entries, at=(0, "35%"), box=("100%", "37%"), size=20, align="left", valign="top",
               allow_empty=True)
    panel.clear(at=(0, "72%"), box=("100%", "1%"), color="black")
    panel.text(disks, at=(0, "73%"), box=("78%", "27%"), font="Monospace")
    panel.show(Image.open(io.BytesIO(code)), at=("78%", "73%"), box=("22%", "27%"))
