# SPDX-License-Identifier: GPL-2.0-only
"""`epdctl run` puts this folder on PYTHONPATH, so each Python that it starts imports this."""
import importlib.machinery
import importlib.util
import os
import sys

from ssd16xx_epd._run import hook

hook.install()

# This file shadows the system's or the program's own sitecustomize, which must still run. Search
# only the later entries of sys.path: PYTHONPATH may hold a second copy of this file, and the two
# copies must not load each other in a loop.
_folders = [os.path.abspath(folder) for folder in sys.path]
_others = _folders[_folders.index(os.path.dirname(os.path.abspath(__file__))) + 1:]
_hidden = importlib.machinery.PathFinder.find_spec(__name__, _others)
if _hidden and _hidden.loader:
    sys.modules[__name__] = importlib.util.module_from_spec(_hidden)
    _hidden.loader.exec_module(sys.modules[__name__])
