"""Constraint-based models: their classes, and flux balance analysis (docs/fbc.md)."""

from typing import TYPE_CHECKING

from sbmlforge_bindings import fbc as _classes
from sbmlforge_bindings.fbc import *  # noqa: F403

from .genes import format_association, parse_association
from .key_values import KeyValuePair, key_value_annotation, key_value_pairs
from .result import FluxBalance, FluxRange, Status

__all__ = [
    "FluxBalance",
    "FluxProblem",
    "FluxRange",
    "KeyValuePair",
    "Status",
    "fba",
    "flux_variability",
    "format_association",
    "key_value_annotation",
    "key_value_pairs",
    "parse_association",
]
__all__ += _classes.__all__

if TYPE_CHECKING:
    from .problem import FluxProblem, fba, flux_variability
else:

    def __getattr__(name: str) -> object:
        # Solving needs SciPy, which those who only build or read models should not wait for.
        if name in ("FluxProblem", "fba", "flux_variability"):
            from . import problem

            return getattr(problem, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
