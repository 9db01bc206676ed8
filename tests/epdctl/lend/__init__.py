# SPDX-License-Identifier: GPL-2.0-only
"""Lending the panel to another program."""
