"""Explains what the reader could not place: the attributes, elements and text in `extras`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.dialect import MATHML
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.parsing import line_of
from sbmlforge_bindings.support.root import spellings
from sbmlforge_bindings.support.values import parse_value

from .context import Context
from .diagnostic import Fault
from .numbering import Breach, Numbering
from .values import complaint, quoted, split_name

_LEADING = ("notes", "annotation")


class _Finding(NamedTuple):
    numbers: list[str]
    message: str
    value: str
    line: int | None = None


def has_unread_attribute(obj: Any, attribute: meta.Attribute) -> bool:
    """Whether the file has an attribute although its field is empty."""
    names = obj.extras.attributes if obj.extras else ()
    return any(
        local in _spellings(attribute) and (attribute.qualified or not namespace)
        for namespace, local in map(split_name, names)
    )


def has_unread_child(obj: Any, child: meta.Child | None = None) -> bool:
    """Whether the file has some child, or a given one, in a form that could not be read."""
    tags = (xml.view().tag for xml in obj.extras.elements) if obj.extras else ()
    names = [split_name(tag)[1] for tag in tags if isinstance(tag, str)]
    return any(child is None or name in child.tags for name in names)


def check_leftovers(obj: Any, context: Context, numbering: Numbering) -> Iterator[Breach]:
    for found in _Leftovers(obj, context, numbering).findings():
        fault = Fault(found.message, obj, found.value, line=found.line)
        yield from (Breach(number, fault) for number in found.numbers)


@lru_cache(maxsize=256)
def _nearest(name: str, known: tuple[str, ...]) -> str:
    """Cached, as a tool that writes a wrong name writes it everywhere."""
    return suggestion(name[:60], [other for other in known if other != name])


def _spellings(attribute: meta.Attribute) -> tuple[str, ...]:
    return (attribute.name, *attribute.aliases, *attribute.names.values())


def _modules_by_namespace(context: Context) -> dict[str, str]:
    found = {
        namespace: name
        for name, version in context.versions.items()
        for namespace in spellings(meta.modules()[name].versions[version])
    }
    return found | {context.document.namespace: context.format}


class _Leftovers:
    def __init__(self, obj: Any, context: Context, numbering: Numbering) -> None:
        self._obj = obj
        self._table = meta.info(obj)
        self._context = context
        self._numbering = numbering
        self._modules = context.root.cached(_modules_by_namespace)

    def findings(self) -> Iterator[_Finding]:
        extras = self._obj.extras
        for name, text in extras.attributes.items():
            yield from self._attribute(*split_name(name), text)
        for xml in extras.elements:
            if isinstance((element := xml.view()).tag, str):
                yield from self._element(*split_name(element.tag), line_of(element))
        if extras.order:
            yield from self._order(extras.order)
        if extras.text and self._table.text is not None:
            numbers = self._numbering.of_attribute(self._table, self._table.text, "type")
            message = f"Its text {quoted(extras.text)} is not of type {self._table.text.type}."
            yield _Finding(numbers, message, extras.text)

    def _tables(self, module: str) -> list[meta.ClassInfo]:
        """The object's own table, and that of a module's plugin on it."""
        names = self._table.plugins.values()
        return [self._table, *(meta.named(n) for n in names if n.startswith(f"{module}."))]

    def _unknown(self, module: str, kind: str) -> list[str]:
        """The numbers for `attributes` or `elements` that a module does not have here."""
        own = self._table.module
        if module == self._context.format != own:
            return self._numbering.of_class(self._table, own, f"core{kind.title()}")
        plugin = next(iter(self._tables(module)[1:]), None)
        return self._numbering.of_class(self._table if module == own else plugin, module, kind)

    def _is_package(self, namespace: str) -> bool:
        """Whether the document declares a namespace as that of a package that is not known."""
        extras = self._context.document.extras
        return extras is not None and f"{{{namespace}}}required" in extras.attributes

    def _attribute(self, namespace: str, name: str, text: str) -> Iterator[_Finding]:
        context = self._context
        module = self._modules.get(namespace) if namespace else context.format
        if module is None:
            yield from self._foreign_attribute(namespace, name)
            return
        candidates = [
            (table, attribute)
            for table in self._tables(module)
            for attribute in table.attributes
            if not namespace or attribute.module == module != context.format
        ]
        for table, attribute in candidates:
            if name not in _spellings(attribute):
                continue
            value = parse_value(attribute, text) if text else None
            if context.has(attribute) and value is None:
                numbers = self._numbering.of_attribute(
                    table, attribute, "type" if text else "blank"
                )
                message = complaint(attribute, text, context.versions[attribute.module], False)
                yield _Finding(numbers, message, text)
                return
            if context.has(attribute) and context.version != "L3V1":
                return  # a package's id or name, beside the one that core gives every element
            if not context.has(attribute) and (namespace or attribute.module == table.module):
                numbers = self._numbering.of_attribute(table, attribute, "version")
                message = f"It has no attribute {name} in {context.edition(attribute.module)}."
                yield _Finding(numbers, message, name)
                return
        hint = _nearest(name, tuple(a.name for _, a in candidates if context.has(a)))
        message = f"{quoted(name)} is none of its attributes.{hint}"
        yield _Finding(self._unknown(module, "attributes"), message, name)

    def _foreign_attribute(self, namespace: str, name: str) -> Iterator[_Finding]:
        if self._context.format != "sbml" or self._obj is self._context.document:
            return
        if not namespace.startswith("http://www.w3.org/") and not self._is_package(namespace):
            message = f"{quoted(name)} is in {quoted(namespace)}, which is no declared package."
            yield _Finding(self._unknown(self._table.module, "attributes"), message, name)

    def _element(self, namespace: str, name: str, line: int | None) -> Iterator[_Finding]:
        context = self._context
        is_math = name == "math" and hasattr(self._obj, "math")
        if is_math and namespace != MATHML and context.format == "sbml":
            return  # the rules on MathML explain it
        module = context.format if namespace == MATHML else self._modules.get(namespace)
        if module is None:
            yield from self._foreign_element(namespace, name, line)
            return
        places = [(t, c) for t in self._tables(module) for c in t.children if context.has(c)]
        for table, child in places:
            fits = namespace == MATHML if child.kind == "math" else child.module == module
            if (
                fits
                and child.field
                and child.kind != "many"
                and name in (*child.tags, *child.aliases)
            ):
                numbers = self._numbering.of_child(table, child, "repeated")
                message = f"It has more than one <{name}>."
                yield _Finding(numbers, message, name, line)
                return
        hint = _nearest(name, tuple(tag for _, child in places for tag in child.tags))
        message = f"<{name[:60]}> has no place here in {context.edition(module)}.{hint}"
        numbers = self._unknown(module, "elements")
        yield _Finding(numbers, message, name, line)

    def _foreign_element(self, namespace: str, name: str, line: int | None) -> Iterator[_Finding]:
        context = self._context
        if context.level > 2 and self._is_package(namespace):
            return
        start = f"<{name[:60]}> is in the namespace {quoted(namespace)}"
        for child in filter(context.has, self._table.children):
            if name in child.tags:
                numbers = self._numbering.of_class(None, child.module, "namespace")
                numbers = numbers or self._unknown(child.module, "elements")
                message = f"{start}, which is not that of {context.edition(child.module)}."
                yield _Finding(numbers, message, namespace, line)
                return
        if context.format == "sbml" and context.level == 2:
            message = f"{start}. Level 2 allows such elements only in annotations."
            yield _Finding(self._unknown("sbml", "elements"), message, name, line=line)

    def _order(self, order: tuple[str, ...]) -> Iterator[_Finding]:
        module = self._context.format
        children = {child.field or "items": child for child in self._table.children}
        ranked = list(children)
        if self._context.version not in meta.modules()[module].ordered:
            ranked = list(_LEADING) if module == "sbml" else []
        for before, after in pairwise(field for field in order if field in ranked):
            if ranked.index(after) < ranked.index(before):
                early, late = (next(iter(children[field].tags)) for field in (after, before))
                # These two lead in every element, so no one class has a rule for it.
                table = None if after in _LEADING else self._table
                numbers = self._numbering.of_class(table, module, "order")
                yield _Finding(numbers, f"<{early}> must come before <{late}>.", early)
                return
