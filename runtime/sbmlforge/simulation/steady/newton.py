"""Newton's method for the steady-state equations, with the conserved sums held fixed."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ..run import Run
from .conservation import conserved_sums

if TYPE_CHECKING:
    from numpy.typing import NDArray

Vector: TypeAlias = "NDArray[np.float64]"
Solver: TypeAlias = "Callable[[Vector], Vector]"

LARGEST_DENSE = 400
_LEAST_DAMPING = 1e-4
_SINGULAR = 1e-13  # a reciprocal condition number, after scaling


class Newton:
    """Looks for an isolated root of a run's rates, and leaves the run as it is.

    The root has the conserved sums of `origin`, and no negative species that is not so there.
    """

    def __init__(
        self,
        run: Run,
        start: Vector,
        origin: Vector,
        rtol: float,
        floor: Vector,
        max_iterations: int,
    ) -> None:
        self._origin = origin
        self._run = run
        self._rtol = rtol
        self._floor = floor
        self._max_iterations = max_iterations
        self._start = start
        # Each law replaces the equation of its dependent state, which the others imply.
        laws = conserved_sums(run)
        self._dependent = np.array(list(laws), dtype=np.intp)
        self._rows = np.array([i for i, law in laws.items() for _ in law], dtype=np.intp)
        self._columns = np.array([j for law in laws.values() for j in law], dtype=np.intp)
        self._weights = np.array([w for law in laws.values() for w in law.values()])
        compiled = run.compiled
        reacting = {id_ for r in compiled.system.reactions for id_, _ in r.stoichiometry}
        species = np.array([id_ in reacting for id_ in (*compiled.states, *compiled.unknowns)])
        self._lowest = np.where(species & (origin >= -floor), 0.0, -np.inf)

    def solve(self) -> Vector | None:
        """The root, or None."""
        y = self._start
        with np.errstate(all="ignore"):
            for _ in range(self._max_iterations):
                solver = self._factorise(y)
                if solver is None:
                    return None
                step = solver(self._residual(y))
                if np.all(np.abs(step) <= self._rtol * np.abs(y) + self._floor):
                    return self._refined(self._moved(y, step), solver)
                damped = self._damped(y, step, solver)
                if damped is None:
                    return None
                y = damped
        return None

    def _moved(self, y: Vector, step: Vector) -> Vector:
        return np.maximum(y - step, self._lowest)

    def _refined(self, y: Vector, solver: Solver) -> Vector | None:
        """One more step, which is small only if the rates are smooth and really vanish here."""
        step = solver(self._residual(y))
        small = np.all(np.abs(step) <= self._rtol * np.abs(y) + self._floor)
        return self._moved(y, step) if small else None

    def _damped(self, y: Vector, step: Vector, solver: Solver) -> Vector | None:
        """Shorten the step until the next one, with the same Jacobian, would be shorter."""
        scale = self._scale(y)
        length = np.linalg.norm(step / scale)
        damping = 1.0
        while damping >= _LEAST_DAMPING:
            trial = self._moved(y, damping * step)
            if np.linalg.norm(solver(self._residual(trial)) / scale) <= (1 - damping / 4) * length:
                return trial
            damping /= 3
        return None

    def _residual(self, y: Vector) -> Vector:
        residual = self._run.rates(y)
        residual[self._dependent] = 0.0
        np.add.at(residual, self._rows, self._weights * (y - self._origin)[self._columns])
        return residual

    def _scale(self, y: Vector) -> Vector:
        """The size of each state. One that is zero takes that of the largest."""
        size = np.maximum(np.abs(y), np.abs(self._start))
        return np.where(size > self._floor, size, size.max() or 1.0)

    def _factorise(self, y: Vector) -> Solver | None:
        """Solves with the Jacobian at `y`. None if that is singular, so no root is isolated."""
        return self._dense(y) if len(y) <= LARGEST_DENSE else self._sparse(y)

    def _dense(self, y: Vector) -> Solver | None:
        matrix = self._run.jacobian(y)
        matrix[self._dependent] = 0.0
        matrix[self._rows, self._columns] = self._weights
        columns = self._scale(y)
        matrix *= columns
        rows = np.abs(matrix).max(axis=1)
        try:
            inverse = np.linalg.inv(matrix / rows[:, None])
        except np.linalg.LinAlgError:
            return None
        if not np.abs(inverse).max() * _SINGULAR < 1:
            return None
        return lambda residual: columns * (inverse @ (residual / rows))

    def _sparse(self, y: Vector) -> Solver | None:
        from scipy.sparse import coo_array, diags_array
        from scipy.sparse.linalg import splu

        kept = np.ones(len(y))
        kept[self._dependent] = 0.0
        laws = coo_array((self._weights, (self._rows, self._columns)), shape=(len(y), len(y)))
        columns = self._scale(y)
        matrix = (diags_array(kept) @ self._run.sparse_jacobian(y) + laws) @ diags_array(columns)
        rows = np.asarray(abs(matrix) @ np.ones(len(y)))
        if not (np.isfinite(matrix.data).all() and rows.all()):
            return None
        try:
            factors = splu((diags_array(1 / rows) @ matrix).tocsc())
        except RuntimeError:
            return None
        if np.abs(factors.U.diagonal()).min() < _SINGULAR:
            return None
        return lambda residual: columns * factors.solve(residual / rows)
