# SPDX-License-Identifier: GPL-2.0-only
""""make pi-kernels": builds the module against the Raspberry Pi kernel source at EPD_PI_LINUX.

The kernels only get modules_prepare, so there is no Module.symvers. To check the symbols that the
module needs, the test finds the source files that export them, checks that the configuration builds
those files, and preprocesses them.
"""
import functools
import os
import re
from pathlib import Path

import pytest

from vm.common import CHECKOUT, JOBS, cache_dir, digest, run, shell
from vm.debian import ARCHES

LINUX = Path(os.environ["EPD_PI_LINUX"]).resolve()
# Files whose exports grep cannot find, because a macro generates the names or because the file
# includes other C files.
HIDDEN_EXPORTS = ["kernel/params.c", "kernel/sched/build_utility.c", "kernel/trace/bpf_trace.c"]


class PiKernel:
    def __init__(self, arch, config):
        self.arch, self.triplet, _ = ARCHES[arch]
        self.build = cache_dir() / "pi-kernels" / f"{digest(LINUX)}-{arch}-{config}"
        self.variables = [f"ARCH={self.arch}", f"CROSS_COMPILE={self.triplet}-"]
        if not (self.build / "scripts/module.lds").exists():
            self.make(f"{config}_defconfig")
            self.make("modules_prepare")

    def make(self, *targets):
        run(["make", "-s", f"-j{JOBS}", "-C", LINUX, f"O={self.build}", *self.variables, *targets])

    @functools.cache
    def contents(self, folder):
        """The objects and subfolders that Kbuild would build from @folder."""
        return run(["make", "-s", "-f", LINUX / "scripts/Makefile.build", f"obj={folder}",
                    f"srctree={LINUX}", f"VPATH={LINUX}", f"SRCARCH={self.arch}",
                    f"CC={self.triplet}-gcc", "need-builtin=1", "need-modorder=1", "list", "--eval",
                    "list: ; @echo $(real-obj-y) $(real-obj-m) $(lib-y) $(subdir-ym)"],
                   cwd=self.build).split()

    def builds(self, path):
        # The top Makefile and the architecture's Makefile list these folders directly.
        if len(path.parts) == 1 or path.parent == Path("arch", self.arch):
            return True
        return any(str(path) in self.contents(folder) and self.builds(folder)
                   for folder in path.parents[:-1] if (LINUX / folder / "Makefile").exists())

    def exports_among(self, symbols):
        pattern = rf"EXPORT\w*_SYMBOL\w*\(({'|'.join(symbols)})[,)]"
        files = shell('cd "$1"; grep -rlE --include="*.[cS]" "$2" "arch/$3" drivers fs kernel lib '
                      'mm', LINUX, pattern, self.arch).split() + HIDDEN_EXPORTS
        outputs = [path.with_suffix(".i" if path.suffix == ".c" else ".s")
                   for path in map(Path, files) if self.builds(path.with_suffix(".o"))]
        self.make(*outputs)
        return {name for path in outputs for name in re.findall(
            r"(?:__export_symbol|__kstrtab)_(\w+)", (self.build / path).read_text())}


@pytest.mark.parametrize("arch, config, processor", [
    ("armhf", "bcmrpi", "ARMv6"), ("armhf", "bcm2709", "ARMv7"),
    ("arm64", "bcm2711", "aarch64"), ("arm64", "bcm2712", "aarch64")])
def test_builds_without_a_warning_and_finds_its_symbols(arch, config, processor, tmp_path):
    kernel = PiKernel(arch, config)
    said = run(["make", "-s", f"-j{JOBS}", "-C", CHECKOUT, "module", f"KDIR={kernel.build}",
                f"BUILD={tmp_path}", *kernel.variables, "KBUILD_MODPOST_WARN=1"])
    assert [line for line in said.splitlines() if "warning:" in line.lower()
            and not re.search("Module.symvers|undefined!|unresolved symbol", line)] == []
    module = tmp_path / "module/ssd16xx_epd.ko"
    assert processor in run(["modinfo", "-F", "vermagic", module])

    settings = (kernel.build / ".config").read_text()
    for option in re.findall(r"\bCONFIG_\w+", (CHECKOUT / "dkms.conf").read_text()):
        assert re.search(f"^{option}=[ym]", settings, re.MULTILINE), f"DKMS would skip it: {option}"

    needed = set(run([f"{kernel.triplet}-nm", "-u", "--just-symbols", module]).split())
    assert "drm_dev_register" in needed
    missing = needed - kernel.exports_among(needed)
    assert not missing, " ".join(sorted(missing))
