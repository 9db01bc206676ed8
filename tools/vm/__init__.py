# SPDX-License-Identifier: GPL-2.0-only
"""The machinery behind tools/epd-vm."""
