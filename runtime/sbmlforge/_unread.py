"""Refuses a model of which the reader had to set something aside that an analysis would need."""

from __future__ import annotations

from collections.abc import Collection

from sbmlforge_bindings.sbml import Model
from sbmlforge_bindings.support.meta import info
from sbmlforge_bindings.support.objects import walk

from .errors import ModelError


def refuse_unread(model: Model, package: str, harmless: Collection[str] = ()) -> None:
    """Raise for an ill-typed value, or for an attribute or element that `package` does not have
    in that place. Neither may pass for something that was left out."""
    mark = f"/{package}/version"
    for element in walk(model):
        if element.extras is None:
            continue
        table = info(element)
        typed = {a.name for a in table.attributes if a.kind != "string"} - {"fast"}
        place = f"<{table.tag}>" + (f" on line {element.line}" if element.line else "")
        for name, text in element.extras.attributes.items():
            namespace, _, local = name.rpartition("}")
            own = mark in namespace or (not namespace and local in typed)
            if own and local not in harmless:
                raise ModelError(f"{place} has {local}={text!r}, which is not valid there.")
        for xml in element.extras.elements:
            namespace, _, local = str(xml.view().tag).rpartition("}")
            if mark in namespace and local not in harmless:
                raise ModelError(f"{place} holds <{local}>, which is not valid there.")
