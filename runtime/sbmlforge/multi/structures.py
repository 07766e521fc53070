"""Species types as site graphs.

A type that only joins molecules is dissolved into them, so that it does not matter in which order
a modeller nested a complex.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from sbmlforge_bindings.multi import BindingSiteSpeciesType, SpeciesFeatureType, SpeciesType
from sbmlforge_bindings.sbml import Model

from ..errors import LimitError, ModelError
from .components import MAX_PARTS, Component, Components
from .graph import NONE, NOWHERE, Graph, Part


@dataclass(slots=True)
class Structure:
    """A species type as a graph with no states and no places."""

    root: Component
    graph: Graph = field(default_factory=Graph)
    nodes: dict[Component, int] = field(default_factory=dict)
    """The node of each component that was not dissolved."""
    copies: dict[tuple[Component, str], list[int]] = field(default_factory=dict)
    """The nodes of each feature, by its owner and the id of its type."""

    def tops(self, component: Component) -> list[int]:
        """The node of a component, or the molecules that it was dissolved into."""
        if component in self.nodes:
            return [self.nodes[component]]
        return [node for child in component.children for node in self.tops(child)]


class Structures:
    """The site graphs of a model's species types, each built when first asked for."""

    def __init__(self, model: Model) -> None:
        self.components = Components(model)
        self._built: dict[str, Structure] = {}
        self._roles: dict[int, str] = {}
        self._twins: dict[str, SpeciesType] = {}
        self._bound_types: set[str] = set()
        self.values: dict[str, str] = {}
        """The state that each possible value stands for: its own id, or that of its twin."""
        self.state_names: dict[str, str] = {}
        types = self.components.types.values()
        for kind in types:
            self._find_twins(kind)
            if kind.in_species_type_bonds:
                self._bound_types.update(i.species_type for i in kind.species_type_instances)
        for kind in types:
            for own, shared in self._features(kind):
                for value, state in zip(
                    own.possible_species_feature_values,
                    shared.possible_species_feature_values,
                    strict=True,
                ):
                    self.values[value.id] = state.id
                    self.state_names[state.id] = state.name or state.id

    def __getitem__(self, id: str) -> Structure:
        if id not in self._built:
            self._built[id] = self._build(id)
        return self._built[id]

    def _find_twins(self, kind: SpeciesType) -> None:
        """Siblings of one name and one build are interchangeable, as in BioNetGen."""
        first: dict[object, tuple[str, SpeciesType]] = {}
        for instance in kind.species_type_instances:
            inner = self.components.types.get(instance.species_type)
            if instance.name and inner is not None:
                likeness = (instance.name, _likeness(inner))
                role, twin = first.setdefault(likeness, (instance.id, inner))
                self._roles[id(instance)] = role
                self._twins.setdefault(inner.id or "", self._twin(twin))

    def _twin(self, kind: SpeciesType) -> SpeciesType:
        return self._twins.get(kind.id, kind)

    def _features(self, kind: SpeciesType) -> list[tuple[SpeciesFeatureType, SpeciesFeatureType]]:
        shared = self._twin(kind).species_feature_types
        return list(zip(kind.species_feature_types, shared, strict=True))

    def _build(self, id: str) -> Structure:
        root = self.components.unfold(id)
        bonds = {
            component: [
                (
                    self.components.find(component, bond.binding_site1),
                    self.components.find(component, bond.binding_site2),
                )
                for bond in component.type.in_species_type_bonds
            ]
            for component in root.descendants()
        }
        structure = Structure(root)
        for component in root.descendants():
            parent = structure.nodes.get(component.parent or root, NONE)
            if parent != NONE or not self._dissolves(component, bonds):
                self._add(structure, component, parent)
        graph = structure.graph
        for pairs in bonds.values():
            for ends in pairs:
                for end in ends:
                    if not isinstance(end.type, BindingSiteSpeciesType):
                        raise ModelError(f"A bond of {id!r} ends at {end.id!r}, which is no site.")
                    if ends[0] is ends[1] or graph.bonds[structure.nodes[end]] != NONE:
                        raise ModelError(f"The site {end.id!r} of {id!r} is bound twice.")
                graph.bind(structure.nodes[ends[0]], structure.nodes[ends[1]])
        return structure

    def _dissolves(
        self, component: Component, bonds: dict[Component, list[tuple[Component, Component]]]
    ) -> bool:
        kind, children = component.type, component.children
        if kind.species_feature_types or isinstance(kind, BindingSiteSpeciesType):
            return False
        sites = [child for child in children if isinstance(child.type, BindingSiteSpeciesType)]
        if bonds[component]:
            # With a loose site of its own, it is one molecule that has an inner bond.
            ends = {end for pair in bonds[component] for end in pair}
            return all(site in ends for site in sites) and not len(sites) == len(children) > 2
        if len(children) != 1 or sites:
            return False
        # Simmune wraps each molecule in a type for the complex of that molecule alone.
        wrapper = children[0].type.id in self._bound_types and kind.id not in self._bound_types
        return wrapper or self._dissolves(children[0], bonds)

    def _add(self, structure: Structure, component: Component, parent: int) -> None:
        graph, kind, instance = structure.graph, self._twin(component.type), component.instance
        role, name = "", kind.name or kind.id
        if parent != NONE and instance is not None:
            role = self._roles.get(id(instance), instance.id)
            name = instance.name or role
        site = isinstance(kind, BindingSiteSpeciesType)
        part = Part(kind.id, role, "site" if site else "component", name)
        node = structure.nodes[component] = graph.add(part, parent, NOWHERE)
        for own, shared in self._features(component.type):
            count = own.occur or 1
            if len(graph) + count > MAX_PARTS:
                raise LimitError(f"The type {structure.root.id!r} has over {MAX_PARTS:,} parts.")
            role = shared.id
            part = Part(f"{kind.id}.{role}", role, "feature", shared.name or role)
            copies = [graph.add(part, node, NOWHERE) for _ in range(count)]
            structure.copies[component, own.id] = copies


def _likeness(kind: SpeciesType) -> object:
    """BioNetGen exports each of several identical sites with a type of its own."""
    if not isinstance(kind, BindingSiteSpeciesType) or not kind.name:
        return kind.id
    return kind.name, *[
        (
            feature.name or feature.id,
            feature.occur,
            *[(v.name or v.id, v.numeric_value) for v in feature.possible_species_feature_values],
        )
        for feature in kind.species_feature_types
    ]
