"""Up to Level 2 Version 2, some elements may have units of their own, which imply a factor."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sbmlforge_bindings.sbml import Model
from sbmlforge_bindings.support.objects import Element

from .algebra import Units
from .declarations import Declarations


class Override(NamedTuple):
    owner: Element
    field: str
    differs: bool
    """Whether the units are others than would hold without the attribute."""


def overrides(model: Model) -> Iterator[Override]:
    """The units that kinetic laws, events and the spaces of species state for themselves."""
    declared = Declarations(model, 2)
    places: list[tuple[Element, str, Units | None]] = []
    for reaction in model.reactions:
        if (law := reaction.kinetic_law) is not None:
            places += [
                (law, "time_units", declared.time),
                (law, "substance_units", declared.extent),
            ]
    places += [(event, "time_units", declared.time) for event in model.events]
    for species in model.species:
        if species.spatial_size_units:
            size = declared.of(model.compartments.get(species.compartment))
            places.append((species, "spatial_size_units", size))
    for owner, field, usual in places:
        if own := getattr(owner, field):
            yield Override(owner, field, declared.named(own) != usual)
