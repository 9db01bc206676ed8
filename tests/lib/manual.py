# SPDX-License-Identifier: GPL-2.0-only
"""Takes code from the manual, so that the tests run what a reader would type."""
import re

from tests import ROOT


def page(path):
    with open(f"{ROOT}/{path}") as file:
        return file.read()


def code_blocks(markdown, language="sh", heading=None):
    """The fenced blocks in `language`; with `heading`, those from that heading on."""
    start = re.search(rf"^#+ {heading}", markdown, re.M).start() if heading else 0
    return re.findall(rf"^ *```{language}\n(.*?)^ *```", markdown[start:], re.S | re.M)
