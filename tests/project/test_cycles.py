# SPDX-License-Identifier: GPL-2.0-only
"""The files and folders of the driver and of epdctl have no dependency cycles."""
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

from tests.lib.host.project_tree import project_files
from vm.common import CHECKOUT

# Any file may use the driver's device.h and epdctl's panel table.
EXEMPT = {"driver/device.h", "tools/epdctl/panel-table.h"}


def read_code(root):
    """The text of each C file below `root`, without comments, keyed by its relative path."""
    return {path.relative_to(root): re.sub(r"/\*.*?\*/", "", (CHECKOUT / path).read_text(),
                                           flags=re.S)
            for path in project_files() if Path(root) in path.parents
            and path.suffix in (".c", ".h") and str(path) not in EXEMPT
            and path.parent.name != "fuzz"}


def uses(files):
    """Yields (file, other) for each other file that a file includes or calls into."""
    home = {name: path for path, code in files.items() if path.suffix == ".c"
            for name in re.findall(r"^(?!static)\w[^(=\n]*\b(\w+)\([^;{]*\)\n\{", code, re.M)}
    for path, code in files.items():
        for name in re.findall(r'^#include "(.*)"', code, re.M):
            places = [place for place in (path.parent / name, Path(name)) if place in files]
            yield from [(path, place) for place in places[:1]]
        code = re.sub(r'"(?:\\.|[^"\\\n])*"', "", code)
        own = set(re.findall(r"^static[^(=;]*\b(\w+)\(", code, re.M))
        # Calls are indented, and declarations are not.
        for name in re.findall(r"\b(\w+)\(", "".join(re.findall(r"^\t.*\n", code, re.M))):
            if name in home and name not in own:
                yield path, home[name]


def file_of(path):
    """A source file and its header count as one."""
    return str(path.with_suffix(""))


def folder_of(path):
    return path.parts[0] if len(path.parts) > 1 else file_of(path)


@pytest.mark.parametrize("part_of", [file_of, folder_of])
@pytest.mark.parametrize("root, known_call", [
    ("driver", ("refresh/refresh.c", "refresh/policy.c")),
    ("tools/epdctl", ("screen/open.c", "device/device.c"))])
def test_nothing_uses_what_uses_it(root, known_call, part_of):
    pairs = set(uses(read_code(root)))
    assert tuple(map(Path, known_call)) in pairs
    graph = defaultdict(set)
    for user, used in pairs:
        graph[part_of(user)] |= {part_of(used)} - {part_of(user)}
    graphlib.TopologicalSorter(graph).prepare()
