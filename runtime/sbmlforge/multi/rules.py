"""Reading a reaction between patterns as rules: one for each direction and set of compartments."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sbmlforge_bindings.multi import IntraSpeciesReaction
from sbmlforge_bindings.sbml import Model, Reaction, Species, SpeciesReference
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError, SbmlforgeWarning, UnsupportedError
from ..math import Inliner, Math, Name
from .compartments import Scene
from .directions import split_law
from .patterns import Pattern, Patterns, merge
from .transformation import Side, Transformation

MAX_COPIES = 100

_Maps = list[tuple[list[int], list[int]]]


class Participant(NamedTuple):
    """One copy of a reactant or product that has a species type."""

    reference: SpeciesReference
    species: Species
    pattern: Pattern
    position: int
    """Which of the complexes on its side it lies in."""
    start: int
    """The number of its first node in that complex's pattern."""


@dataclass(eq=False, slots=True)
class Rule:
    reaction: Reaction
    reverse: bool
    scene: Scene
    reactants: list[Participant]
    products: list[Participant]
    transformation: Transformation
    law: Math | None
    net: bool
    """The law is that of a reversible reaction, whole, and may be negative."""


def is_rule(reaction: Reaction, model: Model) -> bool:
    references = [*reaction.reactants, *reaction.products]
    return isinstance(reaction, IntraSpeciesReaction) or any(
        (species := model.species.get(r.species)) and species.multi.species_type for r in references
    )


def read_rules(reaction: Reaction, model: Model, patterns: Patterns, inline: Inliner) -> list[Rule]:
    try:
        return list(_Reader(reaction, model, patterns).rules(inline))
    except (ModelError, UnsupportedError) as error:
        raise type(error)(f"Rule {reaction.id!r}: {error}") from None


class _Reader:
    def __init__(self, reaction: Reaction, model: Model, patterns: Patterns) -> None:
        self.reaction, self.model, self.patterns = reaction, model, patterns
        self.intra = isinstance(reaction, IntraSpeciesReaction)
        self.reactants = self._copies(list(reaction.reactants))
        self.products = self._copies(list(reaction.products))

    def rules(self, inline: Inliner) -> Iterator[Rule]:
        laws = self._laws(inline)
        net = bool(self.reaction.reversible) and len(laws) == 1
        named = [self._compartment(*copy) for copy in (*self.reactants, *self.products)]
        for scene in self.patterns.compartments.scenes(named):
            left, right = self._place(self.reactants, scene), self._place(self.products, scene)
            maps = self._maps(left, right)
            for reverse, law in enumerate(laws):
                if reverse:
                    left, right, maps = right, left, [(new, old) for old, new in maps]
                change = Transformation(self._side(left), self._side(right), maps)
                yield Rule(self.reaction, bool(reverse), scene, left, right, change, law, net)

    def _copies(self, references: list[SpeciesReference]) -> list[tuple[SpeciesReference, Species]]:
        typed = []
        for reference in references:
            species = self.model.species.get(reference.species)
            if species is None:
                hint = suggestion(reference.species, [s.id for s in self.model.species])
                raise ModelError(f"There is no species {reference.species!r}.{hint}")
            if species.multi.species_type:
                typed.append((reference, species))
        counts = [1 if r.stoichiometry is None else r.stoichiometry for r, _ in typed]
        if self.intra and len(typed) == 2 and counts != [1, 1]:
            warnings.warn(
                f"Rule {self.reaction.id!r} joins or parts two species within a complex, "
                "so their stoichiometries are taken as 1.",
                SbmlforgeWarning,
                stacklevel=2,
            )
            return typed
        for (_, species), count in zip(typed, counts, strict=True):
            if count not in range(1, MAX_COPIES + 1):
                raise UnsupportedError(
                    f"The stoichiometry of {species.id!r} is {count:g}. That of a species with a "
                    f"type must be a whole number from 1 to {MAX_COPIES}."
                )
        return [copy for copy, count in zip(typed, counts, strict=True) for _ in range(int(count))]

    def _laws(self, inline: Inliner) -> list[Math | None]:
        """The rate of the forward direction, and of the reverse if there is one."""
        law = self.reaction.kinetic_law.math if self.reaction.kinetic_law else None
        if law is None:
            return [None, None] if self.reaction.reversible else [None]
        if not self.reaction.reversible:
            return [law]
        reactants = {species.id for _, species in self.reactants}
        products = {species.id for _, species in self.products}
        product_references = {reference.id for reference, _ in self.products}

        def reads_product(law: Math) -> bool:
            return any(
                reference in product_references
                if (reference := node.attribute("multi:speciesReference"))
                else node.id in products - reactants
                for node in law.nodes()
                if isinstance(node, Name) and node.attribute("multi:representationType") != "sum"
            )

        if products and not reads_product(law):
            return [law]
        forward, reverse = split_law(inline(law), {id or "" for id in reactants | products})
        if forward is not None and reverse is not None and (reads_product(reverse) or not products):
            return [forward, reverse]
        if products:
            raise UnsupportedError(
                "It is reversible and its rate law reads a product, but the law is no difference "
                "of a forward and a reverse rate. Write it as one, or as two irreversible rules."
            )
        return [law]

    def _compartment(self, reference: SpeciesReference, species: Species) -> str:
        """The species' compartment, or the composite that the reference places it in."""
        side = reference.multi.compartment_reference
        if side is None or self.patterns.references(species):
            return species.compartment
        likely = [s.compartment for _, s in (*self.products, *self.reactants)]
        return self.patterns.compartments.owner(side, [self.reaction.compartment, *likely])

    def _place(
        self, copies: list[tuple[SpeciesReference, Species]], scene: Scene
    ) -> list[Participant]:
        participants: list[Participant] = []
        for reference, species in copies:
            place = None
            side = reference.multi.compartment_reference
            if side is not None and not self.patterns.references(species):
                owner = self._compartment(reference, species)
                place = self.patterns.compartments.place(scene, owner, side)
            pattern = self.patterns.placed(species, scene, place)
            if self.intra:
                position, start = 0, sum(len(p.pattern.graph) for p in participants)
            else:
                position, start = len(participants), 0
            participants.append(Participant(reference, species, pattern, position, start))
        return participants

    def _side(self, participants: list[Participant]) -> Side:
        ids = []
        for participant in participants:
            nodes = self.patterns.structure(participant.species).nodes
            named = {node: c.id for c, node in nodes.items() if c.instance is not None}
            ids += [named.get(node, "") for node in range(len(participant.pattern.graph))]
        patterns = [participant.pattern for participant in participants]
        return Side([merge(patterns)] if self.intra and patterns else patterns, ids)

    def _maps(self, reactants: list[Participant], products: list[Participant]) -> _Maps:
        uses: Counter[tuple[int, str]] = Counter()

        def nodes(side: list[Participant], reference: SpeciesReference, name: str) -> list[int]:
            # Where one reference stands for several copies, its maps take them in turn.
            copies = [i for i, p in enumerate(side) if p.reference is reference]
            chosen = copies[uses[id(reference), name] % len(copies)]
            uses[id(reference), name] += 1
            start = sum(len(p.pattern.graph) for p in side[:chosen])
            structure = self.patterns.structure(side[chosen].species)
            component = self.patterns.structures.components.find(structure.root, name)
            return [start + node for node in structure.tops(component)]

        sources = {p.reference.id: p.reference for p in reactants}
        maps = []
        for product in {id(p.reference): p.reference for p in products}.values():
            for entry in product.multi.species_type_component_maps_in_product:
                if entry.reactant not in sources:
                    raise ModelError(
                        f"A component map names {entry.reactant!r}, which is not the id of a "
                        "reactant that has a species type."
                    )
                old = nodes(reactants, sources[entry.reactant], entry.reactant_component)
                maps.append((old, nodes(products, product, entry.product_component)))
        return maps
