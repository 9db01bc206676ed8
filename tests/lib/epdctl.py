# SPDX-License-Identifier: GPL-2.0-only
"""Runs epdctl, on the host or in the guest."""
import subprocess

USAGE, NO_PANEL, IN_USE, BAD_PICTURE, PANEL_FAILED, TIMEOUT, DENIED = range(2, 9)


def attempt(program, *arguments, **options):
    """The exit status, and all that was printed."""
    result = subprocess.run([program, *map(str, arguments)], stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, **options)
    return result.returncode, result.stdout.decode(errors="replace")


def expect(program, *arguments, code=0, **options):
    """Checks that the exit status is `code`, and returns all that was printed."""
    status, output = attempt(program, *arguments, **options)
    assert status == code, f"exit {status}: {output}"
    return output
