# SPDX-License-Identifier: GPL-2.0-only
"""Bad input, random use and stress."""
