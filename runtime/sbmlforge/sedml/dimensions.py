"""Arrays whose axes have names, and their reduction along the axes that a variable names."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbmlforge_bindings.sedml import Variable
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError
from . import reductions
from .calculation import Array
from .tasks.assembly import Axis

Labels = Sequence[Sequence[str] | None]


class Labelled(NamedTuple):
    """The values of a variable or data generator."""

    values: Array
    axes: tuple[Axis, ...]
    present: NDArray[np.bool_] | None = None
    """False where NaN only pads subtasks of unequal length."""
    labels: Labels | None = None
    """For each axis, the names of its positions."""


def reduce(term: int, array: Labelled, variable: Variable) -> Labelled:
    """Reduce the variable's applied dimensions, or all if it names none."""
    values, axes, present, labels = array
    names = [d.target or d.dimension_target or "" for d in variable.applied_dimensions]
    if names:
        chosen = _named(axes, names)
    else:
        remaining = _named(axes, _remaining_dimensions(variable))
        chosen = set(range(values.ndim)) - remaining
    for position, axis in enumerate(axes):
        # Naming a subtask, or something in it, means that subtask's part of the results.
        inside = [i for i, ids in enumerate(axis.members) if not ids.isdisjoint(names)]
        if inside and term not in reductions.CUMULATIVE:
            values = values.take(inside, position)
            present = None if present is None else present.take(inside, position)
            chosen.add(position)
    result = reductions.reduce(term, values, chosen, present)
    if term in reductions.CUMULATIVE:
        return array._replace(values=result)
    left = [i for i in range(values.ndim) if i not in chosen]
    left = [i for i in left if axes[i].kind != "subtask" or values.shape[i] > 1]
    return Labelled(
        result.reshape([values.shape[i] for i in left]),
        tuple(axes[i] for i in left),
        None,
        labels and [labels[i] for i in left],
    )


def placed(array: Labelled, among: Labelled) -> Array:
    """The values, with axes of length 1 for those of a larger array that were reduced away."""
    shape, own = [], list(zip(array.axes, array.values.shape, strict=True))
    for axis in among.axes:
        same = own and own[0][0].kind == axis.kind and own[0][0].names & axis.names
        shape.append(own.pop(0)[1] if same else 1)
    return array.values if own or not array.axes else array.values.reshape(shape)


def _named(axes: Sequence[Axis], names: Collection[str]) -> set[int]:
    found = set()
    for name in names:
        matches = {i for i, a in enumerate(axes) if name in a.names and a.kind != "subtask"}
        if not matches:
            known = {other for axis in axes for other in axis.names}
            raise ModelError(f"the variable has no dimension {name!r}.{suggestion(name, known)}")
        found |= matches
    return found


def _remaining_dimensions(variable: Variable) -> list[str]:
    """Drafts of L1V4 listed the dimensions to keep."""
    elements = [xml.view() for xml in variable.extras.elements] if variable.extras else []
    return [
        dimension.get("target") or dimension.get("dimensionTarget") or ""
        for element in elements
        for dimension in element.iter("{*}remainingDimension")
    ]
