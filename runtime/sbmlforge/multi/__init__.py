"""Rule-based models: their classes, pattern matching, and network generation (docs/multi.md)."""

from sbmlforge_bindings import multi as _classes
from sbmlforge_bindings.multi import *  # noqa: F403

from .expansion import expand
from .queries import canonical_form, count_matches, is_fully_defined, matches, same, to_bngl

__all__ = [
    "canonical_form",
    "count_matches",
    "expand",
    "is_fully_defined",
    "matches",
    "same",
    "to_bngl",
]
__all__ += _classes.__all__
