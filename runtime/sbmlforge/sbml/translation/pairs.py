"""Propensities for the networks that rules make.

A rule `A + A -> B` with the law `k * A * A` means two different molecules. Its author cannot write
`A * (A - 1)`, as that is wrong where the two patterns match different complexes.
"""

from __future__ import annotations

from sbmlforge_bindings.support.tree import Apply, Math, Name, Number

from ...simulation.system import System
from .scope import Scope


def count_pairs(system: System, scope: Scope) -> None:
    """Give `X * (X - 1)` in place of `X * X` to each one-way reaction that takes two of `X`."""
    rates = {variable.id: variable.assignment for variable in system.variables}
    for reaction in system.reactions:
        rate = rates[reaction.id]
        if rate is None or reaction.reversible:
            continue
        for sign, reference in scope.participants[reaction.id]:
            id_, copies = reference.species, reference.stoichiometry or 1
            if sign < 0 and copies > 1:
                rate = reaction.propensity = _counted(rate, id_, copies, scope)


def _counted(rate: Math, id_: str, copies: float, scope: Scope) -> Math:
    name = Name(scope.system_id(id_))
    size = Name(scope.species[id_].compartment) if id_ in scope.concentrations else Number(1)

    def falling(node: Math) -> Math:
        is_product = isinstance(node, Apply) and node.operator == "times"
        if not is_product or node.args.count(name) != copies:
            return node
        left = [Apply("minus", (Name(id_), Number(taken))) for taken in range(int(copies))]
        others = [factor for factor in node.args if factor != name]
        return node.with_args([*others, *(Apply("divide", (amount, size)) for amount in left)])

    return rate.rewrite(falling)
