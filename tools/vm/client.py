# SPDX-License-Identifier: GPL-2.0-only
"""Run a shell script under epd-vm, for tests on the host."""

import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from .common import CHECKOUT

EPD_VM = CHECKOUT / "tools/epd-vm"
# Warnings to ignore. Newer kernels print from a thread, so the taint warning from the boot can
# appear after the boot has ended. A Raspberry Pi's SPI controller has no DMA in QEMU.
HARMLESS = "out-of-tree module taints|no tx-dma configuration"


@dataclass(frozen=True)
class Result:
    status: int
    stdout: str
    stderr: str
    out: Path

    @property
    def glass(self) -> Image.Image:
        with Image.open(self.out / "glass.png") as image:
            return image.convert("RGB")

    @property
    def dmesg(self) -> str:
        return (self.out / "dmesg.txt").read_text(errors="replace")

    @property
    def kernel_warnings(self) -> list[str]:
        """Messages of warning level or worse since the boot ended."""
        lines = self.dmesg.partition("epd-vm: paused\n")[2].splitlines()
        return [line for line in lines
                if re.match("<[0-4]>", line) and not re.search(HARMLESS, line)]

    @property
    def violations(self) -> list[str]:
        return [line for path in sorted(self.out.glob("violations*.txt"))
                for line in path.read_text().splitlines()]

    def check(self) -> "Result":
        """Assert that the script succeeded, with no kernel warning and no panel violation."""
        assert self.status == 0, f"exit status {self.status}\n{self.stdout}\n{self.stderr}"
        assert not self.kernel_warnings, "\n".join(self.kernel_warnings)
        assert not self.violations, "\n".join(self.violations)
        return self


def run_script(script: str, out: Path, *, kernel: str | None = None, panel: str | None = None,
               board: str | None = None, keys: Sequence[str] = (), timeout_s: int = 900) -> Result:
    """Run @script with "sh -e". It finds @out in $OUT. @keys are those of --set."""
    argv = [str(EPD_VM), "--out", str(out), "--set", f"timeout={timeout_s}"]
    argv += ["--board", board] if board else []
    argv += ["--kernel", kernel] if kernel else []
    argv += ["--panel", panel] if panel else []
    argv += [word for key in keys for word in ("--set", key)]
    argv += ["--", "sh", "-ec", f'export OUT="$1"\n{script}', "script", str(out.resolve())]
    done = subprocess.run(argv, capture_output=True, text=True, errors="replace")
    return Result(done.returncode, done.stdout, done.stderr, out)
