"""Finds the points in time that a solver must not step over.

A *watch* is a node that is constant between jumps: a comparison, or a rounded value. A jump is
located by bisection on "some watch has changed", which finds the first one provided that no watch
has changed and changed back. *Guides* see to that: they are extra watches that jump wherever a
function of time turns round.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from .derivatives import gradients
from .graph import (
    ABS,
    CALL,
    DIV,
    EQ,
    FMOD,
    JUMPS,
    LE,
    LT,
    ON_PAST,
    ON_STATE,
    ON_TIME,
    ONE,
    PAST,
    STEPS,
    TIME,
    ZERO,
    Graph,
    Node,
)
from .layout import HISTORY

_PERIODIC = {CALL["sin"], CALL["cos"], CALL["tan"]}


class Watches(NamedTuple):
    nodes: list[Node]
    restarting: int
    """The number of leading nodes whose jump is one of the rates, and so restarts the solver."""
    reads_state: bool = False


def find_watches(
    graph: Graph,
    rates: Sequence[Node],
    equations: Sequence[Node],
    conditions: Sequence[Node],
    clocks: dict[Node, Node],
) -> tuple[Watches, Watches]:
    """The watches that can be foreseen from time alone, and those to check after each step.

    `clocks` has the rate of each state that grows in step with time. A rate that switches on other
    states is left to the solver's error control, since it may switch back and forth without end.
    """
    jumping = [node for node in (*rates, *equations, *conditions) if graph.varies[node] & JUMPS]
    if not jumping:
        return Watches([], 0), Watches([], 0)
    speeds = {TIME: ONE, **clocks}
    timed = set(speeds)  # what reads time or a clock
    mixed: set[Node] = set()  # what reads any other state
    for node in graph.below(jumping):
        op, *operands = graph.nodes[node]
        if not timed.isdisjoint(operands):
            timed.add(node)
        if op == PAST or not mixed.isdisjoint(operands) or (not op and node not in speeds):
            mixed.update([node] if graph.varies[node] else [])

    ahead, behind = [], []
    in_equations = _jumps(graph, equations)
    for watch, source in (_jumps(graph, rates) | in_equations).items():
        if graph.varies[source] & ~JUMPS == ON_TIME:
            ahead.append(watch)
        elif source in timed or watch in in_equations:
            behind.append(watch)
    others = _jumps(graph, conditions)

    def guides(watches: Sequence[Node]) -> list[Node]:
        return _guides(graph, watches, timed, mixed, speeds)

    checked = [*behind, *others]
    reads_state = any(graph.varies[watch] & (ON_STATE | ON_PAST) for watch in checked)
    return (
        Watches(list(dict.fromkeys(ahead + guides(ahead))), len(ahead)),
        Watches(list(dict.fromkeys(checked + guides(checked))), len(behind), reads_state),
    )


def _jumps(graph: Graph, roots: Sequence[Node]) -> dict[Node, Node]:
    """The watches for the jumps of these nodes, each with the node whose jumps it shows."""
    found = {}
    for node in graph.below([root for root in roots if graph.varies[root] & JUMPS]):
        op, a, b, c = graph.nodes[node]
        if not graph.varies[node]:
            continue
        if op == EQ:
            found[graph.compare(LT, a, b)] = found[graph.compare(LE, a, b)] = node
        elif op in STEPS:
            found[node] = node
        elif op == FMOD:
            # Not trunc(a / b), whose rounding can put the jump at a neighbouring float.
            turns = graph.div(graph.sub(a, node), b)
            found[graph.call("floor", graph.add(turns, graph.number(0.5)))] = node
        elif op == PAST:
            found[graph.operation(PAST, HISTORY, graph.number(-1.0), c)] = c
    return found


def _guides(
    graph: Graph,
    watches: Sequence[Node],
    timed: set[Node],
    mixed: set[Node],
    speeds: dict[Node, Node],
) -> list[Node]:
    guides, measured = [], []
    for node in graph.below(watches):
        if node not in timed:
            continue
        op, a, b, _ = graph.nodes[node]
        if op in _PERIODIC:
            # Eighths of a turn, so that the product of two waves is followed too.
            guides.append(graph.call("floor", graph.div(a, graph.number(math.pi / 4))))
        elif op == ABS or (op == DIV and b in timed):
            guides.append(graph.compare(LT, b, ZERO))
        elif op in STEPS and node not in mixed:
            measured.append(graph.sub(a, b) if op <= EQ else a)
    for gradient in gradients(graph, measured, speeds):
        slope = graph.total((speeds[leaf], slope) for leaf, slope in gradient.items())
        if graph.varies[slope]:
            guides.append(graph.compare(LT, slope, ZERO))
    return guides
