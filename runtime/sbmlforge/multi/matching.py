"""Finding the ways in which a pattern fits into a complex."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from sbmlforge_bindings.multi import Relation

from ..errors import LimitError
from .canonical import Canonical
from .graph import NONE, Graph, Part, Place
from .patterns import Pattern

MAX_STEPS = 2_000_000

Embedding = dict[int, int]
"""The node of the complex that each relevant node of the pattern falls on."""


class Complex:
    """A fully defined species, with its nodes in canonical order."""

    __slots__ = ("by_kind", "children", "compartment", "graph", "key", "size", "spans")

    def __init__(self, graph: Graph, form: Canonical, compartment: str) -> None:
        self.graph = graph.select(form.order)
        self.graph.places = [form.places[node] for node in form.order]
        self.key = form.key
        self.compartment = compartment
        self.size = graph.parents.count(NONE)
        self.spans = len(set(form.places)) > 1
        self.children = self.graph.children()
        self.by_kind: dict[str, list[int]] = {}
        for node, part in enumerate(self.graph.parts):
            self.by_kind.setdefault(part.kind, []).append(node)


class _Step(NamedTuple):
    node: int
    link: Literal["start", "child", "parent", "bond"]
    """How the node is reached from `source`."""
    source: int
    part: Part
    states: frozenset[str] | None
    bound: bool | None
    after: int
    """An interchangeable sibling, whose image must come first."""
    followers: int
    """How many such siblings come after it."""


class Matcher:
    """A pattern, prepared for matching.

    Parts that the pattern says nothing about are skipped, unless they are among `wanted`. Of the
    embeddings that only swap identical siblings, or the nodes of a group in `copies`, one is
    found. The nodes in `whole` match only molecules, the others also a part of the same type.
    """

    def __init__(
        self,
        pattern: Pattern,
        wanted: Collection[int] = (),
        whole: Collection[int] = (),
        copies: Iterable[Sequence[int]] = (),
    ) -> None:
        graph = self._graph = pattern.graph
        self._pattern = pattern
        self._whole = whole
        self.molecules = graph.molecules()
        pinned = {*wanted, *(c.node for clause in pattern.clauses for c in clause.conditions)}
        pinned.update(node for node, partner in enumerate(graph.bonds) if partner != NONE)
        self._pinned = self._with_parents(pinned)
        relevant = self._with_parents({*pinned, *self.molecules, *pattern.allowed, *pattern.bound})
        self._children = [[n for n in nodes if n in relevant] for nodes in graph.children()]
        self._repeats = 1
        after = {later: earlier for group in copies for earlier, later in pairwise(group)}
        self._steps = self._plan(after | self._order_twins())
        self._kinds = {step.part.kind for step in self._steps}

    def count(self, target: Complex) -> int:
        """In how many ways the pattern fits, with every order of identical parts."""
        return self._repeats * sum(1 for _ in self.embeddings(target, every_copy=True))

    def embeddings(self, target: Complex, every_copy: bool = False) -> Iterator[Embedding]:
        """Unless `every_copy` is set, a feature that is only tested tries one copy per state."""
        if not self._kinds <= target.by_kind.keys():
            return
        steps = self._steps
        image: Embedding = {}
        used: set[int] = set()
        stack = [iter(self._candidates(steps[0], target, image, used))]
        for _ in range(MAX_STEPS):
            step = steps[len(stack) - 1]
            used.discard(image.pop(step.node, NONE))
            candidate = next(stack[-1], NONE)
            if candidate == NONE:
                stack.pop()
                if not stack:
                    return
                continue
            image[step.node] = candidate
            used.add(candidate)
            if len(stack) < len(steps):
                step = steps[len(stack)]
                options = self._candidates(step, target, image, used)
                if step.states and step.node not in self._pinned and not every_copy:
                    options = sorted({target.graph.states[n]: n for n in options[::-1]}.values())
                stack.append(iter(options))
            elif self._accepts(target, image):
                yield dict(image)
        raise LimitError(f"Matching a pattern to a complex takes more than {MAX_STEPS:,} steps.")

    def occurrences(self, target: Complex) -> int:
        """How many different sets of molecules match."""
        images = self.embeddings(target)
        return len({frozenset([image[node] for node in self.molecules]) for image in images})

    def _with_parents(self, nodes: set[int]) -> set[int]:
        found = {NONE}
        for node in nodes:
            while node not in found:
                found.add(node)
                node = self._graph.parents[node]
        return found

    def _order_twins(self) -> dict[int, int]:
        shapes: dict[object, int] = {}
        shape: dict[int, int] = {}
        after = {}
        for node in reversed(range(len(self._graph))):  # children come after their parents
            groups: dict[int, list[int]] = {}
            for child in self._children[node]:
                group = groups.setdefault(shape[child], [])
                if group:
                    after[child] = group[-1]
                group.append(child)
                self._repeats *= len(group)
            description = (
                node in self._pinned and node + 1,
                self._graph.parts[node],
                self._pattern.allowed.get(node),
                self._pattern.bound.get(node),
                *sorted(shape[child] for child in self._children[node]),
            )
            shape[node] = shapes.setdefault(description, len(shapes))
        return after

    def _plan(self, after: dict[int, int]) -> list[_Step]:
        """Depth first. Bonds leave the fewest choices, and wanted nodes must have every choice."""
        graph, pattern = self._graph, self._pattern
        steps: dict[int, _Step] = {}
        followers: dict[int, int] = {}
        for later, earlier in sorted(after.items(), reverse=True):
            followers[earlier] = followers.get(later, 0) + 1
        stack: list[tuple[int, Literal["start", "child", "parent", "bond"], int]]
        stack = [(node, "start", NONE) for node in reversed(self.molecules)]
        while stack:
            node, link, source = stack.pop()
            if node == NONE or node in steps:
                continue
            states, bound = pattern.allowed.get(node), pattern.bound.get(node)
            order = after.get(node, NONE), followers.get(node, 0)
            steps[node] = _Step(node, link, source, graph.parts[node], states, bound, *order)
            children = sorted(
                self._children[node], key=lambda n: (graph.bonds[n] == NONE, n not in self._pinned)
            )
            stack += [(child, "child", node) for child in reversed(children)]
            stack += [(graph.parents[node], "parent", node), (graph.bonds[node], "bond", node)]
        return list(steps.values())

    def _candidates(
        self, step: _Step, target: Complex, image: Embedding, used: set[int]
    ) -> list[int]:
        graph = target.graph
        node, link, source, part, states, bound, after, followers = step
        options: Sequence[int]
        if link == "child":
            options = target.children[image[source]]
        elif link == "start":
            options = target.by_kind[part.kind]
        else:
            options = [(graph.bonds if link == "bond" else graph.parents)[image[source]]]
        least = image.get(after, NONE)
        parent = image.get(self._graph.parents[node])
        partner = image.get(self._graph.bonds[node])
        fitting = [
            option
            for option in options
            if option > least
            and graph.parts[option][0] == part.kind
            and (graph.parts[option][1] == part.role or not part.role)
            and (states is None or graph.states[option] in states)
            and (bound is None or bound == (graph.bonds[option] != NONE))
            and (parent is None or graph.parents[option] == parent)
            and (partner is None or graph.bonds[option] == partner)
            and option not in used
        ]
        return fitting[:-followers] if followers else fitting

    def _accepts(self, target: Complex, image: Embedding) -> bool:
        graph = target.graph
        if any(graph.parents[image[node]] != NONE for node in self._whole):
            return False
        for relation, conditions in self._pattern.clauses:
            held = [graph.states[image[node]] in states for node, states in conditions]
            if not (any(held) if relation == Relation.OR else not all(held)):
                return False
        return self.sides(target, image) is not None

    def sides(self, target: Complex, image: Embedding) -> dict[Place, Place] | None:
        """The pattern's place for each place that it falls on, or None if they do not agree."""
        found: dict[Place, Place] = {}
        for node in self.molecules:
            wanted, actual = self._graph.places[node], target.graph.places[image[node]]
            if wanted.compartment == actual.compartment:
                if found.setdefault(actual, wanted) != wanted:
                    return None
            elif wanted.compartment != target.compartment:
                return None
        return found if len(set(found.values())) == len(found) else None
