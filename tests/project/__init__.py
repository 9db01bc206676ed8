# SPDX-License-Identifier: GPL-2.0-only
"""Linters, the tree's layout, generated lists, the examples and epd-vm."""
