"""The units that a model declares for its quantities, by the defaults of its level."""

from __future__ import annotations

from sbmlforge_bindings.sbml import (
    Compartment,
    LocalParameter,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
    UnitDefinition,
)

from ..errors import ArgumentError
from .algebra import DIMENSIONLESS, KINDS, Units

LEVEL_2_UNITS = {
    "substance": ("mole", 1),
    "time": ("second", 1),
    "volume": ("litre", 1),
    "area": ("metre", 2),
    "length": ("metre", 1),
}
"""The units that Level 2 predefines and a model may redefine: each kind and exponent."""

SIZES: dict[float | None, str] = {1: "length", 2: "area", 3: "volume"}
"""What a compartment's size measures, by its number of dimensions."""


class Declarations:
    """Looks up declared units. Each method gives None where they are missing or faulty."""

    def __init__(self, model: Model, level: int) -> None:
        self.model = model
        self.level = level
        self._named: dict[str | None, Units | None] = {None: None}
        self.time = self._default("time")
        self.extent = self._default("substance" if level < 3 else "extent")

    def named(self, unit_id: str | None) -> Units | None:
        """The units of a base unit's name or a unit definition's id."""
        if unit_id is not None and unit_id not in self._named:
            self._named[unit_id] = self._resolve(unit_id)
        return self._named[unit_id]

    def _resolve(self, unit_id: str) -> Units | None:
        if unit_id in KINDS:
            return Units(unit_id)
        if (definition := self.model.unit_definitions.get(unit_id)) is not None:
            return _defined(definition)
        if self.level < 3 and unit_id in LEVEL_2_UNITS:
            return Units(*LEVEL_2_UNITS[unit_id])
        return None

    def _default(self, quantity: str) -> Units | None:
        return self.named(quantity if self.level < 3 else getattr(self.model, f"{quantity}_units"))

    def of(self, component: object) -> Units | None:
        """The units that a component's id has in math."""
        if isinstance(component, Parameter | LocalParameter):
            return self.named(component.units)
        if isinstance(component, Species):
            return self._quantity(component)
        if isinstance(component, Compartment):
            return self._size(component)
        if isinstance(component, Reaction):
            return self.extent / self.time if self.extent and self.time else None
        return DIMENSIONLESS if isinstance(component, SpeciesReference) else None

    def substance(self, species: Species) -> Units | None:
        """The units of a species' amount."""
        own = species.substance_units
        return self.named(own) if own else self._default("substance")

    def _size(self, compartment: Compartment) -> Units | None:
        if compartment.units:
            return self.named(compartment.units)
        dimensions = compartment.spatial_dimensions
        if self.level < 3 and not dimensions:
            return self._default("volume") if dimensions is None else DIMENSIONLESS
        return self._default(SIZES[dimensions]) if dimensions in SIZES else None

    def _quantity(self, species: Species) -> Units | None:
        substance = self.substance(species)
        if species.has_only_substance_units or substance is None:
            return substance
        compartment = self.model.compartments.get(species.compartment)
        if compartment is None:
            return None
        if compartment.spatial_dimensions == 0:
            return substance
        own = species.spatial_size_units
        size = self.named(own) if own else self._size(compartment)
        return substance / size if size else None


def _defined(definition: UnitDefinition) -> Units | None:
    product = DIMENSIONLESS
    for unit in definition.units:
        exponent = 1 if unit.exponent is None else unit.exponent
        multiplier = 1 if unit.multiplier is None else unit.multiplier
        try:
            product *= Units(unit.kind or "", exponent, unit.scale or 0, multiplier)
        except ArgumentError:
            return None
    return product if definition.units else None
