# SPDX-License-Identifier: GPL-2.0-only
"""Code that the tests share. It has no tests of its own."""
