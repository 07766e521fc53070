"""Prepares a model for Gillespie's method."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...simulation.run import Run
from ...simulation.stochastic import Gillespie
from ..notices import warn

if TYPE_CHECKING:
    from ...simulation.compiled import CompiledSystem
    from ...simulation.system import Reaction


def gillespie(compiled: CompiledSystem) -> Gillespie:
    """The method for a model. Exported models often call a net rate of two directions one-way."""
    suspects = _running_backward(compiled)
    for reaction in suspects:
        reaction.reversible = True  # the flag matters to this method alone
    if suspects:
        names = ", ".join(reaction.id for reaction in suspects)
        warn(
            f"These reactions are marked irreversible, but run both ways as their laws do: {names}."
        )
    return Gillespie(compiled)


def _running_backward(compiled: CompiledSystem) -> list[Reaction]:
    """The irreversible reactions whose rate is negative when they have no reactants."""
    run = Run(compiled)
    ones, found = np.ones_like(run.state), []
    for reaction, column in zip(compiled.system.reactions, run.stoichiometry().T, strict=True):
        consumed = np.flatnonzero(column < 0)
        if not reaction.reversible and len(consumed) and (column > 0).any():
            state = ones.copy()
            state[consumed] = 0
            run.state = state
            if run[reaction.id] < 0:
                found.append(reaction)
    return found
