# SPDX-License-Identifier: GPL-2.0-only
"""Set-up, diagnosis, saved settings and what happens at boot."""
