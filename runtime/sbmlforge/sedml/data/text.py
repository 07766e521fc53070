"""CSV and TSV files as datasets."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...delimited import Table, read_table
from ...errors import ModelError, ReadError
from .dataset import Dataset, Dimension
from .description import Layout, Level

if TYPE_CHECKING:
    from sbmlforge_bindings.sedml import DataDescription

_USUAL = (Level(("Index",)), Level(("ColumnIds",)))  # the names in the specification's example


def read(description: DataDescription, content: bytes, layout: Layout, delimiter: str) -> Dataset:
    if len(layout.levels) not in (0, 2):
        raise ModelError(
            f"{description.source} is a table, with rows and columns, but data description "
            f"{description.id!r} gives it {len(layout.levels)} dimensions"
        )
    rows, columns = layout.levels or _USUAL
    expected = {
        piece.value
        for source in description.data_sources
        for piece in source.slices
        if piece.value and piece.reference in columns.names
    }
    expected |= {source.index_set for source in description.data_sources if source.index_set}
    table = read_table(content, description.source, delimiter, expected)
    values = np.full((len(table.rows), len(table.names)), np.nan)
    faults = np.full(values.shape, None, dtype=object)
    for row, column in np.ndindex(values.shape):
        try:
            values[row, column] = table.number(row, column)
        except ReadError as fault:
            faults[row, column] = fault.with_traceback(None)
    dimensions = (
        Dimension(rows.names, _row_index(table, rows)),
        Dimension(columns.names, tuple(table.names)),
    )
    return Dataset(description.source, values, dimensions, faults)


def _row_index(table: Table, level: Level) -> tuple[float, ...] | tuple[str, ...]:
    """Row numbers. An index of any other type is the column of its name, or else the first."""
    count = len(table.rows)
    if level.type in (None, "integer"):
        return tuple(map(float, range(count)))
    names = [name.lower() for name in level.names]
    column = next((i for i, name in enumerate(table.names) if name.lower() in names), 0)
    if level.numeric:
        return tuple(table.numbers(column))
    return tuple(table.text(row, column) for row in range(count))
