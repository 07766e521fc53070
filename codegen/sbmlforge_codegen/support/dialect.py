"""The tables, narrowed to the versions and namespaces of one document."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .element import Element
from .meta import Attribute, Child, ClassInfo, info, modules, named

MATHML = "http://www.w3.org/1998/Math/MathML"
ITEMS = "items"


class Slot(NamedTuple):
    """Where one kind of child element goes."""

    rank: int
    kind: str
    slot: str
    read: Callable[..., Any] | None
    plugin: str | None
    """The host's field, if the child belongs to a plugin."""
    key: str
    """The child's name in `Extras.order`."""
    spelling: str | None
    """The element's name, if it is not the one that its class would be written with."""


class Plan(NamedTuple):
    """How to read one class."""

    children: dict[Any, Slot]
    attributes: dict[str, tuple[Attribute, str | None]]
    """Every spelling of every attribute, and the plugin that has it."""
    plugins: tuple[tuple[str, Callable[..., Any], frozenset[str]], ...]
    """Each plugin's slot and reader, and the attributes that call for it."""
    text: Attribute | None
    is_list: bool


class _Names(dict[str, str]):
    """Local names to names in one namespace, made on first use."""

    def __init__(self, namespace: str) -> None:
        self.namespace = namespace

    def __missing__(self, name: str) -> str:
        return self.setdefault(name, f"{{{self.namespace}}}{name}" if self.namespace else name)


class Dialect:
    """A format in one version, with the packages that a document declares."""

    def __init__(self, parts: tuple[tuple[str, str, str], ...]) -> None:
        self.parts = parts
        """Module, version and namespace: the format first, then its packages."""
        self.format = modules()[parts[0][0]]
        self.versions = {module: version for module, version, _ in parts}
        self.namespaces = {module: namespace for module, _, namespace in parts}
        self.names = {module: _Names(namespace) for module, _, namespace in parts}
        self.plans: dict[type[Any], Plan] = {}
        core = parts[0][2]
        self.units = f"{{{core}}}units" if "/sbml/level3/" in core else None
        """The attribute that gives a number's units in MathML, where there is one."""
        self.ci_attributes = {
            self.names[module][attribute.name]: f"{module}:{attribute.name}"
            for module in self.versions
            for attribute in modules()[module].ci_attributes
        }

    def has(self, item: Attribute | Child | ClassInfo) -> bool:
        return self.versions.get(item.module) in item.versions

    def spelling(self, attribute: Attribute) -> str:
        """The attribute's proper name in this document, as lxml gives it."""
        version = self.versions[attribute.module]
        name = attribute.names.get(version, attribute.name)
        qualified = attribute.qualified and version not in attribute.unqualified
        return self.names[attribute.module][name] if qualified else name

    def holders(self, cls: type[Element]) -> Iterator[tuple[str | None, ClassInfo]]:
        """The class's table, then the field and table of each of its plugins in use."""
        table = info(cls)
        yield None, table
        for field, name in table.plugins.items():
            if name.partition(".")[0] in self.versions:
                yield field, named(name)

    def plan(self, cls: type[Element]) -> Plan:
        children: dict[Any, Slot] = {}
        attributes: dict[str, tuple[Attribute, str | None]] = {}
        plugins = []
        for plugin, table in self.holders(cls):
            for child in filter(self.has, table.children):
                children = self._slots(child, plugin, len(children)) | children
            own = [attribute for attribute in table.attributes if self.has(attribute)]
            for attribute in own:
                for name in self._spellings(attribute, plugin):
                    attributes.setdefault(name, (attribute, plugin))
            if plugin and own:
                plugins.append((f"_{plugin}", table.read, frozenset(map(self.spelling, own))))
        plan = Plan(children, attributes, tuple(plugins), info(cls).text, hasattr(cls, "_items"))
        return self.plans.setdefault(cls, plan)

    def _spellings(self, attribute: Attribute, plugin: str | None) -> Iterator[str]:
        in_package = modules()[attribute.module].host is not None
        for name in (attribute.name, *attribute.aliases, *attribute.names.values()):
            if not (plugin and attribute.qualified):
                yield name
            if attribute.qualified or in_package:
                yield self.names[attribute.module][name]

    def _slots(self, child: Child, plugin: str | None, rank: int) -> dict[Any, Slot]:
        key = ".".join(filter(None, (plugin, child.field or ITEMS)))
        slot = child.field if child.kind in ("object", "text") else f"_{child.field or ITEMS}"
        kind = child.kind if child.field else ITEMS
        slots = {}
        usual = self.tags(child)
        for tag in (*child.tags, *child.aliases):
            module, _, name = tag.rpartition(":")
            target = child.tags[child.aliases.get(tag, tag)]
            if (module or child.module) not in self.versions:
                continue
            if target and not self.has(named(target)):
                continue
            read = named(target).read if target else None
            spelling = name if target and usual[target] != tag else None
            full = (
                f"{{{MATHML}}}math" if kind == "math" else self.names[module or child.module][name]
            )
            slots[full] = Slot(rank, kind, slot, read, plugin, key, spelling)
        return slots

    @staticmethod
    def tags(child: Child) -> Mapping[str, str]:
        """The element name with which each class is written at a child's place."""
        return {target: tag for tag, target in reversed(list(child.tags.items()))}


@lru_cache(maxsize=64)
def dialect(parts: tuple[tuple[str, str, str], ...]) -> Dialect:
    return Dialect(parts)
