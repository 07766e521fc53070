"""Reduces a document that uses Level 3 packages to core SBML."""

from __future__ import annotations

import re

from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support.objects import is_blank, peek

from ...errors import UnsupportedError

_REQUIRED = re.compile(r"\{(?P<namespace>.*)\}required")
_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/version\d+/(\w+)/version\d+")
# It only brings Level 3 Version 2's operators to Version 1.
_EXTENDED_MATH = "l3v2extendedmath"


def core_model(document: Document) -> Document:
    """The document itself, or its flattened and expanded form."""
    _refuse_unknown_packages(document)
    if uses(document, "comp"):
        from ...comp import flatten

        document = flatten(document)
    if uses(document, "multi"):
        from ...multi import expand

        document = expand(document)
    return document


def uses(document: Document, package: str) -> bool:
    """A model built in Python may use a package that it has not declared yet."""
    plugin = peek(document.model, package) if document.model else None
    return package in document.packages or (plugin is not None and not is_blank(plugin))


def _refuse_unknown_packages(document: Document) -> None:
    attributes = document.extras.attributes if document.extras else {}
    for name, text in attributes.items():
        required = _REQUIRED.fullmatch(name)
        if required is None or text.strip() not in ("true", "1"):
            continue
        official = _PACKAGE.fullmatch(required["namespace"])
        package = official[1] if official else required["namespace"]
        if package != _EXTENDED_MATH:
            raise UnsupportedError(
                f"the model's mathematics depends on the package {package!r}, "
                "which sbmlforge cannot simulate"
            )
