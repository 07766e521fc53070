"""A model's constraints and objectives as matrices."""

from __future__ import annotations

import math
import warnings
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sbmlforge_bindings.fbc import (
    FbcOperation,
    FbcVariableType,
    Objective,
    UserDefinedConstraint,
)
from sbmlforge_bindings.sbml import AssignmentRule, Model
from sbmlforge_bindings.support.errors import suggestion

from .._unread import refuse_unread
from ..errors import ModelError, SbmlforgeWarning, UnsupportedError
from .highs import SMALLEST_ENTRY, Region, Vector

_UNUSED = ("charge", "chemicalFormula", "id", "name", "strict")


class Function(NamedTuple):
    """`linear @ x + x @ hessian @ x / 2`."""

    linear: Vector
    hessian: sparse.csc_array | None

    def at(self, x: Vector) -> float:
        quadratic = 0.0 if self.hessian is None else x @ (self.hessian @ x) / 2
        return float(self.linear @ x + quadratic)


class Program:
    """The columns are the reactions, then the parameters that user-defined constraints vary. The
    rows are the species that must balance, then those constraints."""

    def __init__(self, model: Model) -> None:
        refuse_unread(model, "fbc", _UNUSED)
        self._model = model
        self.reactions = tuple(reaction.id for reaction in model.reactions)
        self.species = tuple(
            s.id for s in model.species if not (s.boundary_condition or s.constant)
        )
        if len(set(self.reactions)) < len(self.reactions):
            raise ModelError("Two reactions have the same id.")
        self._constraints = list(model.fbc.user_defined_constraints)
        terms = [t for c in self._constraints for t in c.user_defined_constraint_components]
        varied = (model.parameters.get(term.variable) for term in terms)
        self.unknowns = tuple({p.id: None for p in varied if p is not None and not p.constant})
        self.columns = {id: i for i, id in enumerate(self.reactions + self.unknowns)}
        for rule in model.rules:
            if isinstance(rule, AssignmentRule) and rule.variable in self.unknowns:
                raise UnsupportedError(
                    f"{rule.variable!r} is an unknown of a user-defined constraint, "
                    "and an assignment rule sets it too."
                )
        self._entries = self._stoichiometry()

    def region(
        self, values: Mapping[str, float], fixed: Mapping[str, float], off: Collection[str]
    ) -> Region:
        """The feasible set, with the columns in `fixed` held at a value and those in `off` at 0."""
        rows, columns, coefficients = [], [], []
        for row, column, factor, id in self._entries:
            rows.append(row)
            columns.append(column)
            coefficients.append(factor * _finite(values, id, "a stoichiometry") if id else factor)
        limits = [(0.0, 0.0)] * len(self.species)
        for constraint in self._constraints:
            terms, constant = self._terms(constraint, values)
            rows += [len(limits)] * len(terms)
            columns += terms
            coefficients += terms.values()
            ends = constraint.lower_bound, constraint.upper_bound
            low, high = (_number(values, end, "a constraint's bound") - constant for end in ends)
            limits.append((low, high))
        sizes = np.abs(coefficients)
        for entry in np.flatnonzero((sizes > 0) & (sizes <= SMALLEST_ENTRY))[:1]:
            name = list(self.columns)[columns[entry]]
            message = f"Coefficients up to {SMALLEST_ENTRY:g}, first of {name!r}, are taken as 0."
            warnings.warn(message, SbmlforgeWarning, stacklevel=4)
        bounds = self._bounds(values)
        for id, value in (dict.fromkeys(off, 0.0) | dict(fixed)).items():
            bounds[self.columns[id]] = value
        shape = len(limits), len(self.columns)
        matrix = sparse.csc_array((coefficients, (rows, columns)), shape=shape, dtype=float)
        row_lower, row_upper = np.array(limits).reshape(-1, 2).T.copy()
        return Region(matrix, row_lower, row_upper, bounds[:, 0].copy(), bounds[:, 1].copy())

    def function(self, objective: Objective) -> Function:
        size = len(self.columns)
        linear, hessian = np.zeros(size), sparse.dok_array((size, size))
        for term in objective.flux_objectives:
            first = self._reaction(term.reaction, f"Objective {objective.id!r}")
            if term.coefficient is None or not math.isfinite(term.coefficient):
                raise ModelError(
                    f"Objective {objective.id!r} has no finite coefficient for {term.reaction!r}."
                )
            if term.variable_type == FbcVariableType.QUADRATIC:
                second = self._reaction(term.reaction2 or term.reaction, repr(objective.id))
                hessian[first, second] += term.coefficient
                hessian[second, first] += term.coefficient
            elif term.reaction2:
                raise ModelError(f"A linear term of objective {objective.id!r} has two reactions.")
            else:
                linear[first] += term.coefficient
        return Function(linear, sparse.csc_array(hessian) if hessian.nnz else None)

    def _stoichiometry(self) -> list[tuple[int, int, float, str | None]]:
        """Row, column, factor, and the id of a value to multiply by."""
        rows = {id: i for i, id in enumerate(self.species)}
        entries: list[tuple[int, int, float, str | None]] = []
        unset = []
        for column, reaction in enumerate(self._model.reactions):
            for sign, references in ((-1.0, reaction.reactants), (1.0, reaction.products)):
                for reference in references:
                    name, count = reference.species, reference.stoichiometry
                    if name not in rows:
                        if name in self._model.species:
                            continue
                        hint = suggestion(name, self._model.species.ids())
                        raise ModelError(f"{reaction.id!r} names no species: {name!r}.{hint}")
                    if reference.id:
                        entries.append((rows[name], column, sign, reference.id))
                        continue
                    if count is None:
                        count = 1.0
                        unset.append(reaction.id)
                    if not math.isfinite(count):
                        raise ModelError(
                            f"{name!r} has the stoichiometry {count} in {reaction.id!r}."
                        )
                    entries.append((rows[name], column, sign * count, None))
        if unset:
            message = f"Stoichiometries that are not set, first in {unset[0]!r}, are taken as 1."
            warnings.warn(message, SbmlforgeWarning, stacklevel=4)
        return entries

    def _bounds(self, values: Mapping[str, float]) -> Vector:
        bounds = np.full((len(self.columns), 2), math.nan)
        for column, reaction in enumerate(self._model.reactions):
            for end, id in enumerate(
                (reaction.fbc.lower_flux_bound, reaction.fbc.upper_flux_bound)
            ):
                if id in self.unknowns:
                    raise UnsupportedError(f"The bound {id!r} of {reaction.id!r} is an unknown.")
                if id is not None:
                    bounds[column, end] = _number(values, id, f"a flux bound of {reaction.id!r}")
        for bound in self._model.fbc.flux_bounds:
            ends = bounds[self._reaction(bound.reaction, "A flux bound")]
            value = values[bound.id] if bound.id else bound.value
            if bound.operation is None or value is None or math.isnan(value):
                raise ModelError(f"A bound on {bound.reaction!r} lacks a valid operation or value.")
            if bound.operation != FbcOperation.LESS_EQUAL:
                ends[0] = np.fmax(ends[0], value)
            if bound.operation != FbcOperation.GREATER_EQUAL:
                ends[1] = np.fmin(ends[1], value)
        # A bound overrides `reversible`. Where there is none, that attribute decides.
        for column, reaction in enumerate(self._model.reactions):
            low, high = bounds[column]
            if math.isnan(low) and reaction.reversible is False and not high < 0:
                bounds[column, 0] = 0.0
        return np.where(np.isnan(bounds), (-math.inf, math.inf), bounds)

    def _terms(
        self, constraint: UserDefinedConstraint, values: Mapping[str, float]
    ) -> tuple[dict[int, float], float]:
        """A constraint's coefficient for each column, and its constant part."""
        terms: dict[int, float] = {}
        constant = 0.0
        name = f"The constraint {constraint.id!r}" if constraint.id else "A user-defined constraint"
        for term in constraint.user_defined_constraint_components:
            if term.variable_type == FbcVariableType.QUADRATIC or term.variable2:
                raise UnsupportedError(f"{name} is quadratic. Only linear ones can be solved.")
            if {term.coefficient, constraint.lower_bound, constraint.upper_bound} & {
                *self.unknowns
            }:
                raise UnsupportedError(f"{name} has an unknown as a coefficient or a bound.")
            weight = _finite(values, term.coefficient, "a constraint's coefficient")
            column = self.columns.get(term.variable)
            if column is None:
                constant += weight * _finite(values, term.variable, "a constraint's variable")
            else:
                terms[column] = terms.get(column, 0.0) + weight
        return terms, constant

    def _reaction(self, id: str, user: str) -> int:
        if id not in self._model.reactions:
            raise ModelError(f"{user} names no reaction: {id!r}.{suggestion(id, self.reactions)}")
        return self.columns[id]


def _number(values: Mapping[str, float], id: str, role: str) -> float:
    if id not in values:
        raise ModelError(f"{id!r} is {role}, but is no parameter.{suggestion(id, values)}")
    if math.isnan(values[id]):
        raise ModelError(f"{id!r} is {role}, but has no value.")
    return values[id]


def _finite(values: Mapping[str, float], id: str, role: str) -> float:
    if math.isinf(_number(values, id, role)):
        raise ModelError(f"{id!r} is {role}, but is infinite.")
    return values[id]
