"""Reactions, rules and events: what some versions cannot say, and what they say differently."""

from __future__ import annotations

from collections.abc import MutableSequence
from typing import Any, TypeVar

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Event,
    KineticLaw,
    ListOfLocalParameters,
    ListOfParameters,
    LocalParameter,
    Model,
    Parameter,
    RateRule,
)
from sbmlforge_bindings.support.meta import info
from sbmlforge_bindings.support.objects import Element, blank, peek

from .state import Conversion, formulas

T = TypeVar("T", bound=Element)


def convert(model: Model, conversion: Conversion) -> None:
    if conversion.source == "L3V2":
        _drop_placeholders(model, conversion)
    for reaction in model.reactions:
        if reaction.fast and conversion.target == "L3V2":
            conversion.refuse("Level 3 Version 2 has no fast reactions", reaction)
        if reaction.kinetic_law is not None:
            _move_parameters(reaction.kinetic_law, conversion)
    if conversion.target == "L2V1":
        for assignment in model.initial_assignments:
            conversion.refuse("Level 2 Version 1 has no initial assignments", assignment)
    if conversion.target < "L3":
        _drop(model.events, "event_assignments", "assignments", conversion)
        for event in model.events:
            _event_in_level_2(event, len(model.events) == 1, conversion)
    _dimensions(model, conversion)


def _drop(items: MutableSequence[Any], field: str, noun: str, conversion: Conversion) -> None:
    for item in items:
        if not getattr(item, field):
            conversion.lose(f"Elements with no {noun} have no effect, and are dropped", item)
    items[:] = [item for item in items if getattr(item, field)]


def _drop_placeholders(model: Model, conversion: Conversion) -> None:
    """Only Level 3 Version 2 lets an element leave out its math."""
    for listed in (
        model.function_definitions,
        model.initial_assignments,
        model.rules,
        model.constraints,
    ):
        _drop(listed, "math", "math", conversion)
    owners: list[tuple[Element, str]] = [(reaction, "kinetic_law") for reaction in model.reactions]
    owners += [
        (event, field) for event in model.events for field in ("trigger", "delay", "priority")
    ]
    for owner, field in owners:
        if (child := getattr(owner, field)) is not None and child.math is None:
            conversion.lose("Elements with no math have no effect, and are dropped", child)
            setattr(owner, field, None)
    _drop(model.events, "trigger", "trigger", conversion)
    for event in model.events:
        _drop(event.event_assignments, "math", "math", conversion)


def _event_in_level_2(event: Event, is_alone: bool, conversion: Conversion) -> None:
    # A lone event without a delay is carried out as it fires, so nothing can come in between.
    timing_matters = event.delay is not None or not is_alone
    if event.trigger is not None:
        if event.trigger.initial_value is False:
            conversion.refuse("In Level 2 an event cannot fire at time zero (initialValue)", event)
        if event.trigger.persistent is False and timing_matters:
            conversion.refuse("In Level 2 an event cannot be cancelled (persistent)", event)
    if event.priority is not None and timing_matters:
        conversion.refuse("Level 2 has no priorities of events", event)
    if event.use_values_from_trigger_time is False:
        if not timing_matters:
            event.use_values_from_trigger_time = True
        elif conversion.target < "L2V4" or event.delay is None:
            cause = "computes this event's assignments when it fires (useValuesFromTriggerTime)"
            conversion.refuse(f"{conversion.title} {cause}", event)


def _move_parameters(law: KineticLaw, conversion: Conversion) -> None:
    if conversion.to_level_3 and (old := peek(law, "parameters")) is not None:
        _copy_fields(old, law.local_parameters)
        law.local_parameters.extend(_copy_fields(p, blank(LocalParameter)) for p in old)
        law.parameters = ListOfParameters()
    elif conversion.to_level_2 and (old := peek(law, "local_parameters")) is not None:
        _copy_fields(old, law.parameters)
        law.parameters.extend(_copy_fields(p, blank(Parameter)) for p in old)
        law.local_parameters = ListOfLocalParameters()


def _copy_fields(old: Element, new: T) -> T:
    for field in (
        "line",
        "extras",
        "notes",
        "annotation",
        *[a.field for a in info(new).attributes],
    ):
        if hasattr(old, field):
            setattr(new, field, getattr(old, field))
    return new


def _dimensions(model: Model, conversion: Conversion) -> None:
    """In Level 2 a compartment has up to three dimensions, and with none it has no size."""
    points = {c.id for c in model.compartments if c.spatial_dimensions == 0}
    if conversion.to_level_2:
        used = {assignment.symbol for assignment in model.initial_assignments}
        used |= {a.variable for event in model.events for a in event.event_assignments}
        used |= {r.variable for r in model.rules if isinstance(r, AssignmentRule | RateRule)}
        used = used.union(*[math.names() for _, math in formulas(model)]) if points else used
        for compartment in model.compartments:
            has_size = compartment.size is not None or compartment.id in used
            if compartment.spatial_dimensions == 0 and not has_size:
                compartment.constant, compartment.units = True, None
            elif compartment.spatial_dimensions not in (1, 2, 3):
                conversion.lose(
                    "A size needs 1, 2 or 3 dimensions in Level 2, so 3 is set", compartment
                )
                compartment.spatial_dimensions = 3
    elif conversion.to_level_3:
        for species in model.species:
            if species.compartment in points:
                species.has_only_substance_units = True
