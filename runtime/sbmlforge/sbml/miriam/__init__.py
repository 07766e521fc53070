"""Typed access to MIRIAM annotations: links to databases, and who made a model and when.

The RDF stays in an object's `annotation`. `terms` and `history` read it, and `annotation` makes a
new one to assign.
"""

from .reading import history, terms
from .values import Creator, History, Qualifier, Term
from .writing import annotation

__all__ = ["Creator", "History", "Qualifier", "Term", "annotation", "history", "terms"]
