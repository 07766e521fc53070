"""Plans the sparse LU factorisation of I - gamma J, once for each system."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from ..native import Int32s, Ints

# A network whose reactions join species at random fills in whatever the order. Beyond this many
# operations, and so many more for each entry of the Jacobian, there is no exact LU.
_WORK = 2_000_000
_WORK_PER_ENTRY = 100


@dataclass(frozen=True, slots=True)
class Elimination:
    """The pattern of L and U together, row by row, with rows and columns in the pivots' order."""

    order: Int32s
    """The element of the vector for each pivot."""
    starts: Int32s
    diagonal: Int32s
    columns: Int32s
    places: Int32s
    """Where each entry of the Jacobian goes."""
    complete: bool
    """If not, the factors serve only as a preconditioner."""


def plan_elimination(size: int, rows: Ints, columns: Ints) -> Elimination:
    """The complete factors where they are affordable, and else those with no fill at all."""
    own = np.arange(size)
    found = _eliminate(size, rows, columns)
    order, found_rows, found_columns = found or (
        own,
        rows[rows != columns],
        columns[rows != columns],
    )
    rank = np.argsort(order)
    keys = np.sort(np.append(rank[found_rows] * size + rank[found_columns], own * (size + 1)))

    def places(wanted: Ints) -> Int32s:
        return np.searchsorted(keys, wanted).astype(np.int32)

    return Elimination(
        order=order.astype(np.int32),
        starts=places(np.arange(size + 1) * size),
        diagonal=places(own * (size + 1)),
        columns=(keys % size).astype(np.int32),
        places=places(rank[rows] * size + rank[columns]),
        complete=found is not None,
    )


def _eliminate(size: int, rows: Ints, columns: Ints) -> tuple[Ints, Ints, Ints] | None:
    """The order of the pivots, and the places off the diagonal that the factors occupy.

    Each pivot is the one on the diagonal that can cause the least fill (Markowitz's rule).
    """
    across: list[set[int]] = [set() for _ in range(size)]
    down: list[set[int]] = [set() for _ in range(size)]
    for i, j in zip(rows.tolist(), columns.tolist(), strict=True):
        if i != j:
            across[i].add(j)
            down[j].add(i)
    costs = [len(across[k]) * len(down[k]) for k in range(size)]
    heap = sorted(zip(costs, range(size), strict=True))
    allowed = _WORK + _WORK_PER_ENTRY * len(rows)
    order: list[int] = []
    found_rows: list[int] = []
    found_columns: list[int] = []
    while heap:
        cost, k = heapq.heappop(heap)
        if cost != costs[k]:
            continue
        if cost * (size - len(order)) > 3 * allowed:  # the rest costs a third of that at least
            return None
        allowed -= cost
        costs[k] = -1
        order.append(k)
        right, below = across[k], down[k]
        found_rows += [k] * len(right) + list(below)
        found_columns += list(right) + [k] * len(below)
        for sets, members, gained in ((across, below, right), (down, right, below)):
            for i in members:
                sets[i] |= gained
                sets[i].discard(i)
                sets[i].remove(k)
        for i in right | below:
            if (cost := len(across[i]) * len(down[i])) != costs[i]:
                costs[i] = cost
                heapq.heappush(heap, (cost, i))
    return np.array(order), np.array(found_rows, np.int64), np.array(found_columns, np.int64)
