"""Rules 10501 to 10565: each formula has the units that its place in the model calls for."""

from __future__ import annotations

from collections import Counter
from typing import Literal

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Compartment,
    Delay,
    Event,
    EventAssignment,
    FunctionDefinition,
    InitialAssignment,
    KineticLaw,
    Model,
    Parameter,
    Priority,
    RateRule,
    Species,
    SpeciesReference,
)

from ...units import Analysis, Conflict, ModelUnits, Units
from ...units.algebra import DIMENSIONLESS
from ...units.analysis import quoted
from ...units.declarations import Declarations
from .. import Context, Fault, Faults, rule

# Up to Level 2 Version 3 consistent units were required. Since then they are only recommended.
SEVERITY = "warning error@L2V1-L2V3"

Setter = AssignmentRule | InitialAssignment | RateRule | EventAssignment


def _analyses(context: Context) -> dict[int, Analysis]:
    """The analysis of each formula, by the identity of its owner."""
    if context.model is None:
        return {}
    units = ModelUnits(context.document, context.model)
    return {
        id(owner): units.analyse(math, owner if isinstance(owner, KineticLaw) else None)
        for owner, math in context.formulas
        if not isinstance(owner, FunctionDefinition)  # a function is analysed where it is called
    }


def _declared(context: Context) -> Declarations:
    return Declarations(context.model or Model(), context.level)


def _found(owner: object, context: Context) -> Units | None:
    analysis = context.cached(_analyses).get(id(owner))
    return analysis.units if analysis else None


def _mismatch(found: Units, expected: Units, what: str) -> str:
    message = f"The math is in {found}, but {what} is in {expected}."
    if found.same_dimension(expected):
        message += f" A factor of {found.factor_to(expected):.7g} converts it."
    return message


def _severity(is_grave: bool) -> Literal["warning"] | None:
    """The rule's own, or a warning for a finding that should make no model invalid."""
    return None if is_grave else "warning"


def _compare(owner: object, expected: Units | None, what: str, context: Context) -> Faults:
    analysis = context.cached(_analyses).get(id(owner))
    if analysis and (found := analysis.units) and expected and found != expected:
        # Tools accept an assignment that is off only in scale, so such models are in use.
        tolerated = isinstance(owner, Setter) and found.same_dimension(expected)
        severity = _severity(analysis.certain and not tolerated)
        yield Fault(_mismatch(found, expected, what), value=str(found), severity=severity)


def _is_grave(conflict: Conflict) -> bool:
    """Models of every version write `exp(time)`, and tools accept them, so that only warns."""
    return conflict.certain and conflict.kind == "mismatch"


@rule(
    "10501",
    "The operands of each operator and function have units that it can take.",
    on=Model,
    severity="warning error@L2V2-L2V3",
)
def operands(model: Model, context: Context) -> Faults:
    analyses = context.cached(_analyses)
    for owner, _ in context.formulas:
        if (analysis := analyses.get(id(owner))) and analysis.conflicts:
            first, *others = sorted(analysis.conflicts, key=_is_grave, reverse=True)
            more = f" Further conflicts in this formula: {len(others)}." if others else ""
            value, severity = quoted(first.math).strip("'"), _severity(_is_grave(first))
            yield Fault(first.message + more, at=owner, value=value, severity=severity)


@rule("10503", "All kinetic laws have the same units.", on=Model, versions="L3", severity="warning")
def kinetic_laws_agree(model: Model, context: Context) -> Faults:
    laws = [(law, units) for law in context.all(KineticLaw) if (units := _found(law, context))]
    counts = Counter(units for _, units in laws)
    if len(counts) > 1:
        usual = counts.most_common(1)[0][0]
        example = context.describe(next(law for law, units in laws if units == usual))
        for law, units in laws:
            if units != usual:
                yield Fault(_mismatch(units, usual, f"the {example}"), at=law, value=str(units))


def _setter_rule(number: int, setter: type[Setter], title: str, kind: type, noun: str) -> None:
    is_rate = setter is RateRule

    @rule(
        str(number),
        f"The math of {title} for a {noun} has the units of that {noun}"
        + (" per time." if is_rate else "."),
        on=setter,
        versions="L3" if kind is SpeciesReference else "",
        severity=SEVERITY,
    )
    def check(owner: Setter, context: Context) -> Faults:
        name = owner.symbol if isinstance(owner, InitialAssignment) else owner.variable
        declared = context.cached(_declared)
        target = context.find(name, kind)
        expected, what = declared.of(target), f"the {noun} {name!r}"
        definition = declared.model.unit_definitions.get(getattr(target, "units", None))
        is_empty = definition is not None and not definition.units and context.version == "L3V2"
        if is_empty and (found := _found(owner, context)):
            yield f"The math is in {found}, but the unit definition of {what} is empty."
        if expected and is_rate:
            expected = expected / declared.time if declared.time else None
            what = f"the rate of change of {what}"
        yield from _compare(owner, expected, what, context)


# Sixteen rules: the tens say what sets the value, and the last digit what kind of thing is set.
_SETTERS: dict[int, tuple[type[Setter], str]] = {
    10510: (AssignmentRule, "an assignment rule"),
    10520: (InitialAssignment, "an initial assignment"),
    10530: (RateRule, "a rate rule"),
    10560: (EventAssignment, "an event assignment"),
}
_TARGETS: dict[int, tuple[type, str]] = {
    1: (Compartment, "compartment"),
    2: (Species, "species"),
    3: (Parameter, "parameter"),
    4: (SpeciesReference, "species reference"),
}
for _tens, _setter in _SETTERS.items():
    for _digit, _target in _TARGETS.items():
        _setter_rule(_tens + _digit, *_setter, *_target)


@rule(
    "10541", "A kinetic law is in extent, or substance, per time.", on=KineticLaw, severity=SEVERITY
)
def kinetic_law(law: KineticLaw, context: Context) -> Faults:
    declared = context.cached(_declared)
    extent = declared.named(law.substance_units) if law.substance_units else declared.extent
    time = declared.named(law.time_units) if law.time_units else declared.time
    if extent and time:
        yield from _compare(law, extent / time, "the rate of a reaction", context)


@rule(
    "10542",
    "A reacting species' substance is in the units of extent times its conversion factor.",
    on=Model,
    versions="L3",
    severity="warning",
)
def substance_and_extent(model: Model, context: Context) -> Faults:
    declared = context.cached(_declared)
    if declared.extent is None:
        return
    reacting = {reference.species for reference in context.all(SpeciesReference)}
    for species in context.all(Species):
        factor = species.conversion_factor or model.conversion_factor
        conversion = declared.of(context.find(factor, Parameter)) if factor else DIMENSIONLESS
        substance = declared.substance(species)
        if species.id in reacting and substance and conversion:
            change = declared.extent * conversion
            if change != substance:
                source = f"the extent times {factor!r}" if factor else "the extent of reactions"
                message = f"Its amount is in {substance}, but {source} is in {change}."
                yield Fault(message, at=species, value=str(substance))


@rule("10551", "An event's delay is in the units of time.", on=Delay, severity=SEVERITY)
def event_delay(delay: Delay, context: Context) -> Faults:
    declared, event = context.cached(_declared), context.ancestor(delay, Event)
    time = declared.named(event.time_units) if event and event.time_units else declared.time
    yield from _compare(delay, time, "time", context)


@rule(
    "10565", "An event's priority is dimensionless.", on=Priority, versions="L3", severity="warning"
)
def event_priority(priority: Priority, context: Context) -> Faults:
    yield from _compare(priority, DIMENSIONLESS, "a priority", context)
