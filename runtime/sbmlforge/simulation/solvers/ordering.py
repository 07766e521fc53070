"""Plans the sparse LU factorisation of I - gamma J, once for each system."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from ..native import Int32s, Ints

# A network whose reactions join species at random fills in whatever the order. Beyond this many
# operations, and so many more for each entry of the Jacobian, further fill is dropped.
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
    """Take each pivot from the diagonal, where it can cause the least fill (Markowitz's rule)."""
    across: list[set[int]] = [set() for _ in range(size)]
    down: list[set[int]] = [set() for _ in range(size)]
    for i, j in zip(rows.tolist(), columns.tolist(), strict=True):
        if i != j:
            across[i].add(j)
            down[j].add(i)
    costs = [len(across[k]) * len(down[k]) for k in range(size)]
    heap = sorted(zip(costs, range(size), strict=True))
    allowed = _WORK + _WORK_PER_ENTRY * len(rows)
    complete = True
    order: list[int] = []
    found_rows, found_columns = list(range(size)), list(range(size))
    while heap:
        cost, k = heapq.heappop(heap)
        if cost != costs[k]:
            continue
        costs[k] = -1
        order.append(k)
        right, below = across[k], down[k]
        found_rows += [k] * len(right)
        found_columns += right
        found_rows += below
        found_columns += [k] * len(below)
        allowed -= cost
        if allowed < 0 and complete:
            complete = all(right - {i} <= across[i] for i in below)
        for sets, members, gained in ((across, below, right), (down, right, below)):
            for i in members:
                if allowed >= 0:
                    sets[i] |= gained
                    sets[i].discard(i)
                sets[i].remove(k)
        for i in right | below:
            if (cost := len(across[i]) * len(down[i])) != costs[i]:
                costs[i] = cost
                heapq.heappush(heap, (cost, i))

    rank = np.argsort(order)
    keys = np.sort(rank[found_rows] * size + rank[found_columns])

    def places(wanted: Ints) -> Int32s:
        return np.searchsorted(keys, wanted).astype(np.int32)

    return Elimination(
        order=np.array(order, np.int32),
        starts=places(np.arange(size + 1) * size),
        diagonal=places(np.arange(size) * (size + 1)),
        columns=(keys % size).astype(np.int32),
        places=places(rank[rows] * size + rank[columns]),
        complete=complete,
    )
