# SPDX-License-Identifier: GPL-2.0-only
"""The README's commands on a minimal Debian 13 that has a Pi Zero 2 W's cores and memory."""
import concurrent.futures
import contextlib
import os
import re
import time
from pathlib import Path

import pytest

from tests.lib.host.scratch_root import ScratchRoot
from tests.lib.manual import code_blocks
from tests.lib.pi import debian13
from vm.common import CHECKOUT

FREE_MIB = 400
# nproc obeys OMP_NUM_THREADS.
SMALL_BOARD = f"""
export OMP_NUM_THREADS=4 DEBIAN_FRONTEND=noninteractive
echo 'MemAvailable: {FREE_MIB << 10} kB' >/tmp/meminfo
sudo() {{ "$@"; }}
apt() {{ apt-get -y "$@"; }}
"""


def memory_in_use_mib(root):
    """The total PSS of the processes that run in @root, which includes their mapped files."""
    total_kib = 0
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, TypeError):
            if (process / "root").samefile(root / "/"):
                total_kib += int(re.search(r"^Pss: +(\d+)", (process / "smaps_rollup").read_text(),
                                           re.MULTILINE)[1])
    return total_kib >> 10


@pytest.mark.skipif(os.geteuid() != 0, reason="making a Debian system needs root")
def test_the_readme_fits_a_zero_2_w(tmp_path):
    block = next(block for block in code_blocks((CHECKOUT / "README.md").read_text())
                 if "make install" in block)
    packages, _, _ = block.partition("sudo make install")
    with contextlib.closing(ScratchRoot(tmp_path, CHECKOUT, base=debian13.minimal())) as root:
        print(*re.findall("Need to get.*", root.run(SMALL_BOARD + packages)))
        with concurrent.futures.ThreadPoolExecutor() as pool:
            install = pool.submit(root.run, f"""{SMALL_BOARD}
                mount --bind /tmp/meminfo /proc/meminfo; cd {CHECKOUT}; sudo make install""")
            peak_mib = 0
            while not install.done():
                peak_mib = max(peak_mib, memory_in_use_mib(root))
                time.sleep(0.1)
        print(install.result(), f"Peak: {peak_mib} MiB")
        assert 50 < peak_mib < FREE_MIB
        assert re.search(r"Building the module for \S+ \.{10}", install.result())
        assert "installed" in root.run("dkms status")
        root.run("""epdctl text Hello --panel epd2in13-v4 --preview /tmp/text.png
                    python3 -c 'import ssd16xx_epd, PIL.Image'""")
