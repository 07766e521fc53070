"""Which species of a model are pools that the network starts from, and which are patterns."""

from __future__ import annotations

from sbmlforge_bindings.sbml import AssignmentRule, Model, RateRule, Species

from ..errors import ModelError
from .compartments import Compartments
from .matching import Complex
from .network import Network
from .notation import format_pattern
from .patterns import Patterns


def assigned_ids(model: Model) -> set[str]:
    """The ids that an initial assignment, a rule or an event sets."""
    ids = {assignment.symbol for assignment in model.initial_assignments}
    ids.update(r.variable for r in model.rules if isinstance(r, AssignmentRule | RateRule))
    ids.update(a.variable for event in model.events for a in event.event_assignments)
    return ids


def _is_present(species: Species, assigned: set[str]) -> bool:
    return bool(species.initial_amount or species.initial_concentration) or species.id in assigned


def inhabited(model: Model) -> set[str]:
    """The compartments that hold something from the start."""
    assigned = assigned_ids(model)
    return {s.compartment for s in model.species if _is_present(s, assigned)}


def _is_placed(species: Species, compartments: Compartments, present: bool) -> bool:
    """A species in a compartment type is a pattern, unless the modeller gave it an amount."""
    if present or not compartments.is_type(species.compartment):
        return True
    given = species.initial_amount is not None or species.initial_concentration is not None
    return given and compartments.instances(species.compartment) == [species.compartment]


def plant(model: Model, patterns: Patterns, network: Network) -> dict[Complex, Species]:
    """Add the fully defined species to the network, and give the species of each complex."""
    assigned = assigned_ids(model)
    compartments = patterns.compartments
    pools: dict[Complex, Species] = {}
    for species in model.species:
        if not species.multi.species_type:
            continue
        pattern, present = patterns.unplaced(species), _is_present(species, assigned)
        if not pattern.is_complete() or len(pattern.graph.pieces()) > 1:
            if present:
                text = format_pattern(pattern, patterns.structures.state_names)
                raise ModelError(
                    f"Species {species.id!r} is given a value, but it is the pattern {text}, which "
                    "more than one complex fits. Give the value to a fully defined species."
                )
            continue
        if not _is_placed(species, compartments, present):
            continue
        home = species.compartment
        scenes = [scene for scene in compartments.scenes([home]) if scene[home] == home]
        if len(scenes) != 1:
            raise ModelError(
                f"Species {species.id!r} is given a value, but the parts of its compartment "
                f"{home!r} are types with several instances. Put it in an instance of {home!r}."
            )
        target = network.seed(patterns.placed(species, scenes[0]).graph, species)
        earlier = pools.setdefault(target, species)
        if earlier is not species and present:
            if _is_present(earlier, assigned):
                raise ModelError(
                    f"Species {earlier.id!r} and {species.id!r} are the same complex, "
                    "and both are given a value."
                )
            pools[target] = species
    for species in pools.values():
        # Core SBML lets a constant species take part in reactions only as a boundary species.
        species.boundary_condition = species.boundary_condition or species.constant
        if species.initial_concentration is None and species.id not in assigned:
            species.initial_amount = species.initial_amount or 0.0
    return pools
