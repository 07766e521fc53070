"""Linear and convex quadratic programs, on the HiGHS solver inside SciPy.

SciPy's public `linprog` starts afresh on every call and takes no quadratic terms. Its private
binding does both, so that is used where it has the expected form, and `linprog` otherwise.
"""

from __future__ import annotations

import importlib
import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..errors import Error, UnsupportedError
from .result import Status

Vector = NDArray[np.float64]
_NOTHING: Vector = np.empty(0)
SMALLEST_ENTRY = 1e-12
"""HiGHS drops a smaller entry of the matrix."""
# The tolerances of HiGHS are absolute, about 1e-7. Bounds are scaled up to stay clear of that.
_SMALL_BOUND = 1e-3
_LARGE_BOUND = 1e8


class SolverError(Error):
    """The solver ended with neither an optimum nor a proof that there is none."""


@dataclass(frozen=True, slots=True)
class Region:
    """All x with `lower <= x <= upper` and `row_lower <= matrix @ x <= row_upper`."""

    matrix: sparse.csc_array
    row_lower: Vector
    row_upper: Vector
    lower: Vector
    upper: Vector

    def is_plainly_empty(self) -> bool:
        low, high = np.r_[self.lower, self.row_lower], np.r_[self.upper, self.row_upper]
        return bool(np.any((low > high) | np.isposinf(low) | np.isneginf(high)))


class Optimum(NamedTuple):
    status: Status
    values: Vector = _NOTHING
    column_duals: Vector = _NOTHING
    row_duals: Vector = _NOTHING
    """How the minimum changes with the bound that holds each column, and each row."""


@cache
def _binding() -> Any:
    try:
        core = importlib.import_module("scipy.optimize._highspy._core")
    except ImportError:
        return None
    names = ("_Highs", "HighsLp", "HighsHessian", "HighsStatus", "HighsModelStatus")
    return core if all(hasattr(core, name) for name in names) else None


def magnitude(*vectors: Vector) -> float:
    """The power of two just below the largest entry. To divide by it rounds nothing."""
    largest = max(float(np.abs(vector).max(initial=0.0)) for vector in vectors)
    return math.ldexp(0.5, math.frexp(largest)[1]) if largest else 1.0


def _unit(region: Region) -> float:
    """The size, at most 1, in which the columns are measured."""
    bounds = np.abs(np.r_[region.lower, region.upper])
    bounds = bounds[(bounds > 0) & (bounds < math.inf)]
    if not len(bounds):
        return 1.0
    wanted = np.array([bounds.min() / _SMALL_BOUND, bounds.max() / _LARGE_BOUND])
    return min(1.0, magnitude(wanted))


class Solver:
    """Minimises one cost after another over a region, each from the solution before."""

    def __init__(self, region: Region) -> None:
        self._unit = _unit(region)
        ends = ("row_lower", "row_upper", "lower", "upper")
        self._region = replace(region, **{end: getattr(region, end) / self._unit for end in ends})
        self._empty = region.is_plainly_empty()
        self._highs = self._load() if _binding() and not self._empty else None

    def minimise(self, cost: Vector, hessian: sparse.csc_array | None = None) -> Optimum:
        """The minimum of `cost @ x + x @ hessian @ x / 2`."""
        hessian = None if hessian is None else self._unit * hessian
        weight = magnitude(cost, _NOTHING if hessian is None else hessian.data)
        status, values, columns, rows = self._solve(
            cost / weight, None if hessian is None else hessian * (1 / weight)
        )
        return Optimum(status, self._unit * values, weight * columns, weight * rows)

    def _solve(self, cost: Vector, hessian: sparse.csc_array | None) -> Optimum:
        if self._empty:
            return Optimum(Status.INFEASIBLE)
        if self._highs is None:
            if hessian is not None:
                raise UnsupportedError("A quadratic objective needs SciPy 1.15 or later.")
            return self._linprog(cost)
        highs, outcomes = self._highs, _binding().HighsModelStatus
        highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        if hessian is not None:
            self._pass_hessian(hessian)
        verdicts = {outcomes.kInfeasible: Status.INFEASIBLE, outcomes.kUnbounded: Status.UNBOUNDED}
        highs.run()
        if highs.getModelStatus() != outcomes.kOptimal:
            # Presolve and warm starts can leave it unclear why there is no optimum.
            highs.clearSolver()
            highs.setOptionValue("presolve", "off")
            highs.run()
        outcome = highs.getModelStatus()
        if outcome in verdicts:
            return Optimum(verdicts[outcome])
        if outcome != outcomes.kOptimal:
            hint = "" if hessian is None else " Its quadratic method can fail on large networks."
            raise SolverError(
                f"HiGHS found no optimum: {highs.modelStatusToString(outcome)}.{hint}"
            )
        found = highs.getSolution()
        # A new cost leaves this solution feasible, which suits the primal simplex method.
        highs.setOptionValue("simplex_strategy", 4)
        return Optimum(
            Status.OPTIMAL,
            np.array(found.col_value),
            np.array(found.col_dual),
            np.array(found.row_dual),
        )

    def _load(self) -> Any:
        core, region = _binding(), self._region
        program = core.HighsLp()
        program.num_row_, program.num_col_ = region.matrix.shape
        program.col_cost_ = np.zeros(len(region.lower))
        program.col_lower_, program.col_upper_ = region.lower, region.upper
        program.row_lower_, program.row_upper_ = region.row_lower, region.row_upper
        matrix = program.a_matrix_
        matrix.num_row_, matrix.num_col_ = region.matrix.shape
        matrix.start_, matrix.index_ = region.matrix.indptr, region.matrix.indices
        matrix.value_ = region.matrix.data
        highs = core._Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("small_matrix_value", SMALLEST_ENTRY)
        if highs.passModel(program) == core.HighsStatus.kError:
            raise SolverError("HiGHS refuses the problem: a coefficient or a bound is too large.")
        return highs

    def _pass_hessian(self, hessian: sparse.csc_array) -> None:
        core, lower = _binding(), sparse.csc_array(sparse.tril(hessian))
        triangle = core.HighsHessian()
        triangle.dim_ = hessian.shape[0]
        triangle.start_, triangle.index_, triangle.value_ = lower.indptr, lower.indices, lower.data
        assert self._highs is not None
        self._highs.setOptionValue("qp_regularization_value", 1e-12)
        if self._highs.passHessian(triangle) == core.HighsStatus.kError:
            raise SolverError("HiGHS refuses the quadratic terms of the objective.")

    def _linprog(self, cost: Vector) -> Optimum:
        from scipy.optimize import linprog

        region = self._region
        rows, columns = region.matrix.shape
        # Each row gets a slack variable, which takes over its bounds and its dual value.
        equations: Any = sparse.hstack([region.matrix, -sparse.eye_array(rows)])
        found = linprog(
            np.r_[cost, np.zeros(rows)],
            A_eq=equations,
            b_eq=np.zeros(rows),
            bounds=np.c_[
                np.r_[region.lower, region.row_lower], np.r_[region.upper, region.row_upper]
            ],
            options={"presolve": False},
        )
        if found.status in (2, 3):
            return Optimum(Status.INFEASIBLE if found.status == 2 else Status.UNBOUNDED)
        if found.status != 0 or found.x is None:
            raise SolverError(f"HiGHS found no optimum: {found.message}")
        duals = found["lower"].marginals + found["upper"].marginals
        return Optimum(Status.OPTIMAL, found.x[:columns], duals[:columns], duals[columns:])
