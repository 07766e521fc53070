"""Factorises and solves with I - gamma J, along a fixed plan.

There is no pivoting. A pivot that vanishes is reported, and the solver then shortens its step,
which brings the matrix closer to the identity.
"""

import math

import numpy as np

from ..native import Floats, Int32s, Struct, kernel
from .ordering import Elimination

_SMALLEST_PIVOT = 1e-8


class Factors(Struct):
    size: int
    order: Int32s
    starts: Int32s
    diagonal: Int32s
    columns: Int32s
    places: Int32s
    jacobian: Floats
    jacobian_size: int
    entries: Floats
    """L below the diagonal, U above it, and the reciprocal of each pivot on it."""
    work: Floats


def new_factors(plan: Elimination) -> Factors:
    return Factors(
        size=len(plan.order),
        order=plan.order,
        starts=plan.starts,
        diagonal=plan.diagonal,
        columns=plan.columns,
        places=plan.places,
        jacobian=np.zeros(len(plan.places)),
        jacobian_size=len(plan.places),
        entries=np.zeros(len(plan.columns)),
        work=np.zeros(len(plan.order)),
    )


@kernel
def factorise(f: Factors, identity: float, gamma: float) -> bool:
    """Factorise `identity` times I, less `gamma` times J."""
    starts = f.starts
    diagonal = f.diagonal
    columns = f.columns
    entries = f.entries
    work = f.work
    for p in range(starts[f.size]):
        entries[p] = 0.0
    for p in range(f.jacobian_size):
        entries[f.places[p]] = -gamma * f.jacobian[p]
    for i in range(f.size):
        for p in range(starts[i], starts[i + 1]):
            work[columns[p]] = entries[p]
        work[i] += identity
        for p in range(starts[i], diagonal[i]):
            k = columns[p]
            multiplier = work[k] * entries[diagonal[k]]
            entries[p] = multiplier
            if multiplier:
                for q in range(diagonal[k] + 1, starts[k + 1]):
                    work[columns[q]] -= multiplier * entries[q]
        if not (abs(work[i]) > _SMALLEST_PIVOT * identity and abs(work[i]) < math.inf):
            return False
        work[i] = 1 / work[i]
        for p in range(diagonal[i], starts[i + 1]):
            entries[p] = work[columns[p]]
    return True


@kernel
def solve(f: Factors, right: Floats, solution: Floats) -> None:
    order = f.order
    starts = f.starts
    diagonal = f.diagonal
    columns = f.columns
    entries = f.entries
    work = f.work
    for i in range(f.size):
        total = right[order[i]]
        for p in range(starts[i], diagonal[i]):
            total -= entries[p] * work[columns[p]]
        work[i] = total
    for i in range(f.size - 1, -1, -1):
        total = work[i]
        # Backwards, so that the value computed last is needed last.
        for p in range(starts[i + 1] - 1, diagonal[i], -1):
            total -= entries[p] * work[columns[p]]
        total *= entries[diagonal[i]]
        work[i] = total
        solution[order[i]] = total
