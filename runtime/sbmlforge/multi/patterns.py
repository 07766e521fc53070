"""Species as patterns: a site graph, and what the species demands of its sites and features."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sbmlforge_bindings.multi import (
    BindingStatus,
    Relation,
    SpeciesFeature,
    SubListOfSpeciesFeatures,
)
from sbmlforge_bindings.sbml import Species

from ..errors import ModelError
from .compartments import Compartments, Scene
from .graph import NONE, Graph, Place, subtree
from .structures import Structure, Structures


class Condition(NamedTuple):
    """That a feature is in one of some states."""

    node: int
    states: frozenset[str]


class Clause(NamedTuple):
    """Conditions of which any (`or`), or not all (`not`), must hold."""

    relation: Relation
    conditions: frozenset[Condition]


@dataclass(slots=True)
class Pattern:
    """A feature with no entry in `allowed`, and a site with none in `bound`, may be anything."""

    graph: Graph = field(default_factory=Graph)
    allowed: dict[int, frozenset[str]] = field(default_factory=dict)
    bound: dict[int, bool] = field(default_factory=dict)
    """For sites with no bond in the graph: whether they have one to something else."""
    clauses: list[Clause] = field(default_factory=list)
    features: dict[str, Condition] = field(default_factory=dict)
    """The speciesFeatures that have an id, for rate laws."""

    def undefined(self, nodes: Iterable[int] | None = None) -> list[int]:
        """The features and sites whose state is left open."""
        graph = self.graph
        return [
            node
            for node in (range(len(graph)) if nodes is None else nodes)
            if (graph.parts[node].sort == "feature" and not graph.states[node])
            or (
                graph.parts[node].sort == "site"
                and graph.bonds[node] == NONE
                and self.bound.get(node, True)
            )
        ]

    def is_complete(self) -> bool:
        """Whether it describes one complex, wherever that is."""
        return not self.clauses and not self.undefined()


def merge(patterns: Iterable[Pattern]) -> Pattern:
    """One pattern that holds all of these, side by side."""
    whole = Pattern()
    for pattern in patterns:
        start = whole.graph.extend(pattern.graph)
        whole.allowed.update({node + start: v for node, v in pattern.allowed.items()})
        whole.bound.update({node + start: v for node, v in pattern.bound.items()})
        whole.clauses += [
            Clause(relation, frozenset(Condition(n + start, states) for n, states in conditions))
            for relation, conditions in pattern.clauses
        ]
    return whole


class Patterns:
    """The pattern of each species that has a species type, built when first asked for."""

    def __init__(self, structures: Structures, compartments: Compartments) -> None:
        self.structures = structures
        self.compartments = compartments
        self._built: dict[int, Pattern] = {}

    def structure(self, species: Species) -> Structure:
        return self.structures[species.multi.species_type or ""]

    def unplaced(self, species: Species) -> Pattern:
        if id(species) not in self._built:
            try:
                self._built[id(species)] = self._build(species)
            except ModelError as error:
                raise ModelError(f"Species {species.id!r}: {error}") from None
        return self._built[id(species)]

    def placed(self, species: Species, scene: Scene, place: Place | None = None) -> Pattern:
        """The pattern with its molecules in actual compartments: all at `place`, if given."""
        pattern = self.unplaced(species)
        places = [place or self.compartments.place(scene, species.compartment)] * len(pattern.graph)
        children = pattern.graph.children()
        for molecule, reference in self.references(species).items():
            side = self.compartments.place(scene, species.compartment, reference)
            for node in subtree(children, molecule):
                places[node] = side
        return replace(pattern, graph=replace(pattern.graph, places=places))

    def references(self, species: Species) -> dict[int, str]:
        """The part of the species' composite compartment that each molecule is in, if it says."""
        structure = self.structure(species)
        found: dict[int, str] = {}
        if not self.compartments.is_composite(species.compartment):
            return found
        for component in structure.root.descendants():
            if component.instance and (reference := component.instance.compartment_reference):
                for node in structure.tops(component):
                    if structure.graph.parents[node] == NONE:
                        found.setdefault(node, reference)
        return found

    def _build(self, species: Species) -> Pattern:
        structure = self.structure(species)
        pattern = Pattern(replace(structure.graph, states=list(structure.graph.states)))
        for site in species.multi.outward_binding_sites:
            component = self.structures.components.find(structure.root, site.component)
            node = structure.nodes.get(component)
            if node is None or pattern.graph.parts[node].sort != "site":
                raise ModelError(f"The component {site.component!r} is no binding site.")
            if site.binding_status not in (None, BindingStatus.EITHER):
                bound = site.binding_status == BindingStatus.BOUND
                inner = pattern.graph.bonds[node] != NONE
                if bound != (inner or pattern.bound.setdefault(node, bound)):
                    raise ModelError(f"The site {site.component!r} is both bound and unbound.")
        for item in species.multi.species_features:
            if not isinstance(item, SubListOfSpeciesFeatures):
                self._demand(pattern, structure, item, None)
            elif item.relation == Relation.AND:
                for feature in item.species_features:
                    self._demand(pattern, structure, feature, item.component)
            else:
                pattern.clauses.append(self._clause(pattern, structure, item))
        return pattern

    def _demand(
        self, pattern: Pattern, structure: Structure, feature: SpeciesFeature, scope: str | None
    ) -> None:
        copies, states = self._resolve(pattern, structure, feature, scope)
        unused = [node for node in copies if node not in pattern.allowed]
        count = feature.occur or 1
        if count > len(unused):
            raise ModelError(
                f"It gives states to more copies of {feature.species_feature_type!r} "
                f"than the {len(copies)} that there are."
            )
        for node in unused[:count]:
            pattern.allowed[node] = states
            if len(states) == 1:
                (pattern.graph.states[node],) = states

    def _clause(
        self, pattern: Pattern, structure: Structure, group: SubListOfSpeciesFeatures
    ) -> Clause:
        if group.relation is None:
            raise ModelError("A subListOfSpeciesFeatures has no valid relation.")
        conditions = set()
        for feature in group.species_features:
            copies, states = self._resolve(pattern, structure, feature, group.component)
            if len(copies) > 1:
                raise ModelError(
                    f"{feature.species_feature_type!r} occurs more than once, "
                    f"so it cannot stand in an '{group.relation}' list."
                )
            conditions.add(Condition(copies[0], states))
        return Clause(group.relation, frozenset(conditions))

    def _resolve(
        self, pattern: Pattern, structure: Structure, feature: SpeciesFeature, scope: str | None
    ) -> tuple[list[int], frozenset[str]]:
        """The nodes of a feature's copies, and the states that it allows."""
        kind, name = feature.species_feature_type, feature.component or scope
        within = self.structures.components.find(structure.root, name) if name else structure.root
        owners = [c for c in within.descendants() if (c, kind) in structure.copies]
        if len(owners) != 1 and within not in owners:
            problem = "Several components have" if owners else "No component has"
            raise ModelError(f"{problem} the feature {kind!r} in {within.id!r}.")
        possible = owners[0].type.species_feature_types[kind].possible_species_feature_values
        values = [value.value for value in feature.species_feature_values]
        for value in values or [""]:
            if value not in possible:
                raise ModelError(f"{value!r} is no possible value of the feature {kind!r}.")
        copies = structure.copies[owners[0], kind]
        states = frozenset(self.structures.values[value] for value in values)
        if feature.id:
            pattern.features[feature.id] = Condition(copies[0], states)
        return copies, states
