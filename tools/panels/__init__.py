# SPDX-License-Identifier: GPL-2.0-only
"""Reads the panel descriptions (rows) in panels.c, and generates every other list of panels."""
