"""Passes that complete the class model, so that the templates have nothing to decide."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import Module, Operator
from .catalog import Catalog
from .check_values import check_values
from .merge_operators import merge_operators
from .name_fields import name_fields
from .place_classes import place_classes
from .resolve_names import resolve_names
from .settle_versions import settle_versions

__all__ = ["Catalog", "analyse"]


def analyse(modules: Sequence[Module], mathml: Sequence[Operator]) -> Catalog:
    """Complete the modules in place, and gather them."""
    catalog = Catalog(modules)
    for step in (resolve_names, settle_versions, place_classes, name_fields, check_values):
        step(catalog)
    merge_operators(catalog, mathml)
    return catalog
