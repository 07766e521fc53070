"""Matrices and coefficients of a model at its current state, by their KiSAO terms.

A species counts as what its id means in the model's formulas: usually its concentration.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from ...errors import ModelError, UnsupportedError
from ...math import Math, Name, Number
from ...simulation import steady
from ..calculation import Array
from ..kisao import name
from .loaded import LoadedModel
from .probes import Coefficient

if TYPE_CHECKING:
    from ...simulation.run import Run

Matrix = tuple[Array, Sequence[str] | None, Sequence[str] | None]
"""A matrix, and the names of its rows and columns."""

_JACOBIAN = {812: False, 809: True}  # whether it is reduced
_EIGENVALUES = {813: False, 810: True}
_STOICHIOMETRY = {811: False, 808: True, 819: True}
_ELASTICITY = {804: False, 806: True}  # whether it is scaled
_CONCENTRATION_CONTROL = {801: False, 835: True}
_FLUX_CONTROL = {814: False, 815: True}
_LINK, _KERNEL, _LINK_DEPENDENT = 816, 817, 818


def matrix(model: LoadedModel, run: Run, term: int) -> Matrix:
    """A property of the whole model."""
    if term in _JACOBIAN:
        jacobian = steady.jacobian(run, reduced=_JACOBIAN[term])
        sizes = _sizes(model, run, jacobian.rows)
        labels = [id_.strip("[]") for id_ in jacobian.rows]
        return jacobian.values * sizes / sizes[:, None], labels, labels
    if term in _EIGENVALUES:
        roots = steady.eigenvalues(run, reduced=_EIGENVALUES[term])
        return np.column_stack([roots.real, roots.imag]), None, ["real", "imaginary"]
    full = steady.stoichiometry(run, reduced=_STOICHIOMETRY.get(term, False))
    species, reactions = full.rows, full.columns
    if term in _STOICHIOMETRY:
        return full.values, species, reactions
    if term == _KERNEL:
        rank = len(steady.stoichiometry(run, reduced=True).rows)
        return np.linalg.svd(full.values)[2][rank:].T, reactions, None
    if term in (_LINK, _LINK_DEPENDENT):
        link, independent = _link(run)
        rows = [i for i, id_ in enumerate(species) if term == _LINK or id_ not in independent]
        return link[rows], [species[i] for i in rows], independent
    with np.errstate(all="ignore"):
        if term in _ELASTICITY:
            values = _partials(run, [Name(id_) for id_ in reactions], species)
            if _ELASTICITY[term]:
                return _scaled(run, values, reactions, species), reactions, species
            return values * _sizes(model, run, species), reactions, species
        if term in _CONCENTRATION_CONTROL or term in _FLUX_CONTROL:
            return _control_matrix(model, run, term, species, reactions)
    raise UnsupportedError(f"{name(term)} names no particular matrix")


def coefficient(run: Run, probe: Coefficient) -> float:
    """An elasticity or other partial derivative, or a control coefficient."""
    variable = run.compiled.variables[probe.by]
    stored, factor = variable.sets or (probe.by, None)
    if variable.assignment is not None and factor is None:
        raise ModelError(f"{probe.by} is computed by the model, so it cannot be varied")
    with _at_steady_state(run, probe.control), np.errstate(all="ignore"):
        value = _partials(run, [probe.of], [stored])[0, 0]
        if probe.control:
            if stored in run.compiled.states:
                raise ModelError(f"{probe.by} is a variable, and a control needs a parameter")
            species = steady.stoichiometry(run).rows
            reactions = [Name(reaction.id) for reaction in run.compiled.system.reactions]
            response = _response(run) @ _partials(run, reactions, [stored])
            value += (_partials(run, [probe.of], species) @ response)[0, 0]
        if factor is not None:
            value *= run.evaluate([factor])[0]
        if probe.scaled:
            value *= run[probe.by] / run.evaluate([probe.of])[0]
    return float(value)


def _control_matrix(
    model: LoadedModel, run: Run, term: int, species: Sequence[str], reactions: Sequence[str]
) -> Matrix:
    with _at_steady_state(run):
        values, rows = _response(run), species
        if term in _FLUX_CONTROL:
            elasticities = _partials(run, [Name(id_) for id_ in reactions], species)
            values, rows = np.eye(len(reactions)) + elasticities @ values, reactions
        if {**_CONCENTRATION_CONTROL, **_FLUX_CONTROL}[term]:
            return _scaled(run, values, rows, reactions), rows, reactions
        return values / _sizes(model, run, rows)[:, None], rows, reactions


def _response(run: Run) -> Array:
    """How the steady amounts follow each rate: -L (Nr E L)^-1 Nr."""
    reduced, species = steady.stoichiometry(run, reduced=True), steady.stoichiometry(run).rows
    if run.compiled.unknowns or set(run.compiled.states) - set(species):
        raise UnsupportedError("control coefficients need a model that only reactions change")
    link, _ = _link(run)
    elasticities = _partials(run, [Name(id_) for id_ in reduced.columns], species)
    try:
        return -link @ np.linalg.solve(reduced.values @ elasticities @ link, reduced.values)
    except np.linalg.LinAlgError:
        raise ModelError("there are no control coefficients: the Jacobian is singular") from None


def _link(run: Run) -> tuple[Array, Sequence[str]]:
    """L in N = L Nr, and the independent species."""
    reduced = steady.stoichiometry(run, reduced=True)
    link = steady.stoichiometry(run).values @ np.linalg.pinv(reduced.values)
    return (np.round(link, 12) + 0.0).astype(float), reduced.rows


def _partials(run: Run, expressions: Sequence[Math], ids: Sequence[str]) -> Array:
    values = run.evaluate(run.compiled.derivatives(expressions, ids))
    return values.reshape(len(expressions), len(ids))


def _scaled(run: Run, values: Array, rows: Sequence[str], columns: Sequence[str]) -> Array:
    return values * run.evaluate(columns) / run.evaluate(rows)[:, None]


def _sizes(model: LoadedModel, run: Run, ids: Sequence[str]) -> Array:
    """Each stored quantity over what its id means: the compartment's size, for a concentration."""
    meanings = [run.compiled.variables[model.meaning(id_)] for id_ in ids]
    return run.evaluate([m.sets[1] if m.sets else Number(1) for m in meanings])


@contextmanager
def _at_steady_state(run: Run, wanted: bool = True) -> Iterator[None]:
    if not wanted:
        yield
        return
    saved = run.save()
    try:
        steady.find_steady_state(run, confirm=False)
        yield
    finally:
        run.restore(saved)
