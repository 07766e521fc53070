"""The pieces of formulas that expansion writes."""

from __future__ import annotations

from collections.abc import Sequence

from ..math import Apply, Math, Number


def add_up(terms: Sequence[Math]) -> Math:
    return Apply("plus", terms) if len(terms) > 1 else terms[0] if terms else Number(0)


def factor(value: float) -> Math:
    """A pure number. It says so, or the units of its whole formula could not be checked."""
    return Number(value, "dimensionless", "integer" if float(value).is_integer() else None)
