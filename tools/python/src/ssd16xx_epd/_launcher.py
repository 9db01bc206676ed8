# SPDX-License-Identifier: GPL-2.0-only
"""Reports progress to an enclosing `epdctl run`, if any. run-channel.c has the protocol."""
from __future__ import annotations

# socket is slow to import, and every Python under `epdctl run` imports this module at start-up.
import _socket
import contextlib
import functools
import os

# As in enum run_stage
PYTHON, OTHER_LIBRARY, USED_SCREEN = 1, 2, 3
# The socket's queue stays full only while `epdctl run` is stopped.
PATIENCE_S = 1


@functools.cache
def tell_launcher(stage: int, failure: int = 0) -> None:
    """`failure` is an exit status for `epdctl run`. Each report is sent only once."""
    name, _, key = os.environb.get(b"EPDCTL_RUN_CHANNEL", b"").partition(b":")
    if not key:
        return
    with contextlib.suppress(OSError), contextlib.closing(
            _socket.socket(_socket.AF_UNIX, _socket.SOCK_DGRAM)) as channel:
        # Only a connected socket can wait for room in the queue.
        channel.connect(b"\0" + name)
        channel.settimeout(PATIENCE_S)
        channel.send(key + bytes([stage, failure]), _socket.MSG_NOSIGNAL)
