"""Which part of a rule's reactants becomes which part of its products."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import permutations

from .graph import NONE, subtree
from .patterns import Pattern

_MAX_TRIALS = 5040


def correspond(
    left: Pattern,
    right: Pattern,
    stated: Iterable[tuple[Sequence[int], Sequence[int]]],
    ids: tuple[Sequence[str], Sequence[str]],
) -> dict[int, int]:
    """For each node of the products that a reactant provides, that reactant's node.

    `stated` pairs the nodes that the model's component maps name, and `ids` gives the instance id
    of each node on either side. What the maps leave open goes by equal ids, then by the fewest
    changes, then by order.
    """
    mapping = _Mapping(left, right, ids)
    # A map of an inner part overrides what the map of its parent would imply.
    for sources, products in sorted(stated, key=lambda pair: -max(pair[1], default=0)):
        if len(sources) == len(products) == 1:
            mapping.join(sources[0], products[0])
        else:
            mapping.pair(sources, products)
    for product, source in list(mapping.origin.items()):
        mapping.join_parents(source, product)
    mapping.pair(left.graph.molecules(), right.graph.molecules())
    mapping.pair_across_levels()
    return mapping.origin


class _Mapping:
    def __init__(
        self, left: Pattern, right: Pattern, ids: tuple[Sequence[str], Sequence[str]]
    ) -> None:
        self.left, self.right = left, right
        self.left_ids, self.right_ids = ids
        self.left_children, self.right_children = left.graph.children(), right.graph.children()
        self.origin: dict[int, int] = {}
        self.taken: set[int] = set()

    def join(self, source: int, product: int) -> None:
        """Make `source` become `product`, and each of its parts the like part."""
        if source in self.taken or product in self.origin:
            return
        self.origin[product] = source
        self.taken.add(source)
        sources, products = self.left_children[source], self.right_children[product]
        for part in dict.fromkeys(self.right.graph.parts[node] for node in products):
            olds = [n for n in sources if self.left.graph.parts[n] == part and n not in self.taken]
            news = [n for n in products if self.right.graph.parts[n] == part]
            if part.sort == "feature":
                self._join_copies(olds, news)
            else:
                for old, new in zip(olds, [n for n in news if n not in self.origin], strict=False):
                    self.join(old, new)
        if self.left.graph.parts[source].kind != self.right.graph.parts[product].kind:
            self.pair(sources, products)

    def _join_copies(self, olds: list[int], news: list[int]) -> None:
        """Copies of a feature have no identity, so as many as possible keep their state."""
        waiting: dict[frozenset[str], list[int]] = {}
        for old in reversed(olds):
            if old in self.left.allowed:
                waiting.setdefault(self.left.allowed[old], []).append(old)
        for new in news:
            if same := waiting.get(self.right.allowed.get(new, frozenset())):
                self.join(same.pop(), new)
        olds = [n for n in olds if n not in self.taken]
        for old, new in zip(olds, [n for n in news if n not in self.origin], strict=False):
            self.join(old, new)

    def join_parents(self, source: int, product: int) -> None:
        """A map between two sites also says that their molecules are the same."""
        left, right = self.left.graph, self.right.graph
        while NONE not in (source := left.parents[source], product := right.parents[product]):
            if left.parts[source].kind != right.parts[product].kind:
                return
            self.join(source, product)

    def pair(self, sources: Sequence[int], products: Sequence[int]) -> None:
        """Join the free nodes of equal type."""
        left, right = self.left.graph, self.right.graph
        groups: list[tuple[list[int], list[int]]] = []
        for kind in dict.fromkeys(right.parts[node].kind for node in products):
            olds = [n for n in sources if left.parts[n].kind == kind and n not in self.taken]
            news = [n for n in products if right.parts[n].kind == kind and n not in self.origin]
            old_ids, new_ids = [self.left_ids[n] for n in olds], [self.right_ids[n] for n in news]
            for new, id in zip(news, new_ids, strict=True):
                if id and old_ids.count(id) == new_ids.count(id) == 1:
                    self.join(olds[old_ids.index(id)], new)
            olds = [n for n in olds if n not in self.taken]
            news = [n for n in news if n not in self.origin]
            if olds and news:
                groups.append((olds, news))
        # Unambiguous types go first, so that their bonds can decide among the others.
        for olds, news in sorted(groups, key=lambda group: len(group[0]) + len(group[1])):
            for old, new in self._fewest_changes(olds, news):
                self.join(old, new)

    def _fewest_changes(self, olds: list[int], news: list[int]) -> list[tuple[int, int]]:
        count = min(len(olds), len(news))
        if not 1 < math.perm(max(len(olds), len(news)), count) <= _MAX_TRIALS:
            return list(zip(olds, news, strict=False))
        if len(olds) > count:
            trials = [list(zip(order, news, strict=True)) for order in permutations(olds, count)]
        else:
            trials = [list(zip(olds, order, strict=True)) for order in permutations(news, count)]
        return min(trials, key=self._changes)

    def _changes(self, pairs: list[tuple[int, int]]) -> int:
        saved = self.origin, self.taken
        self.origin, self.taken = dict(self.origin), set(self.taken)
        for old, new in pairs:
            self.join(old, new)
        left, right = self.left, self.right
        count = 0
        for new, old in self.origin.items():
            count += left.allowed.get(old) != right.allowed.get(new)
            count += left.bound.get(old) != right.bound.get(new)
            count += left.graph.bonds[old] != self.origin.get(right.graph.bonds[new], NONE)
            count += left.graph.places[old] != right.graph.places[new]
        self.origin, self.taken = saved
        return count

    def pair_across_levels(self) -> None:
        """A molecule may become a part of another, and a part may be set free or handed on."""
        left, right = self.left.graph, self.right.graph
        kept = {left.molecule(node) for node in self.taken if left.molecule(node) in self.taken}
        loose = [n for n in range(len(left)) if left.molecule(n) not in kept]
        for node, part in enumerate(right.parts):
            if node in self.origin or part.sort == "feature":
                continue
            parent = right.parents[node]
            if parent == NONE or self.right.undefined(subtree(self.right_children, node)):
                self.pair(loose, [node])
            else:
                self.pair([n for n in loose if left.parents[n] == NONE], [node])
