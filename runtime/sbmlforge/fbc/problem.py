"""Flux balance, parsimonious flux balance and flux variability."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from sbmlforge_bindings.fbc import FbcType
from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support.errors import suggestion

from ..documents import Source, load
from ..errors import ArgumentError, LimitError, ModelError, UnknownIdError, UnsupportedError
from ..sbml.translation.packages import core_model
from .genes import is_active
from .highs import Optimum, Region, Solver, SolverError, Vector, magnitude
from .program import Function, Program
from .result import FluxBalance, FluxRange, Status
from .values import InitialValues

Changes = Mapping[str, float]
_MAX_COUPLED = 5000


class FluxProblem:
    """The linear program of a model, to be solved many times while the model stays unchanged.

    `objective` is the id of the objective to use in place of the active one. `changes` maps the
    id of a parameter, a flux bound or a species reference to its value, that of a reaction to the
    flux it is held at, and that of a gene product to 0, which knocks it out.
    """

    def __init__(self, source: Source, objective: str | None = None) -> None:
        document = core_model(load(source, Document))
        if document.model is None or not document.model.reactions:
            raise ModelError("Flux balance needs a model with reactions.")
        model = self._model = document.model
        objectives = model.fbc.objectives
        if not objectives:
            raise ModelError(
                "Flux balance needs an objective, and the model has none (fbc package)."
            )
        if objective is not None:
            self._objective = objectives[objective]
        elif objectives.active_objective in objectives:
            self._objective = objectives[objectives.active_objective]
        elif len(objectives) == 1 and not objectives.active_objective:
            self._objective = objectives[0]
        else:
            raise ModelError(
                f"The active objective {objectives.active_objective!r} is none of the model's "
                f"objectives: {', '.join(objectives.ids())}."
            )
        if self._objective.type is None:
            raise ModelError(
                f"Objective {self._objective.id!r} is neither maximised nor minimised."
            )
        self._sign = -1.0 if self._objective.type == FbcType.MAXIMIZE else 1.0
        self._program = Program(model)
        self._values = InitialValues(document, model)
        self._functions = {o.id: self._program.function(o) for o in objectives}
        linear, hessian = self._functions[self._objective.id]
        self._cost = Function(
            self._sign * linear, None if hessian is None else self._sign * hessian
        )
        self._check_convex()

    @property
    def reactions(self) -> tuple[str, ...]:
        return self._program.reactions

    @property
    def species(self) -> tuple[str, ...]:
        """The species that must balance: all but the boundary and the constant ones."""
        return self._program.species

    def value(self, id: str, changes: Changes | None = None) -> float:
        """The value of a parameter, a flux bound or a species reference."""
        values = self._values(self._sort(changes)[0])
        if id not in values:
            raise UnknownIdError(f"{id!r} is no parameter.{suggestion(id, values)}")
        return values[id]

    def solve(self, changes: Changes | None = None, *, parsimonious: bool = False) -> FluxBalance:
        """An optimal set of fluxes; if `parsimonious`, the one with the least sum of magnitudes."""
        region, values = self._region(changes)
        optimum = Solver(region).minimise(*self._cost)
        x, column_duals, row_duals = optimum[1:]
        if optimum.status != Status.OPTIMAL:
            x = column_duals = np.full(len(region.lower), math.nan)
            row_duals = np.full(len(self.species), math.nan)
        elif parsimonious:
            x = self._least_flux(self._near_optimum(region, optimum, 1.0))
        return FluxBalance(
            status=optimum.status,
            objective=self._objective.id,
            fluxes=_table(self.reactions, x),
            objectives={id: function.at(x) + 0.0 for id, function in self._functions.items()},
            reduced_costs=_table(self.reactions, self._sign * column_duals),
            shadow_prices=_table(self.species, self._sign * row_duals),
            parameters=values | _table(self._program.unknowns, x[len(self.reactions) :]),
        )

    def variability(
        self,
        reactions: Iterable[str] | None = None,
        fraction: float = 1.0,
        changes: Changes | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> dict[str, FluxRange]:
        """The range of each flux while the objective keeps `fraction` of its optimum."""
        if not 0 <= fraction <= 1:
            raise ArgumentError(f"The fraction of the optimum must be from 0 to 1, not {fraction}.")
        names = [reactions] if isinstance(reactions, str) else reactions
        ids = self.reactions if names is None else [self._model.reactions[id].id for id in names]
        region = self._region(changes)[0]
        optimum = Solver(region).minimise(*self._cost)
        if optimum.status != Status.OPTIMAL:
            return dict.fromkeys(ids, FluxRange(math.nan, math.nan))
        solver = Solver(self._near_optimum(region, optimum, fraction))
        # A flux that any solution has at its bound needs no search in that direction.
        reached = {1: optimum.values <= region.lower, -1: optimum.values >= region.upper}
        ends: dict[int, list[float]] = {1: [], -1: []}
        for sign, bounds in ((1, region.lower), (-1, region.upper)):
            for id in ids:
                column = self._program.columns[id]
                end = float(bounds[column])
                if not reached[sign][column]:
                    cost = np.zeros(len(bounds))
                    cost[column] = sign
                    found = _feasible(solver.minimise(cost))
                    if found.status == Status.OPTIMAL:
                        end = float(found.values[column])
                        reached[1] |= found.values <= region.lower
                        reached[-1] |= found.values >= region.upper
                ends[sign].append(end + 0.0)
                if progress:
                    progress(len(ends[1]) + len(ends[-1]), 2 * len(ids))
        return dict(zip(ids, map(FluxRange, ends[1], ends[-1]), strict=True))

    def _sort(self, changes: Changes | None) -> tuple[Changes, Changes, set[str]]:
        """The changed values, the fixed columns, and the gene products that are knocked out."""
        if not isinstance(changes, Mapping | None):
            raise ArgumentError(f"changes must be a dict such as {{'k1': 2}}, not {changes!r}.")
        values, fixed, absent = {}, {}, set()
        genes = self._model.fbc.gene_products
        for id, value in (changes or {}).items():
            if not isinstance(value, int | float | np.number) or math.isnan(value):
                raise ArgumentError(f"The new value of {id!r} must be a number, not {value!r}.")
            if id in self._program.columns:
                fixed[id] = float(value)
            elif id in self._values.stated:
                values[id] = float(value)
            elif id not in genes:
                known = [*self._values.stated, *self.reactions, *genes.ids()]
                raise UnknownIdError(
                    f"{id!r} is no parameter, reaction or gene product.{suggestion(id, known)}"
                )
            elif value not in (0, 1):
                raise ArgumentError(f"The gene product {id!r} is present (1) or absent (0).")
            elif not value:
                absent.add(id)
        return values, fixed, absent

    def _region(self, changes: Changes | None) -> tuple[Region, dict[str, float]]:
        changed, fixed, absent = self._sort(changes)
        values = self._values(changed)
        off = [r.id for r in self._model.reactions if absent and not is_active(r, absent)]
        return self._program.region(values, fixed, off), values

    def _near_optimum(self, region: Region, optimum: Optimum, fraction: float) -> Region:
        if self._cost.hessian is not None:
            raise UnsupportedError(
                f"Objective {self._objective.id!r} is quadratic. Flux variability and "
                "parsimonious fluxes need a linear one."
            )
        cost = self._cost.linear / magnitude(self._cost.linear)
        best = float(cost @ optimum.values)
        row = sparse.csc_array(cost[None, :])
        return replace(
            region,
            matrix=sparse.csc_array(sparse.vstack([region.matrix, row])),
            row_lower=np.append(region.row_lower, -math.inf),
            row_upper=np.append(region.row_upper, best + (1 - fraction) * abs(best)),
        )

    def _least_flux(self, region: Region) -> Vector:
        """Split each column into a forward and a backward part, and minimise their sum."""
        split = replace(
            region,
            matrix=sparse.csc_array(sparse.hstack([region.matrix, -region.matrix])),
            lower=np.maximum(np.r_[region.lower, -region.upper], 0),
            upper=np.maximum(np.r_[region.upper, -region.lower], 0),
        )
        size = len(region.lower)
        cost = np.tile(np.arange(size) < len(self.reactions), 2).astype(float)
        parts = _feasible(Solver(split).minimise(cost)).values
        return parts[:size] - parts[size:]

    def _check_convex(self) -> None:
        hessian = self._cost.hessian
        if hessian is None:
            return
        diagonal = hessian.diagonal()
        coupled = np.unique((hessian - sparse.diags_array(diagonal)).nonzero()[0])
        if len(coupled) > _MAX_COUPLED:
            raise LimitError(f"Mixed quadratic terms join more than {_MAX_COUPLED:,} fluxes.")
        curvatures = np.r_[diagonal, np.linalg.eigvalsh(hessian[coupled][:, coupled].toarray())]
        if curvatures.min() < -1e-12 * np.abs(curvatures).max():
            shape, verb = ("convex", "minimised") if self._sign > 0 else ("concave", "maximised")
            raise UnsupportedError(
                f"The quadratic objective {self._objective.id!r} is not {shape}, so it cannot be "
                f"{verb} with certainty."
            )


def _feasible(optimum: Optimum) -> Optimum:
    if optimum.status == Status.INFEASIBLE:
        raise SolverError("HiGHS cannot reproduce its own optimum: the problem is badly scaled.")
    return optimum


def _table(ids: Iterable[str], values: Vector) -> dict[str, float]:
    return dict(zip(ids, (values + 0.0).tolist(), strict=False))  # adding 0 removes any -0.0


def fba(
    source: Source,
    *,
    objective: str | None = None,
    changes: Changes | None = None,
    parsimonious: bool = False,
) -> FluxBalance:
    """Optimise a model's objective at steady state. `FluxProblem` explains the arguments."""
    return FluxProblem(source, objective).solve(changes, parsimonious=parsimonious)


def flux_variability(
    source: Source,
    reactions: Iterable[str] | None = None,
    *,
    fraction: float = 1.0,
    objective: str | None = None,
    changes: Changes | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, FluxRange]:
    """The range of each flux while the objective keeps `fraction` of its optimum."""
    return FluxProblem(source, objective).variability(reactions, fraction, changes, progress)
