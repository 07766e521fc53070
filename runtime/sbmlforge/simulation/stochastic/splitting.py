"""A reversible rate law, as the propensities of its two directions.

The net rate alone does not say how often each direction fires, and that decides the noise. So a
law is split only where its form leaves no doubt.
"""

from __future__ import annotations

from collections.abc import Set
from functools import reduce

from ..graph import (
    ABS,
    ADD,
    CALL,
    DIV,
    EQ,
    LE,
    LT,
    MUL,
    ON_STATE,
    ONE,
    POWER,
    RATE,
    SELECT,
    SUB,
    ZERO,
    Graph,
    Node,
)

_NEVER_NEGATIVE = {LT, LE, EQ, ABS, CALL["exp"], CALL["sqrt"], CALL["cosh"]}
_KEEPS_SIGN = {ADD, MUL, DIV, RATE, *(CALL[name] for name in ("floor", "ceil", "trunc", "tanh"))}


def split(
    graph: Graph, rate: Node, reactants: Set[Node], products: Set[Node]
) -> tuple[Node, Node] | None:
    """The forward and the backward propensity, or None if the law cannot be split.

    It must be a product in which one factor is a difference, as `V * (kf * A - kr * B) / D`. With
    no such factor the reaction only runs forward.
    """
    factors, divisors = _factors(graph, rate)
    signed = [factor for factor in factors if not _is_positive(graph, factor)]
    moving = [factor for factor in factors if graph.varies[factor] & ON_STATE]
    if not signed and len(moving) == 1 and graph.nodes[moving[0]][0] == SUB:
        signed = moving  # with no `X` beside it, `X - 1` counts no pairs
    if not signed:
        return rate, ZERO
    gains, losses = _terms(graph, signed[0])
    if len(signed) > 1 or not all(_is_positive(graph, term) for term in (*gains, *losses)):
        return None
    factors.remove(signed[0])
    # In `A * (total - B)` the second term is no way back: it limits the way forward.
    shared, backward = (set(graph.below(nodes)) for nodes in (factors, losses))
    if shared & (reactants | products) or (backward & reactants and not backward & products):
        return None
    if products and not backward & products and any(graph.varies[n] & ON_STATE for n in losses):
        return None

    def propensity(terms: list[Node]) -> Node:
        node = graph.total((ONE, term) for term in terms)
        for factor in factors:
            node = graph.mul(node, factor)
        for divisor in divisors:
            node = graph.div(node, divisor)
        return node

    return propensity(gains), propensity(losses)


def coefficients(graph: Graph, propensity: Node) -> list[Node]:
    """The constant part of each term of its sums. `split` has taken none of them for negative."""
    found = []
    for factor in _factors(graph, propensity)[0]:
        if graph.varies[factor] and graph.nodes[factor][0] == ADD:
            for term in _terms(graph, factor)[0]:
                constants = [part for part in _factors(graph, term)[0] if not graph.varies[part]]
                found.append(reduce(graph.mul, constants, ONE))
    return found


def _factors(graph: Graph, root: Node) -> tuple[list[Node], list[Node]]:
    factors: list[Node] = []
    divisors: list[Node] = []
    stack = [root]
    while stack and len(factors) <= len(graph):  # repeated squaring shares its nodes
        node = stack.pop()
        op, a, b, _ = graph.nodes[node]
        if op == MUL and a != b and not _negated(graph, node):
            stack += (a, b)
        elif op == DIV and graph.varies[node]:
            stack.append(a)
            divisors.append(b)
        else:
            factors.append(node)
    return factors + stack, divisors


def _negated(graph: Graph, node: Node) -> tuple[Node, Node] | None:
    """The two factors of a product with a negative number, that one first."""
    op, a, b, _ = graph.nodes[node]
    pairs = ((a, b), (b, a)) if op == MUL else ()
    return next((pair for pair in pairs if graph.literals.get(pair[0], 0) < 0), None)


def _terms(graph: Graph, root: Node) -> tuple[list[Node], list[Node]]:
    """The terms of a sum that are added, and those that are subtracted."""
    terms: tuple[list[Node], list[Node]] = ([], [])
    stack = [(root, False)]
    while stack:
        node, minus = stack.pop()
        op, a, b, _ = graph.nodes[node]
        if op in (ADD, SUB) and a != b and len(stack) + sum(map(len, terms)) <= len(graph):
            stack += [(b, minus != (op == SUB)), (a, minus)]
            continue
        factors, divisors = _factors(graph, node)
        node = ONE
        for factor in factors:
            if negated := _negated(graph, factor):
                factor, minus = graph.mul(graph.neg(negated[0]), negated[1]), not minus
            elif graph.literals.get(factor, 0) < 0:
                factor, minus = graph.neg(factor), not minus
            node = graph.mul(node, factor)
        for divisor in divisors:
            node = graph.div(node, divisor)
        terms[minus].append(node)
    return terms


def _is_positive(graph: Graph, root: Node) -> bool:
    """Whether a node's form keeps it from falling below zero, given values that are not."""
    positive: dict[Node, bool] = {}
    for node in graph.below([root]):
        op, a, b, c = graph.nodes[node]
        if not op:
            positive[node] = graph.literals.get(node, 0) >= 0
        elif op in _NEVER_NEGATIVE or (op == MUL and a == b):
            positive[node] = True
        elif op == SUB:
            # `X - 1` counts the pairs of molecules, and `1 - f` is a constant share.
            number = b in graph.literals or (a in graph.literals and not graph.varies[b])
            positive[node] = number and positive[a]
        elif op == SELECT:
            positive[node] = positive[b] and positive[c]
        elif op in (POWER, DIV):
            positive[node] = positive[a]
        elif op in _KEEPS_SIGN:
            positive[node] = positive[a] and positive[b]
        else:
            positive[node] = not graph.varies[node]
    return positive[root]
