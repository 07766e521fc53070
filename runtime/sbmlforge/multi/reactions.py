"""The reactions of an expanded model, and the names in its formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from sbmlforge_bindings.sbml import (
    KineticLaw,
    Model,
    ModifierSpeciesReference,
    Parameter,
    Reaction,
    SpeciesReference,
)

from ..errors import ModelError
from ..math import Math, Name
from .compartments import Scene
from .matching import Complex
from .patterns import Patterns
from .pools import Ids, Pools
from .rate_laws import REPRESENTATION, Event, RateLaw, total_rate
from .rules import Rule


class Reactions:
    """Makes core reactions of a rule's events, and adds the parameters they share to `model`."""

    def __init__(self, model: Model, patterns: Patterns, pools: Pools, ids: Ids) -> None:
        self._model, self._patterns, self._pools, self._ids = model, patterns, pools, ids
        self._shared: dict[int, dict[str, Math]] = {}
        self._numbers = {
            value.id: value.numeric_value
            for kind in model.multi.species_types
            for feature in kind.species_feature_types
            for value in feature.possible_species_feature_values
        }

    def law(self, rule: Rule) -> RateLaw:
        meaning = partial(self.meaning, scene=rule.scene, shared=self._share(rule.reaction))
        return RateLaw(rule, meaning, self._patterns.structures.values)

    def meaning(self, name: Name, scene: Scene, shared: Mapping[str, Math]) -> Math:
        """What a name that is no reactant or product stands for, in core SBML."""
        representation = name.attribute(REPRESENTATION)
        if representation == "numericValue":
            if parameter := self._numbers.get(name.id):
                return Name(parameter)
            raise ModelError(f"{name.id!r} is no possible feature value with a numericValue.")
        if name.id in shared and not name.attributes:
            return shared[name.id]
        species = self._model.species.get(name.id)
        if representation not in (None, "sum") or (representation and species is None):
            raise ModelError(f"{name.id!r} cannot have the representationType {representation!r}.")
        if species is not None and species.multi.species_type:
            compartment = scene.get(species.compartment, species.compartment)
            return self._pools.sum(species, compartment, once=representation == "sum")
        if name.id in self._numbers:
            raise ModelError(
                f"A formula counts the feature value {name.id!r}, which is possible only "
                "in the rate law of a rule."
            )
        return Name(scene.get(name.id, name.id)) if name.attributes or name.id in scene else name

    def _share(self, rule: Reaction) -> dict[str, Math]:
        """A rule's local parameters become global, so that one change reaches all its reactions."""
        if id(rule) not in self._shared:
            shared = self._shared[id(rule)] = {}
            for local in rule.kinetic_law.local_parameters if rule.kinetic_law else ():
                parameter = Parameter(
                    id=self._ids.new(f"{rule.id}_{local.id}"),
                    name=local.name,
                    value=local.value,
                    units=local.units,
                    sbo_term=local.sbo_term,
                    constant=True,
                )
                self._model.parameters.append(parameter)
                shared[local.id] = Name(parameter.id)
        return self._shared[id(rule)]

    def of(
        self, rule: Rule, law: RateLaw, groups: Iterable[Counter[Event]], ids: Iterator[str]
    ) -> Iterator[Reaction]:
        """One reaction for each group of events."""
        source = rule.reaction
        typed = {id(p.reference) for p in (*rule.reactants, *rule.products)}
        sides = [source.reactants, source.products][:: -1 if rule.reverse else 1]
        plain = [[r for r in side if id(r) not in typed] for side in sides]

        rank = self._pools.ranks

        def order(event: Event) -> tuple[list[int], list[int], tuple[int, ...]]:
            reactants, products, counts = event
            return [rank[c] for c in reactants], [rank[c] for c in products], counts

        ordered = [sorted(group.items(), key=lambda item: order(item[0])) for group in groups]
        for events in sorted(ordered, key=lambda events: order(events[0][0])):
            first = events[0][0]
            reaction = Reaction(
                id=next(ids),
                name=source.name,
                sbo_term=None if rule.reverse else source.sbo_term,
                reversible=rule.net,
                fast=source.fast,
                compartment=rule.scene.get(source.compartment or "", source.compartment),
                reactants=self._references(first.reactants, plain[0]),
                products=self._references(first.products, plain[1]),
            )
            for modifier in source.modifiers:
                reaction.modifiers.append(ModifierSpeciesReference(species=modifier.species))
            terms = [
                (math, count)
                for event, count in events
                if (math := law.fill(event, self._pools.quantity)) is not None
            ]
            if terms:
                rate = total_rate(terms, rule.transformation.symmetry)
                reaction.kinetic_law = KineticLaw(math=rate)
                self._declare_modifiers(reaction, rate)
            yield reaction

    def _declare_modifiers(self, reaction: Reaction, rate: Math) -> None:
        listed = (*reaction.reactants, *reaction.products, *reaction.modifiers)
        for name in sorted(rate.names() - {reference.species for reference in listed}):
            if name in self._model.species:
                reaction.modifiers.append(ModifierSpeciesReference(species=name))

    def _references(
        self, complexes: Sequence[Complex], plain: list[SpeciesReference]
    ) -> list[SpeciesReference]:
        counts: dict[str, float] = {}
        for target in complexes:
            species = self._pools.species[target].id or ""
            counts[species] = counts.get(species, 0.0) + 1
        for reference in plain:
            count = 1 if reference.stoichiometry is None else reference.stoichiometry
            counts[reference.species] = counts.get(reference.species, 0.0) + count
        return [
            SpeciesReference(species=species, stoichiometry=count, constant=True)
            for species, count in counts.items()
        ]
