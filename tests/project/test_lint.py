# SPDX-License-Identifier: GPL-2.0-only
"""Runs the linters. Any output at all is a failure."""

import re
import shutil
import subprocess

import pytest

from tests.lib.host.project_tree import project_files
from vm import build, kernels
from vm.common import CHECKOUT, cache_dir, digest, write_if_changed

pytestmark = pytest.mark.slow

STRICT = ["W=1", "C=1"]
# For each file, the checkpatch complaints about things that it does on purpose
CHECKPATCH_EXCEPTIONS = {
    "driver/compat.h": ["LINUX_VERSION_CODE", "CONSTANT_COMPARISON", "MACRO_ARG_UNUSED"],
    "driver/description/commands.h": ["COMPLEX_MACRO"],
    "driver/fbdev/console.h": ["CONST_STRUCT"],
    "tests/driver/kunit/under_test.c": ["MACRO_ARG_UNUSED"],
    "tools/vpanel/kernel/compat.h": ["LINUX_VERSION_CODE", "CONSTANT_COMPARISON"],
    "tools/vpanel/model/port.h": ["PREFER_DEFINED_ATTRIBUTE_MACRO"],
}


def written_in(suffixes, *marks):
    """Files with one of @suffixes, or with one of @marks in their first two lines."""
    def head(path):
        return b"".join((CHECKOUT / path).read_bytes().splitlines(True)[:2])

    return [path for path in project_files()
            if path.suffix in suffixes or any(mark in head(path) for mark in marks)]


def python_files():
    return written_in([".py"], b"#!/usr/bin/python3")


def complaints(*argv):
    done = subprocess.run(argv, cwd=CHECKOUT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True)
    return done.stdout or (f"{argv[0]} exited with {done.returncode}" if done.returncode else "")


def expect_silence(said):
    if said:
        pytest.fail(said, pytrace=False)


def test_checkpatch():
    source = kernels.debian_source("debug")
    groups = {}
    for path in written_in([".c", ".h"]):
        groups.setdefault(",".join(CHECKPATCH_EXCEPTIONS.get(str(path), [])), []).append(path)
    expect_silence("".join(
        complaints(source / "scripts/checkpatch.pl", "--no-tree", "--quiet", "--terse",
                   "--no-summary", "--show-types",
                   "--typedefsfile", "tools/epdctl/checkpatch-typedefs",
                   "--ignore", ignored, "--file", *paths)
        for ignored, paths in groups.items()))


def test_shellcheck():
    scripts = written_in([".sh"], b"#!/bin/sh", b"#!/bin/bash", b"#!/bin/busybox sh",
                         b"# shellcheck shell=")
    expect_silence(complaints("shellcheck", "--format=gcc", "--external-sources", *scripts))


def test_flake8():
    expect_silence(complaints("/usr/bin/python3", "-m", "flake8", *python_files()))


def test_mypy():
    tools = [path for path in python_files() if path.parts[0] != "tests"]
    expect_silence(complaints("/usr/bin/python3", "-m", "mypy", "--no-error-summary", "--cache-dir",
                              cache_dir() / "mypy" / digest(CHECKOUT), *tools))


# The stock kernel builds our fallback for drm_mipi_dbi. The debug kernel builds the code that uses
# the real drm_mipi_dbi, and the KUnit tests.
@pytest.mark.parametrize("kernel", ["6.12", "debug"])
def test_sparse_and_extra_warnings_in_driver(kernel):
    headers = kernels.debian_source("debug") / "include"
    copy = cache_dir() / "lint" / digest(CHECKOUT, kernel)
    # Debian's sparse does not support __has_include, so check a copy in which each is replaced by 0
    # or 1.
    for name, content in build.driver_sources().items():
        text = re.sub(r'__has_include\("(.*?)"\)',
                      lambda match: str(int((headers / match[1]).exists())), content.decode())
        write_if_changed(copy / name, text.encode())
    expect_silence("\n".join(build.driver(kernels.get(kernel), copy, STRICT).warnings))


@pytest.mark.parametrize("module", [build.virtual_panel, build.guest_support])
def test_sparse_and_extra_warnings_in_rig(module):
    expect_silence("\n".join(module(kernels.get("debug"), STRICT).warnings))


@pytest.mark.skipif(not shutil.which("dt-validate"),
                    reason="dt-schema is missing; Debian 13 has no package of it")
@pytest.mark.parametrize("binding", sorted((CHECKOUT / "dt-bindings").glob("*.yaml")),
                         ids=lambda path: path.name)
def test_binding_and_its_examples(binding, tmp_path):
    source = kernels.debian_source("debug")
    upstream = source / "Documentation/devicetree/bindings"
    schemas = tmp_path / "schemas"
    # dt-schema finds a schema by the path in its $id, so lay ours out among those it refers to.
    ours = schemas / "display" / binding.name
    for name in ("display/panel/panel-common.yaml", "display/panel/panel-timing.yaml",
                 "display/panel/display-timings.yaml", "spi/spi-peripheral-props.yaml"):
        (schemas / name).parent.mkdir(parents=True, exist_ok=True)
        (schemas / name).write_bytes((upstream / name).read_bytes())
    ours.write_bytes(binding.read_bytes())
    expect_silence(complaints("dt-doc-validate", "-u", schemas, ours))

    example, plain, blob = (tmp_path / f"example.{kind}" for kind in ("dts", "pre", "dtb"))
    example.write_bytes(subprocess.check_output(["dt-extract-example", ours]))
    expect_silence(complaints("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                              "-I", source / "include", "-o", plain, example))
    expect_silence(complaints("dtc", "-Wno-avoid_unnecessary_addr_size", "-o", blob, plain))
    expect_silence(complaints("dt-validate", "-s", schemas, blob))

    # Prove that the schema was applied: removing a required property must cause a complaint.
    subprocess.run(["fdtput", "--delete", blob, "/example-0/spi/display@0", "busy-gpios"],
                   check=True)
    assert "'busy-gpios' is a required property" in complaints("dt-validate", "-s", schemas, blob)
