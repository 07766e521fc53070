"""Moving the content of an instance's copy into the flat model."""

from __future__ import annotations

from collections.abc import Mapping

from sbmlforge_bindings.fbc import FbcModel
from sbmlforge_bindings.sbml import Model
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import Element, parts, peek

from ..errors import UnsupportedError

_SIZE_UNITS: dict[float | None, str] = {1: "length_units", 2: "area_units", 3: "volume_units"}
_DEFAULTS = ("conversion_factor", "substance_units", *_SIZE_UNITS.values())

Defaults = Mapping[str, str]
"""By field of Model: what a submodel's species and compartments take where they say nothing."""


def hand_down(model: Model, outer: Defaults, flat: Model) -> Defaults:
    """State on species and compartments the defaults that are lost with a submodel's Model."""
    defaults = {**outer, **{f: value for f in _DEFAULTS if (value := getattr(model, f))}}
    # Units that the main model leaves open stay open; a conversion factor changes the result.
    differing = {
        field: value
        for field, value in defaults.items()
        if getattr(flat, field) != value and (getattr(flat, field) or field == "conversion_factor")
    }
    if differing:
        for species in peek(model, "species") or ():
            for field in ("conversion_factor", "substance_units"):
                setattr(species, field, getattr(species, field) or differing.get(field))
        for compartment in peek(model, "compartments") or ():
            field = _SIZE_UNITS.get(compartment.spatial_dimensions, "")
            compartment.units = compartment.units or differing.get(field)
    return defaults


def merge(model: Model, flat: Model) -> None:
    """Append each list to the flat model's. Of a package's settings, the outermost holds."""
    for part in parts(model):
        table = meta.info(part)
        into: Element = flat
        if part is not model:
            into = getattr(flat, table.module)
            _fill_in(part, into)
        if isinstance(part, FbcModel) and part.strict is False:
            flat.fbc.strict = False
        for child in table.children:
            value = peek(part, child.field)
            if child.kind in ("list", "many") and value:
                items = getattr(into, child.field)
                items.extend(value)
                if child.kind == "list":
                    _fill_in(value, items)
            elif child.kind == "object" and value is not None:
                if getattr(into, child.field) is not None:
                    tag = meta.info(value).tag
                    raise UnsupportedError(f"A model has one <{tag}>, and two cannot be merged.")
                setattr(into, child.field, value)


def _fill_in(source: Element, into: Element) -> None:
    for attribute in meta.info(source).attributes:
        own = attribute.module != "sbml" and not attribute.defines
        if own and getattr(into, attribute.field) in (None, ""):
            setattr(into, attribute.field, getattr(source, attribute.field))
