"""Finds the points in time that a solver must not step over.

A *watch* is a node that is constant between jumps: a comparison, or a rounded value. A jump is
located by bisection on "some watch has changed", which finds the first one provided that no watch
has changed and changed back. *Guides* see to that: they are extra watches that jump wherever a
watched value turns round.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .derivatives import gradients
from .graph import (
    ABS,
    ADD,
    CALL,
    DIV,
    EQ,
    FMOD,
    JUMPS,
    LE,
    LEAF,
    LT,
    MUL,
    ON_PAST,
    ON_STATE,
    ON_TIME,
    ONE,
    PAST,
    POWER,
    STEPS,
    SUB,
    TIME,
    ZERO,
    Graph,
    Node,
)
from .layout import HISTORY

_PERIODIC = {CALL["sin"], CALL["cos"], CALL["tan"]}
_CENTRED = {CALL["exp"], CALL["tanh"], CALL["atan"], CALL["cosh"], POWER}
_POLYNOMIAL = {LEAF, ADD, SUB, MUL, POWER}
_HIGHEST_DEGREE = 6
_NEAR = 0.01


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
    clocks: Mapping[Node, Node],
    others: Mapping[Node, Node] = {},
) -> tuple[Watches, Watches]:
    """The watches that can be foreseen from time alone, and those to check after each step.

    `clocks` has the rate of each state that grows in step with time, and `others` the other rates.
    A rate that switches on those is not watched, since it may switch back and forth without end.
    """
    ahead = _landmarks(graph, [*rates, *equations])
    in_equations, in_conditions = _jumps(graph, equations), _jumps(graph, conditions)
    in_rates = _jumps(graph, rates) | in_equations
    if not (ahead or in_rates or in_conditions):
        return Watches([], 0), Watches([], 0)
    speeds = {TIME: ONE, **clocks}
    timed = set(speeds)  # what reads time or a clock
    mixed: set[Node] = set()  # what reads any other state
    for node in graph.below([*in_rates, *in_rates.values(), *in_conditions, *ahead]):
        op, *operands = graph.nodes[node]
        if not timed.isdisjoint(operands):
            timed.add(node)
        if op == PAST or not mixed.isdisjoint(operands) or (not op and node not in speeds):
            mixed.update([node] if graph.varies[node] else [])

    behind = []
    for watch, source in in_rates.items():
        if graph.varies[source] & ~JUMPS == ON_TIME:
            ahead.append(watch)
        elif source in timed or watch in in_equations:
            behind.append(watch)
    ahead = list(dict.fromkeys(ahead))

    def guides(watches: Sequence[Node]) -> list[Node]:
        return _guides(graph, watches, timed, mixed, {**others, **speeds})

    checked = [*behind, *in_conditions]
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
    speeds: Mapping[Node, Node],
) -> list[Node]:
    guides = []
    measures: dict[Node, Node] = {}  # what each watch is a step function of
    for node in graph.below(watches):
        op, a, b, _ = graph.nodes[node]
        if op in _PERIODIC and node in timed:
            # Eighths of a turn, so that the product of two waves is followed too.
            guides.append(graph.call("floor", graph.div(a, graph.number(math.pi / 4))))
        elif (op in (ABS, DIV) or (op == MUL and a == b)) and graph.varies[b]:
            guides.append(graph.compare(LT, b, ZERO))
        elif op in STEPS and graph.varies[node] and (op <= EQ or node not in mixed):
            measures[node] = graph.sub(a, b) if op <= EQ else a

    slopes = _slopes(graph, list(measures.values()), speeds)
    curved = []
    for (node, measure), slope in zip(measures.items(), slopes, strict=True):
        if not graph.varies[slope]:
            continue
        falls = graph.compare(LT, slope, ZERO)
        if node in mixed:
            # Only near the threshold: elsewhere the sign of a rate at rest is mere noise.
            reach = graph.mul(graph.number(_NEAR), graph.call("fabs", graph.nodes[node][1]))
            near = graph.compare(LT, graph.call("fabs", measure), reach)
            falls = graph.select(near, falls, graph.number(2.0))
        elif all(graph.nodes[n][0] in _POLYNOMIAL for n in graph.below([slope]) if n in timed):
            curved.append(slope)
        guides.append(falls)
    # Between two zeros of a polynomial lies one of its derivative.
    for _ in range(_HIGHEST_DEGREE - 2):
        curved = [slope for slope in _slopes(graph, curved, speeds) if graph.varies[slope]]
        guides += [graph.compare(LT, slope, ZERO) for slope in curved]
    return guides


def _slopes(graph: Graph, nodes: Sequence[Node], speeds: Mapping[Node, Node]) -> list[Node]:
    return [
        graph.total((speeds[leaf], slope) for leaf, slope in gradient.items())
        for gradient in (gradients(graph, nodes, speeds) if nodes else ())
    ]


def _landmarks(graph: Graph, rates: Sequence[Node]) -> list[Node]:
    """Watches for the kinks of `abs`, and for the centres of bells and sigmoids in time."""
    kinks, centres = [], []
    for node in graph.below([rate for rate in rates if graph.varies[rate] & ON_TIME]):
        op, a, b, _ = graph.nodes[node]
        if graph.varies[a] & ~JUMPS == ON_TIME:
            if op == ABS:
                kinks.append(a)
            elif op in _CENTRED or (op == MUL and a == b):
                centres.append(a)
    # Not where the argument is a wave, whose every zero would restart the solver.
    slopes = _slopes(graph, centres, {TIME: ONE})
    kinks += [a for a, slope in zip(centres, slopes, strict=True) if not graph.varies[slope]]
    # Both sides, so that x / abs(x) is never computed at zero.
    return [graph.compare(op, a, ZERO) for a in kinks for op in (LT, LE)]


def find_windows(graph: Graph, rates: Sequence[Node]) -> list[Node]:
    """For each value that the rates compare with several thresholds: how many are below it.

    If that changes by two in a step, the solver has not seen what lies between them.
    """
    thresholds: dict[Node, set[Node]] = {}
    for node in graph.below([rate for rate in rates if graph.varies[rate] & JUMPS]):
        op, a, b, _ = graph.nodes[node]
        for value, threshold in ((a, b), (b, a)) if op in (LT, LE) else ():
            if graph.varies[value] & ON_STATE and not graph.varies[value] & JUMPS:
                inner, operand, _, _ = graph.nodes[value]
                own = {threshold, graph.neg(threshold)} if inner == ABS else {threshold}
                thresholds.setdefault(operand if inner == ABS else value, set()).update(own)
    return [
        graph.total((ONE, graph.compare(LT, threshold, value)) for threshold in sorted(found))
        for value, found in thresholds.items()
        if len(found) > 1
    ]
