"""Whether each algebraic rule has a quantity left to determine."""

from __future__ import annotations

from sbmlforge_bindings.sbml import AlgebraicRule, Model, Species

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import matching
from ..registry import rule
from .usage import LENIENT, QUANTITIES, reacting_species, usage_of, variable_rules


def _is_free(name: str, context: Context) -> bool:
    """Whether a quantity may change, and no rule or reaction says how."""
    quantity = context.find(name, QUANTITIES)
    if quantity is None:
        return context.find(name) is None  # an undefined name is another rule's fault
    if context.value(quantity, "constant") or name in context.cached(variable_rules):
        return False
    if isinstance(quantity, Species) and name in context.cached(reacting_species):
        return bool(quantity.boundary_condition)
    return True


def _equations(context: Context) -> list[tuple[AlgebraicRule, list[str]]]:
    return [
        (equation, [name for name in usage.names if _is_free(name, context)])
        for equation in context.all(AlgebraicRule)
        if (usage := usage_of(equation, context))
    ]


def algebraic_variables(context: Context) -> dict[str, int]:
    """The quantities that algebraic rules determine, each with the position of its rule."""
    return matching([names for _, names in context.cached(_equations)])


@rule("10601", "The model is not overdetermined.", on=Model, severity=LENIENT)
def not_overdetermined(model: Model, context: Context) -> Faults:
    matched = set(context.cached(algebraic_variables).values())
    for position, (equation, names) in enumerate(context.cached(_equations)):
        if position in matched:
            continue
        if names:
            cause = f"Other algebraic rules already determine {', '.join(map(repr, names[:8]))}."
        else:
            cause = "All that it reads is constant, or is set by a rule or by reactions."
        yield Fault(f"It leaves the model overdetermined. {cause}", equation)
