# SPDX-License-Identifier: GPL-2.0-only
"""Programs that measure and are not tests: benchmarks, coverage, mutants and pictures."""
