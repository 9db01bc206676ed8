# SPDX-License-Identifier: GPL-2.0-only
"""The kernel 'built-in': the kernel 'newest', with the driver added to its tree and built in."""

import dataclasses
import shutil
from pathlib import Path

from . import build, kernels
from .common import JOBS, cache_dir, digest, locked, note, run, write_if_changed
from .kernels import Kernel

NAME = "built-in"
BASE = "newest"
DRM = "drivers/gpu/drm"
# Kbuild rebuilds everything whose path has changed. To keep the paths, our additions to the source
# and our copy of the objects are mounted over BASE's own, in the build's private mount namespace.
IN_PLACE_OF_BASE = """
mount -t overlay -o "lowerdir=$1:$2" additions "$2"
mount --bind "$3" "$4"
shift 4
exec "$@"
"""


def _additions(linux: Path, driver: Path) -> dict[str, bytes]:
    """The files to add to or change in a kernel tree, as docs/contributing/images.md describes."""
    files = {f"{DRM}/ssd16xx-epd/{name}": content
             for name, content in build.driver_sources(driver).items()}
    files[f"{DRM}/ssd16xx-epd/Kconfig"] = (driver / "Kconfig").read_bytes()
    for name, line in (("Kconfig", f'source "{DRM}/ssd16xx-epd/Kconfig"\n'),
                       ("Makefile", "obj-y += ssd16xx-epd/\n")):
        files[f"{DRM}/{name}"] = (linux / DRM / name).read_bytes() + line.encode()
    return files


def _build(base: Kernel, linux: Path, home: Path) -> None:
    note(f"building the kernel '{NAME}' in {home}")
    objects = home / "build"
    if not objects.exists():
        run(["cp", "-aT", base.build, home / "partial"])
        (home / "partial").rename(objects)
    run([linux / "scripts/config", "--file", objects / ".config", "--enable", "DRM_SSD16XX_EPD"])
    make: list[str | Path] = [
        "unshare", "--map-root-user", "--mount", "sh", "-ec", IN_PLACE_OF_BASE, "sh",
        home / "additions", linux, objects, base.build,
        "make", "-C", linux, f"O={base.build}", "ARCH=x86"]
    run([*make, "olddefconfig"])
    run([*make, f"-j{JOBS}", "bzImage", "modules"])
    shutil.rmtree(home / "root", ignore_errors=True)
    run([*make, f"INSTALL_MOD_PATH={home}/root", "DEPMOD=true", "modules_install"])


def get(driver: Path) -> Kernel:
    base, linux = kernels.get(BASE), kernels.debian_source(BASE)
    home = cache_dir() / "kernels" / f"{NAME}-{base.identity}"
    additions = _additions(linux, driver)
    ready, identity = home / "ready", digest(base.identity, additions)
    with locked(home):
        if not ready.exists() or ready.read_text() != identity:
            ready.unlink(missing_ok=True)
            for name, content in additions.items():
                write_if_changed(home / "additions" / name, content)
            _build(base, linux, home)
            ready.write_text(identity)
    return dataclasses.replace(base, name=NAME, home=home,
                               image=home / "build/arch/x86/boot/bzImage",
                               modules=home / "root/lib/modules" / base.release)
