# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the tests that run on the host."""
