"""Finds the weighted sums of species that no reaction changes."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator

from sbmlforge_bindings.support.tree import Math, Name, Number, Symbol

from ..run import Run

Row = dict[int, float]
"""The non-zero entries of a vector over the states."""

_CANCELLED = 1e-11  # a difference this small beside its operands is rounding error
_PIVOT_THRESHOLD = 0.1


def conserved_sums(run: Run) -> dict[int, Row]:
    """Each law under its dependent state, whose weight is 1 there and 0 in every other law."""
    # A law's weights w satisfy w . column = 0 for the column of each reaction. The states that
    # elimination leaves without a pivot are free in that system, and each gives one law.
    pivots = _eliminate(list(_columns(run)))
    laws: dict[int, Row] = {i: {} for i in range(len(run.compiled.states)) if i not in pivots}
    weights: dict[int, Row] = {i: {i: 1.0} for i in laws}
    for pivot in reversed(pivots):
        weights[pivot] = {}
        for state, coefficient in pivots[pivot].items():
            _subtract(weights[pivot], coefficient, weights[state])
    for state in sorted(weights):
        for dependent, weight in weights[state].items():
            laws[dependent][state] = weight
    return laws


def _columns(run: Run) -> Iterator[Row]:
    """The directions in which the state can move."""
    compiled = run.compiled
    index = {id_: i for i, id_ in enumerate(compiled.states)}
    moving = {*compiled.states, *compiled.unknowns}

    def varies(math: Math) -> bool:
        for node in math.nodes():
            if isinstance(node, Symbol) and node.name == "time":
                return True
            if isinstance(node, Name):
                assignment = compiled.variables[node.id].assignment
                if node.id in moving or not isinstance(assignment, Number | None):
                    return True
        return False

    for id_, i in index.items():
        if compiled.variables[id_].rate is not None:
            yield {i: 1.0}
    for reaction in compiled.system.reactions:
        column: Row = {}
        for id_, coefficient in reaction.stoichiometry:
            if isinstance(coefficient, Number):
                _subtract(column, -coefficient.value, {index[id_]: 1.0})
            elif varies(coefficient):
                yield {index[id_]: 1.0}
            else:
                _subtract(column, -float(run.evaluate([coefficient])[0]), {index[id_]: 1.0})
        yield column


def _eliminate(columns: list[Row]) -> dict[int, Row]:
    """An echelon form: each pivot in order, with the rest of its equation divided by it."""
    uses = Counter(state for column in columns for state in column)
    pivots: dict[int, Row] = {}
    rank: dict[int, int] = {}
    for column in sorted(columns, key=len):
        waiting = [(rank[state], state) for state in column if state in rank]
        heapq.heapify(waiting)
        while waiting:
            _, state = heapq.heappop(waiting)
            if state in column:
                for other in pivots[state]:
                    if other in rank and other not in column:
                        heapq.heappush(waiting, (rank[other], other))
                _subtract(column, column.pop(state), pivots[state])
        least = _PIVOT_THRESHOLD * max(map(abs, column.values()), default=0.0)
        candidates = [state for state, value in column.items() if abs(value) >= least]
        if candidates:
            # A state that few reactions change causes little fill.
            pivot = min(candidates, key=lambda state: (uses[state], state))
            divisor = column.pop(pivot)
            rank[pivot] = len(rank)
            pivots[pivot] = {state: value / divisor for state, value in column.items()}
    return pivots


def _subtract(row: Row, factor: float, other: Row) -> None:
    for state, value in other.items():
        term = factor * value
        difference = row.get(state, 0.0) - term
        if abs(difference) <= _CANCELLED * abs(term):
            row.pop(state, None)
        else:
            row[state] = difference
