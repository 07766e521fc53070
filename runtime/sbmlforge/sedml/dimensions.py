"""Arrays whose axes have names, and their reduction along the axes that a variable names."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbmlforge_bindings.sedml import Variable
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError
from . import reductions
from .calculation import Array, pad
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
    apart: Callable[[], Labelled] | None = None
    """For concatenated results: gives them by repeat and subtask."""


def reduce(term: int, array: Labelled, variable: Variable) -> Labelled:
    """Reduce the variable's applied dimensions, or all if it names none."""
    values, axes, present, labels, _ = array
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
    if not array.axes:
        return array.values
    if (values := _lined_up(array, among)) is not None:
        return values
    if among.apart is not None and array.apart is None:
        apart = among.apart()
        if (values := _lined_up(array, apart)) is not None:
            return _concatenated(values, apart, among)
    # Pairing from the last axis would take these for time points.
    last = array.axes[-1].kind
    is_course = last == "point" and array.values.shape[-1] > 1
    if not is_course and array.values.squeeze().shape == among.values.squeeze().shape:
        return array.values.reshape(among.values.shape)
    if last == "repeat" and (values := _lined_up(array, among, by_name=False)) is not None:
        return values
    return array.values


def _lined_up(array: Labelled, among: Labelled, *, by_name: bool = True) -> Array | None:
    """None unless each axis finds one of its kind, in order: by its name, or else its length."""
    shape, own = [], list(zip(array.axes, array.values.shape, strict=True))
    for axis, length in zip(among.axes, among.values.shape, strict=True):
        same = own and own[0][0].kind == axis.kind
        same = same and (bool(own[0][0].names & axis.names) if by_name else own[0][1] == length)
        shape.append(own.pop(0)[1] if same else 1)
    return None if own else array.values.reshape(shape)


def _concatenated(values: Array, apart: Labelled, joined: Labelled) -> Array:
    """Values that line up with a task's separate repeats, for each of its concatenated points."""
    full = apart.values.shape
    values = values[tuple(map(slice, full))]
    values = pad(values, [1 if own == 1 else n for own, n in zip(values.shape, full, strict=True)])
    result = np.full(joined.values.shape, np.nan)
    result[_real(joined)] = np.broadcast_to(values, full)[_real(apart)]
    return result


def _real(array: Labelled) -> NDArray[np.bool_]:
    return np.ones(array.values.shape, bool) if array.present is None else array.present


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
