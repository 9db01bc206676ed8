# SPDX-License-Identifier: GPL-2.0-only
"""Debian 13 root file systems, each bootstrapped once into the cache and then only read."""
import shutil

from vm.common import cache_dir, digest, locked, note, program, run
from vm.debian import KEYRING, mirrors

SYSTEM = """linux-image-amd64 linux-headers-amd64 systemd-sysv udev dbus libpam-systemd login sudo
    kbd initramfs-tools zstd plymouth plymouth-themes lightdm labwc swaybg weston cage foot
    fonts-dejavu-core python3-gi gir1.2-gtk-3.0""".split()
# The tests install the packages that the README names. Including them here saves that download.
BUILD_TOOLS = """git ca-certificates make gcc dkms device-tree-compiler pkg-config libdrm-dev
    libgdk-pixbuf-2.0-dev libjpeg-dev libpango1.0-dev python3-pil""".split()
# The default, MODULES=most, takes most of a minute.
SMALL_INITRAMFS = ('mkdir -p "$1/etc/initramfs-tools/conf.d" &&'
                   ' echo MODULES=list >"$1/etc/initramfs-tools/conf.d/modules"')


def cached(name, make):
    """The folder `name` of the cache, which `make(folder)` creates if it is missing."""
    home = cache_dir() / "debian13"
    with locked(home / "locks" / name):
        if not (home / name).exists():
            note(f"fetching {home / name}")
            partial = home / f"{name}.partial"
            shutil.rmtree(partial, ignore_errors=True)
            make(partial)
            partial.rename(home / name)
    return home / name


def bootstrap(folder, *options):
    # Use a mount namespace, so that an interrupted run leaves no mounts in a folder that is later
    # deleted.
    run(["unshare", "--mount", program("mmdebstrap"), "--quiet", "--mode=root", "--variant=apt",
         f"--keyring={KEYRING}", "--dpkgopt=force-unsafe-io", *options, "trixie", folder,
         f"deb {mirrors()[0]} trixie main"])


def minimal():
    """A root with only apt, a kernel and its headers, which Raspberry Pi OS also comes with."""
    return cached("minimal", lambda folder: bootstrap(
        folder, "--include=linux-image-amd64,linux-headers-amd64",
        f"--setup-hook={SMALL_INITRAMFS}"))


def desktop():
    packages = SYSTEM + BUILD_TOOLS
    return cached(f"desktop-{digest(packages)}", lambda folder: bootstrap(
        folder, "--include=" + ",".join(packages), f"--setup-hook={SMALL_INITRAMFS}",
        *(f"--dpkgopt=path-exclude=/usr/share/{part}/*" for part in ("doc", "man", "locale"))))


def packages(root, *wanted):
    """A folder with the packages that `apt-get install WANTED` would add to a ScratchRoot."""
    def download(folder):
        root.run(f"""
            echo deb {mirrors()[0]} trixie-backports main >/etc/apt/sources.list.d/backports.list
            apt-get update
            apt-get install -y --no-install-recommends --download-only {" ".join(wanted)}""")
        folder.mkdir()
        for deb in (root / "/var/cache/apt/archives").glob("*.deb"):
            shutil.move(deb, folder)

    return cached(f"packages-{digest(desktop(), wanted)}", download)
