"""One conversion in progress: its versions, its refusals and its losses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sbmlforge_bindings.sbml import Document, Model
from sbmlforge_bindings.support.meta import info
from sbmlforge_bindings.support.objects import Element, walk

from ...errors import SbmlforgeWarning, UnsupportedError
from ...math import Math

_NAMED = 4  # how many places a message lists


class ConversionError(UnsupportedError):
    """A conversion that would change the model. `reasons` has a sentence for each cause."""

    def __init__(self, target: str, reasons: Iterable[str]) -> None:
        self.target = target
        self.reasons = tuple(reasons)
        super().__init__(target, self.reasons)

    def __str__(self) -> str:
        return "\n  - ".join([f"The model cannot be converted to {self.target}:", *self.reasons])


class ConversionWarning(SbmlforgeWarning):
    """A conversion lost something that is no part of the mathematics."""


class Conversion:
    """Steps edit `document`, which is a copy, and note here what they drop or cannot carry."""

    def __init__(self, document: Document, level: int, version: int) -> None:
        self.document = document
        self.source = document.version_name
        self.target = f"L{level}V{version}"
        self.title = f"Level {level} Version {version}"
        self.to_level_2 = level == 2 and self.source >= "L3"
        self.to_level_3 = level == 3 and self.source < "L3"
        self._refusals: dict[str, list[str]] = {}
        self._losses: dict[str, list[str]] = {}
        self._ids = {getattr(obj, "id", None) for obj in walk(document)}

    def refuse(self, cause: str, at: Element | None = None) -> None:
        self._refusals.setdefault(cause, []).extend([_place(at)] if at is not None else [])

    def lose(self, what: str, at: Element | None = None) -> None:
        self._losses.setdefault(what, []).extend([_place(at)] if at is not None else [])

    def raise_if_refused(self) -> None:
        if self._refusals:
            raise ConversionError(self.title, _sentences(self._refusals))

    def losses(self) -> list[str]:
        return _sentences(self._losses)

    def new_id(self, wanted: str) -> str:
        """An id that nothing has, not even a local parameter."""
        name, count = wanted, 1
        while name in self._ids:
            count += 1
            name = f"{wanted}_{count}"
        self._ids.add(name)
        return name


def formulas(model: Model) -> Iterator[tuple[Any, Math]]:
    """Each object that has math, with that math."""
    for obj in walk(model):
        if (math := getattr(obj, "math", None)) is not None:
            yield obj, math


def _place(obj: Element) -> str:
    keys = ("id", "variable", "symbol", "species")
    name = next((v for key in keys if isinstance(v := getattr(obj, key, None), str) and v), None)
    line = f" (line {obj.line})" if obj.line else ""
    return info(obj).tag + (f" {name!r}" if name else "") + line


def _sentences(causes: dict[str, list[str]]) -> list[str]:
    found = []
    for cause, places in causes.items():
        places = list(dict.fromkeys(places))
        more = f" and {len(places) - _NAMED} more" if len(places) > _NAMED else ""
        found.append(f"{cause}: {', '.join(places[:_NAMED])}{more}." if places else f"{cause}.")
    return found
