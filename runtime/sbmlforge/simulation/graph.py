"""Expressions as one shared graph, in which equal subexpressions are the same node.

A node is an int. It is larger than its operands, so sorting nodes orders them for evaluation, and
it is the index of the node's own cell in a run's array of values.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping
from typing import TypeAlias

from ..errors import LimitError

Node: TypeAlias = int

NODE_LIMIT = 5_000_000
"""The distinct operations that a system may have, with its Jacobian and its delayed copies."""

# Operations. A comparison gives 1.0 or 0.0. RATE is the identity, and marks a `rateOf`.
LEAF, ADD, SUB, MUL, DIV, SELECT, LT, LE, EQ, RATE = range(10)
FUNCTIONS = (
    *("power", "past", "fmod", "floor", "ceil", "trunc", "fabs", "sqrt", "exp", "log", "log10"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"),
    *("asinh", "acosh", "atanh", "tgamma", "digamma"),
)
CALL = {name: RATE + 1 + index for index, name in enumerate(FUNCTIONS)}
"""The operation that calls each function."""
POWER, PAST, FMOD, FLOOR, CEIL, TRUNC, ABS = (CALL[name] for name in FUNCTIONS[:7])
STEPS = frozenset({LT, LE, EQ, FLOOR, CEIL, TRUNC})
"""The operations whose value is constant between jumps."""
CURVES = frozenset({DIV, *CALL.values()} - STEPS - {PAST, FMOD})

# What a node varies with between events. A node with none of these is called constant.
ON_TIME = 1
ON_STATE = 2
ON_PAST = 4
JUMPS = 8

TIME, ZERO, ONE = range(3)


class Graph:
    """Builds nodes. It simplifies only where IEEE 754 gives the same value, NaN included."""

    def __init__(self) -> None:
        self.nodes: list[tuple[int, Node, Node, Node]] = []
        """The operation and three operands. Where there are fewer, the first one fills in."""
        self.varies: list[int] = []
        self.depths: list[int] = []
        self.defaults: dict[Node, float] = {}
        """The value that each leaf starts with."""
        self.literals: dict[Node, float] = {}
        self._known: dict[object, Node] = {}
        self.input(0.0, ON_TIME)
        self._truths = {self.number(0.0), self.number(1.0)}

    def __len__(self) -> int:
        return len(self.nodes)

    def input(self, default: float = 0.0, varies: int = 0) -> Node:
        """A new leaf, whose value a run supplies."""
        node = len(self.nodes)
        self.nodes.append((LEAF, node, node, node))
        self.varies.append(varies)
        self.depths.append(0)
        self.defaults[node] = default
        return node

    def number(self, value: float) -> Node:
        key = value if value and value == value else repr(value)  # tells -0.0 from 0.0
        node = self._known.get(key)
        if node is None:
            node = self._known[key] = self.input(value)
            self.literals[node] = value
        return node

    def operation(self, op: int, a: Node, b: Node, c: Node) -> Node:
        key = (op, a, b, c)
        node = self._known.get(key)
        if node is None:
            node = self._known[key] = len(self.nodes)
            if node > NODE_LIMIT:
                raise LimitError(
                    f"The equations need more than {NODE_LIMIT:,} operations "
                    "(sbmlforge.simulation.graph.NODE_LIMIT)."
                )
            varies, depths = self.varies, self.depths
            mask = varies[a] | varies[b] | varies[c]
            if op >= LT:
                if op == PAST:
                    mask |= ON_PAST
                elif mask and (op in STEPS or op == FMOD):
                    mask |= JUMPS
                if op <= EQ:
                    self._truths.add(node)
            self.nodes.append(key)
            varies.append(mask)
            depths.append(max(depths[a], depths[b], depths[c]) + 1)
        return node

    def add(self, a: Node, b: Node) -> Node:
        if a > b:
            a, b = b, a
        if a == ZERO or b == ZERO:
            return a + b - ZERO
        if a in self.literals and b in self.literals:
            return self.number(self.literals[a] + self.literals[b])
        return self.operation(ADD, a, b, a)

    def sub(self, a: Node, b: Node) -> Node:
        return a if b == ZERO else self.operation(SUB, a, b, a)

    def mul(self, a: Node, b: Node) -> Node:
        if a > b:
            a, b = b, a
        if a == ONE or b == ONE:
            return a + b - ONE
        return self.operation(MUL, a, b, a)

    def div(self, a: Node, b: Node) -> Node:
        return a if b == ONE else self.operation(DIV, a, b, a)

    def neg(self, a: Node) -> Node:
        if a in self.literals:
            return self.number(-self.literals[a])
        return self.mul(self.number(-1.0), a)

    def power(self, a: Node, b: Node) -> Node:
        if b == ONE:
            return a
        return self.mul(a, a) if self.literals.get(b) == 2 else self.operation(POWER, a, b, a)

    def call(self, function: str, a: Node) -> Node:
        return self.operation(CALL[function], a, a, a)

    def compare(self, op: int, a: Node, b: Node) -> Node:
        return self.operation(op, a, b, a)

    def truth(self, a: Node) -> Node:
        """1.0 for any value but zero."""
        return a if a in self._truths else self.negation(self.compare(EQ, a, ZERO))

    def negation(self, a: Node) -> Node:
        return self.select(a, ZERO, ONE)

    def select(self, condition: Node, a: Node, b: Node) -> Node:
        """`a` where the condition holds, else `b`. Both are always computed."""
        if a == b or condition == ONE:
            return a
        if condition == ZERO:
            return b
        node = self.operation(SELECT, self.truth(condition), a, b)
        if a in self._truths and b in self._truths:
            self._truths.add(node)
        return node

    def total(self, terms: Iterable[tuple[Node, Node]]) -> Node:
        """The sum of coefficient times value."""
        total = ZERO
        for coefficient, value in terms:
            if self.literals.get(coefficient) == -1:
                total = self.sub(total, value)
            else:
                total = self.add(total, self.mul(coefficient, value))
        return total

    @property
    def nan(self) -> Node:
        return self.number(math.nan)

    def below(self, roots: Iterable[Node], skip: Container[Node] = ()) -> list[Node]:
        """The roots and all that they read, in order, without looking into `skip`."""
        nodes = self.nodes
        seen: set[Node] = set()
        stack = list(roots)
        while stack:
            node = stack.pop()
            if node not in seen and node not in skip:
                seen.add(node)
                op, a, b, c = nodes[node]
                if op:
                    stack += (a, b) if a == c else (a, b, c)
        return sorted(seen)

    def substitute(
        self,
        root: Node,
        replaced: dict[Node, Node],
        special: Mapping[int, Callable[[Node], Node]] = {},
    ) -> Node:
        """Rebuild `root` over other nodes. `replaced` maps them, and gains what is rebuilt.

        `special` has a last say on each rebuilt node of some operations.
        """
        for node in self.below([root], replaced):
            op, a, b, c = self.nodes[node]
            new = self.operation(op, replaced[a], replaced[b], replaced[c]) if op else node
            replaced[node] = special[op](new) if op in special else new
        return replaced[root]
