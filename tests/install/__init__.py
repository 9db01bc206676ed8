# SPDX-License-Identifier: GPL-2.0-only
"""Installation and the overlay."""
