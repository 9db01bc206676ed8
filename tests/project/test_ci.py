# SPDX-License-Identifier: GPL-2.0-only
"""The count at the end of .ci/run."""
import subprocess

import pytest

from vm.common import CHECKOUT

EXPECTED = "this kernel has no drm_mipi_dbi"


@pytest.mark.parametrize("reason, times, last_line", [
    (EXPECTED, 1, "1 passed, 0 failed, 1 skipped"),
    ("libFuzzer needs clang", 1, "1 passed, 1 failed, 0 skipped"),
    (EXPECTED, 500, None),
])
def test_only_expected_skips_pass(reason, times, last_line, tmp_path):
    skipped = f'<testcase><skipped message="{reason}"/></testcase>'
    (tmp_path / "report.xml").write_text(f"<testsuite><testcase/>{times * skipped}</testsuite>")
    done = subprocess.run([CHECKOUT / ".ci/count-results", tmp_path / "report.xml"],
                          capture_output=True, text=True)
    listed, total = done.stdout.splitlines()
    assert f"{times} skipped: {reason}" in listed
    assert done.returncode == ("UNEXPECTED" in listed) == (", 0 failed" not in total)
    assert total == last_line if last_line else done.returncode
