# SPDX-License-Identifier: GPL-2.0-only
"""Programs and a library in the vendors' style, for `epdctl run` to run."""
