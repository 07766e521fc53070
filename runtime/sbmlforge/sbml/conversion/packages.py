"""Level 3 packages, which Level 2 has no place for."""

from __future__ import annotations

from lxml import etree

from sbmlforge_bindings.support.meta import info, modules
from sbmlforge_bindings.support.objects import is_blank, parts, walk

from .state import Conversion

_LEVEL_3 = "http://www.sbml.org/sbml/level3/"
_ADVICE = {"comp": "; flatten the model first", "multi": "; expand the model first"}


def convert(conversion: Conversion) -> None:
    document = conversion.document
    # The prefix for the units of numbers stands for the old core namespace.
    core = {version.namespace for version in modules()["sbml"].versions.values()}
    namespaces = {p: uri for p, uri in document.namespaces.items() if uri not in core}
    document.namespaces = namespaces
    if not conversion.to_level_2:
        return
    used = _used(conversion)
    for name in {*document.packages, *used}:
        # fbc is not `required`, but its bounds and objective are the model's mathematics.
        if name in used and (modules()[name].required or name == "fbc"):
            conversion.refuse(f"Level 2 has no {name} package{_ADVICE.get(name, '')}")
        elif name in used:
            conversion.lose(f"Level 2 has no {name} package, so its content is dropped")
        document.disable(name)
    for obj in walk(document):
        for name in info(obj).plugins:
            setattr(obj, name, None)
    _drop_unknown(conversion)


def _used(conversion: Conversion) -> set[str]:
    """The known packages that the document has content of, beyond their declaration."""
    return {
        info(part).module
        for obj in walk(conversion.document)
        for part in parts(obj)
        if obj is not conversion.document and not is_blank(part)
    } - {"sbml"}


def _drop_unknown(conversion: Conversion) -> None:
    document = conversion.document

    def package(name: object) -> str | None:
        namespace = etree.QName(name).namespace if isinstance(name, str) else None
        is_package = (
            namespace and namespace.startswith(_LEVEL_3) and not namespace.endswith("/core")
        )
        return namespace if is_package else None

    for obj in walk(document):
        if obj.extras is None:
            continue
        attributes, elements = obj.extras.attributes, obj.extras.elements
        for name in [*attributes, *[xml.view().tag for xml in elements]]:
            if (namespace := package(name)) is None:
                continue
            if obj is document and attributes.get(f"{{{namespace}}}required") in ("true", "1"):
                conversion.refuse(f"Level 2 has no packages, and the model requires {namespace}")
            conversion.lose(f"Level 2 has no packages, so the content of {namespace} is dropped")
        obj.extras.attributes = {k: v for k, v in attributes.items() if not package(k)}
        obj.extras.elements = [xml for xml in elements if not package(xml.view().tag)]
    document.namespaces = {
        prefix: uri for prefix, uri in document.namespaces.items() if not uri.startswith(_LEVEL_3)
    }
