"""Labelled matrices of a run at its current state. Species count as they are stored."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...errors import ModelError, UnsupportedError
from ..result_matrix import Matrix
from ..run import Run
from .conservation import conserved_sums

if TYPE_CHECKING:
    from numpy.typing import NDArray


def conservation_laws(run: Run) -> Matrix:
    """One row of weights for each conserved sum, named after the state that it fixes."""
    states = list(run.compiled.states)
    laws = conserved_sums(run)
    values = np.zeros((len(laws), len(states)))
    for row, law in zip(values, laws.values(), strict=True):
        row[list(law)] = list(law.values())
    return Matrix(values, [states[i] for i in laws], states)


def link_matrix(run: Run) -> Matrix:
    """The derivatives of all states by the independent ones, with the conserved sums fixed."""
    laws = conservation_laws(run)
    fixed = set(laws.rows)
    dependent = np.array([id_ in fixed for id_ in laws.columns], dtype=bool)
    values = np.eye(len(laws.columns))
    values[dependent] -= laws.values
    independent = [id_ for id_ in laws.columns if id_ not in fixed]
    return Matrix(values[:, ~dependent], laws.columns, independent)


def stoichiometry(run: Run, reduced: bool = False) -> Matrix:
    """The species that reactions change, by the reactions; or only the independent species."""
    states, reactions = run.compiled.states, run.compiled.system.reactions
    reacting = {id_ for reaction in reactions for id_, _ in reaction.stoichiometry}
    dependent = conserved_sums(run) if reduced else {}
    rows = [i for i, id_ in enumerate(states) if id_ in reacting and i not in dependent]
    ids = [reaction.id for reaction in reactions]
    return Matrix(run.stoichiometry()[rows], [states[i] for i in rows], ids)


def jacobian(run: Run, reduced: bool = False) -> Matrix:
    """The derivative of each state's rate (row) by each state (column).

    The unknowns of algebraic equations follow the states. So do the dependent species, if the
    matrix is `reduced`.
    """
    compiled = run.compiled
    if compiled.has_delays or compiled.has_fast_reactions:
        construct = "delays" if compiled.has_delays else "fast reactions"
        raise UnsupportedError(f"no Jacobian matrix describes a model with {construct}")
    states, n = list(compiled.states), len(compiled.states)
    full = run.jacobian()
    values = full[:n, :n]
    if compiled.unknowns:
        try:
            values = values - full[:n, n:] @ np.linalg.solve(full[n:, n:], full[n:, :n])
        except np.linalg.LinAlgError:
            raise ModelError("the algebraic equations are singular at this state") from None
    if not reduced:
        return Matrix(values, states, list(states))
    link = link_matrix(run)
    rows = np.isin(states, link.columns)
    return Matrix(values[rows] @ link.values, link.columns, list(link.columns))


def eigenvalues(run: Run, reduced: bool = False) -> NDArray[np.complex128]:
    """Those of the Jacobian, by falling real part."""
    matrix = jacobian(run, reduced)
    if not np.isfinite(matrix.values).all():
        row, column = np.argwhere(~np.isfinite(matrix.values))[0]
        raise ModelError(
            f"the rate of {matrix.rows[row]!r} has no finite derivative by "
            f"{matrix.columns[column]!r} at this state, so there are no eigenvalues"
        )
    return np.sort(np.linalg.eigvals(matrix.values).astype(np.complex128))[::-1]
