"""Notes, messages and annotations."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from lxml import etree

from sbmlforge_bindings.sbml import Constraint, Document
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.markup import Xml

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule
from ..values import split_name

_XHTML = "http://www.w3.org/1999/xhtml"
_SBML = re.compile(r"http://www\.sbml\.org/sbml/level(1|2(/version[2-5])?|3/version[12]/core)")
_BODY_CONTENT = frozenset(
    """a abbr acronym address applet b basefont bdo big blockquote br button center cite code del
    dfn dir div dl em fieldset font form h1 h2 h3 h4 h5 h6 hr i iframe img input ins isindex kbd
    label map menu noframes noscript object ol p pre q s samp script select small span strike
    strong sub sup table textarea tt u ul var""".split()
)


def _elements(parent: etree._Element) -> list[etree._Element]:
    return list(parent.iterchildren(etree.Element))


def _holders(field: str, root: Context) -> Iterator[tuple[Any, Xml]]:
    for context in (root, *root.models):
        for obj in context.objects:
            if (markup := getattr(obj, field, None)) is not None:
                yield obj, markup


def _annotations(root: Context) -> list[tuple[Any, list[tuple[str, str]]]]:
    """Each annotated object, with the namespace and name of each element at the top."""
    return [
        (obj, [split_name(element.tag) for element in markup.view().iterchildren(etree.Element)])
        for obj, markup in _holders("annotation", root)
    ]


@lru_cache(maxsize=256)
def _is_sbml(namespace: str) -> bool:
    return _SBML.fullmatch(namespace) is not None


@rule(
    "10401",
    "Each element at the top of an annotation has a namespace.",
    on=Document,
    versions="L2V2-",
)
def annotation_has_namespaces(document: Document, context: Context) -> Faults:
    # Level 2 does not count the namespace that an element inherits from the document.
    inherited = meta.modules()["sbml"].versions[context.version].namespace
    undeclared = ("", inherited) if context.level == 2 else ("",)
    for obj, names in context.cached(_annotations):
        for namespace, name in names:
            if namespace in undeclared:
                yield Fault(
                    f"<{name}> in its annotation declares no namespace of its own.", obj, name
                )


@rule(
    "10402",
    "The elements at the top of an annotation differ in namespace.",
    on=Document,
    versions="L2V2-",
)
def annotation_namespaces_differ(document: Document, context: Context) -> Faults:
    for obj, names in context.cached(_annotations):
        seen = set()
        for namespace, _ in names:
            if namespace in seen and namespace and not _is_sbml(namespace):
                message = f"Its annotation has more than one element in the namespace {namespace}."
                yield Fault(message, obj, namespace)
            seen.add(namespace)


@rule(
    "10403",
    "No element at the top of an annotation uses an SBML namespace.",
    on=Document,
    versions="L2V2-L2V5",
)
def annotation_is_foreign(document: Document, context: Context) -> Faults:
    inherited = {(None, document.namespace), *document.namespaces.items()}
    for obj, annotation in _holders("annotation", context):
        for element in _elements(annotation.view()):
            namespace, name = split_name(element.tag)
            declared = [pair for pair in element.nsmap.items() - inherited if _is_sbml(pair[1])]
            used = [uri for p, uri in declared if annotation.view().nsmap.get(p) != uri]
            if used := sorted(filter(_is_sbml, [namespace, *used])):
                message = f"<{name}> in its annotation uses the SBML namespace {used[0]}."
                yield Fault(message, obj, name)


def _outside_xhtml(holder: object, markup: Xml) -> Faults:
    element = markup.view()
    for child in _elements(element):
        namespace, name = split_name(child.tag)
        if namespace != _XHTML:
            message = f'<{name}> in its {split_name(element.tag)[1]} needs xmlns="{_XHTML}".'
            # Only XHTML's own elements are at fault for lacking its namespace.
            is_xhtml = name in _BODY_CONTENT or name in ("html", "body")
            yield Fault(message, holder, name, severity=None if is_xhtml else "warning")
            return


def _misshapen(holder: object, markup: Xml) -> Faults:
    element = markup.view()
    where = f"its {split_name(element.tag)[1]}"
    children = _elements(element)
    names = [split_name(child.tag)[1] for child in children]
    if any(text and text.strip() for text in (element.text, *(child.tail for child in element))):
        yield Fault(f"Text in {where} must be inside an XHTML element, such as <p>.", holder)
    elif not names:
        yield Fault(f"There is no XHTML in {where}.", holder)
    elif names == ["html"]:
        parts = _elements(children[0])
        if [split_name(part.tag)[1] for part in parts] != ["head", "body"]:
            yield Fault(f"<html> in {where} must hold a <head> and then a <body>.", holder, "html")
        elif parts[0].find("{*}title") is None:
            yield Fault(f"<head> in {where} must hold a <title>.", holder, "head")
    elif names != ["body"]:
        for name in names:
            if name not in _BODY_CONTENT:
                message = (
                    f"<{name}> in {where} is no <html> or <body> on its own, nor fits in a body."
                )
                yield Fault(message, holder, name)
                return


@rule("10103", "Notes are in the XHTML namespace.", on=Document, versions="L2V1")
@rule("10801", "Notes are in the XHTML namespace.", on=Document, versions="L2V2-")
def notes_are_xhtml(document: Document, context: Context) -> Faults:
    for obj, notes in _holders("notes", context):
        yield from _outside_xhtml(obj, notes)


@rule(
    "10804",
    "Notes are a whole page, a body, or the content of a body.",
    on=Document,
    versions="L2V2-L2V5",
)
def notes_are_well_shaped(document: Document, context: Context) -> Faults:
    for obj, notes in _holders("notes", context):
        yield from _misshapen(obj, notes)


@rule("21003", "A message is in the XHTML namespace.", on=Constraint, versions="L2V2-L2V5")
def message_is_xhtml(constraint: Constraint, context: Context) -> Faults:
    if constraint.message is not None:
        yield from _outside_xhtml(constraint, constraint.message)


@rule(
    "21006",
    "A message is a whole page, a body, or the content of a body.",
    on=Constraint,
    versions="L2V2-L2V5",
)
def message_is_well_shaped(constraint: Constraint, context: Context) -> Faults:
    if constraint.message is not None:
        yield from _misshapen(constraint, constraint.message)


not_checked(
    "10104 10802 10803 21004 21005",
    "Such a file is not well-formed XML, so reading it fails, with the line and the cause.",
)
