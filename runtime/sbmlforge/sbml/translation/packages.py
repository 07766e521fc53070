"""Reduces a document that uses Level 3 packages to core SBML."""

from __future__ import annotations

import re

from sbmlforge_bindings.sbml import Document

from ...errors import UnsupportedError

_REQUIRED = re.compile(r"\{(?P<namespace>.*)\}required")
_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/version\d+/(\w+)/version\d+")
# It only brings Level 3 Version 2's operators to Version 1.
_EXTENDED_MATH = "l3v2extendedmath"


def core_model(document: Document) -> Document:
    """The document itself, or its flattened and expanded form."""
    _refuse_unknown_packages(document)
    if "comp" in document.packages:
        from ...comp import flatten, is_composed

        if is_composed(document):
            document = flatten(document)
    if "multi" in document.packages:
        from ...multi import expand, needs_expansion

        if needs_expansion(document):
            document = expand(document)
    return document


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
