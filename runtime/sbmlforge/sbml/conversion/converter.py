"""The steps of a conversion, in order."""

from __future__ import annotations

import warnings

from sbmlforge_bindings.sbml import Document, Model
from sbmlforge_bindings.support.meta import modules
from sbmlforge_bindings.support.objects import clone, walk

from ... import documents
from ...errors import ArgumentError
from . import dynamics, expressions, fields, packages, stoichiometry, units, validity
from .state import Conversion, ConversionWarning


def convert(document: documents.Source, level: int = 3, version: int | None = None) -> Document:
    """A copy of a document in another level and version; by default the level's latest.

    Raises `ConversionError`, with every reason, if the target cannot express the model's
    mathematics or would call a valid model invalid. Any other loss is a `ConversionWarning`.
    """
    known = [
        (v.selectors["level"], v.selectors["version"]) for v in modules()["sbml"].versions.values()
    ]
    if version is None:
        version = max((v for own, v in known if own == level), default=1)
    if (level, version) not in known:
        raise ArgumentError(
            f"Level {level} Version {version} is no target of conversion. "
            f"The targets are {', '.join(modules()['sbml'].versions)}."
        )
    original = documents.load(document, Document)
    conversion = Conversion(clone(original), level, version)
    result = conversion.document
    if conversion.source == conversion.target:
        return result

    packages.convert(conversion)
    for model in [obj for obj in walk(result) if isinstance(obj, Model)]:
        for step in (dynamics, expressions, stoichiometry, units):
            step.convert(model, conversion)
    conversion.raise_if_refused()
    fields.convert(conversion)
    result.level, result.version = level, version
    validity.check(original, conversion)
    conversion.raise_if_refused()
    for loss in conversion.losses():
        warnings.warn(loss, ConversionWarning, stacklevel=2)
    return result
