# SPDX-License-Identifier: GPL-2.0-only
"""Get a kernel by name: unpack one of Debian's, or build one from source."""

import os
import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from .common import JOBS, VM_DIR, RigError, cache_dir, digest, locked, note, run, shell
from .debian import ARCHES, Archive
from .userland import emulator

STOCK_RELEASE = "bookworm"
NEWEST_RELEASE = "trixie-backports"

# By kernel name: Debian's architecture, the kernel series and the flavour
STOCK = {
    "6.1": ("amd64", "6.1", "amd64"),
    "6.12": ("amd64", "6.12", "amd64"),
    "arm64": ("arm64", "6.12", "arm64"),
    "armhf": ("armhf", "6.12", "armmp"),
}
# The ARMv6 kernel, from backports, which only boots on an emulated Raspberry Pi (--board)
BACKPORTED = {"rpi-6.12": ("armel", "6.12", "rpi")}
PACKAGED = STOCK | BACKPORTED
# By kernel name: Debian's release, its source package, and our files in config/
BUILT = {
    "debug": (STOCK_RELEASE, "linux-source-6.12", ("base", "debug")),
    "newest": (NEWEST_RELEASE, "linux-source", ("base",)),
}


@dataclass(frozen=True)
class Kernel:
    name: str
    arch: str
    home: Path      # in the cache
    build: Path     # what "make -C" takes to build a module
    image: Path
    modules: Path   # its /lib/modules/RELEASE
    stock: bool

    @property
    def release(self) -> str:
        header = (self.build / "include/generated/utsrelease.h").read_text()
        return header.split('"')[1]

    @property
    def identity(self) -> str:
        """Changes whenever the kernel does."""
        return (self.home / "ready").read_text()

    def has(self, option: str) -> bool:
        config = (self.build / ".config").read_text()
        return bool(re.search(f"^CONFIG_{option}=[ym]", config, re.MULTILINE))

    def make(self) -> list[str | Path]:
        """The start of a command that builds a module."""
        arch, triplet, _ = ARCHES[self.arch]
        argv: list[str | Path] = ["make", "-C", self.build, f"ARCH={arch}"]
        if self.stock:
            # Override the compiler: Debian's headers name the GCC version of their own release.
            argv += [f"CROSS_COMPILE={triplet}-", f"CC={triplet}-gcc"]
            # Debug information is slow to make and to load, and BTF needs the vmlinux.
            argv += ["CONFIG_DEBUG_INFO=", "CONFIG_DEBUG_INFO_BTF_MODULES="]
        return argv


def _host_arch() -> str:
    return run(["dpkg", "--print-architecture"]).strip()


def _relocate_headers(root: Path, headers: Path) -> None:
    """Debian's headers expect to be in /usr/src."""
    for link in (path for tree in (root / "usr/src").iterdir() for path in (tree, *tree.glob("*"))):
        if link.is_symlink() and link.readlink().is_absolute():
            target = root / link.readlink().relative_to("/")
            link.unlink()
            link.symlink_to(target)
    makefile = headers / "Makefile"
    makefile.write_text(re.sub(r"(?<=\s)/usr/src/", f"{root}/usr/src/", makefile.read_text()))


def _replace_modpost(archive: Archive, kbuild: str, headers: Path, native: Path) -> None:
    """Run the 32-bit modpost under QEMU: the 64-bit one misreads 32-bit device tables."""
    archive.unpack(kbuild, native)
    Archive(STOCK_RELEASE, archive.arch).unpack("libc6", native)
    modpost = headers / "scripts/mod/modpost"
    real = next(native.glob("usr/lib/*/scripts/mod/modpost.real-lsb-32"))
    modpost.write_text(f'#!/bin/sh\nexec {shlex.join([*emulator(archive.arch, native), str(real)])}'
                       ' "$@"\n')


def newest_release(packages: list[str], series: str, flavor: str) -> str:
    """The newest kernel of @series that has its headers among @packages.

    After a kernel update, Debian's metapackages and signed images lag behind. Meanwhile they refer
    to headers that are no longer in the archive, so neither is used here.
    """
    pattern = rf"linux-headers-({re.escape(series)}\.[\d.-]+(?:\+\w+)*-{flavor})"
    releases = [match[1] for name in packages if (match := re.fullmatch(pattern, name))]
    if not releases:
        raise RigError(f"Debian's {STOCK_RELEASE} has no headers of Linux {series} for {flavor}")
    return max(releases, key=lambda release: [int(part) for part in re.findall(r"\d+", release)])


def _unpack_stock(name: str, root: Path) -> str:
    arch, series, flavor = PACKAGED[name]
    archive = Archive(STOCK_RELEASE + "-backports" * (name in BACKPORTED), arch)
    release = newest_release(archive.packages("linux-headers-"), series, flavor)
    headers = f"linux-headers-{release}"
    note(f"downloading Debian's kernel {release}")
    shutil.rmtree(root, ignore_errors=True)
    # Some packages use /lib and some /usr/lib.
    (root / "usr/lib").mkdir(parents=True)
    archive.unpack(headers, root)
    archive.unpack(archive.dependency(headers, "linux-headers-.*-common"), root)
    kbuild = archive.dependency(headers, "linux-kbuild-.*")
    Archive(archive.release, _host_arch()).unpack(kbuild, root)
    _relocate_headers(root, root / "usr/src" / headers)
    if ARCHES[arch].linux == "arm":
        _replace_modpost(archive, kbuild, root / "usr/src" / headers, root / "modpost")
        archive.unpack(f"linux-image-{release}", root)
    else:
        archive.unpack(f"linux-image-{release}-unsigned", root)
    return release


def packaged(name: str) -> Kernel:
    home = cache_dir() / "kernels" / name
    root = home / "root"
    with locked(home):
        if not (home / "ready").exists() or not (root / "boot").exists():
            (home / "ready").write_text(_unpack_stock(name, root))
    release = (home / "ready").read_text()
    modules = root / "lib/modules" / release
    if not (modules / "kernel").exists():
        modules = root / "usr/lib/modules" / release
    return Kernel(name, PACKAGED[name][0], home, root / f"usr/src/linux-headers-{release}",
                  root / f"boot/vmlinuz-{release}", modules, stock=True)


def _wanted_config(parts: tuple[str, ...]) -> str:
    lines = [line for part in parts
             for line in (VM_DIR / f"config/{part}.config").read_text().splitlines()]
    return "".join(line + "\n" for line in lines if re.match("(# )?CONFIG_", line))


def _build(name: str, home: Path, source: Path, config: str) -> None:
    note(f"building the kernel '{name}' in {home}; the first time takes 5 to 20 minutes")
    build = home / "build"
    build.mkdir(exist_ok=True)
    (build / "wanted.config").write_text(config)
    make: list[str | Path] = ["make", "-C", source, f"O={build}", "ARCH=x86"]
    run([*make, f"KCONFIG_ALLCONFIG={build}/wanted.config", "allnoconfig"])
    run([*make, f"-j{JOBS}", "bzImage", "modules"])
    shutil.rmtree(home / "root", ignore_errors=True)
    run([*make, f"INSTALL_MOD_PATH={home}/root", "DEPMOD=true", "modules_install"])


def _built(name: str, home: Path) -> Kernel:
    modules = next((home / "root/lib/modules").iterdir())
    return Kernel(name, "amd64", home, home / "build", home / "build/arch/x86/boot/bzImage",
                  modules, stock=False)


def _ensure_built(name: str, home: Path, source: Path, config: str, version: str) -> Kernel:
    identity = digest(config, version)
    ready = home / "ready"
    if not ready.exists() or ready.read_text() != identity:
        ready.unlink(missing_ok=True)
        _build(name, home, source, config)
        ready.write_text(identity)
    return _built(name, home)


def debian_source(name: str) -> Path:
    """The source of a kernel in BUILT, without waiting for its build."""
    release, package, _ = BUILT[name]
    home = cache_dir() / "sources" / name
    with locked(home):
        if not (home / "ready").exists():
            archive = Archive(release, "amd64")
            if package == "linux-source":
                package = archive.dependency(package, r"linux-source-\d.*")
            note(f"downloading Debian's {package}")
            archive.unpack_linux_source(package, home / "linux")
            (home / "ready").write_text(package)
    return home / "linux"


def _from_debian_source(name: str) -> Kernel:
    source = debian_source(name)
    home = cache_dir() / "kernels" / name
    with locked(home):
        return _ensure_built(name, home, source, _wanted_config(BUILT[name][2]),
                             str((source.parent / "ready").stat().st_mtime_ns))


def _from_tree(source: Path) -> Kernel:
    if not all((source / name).exists() for name in ("Kconfig", "kernel/fork.c")):
        raise RigError(f"{source} is not a Linux source tree")
    if (source / ".config").exists():
        raise RigError(f"{source} has been configured in place, and Kbuild cannot build such a "
                       "tree elsewhere: use a clean copy, or run 'make mrproper' in it")
    home = cache_dir() / "kernels" / f"{source.name}-{digest(source)}"
    # An order of magnitude quicker than a make that finds nothing to do
    newest_change = shell('find "$1" -name .git -prune -o -printf "%C@\\n" | sort -n | tail -n1',
                          source)
    with locked(home):
        return _ensure_built(str(source), home, source, _wanted_config(("base",)), newest_change)


def get(name: str) -> Kernel:
    if name in STOCK:
        return packaged(name)
    if name in BUILT:
        return _from_debian_source(name)
    if os.path.isdir(name):
        return _from_tree(Path(name).resolve())
    raise RigError(f"no kernel '{name}': choose {', '.join([*STOCK, *BUILT])}, built-in "
                   "or the directory of a source tree")
