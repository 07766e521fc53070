"""NuML files as datasets."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from sbmlforge_bindings import numl

from ...documents import parse
from ...errors import LimitError, ModelError, ReadError
from .dataset import MAX_VALUES, Dataset, Dimension
from .description import Layout, Level, layout_of

_Key = tuple[Any, int]
"""An index value, and how often it came before among its siblings: replicates repeat a time."""


def read(file: str, content: bytes, declared: Layout) -> Dataset:
    """The first result component. An index that some branch lacks is NaN there."""
    document = parse(content, numl.NumlDocument, source=file)
    component = next(iter([*document.result_components, *document.listed_components]), None)
    if component is None or component.dimension is None:
        raise ReadError("the file has no resultComponent with values", file)
    levels = _merged(layout_of(component.dimension_description).levels, declared.levels, file)

    indices: list[dict[_Key, int]] = []
    branches: list[tuple[tuple[int, ...], Sequence[Any]]] = [((), component.dimension.values)]
    for level in levels:
        index: dict[_Key, int] = {}
        branches = [
            ((*place, index.setdefault(key, len(index))), below)
            for place, values in branches
            for key, below in _entries(level, values, file)
        ]
        indices.append(index)
    shape = tuple(map(len, indices))
    if math.prod(shape) > MAX_VALUES:
        raise LimitError(f"{file} spans {math.prod(shape):,} values; the limit is {MAX_VALUES:,}")
    array = np.full(shape, np.nan)
    faults = np.full(shape, None, dtype=object)
    for place, values in branches:
        if len(values) > 1 or (values and not isinstance(values[0], numl.AtomicValue)):
            raise ReadError("the values go deeper than their description", file, values[0].line)
        if values:
            try:
                array[place] = _number(values[0].text or "", file, values[0].line)
            except ReadError as fault:
                faults[place] = fault
    dimensions = tuple(
        Dimension(
            level.names,
            tuple(value for value, _ in index),
            tuple(names[-1] if names else "" for names in level.members),
        )
        for level, index in zip(levels, indices, strict=True)
    )
    return Dataset(file, array, dimensions, faults)


def _merged(own: Sequence[Level], declared: Sequence[Level], file: str) -> Sequence[Level]:
    """The file's levels, which also answer to the names that the SED-ML document gives them."""
    if not (own and declared):
        return own or declared
    if len(own) != len(declared):
        raise ModelError(
            f"{file} has {len(own)} dimensions, but its data description gives {len(declared)}"
        )
    taken = {name for level in own for name in level.names}
    return [
        level._replace(names=(*level.names, *(n for n in other.names if n not in taken)))
        for level, other in zip(own, declared, strict=True)
    ]


def _entries(level: Level, values: Sequence[Any], file: str) -> list[tuple[_Key, Sequence[Any]]]:
    if level.members and values:
        first = values[0]
        tupled = len(values) == 1 and isinstance(first, numl.TupleValue)
        if not tupled or len(first.values) != len(level.members):
            raise ReadError(f"expected one tuple of {len(level.members)} values", file, first.line)
        return [
            ((names[0] if names else "", i), [value])
            for i, (names, value) in enumerate(zip(level.members, first.values, strict=True))
        ]
    entries: list[tuple[_Key, Sequence[Any]]] = []
    seen: Counter[float | str] = Counter()
    for value in values:
        if not isinstance(value, numl.CompositeValue):
            raise ReadError("expected a compositeValue, as described", file, value.line)
        text = value.index_value
        index = _number(text, file, value.line) if level.numeric else text.strip()
        entries.append(((index, seen[index]), value.values))
        seen[index] += 1
    return entries


def _number(text: str, file: str, line: int | None) -> float:
    try:
        return math.nan if text.strip() in ("", "NA", "N/A") else float(text)
    except ValueError:
        raise ReadError(f"{text.strip()!r} is not a number", file, line) from None
