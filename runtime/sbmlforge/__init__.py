"""Typed SBML and SED-ML: read, validate, flatten, expand and simulate.

Names load on first use, so importing the package is quick, and the generator still runs when the
generated bindings are missing.
"""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "Diagnostic": "validation",
    "Error": "errors",
    "Result": "simulation.result",
    "Simulator": "sbml.simulator",
    "convert": "sbml.conversion",
    "expand": "multi",
    "fba": "fbc",
    "fit": "estimation",
    "flatten": "comp",
    "parse": "documents",
    "read": "documents",
    "run": "sedml",
    "simulate": "sbml.simulator",
    "steady_state": "sbml.simulator",
    "to_xml": "documents",
    "validate": "validation",
    "walk": "documents",
    "write": "documents",
}

__all__ = [
    "Diagnostic",
    "Error",
    "Result",
    "Simulator",
    "convert",
    "expand",
    "fba",
    "fit",
    "flatten",
    "limits",
    "parse",
    "read",
    "run",
    "simulate",
    "steady_state",
    "to_xml",
    "validate",
    "walk",
    "write",
]

if TYPE_CHECKING:
    from sbmlforge_bindings.support import limits

    from .comp import flatten
    from .documents import parse, read, to_xml, walk, write
    from .errors import Error
    from .estimation import fit
    from .fbc import fba
    from .multi import expand
    from .sbml.conversion import convert
    from .sbml.simulator import Simulator, simulate, steady_state
    from .sedml import run
    from .simulation.result import Result
    from .validation import Diagnostic, validate
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            value = globals()[name] = getattr(
                importlib.import_module(f".{_HOMES[name]}", __name__), name
            )
            return value
        if name == "limits":
            return importlib.import_module("sbmlforge_bindings.support.limits")
        if name in ("comp", "errors", "fbc", "groups", "math", "multi", "sbml", "sedml", "units"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
