"""Looks up the objects of a document, whose ids may be missing or repeated."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, TypeVar

from sbmlforge_bindings.sedml import AbstractTask, DataGenerator, Model, Simulation
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError, UnknownIdError

T = TypeVar("T", AbstractTask, DataGenerator, Model, Simulation)


class Index(Generic[T]):
    """Objects of one kind. An id that unequal ones share is refused when it is used."""

    def __init__(self, noun: str, objects: Iterable[T]) -> None:
        self._noun = noun
        self._objects: dict[str, T] = {}
        self._ambiguous: set[str] = set()
        for obj in objects:
            first = self._objects.setdefault(obj.id, obj)
            if first is not obj and first != obj:
                self._ambiguous.add(obj.id)

    def __contains__(self, id_: str) -> bool:
        return id_ in self._objects

    def __getitem__(self, id_: str) -> T:
        if id_ in self._ambiguous:
            raise ModelError(f"several {self._noun}s have the id {id_!r}")
        if id_ not in self._objects:
            raise UnknownIdError(
                f"there is no {self._noun} {id_!r}.{suggestion(id_, self._objects)}"
            )
        return self._objects[id_]
