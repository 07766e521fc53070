"""The parameters to adjust, and the scaled space in which the optimisers see them."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..errors import ArgumentError, SbmlforgeWarning

Vector = NDArray[np.float64]
_DECADES = 3  # how far random starts stray on a side that has no bound


@dataclass(frozen=True)
class Adjustable:
    """A value of the model to estimate: a parameter, a compartment size or an initial value."""

    id: str
    """As in `changes`: `"k1"`, `"[S1]"`, or `"R1.k"` for a local parameter."""
    lower: float | None = None
    """If left out, 0 for a value that starts positive, and no bound otherwise."""
    upper: float | None = None
    _: KW_ONLY
    start: float | None = None
    """The model's value if left out."""
    scale: Literal["linear", "log"] | None = None
    """If left out, logarithmic wherever the start and the bounds allow it."""
    experiments: Sequence[str] = ()
    """The names of the experiments in which it is adjusted; all if empty."""

    @property
    def name(self) -> str:
        """Its key in the result: the id, or `id@experiment` if it is not shared by all."""
        return f"{self.id}@{'+'.join(self.experiments)}" if self.experiments else self.id


def completed(adjustable: Adjustable, value: float) -> Adjustable:
    """Fill in what was left out, given the model's own `value`."""
    name, scale = adjustable.name, adjustable.scale
    start = value if adjustable.start is None else adjustable.start
    upper = math.inf if adjustable.upper is None else adjustable.upper
    lower = adjustable.lower
    if lower is None:
        lower = 0.0 if scale == "log" or (start > 0 and upper > 0 and not scale) else -math.inf
    if not lower <= upper:
        raise ArgumentError(f"the bounds of {name!r} are {lower:g} and {upper:g}, which is empty")
    if scale not in (None, "linear", "log"):
        raise ArgumentError(f"the scale of {name!r} is {scale!r}, not 'linear' or 'log'")
    if scale == "log" and (lower < 0 or upper <= 0):
        raise ArgumentError(f"{name!r} has a log scale, so its bounds must not be negative")
    if not (math.isfinite(start) and lower <= start <= upper) or (scale == "log" and start <= 0):
        given = start
        start = min(max(start, lower), upper)
        if not math.isfinite(start) or (scale == "log" and start <= 0):
            start = math.sqrt(lower * upper) if lower > 0 else (lower + upper) / 2
        if not math.isfinite(start):
            raise ArgumentError(f"{name!r} needs a start value; {given:g} will not do")
        message = f"{name!r} cannot start at {given:g} within its bounds, and starts at {start:g}"
        warnings.warn(message, SbmlforgeWarning, stacklevel=2)
    scale = scale or ("log" if lower >= 0 and start > 0 else "linear")
    return replace(adjustable, lower=lower, upper=upper, start=start, scale=scale)


class Space:
    """Coordinates in which each free parameter starts at 1, and a step of 1 is a large change."""

    def __init__(self, adjustables: Sequence[Adjustable]) -> None:
        self.start = np.array([a.start for a in adjustables], dtype=float)
        self._lower = np.array([a.lower for a in adjustables], dtype=float)
        self._upper = np.array([a.upper for a in adjustables], dtype=float)
        self.free = np.flatnonzero(self._lower < self._upper)
        self.log = np.array([a.scale == "log" for a in adjustables])[self.free]
        self._origin = self.start[self.free]
        width = (self._upper - self._lower)[self.free]
        self._unit = np.where(self._origin != 0, np.abs(self._origin), np.minimum(width, 1.0))
        self.lower = self.point(self._lower)
        self.upper = self.point(self._upper)

    def point(self, values: Vector) -> Vector:
        free = values[self.free]
        with np.errstate(all="ignore"):
            logarithm = np.log(free) - np.log(self._unit)
        point: Vector = 1 + np.where(self.log, logarithm, (free - self._origin) / self._unit)
        return point

    def values(self, point: Vector) -> Vector:
        """The values of all parameters, the fixed ones too."""
        values = self.start.copy()
        with np.errstate(over="ignore"):
            linear = self._origin + (point - 1) * self._unit
            values[self.free] = np.where(self.log, self._unit * np.exp(point - 1), linear)
        np.clip(values, self._lower, self._upper, out=values)
        return values

    def slopes(self, point: Vector) -> Vector:
        """The derivative of each free value by its coordinate."""
        return np.where(self.log, self.values(point)[self.free], self._unit)

    def magnitudes(self, point: Vector) -> Vector:
        """The step that would change each free value by about its own size."""
        return np.abs(self.values(point)[self.free]) / np.maximum(self.slopes(point), 1e-300)

    def box(self) -> tuple[Vector, Vector]:
        """Finite bounds, for random starts and global methods."""
        reach = np.where(self.log, _DECADES * math.log(10), 10.0)
        return (
            np.where(np.isfinite(self.lower), self.lower, 1 - reach),
            np.where(np.isfinite(self.upper), self.upper, 1 + reach),
        )

    def sample(self, count: int, random: np.random.Generator) -> Vector:
        """A Latin hypercube of `count` points."""
        lower, upper = self.box()
        strata = random.permuted(np.tile(np.arange(count)[:, None], (1, len(lower))), axis=0)
        points: Vector = lower + (upper - lower) * (strata + random.random(strata.shape)) / count
        return points

    def scan(self, point: Vector, axis: int, count: int) -> Vector:
        """Points that differ along one axis: over the decades of its range, if it is positive."""
        lower, upper = self.box()
        points = np.tile(point, (count, 1))
        points[:, axis] = np.linspace(lower[axis], upper[axis], count)
        least, most = (self.values(end)[self.free[axis]] for end in (lower, upper))
        if not self.log[axis] and least >= 0:
            values = np.geomspace(least or 1e-6 * most, most, count)
            points[:, axis] = 1 + (values - self._origin[axis]) / self._unit[axis]
        np.clip(points, self.lower, self.upper, out=points)
        return points

    def at_bounds(self, point: Vector) -> list[int]:
        """The parameters that rest on a bound."""
        near = np.minimum(point - self.lower, self.upper - point)
        return [int(i) for i in self.free[near <= 1e-6 * np.maximum(self.magnitudes(point), 1e-3)]]
