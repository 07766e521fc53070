"""Checks the fields of every object against the generated tables, whatever its module.

The checks go class by class and field by field, which keeps the common case out of Python loops.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any

from sbmlforge_bindings import sbml
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import blank, is_blank, peek

from .context import Clash, Context
from .diagnostic import Fault
from .leftovers import check_leftovers, has_unread_attribute, has_unread_child
from .numbering import Breach, Numbering
from .registry import versions_in
from .values import acceptor, complaint, quoted


def check_structure(context: Context) -> Iterator[Breach]:
    """The structural faults in one model, or in what lies outside the models."""
    checker = _Checker(context)
    for cls, objects in context.by_class.items():
        table = meta.info(cls)
        if not context.has(table):
            yield from checker.misplaced(table, objects)
            continue
        yield from checker.fields(table, objects, objects)
        for field, name in table.plugins.items():
            if name.partition(".")[0] in context.versions:
                yield from checker.plugins(meta.named(name), field, objects)
        for obj in filter(attrgetter("extras"), objects):
            yield from check_leftovers(obj, context, checker.numbering)
    yield from checker.clashes()


class _Checker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._versions = context.versions
        self.numbering = Numbering(context.format, context.versions)

    def misplaced(self, table: meta.ClassInfo, objects: list[Any]) -> Iterator[Breach]:
        """Objects built in Python, of a class that the document's version lacks."""
        for obj in objects:
            parent = self._context.parent(obj)
            if parent is not None and self._context.has(meta.info(parent)):
                fault = Fault(f"{self._context.edition(table.module)} has no such element.", obj)
                yield from _under(self.numbering.of_class(None, table.module, "elements"), fault)

    def plugins(self, table: meta.ClassInfo, field: str, objects: list[Any]) -> Iterator[Breach]:
        holders = [peek(obj, field) for obj in objects]
        version = self._versions[table.module]
        demanding = any(version in attribute.required for attribute in table.attributes) or any(
            version in child.required for child in table.children
        )
        # A package that Python code uses without declaring gets `required` from the writer.
        document = self._context.document
        if demanding and (objects[0] is not document or table.module in document.packages):
            holders = [blank(table.cls) if holder is None else holder for holder in holders]
        present = [(obj, h) for obj, h in zip(objects, holders, strict=True) if h is not None]
        if present:
            yield from self.fields(table, *map(list, zip(*present, strict=True)))

    def fields(
        self, table: meta.ClassInfo, objects: list[Any], holders: list[Any]
    ) -> Iterator[Breach]:
        for attribute in (*table.attributes, *filter(None, [table.text])):
            values = list(map(attrgetter(attribute.field), holders))
            if not attribute.required and values.count(None) == len(values):
                continue
            for kind, fault in self._attribute(attribute, objects, values):
                yield from _under(self.numbering.of_attribute(table, attribute, kind), fault)
        for child in table.children:
            yield from self._child(table, child, objects, holders)

    def _attribute(
        self, attribute: meta.Attribute, objects: list[Any], values: list[Any]
    ) -> Iterator[tuple[str, Fault]]:
        pairs = zip(objects, values, strict=True)
        name = attribute.name
        if not self._context.has(attribute):
            for obj, value in pairs:
                if value is not None and value != attribute.initial and value != "":
                    lacks = self._context.edition(attribute.module)
                    yield "version", Fault(f"It has no attribute {name} in {lacks}.", obj, value)
            return
        version = self._versions[attribute.module]
        required = version in attribute.required
        try:
            distinct = set(values)
        except TypeError:  # lists, set from Python
            values = [tuple(value) if isinstance(value, list) else value for value in values]
            distinct, pairs = set(values), zip(objects, values, strict=True)
        whole = version in _whole_in(attribute.module, attribute.options.get("whole"))
        absent = distinct & ({None, ""} if required else {None})
        distinct -= absent
        accepts = acceptor(attribute, version, whole)
        bad = {value for value in distinct if not accepts(value)} if accepts else set()
        dangling = self._dangling(attribute, distinct - bad)
        contrary = self._contrary(attribute, distinct - bad)
        if not (bad or dangling or contrary or (absent and required)):
            return
        for obj, value in pairs:
            if value in absent:
                if required and not has_unread_attribute(obj, attribute):
                    message = f"It lacks the required attribute {_full(attribute)}."
                    yield "missing", Fault(message, obj)
            elif value in bad:
                fault = Fault(complaint(attribute, value, version, whole), obj, value)
                yield "blank" if value == "" else "type", fault
            elif value in dangling:
                yield "target", Fault(self._no_target(attribute, value), obj, value)
            elif value in contrary:
                yield "value", Fault(f"{_full(attribute)} must be {quoted(not value)}.", obj, value)

    def _contrary(self, attribute: meta.Attribute, values: set[Any]) -> set[Any]:
        if attribute.name != "required" or "value" not in attribute.rules:
            return set()
        return values - {meta.modules()[attribute.module].required}

    def _targets(self, attribute: meta.Attribute) -> tuple[type, ...]:
        classes = [_class(name, attribute.module) for name in attribute.targets] or [object]
        if self._context.level == 2 and sbml.Parameter in classes:
            # Only from Level 3 does the id of a species reference stand for a value.
            classes = [cls for cls in classes if cls is not sbml.SpeciesReference]
        return tuple(classes)

    def _dangling(self, attribute: meta.Attribute, values: set[Any]) -> set[Any]:
        if not attribute.refers or "target" not in attribute.rules or attribute.many:
            return set()
        context, space, classes = self._context, attribute.refers, self._targets(attribute)
        scopes = [context.root, *context.models] if space == "ID" else [context]
        return {
            value
            for value in values
            if all(scope.find(value, classes, space) is None for scope in scopes)
            and value not in context.foreign_ids
        }

    def _no_target(self, attribute: meta.Attribute, value: str) -> str:
        context, space, classes = self._context, attribute.refers or "", self._targets(attribute)
        tags = [meta.info(cls).tag or cls.__name__ for cls in classes if cls is not object]
        wanted = " or ".join(filter(None, [", ".join(tags[:-1]), *tags[-1:]])) or "element"
        start = f"{attribute.name}={quoted(value)}"
        if (other := context.find(value, space=space)) is not None:
            return f"{start} names the {context.describe(other)}, which is no {wanted}."
        return f"{start} names no {wanted}.{context.suggest(value, classes, space)}"

    def _child(
        self, table: meta.ClassInfo, child: meta.Child, objects: list[Any], holders: list[Any]
    ) -> Iterator[Breach]:
        version = self._versions.get(child.module)
        if child.kind in ("object", "many"):
            yield from self._strangers(table, child, holders)
        if not child.field or version is None:
            return
        if version not in child.versions:
            yield from self._absent_child(child, objects, holders)
            return
        inner = meta.named(next(iter(child.tags.values()))) if child.kind == "list" else None
        filled = inner is not None and any(
            not items.field and self._versions.get(items.module) in items.required
            for items in inner.children
        )
        required = version in child.required
        if not (required or filled):
            return
        for obj, holder in zip(objects, holders, strict=True):
            value = peek(holder, child.field)
            if value is not None and (child.kind not in ("list", "many") or len(value)):
                continue
            if value is None or is_blank(value):
                if required and not has_unread_child(obj, child):
                    tags = " or ".join(f"<{tag}>" for tag in child.tags)
                    fault = Fault(f"It lacks the required element {tags}.", obj)
                    yield from _under(self.numbering.of_child(table, child, "missing"), fault)
            elif filled and not has_unread_child(value):
                fault = Fault("It is empty." + " Fill it, or leave it out." * (not required), value)
                yield from _under(self.numbering.of_child(table, child, "empty", inner), fault)

    def _strangers(
        self, table: meta.ClassInfo, child: meta.Child, holders: list[Any]
    ) -> Iterator[Breach]:
        """Objects that Python code has put where their class does not belong."""
        held = [peek(holder, child.field) for holder in holders] if child.field else holders
        held = [value for value in held if value is not None]
        items = held if child.kind == "object" else list(chain.from_iterable(held))
        allowed = set(child.tags.values())
        for cls in set(map(type, items)):
            if allowed.isdisjoint(vars(base).get("_class_name") for base in cls.__mro__):
                tags = " or ".join(f"<{tag}>" for tag in child.tags)
                numbers = self.numbering.of_class(table, table.module, "elements")
                for item in (item for item in items if type(item) is cls):
                    yield from _under(numbers, Fault(f"It stands in the place of {tags}.", item))

    def _absent_child(
        self, child: meta.Child, objects: list[Any], holders: list[Any]
    ) -> Iterator[Breach]:
        """Children set from Python in a version that has no place for them."""
        for obj, holder in zip(objects, holders, strict=True):
            value = peek(holder, child.field)
            if value is None or (child.kind in ("list", "many") and not len(value)):
                continue
            if hasattr(value, "_class_name") and not self._context.has(meta.info(value)):
                continue  # reported as a misplaced object
            message = (
                f"It has no <{next(iter(child.tags))}> in {self._context.edition(child.module)}."
            )
            yield from _under(
                self.numbering.of_class(None, child.module, "elements"), Fault(message, obj)
            )

    def clashes(self) -> Iterator[Breach]:
        context = self._context
        found = list(context.clashes)
        if context is context.root:
            found += _clashes_across(context)
        for space, attribute, value, first, second in found:
            line = f" on line {first.line}" if first.line else ""
            message = (
                f"{attribute.name}={quoted(value)} is taken by the {context.tag(first)}{line}."
            )
            numbers = self.numbering.of_clash(attribute, space, _owner(first))
            yield from _under(numbers, Fault(message, second, value))


def _clashes_across(root: Context) -> Iterator[Clash]:
    """A metaid is unique in the whole file, and not only in its model."""
    seen: dict[str, Any] = {}
    for context in (root, *root.models):
        for value in context.ids("ID").keys() & seen.keys():
            second = context.ids("ID")[value]
            attribute = next(a for a in meta.info(second).attributes if a.defines == "ID")
            yield Clash("ID", attribute, value, seen[value], second)
        seen |= context.ids("ID")


def _owner(obj: object) -> str:
    """The module that gives an object its id."""
    table = meta.info(obj)
    return next((a.module for a in table.attributes if a.name == "id"), table.module)


def _under(numbers: list[str], fault: Fault) -> Iterator[Breach]:
    return (Breach(number, fault) for number in numbers)


def _full(attribute: meta.Attribute) -> str:
    prefix = meta.modules()[attribute.module].prefix
    return f"{prefix}:{attribute.name}" if attribute.qualified and prefix else attribute.name


@cache
def _whole_in(module: str, versions: str | None) -> list[str]:
    return versions_in(module, versions) if versions else []


@cache
def _class(name: str, module: str) -> type:
    if "." not in name:
        home = module if name in meta.tables(module) else meta.modules()[module].host
        name = f"{home}.{name}"
    return meta.named(name).cls
