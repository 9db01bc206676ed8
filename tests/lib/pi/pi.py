# SPDX-License-Identifier: GPL-2.0-only
"""A stand-in for a Raspberry Pi: a root file system to boot or chroot into, and the firmware."""
import contextlib
import itertools
import os
import re
import zlib
from pathlib import Path

import pytest
from PIL import Image

from tests.lib.host.scratch_root import ScratchRoot, Unavailable
from tests.lib.manual import code_blocks, page
from tests.lib.pi import debian13
from tests.lib.pi.machine import CONSOLE, DESKTOP, Machine
from vm.common import CHECKOUT, cache_dir, run

SOURCE = Path(os.environ.get("EPD_DRIVER_SOURCE") or CHECKOUT).resolve()
# Shell functions for running the manual's commands in a chroot, which needs no sudo and has no user
# to answer apt's questions. Older READMEs lack "apt update".
AS_TYPED = """
sudo() { "$@"; }
apt() {
    set -- apt-get -y --no-install-recommends "$@"
    "$@" || { apt-get update && "$@"; }
}
"""


def recipe(heading):
    return code_blocks(page("docs/using/desktop.md"), heading=heading + "\n")[0]


class Pi:
    def __init__(self, root, folder):
        self.root, self.folder = root, folder
        self.boots = itertools.count(1)

    def type_in(self, folder, commands):
        return self.root.run(f"{AS_TYPED}\ncd {folder}\n{commands}")

    def follow_readme(self, source=SOURCE):
        """Runs the README's installation commands, up to `sudo reboot`."""
        readme = self.root.run(f"cat {source}/README.md")
        block = next(block for block in code_blocks(readme) if "make install" in block)
        return self.type_in(source, block.split("sudo reboot")[0])

    def kernel(self):
        return run(["ls", "-v", self.root / "/usr/lib/modules"]).split()[-1]

    def panel(self):
        return re.search(r"^dtoverlay=ssd16xx-epd,([\w-]+)",
                         (self.root / "/boot/firmware/config.txt").read_text(), re.MULTILINE)[1]

    def boot(self, *, desktop, hdmi, words="", panel_keys=""):
        folder = self.folder / f"boot-{next(self.boots)}"
        folder.mkdir()
        return Machine(self.root, self.kernel(), folder, f"panel={self.panel()} {panel_keys}",
                       hdmi, desktop, words)

    def use_modules_dep(self, machine):
        """Configures MODULES=dep, as on a Pi: the initramfs gets the drivers of present devices.

        Building an initramfs takes minutes under emulation, so it is built in the chroot, from a
        copy of the relevant parts of the running machine's sysfs.
        """
        machine.run("""
            mkdir /var/sys; cd /sys
            find class/drm devices/platform/epd-virt* bus/spi bus/platform/drivers/epd-virt* \\
                module/*epd* \\( -type l -o -name modalias \\) \\
                -exec cp -P --parents -t /var/sys {} +
            sync""")
        # Disable mkinitramfs's search for the root disk, which would fail in the chroot.
        self.root.run("""
            cp -a /var/sys/. /sys
            echo 'MODULES=dep; dep_add_modules_mount() { :; }' >/etc/initramfs-tools/conf.d/pi""")

    def in_initramfs(self):
        return re.findall(r".*ssd16xx.*",
                          self.root.run(f"lsinitramfs /boot/initrd.img-{self.kernel()}"))

    def show_photo(self, machine):
        """Shows photo.jpg, checks the glass against a preview, and returns the picture's CRC."""
        said = machine.run("epdctl show photo.jpg", user="pi")
        self.root.run("cd /home/pi; epdctl show photo.jpg --preview /tmp/wanted.png"
                      f" --panel {self.panel()}")
        # Given a Path, Pillow resolves it, and so leaves the mount namespace.
        wanted = Image.open(str(self.root / "/tmp/wanted.png")).convert("L").tobytes()
        assert not said, said
        assert machine.glass().tobytes() == wanted, "the glass does not show the photo"
        return f"{zlib.crc32(wanted):08x}"


@contextlib.contextmanager
def fresh_pi(folder):
    if os.geteuid():
        pytest.skip("making a Debian system needs root")
    (folder / "mount").mkdir()
    base = debian13.desktop()
    try:
        root = ScratchRoot(folder / "mount", CHECKOUT, SOURCE, cache_dir(), base=base)
    except Unavailable as reason:
        pytest.skip(f"cannot make a throw-away root: {reason}")
    try:
        root.run(f"{CHECKOUT}/tests/lib/pi/prepare {CHECKOUT}/tools/vpanel")
        Image.effect_mandelbrot((600, 400), (-2, -1, 1, 1), 30).save(root / "/home/pi/photo.jpg")
        Image.new("RGB", (64, 64), DESKTOP).save(root / "/usr/share/green.png")
        yield Pi(root, folder)
    finally:
        root.close()


def nobody_has_the_panel(machine):
    assert not machine.holders(), f"{machine.holders()} has the panel"
    assert machine.control("console_active") == "0", "the console has the panel"


def nobody_has_drawn(machine):
    nobody_has_the_panel(machine)
    assert machine.refreshes() == 0, "something has drawn on the panel"


def expect_console_on_hdmi(machine):
    machine.run(r"printf '\033[41m\033[2J' >/dev/tty1")
    machine.expect_on_hdmi(CONSOLE)
