"""How a document declares its encoding, level, version and packages."""

from __future__ import annotations

import re

from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.root import spellings

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule
from ..values import split_name

_CORE = re.compile(r"http://www\.sbml\.org/sbml/level(\d)(?:/version(\d))?(?:/core)?")
_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/version(\d+)/(\w+)/version\d+")


@rule("10101", "The file is in UTF-8.", on=Document)
def encoded_in_utf8(document: Document, context: Context) -> Faults:
    encoding = document.encoding
    if encoding is not None and encoding.upper() != "UTF-8":
        yield Fault(f"The file's encoding is {encoding}, not UTF-8.", value=encoding, line=1)


def _named_by_namespace(document: Document) -> tuple[int, int] | None:
    match = _CORE.fullmatch(document.namespace)
    return match and (int(match[1]), int(match[2] or 1))


@rule("20101", "The sbml element is in the namespace of a version of SBML.", on=Document)
def namespace_is_sbml(document: Document, context: Context) -> Faults:
    if _named_by_namespace(document) is None:
        proper = meta.modules()["sbml"].versions[context.version].namespace
        yield Fault(f'It must be declared with xmlns="{proper}".', value=document.namespace)


@rule("20102", "The level agrees with the namespace.", on=Document)
def level_agrees(document: Document, context: Context) -> Faults:
    named = _named_by_namespace(document)
    if named and document.level not in (None, named[0]):
        message = f"It says level {document.level}, but its namespace is that of Level {named[0]}."
        yield Fault(message, value=document.level)


@rule("20103", "The version agrees with the namespace.", on=Document)
def version_agrees(document: Document, context: Context) -> Faults:
    named = _named_by_namespace(document)
    if named and named[0] > 1 and document.version not in (None, named[1]):
        message = (
            f"It says version {document.version}, but its namespace is that of Version {named[1]}."
        )
        yield Fault(message, value=document.version)


@rule("20104", "Each package's namespace suits the level and version.", on=Document, versions="L3")
def packages_agree(document: Document, context: Context) -> Faults:
    for namespace in document.namespaces.values():
        match = _PACKAGE.fullmatch(namespace)
        if match and int(match[1]) > int(context.version[-1]):
            message = (
                f"It declares {match[2]} for Level 3 Version {match[1]}, but is {context.version}."
            )
            yield Fault(message, value=namespace)


@rule(
    "99107",
    "A package that is not known goes unchecked.",
    on=Document,
    versions="L3",
    severity="warning",
)
def packages_are_known(document: Document, context: Context) -> Faults:
    modules = meta.modules().values()
    known = {
        name for m in modules for version in m.versions.values() for name in spellings(version)
    }
    for name, text in document.extras.attributes.items() if document.extras else ():
        namespace, local = split_name(name)
        if local == "required" and namespace and namespace not in known:
            message = f"It uses the package {namespace}, which is kept but not checked."
            needed = text.strip() in ("true", "1")
            yield Fault(message, value=namespace, severity="warning" if needed else "info")


@rule("10103", "A Level 2 document uses no Level 3 package.", on=Document, versions="L2")
def packages_need_level_3(document: Document, context: Context) -> Faults:
    for name in document.extras.attributes if document.extras else ():
        if match := _PACKAGE.fullmatch(split_name(name)[0]):
            yield Fault(f"It uses {match[2]}, which is a package of Level 3.", value=match[0])


not_checked("10312 20107", "Every attribute value is a string.")
not_checked(
    "20411 20615 21125 21126",
    "An attribute that its version has dropped is reported under 10103.",
)
