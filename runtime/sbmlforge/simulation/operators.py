"""MathML's operators in terms of the graph's operations.

They mean what they mean in `sbmlforge.math.arithmetic`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from sys import maxsize as many

from ..errors import ModelError, UnsupportedError
from .graph import EQ, FMOD, LE, LT, ONE, ZERO, Graph, Node

_Builder = Callable[..., Node]


def apply(graph: Graph, operator: str, operands: Sequence[Node]) -> Node:
    """The node for an operator on these operands."""
    if operator not in _OPERATORS:
        raise UnsupportedError(f"The operator {operator!r} cannot be simulated.")
    least, most, build = _OPERATORS[operator]
    check_count(operator, len(operands), least, most)
    return build(graph, *operands)


def check_count(operator: str, count: int, least: int, most: int) -> None:
    if not least <= count <= most:
        raise ModelError(f"The operator {operator!r} cannot take {count} operands.")


def _log(g: Graph, *operands: Node) -> Node:
    ten = g.number(10.0)
    base, x = operands if len(operands) == 2 else (ten, *operands)
    if base == ten:
        return g.call("log10", x)
    general = g.div(g.call("log", x), g.call("log", base))
    return g.select(g.compare(EQ, base, ten), g.call("log10", x), general)


def _root(g: Graph, *operands: Node) -> Node:
    two = g.number(2.0)
    degree, x = operands if len(operands) == 2 else (two, *operands)
    if degree == two:
        return g.call("sqrt", x)
    odd = g.compare(EQ, g.call("fabs", g.operation(FMOD, degree, two, degree)), ONE)
    sign = g.select(_both(g, odd, g.compare(LT, x, ZERO)), g.number(-1.0), ONE)
    general = g.mul(sign, g.power(g.mul(sign, x), g.div(ONE, degree)))
    return g.select(g.compare(EQ, degree, two), g.call("sqrt", x), general)


def _both(g: Graph, a: Node, b: Node) -> Node:
    return g.truth(b) if a == ONE else g.select(a, g.truth(b), ZERO)


def _either(g: Graph, a: Node, b: Node) -> Node:
    return g.select(a, ONE, g.truth(b))


def _differ(g: Graph, a: Node, b: Node) -> Node:
    return g.select(a, g.negation(b), g.truth(b))


def _larger(g: Graph, a: Node, b: Node) -> Node:
    return g.select(g.compare(LE, b, a), a, g.select(g.compare(LT, a, b), b, g.nan))


def _smaller(g: Graph, a: Node, b: Node) -> Node:
    return g.select(g.compare(LE, a, b), a, g.select(g.compare(LT, b, a), b, g.nan))


def _piecewise(g: Graph, *operands: Node) -> Node:
    result = operands[-1] if len(operands) % 2 else g.nan
    for value, condition in reversed(list(zip(operands[::2], operands[1::2], strict=False))):
        result = g.select(condition, value, result)
    return result


def _folded(combine: Callable[[Graph, Node, Node], Node], start: Node) -> _Builder:
    def build(g: Graph, *operands: Node) -> Node:
        result = start
        for operand in operands:
            result = combine(g, result, operand)
        return result

    return build


def _chain(relation: Callable[[Graph, Node, Node], Node]) -> _Builder:
    return lambda g, *xs: _folded(_both, ONE)(g, *[relation(g, *pair) for pair in pairwise(xs)])


def _unary(function: str) -> _Builder:
    return lambda g, x: g.call(function, x)


def _trigonometry() -> dict[str, _Builder]:
    def reciprocal(function: str) -> _Builder:
        return lambda g, x: g.div(ONE, g.call(function, x))

    def of_reciprocal(function: str) -> _Builder:
        return lambda g, x: g.call(function, g.div(ONE, x))

    table = {}
    for name, partner in (("sin", "csc"), ("cos", "sec"), ("tan", "cot")):
        for h in ("", "h"):
            table[name + h] = _unary(name + h)
            table[partner + h] = reciprocal(name + h)
            table[f"arc{name}{h}"] = _unary(f"a{name}{h}")
            table[f"arc{partner}{h}"] = of_reciprocal(f"a{name}{h}")
    return table


# The least and the most operands, and the builder.
_OPERATORS: dict[str, tuple[int, int, _Builder]] = {
    "plus": (0, many, _folded(Graph.add, ZERO)),
    "times": (0, many, _folded(Graph.mul, ONE)),
    "minus": (1, 2, lambda g, a, b=None: g.neg(a) if b is None else g.sub(a, b)),
    "divide": (2, 2, Graph.div),
    "power": (2, 2, Graph.power),
    "root": (1, 2, _root),
    "log": (1, 2, _log),
    "abs": (1, 1, _unary("fabs")),
    "exp": (1, 1, _unary("exp")),
    "ln": (1, 1, _unary("log")),
    "floor": (1, 1, _unary("floor")),
    "ceiling": (1, 1, _unary("ceil")),
    "factorial": (1, 1, lambda g, x: g.call("tgamma", g.add(x, ONE))),
    "quotient": (2, 2, lambda g, a, b: g.call("trunc", g.div(a, b))),
    "rem": (2, 2, lambda g, a, b: g.operation(FMOD, a, b, a)),
    "max": (1, many, lambda g, *xs: reduce(lambda a, b: _larger(g, a, b), xs)),
    "min": (1, many, lambda g, *xs: reduce(lambda a, b: _smaller(g, a, b), xs)),
    "eq": (0, many, _chain(lambda g, a, b: g.compare(EQ, a, b))),
    "neq": (2, 2, lambda g, a, b: g.negation(g.compare(EQ, a, b))),
    "lt": (0, many, _chain(lambda g, a, b: g.compare(LT, a, b))),
    "leq": (0, many, _chain(lambda g, a, b: g.compare(LE, a, b))),
    "gt": (0, many, _chain(lambda g, a, b: g.compare(LT, b, a))),
    "geq": (0, many, _chain(lambda g, a, b: g.compare(LE, b, a))),
    "and": (0, many, _folded(_both, ONE)),
    "or": (0, many, _folded(_either, ZERO)),
    "xor": (0, many, _folded(_differ, ZERO)),
    "not": (1, 1, Graph.negation),
    "implies": (2, 2, lambda g, a, b: _either(g, g.negation(a), b)),
    "piecewise": (0, many, _piecewise),
    **{name: (1, 1, build) for name, build in _trigonometry().items()},
}
