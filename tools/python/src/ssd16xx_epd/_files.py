# SPDX-License-Identifier: GPL-2.0-only
"""Writing a preview by the rules of write_output() in epdctl's files.c."""
from __future__ import annotations

import contextlib
import os
import stat


def _can_replace(path: str, old: os.stat_result | None) -> bool:
    """Whether a rename may replace `path`: it is absent, or a writable regular file of ours."""
    return os.access(os.path.dirname(path), os.W_OK) and (old is None or (
        stat.S_ISREG(old.st_mode) and old.st_uid == os.geteuid() and os.access(path, os.W_OK)))


def write_output(path: str, contents: bytes) -> None:
    """Replaces the file atomically where possible, so that a viewer never finds half of it."""
    try:
        old = os.lstat(path)
    except FileNotFoundError:
        old = None
    if not _can_replace(path, old):
        with open(path, "wb") as file:
            file.write(contents)
        return
    mode = old.st_mode & 0o777 if old else 0o666
    draft = f"{path}.{os.urandom(6).hex()}"
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with open(descriptor, "wb") as file:
            if old:
                # Restore the bits that the umask took away. FAT may refuse.
                with contextlib.suppress(PermissionError):
                    os.fchmod(descriptor, mode)
            file.write(contents)
        os.replace(draft, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.remove(draft)
        raise
