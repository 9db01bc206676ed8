# SPDX-License-Identifier: GPL-2.0-only
"""The tree stays small and layered, and the manual keeps up with it."""

import os
import re
from collections import Counter
from pathlib import Path

from tests.lib.host.project_tree import project_files
from vm.common import CHECKOUT

# Each layer may use only the layers after it. The panel files in the root count as "description".
LAYERS = ["probe", "sysfs", "kms", "fbdev", "device.h", "refresh", "controller", "description",
          "pixels", "compat.h"]
FILES = list(project_files())
FOLDERS = {folder for path in FILES for folder in path.parents[:-1]}
DRIVER = [path for path in FILES if path.suffix in (".c", ".h")
          and (len(path.parts) == 1 or path.parts[0] == "driver")]


def text(path):
    return (CHECKOUT / path).read_text()


def visible(path):
    return not any(part.startswith(".") for part in path.parts)


def test_folders_are_small():
    entries = Counter(str(path.parent) for path in [*FILES, *FOLDERS] if visible(path))
    assert entries["."] <= 20
    assert not {folder: count for folder, count in entries.items() if count > 30}


def depth(path):
    if path.parts[0] == "driver":
        return LAYERS.index(path.parts[1])
    return LAYERS.index("description" if path.name.startswith("panel") else "probe")


def includes(path):
    for name in re.findall(r'^#include "(.*)"', text(path), re.M):
        places = (Path(os.path.normpath(folder / name))
                  for folder in (path.parent, Path(), Path("driver")))
        yield next(place for place in places if place in FILES)


def test_includes_run_down_the_folders():
    """No file includes a header of a higher layer."""
    # device.h includes the headers of all layers, and refresh/ may include it because it works on
    # the whole device.
    upwards = [f"{path} includes {header}" for path in DRIVER for header in includes(path)
               if depth(header) < depth(path) and path.name != "device.h"
               and (path.parent.name, header.name) != ("refresh", "device.h")]
    assert not upwards


def test_no_call_runs_up_through_device_h():
    """No file calls a function of a higher layer, even one that device.h makes visible."""
    home = {name: path for path in DRIVER if path.suffix == ".c"
            for name in re.findall(r"^(?!static)[a-z].*\b(ssd16xx_\w+)\(", text(path), re.M)}
    assert "ssd16xx_kms_init" in home
    upwards = [f"{path} calls {name}" for path in DRIVER
               for name in re.findall(r"\b(ssd16xx_\w+)\([^)]", text(path))
               if name in home and depth(home[name]) < depth(path)]
    assert not upwards


def test_architecture_page_matches_the_tree():
    page = text("docs/architecture.md")
    # Deeper folders are described on the page of the part that they belong to.
    folders = [folder for folder in FOLDERS
               if visible(folder) and len(folder.parts) <= 2 and folder.parent.name != "debian"]
    unnamed = [f"{folder}/" for folder in folders
               if not re.search(rf"(?<![\w-]){re.escape(folder.name)}/", page)]
    # Naming x.c also covers x.h.
    unnamed += [str(path) for path in DRIVER if not re.search(rf"\b{path.stem}\.[ch]\b", page)]
    assert not unnamed, "\n".join(sorted(unnamed))
    assert not set(re.findall(r"[\w-]+\.[ch]\b", page)) - {path.name for path in FILES}


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", text(page), flags=re.S | re.M)


def anchors(page):
    """The page's anchors, as GitHub makes them from the headings."""
    seen = Counter()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.M):
        words = re.sub(r"\]\(.*?\)", "", heading).strip().lower()
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = Path(os.path.normpath(page.parent / name)) if name else page
    if anchor and target.suffix == ".md":
        return target in FILES and anchor in anchors(target)
    return target in FILES or target in FOLDERS


def test_links_in_the_manual_lead_somewhere():
    links = [(page, link) for page in FILES if page.suffix == ".md"
             for link in re.findall(r"\]\((?!\w+:)([^)\s]+)", re.sub("`.*?`", "", prose(page)))]
    assert links
    broken = [f"{page}: {link}" for page, link in links if not leads_somewhere(page, link)]
    assert not broken, "\n".join(broken)
