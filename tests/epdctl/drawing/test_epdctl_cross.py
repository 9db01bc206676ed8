# SPDX-License-Identifier: GPL-2.0-only
"""epdctl on the Pi's processors, where char is unsigned and long may have 32 bits."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.lib.host import cross
from vm.common import CHECKOUT

HERE = Path(__file__).resolve().parent
FILES = ["test_epdctl_pictures.py", "../boot/test_epdctl_setup.py"]


@pytest.mark.slow
@pytest.mark.parametrize("arch, elf_machine", [("armhf", 40), ("arm64", 183)])
def test_pictures_and_config_txt_under_qemu_user(arch, elf_machine, tmp_path):
    executable, script = cross.build(arch)
    assert executable.read_bytes()[18] == elf_machine
    done = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-q", "-p", cross.__name__,
         f"--basetemp={tmp_path}/tests", *(HERE / name for name in FILES)],
        capture_output=True, text=True, env=os.environ | {"EPDCTL": str(script)}, cwd=CHECKOUT)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) > 40
