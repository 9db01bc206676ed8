# SPDX-License-Identifier: GPL-2.0-only
"""Changes to /dev/fbN that reach the end of a row. Kernels before 7.3 misreport their damage."""
import os

from tests.lib.guest import ALL_KERNELS, Panel, case

KERNELS = (*ALL_KERNELS, "newest")
WHITE, BLACK = 0xffffff, 0


def white_fbdev(name):
    panel = Panel(name, trace=0)
    fbdev = panel.fbdev()
    mapped = fbdev.map()
    mapped.fill(WHITE)
    panel.expect(mapped)
    return panel, fbdev, mapped


# On both panels, the framebuffer's last page lies within its last row.
@case(name=["epd4in2-v2", "aes200200a00"], kernels=KERNELS)
def test_last_pixels_of_a_mapping(name):
    panel, fbdev, mapped = white_fbdev(name)
    for color, count in (BLACK, 1), (BLACK, 60), (WHITE, 30):
        mapped.fill(color, (fbdev.width - count, fbdev.height - 1, count, 1))
        panel.expect(mapped)


@case(kernels=KERNELS)
def test_row_end_reported_together_with_a_change_further_left():
    panel, fbdev, mapped = white_fbdev("aes200200a00")
    # At real-time priority, both writes happen before the kernel's damage worker runs.
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    try:
        os.pwrite(fbdev.fd, bytes(40), 7 * fbdev.pitch)
        os.pwrite(fbdev.fd, bytes(40), 9 * fbdev.pitch - 40)
    finally:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    panel.expect(mapped)
