"""Turns a generated dataclass into a bound class: some of its slots go behind properties."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import Any, TypeVar

from .element import Element, blank
from .lists import InlineList, ListOf, Renames
from .markup import as_xml
from .meta import NOTHING, PACKAGE
from .tree import Math, Number

C = TypeVar("C", bound=type[Element])


class LazyModule:
    """A sibling module that is imported on first use, since core and packages name each other."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        value = getattr(importlib.import_module(f"{PACKAGE}.{self._name}"), name)
        setattr(self, name, value)
        return value


def as_math(value: Math | str | float) -> Math:
    """An expression, given as itself, as an infix formula or as a number."""
    if isinstance(value, Math):
        return value
    if isinstance(value, str):
        from .formula_parser import parse_formula

        return parse_formula(value)
    return Number(value)


def bind(
    name: str,
    *,
    objects: Iterable[str] = (),
    lists: Mapping[str, Callable[[], type[Any]]] = NOTHING,
    runs: Iterable[str] = (),
    plugins: Mapping[str, Callable[[], type[Any]]] = NOTHING,
    math: Iterable[str] = (),
    xml: Mapping[str, str] = NOTHING,
    plugin: bool = False,
) -> Callable[[C], C]:
    """Describe the fields that a class itself declares, by what they hold.

    Lists and plugins are made on first use: most stay empty, and reading would spend most of its
    time on them. Each property's slot stays reachable as `_field`.
    """

    def decorate(cls: C) -> C:
        properties: dict[str, Callable[[str], property]] = {}
        for field in (*lists, *runs):
            kind = lists.get(field, lambda: InlineList)
            properties[field] = _lazy(kind, _list_converter(kind))
        for field, kind in plugins.items():
            properties[field] = _lazy(kind, lambda value: value)
        lazy = [f"_{field}" for field in properties]
        for field in math:
            properties[field] = _converting(as_math)
        for field, tag in xml.items():
            properties[field] = _converting(lambda value, tag=tag: as_xml(value, tag))
        own = [slot for slot in vars(cls)["__slots__"] if not slot.startswith("_")]
        if "id" in own and "id" not in properties and "id" not in objects:
            properties["id"] = _identifier
        for field, make in properties.items():
            if field in own:
                setattr(cls, f"_{field}", vars(cls)[field])
            setattr(cls, field, make(f"_{field}"))
        cls._class_name = name
        cls._is_plugin = plugin
        cls._slots += tuple(f"_{field}" if field in properties else field for field in own)
        cls._nested = tuple(dict.fromkeys((*cls._nested, *objects, *lazy)))
        cls._plugins = tuple(dict.fromkeys((*cls._plugins, *(f"_{field}" for field in plugins))))
        cls._lazy = cls._lazy.union(lazy)
        order = [field.lstrip("_") for field in vars(cls).get("__annotations__", ())]
        # Children are visited in the schema's order, with the packages' after the core's.
        inherited = len(cls.__mro__[1]._nested)  # type: ignore[attr-defined]
        added = sorted(cls._nested[inherited:], key=lambda slot: order.index(slot.lstrip("_")))
        cls._nested = tuple(
            sorted((*cls._nested[:inherited], *added), key=cls._plugins.__contains__)
        )
        return cls

    return decorate


def _list_converter(kind: Callable[[], type[Any]]) -> Callable[[Any], Any]:
    def convert(value: Any) -> ListOf[Any]:
        cls = kind()
        converted: ListOf[Any] = value if type(value) is cls else cls(value)
        return converted

    return convert


def _lazy(
    kind: Callable[[], type[Any]], convert: Callable[[Any], Any]
) -> Callable[[str], property]:
    def make(slot: str) -> property:
        def get(obj: Element) -> Any:
            value = getattr(obj, slot)
            if value is None:
                value = blank(kind())
                setattr(obj, slot, value)
            return value

        return _converting(convert)(slot).getter(get)

    return make


def _converting(convert: Callable[..., Any]) -> Callable[[str], property]:
    def make(slot: str) -> property:
        def put(obj: Element, value: Any) -> None:
            setattr(obj, slot, None if value is None else convert(value))

        return property(attrgetter(slot), put)

    return make


def _identifier(slot: str) -> property:
    def put(obj: Element, value: str | None) -> None:
        if getattr(obj, slot, value) != value:
            Renames.count += 1
        setattr(obj, slot, value)

    return property(attrgetter(slot), put)
