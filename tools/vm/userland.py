# SPDX-License-Identifier: GPL-2.0-only
"""Debian's programs and libraries for ARM: a sysroot to build against, and a guest's userland.

The guest sees this tree laid over the host's, which still supplies the fonts, the Python modules
without compiled code, and /etc. The packages are of the host's release, to match those and the
cross-compiler. They are only unpacked, because their scripts take minutes under emulation.
"""

import os
import platform
import re
import shutil
from pathlib import Path

from .common import CHECKOUT, cache_dir, digest, locked, note, program, run
from .debian import ARCHES, Archive

PROGRAMS = """bash coreutils dash diffutils findutils grep gzip kmod libc-bin mawk mount procps
    python3 python3-gpiozero python3-numpy python3-pil sed tar time udev util-linux""".split()
# Dependencies that are large and never used, or whose data the host has
LEFT_OUT = (r"(lib)?perl.*|dpkg|debconf|fonts-.*|fontconfig-config|tzdata|libicu-dev|"
            r"icu-devtools|pkgconf.*|pkg-config")


def _packages() -> list[str]:
    listed = (CHECKOUT / "tools/deps/epdctl.txt").read_text()
    return PROGRAMS + re.findall(r"^lib\S+-dev$", listed, re.MULTILINE)


def emulator(arch: str, root: Path) -> list[str]:
    """The start of a command that runs one of @root's programs on the host."""
    return [program(f"qemu-{ARCHES[arch].qemu}"), "-L", str(root)]


def _unpack(release: str, arch: str, root: Path) -> None:
    for name in ("bin", "sbin", "lib"):
        (root / "usr" / name).mkdir(parents=True)
        (root / name).symlink_to(f"usr/{name}")
    archive = Archive(release, arch)
    archive.unpack_all([name for name in archive.with_dependencies(_packages())
                        if not re.fullmatch(LEFT_OUT, name)], root)
    # The linker would follow absolute links out of the sysroot.
    for link in (root / "usr/lib").rglob("*"):
        if link.is_symlink() and (target := link.readlink()).is_absolute():
            link.unlink()
            link.symlink_to(os.path.relpath(root / target.relative_to("/"), link.parent))


def _configure(arch: str, root: Path) -> None:
    """Do the parts of the packages' installation scripts that the guest needs."""
    libraries = root / "usr/lib" / ARCHES[arch].triplet
    qemu = emulator(arch, root)
    # What update-alternatives would choose
    (root / "usr/bin/awk").symlink_to("mawk")
    for name in ("blas", "lapack"):
        (libraries / f"lib{name}.so.3").symlink_to(f"{name}/lib{name}.so.3")
    run([*qemu, root / "usr/sbin/ldconfig", "-r", root])

    loaders = next(libraries.glob("gdk-pixbuf-2.0/*/loaders"))
    listing = run([*qemu, libraries / "gdk-pixbuf-2.0/gdk-pixbuf-query-loaders",
                   *loaders.glob("*.so")])
    loaders.with_suffix(".cache").write_text(listing.replace(str(root), ""))

    # Bytecode is the same on every architecture.
    run(["/usr/bin/python3", "-m", "compileall", "-q", "-x", "/tests?/", "-s", root, "-p", "/",
         *root.glob("usr/lib/python3*")])


def get(arch: str) -> Path:
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    home = cache_dir() / "userlands" / f"{release}-{arch}-{digest(_packages(), LEFT_OUT)}"
    with locked(home):
        if not (home / "root").exists():
            note(f"downloading Debian's programs and libraries for {arch}")
            partial = home / "partial"
            shutil.rmtree(partial, ignore_errors=True)
            _unpack(release, arch, partial)
            _configure(arch, partial)
            partial.rename(home / "root")
    return home / "root"


def make_variables(arch: str) -> list[str]:
    """What make needs to build a program for @arch."""
    root, triplet = get(arch), ARCHES[arch].triplet
    libraries = root / "usr/lib" / triplet
    return [f"CC={triplet}-gcc --sysroot={root}", f"LDFLAGS=-Wl,-rpath-link,{libraries}",
            f"PKG_CONFIG=env PKG_CONFIG_SYSROOT_DIR={root} "
            f"PKG_CONFIG_LIBDIR={libraries}/pkgconfig:{root}/usr/share/pkgconfig pkg-config"]
