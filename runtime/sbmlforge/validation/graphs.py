"""Graph algorithms, without recursion: a chain of rules can be as long as the model."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)
_STEPS_SHOWN = 8


def components(edges: Mapping[N, Collection[N]]) -> Iterator[list[N]]:
    """The strongly connected components, each after those that it leads to (Tarjan)."""
    rank: dict[N, int] = {}
    low: dict[N, int] = {}  # only for the nodes that are still open
    opened: list[N] = []
    for start in edges:
        if start in rank:
            continue
        rank[start] = low[start] = len(rank)
        path = [(start, iter(edges[start]), len(opened))]
        opened.append(start)
        while path:
            node, successors, position = path[-1]
            for successor in successors:
                if successor in low:
                    low[node] = min(low[node], rank[successor])
                elif successor not in rank and successor in edges:
                    rank[successor] = low[successor] = len(rank)
                    path.append((successor, iter(edges[successor]), len(opened)))
                    opened.append(successor)
                    break
            else:
                path.pop()
                if low[node] < rank[node]:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                    continue
                component = opened[position:]
                del opened[position:]
                for member in component:
                    del low[member]
                yield component


def tangles(edges: Mapping[N, Collection[N]]) -> Iterator[list[N]]:
    """The components that hold a cycle."""
    return (c for c in components(edges) if len(c) > 1 or c[0] in edges[c[0]])


def cycle_through(start: N, tangle: Collection[N], edges: Mapping[N, Collection[N]]) -> list[N]:
    """A shortest cycle that begins and ends at one node of a tangle."""
    members = set(tangle)
    reached_from: dict[N, N] = {}
    queue = deque([start])
    while start not in reached_from:
        node = queue.popleft()
        for successor in edges[node]:
            if successor in members and successor not in reached_from:
                reached_from[successor] = node
                queue.append(successor)
    cycle = [start, reached_from[start]]
    while cycle[-1] != start:
        cycle.append(reached_from[cycle[-1]])
    return cycle[::-1]


def cycles(edges: Mapping[N, Collection[N]]) -> Iterator[list[N]]:
    """One cycle of each tangle, so that one mistake gives one report."""
    return (cycle_through(tangle[0], tangle, edges) for tangle in tangles(edges))


def chain(steps: Sequence[str]) -> str:
    """A path in words: `a -> b -> a`."""
    shown = [*steps[: _STEPS_SHOWN - 2], "...", steps[-1]] if len(steps) > _STEPS_SHOWN else steps
    return " -> ".join(shown)


def matching(options: Sequence[Sequence[N]]) -> dict[N, int]:
    """A largest choice of one distinct node for each list of options, as node to list."""
    taken: dict[N, int] = {}
    chosen: dict[int, N] = {}
    hopeless: set[N] = set()  # what a failed search reached can never be freed
    for start in range(len(options)):
        reached_from: dict[N, int] = {}
        queue = deque([start])
        free: list[N] = []
        while queue and not free:
            index = queue.popleft()
            for node in options[index]:
                if node not in reached_from and node not in hopeless:
                    reached_from[node] = index
                    if node not in taken:
                        free.append(node)
                        break
                    queue.append(taken[node])
        if not free:
            hopeless.update(reached_from)
        while free:
            node = free.pop()
            index = reached_from[node]
            if index in chosen:
                free.append(chosen[index])
            taken[node], chosen[index] = index, node
    return taken
