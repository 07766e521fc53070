"""What a `dimensionDescription` says about the axes of an array."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from lxml import etree

from sbmlforge_bindings import numl

from ...documents import parse

if TYPE_CHECKING:
    from sbmlforge_bindings.sedml import DataDescription

_NAMESPACE = "http://www.numl.org/numl/level1/version1"


class Level(NamedTuple):
    """One described dimension."""

    names: tuple[str, ...]
    type: numl.DataType | None = None
    members: tuple[tuple[str, ...], ...] = ()
    """For a tuple: the names of each of its values."""

    @property
    def numeric(self) -> bool:
        return self.type in ("double", "float", "integer")


class Layout(NamedTuple):
    levels: tuple[Level, ...] = ()
    """From the outermost dimension in."""
    value_names: tuple[str, ...] = ()


def layout_of(description: numl.DimensionDescription | None) -> Layout:
    levels: list[Level] = []
    parts = description.parts if description else []
    while parts:
        part = parts[0]
        if isinstance(part, numl.CompositeDescription):
            levels.append(Level(_names(part), part.index_type))
            parts = part.parts
        elif isinstance(part, numl.TupleDescription):
            levels.append(Level(_names(part), members=tuple(map(_names, part.parts))))
            break
        else:
            return Layout(tuple(levels), _names(part))
    return Layout(tuple(levels))


def declared_layout(description: DataDescription) -> Layout:
    """The layout that a SED-ML document states. Files put it in either language's namespace."""
    unplaced = description.extras.elements if description.extras else []
    found = (x for x in unplaced if str(x.view().tag).endswith("}dimensionDescription"))
    xml = description.dimension_description or next(found, None)
    if xml is None:
        return Layout()
    element = xml.element()
    for part in element.iter(etree.Element):
        part.tag = f"{{{_NAMESPACE}}}{etree.QName(part).localname}"
    root = etree.Element(f"{{{_NAMESPACE}}}numl", level="1", version="1")
    etree.SubElement(root, f"{{{_NAMESPACE}}}resultComponent").append(element)
    document = parse(etree.tostring(root), numl.NumlDocument)
    return layout_of(document.result_components[0].dimension_description)


def _names(part: numl.Description) -> tuple[str, ...]:
    return tuple(name for name in (part.id, part.name) if name)
