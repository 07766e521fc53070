"""Flux balance as a simulation."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ...errors import ModelError
from ..kisao import Method
from ..notices import warn
from .probes import Flux

if TYPE_CHECKING:
    from ...fbc import FluxProblem, FluxRange


class Balance:
    """One solution of a flux problem."""

    def __init__(self, problem: FluxProblem, changes: Mapping[str, float], method: Method) -> None:
        self._problem = problem
        self._changes = changes
        self._fraction = method.fraction
        self._ranges: dict[str, FluxRange] = {}
        self._solution = problem.solve(changes, parsimonious=method.kind == "pfba")
        if self._solution.status != "optimal":
            warn(f"A flux balance problem is {self._solution.status}, so its results are NaN.")

    def read(self, probe: Flux) -> float:
        id_, aspect = probe
        solution = self._solution
        if aspect == "value":
            return solution[id_]
        table = solution.shadow_prices if aspect == "shadowPrice" else solution.reduced_costs
        if id_ not in table:
            raise ModelError(f"flux balance gives no {aspect} for {id_}")
        if aspect in ("shadowPrice", "reducedCost"):
            return table[id_]
        if id_ not in self._ranges:
            self._ranges |= self._problem.variability([id_], self._fraction, self._changes)
        return self._ranges[id_].minimum if aspect == "minFlux" else self._ranges[id_].maximum
