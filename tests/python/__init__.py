# SPDX-License-Identifier: GPL-2.0-only
"""The Python package and `epdctl run`."""
