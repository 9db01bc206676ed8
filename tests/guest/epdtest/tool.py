# SPDX-License-Identifier: GPL-2.0-only
"""Running epdctl without the subprocess module, which is slow to import."""
import os


def epdctl(*arguments):
    """Runs epdctl, and returns its exit status and its output."""
    reader, writer = os.pipe()
    pid = os.posix_spawnp("epdctl", ["epdctl", *arguments], os.environ,
                          file_actions=[(os.POSIX_SPAWN_DUP2, writer, fd) for fd in (1, 2)])
    os.close(writer)
    with open(reader) as output:
        said = output.read()
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), said
