"""Terms and history to RDF."""

from __future__ import annotations

from collections.abc import Container, Iterable
from datetime import UTC, datetime

from lxml import etree

from sbmlforge_bindings.sbml import SBase
from sbmlforge_bindings.support.markup import Xml

from ...errors import ArgumentError
from . import rdf
from .values import Creator, History, Term

Element = etree._Element


def annotation(
    element: SBase, *, terms: Iterable[Term] | None = None, history: History | None = None
) -> Xml | None:
    """An element's annotation with its terms, its history or both replaced. All else is kept.

    Assign the result to `element.annotation`. `terms=[]` and `history=History()` remove them.
    The result is None if nothing is left.
    """
    if not element.metaid:
        raise ArgumentError("An annotation refers to its element by metaid: set `metaid` first.")
    old = element.annotation
    root = etree.Element("annotation") if old is None else old.element()
    described = rdf.descriptions(root, element.metaid) or [_describe(root, element.metaid)]
    description = described[0]
    try:
        if terms is not None:
            _remove(described, rdf.QUALIFIERS)
            for term in terms:
                _term(description, term)
        if history is not None:
            _remove(described, (*rdf.CREATORS, rdf.CREATED, rdf.MODIFIED))
            others = list(description)
            _history(description, history)
            description.extend(others)  # the history must come first
    except ValueError as error:  # lxml refuses control characters
        raise ArgumentError(f"The annotation cannot be written: {error}") from None
    for description in described:
        _tidy(description, root)
    return Xml(root) if len(root) or (root.text or "").strip() else None


def _add(parent: Element, name: str, text: str | None = None) -> Element:
    prefix = name.partition(":")[0]
    uri = rdf.NAMESPACES[prefix]
    declared = None if uri in parent.nsmap.values() else {prefix: uri}
    child = etree.SubElement(parent, rdf.name(name), nsmap=declared)
    child.text = text
    return child


def _resource(parent: Element, name: str) -> Element:
    child = _add(parent, name)
    child.set(rdf.name("rdf:parseType"), "Resource")
    return child


def _describe(root: Element, metaid: str) -> Element:
    holder = root.find("rdf:RDF", rdf.NAMESPACES)
    if holder is None:
        holder = etree.SubElement(root, rdf.name("rdf:RDF"), nsmap=rdf.NAMESPACES)
    description = _add(holder, "rdf:Description")
    description.set(rdf.name("rdf:about"), f"#{metaid}")
    holder.insert(0, description)
    return description


def _remove(descriptions: list[Element], tags: Container[object]) -> None:
    for description in descriptions:
        description[:] = [statement for statement in description if statement.tag not in tags]


def _tidy(description: Element, root: Element) -> None:
    """Remove a description that says nothing, and lay out one that does."""
    holder = description.getparent()
    assert holder is not None
    if len(description):
        etree.indent(description, level=5)
        return
    holder.remove(description)
    if not len(holder):
        root.remove(holder)


def _term(parent: Element, term: Term) -> None:
    if not term.resources:
        raise ValueError(f"the term {term.qualifier} has no resource")
    bag = _add(_add(parent, term.qualifier), "rdf:Bag")
    for uri in term.resources:
        _add(bag, "rdf:li").set(rdf.name("rdf:resource"), uri)
    for nested in term.nested:
        _term(bag, nested)


def _history(description: Element, history: History) -> None:
    if history.creators:
        # dc and vCard 3 are what every version of SBML accepts.
        bag = _add(_add(description, "dc:creator"), "rdf:Bag")
        for creator in history.creators:
            _card(_resource(bag, "rdf:li"), creator)
    if history.created is not None:
        _date(_resource(description, "dcterms:created"), history.created)
    for date in history.modified:
        _date(_resource(description, "dcterms:modified"), date)


def _card(card: Element, creator: Creator) -> None:
    if creator.full_name:
        _add(_add(card, "vCard4:fn"), "vCard4:text", creator.full_name)
    if creator.family_name or creator.given_name:
        parts = _resource(card, "vCard:N")
        _add(parts, "vCard:Family", creator.family_name)
        _add(parts, "vCard:Given", creator.given_name)
    if creator.email:
        _add(card, "vCard:EMAIL", creator.email)
    if creator.organization:
        _add(_resource(card, "vCard:ORG"), "vCard:Orgname", creator.organization)


def _date(parent: Element, date: datetime) -> None:
    text = (date if date.tzinfo else date.replace(tzinfo=UTC)).isoformat(timespec="seconds")
    _add(parent, "dcterms:W3CDTF", text.replace("+00:00", "Z"))
