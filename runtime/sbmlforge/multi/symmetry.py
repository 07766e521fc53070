"""How many matches of a rule describe one and the same event."""

from __future__ import annotations

from collections.abc import Sequence

from .canonical import canonical
from .edits import Edits
from .graph import NONE, NOWHERE, Graph, Part
from .patterns import Pattern


def symmetry(left: Pattern, right: Pattern, edits: Edits, reactant_of: Sequence[int]) -> int:
    """The number of ways to permute the reactants and the reaction centre that leave the rule as
    it is: 2 for `A(d) + A(d) -> A(d!1).A(d!1)`, and for its reverse."""
    graph, reactants = _rule_graph(left, right, edits, reactant_of)
    # The matcher finds copies of a feature in one order only, so the first stands for them all.
    followers = {node for group in edits.copies(left) for node in group[1:]}
    for node in followers:
        graph.states[node] += "'"
    centre = reactants + [n for n in sorted(edits.centre() - followers) if n < len(left.graph)]
    count = 1
    # The order of a group is the product of the orbit sizes along a chain of stabilisers.
    for i, node in enumerate(centre):
        alike = [
            other
            for other in centre[i + 1 :]
            if (graph.parts[other], graph.states[other]) == (graph.parts[node], graph.states[node])
        ]
        if alike:
            keys = [_key_with_mark(graph, other) for other in (node, *alike)]
            count *= keys.count(keys[0])
        graph.states[node] += f"#{i}"
    return count


def _key_with_mark(graph: Graph, node: int) -> str:
    state, graph.states[node] = graph.states[node], "#"
    key = canonical(graph).key
    graph.states[node] = state
    return key


def pattern_graph(pattern: Pattern) -> Graph:
    """A graph whose states and further nodes say all that the pattern demands."""
    graph = Graph()
    graph.extend(pattern.graph)
    _describe(graph, pattern)
    _connect(graph)
    return graph


def _connect(graph: Graph) -> None:
    """Only a graph in one piece has a canonical form."""
    top = graph.add(Part("", "top"), NONE, NOWHERE)
    for node in graph.molecules()[:-1]:
        graph.parents[node] = top


def _describe(graph: Graph, pattern: Pattern) -> None:
    for node, states in pattern.allowed.items():
        graph.states[node] = "|".join(sorted(states))
    for node, bound in pattern.bound.items():
        graph.states[node] = "bound" if bound else "free"
    for relation, conditions in pattern.clauses:
        clause = graph.add(Part("", relation), NONE, NOWHERE)
        for node, states in conditions:
            _link(graph, clause, node, "|".join(sorted(states)), "tested")


def _link(graph: Graph, first: int, second: int, role: str, other_role: str) -> None:
    """A node has room for one bond, so any further relation goes through two new children."""
    graph.bind(
        graph.add(Part("", role), first, NOWHERE),
        graph.add(Part("", other_role), second, NOWHERE),
    )


def _rule_graph(
    left: Pattern, right: Pattern, edits: Edits, reactant_of: Sequence[int]
) -> tuple[Graph, list[int]]:
    """The whole rule as one graph, and the nodes that stand for its reactants."""
    graph = Graph()
    graph.extend(left.graph)
    for node in edits.created:
        graph.add(right.graph.parts[node], NONE, NOWHERE, "+" + right.graph.states[node])
    _describe(graph, left)
    for node, state in edits.states.items():
        graph.states[node] += f"={state}"
    for node, part in edits.parts.items():
        graph.states[node] += f"={part.role}:{part.kind}"
    for node in (*edits.released, *edits.deleted):
        graph.states[node] += "-"
    for first, second in edits.bonds:
        _link(graph, first, second, "binds", "binds")
    for node, parent in edits.parents.items():
        if parent != NONE:
            _link(graph, node, parent, "enters", "receives")
    for node in right.graph.molecules():
        graph.add(Part("", "goes"), edits.nodes[node], right.graph.places[node])
    reactants = [graph.add(Part("", "reactant"), NONE, NOWHERE) for _ in set(reactant_of)]
    for node in left.graph.molecules():
        graph.parents[node] = reactants[reactant_of[node]]
    _connect(graph)
    return graph, reactants
