"""Explains what the reader could not place: the attributes, elements and text in `extras`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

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

_Finding = tuple[list[str], Fault, bool]
"""The numbers, the fault, and whether it leaves the mathematics open."""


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


def check_leftovers(
    obj: Any, context: Context, numbering: Numbering, blocking_only: bool
) -> Iterator[Breach]:
    for numbers, fault, blocking in _Leftovers(obj, context, numbering).findings():
        if blocking or not blocking_only:
            yield from (Breach(number, fault) for number in numbers)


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
            yield numbers, Fault(message, self._obj, extras.text), False

    def _has(self, item: meta.Attribute | meta.Child) -> bool:
        return self._context.versions.get(item.module) in item.versions

    def _holder(self, module: str) -> meta.ClassInfo | None:
        """The table that says what a module may put on this object."""
        if module in (self._table.module, self._context.format):
            return self._table
        plugins = (
            meta.named(name)
            for name in self._table.plugins.values()
            if name.startswith(f"{module}.")
        )
        return next(plugins, None)

    def _edition(self, module: str) -> str:
        return f"{meta.modules()[module].title} {self._context.versions[module]}"

    def _attribute(self, namespace: str, name: str, text: str) -> Iterator[_Finding]:
        context, obj = self._context, self._obj
        module = self._modules.get(namespace) if namespace else context.format
        if module is None:
            yield from self._foreign_attribute(namespace, name)
            return
        table = self._holder(module)
        candidates = [
            attribute
            for attribute in (table.attributes if table else ())
            if not namespace or attribute.module == module != context.format
        ]
        if table is self._table and module != context.format:
            plugins = [meta.named(n) for n in table.plugins.values() if n.startswith(f"{module}.")]
            candidates += [attribute for plugin in plugins for attribute in plugin.attributes]
        known = next((a for a in candidates if name in _spellings(a)), None)
        if known is not None and self._has(known) and text and parse_value(known, text) is not None:
            # The field is taken by another spelling. Level 3 Version 2 gives core an id and a name.
            if context.version != "L3V1":
                return
            known = None
        if table is not None and known is not None and self._has(known):
            message = complaint(known, text, context.versions[known.module], whole=False)
            blocking = "type" in known.options.get("blocking", "").split()
            kind = "type" if text else "blank"
            yield (
                self._numbering.of_attribute(table, known, kind),
                Fault(message, obj, text),
                blocking,
            )
        elif (
            table is not None and known is not None and (namespace or known.module == table.module)
        ):
            message = f"It has no attribute {name} in {self._edition(known.module)}."
            yield (
                self._numbering.of_attribute(table, known, "version"),
                Fault(message, obj, name),
                False,
            )
        else:
            of_core = module == context.format != self._table.module
            home = self._table.module if of_core else module
            numbers = self._numbering.of_class(
                table, home, "coreAttributes" if of_core else "attributes"
            )
            hint = suggestion(
                name[:60], [a.name for a in candidates if self._has(a) and a.name != name]
            )
            yield (
                numbers,
                Fault(f"{quoted(name)} is none of its attributes.{hint}", obj, name),
                False,
            )

    def _foreign_attribute(self, namespace: str, name: str) -> Iterator[_Finding]:
        context = self._context
        if context.format != "sbml" or self._obj is context.document:
            return
        if not namespace.startswith("http://www.w3.org/") and not self._is_package(namespace):
            numbers = self._numbering.of_class(self._table, self._table.module, "attributes")
            message = f"{quoted(name)} is in {quoted(namespace)}, which is no declared package."
            yield numbers, Fault(message, self._obj, name), False

    def _is_package(self, namespace: str) -> bool:
        extras = self._context.document.extras
        return extras is not None and f"{{{namespace}}}required" in extras.attributes

    def _element(self, namespace: str, name: str, line: int | None) -> Iterator[_Finding]:
        context = self._context
        module = context.format if namespace == MATHML else self._modules.get(namespace)
        if module is None and (finding := self._in_wrong_namespace(namespace, name, line)):
            yield finding
            return
        if module is None and context.level == 2 and context.format == "sbml":
            module = context.format  # Level 2 has no packages
        if module is None:
            return
        tables = [
            self._table,
            *(meta.named(n) for n in self._table.plugins.values() if n.startswith(f"{module}.")),
        ]
        children = [(t, c) for t in tables for c in t.children if self._has(c)]
        for table, child in children:
            if name == "math" and child.kind == "math" and namespace != MATHML:
                return  # the rules on MathML explain it
            own = (child.module == module and namespace in self._modules) or namespace == MATHML
            if (
                own
                and child.field
                and child.kind != "many"
                and name in (*child.tags, *child.aliases)
            ):
                fault = Fault(f"It has more than one <{name}>.", self._obj, name, line=line)
                yield self._numbering.of_child(table, child, "repeated"), fault, child.kind != "xml"
                return
        of_core = module == context.format != self._table.module
        home = self._table.module if of_core else module
        numbers = self._numbering.of_class(
            self._holder(module), home, "coreElements" if of_core else "elements"
        )
        hint = suggestion(name[:60], [tag for _, c in children for tag in c.tags if tag != name])
        message = f"<{name[:60]}> has no place here in {self._edition(module)}.{hint}"
        is_core = namespace == MATHML or self._modules.get(namespace) == context.format
        yield numbers, Fault(message, self._obj, name, line=line), is_core

    def _in_wrong_namespace(self, namespace: str, name: str, line: int | None) -> _Finding | None:
        """For one of the object's own children, in a namespace that belongs to no package."""
        if self._is_package(namespace):
            return None
        for child in self._table.children:
            if name in child.tags and child.kind != "math" and self._has(child):
                numbers = self._numbering.of_class(None, child.module, "namespace")
                numbers = numbers or self._numbering.of_class(self._table, child.module, "elements")
                message = (
                    f"<{name}> is in the namespace {quoted(namespace)}, "
                    f"which is not that of {self._edition(child.module)}."
                )
                return numbers, Fault(message, self._obj, namespace, line=line), child.kind != "xml"
        return None

    def _order(self, order: tuple[str, ...]) -> Iterator[_Finding]:
        module = self._context.format
        children = {child.field or "items": child for child in self._table.children}
        if self._context.version not in meta.modules()[module].ordered:
            children = {
                f: children[f]
                for f in ("notes", "annotation")
                if f in children and module == "sbml"
            }
        ranks = {field: rank for rank, field in enumerate(children)}
        fields = [field for field in order if field in ranks]
        for before, after in zip(fields, fields[1:], strict=False):
            if ranks[after] < ranks[before]:
                early, late = (next(iter(children[field].tags)) for field in (after, before))
                # Notes and annotations lead in every element, so no one class has a rule for it.
                table = None if after in ("notes", "annotation") else self._table
                fault = Fault(f"<{early}> must come before <{late}>.", self._obj, early)
                yield self._numbering.of_class(table, module, "order"), fault, False
                return
