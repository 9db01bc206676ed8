# SPDX-License-Identifier: GPL-2.0-only
"""Runs the vendors' own drivers and programs, or imitations of them."""
