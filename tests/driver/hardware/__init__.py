# SPDX-License-Identifier: GPL-2.0-only
"""Each controller and panel, their faults, and their timing."""
