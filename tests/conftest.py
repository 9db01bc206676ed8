# SPDX-License-Identifier: GPL-2.0-only
"""Makes a pytest item of every @case in the files guest_*.py, and runs many of them in each boot.

EPD_KERNEL (a name or a source tree) or EPD_BOARD replaces the default kernel, and drops the others.
"""
import functools
import importlib
import itertools
import os

import pytest

from tests import ROOT
from tests.lib.guest.declare import ARM_KERNELS, BOARDS, DEFAULT_KERNEL
from tests.lib.host import epdhost


@functools.cache
def cached_call(function):
    return function()


def combinations(parameters):
    lists = [cached_call(values) if callable(values) else values for values in parameters.values()]
    return [dict(zip(parameters, values)) for values in itertools.product(*lists)]


def kernels_of(variant):
    """Yield a pair for each run: the kernel to boot, and the label for the item's name."""
    chosen = os.environ.get("EPD_BOARD") or os.environ.get("EPD_KERNEL")
    for kernel in variant["kernels"]:
        if kernel == DEFAULT_KERNEL or (kernel in ARM_KERNELS and chosen in BOARDS):
            yield chosen or kernel, []
        elif not chosen or (kernel == chosen and DEFAULT_KERNEL not in variant["kernels"]):
            yield kernel, [kernel]


class CaseFile(pytest.File):
    def collect(self):
        name = self.path.relative_to(ROOT).with_suffix("")
        module = importlib.import_module(".".join(name.parts))
        items = {}
        for function in vars(module).values():
            if getattr(function, "__module__", None) == module.__name__:
                for variant in getattr(function, "variants", []):
                    for item in self.items_of(function, variant):
                        items.setdefault(item.name, item)
        return items.values()

    def items_of(self, function, variant):
        for kernel, label in kernels_of(variant):
            for arguments in combinations(variant["parameters"]):
                suffix = "-".join([str(value).strip() for value in arguments.values()] + label)
                item = Case.from_parent(
                    self, name=function.__name__ + (f"[{suffix}]" if suffix else ""),
                    job=epdhost.Job(function.__module__, function.__name__, arguments,
                                    variant["limit_s"]),
                    guest=(kernel, variant["vm"]), line=function.__code__.co_firstlineno)
                item.add_marker(pytest.mark.guest)
                if variant["slow"] or label:
                    item.add_marker(pytest.mark.slow)
                yield item


class Case(pytest.Item):
    def __init__(self, *, job, guest, line, **arguments):
        super().__init__(**arguments)
        self.job, self.guest, self.line = job, guest, line
        self.result = None

    def shares_boot_with(self, other):
        # xdist gives each file to one worker, so under xdist a boot runs cases of one file only.
        in_reach = other.path == self.path or not hasattr(self.config, "workerinput")
        return isinstance(other, Case) and other.guest == self.guest and in_reach

    def runtest(self):
        if not self.result:
            batch = [item for item in self.session.items if self.shares_boot_with(item)]
            folder = self.config._tmp_path_factory.mktemp(self.path.stem)
            results = epdhost.run([item.job for item in batch], *self.guest, folder)
            for item, result in zip(batch, results):
                item.result = result
        if self.result.outcome == "skipped":
            pytest.skip(self.result.details)
        if self.result.outcome != "passed":
            pytest.fail(self.result.details, pytrace=False)
        if self.result.details != "None":
            self.add_report_section("call", "value", self.result.details)

    def reportinfo(self):
        return self.path, self.line - 1, self.name


def pytest_collect_file(file_path, parent):
    if file_path.match("guest_*.py"):
        return CaseFile.from_parent(parent, path=file_path)


def pytest_collection_modifyitems(items):
    """Run the long whole-system test first, so that it does not run alone at the end."""
    items.sort(key=lambda item: item.path.parent.name != "system")


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makemodule(module_path, parent):
    """Keep pytest from also running a case file on the host, if the command line names it."""
    if module_path.match("guest_*.py"):
        return NoTests.from_parent(parent, path=module_path)


class NoTests(pytest.File):
    def collect(self):
        return []
