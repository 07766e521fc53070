"""A system without its delays, which has the same steady states."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar, cast

from sbmlforge_bindings.support.tree import Apply, Math

from ..compiled import CompiledSystem
from ..run import Run
from ..system import System

M = TypeVar("M", bound=Math | None)


def _present(node: Math) -> Math:
    return node.args[0] if isinstance(node, Apply) and node.operator == "delay" else node


def _undelayed(math: M) -> M:
    return math if math is None else cast(M, math.rewrite(_present))


def undelayed_run(run: Run) -> Run:
    """A run of the system without delays, events and constraints, at the same values."""
    compiled = run.compiled
    system = compiled.system
    stored = [variable.id for variable in system.variables if variable.assignment is None]
    values = dict(zip(stored, run.evaluate(stored).tolist(), strict=True))
    variables = [
        replace(
            variable,
            value=values.get(variable.id, variable.value),
            initial=None,
            assignment=_undelayed(variable.assignment),
            rate=_undelayed(variable.rate),
            algebraic=variable.id in compiled.unknowns,
        )
        for variable in system.variables
    ]
    reactions = [
        replace(r, stoichiometry=[(id_, _undelayed(math)) for id_, math in r.stoichiometry])
        for r in system.reactions
    ]
    equations = [replace(e, residual=_undelayed(e.residual)) for e in system.equations]
    functions = {id_: _undelayed(function) for id_, function in system.functions.items()}
    other = Run(CompiledSystem(System(variables, reactions, equations, functions=functions)))
    other.reset(time=run.time)
    return other
