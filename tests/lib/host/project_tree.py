# SPDX-License-Identifier: GPL-2.0-only
"""The files of the project, without build products."""

import os
from pathlib import Path

from vm.common import CHECKOUT


def project_files(top=CHECKOUT):
    """Yields paths relative to the top of the tree. Git is not used, so a tarball works too."""
    for directory, subdirectories, names in os.walk(top):
        subdirectories[:] = sorted(set(subdirectories) - {".git", "build", "__pycache__"})
        yield from (Path(directory, name).relative_to(top) for name in sorted(names))
