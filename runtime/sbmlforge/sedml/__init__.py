"""SED-ML: its classes, COMBINE archives, and running experiments."""

import importlib
from typing import TYPE_CHECKING

from sbmlforge_bindings import sedml as _bindings
from sbmlforge_bindings.sedml import *  # noqa: F403

# Loaded on first use: reading a document needs no numerical library.
_HOMES = {
    "Archive": "archive",
    "Results": "results",
    "RunResult": "results",
    "create_archive": "manifest",
    "open_archive": "archive",
    "run": "runner",
}

__all__ = ["Archive", "Results", "RunResult", "create_archive", "open_archive", "run"]
__all__ += _bindings.__all__

if TYPE_CHECKING:
    from .archive import Archive, open_archive
    from .manifest import create_archive
    from .results import Results, RunResult
    from .runner import run
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
