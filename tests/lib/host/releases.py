# SPDX-License-Identifier: GPL-2.0-only
"""The sources of the released versions, from this checkout's history."""
import subprocess

import pytest

from vm.common import CHECKOUT, JOBS, cache_dir, locked, run

COMMITS = {"0.1.0": "fe08e99", "0.2.0": "7510cc9", "0.3.0": "2bdde6c"}


def archive_of(version):
    """Returns the release's source as a tar archive. Skips the test in a shallow clone."""
    done = subprocess.run(["git", "-C", CHECKOUT, "archive", COMMITS[version]], capture_output=True)
    if done.returncode:
        pytest.skip("the history of this checkout does not reach the release")
    return done.stdout


def built_tree_of(version):
    """A folder with the release's source, and its epdctl in build/."""
    tree = cache_dir() / "releases" / version
    with locked(tree):
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-xC", tree], input=archive_of(version), check=True)
        run(["make", "-s", f"-j{JOBS}", "-C", tree / "tools/epdctl", f"O={tree}/build"])
    return tree
