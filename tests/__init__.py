# SPDX-License-Identifier: GPL-2.0-only
"""All the tests, by subject. docs/contributing/testing.md describes the folders.

Files named test_* run on the host, and files named guest_* inside a virtual machine.
"""
import os
import sys

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))

# The tests import the packages vm, panels and ssd16xx_epd from this checkout.
sys.path += [ROOT + "/tools", ROOT + "/tools/python/src"]
