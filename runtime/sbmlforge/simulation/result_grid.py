"""The times at which a result is reported."""

from __future__ import annotations

import functools
import math
import numbers
from typing import TYPE_CHECKING

import numpy as np

from ..errors import ArgumentError
from .run import check_output_size

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_DEFAULT_STEPS = 100
_LONGEST_REMEMBERED = 10_000


def whole_number(name: str, value: object, least: int) -> int:
    """The argument `name` as an integer."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, (int, numbers.Integral)) or int(value) < least:
        raise ArgumentError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def output_times(
    start: float, end: float | None, steps: int | None, times: ArrayLike | None
) -> NDArray[np.float64]:
    """The given times, or else an even grid."""
    if times is not None:
        if start != 0 or end is not None or steps is not None:
            raise ArgumentError("give either times, or start, end and steps")
        return _explicit(times)
    if end is None:
        raise ArgumentError("give the end time, or a list of times")
    for name, value in (("start", start), ("end", end)):
        if not isinstance(value, (float, int, numbers.Real)) or not 0 <= value < math.inf:
            raise ArgumentError(f"{name} must be a finite time of at least 0, not {value!r}")
    if end <= start:
        raise ArgumentError(f"end ({end:g}) must be later than start ({start:g})")
    steps = _DEFAULT_STEPS if steps is None else whole_number("steps", steps, least=1)
    check_output_size(steps + 1, 2)
    even = _even if steps > _LONGEST_REMEMBERED else _remembered
    return even(float(start), float(end), steps).copy()


def _even(start: float, end: float, steps: int) -> NDArray[np.float64]:
    # Dividing last gives 0.3 where steps of 0.1 give 0.30000000000000004, which matters to an
    # event at that time.
    grid = start + np.arange(steps + 1.0) * (end - start) / steps
    grid[-1] = end
    return grid


# A scan asks for one grid again and again, and a small model's run takes only microseconds.
_remembered = functools.lru_cache(maxsize=8)(_even)


def _explicit(times: ArrayLike) -> NDArray[np.float64]:
    try:
        grid = np.array(times, dtype=np.float64)
    except (TypeError, ValueError):
        raise ArgumentError("times must be a list of numbers") from None
    if grid.ndim != 1 or not grid.size:
        raise ArgumentError("times must be a flat list with at least one time")
    if not np.isfinite(grid).all() or grid[0] < 0 or (grid[1:] < grid[:-1]).any():
        raise ArgumentError("times must be finite, at least 0 and in rising order")
    return grid
