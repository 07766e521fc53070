"""The residuals of a problem and their derivatives, by simulation."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from sbmlforge_bindings.support.tree import Math

from ..simulation.compiled import Outputs
from ..simulation.errors import SimulationError
from ..simulation.run import Run
from ..simulation.steady import SteadyStateError, find_steady_state
from .problem import Problem, Protocol
from .space import Space, Vector


class Predictor:
    """Simulates one protocol, again and again."""

    def __init__(self, problem: Problem, protocol: Protocol) -> None:
        self.protocol = protocol
        self.adjusted = {i: problem.adjustables[i].id for i in problem.adjusted_in(protocol)}
        self._baseline = problem.baseline
        self._run = Run(problem.compiled, protocol.options)
        observables = protocol.observables
        self._outputs = problem.compiled.outputs([m for o in observables for m in o.outputs])
        self._edges = np.cumsum([0, *(len(o.outputs) for o in observables)])
        self._groups = protocol.groups()
        if protocol.times is not None:
            times = protocol.times
            self._groups = [(c, rows[np.argsort(times[rows])]) for c, rows in self._groups]
        self._used = np.array([o.used for o in observables])
        self._roots = np.sqrt(np.array([o.weights for o in observables])[self._used])
        self.data: Vector = self._roots * np.array([o.measured for o in observables])[self._used]

    def residuals(self, values: Vector) -> Vector:
        """The weighted differences from the data."""
        residuals: Vector = self._roots * self.predict(values)[self._used] - self.data
        return residuals

    def predict(self, values: Vector) -> Vector:
        """One row per observable, with a value for each row of the data."""
        table = self._table(values, self._outputs, int(self._edges[-1]))
        return self._observe(table)

    def output(self, values: Vector, math: Math) -> Vector:
        """Any expression, for each row of the data."""
        return self._table(values, [math], 1)[:, 0]

    def courses(self, values: Vector, points: int) -> list[tuple[Vector, Vector]]:
        """For each set of conditions: evenly spaced times, and one row per observable."""
        found = []
        if (measured := self.protocol.times) is not None:
            for conditions, rows in self._groups:
                times = np.union1d(np.linspace(0, measured[rows[-1]], points), measured[rows])
                self._reset(values, conditions)
                found.append((times, self._observe(self._run.integrate(times, self._outputs))))
        return found

    def _reset(self, values: Vector, conditions: Mapping[str, float]) -> None:
        adjusted = {id_: float(values[index]) for index, id_ in self.adjusted.items()}
        self._baseline.reset(self._run, {**adjusted, **conditions})

    def _table(self, values: Vector, outputs: Outputs, width: int) -> Vector:
        table = np.full((self.protocol.size, width), np.nan)
        for conditions, rows in self._groups:
            self._reset(values, conditions)
            if self.protocol.times is None:
                find_steady_state(self._run)
                table[rows] = self._run.evaluate(outputs)
            else:
                table[rows] = self._run.integrate(self.protocol.times[rows], outputs)
        return table

    def _observe(self, table: Vector) -> Vector:
        observed = np.empty((len(self.protocol.observables), len(table)))
        for row, observable in enumerate(self.protocol.observables):
            columns = table[:, self._edges[row] : self._edges[row + 1]]
            observed[row] = observable.combine(columns) if observable.combine else columns[:, 0]
        return observed


class Objective:
    """The residuals at points of the search space. Where a simulation fails, they are infinite.

    They are divided by the size of the data, so that tolerances mean the same in any units.
    """

    def __init__(self, problem: Problem) -> None:
        self.space = Space(problem.adjustables)
        self.predictors = [Predictor(problem, p) for p in problem.protocols]
        self.norm = math.hypot(*(np.linalg.norm(p.data) for p in self.predictors)) or 1.0
        self.evaluations = 0
        self.failures = 0
        self.last_failure = ""
        edges = np.cumsum([0, *(len(p.data) for p in self.predictors)])
        self.size = int(edges[-1])
        self._spans = [slice(a, b) for a, b in pairwise(edges)]
        self._noise = max(protocol.options.rtol for protocol in problem.protocols)
        self._last: tuple[bytes, Vector] | None = None

    def residuals(self, point: Vector) -> Vector:
        if self._last is None or self._last[0] != point.tobytes():
            self._last = point.tobytes(), self._evaluate(point, np.empty(self.size), None)
        return self._last[1].copy()

    def value(self, point: Vector) -> float:
        residuals = self.residuals(point)
        return float(residuals @ residuals)

    def gradient(self, point: Vector) -> Vector:
        residuals = self.residuals(point)
        if not np.isfinite(residuals).all():
            return np.zeros(len(point))
        return 2 * residuals @ self.jacobian(point)

    def jacobian(self, point: Vector, central: bool = False) -> Vector:
        """By finite differences, with steps as long as the integrator's error requires."""
        base = self.residuals(point)
        relative = min(max(self._noise, 1e-12) ** (1 / 3 if central else 1 / 2), 1e-2)
        jacobian = np.empty((self.size, len(point)))
        for axis, magnitude in enumerate(self.space.magnitudes(point)):
            step = relative * (magnitude or 1.0)
            column = self._difference(point, base, axis, step, central)
            if 0 < magnitude < 0.1 and step * np.linalg.norm(column) < 10 * self._noise:
                # A value that has come close to zero on a linear scale needs an absolute step.
                column = self._difference(point, base, axis, relative, central)
            jacobian[:, axis] = column
        return jacobian

    def _difference(
        self, point: Vector, base: Vector, axis: int, step: float, central: bool
    ) -> Vector:
        lower, upper = self.space.lower[axis], self.space.upper[axis]
        step = min(step, (upper - lower) / 2)
        slopes = []
        for signed in (step, -step):
            moved = point.copy()
            moved[axis] += signed
            if lower <= moved[axis] <= upper:
                residuals = self._evaluate(moved, base.copy(), int(self.space.free[axis]))
                if np.isfinite(residuals).all():
                    slopes.append((residuals - base) / signed)
                    if not central:
                        break
        return np.mean(slopes, axis=0) if slopes else np.zeros(self.size)

    def _evaluate(self, point: Vector, residuals: Vector, changed: int | None) -> Vector:
        """Fill in `residuals`: all of them, or those that one changed parameter can move."""
        self.evaluations += 1
        values = self.space.values(point)
        for predictor, span in zip(self.predictors, self._spans, strict=True):
            if changed is not None and changed not in predictor.adjusted:
                continue
            try:
                with np.errstate(all="ignore"):
                    residuals[span] = predictor.residuals(values) / self.norm
            except (SimulationError, SteadyStateError) as error:
                return self._failed(predictor, str(error))
            if not (np.abs(residuals[span]) < 1e100).all():  # so that squares stay finite
                return self._failed(predictor, "an observable is not a finite number")
        return residuals

    def _failed(self, predictor: Predictor, cause: str) -> Vector:
        self.failures += 1
        self.last_failure = f"experiment {predictor.protocol.name!r}: {cause}"
        return np.full(self.size, np.inf)
