"""An array with named dimensions, and its slices and index sets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sbmlforge_bindings.support.errors import suggestion

from ...errors import ModelError
from ..notices import warn

if TYPE_CHECKING:
    from sbmlforge_bindings.sedml import DataSource

MAX_VALUES = 200_000_000
"""The most values that one data file may hold."""


@dataclass(frozen=True)
class Dimension:
    """One axis of a dataset."""

    names: tuple[str, ...]
    """Its id and its name: a reference may use either."""
    index: tuple[float, ...] | tuple[str, ...]
    aliases: tuple[str, ...] = ()
    """A second name for each index, where the file has one."""

    def position(self, value: str, file: str) -> int:
        """Where the index is `value`."""
        if self.index and not isinstance(self.index[0], str):
            try:
                found = np.flatnonzero(np.isclose(self.index, float(value), rtol=1e-12, atol=0))
            except ValueError:
                found = np.empty(0, dtype=np.intp)
            hint = ""
        else:
            known = [str(entry) for entry in self.index]
            names = known if value.strip() in known else self.aliases
            found = np.flatnonzero([name == value.strip() for name in names])
            hint = "" if len(found) else suggestion(value, known) or f" It has {_listing(known)}."
        if len(found) == 1:
            return int(found[0])
        count = f"{len(found)} entries" if len(found) else "no entry"
        where = f" along {self.names[0]!r}" if self.names else ""
        raise ModelError(f"{file} has {count} {value!r}{where}.{hint}")


@dataclass(frozen=True)
class Dataset:
    """The values of a data file, or of a part of one."""

    file: str
    values: NDArray[Any]
    """Numbers, with NaN for what is missing. Only an index set may hold strings."""
    dimensions: tuple[Dimension, ...]
    faults: NDArray[Any] | None = None
    """For each cell that is no number, the error to raise if a data source takes it."""

    def axis(self, reference: str) -> int:
        """The position of the dimension with this id or name."""
        for axis, dimension in enumerate(self.dimensions):
            if reference in dimension.names:
                return axis
        known = [name for dimension in self.dimensions for name in dimension.names]
        raise ModelError(
            f"the data of {self.file} has no dimension {reference!r}.{suggestion(reference, known)}"
        )


def select(
    dataset: Dataset, source: DataSource, repeats: Mapping[str, int] | None = None
) -> Dataset:
    """What a data source takes. `repeats` gives the iteration of each running repeated task."""
    if source.index_set:
        if source.slices:
            raise ModelError(f"data source {source.id!r} has both an indexSet and slices")
        return _index_set(dataset, source.index_set)
    for piece in source.slices:
        axis = dataset.axis(piece.reference)
        position = None
        if piece.value:
            position = dataset.dimensions[axis].position(piece.value, dataset.file)
        elif piece.index and repeats:
            position = repeats.get(piece.index)
        if position is not None:
            dataset = _take(dataset, axis, position)
            axis = 0  # a range beside a value narrows what the value left
        if piece.start_index is not None or piece.end_index is not None:
            dataset = _narrow(dataset, axis, piece.start_index or 0, piece.end_index)
    return _without_faults(dataset)


def _index_set(dataset: Dataset, name: str) -> Dataset:
    dimensions = dataset.dimensions
    is_dimension = any(name in dimension.names for dimension in dimensions)
    if not is_dimension and len(dimensions) == 2 and name in dimensions[1].index:
        warn(f"An indexSet names a column of {dataset.file}, so it gives that column's values.")
        return _without_faults(_take(dataset, 1, dimensions[1].position(name, dataset.file)))
    dimension = dimensions[dataset.axis(name)]
    textual = any(isinstance(entry, str) for entry in dimension.index)
    values = np.array(dimension.index, dtype=object if textual else float)
    return Dataset(dataset.file, values, (dimension,))


def _without_faults(dataset: Dataset) -> Dataset:
    if dataset.faults is not None:
        for fault in dataset.faults.flat:
            if fault is not None:
                raise fault
    return dataset


def _take(dataset: Dataset, axis: int, position: int) -> Dataset:
    size = dataset.values.shape[axis]
    if position >= size:
        raise ModelError(f"{dataset.file} has {size} entries, too few for repeat {position + 1}")
    rest = dataset.dimensions[:axis] + dataset.dimensions[axis + 1 :]
    return _part(dataset, axis, position, rest)


def _narrow(dataset: Dataset, axis: int, first: int, last: int | None) -> Dataset:
    size = dataset.values.shape[axis] if dataset.dimensions else 0
    if not 0 <= first < size or (last is not None and last < first):
        raise ModelError(
            f"the slice from {first} to {'the end' if last is None else last} takes none of the "
            f"{size} entries in {dataset.file}; they count from 0"
        )
    span = slice(first, None if last is None else last + 1)
    dimensions = list(dataset.dimensions)
    whole = dimensions[axis]
    dimensions[axis] = replace(whole, index=whole.index[span], aliases=whole.aliases[span])
    return _part(dataset, axis, span, tuple(dimensions))


def _part(
    dataset: Dataset, axis: int, key: int | slice, dimensions: tuple[Dimension, ...]
) -> Dataset:
    where: Any = (*[slice(None)] * axis, key, ...)  # the ellipsis keeps one value an array
    faults = None if dataset.faults is None else dataset.faults[where]
    return Dataset(dataset.file, dataset.values[where], dimensions, faults)


def _listing(names: list[str]) -> str:
    return ", ".join(map(repr, names[:8])) + (", ..." if len(names) > 8 else "")
