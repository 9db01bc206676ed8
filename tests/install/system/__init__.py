# SPDX-License-Identifier: GPL-2.0-only
"""A whole Debian 13, booted with the driver installed."""
