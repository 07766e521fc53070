"""Lists that also look up by id."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, MutableSequence
from typing import Any, ClassVar, Self, TypeVar, overload

from .element import Element
from .errors import UnknownIdError, suggestion

T = TypeVar("T", bound=Element)
D = TypeVar("D")


class Renames:
    """Counts changes of any object's id. An index is good for as long as the count stands."""

    count: ClassVar[int] = 0


class ListOf(Element, MutableSequence[T]):
    """A list of objects. `items["S1"]`, `items.get("S1")` and `"S1" in items` need no search."""

    __slots__ = ()
    _items: list[T]
    _index: tuple[int, dict[str | None, T]] | None

    def _start(self, items: Iterable[T]) -> None:
        self._items = list(items)
        self._changed()

    def _changed(self) -> None:
        self._index = None

    @overload
    def get(self, id: str | None) -> T | None: ...
    @overload
    def get(self, id: str | None, default: D) -> T | D: ...
    def get(self, id: str | None, default: Any = None) -> Any:
        """The first item with this id, or `default`."""
        if not id:
            return default
        index = self._index
        if index is not None:
            item = index[1].get(id)
            if index[0] == Renames.count:
                return default if item is None else item
            if getattr(item, "id", None) == id:
                return item
        by_id = {getattr(item, "id", None): item for item in reversed(self._items)}
        self._index = (Renames.count, by_id)
        return by_id.get(id, default)

    def ids(self) -> list[str]:
        """The ids of the items that have one."""
        return [id for item in self._items if (id := getattr(item, "id", None))]

    def _position(self, id: str) -> int:
        return self.index(self[id])

    @overload
    def __getitem__(self, key: int | str) -> T: ...
    @overload
    def __getitem__(self, key: slice) -> list[T]: ...
    def __getitem__(self, key: int | str | slice) -> T | list[T]:
        if not isinstance(key, str):
            return self._items[key]
        item = self.get(key)
        if item is None:
            hint = suggestion(key, self.ids())
            raise UnknownIdError(f"{type(self).__name__} has no item with the id {key!r}.{hint}")
        return item

    @overload
    def __setitem__(self, key: int | str, value: T) -> None: ...
    @overload
    def __setitem__(self, key: slice, value: Iterable[T]) -> None: ...
    def __setitem__(self, key: Any, value: Any) -> None:
        self._items[self._position(key) if isinstance(key, str) else key] = value
        self._changed()

    def __delitem__(self, key: int | str | slice) -> None:
        del self._items[self._position(key) if isinstance(key, str) else key]
        self._changed()

    def append(self, value: T) -> None:
        self._items.append(value)
        if self._index is not None:
            self._index[1].setdefault(getattr(value, "id", None), value)

    def insert(self, index: int, value: T) -> None:
        self._items.insert(index, value)
        self._changed()

    def clear(self) -> None:
        self._start(())

    def sort(self, *, key: Any, reverse: bool = False) -> None:
        self._items.sort(key=key, reverse=reverse)
        self._changed()

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The position of the object itself or, failing that, of the first equal one."""
        positions = range(len(self._items))[start:stop]
        same = next((i for i in positions if self._items[i] is value), None)
        return self._items.index(value, positions.start, positions.stop) if same is None else same

    def __contains__(self, key: object) -> bool:
        return self.get(key) is not None if isinstance(key, str) else key in self._items

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __reversed__(self) -> Iterator[T]:
        return reversed(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list):
            return self._items == other
        if not isinstance(other, ListOf) or type(other) is not type(self):
            return NotImplemented
        return self._items == other._items and super().__eq__(other)

    __hash__ = None  # type: ignore[assignment]

    def _ipython_key_completions_(self) -> list[str]:
        return self.ids()

    def _is_blank(self) -> bool:
        return not self._items and super()._is_blank()

    def _clone(self) -> Self:
        new = super()._clone()
        new._start([item._clone() for item in self._items])
        return new

    def _clear(self) -> None:
        super()._clear()
        self._start(())

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_items": list(self._items)}


class InlineList(ListOf[T]):
    """A run of elements that has no container element in the file."""

    __slots__ = ("_index", "_items")

    def __init__(self, items: Iterable[T] = ()) -> None:
        self.line = self.extras = None
        self._start(items)
