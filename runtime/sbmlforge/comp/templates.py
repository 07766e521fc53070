"""A model without its comp markup, and all the places in it that differ between instances."""

from __future__ import annotations

from typing import NamedTuple

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.markup import Xml
from sbmlforge_bindings.support.objects import Element, clone, is_blank, parts, references, walk
from sbmlforge_bindings.support.tree import Math

from . import unknown
from .definitions import Definition, definers
from .instances import Instance

_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"


class Slot(NamedTuple):
    """An attribute that holds an id, or a list of them."""

    plugin: str
    """Empty for an attribute of the object itself."""
    field: str
    space: str
    value: str | list[str]


class RdfLink(NamedTuple):
    """A place where an annotation names an element of the model, as `#metaid`."""

    position: int
    """Of the XML node, in document order."""
    attribute: str
    metaid: str


class Blanks(NamedTuple):
    """What each copy of one object must have filled in."""

    original: Element
    ids: list[Slot]
    references: list[Slot]
    formulas: list[tuple[str, Math]]
    links: list[RdfLink]


class Template:
    """Finds the places by the generated tables, so it covers every package that has bindings."""

    def __init__(self, instance: Instance) -> None:
        definition = instance.definition
        self.model = clone(definition.model)
        self.dropped: set[str] = set()
        """The namespaces of the unknown packages that lost something."""
        copies = list(walk(self.model))
        for obj in copies:
            self._strip(obj, instance)

        originals = dict(zip(map(id, copies), definition.objects, strict=True))
        kept = list(walk(self.model))
        self.blanks = [_blanks(obj, originals[id(obj)], definition) for obj in kept]
        """One for each object that `walk` gives of a copy."""
        self.packages = {
            meta.info(part).module
            for obj in kept
            for part in parts(obj)
            if part is obj or not is_blank(part)
        } - {"sbml", "comp"}

    def _strip(self, obj: Element, instance: Instance) -> None:
        if (stray := unknown.misplaced(obj)) is not None:
            cause = f"The {meta.info(obj).tag} has {stray} that comp does not allow there."
            raise instance.fault("comp-10102", cause, obj)
        self.dropped |= unknown.strip(obj, everything=instance.parent is not None)
        if "comp" in meta.info(obj).plugins:
            obj.comp = None  # type: ignore[attr-defined]
        # A copy of kept XML no longer inherits the declaration of comp from its old document.
        for child in meta.info(obj).children:
            if child.kind == "xml" and (xml := getattr(obj, child.field)) is not None:
                setattr(obj, child.field, Xml(xml.view()))
        if obj.extras is not None:
            obj.extras.elements = [Xml(xml.view()) for xml in obj.extras.elements]
            obj.extras.order = ()


def _blanks(obj: Element, original: Element, definition: Definition) -> Blanks:
    def slot(holder: Element, attribute: meta.Attribute, space: str | None) -> Slot:
        plugin = "" if holder is obj else meta.info(holder).module
        return Slot(plugin, attribute.field, space or "", getattr(holder, attribute.field))

    ids = [slot(holder, attribute, attribute.defines) for holder, attribute in definers(obj)]
    referring = [
        slot(holder, attribute, attribute.refers)
        for holder, attribute, value in references(obj)
        if "local" not in attribute.options
        or (attribute.options["local"], value) not in definition.scoped_ids
    ]
    formulas = [
        (child.field, math)
        for child in meta.info(obj).children
        if child.kind == "math" and (math := getattr(obj, child.field)) is not None
    ]
    annotation = getattr(obj, "annotation", None)
    links = [
        RdfLink(position, key, link[1:])
        for position, node in enumerate(annotation.view().iter() if annotation else ())
        for key in (f"{_RDF}about", f"{_RDF}resource")
        if (link := node.get(key) or "").startswith("#") and link[1:] in definition.ids["ID"]
    ]
    return Blanks(original, ids, referring, formulas, links)
