"""What `fbc:strict` promises: that the model is a linear program as it stands."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sbmlforge_bindings.fbc import FluxObjective
from sbmlforge_bindings.sbml import InitialAssignment, Model, Parameter, Reaction, SpeciesReference
from sbmlforge_bindings.support.objects import peek

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule

_ENDS = {"lowerFluxBound": "lower_flux_bound", "upperFluxBound": "upper_flux_bound"}


def _is_strict(context: Context) -> bool:
    plugin = context.model and peek(context.model, "fbc")
    return bool(plugin and plugin.strict)


def _assigned(context: Context) -> set[str]:
    return {assignment.symbol for assignment in context.all(InitialAssignment)}


def _find_bounds(context: Context) -> dict[tuple[str, str], tuple[Parameter, Reaction]]:
    """Each parameter that is a lower or an upper bound, with the first reaction that uses it so."""
    users: dict[tuple[str, str], Reaction] = {}
    for reaction in context.all(Reaction) if _is_strict(context) else ():
        if plugin := peek(reaction, "fbc"):
            for end, field in _ENDS.items():
                users.setdefault((end, getattr(plugin, field)), reaction)
    return {
        key: (parameter, reaction)
        for key, reaction in users.items()
        if (parameter := context.find(key[1], Parameter))
    }


def _bounds(context: Context, *ends: str) -> Iterator[tuple[Parameter, str]]:
    """Each bound parameter once, however many reactions share it, and a phrase for its use."""
    seen = set()
    for (end, id), (parameter, reaction) in context.cached(_find_bounds).items():
        if end in (ends or _ENDS) and id not in seen:
            seen.add(id)
            yield parameter, f"It is the {end} of {reaction.id!r} in a strict model"


def _references(context: Context) -> list[SpeciesReference]:
    return context.all(SpeciesReference) if _is_strict(context) else []


@rule("fbc-20608", "In a strict model, coefficients are finite.", on=FluxObjective, versions="V2-")
def finite_coefficient(term: FluxObjective, context: Context) -> Faults:
    value = term.coefficient
    if isinstance(value, float) and not math.isfinite(value) and _is_strict(context):
        yield Fault(f"Its coefficient is {value}, but the model is strict.", value=str(value))


@rule("fbc-20707", "In a strict model, a reaction has both bounds.", on=Reaction, versions="V2-")
def both_bounds(reaction: Reaction, context: Context) -> Faults:
    plugin = peek(reaction, "fbc")
    missing = [end for end, field in _ENDS.items() if getattr(plugin, field, None) is None]
    if missing and _is_strict(context):
        yield f"It lacks fbc:{' and fbc:'.join(missing)}, but the model is strict."


@rule("fbc-20708", "In a strict model, flux bounds are constant.", on=Model, versions="V2-")
def constant_bounds(model: Model, context: Context) -> Faults:
    for parameter, use in _bounds(context):
        if parameter.constant is False:
            yield Fault(f"{use}, so it must be constant.", at=parameter)


@rule("fbc-20709", "In a strict model, flux bounds have a value.", on=Model, versions="V2-")
def valued_bounds(model: Model, context: Context) -> Faults:
    for parameter, use in _bounds(context):
        if parameter.value is None or parameter.value != parameter.value:
            yield Fault(f"{use}, so it needs a value other than NaN.", at=parameter)


@rule("fbc-20710", "In a strict model, flux bounds are not computed.", on=Model, versions="V2-")
def unassigned_bounds(model: Model, context: Context) -> Faults:
    for parameter, use in _bounds(context):
        if parameter.id in context.cached(_assigned):
            yield Fault(f"{use}, so it cannot have an initial assignment.", at=parameter)


@rule("fbc-20711", "In a strict model, no lower bound is INF.", on=Model, versions="V2-")
def reachable_lower_bounds(model: Model, context: Context) -> Faults:
    for parameter, use in _bounds(context, "lowerFluxBound"):
        if parameter.value == math.inf:
            yield Fault(f"{use}, so it cannot be INF.", at=parameter, value="INF")


@rule("fbc-20712", "In a strict model, no upper bound is -INF.", on=Model, versions="V2-")
def reachable_upper_bounds(model: Model, context: Context) -> Faults:
    for parameter, use in _bounds(context, "upperFluxBound"):
        if parameter.value == -math.inf:
            yield Fault(f"{use}, so it cannot be -INF.", at=parameter, value="-INF")


@rule("fbc-20713", "In a strict model, no lower bound exceeds the upper.", on=Model, versions="V2-")
def ordered_bounds(model: Model, context: Context) -> Faults:
    values = {
        id: parameter.value
        for (_, id), (parameter, _) in context.cached(_find_bounds).items()
        if isinstance(parameter.value, int | float) and math.isfinite(parameter.value)
    }
    for reaction in context.all(Reaction) if values else ():
        if plugin := peek(reaction, "fbc"):
            lower, upper = plugin.lower_flux_bound, plugin.upper_flux_bound
            if values.get(lower, -math.inf) > values.get(upper, math.inf):
                yield Fault(
                    f"Its lower bound {lower} = {values[lower]:g} is above "
                    f"its upper bound {upper} = {values[upper]:g}.",
                    at=reaction,
                    value=lower,
                )


@rule("fbc-20714", "In a strict model, stoichiometries are constant.", on=Model, versions="V2-")
def constant_stoichiometries(model: Model, context: Context) -> Faults:
    for reference in _references(context):
        if reference.constant is False:
            yield Fault("It must be constant, as the model is strict.", at=reference)


@rule("fbc-20715", "In a strict model, stoichiometries are finite.", on=Model, versions="V2-")
def finite_stoichiometries(model: Model, context: Context) -> Faults:
    for reference in _references(context):
        value = reference.stoichiometry
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            problem = "not set" if value is None else value
            yield Fault(f"Its stoichiometry is {problem}, but the model is strict.", at=reference)


@rule("fbc-20716", "In a strict model, stoichiometries are not computed.", on=Model, versions="V2-")
def unassigned_stoichiometries(model: Model, context: Context) -> Faults:
    assigned = context.cached(_assigned)
    for reference in _references(context) if assigned else ():
        if reference.id in assigned:
            yield Fault("It has an initial assignment, but the model is strict.", at=reference)
