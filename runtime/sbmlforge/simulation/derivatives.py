"""Symbolic derivatives on the graph."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from .graph import (
    ADD,
    CALL,
    DIV,
    EQ,
    FMOD,
    LT,
    MUL,
    ONE,
    PAST,
    POWER,
    RATE,
    SELECT,
    STEPS,
    SUB,
    ZERO,
    Graph,
    Node,
)

Gradient = dict[Node, Node]
"""The derivative with respect to each leaf for which it is not zero by structure."""

_NONE: Gradient = {}


def gradients(graph: Graph, roots: Sequence[Node], leaves: Iterable[Node]) -> list[Gradient]:
    """The gradient of each root. Jumps and past values count as constant."""
    nodes = graph.nodes
    found = {leaf: {leaf: ONE} for leaf in leaves}
    order = graph.below(roots)
    # A gradient with one reader is updated in place, which keeps a long sum linear.
    readers = dict.fromkeys(order, 0)
    for node in order:
        _, a, b, c = nodes[node]
        readers[a] += 1
        readers[b] += 1
        if c != a:
            readers[c] += 1
    for root in roots:
        readers[root] += 1

    for node in order:
        op, a, b, c = nodes[node]
        if not op or op in STEPS or op == PAST:
            continue
        if op == SELECT:
            if b in found or c in found:
                db, dc = found.get(b, _NONE), found.get(c, _NONE)
                found[node] = {
                    x: graph.select(a, db.get(x, ZERO), dc.get(x, ZERO)) for x in db | dc
                }
            continue
        da, db = found.get(a, _NONE), found.get(b, _NONE)
        if not da and not db:
            continue
        if op == ADD:
            if len(da) < len(db):
                a, da, db = b, db, da
            result = da if da and readers[a] == 1 else dict(da)
            for x, slope in db.items():
                result[x] = graph.add(result[x], slope) if x in result else slope
        elif op == SUB:
            result = da if da and readers[a] == 1 else dict(da)
            for x, slope in db.items():
                result[x] = graph.sub(result.get(x, ZERO), slope)
        elif op == MUL:
            result = _chain(graph, da, b, db, a)
        elif op == DIV:
            result = dict(da)
            for x, slope in db.items():
                result[x] = graph.sub(result.get(x, ZERO), graph.mul(node, slope))
            result = {x: graph.div(slope, b) for x, slope in result.items()}
        elif op == POWER:
            by_base = graph.mul(b, graph.power(a, _less_one(graph, b))) if da else ZERO
            result = _chain(graph, da, by_base, db, _by_exponent(graph, node, a) if db else ZERO)
        elif op == FMOD:
            result = _chain(graph, da, ONE, db, graph.neg(graph.call("trunc", graph.div(a, b))))
        else:
            result = _chain(graph, da, _SLOPES[op](graph, a, node), _NONE, ZERO)
        found[node] = result
    return [found.get(root, _NONE) for root in roots]


def _chain(graph: Graph, da: Gradient, by_a: Node, db: Gradient, by_b: Node) -> Gradient:
    mul = graph.mul
    result = {x: mul(slope, by_a) for x, slope in da.items()}
    for x, slope in db.items():
        term = mul(slope, by_b)
        result[x] = graph.add(result[x], term) if x in result else term
    return result


def _less_one(g: Graph, x: Node) -> Node:
    return g.number(g.literals[x] - 1) if x in g.literals else g.sub(x, ONE)


def _by_exponent(g: Graph, power: Node, base: Node) -> Node:
    return g.select(g.compare(EQ, power, ZERO), ZERO, g.mul(power, g.call("log", base)))


def _inverse_root(g: Graph, x: Node) -> Node:
    return g.div(ONE, g.call("sqrt", x))


def _trigamma(g: Graph, x: Node) -> Node:
    step = g.mul(g.number(1e-5), g.call("fabs", x))
    rise = g.sub(g.call("digamma", g.add(x, step)), g.call("digamma", g.sub(x, step)))
    return g.div(rise, g.add(step, step))


# The slope of y = f(x).
_SLOPES: dict[int, Callable[[Graph, Node, Node], Node]] = {
    RATE: lambda g, x, y: ONE,
    CALL["fabs"]: lambda g, x, y: g.select(g.compare(LT, x, ZERO), g.number(-1.0), ONE),
    CALL["sqrt"]: lambda g, x, y: g.div(g.number(0.5), y),
    CALL["exp"]: lambda g, x, y: y,
    CALL["log"]: lambda g, x, y: g.div(ONE, x),
    CALL["log10"]: lambda g, x, y: g.div(g.number(1 / math.log(10)), x),
    CALL["sin"]: lambda g, x, y: g.call("cos", x),
    CALL["cos"]: lambda g, x, y: g.neg(g.call("sin", x)),
    CALL["tan"]: lambda g, x, y: g.add(ONE, g.mul(y, y)),
    CALL["asin"]: lambda g, x, y: _inverse_root(g, g.sub(ONE, g.mul(x, x))),
    CALL["acos"]: lambda g, x, y: g.neg(_inverse_root(g, g.sub(ONE, g.mul(x, x)))),
    CALL["atan"]: lambda g, x, y: g.div(ONE, g.add(ONE, g.mul(x, x))),
    CALL["sinh"]: lambda g, x, y: g.call("cosh", x),
    CALL["cosh"]: lambda g, x, y: g.call("sinh", x),
    CALL["tanh"]: lambda g, x, y: g.sub(ONE, g.mul(y, y)),
    CALL["asinh"]: lambda g, x, y: _inverse_root(g, g.add(g.mul(x, x), ONE)),
    CALL["acosh"]: lambda g, x, y: _inverse_root(g, g.sub(g.mul(x, x), ONE)),
    CALL["atanh"]: lambda g, x, y: g.div(ONE, g.sub(ONE, g.mul(x, x))),
    CALL["tgamma"]: lambda g, x, y: g.mul(y, g.call("digamma", x)),
    CALL["digamma"]: lambda g, x, y: _trigamma(g, x),
}
