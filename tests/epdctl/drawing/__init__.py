# SPDX-License-Identifier: GPL-2.0-only
"""Pictures, text, boxes and batches."""
