"""Finds the rule number that the schemas give to a structural fault."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sbmlforge_bindings.support import meta

from .diagnostic import Fault

_Source = tuple[meta.Rules, str, str]
"""Some rules, the module whose versions they use, and the kind to look for."""

_BROADER = {"coreAttributes": "attributes", "coreElements": "elements"}


class Breach(NamedTuple):
    """A structural fault, under its number."""

    number: str
    fault: Fault


class Numbering:
    """The numbers that hold for the versions of one document, from the most specific down."""

    def __init__(self, format: str, versions: Mapping[str, str]) -> None:
        self._format = format
        self._versions = versions

    def of_attribute(
        self, table: meta.ClassInfo, attribute: meta.Attribute, kind: str
    ) -> list[str]:
        sources: list[_Source] = [(attribute.rules, attribute.module, kind)]
        if kind == "target":
            return self._first(sources)
        if kind == "blank":
            own = self._first(self._of_modules(self._format, kind))
            if own and attribute.module == table.module == self._format:
                return own
            return self.of_attribute(table, attribute, "type")
        if kind == "type":
            sources += self._of_modules(attribute.module, f"type.{attribute.type}")
        inherited = attribute.module != table.module
        sources += self._of_classes(table, "coreAttributes") if inherited else []
        sources += self._of_classes(table, "attributes")
        return self._first([*sources, *self._of_modules(table.module, kind, "attributes")])

    def of_clash(self, attribute: meta.Attribute, space: str, other_module: str) -> list[str]:
        """A clash between the format and a package goes under the package's number."""
        module = attribute.module
        if module == self._format and space == "SId":
            module = other_module
        own = (attribute.rules, attribute.module, "unique")
        return self._first(
            [own, *self._of_modules(module, f"unique.{space}", "unique", "unique.SId")]
        )

    def of_child(
        self,
        table: meta.ClassInfo,
        child: meta.Child,
        kind: str,
        inner: meta.ClassInfo | None = None,
    ) -> list[str]:
        """`inner` is the table of the child, if that is a list."""
        sources: list[_Source] = [(child.rules, child.module, kind)]
        if inner is not None:
            sources += [
                (items.rules, items.module, kind) for items in inner.children if not items.field
            ]
            sources += self._of_classes(inner, kind)
        if child.module == self._format:
            sources += self._of_classes(table, kind) + self._of_modules(self._format, kind)
        sources += self._of_classes(table, kind) + self._of_classes(table, "elements")
        return self._first([*sources, *self._of_modules(child.module, kind, "elements")])

    def of_class(self, table: meta.ClassInfo | None, module: str, kind: str) -> list[str]:
        """`table` is None where a package has nothing at all to say of an element."""
        kinds = [kind, _BROADER[kind]] if kind in _BROADER else [kind]
        sources = [s for k in kinds for s in self._of_classes(table, k)] if table else []
        return self._first([*sources, *self._of_modules(module, *kinds)])

    def _of_classes(self, table: meta.ClassInfo, kind: str) -> list[_Source]:
        lineage = [meta.info(cls) for cls in table.cls.__mro__ if "_class_name" in vars(cls)]
        return [(base.rules, base.module, kind) for base in lineage]

    def _of_modules(self, module: str, *kinds: str) -> list[_Source]:
        names = dict.fromkeys((module, self._format))
        return [(meta.modules()[name].rules, name, kind) for name in names for kind in kinds]

    def _first(self, sources: list[_Source]) -> list[str]:
        return next(self._numbers(sources), [])

    def _numbers(self, sources: list[_Source]) -> Iterator[list[str]]:
        for rules, module, kind in sources:
            if number := rules.get(kind, {}).get(self._versions.get(module, "")):
                yield [] if number == "none" else number.split("+")
