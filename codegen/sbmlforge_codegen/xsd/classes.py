"""Complex types, as classes."""

from __future__ import annotations

from typing import Any

from xsdata.models import xsd

from ..model import Attribute, Child, Class, Module
from ..names import pascal, unused
from .content import ContentBuilder, particle_of
from .header import root_elements
from .schema import XS, Schema
from .values import ValueBuilder


class ClassBuilder:
    """Adds a schema's classes and enums to its module."""

    def __init__(self, schema: Schema, module: Module) -> None:
        self._schema = schema
        self._module = module
        self._taken: set[str] = set()
        self._names: dict[Any, str] = {}
        self._pending: list[tuple[xsd.ComplexType, Class]] = []
        self._values = ValueBuilder(schema, module, self._claim)
        self._content = ContentBuilder(schema, module, self._class_of)

    def build(self) -> None:
        for (namespace, name), node in self._schema.declared["type"].items():
            own = namespace == self._schema.namespace and isinstance(node, xsd.ComplexType)
            if own and not _is_markup(node):
                self._declare(node, name)
        for root in root_elements(self._schema):
            if name := self._class_of(root, False)[1]:
                self._module.roots[root.name or ""] = name
        if not self._module.roots:
            raise self._schema.error(self._schema.top, "no global element has a complex type")
        while self._pending:
            self._fill(*self._pending.pop(0))

    def _claim(self, name: str) -> str:
        name = unused(name, self._taken)
        self._taken.add(name)
        return name

    def _declare(self, node: xsd.ComplexType, name: str) -> str:
        if id(node) not in self._names:
            self._names[id(node)] = self._claim(pascal(name))
            cls = Class(
                place=self._schema.place(node),
                name=self._names[id(node)],
                doc=self._schema.doc(node),
                abstract=node.abstract,
            )
            self._module.classes.append(cls)
            self._pending.append((node, cls))
        return self._names[id(node)]

    def _class_of(self, element: xsd.Element, repeated: bool) -> tuple[str, str]:
        """The kind of child that an element makes, and the name of its class if it has one."""
        schema, name = self._schema, element.name or ""
        node: Any = element.complex_type or element.simple_type
        if node is None and element.type is None and element.substitution_group:
            head = schema.find("element", element, element.substitution_group.split()[0])
            return self._class_of(head, repeated)
        if node is None and element.type and schema.name(element, element.type)[0] != XS:
            node = schema.find("type", element, element.type)
        if isinstance(node, xsd.ComplexType):
            return (
                ("xml", "")
                if _is_markup(node)
                else ("object", self._declare(node, node.name or name))
            )
        if node is None and (element.type or "anyType").endswith("anyType"):
            return "xml", ""
        value = self._values.of(element, element.type, element.simple_type, name)
        if not repeated:
            return "text", ""
        key = (name, value.type)
        if key not in self._names:
            self._names[key] = self._claim(pascal(name))
            doc = f"One `{name}` element."
            cls = Class(
                place=schema.place(element), name=self._names[key], doc=doc, text=_text(value)
            )
            self._module.classes.append(cls)
        return "object", self._names[key]

    def _fill(self, node: xsd.ComplexType, cls: Class) -> None:
        schema = self._schema
        schema.annotations(node).finish(cls)
        body: Any = node
        if derived := node.complex_content or node.simple_content:
            body = derived.extension or derived.restriction
            if body is None or not body.base:
                raise schema.error(derived, "derived content needs an extension with a base")
            self._derive(cls, body, node.simple_content is not None)
        declared = [*schema.redeclared(node), *self._attributes(body, ())]
        cls.attributes = [a for d in declared if (a := self._values.attribute(d, cls.name))]
        if particle := particle_of(body):
            cls.children = self._content.children(particle)
        runs = [child for child in cls.children if child.kind == "many"]
        if runs and "listof" in cls.name.lower():
            cls.children = [child for child in cls.children if child.kind != "many"]
            cls.items = _joined(runs)

    def _derive(self, cls: Class, body: xsd.Extension | xsd.Restriction, simple: bool) -> None:
        name = body.base or ""
        built_in = self._schema.name(body, name)[0] == XS
        base = None if built_in else self._schema.find("type", body, name)
        if isinstance(base, xsd.ComplexType):
            cls.base = self._declare(base, base.name or "")
        elif simple:
            cls.text = _text(self._values.of(body, name, None, cls.name))
        elif not name.endswith("anyType"):
            raise self._schema.error(body, f"{name!r} is not a complex type")

    def _attributes(self, owner: Any, within: tuple[object, ...]) -> list[xsd.Attribute]:
        found: list[xsd.Attribute] = []
        for node in self._schema.ordered(owner.attributes, owner.attribute_groups):
            if isinstance(node, xsd.Attribute):
                found.append(node)
                continue
            group = self._schema.find("attribute group", node, node.ref)
            if any(group is outer for outer in within):
                raise self._schema.error(node, f"the attribute group {node.ref!r} contains itself")
            found += self._attributes(group, (*within, group))
        return found


def _is_markup(node: xsd.ComplexType) -> bool:
    """Whether a type allows any XML and says nothing else, or has elements amid its text."""
    if node.mixed and particle_of(node):
        return True
    content = node.sequence or node.choice
    if content is None or node.attributes or node.attribute_groups:
        return False
    named = (content.elements, content.groups, content.choices, content.sequences)
    return bool(content.any) and not any(named)


def _text(value: Attribute) -> Attribute:
    value.name = "text"
    value.doc = "The element's content."
    return value


def _joined(runs: list[Child]) -> Child:
    for run in runs[1:]:
        runs[0].tags |= run.tags
        runs[0].aliases |= run.aliases
        runs[0].required |= run.required
    return runs[0]
