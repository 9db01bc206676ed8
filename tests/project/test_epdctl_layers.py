# SPDX-License-Identifier: GPL-2.0-only
"""No two files or folders of epdctl use each other, directly or through others."""
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest
from project_tree import project_files
from vm.common import CHECKOUT

ROOT = Path("tools/epdctl")
CODE = {path.relative_to(ROOT): re.sub(r"/\*.*?\*/", "", (CHECKOUT / path).read_text(), flags=re.S)
        for path in project_files() if ROOT in path.parents and path.suffix in (".c", ".h")
        and path.name != "panel-table.h" and path.parent.name != "fuzz"}
# The file that defines each public function
HOME = {name: path for path, code in CODE.items() if path.suffix == ".c"
        for name in re.findall(r"^(?!static)\w[^(=\n]*\b(\w+)\([^;{]*\)\n\{", code, re.M)}


def used_by(path):
    for name in re.findall(r'^#include "(.*)"', CODE[path], re.M):
        yield from [place for place in (path.parent / name, Path(name)) if place in CODE][:1]
    code = re.sub(r'"(?:\\.|[^"\\\n])*"', "", CODE[path])
    own = set(re.findall(r"^static[^(=;]*\b(\w+)\(", code, re.M))
    # Calls are indented, and declarations are not.
    for name in re.findall(r"\b(\w+)\(", "".join(re.findall(r"^\t.*\n", code, re.M))):
        if name in HOME and name not in own:
            yield HOME[name]


def file_of(path):
    """A source file and its header count as one."""
    return str(path.with_suffix(""))


def folder_of(path):
    return path.parts[0] if len(path.parts) > 1 else file_of(path)


@pytest.mark.parametrize("part_of", [file_of, folder_of])
def test_nothing_uses_what_uses_it(part_of):
    assert HOME["device_get"] in set(used_by(Path("screen/open.c")))
    uses = defaultdict(set)
    for path in CODE:
        uses[part_of(path)] |= set(map(part_of, used_by(path))) - {part_of(path)}
    graphlib.TopologicalSorter(uses).prepare()
