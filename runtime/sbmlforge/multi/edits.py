"""The difference between a rule's reactants and its products, as operations on a graph."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..errors import ModelError
from .graph import NONE, Part
from .patterns import Clause, Condition, Pattern


@dataclass(slots=True)
class Edits:
    """Nodes have the reactants' numbers. New nodes are numbered on from there."""

    nodes: list[int] = field(default_factory=list)
    """For each node of the products, its number here."""
    created: list[int] = field(default_factory=list)
    """The nodes of the products that no reactant provides."""
    deleted: list[int] = field(default_factory=list)
    """Each goes with all that is still in it."""
    parts: dict[int, Part] = field(default_factory=dict)
    parents: dict[int, int] = field(default_factory=dict)
    states: dict[int, str] = field(default_factory=dict)
    released: list[int] = field(default_factory=list)
    """The sites that lose their bond."""
    bonds: list[tuple[int, int]] = field(default_factory=list)
    frees_others: bool = False
    """A bond to something outside the patterns breaks, so there may be further products."""

    def copies(self, left: Pattern) -> list[list[int]]:
        """The groups of copies of one feature that all change alike."""
        groups: dict[object, list[int]] = {}
        for node, state in sorted(self.states.items()):
            key = left.graph.parents[node], left.graph.parts[node], left.allowed.get(node), state
            groups.setdefault(key, []).append(node)
        return [group for group in groups.values() if len(group) > 1]

    def centre(self) -> set[int]:
        """The nodes that the rule acts on."""
        nodes = {*self.deleted, *self.parts, *self.states, *self.released}
        nodes.update(*self.parents.items(), *self.bonds)
        return nodes - {NONE}


def compare(left: Pattern, right: Pattern, origin: dict[int, int], product_of: list[int]) -> Edits:
    """Find the edits, and add to `left` what the products demand of the parts that stay.

    `product_of` tells the products apart, by node of `right`.
    """
    edits = Edits()
    for node in range(len(right.graph)):
        if node not in origin:
            edits.created.append(node)
        edits.nodes.append(origin.get(node, len(left.graph) + len(edits.created) - 1))
    fate = {source: node for node, source in origin.items()}
    edits.deleted = [
        node
        for node, parent in enumerate(left.graph.parents)
        if node not in fate and (parent == NONE or parent in fate)
    ]
    for node in right.undefined(edits.created):
        raise ModelError(
            f"A product leaves the state of {right.graph.parts[node].name!r} open, "
            "and no reactant has that part to take it from."
        )
    for node, number in enumerate(edits.nodes):
        parent, partner = right.graph.parents[node], right.graph.bonds[node]
        parent = NONE if parent == NONE else edits.nodes[parent]
        source = origin.get(node)
        if parent != (NONE if source is None else left.graph.parents[source]):
            edits.parents[number] = parent
        if partner > node and (source is None or left.graph.bonds[source] != edits.nodes[partner]):
            edits.bonds.append((number, edits.nodes[partner]))
        if source is not None:
            if left.graph.parts[source] != right.graph.parts[node]:
                edits.parts[source] = right.graph.parts[node]
            _compare_states(edits, left, source, right, node)
            _compare_bonds(edits, left, source, right, node, fate, product_of)
    for relation, conditions in right.clauses:
        clause = Clause(relation, frozenset(Condition(edits.nodes[n], s) for n, s in conditions))
        if clause not in left.clauses:
            raise ModelError(f"An '{relation}' list leaves the state of a product open.")
    return edits


def _compare_states(edits: Edits, left: Pattern, source: int, right: Pattern, node: int) -> None:
    before, after = left.allowed.get(source), right.allowed.get(node)
    if after is None or (before is not None and before <= after):
        return
    if len(after) == 1:
        edits.states[source] = right.graph.states[node]
    elif before is None or before & after:
        left.allowed[source] = after if before is None else before & after
    else:
        name = right.graph.parts[node].name
        raise ModelError(f"It changes {name!r} to one of several values, without saying which.")


def _compare_bonds(
    edits: Edits,
    left: Pattern,
    source: int,
    right: Pattern,
    node: int,
    fate: dict[int, int],
    product_of: list[int],
) -> None:
    old, new = left.graph.bonds[source], right.graph.bonds[node]
    before, after = left.bound.get(source), right.bound.get(node)
    if old != NONE:
        partner = fate.get(old)
        # A bond that the products are silent on stays, unless its ends part.
        stays = partner is not None and (
            new == partner
            or (
                new == right.graph.bonds[partner] == NONE
                and False not in (after, right.bound.get(partner))
                and product_of[node] == product_of[partner]
            )
        )
        if not stays:
            edits.released.append(source)
        before = stays
    elif new != NONE and before is None:
        left.bound[source] = False
    elif (new != NONE or after is False) and before is not False:
        edits.released.append(source)
        edits.frees_others = True
    if after and before is None:
        left.bound[source] = True
    elif after and not before:
        name = right.graph.parts[node].name
        raise ModelError(f"It binds the site {name!r}, without saying to what.")
