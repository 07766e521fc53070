"""SBML Level 1, which is read as the equivalent model in Level 2 Version 4."""

from __future__ import annotations

import os

from lxml import etree

from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support import documents

from . import law_units
from .implied import upgrade

__all__ = ["from_element"]


def from_element(
    root: etree._Element, *, source: str | os.PathLike[str] | None, encoding: str | None
) -> Document:
    """The document of a Level 1 tree."""
    document = documents.from_element(upgrade(root), source=source, encoding=encoding)
    assert isinstance(document, Document)
    if document.model is not None:
        law_units.absorb(document.model)
    return document
