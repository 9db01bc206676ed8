# SPDX-License-Identifier: GPL-2.0-only
"""The driver on each kernel and board, and at power-off."""
