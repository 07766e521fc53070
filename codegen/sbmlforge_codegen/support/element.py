"""The base of every generated class."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from .meta import info

if TYPE_CHECKING:
    from .markup import Xml


@dataclass(slots=True)
class Extras:
    """What a file has at one element, and the schema has no field for. It is written back."""

    attributes: dict[str, str] = field(default_factory=dict)
    """Unknown attributes and the ill-typed values of known ones, by `{namespace}name`."""
    elements: list[Xml] = field(default_factory=list)
    """Unknown or repeated children, and comments."""
    text: str = ""
    """Text where only elements belong."""
    order: tuple[str, ...] = field(default=(), compare=False)
    """The field of each child in the file's order, if that is unusual: `rules`, `comp.ports`,
    `items` in a list, and "" for one of `elements`."""
    spelling: dict[str, str] = field(default_factory=dict, compare=False)
    """By field, an attribute's name where it is not the usual one. "" is the element's own."""
    empty: bool = field(default=False, compare=False)
    """A list that the file has although it has no items."""
    namespaces: dict[str, str] = field(default_factory=dict, compare=False)
    """The prefixes in force here that the root does not declare, in formats that use XPath."""

    def copy(self) -> Extras:
        return Extras(
            dict(self.attributes),
            list(self.elements),
            self.text,
            self.order,
            dict(self.spelling),
            self.empty,
            dict(self.namespaces),
        )


_NO_EXTRAS = Extras()


class Element:
    """An object of a document. Objects compare by value, and can be copied and pickled."""

    __slots__ = ("extras", "line")
    _class_name: ClassVar[str]
    _slots: ClassVar[tuple[str, ...]] = ()
    """Where each field is stored, which is `_field` for one behind a property."""
    _nested: ClassVar[tuple[str, ...]] = ()
    """The slots that hold other objects."""
    _plugins: ClassVar[tuple[str, ...]] = ()
    _lazy: ClassVar[frozenset[str]] = frozenset()
    """The slots of lists and plugins, which hold None until they are first used."""
    _is_plugin: ClassVar[bool] = False

    line: int | None
    """The line in the file that it was read from; None for an object built in Python."""
    extras: Extras | None

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        for slot in self._slots:
            a, b = getattr(self, slot), getattr(other, slot)
            if a is b or a == b or (a != a and b != b):
                continue
            unused = (a is None or b is None) and slot in self._lazy
            if not (unused and (b if a is None else a)._says_nothing()):
                return False
        return (self.extras or _NO_EXTRAS) == (other.extras or _NO_EXTRAS)

    __hash__ = None  # type: ignore[assignment]

    def _says_nothing(self) -> bool:
        """Whether a list or plugin equals one that is left out, which the writer fills in."""
        return self == blank(type(self)) or self == type(self)()

    def _is_blank(self) -> bool:
        if self.extras is not None and (self.extras.empty or self.extras != _NO_EXTRAS):
            return False
        for slot in self._slots:
            value = getattr(self, slot)
            if value is not None and not (slot in self._lazy and value._is_blank()):
                return False
        return True

    def _clone(self) -> Self:
        new = object.__new__(type(self))
        new.line = self.line
        new.extras = None if self.extras is None else self.extras.copy()
        for slot in self._slots:
            setattr(new, slot, getattr(self, slot))
        for slot in self._nested:
            if (value := getattr(self, slot)) is not None:
                setattr(new, slot, value._clone())
        return new

    def __deepcopy__(self, memo: object) -> Self:
        return self._clone()

    def _clear(self) -> None:
        self.line = self.extras = None
        for slot in self._slots:
            setattr(self, slot, None)

    def __getstate__(self) -> dict[str, Any]:
        # By name and without the empty fields, so a pickle still opens after a class gains one.
        values = {slot: getattr(self, slot) for slot in (*self._slots, "line", "extras")}
        return {slot: value for slot, value in values.items() if value is not None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._clear()
        for slot, value in state.items():
            setattr(self, slot, value)

    def __repr__(self) -> str:
        from .display import describe

        return describe(self)

    def _repr_html_(self) -> str:
        from .display import describe_html

        return describe_html(self)


T = TypeVar("T", bound=Element)


def blank(cls: type[T]) -> T:
    """An object with every field left out."""
    obj = object.__new__(cls)
    obj._clear()
    return obj


def extras_of(obj: Element) -> Extras:
    """The object's extras, made if it has none."""
    if obj.extras is None:
        obj.extras = Extras()
    return obj.extras


def effective(obj: Element, field: str, version: str) -> Any:
    """A field's value or, if it is left out, what that means in `version` (`L2V4`), or None."""
    value = getattr(obj, field)
    if value is not None:
        return value
    return next((a.defaults.get(version) for a in info(obj).attributes if a.field == field), None)
