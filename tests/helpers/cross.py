# SPDX-License-Identifier: GPL-2.0-only
"""Builds epdctl for a Pi, against libraries that are unpacked into the cache and not installed.

As a pytest plug-in, it picks the tests to run under emulation.
"""
import collections
import inspect
import os
import platform
import re
import shlex
import shutil

from vm.common import CHECKOUT, JOBS, cache_dir, digest, locked, program, run, shell
from vm.debian import Archive

# Debian's name: the compiler's and QEMU's
MACHINES = {"armhf": ("arm-linux-gnueabihf", "arm"), "arm64": ("aarch64-linux-gnu", "aarch64")}
# The rest of what they depend on is programs and data, which the host has too.
WANTED = r"(?!libperl|libpython|libicu|libllvm)lib.*|.*-dev|zlib1g|shared-mime-info"
# Formats whose loaders are packages of their own, which the sysroot does without
OTHER_LOADERS = "(?i)webp|svg|hei[cf]|avif"
# Of each test, unless EPD_CROSS_CASES says otherwise. test_format keeps all of its cases.
CASES = int(os.environ.get("EPD_CROSS_CASES", 1))


class Libraries(Archive):
    def unpack_with_dependencies(self, packages, root):
        plan = self._apt("apt-get", "install", "--simulate", "--no-install-recommends", *packages)
        names = [name for name in re.findall(r"^Inst (\S+)", plan, re.MULTILINE)
                 if re.fullmatch(WANTED, name) or re.fullmatch(r"libicu\d+", name)]
        (root / "usr/lib").mkdir(parents=True)
        (root / "lib").symlink_to("usr/lib")
        self._apt("apt-get", "download", *names, cwd=root)
        shell('cd "$1"; for deb in *.deb; do dpkg-deb --fsys-tarfile "$deb" |'
              ' tar -x --keep-directory-symlink --exclude=./usr/share/{doc,locale,man}'
              ' && rm "$deb" || exit; done', root)
        for link in (root / "usr/lib").rglob("*"):
            if link.is_symlink() and (target := link.readlink()).is_absolute():
                link.unlink()
                link.symlink_to(os.path.relpath(root / target.relative_to("/"), link.parent))


def sysroot(arch):
    """Of the host's release, since that is what its cross-compiler was made for."""
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    listed = (CHECKOUT / "tools/deps/epdctl.txt").read_text()
    packages = re.findall(r"^lib\S+-dev$", listed, re.MULTILINE)
    home = cache_dir() / "sysroots" / f"{release}-{arch}-{digest(packages)}"
    with locked(home):
        if not (home / "root").exists():
            shutil.rmtree(home / "partial", ignore_errors=True)
            Libraries(release, arch).unpack_with_dependencies(packages, home / "partial")
            (home / "partial").rename(home / "root")
    return home / "root"


def build(arch):
    """The executable, and a script that runs it under qemu-user."""
    triplet, machine = MACHINES[arch]
    root = sysroot(arch)
    libraries = root / "usr/lib" / triplet
    home = cache_dir() / "cross" / digest(CHECKOUT, root)
    pkg_config = (f"PKG_CONFIG_SYSROOT_DIR={root} "
                  f"PKG_CONFIG_LIBDIR={libraries}/pkgconfig:{root}/usr/share/pkgconfig pkg-config")
    qemu = [program(f"qemu-{machine}"), "-L", str(root)]
    with locked(home):
        run(["make", "-s", f"-j{JOBS}", "-C", CHECKOUT / "tools/epdctl", f"O={home}",
             f"CC={triplet}-gcc --sysroot={root}", "CFLAGS=-O2 -Werror", f"PKG_CONFIG={pkg_config}",
             f"LDFLAGS=-Wl,-rpath-link,{libraries}"])
        # What the package's installation would have done
        (home / "loaders.cache").write_text(run([
            *qemu, libraries / "gdk-pixbuf-2.0/gdk-pixbuf-query-loaders",
            *libraries.glob("gdk-pixbuf-2.0/*/loaders/*.so")]))
        script = home / "emulated"
        script.write_text("#!/bin/sh\nexec " + shlex.join([
            *qemu, "-E", f"GDK_PIXBUF_MODULE_FILE={home}/loaders.cache", str(home / "epdctl")])
            + ' "$@"\n')
        script.chmod(0o755)
    return home / "epdctl", script


def can_be_emulated(item):
    """A resource limit would bind QEMU itself, which also refuses the ioctls of I2C."""
    return not (re.search(r"preexec_fn|memory_limit\(|eeprom", inspect.getsource(item.function))
                or re.search(OTHER_LOADERS, item.name) or item.get_closest_marker("slow"))


def pytest_collection_modifyitems(items):
    seen, chosen = collections.Counter(), []
    for item in filter(can_be_emulated, items):
        seen[item.function] += 1
        if seen[item.function] <= CASES or item.originalname == "test_format":
            chosen.append(item)
    items[:] = chosen
