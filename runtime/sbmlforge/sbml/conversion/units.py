"""Units: Level 2's predefined ones against Level 3's attributes of the model, and retired forms."""

from __future__ import annotations

from collections.abc import Mapping

from sbmlforge_bindings.sbml import KineticLaw, Model, Unit, UnitDefinition, UnitKind
from sbmlforge_bindings.support.objects import references, walk

from ...math.arithmetic import AVOGADRO
from ...units import Units
from ...units.declarations import LEVEL_2_UNITS, SIZES, Declarations
from ...units.overrides import overrides
from .state import Conversion

# The kinds in which Level 2 may redefine its units, each to its usual exponent.
_REDEFINITIONS = {
    "substance": (("mole", 1), ("item", 1), ("kilogram", 1), ("dimensionless", 1)),
    "time": (("second", 1), ("dimensionless", 1)),
    "volume": (("litre", 1), ("dimensionless", 1)),
    "area": (("metre", 2), ("dimensionless", 1)),
    "length": (("metre", 1), ("dimensionless", 1)),
}


def convert(model: Model, conversion: Conversion) -> None:
    if conversion.source in ("L2V1", "L2V2"):
        _retire_overrides(model, conversion)
    if conversion.source == "L2V1":
        _retire_offsets(model, conversion)
    _drop_inexpressible(model, conversion)
    if conversion.to_level_3:
        _declare_defaults(model)
    elif conversion.to_level_2:
        _replace_avogadro(model, conversion)
        _redefine_defaults(model, conversion)


def _referenced(model: Model) -> set[str]:
    return {
        value for obj in walk(model) for _, a, value in references(obj) if a.refers == "UnitSId"
    }


def _rename(model: Model, names: Mapping[str, str | None]) -> None:
    for obj in walk(model) if names else ():
        for holder, attribute, value in list(references(obj)):
            if attribute.refers == "UnitSId" and value in names:
                setattr(holder, attribute.field, names[value])


def _define(model: Model, name: str, kind: str, exponent: int = 1, multiplier: float = 1) -> None:
    unit = Unit(kind=UnitKind(kind), exponent=exponent, multiplier=multiplier)
    model.unit_definitions.append(UnitDefinition(id=name, units=[unit]))


def _retire_overrides(model: Model, conversion: Conversion) -> None:
    for owner, field, differs in overrides(model):
        if conversion.target <= "L2V2" and not isinstance(owner, KineticLaw):
            continue
        if differs:
            what = field.replace("_", " ")
            conversion.refuse(
                f"{conversion.title} has no {what} that differ from the model's", owner
            )
        setattr(owner, field, None)


def _retire_offsets(model: Model, conversion: Conversion) -> None:
    loss = "Only Level 2 Version 1 has Celsius, which is relabelled kelvin with no change of value"
    if "Celsius" in _referenced(model):
        conversion.lose(loss)
        _rename(model, {"Celsius": "kelvin"})
    for definition in model.unit_definitions:
        for unit in definition.units:
            if unit.kind == "Celsius":
                conversion.lose(loss, definition)
                unit.kind = UnitKind("kelvin")
            unit.offset = unit.offset or None


def _drop_inexpressible(model: Model, conversion: Conversion) -> None:
    dropped: dict[str, None] = {}
    for definition in model.unit_definitions:
        if conversion.source == "L3V2" and not definition.units:
            conversion.lose("Empty unit definitions are dropped, with their uses", definition)
        elif conversion.to_level_2 and any((unit.exponent or 0) % 1 for unit in definition.units):
            conversion.lose(
                "Units with fractional exponents are dropped, with their uses", definition
            )
        else:
            continue
        dropped[definition.id or ""] = None
    model.unit_definitions[:] = [d for d in model.unit_definitions if d.id not in dropped]
    _rename(model, dropped)


def _needed(model: Model) -> set[str]:
    """The predefined quantities that apply to a model."""
    sizes = {
        SIZES.get(3 if c.spatial_dimensions is None else c.spatial_dimensions)
        for c in model.compartments
    }
    return {"substance", "time", *filter(None, sizes)}


def _declare_defaults(model: Model) -> None:
    referenced, needed = _referenced(model), _needed(model)
    for name, (kind, exponent) in LEVEL_2_UNITS.items():
        if name not in model.unit_definitions and (
            name in referenced or (exponent > 1 and name in needed)
        ):
            _define(model, name, kind, exponent)
        if name in model.unit_definitions or name in needed:
            setattr(model, f"{name}_units", name if name in model.unit_definitions else kind)
    model.extent_units = model.substance_units


def _replace_avogadro(model: Model, conversion: Conversion) -> None:
    for definition in model.unit_definitions:
        for unit in definition.units:
            if unit.kind == "avogadro":
                unit.kind = UnitKind("dimensionless")
                unit.multiplier = AVOGADRO * (1 if unit.multiplier is None else unit.multiplier)
    if "avogadro" in _referenced(model):
        name = conversion.new_id("avogadro_unit")
        _define(model, name, "dimensionless", multiplier=AVOGADRO)
        _rename(model, {"avogadro": name})


def _redefine_defaults(model: Model, conversion: Conversion) -> None:
    declared, needed = Declarations(model, 3), _needed(model)
    defaults = {name: declared.named(getattr(model, f"{name}_units")) for name in LEVEL_2_UNITS}
    if declared.extent and declared.extent != defaults["substance"]:
        conversion.lose("Level 2 measures the extent of reactions in the units of substance")
    assumed = []
    for name, allowed in _REDEFINITIONS.items():
        units, definition = defaults[name], model.unit_definitions.get(name)
        form = next((f for f in allowed if units and units.same_dimension(Units(*f))), None)
        if definition is not None:
            if form and len(definition.units) == 1 and declared.named(name) == units:
                continue
            # In Level 2 this id would set the model's default.
            definition.id = conversion.new_id(f"{name}_unit")
            _rename(model, {name: definition.id})
        if units is None or form is None:
            assumed += [name] if name in needed else []
        elif units != Units(*LEVEL_2_UNITS[name]):
            _define(model, name, *form, units.factor_to(Units(*form)) ** (1 / form[1]))
    if assumed:
        conversion.lose(f"Level 2 assumes its default units of {', '.join(assumed)}")
    for name in (*LEVEL_2_UNITS, "extent"):
        setattr(model, f"{name}_units", None)
