# SPDX-License-Identifier: GPL-2.0-only
"""Reads the rows of panels.c, and writes every other list of panels from them."""
