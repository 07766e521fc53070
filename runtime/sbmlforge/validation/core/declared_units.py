"""The units that attributes name: whether they exist, and suit what they measure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import Literal

from sbmlforge_bindings.sbml import (
    Compartment,
    Event,
    KineticLaw,
    LocalParameter,
    Model,
    Parameter,
    Species,
    Unit,
    UnitDefinition,
)
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.objects import peek

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import choices, is_id, quoted
from .usage import all_usages

Measure = Literal["substance", "length", "area", "volume", "time"]
Powers = Mapping[str, float]

_MASSES = ({"gram": 1}, {"kilogram": 1})
_POWERS: dict[str, tuple[Powers, ...]] = {
    "substance": ({"mole": 1}, {"item": 1}, {"avogadro": 1}, *_MASSES),
    "length": ({"metre": 1},),
    "area": ({"metre": 2},),
    "volume": ({"litre": 1}, {"metre": 3}),
    "time": ({"second": 1},),
}
"""What may measure each thing. In Level 2 the keys are also predefined units."""
_SIZES: dict[float | None, Measure] = {1: "length", 2: "area", 3: "volume"}
_BY_LEVEL = "error warning@L3"


@cache
def base_units(version: str) -> frozenset[str]:
    kind = next(attribute for attribute in meta.info(Unit).attributes if attribute.name == "kind")
    units = choices(kind, version)
    return frozenset(units + [unit.lower() for unit in units])  # files spell Celsius both ways


def _exists(name: str, context: Context) -> bool:
    return (
        name in context.ids("UnitSId")
        or name in base_units(context.version)
        or (context.level == 2 and name in _POWERS)
    )


def _definition_powers(context: Context) -> dict[str, Powers | None]:
    return {name: _simplified(definition) for name, definition in context.ids("UnitSId").items()}


def _simplified(definition: UnitDefinition) -> Powers | None:
    """The exponent of each base unit, without those that cancel; None for a faulty definition."""
    powers: defaultdict[str, float] = defaultdict(float)
    for unit in peek(definition, "units") or ():
        if not (kind := _kind(unit)):
            return None
        powers[kind] += 1 if unit.exponent is None else unit.exponent
    if not powers:
        return {"nothing": 1}
    return {kind: power for kind, power in powers.items() if power and kind != "dimensionless"}


def _kind(unit: Unit) -> str:
    """A unit's kind as the file gives it, even if there is no such base unit."""
    return str(unit.kind or (unit.extras.attributes.get("kind", "") if unit.extras else ""))


def _powers(name: str, context: Context) -> Powers | None:
    if name in base_units(context.version):
        return {} if name == "dimensionless" else {name: 1}
    if context.level == 2 and name in _POWERS:
        return _POWERS[name][0]  # a bad redefinition is reported where it stands
    return context.cached(_definition_powers).get(name)


def _suits(powers: Powers, measure: Measure, context: Context, defined: bool = True) -> bool:
    if context.version == "L2V1":
        return powers in _POWERS[measure] and powers not in _MASSES
    if context.level == 2 or not defined:
        return not powers or powers in _POWERS[measure]
    return all(any(kind in allowed for allowed in _POWERS[measure]) for kind in powers)


def _misfit(attribute: str, name: str | None, measure: Measure, context: Context) -> Faults:
    if name is None or not is_id(name):
        return
    powers = _powers(name, context)
    if powers is None:
        if context.level == 2 and not _exists(name, context) and context.version != "L2V5":
            yield _undefined(attribute, name, context)
    elif not _suits(powers, measure, context, name in context.ids("UnitSId")):
        spelt = "" if powers == {name: 1} else f" ({_spelt(powers)})"
        yield Fault(f"{attribute}={name!r}{spelt} is no unit of {measure}.", value=name)


def _spelt(powers: Powers) -> str:
    parts = [kind if power == 1 else f"{kind}^{power:g}" for kind, power in powers.items()]
    return " ".join(parts) or "dimensionless"


def _undefined(attribute: str, name: str, context: Context, at: object = None) -> Fault:
    hint = context.suggest(name, space="UnitSId", also=tuple(sorted(base_units(context.version))))
    return Fault(f"{attribute}={name!r} is no base unit and no unit definition.{hint}", at, name)


@rule(
    "10313",
    "Each unit that an attribute names exists.",
    on=(Model, Compartment, Species, Parameter, LocalParameter),
    versions="L2V5-",
)
@rule("20701", "The units of a parameter exist.", on=Parameter, versions="L2V1-L2V4")
def units_exist(holder: object, context: Context) -> Faults:
    for attribute in meta.info(holder).references:
        name = getattr(holder, attribute.field)
        if attribute.refers == "UnitSId" and is_id(name) and not _exists(name, context):
            yield _undefined(attribute.name, name, context)


@rule("10221", "The units of each number exist.", on=Model, versions="L3")
def number_units_exist(model: Model, context: Context) -> Faults:
    for usage in all_usages(context):
        for name in usage.units:
            if not _exists(name, context) and is_id(name):
                yield _undefined("units", name, context, usage.owner)


@rule("10311", "The units of each number are an id.", on=Model, versions="L3")
def number_units_are_ids(model: Model, context: Context) -> Faults:
    for usage in all_usages(context):
        for name in usage.units:
            if not is_id(name):
                yield Fault(f"units={quoted(name)} is not an id.", usage.owner, name)


@rule("20410", "The kind of a unit is a base unit.", on=Unit)
def kind_is_a_base_unit(unit: Unit, context: Context) -> Faults:
    kind, known = _kind(unit), base_units(context.version)
    if kind and kind not in known and not (kind.lower() == "celsius" and context.level == 2):
        hint = suggestion(kind[:60], sorted(known))
        yield Fault(f"kind={quoted(kind)} is no base unit of {context.version}.{hint}", value=kind)


@rule("10103", "No unit is in Celsius.", on=Unit, versions="L2V2-L2V5")
@rule("20412", "No unit is in Celsius.", on=Unit, versions="L2V2-L2V5")
def celsius_is_gone(unit: Unit, context: Context) -> Faults:
    if _kind(unit).lower() == "celsius":
        yield Fault("Only Level 2 Version 1 has Celsius. Use kelvin.", value=_kind(unit))


@rule("20401", "No unit definition has the name of a base unit.", on=UnitDefinition)
def base_units_stay(definition: UnitDefinition, context: Context) -> Faults:
    if definition.id in base_units(context.version):
        yield Fault("A base unit cannot be redefined. Choose another id.", value=definition.id)


def _redefinition(number: str, measure: Measure) -> None:
    summary = f"A redefinition of `{measure}` is a unit of {measure}."

    @rule(number, summary, on=UnitDefinition, versions="L2")
    def keeps_its_meaning(definition: UnitDefinition, context: Context) -> Faults:
        powers = _simplified(definition) if definition.id == measure else None
        if powers is None or _suits(powers, measure, context):
            return
        if not (measure == "volume" and _wrong_exponent(powers, context)):
            yield Fault(f"{_spelt(powers)} is no unit of {measure}.", value=_spelt(powers))


def _wrong_exponent(powers: Powers, context: Context) -> bool:
    """Whether a volume is of the right kind, in a version with rules for its exponent."""
    return context.version < "L2V4" and set(powers) in ({"litre"}, {"metre"})


def _volume_exponent(number: str, kind: str, exponent: int) -> None:
    summary = f"A redefinition of `volume` in {kind}s has the exponent {exponent}."

    @rule(number, summary, on=UnitDefinition, versions="L2V1-L2V3")
    def is_a_volume(definition: UnitDefinition, context: Context) -> Faults:
        powers = _simplified(definition) if definition.id == "volume" else None
        if powers and set(powers) == {kind} and powers[kind] != exponent:
            yield Fault(f"{_spelt(powers)} is no unit of volume.", value=_spelt(powers))


def _model_units(number: str, stem: str, measure: Measure) -> None:
    summary = f"The model's {stem}Units are units of {measure}."

    @rule(number, summary, on=Model, versions="L3", severity="warning")
    def suit(model: Model, context: Context) -> Faults:
        return _misfit(f"{stem}Units", getattr(model, f"{stem}_units"), measure, context)


def _size_units(dimensions: int, own: str, inherited: str, of_species: str) -> None:
    measure = _SIZES[dimensions]
    which = f"{dimensions}-dimensional compartment"

    @rule(own, f"A {which} has units of {measure}.", on=Compartment, severity=_BY_LEVEL)
    def suit(compartment: Compartment, context: Context) -> Faults:
        if context.value(compartment, "spatial_dimensions") == dimensions:
            yield from _misfit("units", compartment.units, measure, context)

    summary = f"A {which} has units, or the model has {measure}Units."

    @rule(inherited, summary, on=Compartment, versions="L3", severity="warning")
    def are_given(compartment: Compartment, context: Context) -> Faults:
        units = compartment.units or getattr(context.model, f"{measure}_units")
        if compartment.spatial_dimensions == dimensions and units is None:
            yield f"It has no units, and the model has no {measure}Units."

    summary = f"The spatial size units of a species in a {which} are units of {measure}."

    @rule(of_species, summary, on=Species, versions="L2V1-L2V2")
    def suit_species(species: Species, context: Context) -> Faults:
        compartment = context.find(species.compartment, Compartment)
        if compartment and context.value(compartment, "spatial_dimensions") == dimensions:
            yield from _misfit("spatialSizeUnits", species.spatial_size_units, measure, context)


_redefinition("20402", "substance")
_redefinition("20403", "length")
_redefinition("20404", "area")
_redefinition("20405", "time")
_redefinition("20406", "volume")
_volume_exponent("20407", "litre", 1)
_volume_exponent("20408", "metre", 3)
_model_units("20217", "time", "time")
_model_units("20218", "volume", "volume")
_model_units("20219", "area", "area")
_model_units("20220", "length", "length")
_model_units("20221", "extent", "substance")
_model_units("20233", "substance", "substance")
_size_units(1, "20507", "20511", "20605")
_size_units(2, "20508", "20512", "20606")
_size_units(3, "20509", "20513", "20607")


@rule(
    "20518",
    "A compartment has units or spatial dimensions.",
    on=Compartment,
    versions="L3",
    severity="warning",
)
def size_units_are_known(compartment: Compartment, context: Context) -> Faults:
    if compartment.units is None and compartment.spatial_dimensions is None:
        yield "It has neither units nor spatialDimensions, so the units of its size are unknown."


@rule("20608", "A species has units of substance.", on=Species, severity=_BY_LEVEL)
@rule("99127", "A kinetic law's substanceUnits suit it.", on=KineticLaw, versions="L2V1")
def substance_units_suit(holder: Species | KineticLaw, context: Context) -> Faults:
    return _misfit("substanceUnits", holder.substance_units, "substance", context)


@rule(
    "20616",
    "A species or its model has substanceUnits.",
    on=Species,
    versions="L3",
    severity="warning",
)
def substance_units_are_given(species: Species, context: Context) -> Faults:
    if species.substance_units is None and context.model.substance_units is None:
        yield "It has no substanceUnits, and neither has the model."


@rule("21204", "An event's timeUnits are units of time.", on=Event, versions="L2V1-L2V2")
@rule("99128", "A kinetic law's timeUnits are units of time.", on=KineticLaw, versions="L2V1")
def time_units_suit(holder: Event | KineticLaw, context: Context) -> Faults:
    return _misfit("timeUnits", holder.time_units, "time", context)
