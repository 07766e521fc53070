"""A schema's module: its name, its versions and its root elements."""

from __future__ import annotations

import re

from lxml import etree
from xsdata.models import xsd

from ..annotations import NAMESPACE
from ..model import Module, Version
from .operators import read_operator
from .schema import XS, Schema


def root_elements(schema: Schema) -> list[xsd.Element]:
    """The global elements that no other contains, or else all of them."""
    top = schema.element(schema.top)
    inner = {(node.get("ref") or "").rpartition(":")[2] for node in top.iter(f"{{{XS}}}element")}
    own = [
        element
        for (namespace, _), element in schema.declared["element"].items()
        if namespace == schema.namespace and not element.abstract
    ]
    roots = [e for e in own if e.name not in inner and not e.substitution_group] or own
    if not roots:
        raise schema.error(schema.top, "the schema has no global element to be a document's root")
    return roots


def read_header(schema: Schema) -> Module:
    declared = schema.appinfo(schema.top, "module")
    if not declared:
        return _derived(schema)
    header = declared[0]
    versions = [_version(schema, node) for node in header.iterfind(f"{{{NAMESPACE}}}version")]
    schema.versions = [version.name for version in versions]
    default = header.get("default") or next(reversed(schema.versions), "")
    if default not in schema.versions or len(set(schema.versions)) < len(versions):
        raise schema.error(header, "sf:module needs distinct versions, with its default among them")
    notes = schema.annotations(header)
    name = _required(schema, header, "name")
    return Module(
        place=schema.place(header),
        name=name,
        title=header.get("title") or name,
        doc=schema.doc(schema.top),
        versions=versions,
        default=default,
        ordered=notes.parse_versions(header.get("ordered") or ""),
        xpath=header.get("xpath") == "true",
        operators=[
            read_operator(schema, node) for node in header.iterfind(f"{{{NAMESPACE}}}operator")
        ],
        rules=notes.rules(),
    )


def _required(schema: Schema, element: etree._Element, name: str) -> str:
    if not (value := element.get(name)):
        raise schema.error(element, f"sf:{etree.QName(element).localname} needs a {name}")
    return value


def _version(schema: Schema, element: etree._Element) -> Version:
    selectors = {name: text for name in ("level", "version") if (text := element.get(name))}
    if not all(text.isdecimal() for text in selectors.values()):
        raise schema.error(element, "level and version must be whole numbers")
    return Version(
        name=_required(schema, element, "name"),
        namespace=_required(schema, element, "namespace"),
        selectors={name: int(text) for name, text in selectors.items()},
        other_namespaces=tuple((element.get("otherNamespaces") or "").split()),
    )


def _derived(schema: Schema) -> Module:
    """A schema without our annotations is one version, named after its root element."""
    root = max(root_elements(schema), key=lambda element: len(_selectors(schema, element)))
    selectors = _selectors(schema, root)
    version = "".join(f"{name[0].upper()}{value}" for name, value in selectors.items()) or "V1"
    schema.versions = [version]
    title = root.name or ""
    return Module(
        place=schema.place(schema.top),
        name=re.sub(r"\W", "_", title.lower(), flags=re.ASCII),
        title=title,
        versions=[Version(name=version, namespace=schema.namespace, selectors=selectors)],
        default=version,
        ordered=frozenset([version]),
        xpath=True,
    )


def _selectors(schema: Schema, root: xsd.Element) -> dict[str, int]:
    """The fixed `level` and `version` of a root."""
    declaration: object = root
    if root.type and not schema.is_foreign(root, root.type):
        declaration = schema.find("type", root, root.type)
    fixed = {
        node.get("name"): node.get("fixed") or ""
        for node in schema.element(declaration).iter(f"{{{XS}}}attribute")
        if "string" not in (node.get("type") or "string")
    }
    return {n: int(fixed[n]) for n in ("level", "version") if fixed.get(n, "").isdecimal()}
