"""The ranges of a repeated task."""

from __future__ import annotations

import graphlib
import math
from collections.abc import Callable, Mapping

import numpy as np

from sbmlforge_bindings.sedml import (
    DataRange,
    FunctionalRange,
    Range,
    RepeatedTask,
    UniformRange,
    VectorRange,
)

from ...errors import LimitError, ModelError, UnsupportedError
from ..calculation import Array
from ..external import Data, ExternalData
from ..notices import warn
from .plan import MAX_SIMULATIONS, Formula

Values = Array | Data | Formula


def plan_ranges(
    task: RepeatedTask, data: ExternalData, formula: Callable[[FunctionalRange], Formula]
) -> tuple[int, dict[str, Values]]:
    """The number of repeats, and the ranges in the order in which to compute them."""
    values = {range_.id: _values(range_, data, formula) for range_ in task.ranges}
    if len(values) < len(task.ranges):
        raise ModelError(f"two ranges of {task.id} have the same id")
    reads = {id_: _reads(value) & values.keys() for id_, value in values.items()}
    try:
        order = list(
            graphlib.TopologicalSorter({k: sorted(v) for k, v in reads.items()}).static_order()
        )
    except graphlib.CycleError as error:
        raise ModelError(f"ranges depend on each other: {' -> '.join(error.args[1])}") from None

    lengths: dict[str, int | None] = {}
    for id_ in order:
        value, range_ = values[id_], task.ranges[id_]
        if isinstance(value, Formula):
            assert isinstance(range_, FunctionalRange)
            known = [n for name in reads[id_] if (n := lengths[name]) is not None]
            lengths[id_] = min(known, default=None)
        else:
            lengths[id_] = len(data_values(value, None) if isinstance(value, Data) else value)

    master: str | None = task.range
    if master not in values and len(values) == 1:
        master = order[0]
        warn(f"{task.id} does not name its one range, {master}, which is used all the same.")
    if master not in values:
        raise ModelError(f"the repeated task {task.id} has no range {task.range!r}")
    range_ = task.ranges[master]
    count = lengths[master]
    if count is None and isinstance(range_, FunctionalRange):
        count = lengths.get(range_.range or "")
    if not count:
        raise ModelError(f"the range {master} gives {task.id} no number of repeats")
    for id_, length in lengths.items():
        if length is not None and length < count:
            raise ModelError(f"the range {id_} has {length} values, too few for {count} repeats")
    return count, {id_: values[id_] for id_ in order}


def data_values(data: Data, repeats: Mapping[str, int] | None) -> Array:
    """The values of a data range. Without `repeats`, those of the first repeat of outer tasks."""
    if repeats is None and data.source is not None:
        repeats = {piece.index: 0 for piece in data.source.slices if piece.index}
    values = np.atleast_1d(data.select(repeats).values.squeeze())
    if values.ndim > 1:
        raise ModelError(f"a data range needs one dimension, and {data.whole.file} gives more")
    return values


def _reads(values: Values) -> set[str]:
    if not isinstance(values, Formula):
        return set()
    named = {value for value in values.inputs.values() if isinstance(value, str)}
    return named | (values.math.names() - values.inputs.keys())


def _values(
    range_: Range, data: ExternalData, formula: Callable[[FunctionalRange], Formula]
) -> Values:
    if range_.algorithm is not None:
        raise UnsupportedError(f"{range_.algorithm.kisao_id} is not available for a range")
    if isinstance(range_, FunctionalRange):
        return formula(range_)
    if isinstance(range_, DataRange):
        return data[range_.source_reference.removeprefix("#")]
    if isinstance(range_, VectorRange):
        numbers = [value.text for value in range_.values]
        if None in numbers:
            raise ModelError(f"a value of the range {range_.id} is not a number")
        return np.array(numbers, dtype=float)
    assert isinstance(range_, UniformRange)
    start, end, steps = range_.start, range_.end, range_.number_of_steps
    if start is None or end is None or steps is None or steps < 0 or not math.isfinite(end - start):
        raise ModelError(f"the range {range_.id} needs a start, an end and a whole number of steps")
    if steps >= MAX_SIMULATIONS:
        raise LimitError(f"{range_.id} has more than the limit of {MAX_SIMULATIONS:,} values")
    spacing = range_.type or (range_.extras and range_.extras.attributes.get("type")) or "linear"
    if spacing.lower() == "linear":
        return np.linspace(start, end, steps + 1)
    if spacing.lower() not in ("log", "log10", "logarithmic"):
        raise ModelError(f"the range {range_.id} has the type {spacing!r}, not linear or log")
    if not (start and end) or (start < 0) != (end < 0):
        raise ModelError(f"the logarithmic range {range_.id} cannot reach or cross zero")
    return np.geomspace(start, end, steps + 1)
