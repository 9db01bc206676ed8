# SPDX-License-Identifier: GPL-2.0-only
"""When and how the driver refreshes."""
