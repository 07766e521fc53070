"""Imports a package that a test has generated."""

import importlib
import sys
from contextlib import contextmanager


@contextmanager
def imported(folder, name):
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        yield importlib.import_module(name)
    finally:
        sys.path.remove(str(folder))
        for module in [m for m in sys.modules if m.partition(".")[0] == name]:
            del sys.modules[module]
