"""The results of flux balance and flux variability analysis."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from sbmlforge_bindings.support.errors import suggestion

from .._extras import require
from ..errors import UnknownIdError

if TYPE_CHECKING:
    import pandas


class Status(StrEnum):
    """How an optimisation ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"


class FluxRange(NamedTuple):
    """The least and the greatest flux of a reaction. An end with no limit is infinite."""

    minimum: float
    maximum: float


@dataclass(frozen=True, slots=True, repr=False)
class FluxBalance:
    """A solution, indexed by the id of a reaction, an objective or a parameter.

    Unless the status is `optimal`, all that the solver would have found is NaN.
    """

    status: Status
    objective: str
    """The id of the objective that was optimised."""
    fluxes: dict[str, float]
    objectives: dict[str, float]
    """The value of each of the model's objectives at these fluxes."""
    reduced_costs: dict[str, float]
    """By reaction: the change of the optimum per unit by which the bound that holds it rises."""
    shadow_prices: dict[str, float]
    """By species: the change of the optimum per unit of net production that is demanded of it."""
    parameters: Mapping[str, float] = field(default_factory=dict)
    """The values that the problem was built with, and those found for its further unknowns."""

    @property
    def objective_value(self) -> float:
        return self.objectives[self.objective]

    def __getitem__(self, id: str) -> float:
        for table in (self.fluxes, self.objectives, self.parameters):
            if id in table:
                return table[id]
        hint = suggestion(str(id), ChainMap(self.fluxes, self.objectives, dict(self.parameters)))
        raise UnknownIdError(f"{id!r} is no reaction, objective or parameter.{hint}")

    def __contains__(self, id: object) -> bool:
        return id in self.fluxes or id in self.objectives or id in self.parameters

    def __repr__(self) -> str:
        value = f"{self.objective} = {self.objective_value:.6g}"
        return f"<FluxBalance {self.status}: {value}, {len(self.fluxes)} fluxes>"

    def to_pandas(self) -> pandas.DataFrame:
        """The flux and the reduced cost of each reaction."""
        require("pandas", "Exporting to pandas")
        import pandas

        return pandas.DataFrame({"flux": self.fluxes, "reduced_cost": self.reduced_costs})
