# SPDX-License-Identifier: GPL-2.0-only
"""The virtual panel's catalogue. Only the host can read it."""
import functools
import json
import subprocess

from tests import ROOT

EPD_REPLAY = ROOT + "/tools/epd-replay"


@functools.cache
def catalogue():
    """Each panel's entry in `epd-replay --list --json`, by name."""
    listing = subprocess.check_output([EPD_REPLAY, "--list", "--json"])
    return {entry["name"]: entry for entry in json.loads(listing)}
