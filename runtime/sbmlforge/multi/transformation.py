"""A reaction rule in one direction, and its application to complexes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from .edits import compare
from .graph import NONE, Graph, Place, subtree
from .mapping import correspond
from .matching import Complex, Embedding, Matcher
from .patterns import Pattern, merge
from .symmetry import symmetry


class Side(NamedTuple):
    """The reactants or the products of a rule."""

    patterns: list[Pattern]
    """One for each complex."""
    ids: list[str]
    """The instance id of each of their nodes, or ""."""


class Match(NamedTuple):
    complex: Complex
    image: Embedding


class Transformation:
    """Turns complexes that match the reactant patterns into products.

    `maps` pairs nodes of the two sides, numbered through all patterns of a side.
    """

    def __init__(
        self, reactants: Side, products: Side, maps: Iterable[tuple[Sequence[int], Sequence[int]]]
    ) -> None:
        left, right = merge(reactants.patterns), merge(products.patterns)
        reactant_of = [i for i, p in enumerate(reactants.patterns) for _ in p.graph.parts]
        product_of = [i for i, p in enumerate(products.patterns) for _ in p.graph.parts]
        origin = correspond(left, right, maps, (reactants.ids, products.ids))
        edits = self._edits = compare(left, right, origin, product_of)
        self._left, self._right = left.graph, right.graph

        whole = {*edits.deleted, *edits.parts, *edits.parents} & {*left.graph.molecules()}
        # As in BioNetGen, a reactant of which nothing remains goes with all that is bound to it.
        self._consumed = set(reactant_of) - {reactant_of[node] for node in origin.values()}
        edits.deleted = [n for n in edits.deleted if reactant_of[n] not in self._consumed]
        self.symmetry = symmetry(left, right, edits, reactant_of)

        self._starts = [reactant_of.index(i) for i in range(len(reactants.patterns))]
        self._centres: list[list[int]] = []
        self._matchers: list[Matcher] = []
        centre, groups = edits.centre(), edits.copies(left)
        for pattern, start in zip(reactants.patterns, self._starts, strict=True):
            own = range(start, start + len(pattern.graph))
            narrowed = Pattern(
                pattern.graph,
                {n - start: states for n, states in left.allowed.items() if n in own},
                {n - start: bound for n, bound in left.bound.items() if n in own},
                pattern.clauses,
            )
            self._centres.append([n - start for n in own if n in centre])
            entire = [n - start for n in own if n in whole]
            copies = [[n - start for n in group] for group in groups if group[0] in own]
            self._matchers.append(Matcher(narrowed, self._centres[-1], entire, copies))

        self._anchors: list[list[int]] = [[] for _ in products.patterns]
        self._moves: list[tuple[int, Place]] = []
        for node in right.graph.molecules():
            self._anchors[product_of[node]].append(edits.nodes[node])
        for node, source in origin.items():
            if NONE in (left.graph.parents[source], right.graph.parents[node]):
                self._moves.append((source, right.graph.places[node]))
        if all(left.graph.places[source] == place for source, place in self._moves):
            self._moves = []
        only_adds = not (edits.released or edits.deleted or edits.parents or self._consumed)
        only_adds = only_adds and not edits.created and len(self._anchors) == 1
        self._stays_whole = only_adds and len(self._starts) == 1
        self.only_joins = only_adds and len(self._starts) > 1
        """The one product is as large as the reactants together."""

    @property
    def arity(self) -> int:
        return len(self._matchers)

    def matches(self, position: int, target: Complex) -> list[Match]:
        """One match for each distinct place in `target` where this reactant can be acted on."""
        centre = self._centres[position]
        found: dict[tuple[int, ...], Match] = {}
        for image in self._matchers[position].embeddings(target):
            found.setdefault(tuple([image[node] for node in centre]), Match(target, image))
            if not centre:
                break
        return list(found.values())

    def apply(self, matches: Sequence[Match]) -> list[Graph] | None:
        """The products, in the rule's order. None if they do not part as the rule says."""
        graph, at, spans = self._assemble(matches)
        edits = self._edits
        for number, node in enumerate(edits.created, len(self._left)):
            right = self._right
            at[number] = graph.add(right.parts[node], NONE, right.places[node], right.states[node])
        for node, state in edits.states.items():
            graph.states[at[node]] = state
        for node, part in edits.parts.items():
            graph.parts[at[node]] = part
        for node, parent in edits.parents.items():
            graph.parents[at[node]] = NONE if parent == NONE else at[parent]
        for node in edits.released:
            graph.unbind(at[node])
        for first, second in edits.bonds:
            graph.bind(at[first], at[second])
        if self._stays_whole and not self._moves:
            return [graph]

        gone = {node for position in self._consumed for node in spans[position]}
        if edits.deleted:
            children = graph.children()
            gone.update(*[subtree(children, at[node]) for node in edits.deleted])
        for node in gone:
            graph.unbind(node)
            graph.parents[node] = NONE
        pieces = [piece for piece in graph.pieces() if piece[0] not in gone]
        piece_of = {node: i for i, piece in enumerate(pieces) for node in piece}
        found = [{piece_of[at[node]] for node in anchors} for anchors in self._anchors]
        order = [i for holders in found for i in holders]
        if not len(set(order)) == len(order) == len(found):
            return None
        if len(order) < len(pieces) and not edits.frees_others:
            return None
        if self._moves:
            self._move(graph, at, spans, piece_of)
        order += [i for i in range(len(pieces)) if i not in order]
        return [graph.select(pieces[i]) for i in order]

    def _assemble(self, matches: Sequence[Match]) -> tuple[Graph, Embedding, list[range]]:
        """The reactants in one graph, the rule's nodes in it, and the nodes of each reactant."""
        graph = Graph()
        at: Embedding = {}
        spans = []
        for matcher, start, (target, image) in zip(
            self._matchers, self._starts, matches, strict=True
        ):
            offset = graph.extend(target.graph)
            spans.append(range(offset, len(graph)))
            for node, found in image.items():
                at[start + node] = offset + found
            if target.spans or self._left.places[start].side:
                # Turn the complex so that its sides are numbered as the rule's are.
                sides = matcher.sides(target, image) or {}
                for place in sorted(set(target.graph.places) - set(sides)):
                    options = (Place(place.compartment, side) for side in count())
                    sides[place] = next(p for p in options if p not in sides.values())
                graph.places[offset:] = [sides[place] for place in target.graph.places]
        return graph, at, spans

    def _move(
        self, graph: Graph, at: Embedding, spans: list[range], piece_of: dict[int, int]
    ) -> None:
        """Put molecules where the products say. What stays bound beside one goes with it."""
        before = list(graph.places)
        children = graph.children()
        moves = [
            (at[source], before[at[source]] if place == self._left.places[source] else place)
            for source, place in self._moves
        ]
        for moved, place in reversed(moves):
            for node in next(span for span in spans if moved in span):
                if before[node] == before[moved] and piece_of.get(node) == piece_of[moved]:
                    graph.places[node] = place
        for moved, place in moves:
            for node in subtree(children, graph.molecule(moved)):
                graph.places[node] = place
