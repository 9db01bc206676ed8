# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for a Raspberry Pi: its files, its GPIO chip, and a whole Debian that boots."""
