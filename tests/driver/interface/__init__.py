# SPDX-License-Identifier: GPL-2.0-only
"""KMS, fbdev, the console and sysfs."""
