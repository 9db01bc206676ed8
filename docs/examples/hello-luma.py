# SPDX-License-Identifier: GPL-2.0-only
"""Running a luma OLED program on e-paper: only the device changes. Needs python3-luma.core."""
from os.path import realpath

from luma.core.device import linux_framebuffer
from luma.core.framebuffer import full_frame
from luma.core.render import canvas

# Without bgr, red and blue are swapped. full_frame is needed if the width or height is not a
# multiple of 4, as with 122x250.
device = linux_framebuffer(realpath("/dev/epaper/fb"), framebuffer=full_frame(), bgr=True)
# Otherwise luma paints the screen black when the program ends.
device.persist = True
with canvas(device) as draw:
    draw.rectangle(device.bounding_box, fill="white")
    draw.text((10, 10), "Hello from luma", fill="black")
    draw.rectangle((10, 50, 109, 69), fill="red")
