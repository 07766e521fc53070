"""Packages without bindings. Nothing says which of their values are ids, so none can be renamed."""

from __future__ import annotations

from collections.abc import Iterator

from lxml import etree

from sbmlforge_bindings.comp import ReplacedElement, Submodel
from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.markup import Xml
from sbmlforge_bindings.support.objects import Element

from .definitions import Definition

_REQUIRED = "}required"


def required(document: Document) -> list[str]:
    """The namespaces of the unknown packages that a document marks as required."""
    attributes = document.extras.attributes if document.extras else {}
    return [
        _namespace(name)
        for name, value in attributes.items()
        if name.endswith(_REQUIRED) and _is_unknown(name) and value.strip() not in ("false", "0")
    ]


def undeclare(document: Document, namespace: str) -> None:
    if document.extras is not None:
        document.extras.attributes.pop(f"{{{namespace}{_REQUIRED}", None)
    document.namespaces = {p: uri for p, uri in document.namespaces.items() if uri != namespace}


def used(obj: Element) -> set[str]:
    """The unknown namespaces of an object's own attributes and children."""
    if obj.extras is None:
        return set()
    names = [*obj.extras.attributes, *(str(xml.view().tag) for xml in obj.extras.elements)]
    return {_namespace(n) for n in names if _is_unknown(n) and not n.endswith(_REQUIRED)}


def strip(obj: Element, everything: bool) -> set[str]:
    """Remove what comp has in an object's extras, and give the unknown namespaces that lose by it.

    An element of an unknown package goes if it holds comp's markup, or with `everything`.
    """
    extras = obj.extras
    if extras is None:
        return set()

    def goes(name: str) -> bool:
        return _module(name) == "comp" or (everything and _is_unknown(name))

    lost = [name for name in extras.attributes if goes(name)]
    for name in lost:
        del extras.attributes[name]
    kept = []
    for xml in extras.elements:
        tag = str(xml.view().tag)
        if goes(tag) or any(_module(str(node.tag)) == "comp" for node in _nodes(xml)):
            lost.append(tag)
        else:
            kept.append(xml)
    extras.elements = kept
    return {_namespace(name) for name in lost if _is_unknown(name)}


def misplaced(obj: Element) -> str | None:
    """Markup of comp that was not understood, and that the flat model may depend on."""
    if obj.extras is None:
        return None
    for tag in (str(xml.view().tag) for xml in obj.extras.elements):
        if _module(tag) == "comp":
            return f"an element <{tag.rpartition('}')[2]}>"
    if isinstance(obj, Submodel | ReplacedElement):  # a misspelt conversion factor
        for name in obj.extras.attributes:
            local = name.rpartition("}")[2]
            if not _is_unknown(name) and local not in ("id", "name", "metaid", "sboTerm"):
                return f"an attribute {local}"
    return None


def hidden_ids(definition: Definition) -> set[str]:
    """The ids and metaids inside the elements of unknown packages."""
    return {
        value
        for obj in definition.objects
        for xml in (obj.extras.elements if obj.extras else ())
        if _is_unknown(str(xml.view().tag))
        for node in _nodes(xml)
        for name, value in node.items()
        if name.rpartition("}")[2] in ("id", "metaid")
    }


def _nodes(xml: Xml) -> Iterator[etree._Element]:
    return xml.view().iter(etree.Element) if isinstance(xml.view().tag, str) else iter(())


def _namespace(name: str) -> str:
    return name[1:].partition("}")[0] if name.startswith("{") else ""


def _module(name: str) -> str | None:
    namespace = _namespace(name)
    for module in meta.modules().values():
        for version in module.versions.values():
            if namespace == version.namespace or namespace in version.other_namespaces:
                return module.name
    return None


def _is_unknown(name: str) -> bool:
    return name.startswith("{") and _module(name) is None and "/MathML}" not in name
