# SPDX-License-Identifier: GPL-2.0-only
"""Checks that each mutant still matches the source, since CI does not run `make mutants`."""
import pytest

from tests.bench.mutants import MUTANTS
from vm.common import CHECKOUT


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: mutant.name)
def test_mutant_still_applies(mutant):
    source = (CHECKOUT / mutant.file).read_text()
    assert source.count(mutant.right) == 1
    # Python has no build that would refuse a syntax error.
    if mutant.file.endswith(".py"):
        compile(source.replace(mutant.right, mutant.wrong), mutant.file, "exec")
    file, function = mutant.case.partition("[")[0].split("::")
    assert f"def {function}(" in (CHECKOUT / "tests" / file).read_text()
