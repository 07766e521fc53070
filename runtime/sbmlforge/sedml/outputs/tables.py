"""Reports as tables of rows."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product, zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sbmlforge_bindings import sedml

from .inputs import Array, Inputs, Labels, plotted

if TYPE_CHECKING:
    from ...estimation import Fit

_CHUNK = 10_000


class Column(NamedTuple):
    """One data set of a report, or one data generator of a plot."""

    id: str
    label: str
    name: str
    values: Array
    labels: Labels = ()


class Table(NamedTuple):
    header: Sequence[str]
    size: int
    rows: Callable[[], Iterable[Sequence[Any]]]
    """Makes the rows anew on each call, so that a long table is never in memory as text."""


def columns_of(output: sedml.Report | sedml.Plot2D | sedml.Plot3D, inputs: Inputs) -> list[Column]:
    if not isinstance(output, sedml.Report):
        generators = inputs.document.data_generators
        arrays = {id_: inputs.array(id_) for id_ in sorted(plotted(output))}
        return [Column(i, i, generators[i].name or "", array) for i, array in arrays.items()]
    return [
        Column(
            item.id or item.label or item.data_reference,
            item.label or item.name or item.id or item.data_reference,
            item.name or "",
            inputs.array(item.data_reference),
            inputs.labels.get(item.data_reference, ()),
        )
        for item in output.data_sets
    ]


def report_table(columns: Sequence[Column]) -> Table:
    """One column per data set. Deeper arrays are unrolled, with the last axis running fastest."""
    if len(columns) == 1 and (matrix := _matrix(columns[0])):
        return matrix
    header = [column.label for column in columns]
    size = max((column.values.size for column in columns), default=0)
    indices: list[Sequence[Any]] = []
    if len({np.squeeze(column.values).shape for column in columns}) == 1:
        first = columns[0]
        names = [*first.labels, *[None] * first.values.ndim]
        axes = [(n, names[axis]) for axis, n in enumerate(first.values.shape) if n > 1]
        if len(axes) > 1 or any(labels for _, labels in axes):
            indices = [labels or range(n) for n, labels in axes]
            header += [f"index {axis}" for axis in range(1, len(axes) + 1)]

    def rows() -> Iterator[Sequence[Any]]:
        cells = zip_longest(*(_cells(column.values) for column in columns), fillvalue="")
        if not indices:
            return cells
        return (row + place for row, place in zip(cells, product(*indices), strict=True))

    return Table(header, size, rows)


def _cells(values: Array) -> Iterator[Any]:
    for start in range(0, values.size, _CHUNK):
        yield from values.flat[start : start + _CHUNK].tolist()


def _matrix(column: Column) -> Table | None:
    """A lone matrix, such as a Jacobian, keeps its rows and columns."""
    values, labels = column.values, column.labels
    if len(labels) < 2 or math.prod(values.shape[:-2]) != 1:
        return None
    down, across = labels[-2], labels[-1]
    if down is None or across is None:
        return None
    numbers = values.reshape(values.shape[-2:]).tolist()
    return _listed(["", *across], [[name, *row] for name, row in zip(down, numbers, strict=True)])


def fit_tables(fit: Fit) -> dict[str, Table]:
    """The tables of an estimation report, by what is added to the output's file name."""
    points = []
    for c in fit.comparisons:
        times = [""] * len(c.measured) if c.times is None else c.times.tolist()
        numbers = np.column_stack([c.measured, c.fitted, c.residuals, c.weights]).tolist()
        points += [
            [c.experiment, c.observable, row + 1, times[row], *numbers[row]]
            for row in range(len(times))
        ]
    point_header = ["experiment", "observable", "row", "time"]
    point_header += ["measured", "fitted", "residual", "weight"]
    tables = {
        "": _listed(*fit.table()),
        "summary": _listed(["quantity", "value"], list(fit.summary().items())),
        "residuals": _listed(point_header, points),
    }
    if len(fit.starts) > 1:
        rows = [
            [s.objective, "yes" if s.converged else "no", s.message, *s.parameters.values()]
            for s in fit.starts
        ]
        tables["starts"] = _listed(["objective", "converged", "ending", *fit.parameters], rows)
    return tables


def fit_columns(fit: Fit) -> list[Column]:
    """The numbers of an estimation report: each parameter's value and standard error."""
    errors = fit.standard_errors
    return [Column(n, n, "", np.array([value, errors[n]])) for n, value in fit.parameters.items()]


def _listed(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> Table:
    return Table(header, len(rows), lambda: rows)
