"""Species in BioNetGen's notation."""

from __future__ import annotations

import re
from collections.abc import Mapping

from sbmlforge_bindings.multi import Relation

from .graph import NONE, Graph, subtree
from .patterns import Pattern


def word(name: str) -> str:
    """A name as BioNetGen, or an SBML id, can hold it."""
    return re.sub(r"[^A-Za-z0-9_]+", "_", name)


def format_complex(graph: Graph, states: Mapping[str, str], placed: bool = False) -> str:
    """A fully defined complex. `states` gives the name of each feature value."""
    sites = [n for n, part in enumerate(graph.parts) if part.sort == "site"]
    return format_pattern(Pattern(graph, bound=dict.fromkeys(sites, False)), states, placed)


def format_pattern(pattern: Pattern, states: Mapping[str, str], placed: bool = False) -> str:
    """Molecules are sorted by name, and each lists its sites and features, however nested."""
    graph = pattern.graph
    children = graph.children()
    tested = {c.node for clause in pattern.clauses for c in clause.conditions}
    numbers: dict[int, int] = {}

    def state(node: int) -> str:
        values = pattern.allowed.get(node) or filter(None, [graph.states[node]])
        return _alternatives([states[value] for value in values])

    def bond(node: int) -> str:
        if graph.bonds[node] != NONE:
            return f"!{numbers.setdefault(min(node, graph.bonds[node]), len(numbers) + 1)}"
        return {True: "!+", False: "", None: "!?"}[pattern.bound.get(node)]

    def molecule(root: int) -> str:
        items = []
        for node, name in sorted(_names(graph, children, root).items(), key=lambda item: item[1]):
            if graph.parts[node].sort == "feature":
                text = state(node)
                shown = bool(text)
            else:
                text = "".join(state(n) for n in children[node]) + bond(node)
                shown = text != "!?"
            if shown or not tested.isdisjoint([node, *children[node]]):
                items.append(name + text)
        place = f"@{graph.places[root].compartment}" if placed else ""
        return f"{word(graph.parts[root].name)}({','.join(items)}){place}"

    roots = sorted(graph.molecules(), key=lambda node: graph.parts[node].name)
    text = ".".join(molecule(root) for root in roots)
    for relation, conditions in pattern.clauses:
        tests = [
            word(graph.parts[node].name) + _alternatives([states[value] for value in values])
            for node, values in sorted(conditions, key=lambda condition: condition.node)
        ]
        either = relation == Relation.OR
        text += f"{{{' or '.join(tests)}}}" if either else f"{{not ({' and '.join(tests)})}}"
    return text


def _alternatives(names: list[str]) -> str:
    return "~" + "|".join(sorted(map(word, names))) if names else ""


def _names(graph: Graph, children: list[list[int]], root: int) -> dict[int, str]:
    """The sites of a molecule and its features outside sites. Where names clash, paths tell."""
    paths = {root: ""}
    for node in subtree(children, root)[1:]:
        paths[node] = f"{paths[graph.parents[node]]}_{word(graph.parts[node].name)}"
    shown = [
        node
        for node in paths
        if graph.parts[node].sort == "site"
        or (graph.parts[node].sort == "feature" and graph.parts[graph.parents[node]].sort != "site")
    ]
    uses: dict[str, set[str]] = {}
    for node in shown:
        uses.setdefault(graph.parts[node].name, set()).add(paths[node])
    return {
        node: paths[node][1:] if len(uses[name := graph.parts[node].name]) > 1 else word(name)
        for node in shown
    }
