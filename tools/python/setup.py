# SPDX-License-Identifier: GPL-2.0-only
"""The version is the project's, from dkms.conf. The rest is in pyproject.toml."""
from pathlib import Path

from setuptools import setup  # type: ignore

CONF = (Path(__file__).resolve().parents[2] / "dkms.conf").read_text()

setup(version=CONF.partition('PACKAGE_VERSION="')[2].partition('"')[0])
