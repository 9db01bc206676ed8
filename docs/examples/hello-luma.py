# SPDX-License-Identifier: GPL-2.0-only
"""A program for luma's OLED screens needs only another device. It needs python3-luma.core."""
from os.path import realpath

from luma.core.device import linux_framebuffer
from luma.core.framebuffer import full_frame
from luma.core.render import canvas

# Without bgr, red and blue change places. full_frame is for a width or height that is no multiple
# of 4, such as 122x250.
device = linux_framebuffer(realpath("/dev/epaper/fb"), framebuffer=full_frame(), bgr=True)
# Otherwise luma paints the screen black when the program ends.
device.persist = True
with canvas(device) as draw:
    draw.rectangle(device.bounding_box, fill="white")
    draw.text((10, 10), "Hello from luma", fill="black")
    draw.rectangle((10, 50, 109, 69), fill="red")
