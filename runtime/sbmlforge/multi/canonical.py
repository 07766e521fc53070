"""Canonical forms: two site graphs get the same key exactly if they are isomorphic.

Most complexes are trees, which are coded by folding leaves into their neighbours. What remains
of a graph with rings is ordered by colour refinement, with a search among the nodes left tied.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import Any, NamedTuple

from .graph import NONE, Graph, Place

_Links = list[list[tuple[str, int]]]


class Canonical(NamedTuple):
    key: str
    order: list[int]
    """The nodes, in an order that depends on the key alone."""
    places: list[Place]
    """The place of each node, with the sides numbered as in the key."""


def canonical(graph: Graph) -> Canonical:
    labels = [
        f"{part[1]}:{part[0]}~{state}"
        for part, state in zip(graph.parts, graph.states, strict=True)
    ]
    distinct = set(graph.places)
    if len(distinct) == 1:
        key, order = _code(graph, labels)
        compartment = graph.places[0].compartment
        return Canonical(f"@{compartment} {key}", order, [Place(compartment)] * len(labels))
    forms = []
    for renamed in _renumberings(distinct):
        places = [renamed[place] for place in graph.places]
        placed = [f"{label}@{c}#{side}" for label, (c, side) in zip(labels, places, strict=True)]
        forms.append(Canonical(*_code(graph, placed), places))
    return min(forms)


def _renumberings(places: set[Place]) -> Iterator[dict[Place, Place]]:
    """Every way to number the sides of each compartment from zero."""
    groups = [[p for p in places if p.compartment == c] for c in {p.compartment for p in places}]
    for choice in product(*map(permutations, groups)):
        yield {p: Place(p.compartment, side) for group in choice for side, p in enumerate(group)}


def _code(graph: Graph, labels: list[str]) -> tuple[str, list[int]]:
    """Fold the leaves inwards, a layer at a time, then order what is left."""
    parents, bonds = graph.parents, graph.bonds
    count = len(labels)
    degree = [0] * count
    others = [0] * count  # the exclusive or of the remaining neighbours: at a leaf, that one
    for node in range(count):
        if (parent := parents[node]) != NONE:
            degree[node] += 1
            degree[parent] += 1
            others[node] ^= parent
            others[parent] ^= node
        if (partner := bonds[node]) != NONE:
            degree[node] += 1
            others[node] ^= partner

    folded: dict[int, list[tuple[str, int]]] = {}

    def text(node: int) -> str:
        branches = folded.get(node)
        if branches is None:
            return labels[node]
        branches.sort()
        return f"{labels[node]}({','.join([code for code, _ in branches])})"

    leaves = [node for node in range(count) if degree[node] == 1]
    while leaves:
        # Two leaves that hold only each other are the centre of a tree, and both stay.
        leaves = [leaf for leaf in leaves if degree[leaf] == 1 and degree[others[leaf]] > 1]
        following = []
        for leaf in leaves:
            holder = others[leaf]
            link = "<" if parents[leaf] == holder else "!" if bonds[leaf] == holder else ">"
            folded.setdefault(holder, []).append((link + text(leaf), leaf))
            degree[leaf] = NONE
            degree[holder] -= 1
            others[holder] ^= leaf
            if degree[holder] == 1:
                following.append(holder)
        leaves = following

    order = [node for node in range(count) if degree[node] != NONE]
    if len(order) == 1:
        key = text(order[0])
    else:
        key, order = _code_core(graph, order, [text(node) for node in order])
    for node in order:
        if node in folded:
            order += [branch for _, branch in folded[node]]
    return key, order


def _code_core(graph: Graph, core: list[int], texts: list[str]) -> tuple[str, list[int]]:
    number = {node: i for i, node in enumerate(core)}
    links: _Links = [[] for _ in core]
    for i, node in enumerate(core):
        if (parent := number.get(graph.parents[node])) is not None:
            links[i].append(("<", parent))
            links[parent].append((">", i))
        if (partner := number.get(graph.bonds[node])) is not None:
            links[i].append(("!", partner))

    best: tuple[str, list[int]] | None = None
    automorphisms: list[dict[int, int]] = []
    # Each entry: the colours, the nodes singled out so far, and the siblings tried before.
    stack: list[tuple[list[int], tuple[int, ...], list[int]]] = [(_ranks(texts), (), [])]
    while stack:
        colours, path, tried = stack.pop()
        if path:
            chosen = path[-1]
            if not _orbit(chosen, path[:-1], automorphisms).isdisjoint(tried):
                continue
            tried.append(chosen)
            colours = [2 * colour + (i != chosen) for i, colour in enumerate(colours)]
        colours = _refine(colours, links)
        order = sorted(range(len(core)), key=colours.__getitem__)
        tied = next((colours[i] for rank, i in enumerate(order) if colours[i] != rank), None)
        if tied is not None:
            siblings: list[int] = []
            stack += [(colours, (*path, i), siblings) for i in order if colours[i] == tied]
            continue
        key = ";".join(
            texts[i] + "".join(sorted(f"{link}{colours[j]}" for link, j in links[i])) for i in order
        )
        if best is None or key < best[0]:
            best = key, order
        elif key == best[0]:
            automorphisms.append(dict(zip(order, best[1], strict=True)))
    assert best is not None
    return best[0], [core[i] for i in best[1]]


def _ranks(values: Sequence[Any]) -> list[int]:
    rank = {value: i for i, value in enumerate(sorted(set(values)))}
    return [rank[value] for value in values]


def _refine(colours: list[int], links: _Links) -> list[int]:
    """Split the colours by those of the neighbours, until nothing changes."""
    while True:
        refined = _ranks(
            [
                (colour, tuple(sorted([(link, colours[j]) for link, j in neighbours])))
                for colour, neighbours in zip(colours, links, strict=True)
            ]
        )
        if max(refined) + 1 in (len(set(colours)), len(colours)):
            return refined
        colours = refined


def _orbit(node: int, fixed: Sequence[int], automorphisms: list[dict[int, int]]) -> set[int]:
    usable = [a for a in automorphisms if all(a[i] == i for i in fixed)]
    orbit, pending = {node}, [node]
    for member in pending:
        images = {automorphism[member] for automorphism in usable} - orbit
        orbit |= images
        pending += images
    return orbit
