"""Going through the objects of a document, whatever their classes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeVar

from .element import Element, Extras, blank, effective, extras_of
from .errors import Error
from .lists import InlineList, ListOf
from .meta import Attribute, info

__all__ = [
    "Element",
    "Extras",
    "ListOf",
    "blank",
    "children",
    "clone",
    "effective",
    "extras_of",
    "is_blank",
    "parts",
    "peek",
    "references",
    "walk",
]

T = TypeVar("T", bound=Element)


def peek(obj: Element, field: str) -> Any:
    """A field's value; but None for a list or plugin that is not made yet, which stays unmade."""
    slot = f"_{field}"
    return getattr(obj, slot if slot in obj._lazy else field, None)


def is_blank(obj: Element) -> bool:
    """Whether a list or plugin holds nothing, and so is not written."""
    return obj._is_blank()


def clone(obj: T) -> T:
    """A deep copy. Math and XML are immutable, and are shared."""
    return obj._clone()


def parts(obj: Element) -> list[Element]:
    """The object, and those of its plugins that exist."""
    found = [obj]
    for slot in obj._plugins:
        if (plugin := getattr(obj, slot)) is not None:
            found.append(plugin)
    return found


def children(obj: Element) -> list[Element]:
    """The objects directly inside one, those of its plugins included."""
    items = getattr(obj, "_items", None)
    found: list[Element] = [] if items is None else list(items)
    value: Any = obj
    try:
        for slot in obj._nested:
            value = getattr(obj, slot)
            if value is None:
                continue
            if value._is_plugin or type(value) is InlineList:
                found += children(value)
            elif slot not in obj._lazy or not value._is_blank():
                found.append(value)
    except AttributeError:
        if isinstance(value, Element):
            raise
        place = "a list" if value is obj else f"the {slot} of {type(obj).__name__}"
        raise Error(f"{place} holds {value!r:.60}, where an object is needed") from None
    return found


def walk(obj: Element) -> Iterator[Element]:
    """The object and every object inside it, parents first. A list counts unless it is blank."""
    stack = [obj]
    while stack:
        obj = stack.pop()
        yield obj
        if inside := children(obj):
            stack += inside[::-1]


def references(obj: Element) -> Iterator[tuple[Element, Attribute, Any]]:
    """Each reference that the object or a plugin of it makes: its holder, attribute and value."""
    for holder in parts(obj):
        for attribute in info(holder).references:
            if value := getattr(holder, attribute.field):
                yield holder, attribute, value
