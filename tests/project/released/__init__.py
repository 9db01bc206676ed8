# SPDX-License-Identifier: GPL-2.0-only
"""What each release offered must keep working."""
