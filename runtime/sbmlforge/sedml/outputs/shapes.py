"""Bringing the arrays of one curve or surface to one shape."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import ModelError
from .inputs import Array


def aligned(arrays: Mapping[str, Array]) -> dict[str, Array]:
    """Arrays of one shape (vectors, points). A smaller array is repeated along what it lacks."""
    squeezed = {name: np.squeeze(array) for name, array in arrays.items()}
    full = max(squeezed.values(), key=lambda array: (array.size, array.ndim)).shape
    result = {}
    for name, array in squeezed.items():
        spread = _spread(array, full)
        if spread is None:
            shapes = ", ".join(f"{n!r} has the shape {a.shape}" for n, a in squeezed.items())
            raise ModelError(f"the data do not match: {shapes}")
        result[name] = spread.reshape(-1, full[-1] or 1) if full else spread.reshape(1, 1)
    return result


def _spread(array: Array, shape: tuple[int, ...]) -> Array | None:
    if array.shape == shape[len(shape) - array.ndim :]:  # time against repeats of it
        return np.broadcast_to(array, shape)
    if array.shape == shape[: array.ndim]:  # one value for each repeat
        return np.broadcast_to(array[(..., *[None] * (len(shape) - array.ndim))], shape)
    if array.size == np.prod(shape):  # repeats that were concatenated on one side only
        return array.reshape(shape)
    return None


def joined(*coordinates: Array) -> list[Array]:
    """Vectors end to end, with a NaN between them to break the line, and without missing points."""
    present = np.all([~np.isnan(values) for values in coordinates], axis=0)
    rows = len(present)
    keep = np.column_stack([present, np.ones(rows, dtype=bool)]).ravel()
    gaps = np.full(rows, np.nan)
    return [np.column_stack([values, gaps]).ravel()[keep][:-1] for values in coordinates]


def gridded(x: Array, y: Array, z: Array) -> tuple[Array, Array, Array] | None:
    """The points as a grid of at least 2 by 2, or None if they are scattered."""
    if min(z.shape) > 1 and np.isfinite(x).all() and np.isfinite(y).all():
        return x, y, z
    placed = np.isfinite(x) & np.isfinite(y)
    across, columns = np.unique(x[placed], return_inverse=True)
    down, rows = np.unique(y[placed], return_inverse=True)
    if min(len(across), len(down)) < 2 or len(across) * len(down) >= 2 * placed.sum():
        return None
    heights = np.full((len(down), len(across)), np.nan)
    heights[rows, columns] = z[placed]
    grid_x, grid_y = np.meshgrid(across, down)
    return grid_x, grid_y, heights


def spacing(positions: Array) -> float:
    """The smallest distance between two different positions: how wide bars can be."""
    distinct = np.unique(positions[np.isfinite(positions)])
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-9 * np.ptp(distinct)] if len(gaps) else gaps
    return float(gaps.min()) if len(gaps) else 1.0
