"""Hierarchical model composition: its classes, and flattening (docs/comp.md)."""

from sbmlforge_bindings import comp as _classes
from sbmlforge_bindings.comp import *  # noqa: F403

from .errors import CompositionError
from .flattening import flatten, is_composed
from .resolvers import FileResolver, Resolved, Resolver

__all__ = ["CompositionError", "FileResolver", "Resolved", "Resolver", "flatten", "is_composed"]
__all__ += _classes.__all__
