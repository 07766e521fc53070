"""Site graphs: the parts of a complex, what contains them, and the bonds between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

NONE = -1
"""In place of a node: no parent, or no bond."""


class Part(NamedTuple):
    """What a node is. Siblings with equal parts are interchangeable."""

    kind: str
    """The id of its species type. For a feature, that of its owner's type and its own."""
    role: str
    """What tells it from its siblings. Empty for a molecule, which has no parent."""
    sort: Literal["component", "site", "feature"] = "component"
    name: str = ""
    """How it is printed."""


class Place(NamedTuple):
    """Where a molecule is."""

    compartment: str
    side: int = 0
    """Tells apart the references of a composite compartment that name the same compartment."""


NOWHERE = Place("")


@dataclass(slots=True)
class Graph:
    """A forest of molecules, as parallel lists over the nodes. Each copy of a feature is a node."""

    parts: list[Part] = field(default_factory=list)
    parents: list[int] = field(default_factory=list)
    bonds: list[int] = field(default_factory=list)
    states: list[str] = field(default_factory=list)
    """For a feature, the id of its value. Otherwise empty."""
    places: list[Place] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.parts)

    def add(self, part: Part, parent: int, place: Place, state: str = "") -> int:
        self.parts.append(part)
        self.parents.append(parent)
        self.bonds.append(NONE)
        self.states.append(state)
        self.places.append(place)
        return len(self.parts) - 1

    def bind(self, first: int, second: int) -> None:
        self.bonds[first], self.bonds[second] = second, first

    def unbind(self, site: int) -> None:
        partner = self.bonds[site]
        if partner != NONE:
            self.bonds[site] = self.bonds[partner] = NONE

    def extend(self, other: Graph) -> int:
        """Append the nodes of another graph, and give the number of the first."""
        start = len(self.parts)
        self.parts += other.parts
        self.states += other.states
        self.places += other.places
        if start:
            self.parents += [n if n == NONE else n + start for n in other.parents]
            self.bonds += [n if n == NONE else n + start for n in other.bonds]
        else:
            self.parents += other.parents
            self.bonds += other.bonds
        return start

    def select(self, nodes: Sequence[int]) -> Graph:
        """These nodes, in this order. Links to other nodes are cut."""
        number = {node: i for i, node in enumerate(nodes)}.get
        return Graph(
            [self.parts[n] for n in nodes],
            [number(self.parents[n], NONE) for n in nodes],
            [number(self.bonds[n], NONE) for n in nodes],
            [self.states[n] for n in nodes],
            [self.places[n] for n in nodes],
        )

    def children(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.parts]
        for node, parent in enumerate(self.parents):
            if parent != NONE:
                found[parent].append(node)
        return found

    def molecules(self) -> list[int]:
        return [node for node, parent in enumerate(self.parents) if parent == NONE]

    def molecule(self, node: int) -> int:
        while self.parents[node] != NONE:
            node = self.parents[node]
        return node

    def pieces(self) -> list[list[int]]:
        """The connected components."""
        children = self.children()
        seen = [False] * len(self.parts) + [True]  # the last entry answers for NONE
        found = []
        for start in range(len(self.parts)):
            if seen[start]:
                continue
            seen[start] = True
            piece = [start]
            for node in piece:
                for other in (self.parents[node], self.bonds[node], *children[node]):
                    if not seen[other]:
                        seen[other] = True
                        piece.append(other)
            found.append(piece)
        return found


def subtree(children: Sequence[Iterable[int]], root: int) -> list[int]:
    """A node and all below it, parents first."""
    nodes = [root]
    for node in nodes:
        nodes.extend(children[node])
    return nodes
