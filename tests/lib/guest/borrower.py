# SPDX-License-Identifier: GPL-2.0-only
"""Command lines for epd-borrower (borrower.c), which drives an SSD1681 through spidev."""
import os

# Steps that start a refresh. START turns the drive voltage off afterwards, and START_POWERED leaves
# it on.
START, START_POWERED = ["22f7", "20"], ["22f4", "20"]
REFRESH = [*START, "low"]
SLEEP = ["1001"]


def random_picture(width, height):
    """Return a random picture twice: as the controller's RAM, and in the form of Panel.glass()."""
    pitch = (width + 7) // 8
    ram = os.urandom(pitch * height)
    bits = f"{int.from_bytes(ram, 'big'):0{8 * len(ram)}b}".encode()
    rows = (bits[8 * pitch * row:][:width] for row in range(height))
    return ram, b"".join(rows).translate(bytes.maketrans(b"01", b"\0\xff"))


def load_steps(width, height, file):
    last_row = (height - 1).to_bytes(2, "little").hex()
    return ["reset", "low", "12", "low", f"01{last_row}00", "1103", f"4400{(width - 1) // 8:02x}",
            f"450000{last_row}", "1880", "4e00", "4f0000", "24", "@" + file]


def load(panel):
    """Return the steps that load a random picture into the RAM, and the glass that it gives."""
    ram, glass = random_picture(panel.width, panel.height)
    with open("/tmp/borrowed.bin", "wb") as file:
        file.write(ram)
    return load_steps(panel.width, panel.height, file.name), glass


def borrower(panel, *steps):
    virtual = f"/sys/devices/platform/epd-virt-gpio.{panel.number}"
    # An emulated Raspberry Pi has no virtual GPIO chip, and uses its own gpiochip0.
    names = os.listdir(virtual) if os.path.exists(virtual) else ["gpiochip0"]
    chip, = (name for name in names if name.startswith("gpiochip"))
    return ["epd-borrower", "/dev/spidev" + panel.info.device[3:], "/dev/" + chip, *steps]
