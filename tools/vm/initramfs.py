# SPDX-License-Identifier: GPL-2.0-only
"""The part of a guest that depends only on its kernel: chosen modules and the initramfs."""

import lzma
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import build
from .common import VM_DIR, cache_dir, digest, locked, run, shell
from .debian import Archive
from .kernels import STOCK_RELEASE, Kernel

# Loaded at boot. Naming one that the kernel lacks or has built in does no harm.
BOOT_MODULES = ("virtio_pci", "9pnet_virtio", "9p", "overlay", "evdev",
                "drm_kms_helper", "drm_shmem_helper", "drm_mipi_dbi", "drm_client_lib")
# Available to modprobe. The kernel's thousands of other modules would only slow depmod down.
SPARE_MODULES = ("spidev", "i2c_dev", "i2c_stub", "gpio_sim", "vgem", "fixed", "crc32_generic",
                 "spi_bcm2835")


@dataclass(frozen=True)
class Base:
    home: Path
    initramfs: Path
    modules: Path   # a /lib/modules/RELEASE with only the modules named above


class _ModulePicker:
    """Copies a kernel's modules, uncompressed, with those that they depend on."""

    def __init__(self, kernel: Kernel, target: Path) -> None:
        self.source = kernel.modules
        self.target = target
        self.known = {Path(line).stem.replace("-", "_"): line
                      for line in (self.source / "modules.order").read_text().split()}
        self.in_load_order: list[Path] = []

    def pick(self, name: str) -> None:
        relative = self.known.pop(name.replace("-", "_"), None)
        if not relative:
            return
        plain, copy = self.source / relative, self.target / relative
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(plain.read_bytes() if plain.exists()
                         else lzma.decompress(plain.with_suffix(".ko.xz").read_bytes()))
        for dependency in run(["modinfo", "-F", "depends", copy]).strip().split(","):
            self.pick(dependency)
        self.in_load_order.append(copy)


def _busybox(arch: str) -> Path:
    """Unpack busybox-static into the cache. Installing it would replace the host's own busybox."""
    home = cache_dir() / "busybox" / arch
    with locked(home):
        if not (home / "busybox").exists():
            Archive(STOCK_RELEASE, arch).unpack("busybox-static", home / "root")
            next(home.glob("root/**/bin/busybox")).rename(home / "busybox")
    return home / "busybox"


def _create(kernel: Kernel, base: Base, support: dict[str, bytes]) -> None:
    picker = _ModulePicker(kernel, base.modules)
    for name in BOOT_MODULES:
        picker.pick(name)
    boot = {path.name: path.read_bytes() for path in picker.in_load_order}
    for name in SPARE_MODULES:
        picker.pick(name)
    for path in kernel.modules.glob("modules.*"):
        shutil.copy(path, base.modules)

    root = base.home / "initramfs"
    for name in ("bin", "dev", "proc", "sys", "run", "modules"):
        (root / name).mkdir(parents=True)
    for index, (name, content) in enumerate((boot | support).items()):
        (root / f"modules/{index:02}-{name}").write_bytes(content)
    shutil.copy(_busybox(kernel.arch), root / "bin/busybox")
    shutil.copy(VM_DIR / "guest/init", root)
    (root / "init").chmod(0o755)
    partial = base.initramfs.with_suffix(".partial")
    shell('cd "$1" && find . | cpio --quiet -o -H newc -R 0:0 >"$2"', root, partial)
    partial.rename(base.initramfs)


def get(kernel: Kernel) -> Base:
    support = build.guest_support(kernel).files
    key = digest(kernel.identity, sorted(support.items()), BOOT_MODULES, SPARE_MODULES,
                 (VM_DIR / "guest/init").read_bytes())
    home = kernel.home / "guests" / key
    base = Base(home, home / "initramfs.cpio", home / "modules")
    with locked(home.parent):
        if not base.initramfs.exists():
            shutil.rmtree(home, ignore_errors=True)
            _create(kernel, base, support)
    return base
