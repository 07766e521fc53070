"""Gives classes and enums their Python names, and spells every reference as `module.Name`."""

from __future__ import annotations

import keyword
from collections.abc import Mapping

from ..model import Module, Place, SchemaError
from ..names import pascal, unused
from .catalog import Catalog, declared_children, declared_values

# What generated modules import, or a package's `__init__` defines.
_RESERVED_CLASSES = frozenset(
    "Any Attribute Child ClassInfo Element InlineList Iterable LazyModule ListOf Math "
    "Reader Root StrEnum Writer Xml XmlElement".split()
)
_RESERVED_MODULES = frozenset("parse read support to_xml walk write".split())


def resolve_names(catalog: Catalog) -> None:
    classes: dict[str, str] = {}
    enums: dict[str, str] = {}
    for module in catalog.modules.values():
        _check_module(catalog, module)
        taken = set(_RESERVED_CLASSES)
        for items, table in ((module.classes, classes), (module.enums, enums)):
            for item in items:
                written = f"{module.name}.{item.name}"
                if written in table:
                    raise SchemaError(item.place, f"{item.name} is declared twice")
                item.name = unused(pascal(item.name), taken)
                taken.add(item.name)
                table[written] = f"{module.name}.{item.name}"
        for cls in module.classes:
            cls.full_name = f"{module.name}.{cls.name}"
            catalog.classes[cls.full_name] = cls
        catalog.enums |= {f"{module.name}.{enum.name}": enum for enum in module.enums}
    for module, cls in catalog.each():
        cls.base = cls.base and _find(classes, module, cls.base, cls.place)
        if cls.extends:
            cls.extends = _find(classes, module, cls.extends, cls.place)
        for child in declared_children(cls):
            child.module = module.name
            child.tags = {
                t: n and _find(classes, module, n, child.place) for t, n in child.tags.items()
            }
            if not child.tags:
                raise SchemaError(child.place, "no element is allowed here")
    for module in catalog.modules.values():
        values = [value for cls in module.classes for value in declared_values(cls)]
        for value in (*values, *module.ci_attributes):
            value.module = module.name
            if value.kind == "enum":
                value.enum = _find(enums, module, value.type, value.place)
        module.roots = {t: _find(classes, module, n, module.place) for t, n in module.roots.items()}
        module.classes.sort(key=lambda cls: len(catalog.lineage(cls)))


def _check_module(catalog: Catalog, module: Module) -> None:
    name = module.name
    plain = name.isidentifier() and name.isascii() and not name.startswith("_")
    if not plain or keyword.iskeyword(name) or name in _RESERVED_MODULES:
        raise SchemaError(module.place, f"{name!r} cannot be the name of a module")
    if module.host is not None and module.host not in catalog.modules:
        raise SchemaError(module.place, f"{name} extends {module.host}, which is not there")


def _find(table: Mapping[str, str], module: Module, name: str, place: Place) -> str:
    for candidate in (f"{module.name}.{name}", f"{module.host}.{name}", name):
        if candidate in table:
            return table[candidate]
    raise SchemaError(place, f"there is no class or enum {name!r}")
