# SPDX-License-Identifier: GPL-2.0-only
"""Other people's programs on the driver."""
