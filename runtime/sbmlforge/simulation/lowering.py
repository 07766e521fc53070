"""Turns a system's math into nodes of the graph."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Mapping
from typing import Any, Literal, TypeAlias

from ..errors import LimitError, ModelError, UnsupportedError
from ..math import Apply, Call, Constant, Lambda, Malformed, Math, Name, Number, Symbol, inlining
from ..math.arithmetic import AVOGADRO, CONSTANTS
from . import operators
from .derivatives import gradients
from .graph import LEAF, LT, ONE, PAST, RATE, TIME, ZERO, Node
from .layout import FIRST, HISTORY, START, Layout
from .system import System

# Definitions refer to each other in chains too long for recursion. So a step that needs another
# one yields its name, and is resumed with the result.
_Task: TypeAlias = tuple[Literal["value", "rate", "initial value"], str]
_Step: TypeAlias = Generator[_Task, Node, Node]


class Lowering:
    """Each variable is lowered once, when something first needs it."""

    def __init__(self, system: System, layout: Layout) -> None:
        self.layout = layout
        self.graph = layout.graph
        self.given: dict[str, Node] = {}
        """For each variable that an initial value reads: the cell that keeps the given value."""
        self.overridden: dict[str, Node] = {}
        """For each variable with an `initial`: the cell that is 1 where the given value wins."""
        self.delayed: dict[Node, int] = {}
        """The cells whose past is read, each with its column in the history."""
        self.past_times: dict[Node, None] = {}
        self.sealed = False
        """Set once runs may exist, whose cells and history cannot gain variables."""
        self._functions = system.functions
        self._inliner = inlining.Inliner(system.functions)
        self._bodies: dict[tuple[str, int], tuple[tuple[str, ...], list[Math]]] = {}
        self._expansion = 0
        self._values = dict(layout.cells)
        self._done: dict[str, dict[str, Node]] = {
            "value": self._values,
            "rate": {},
            "initial value": {},
        }
        self._at_start = {START: self.graph.number(math.inf)}
        self._terms: dict[str, list[tuple[Math, str]]] = {}
        for reaction in system.reactions:
            for name, coefficient in reaction.stoichiometry:
                self._terms.setdefault(name, []).append((coefficient, reaction.id))
        self._fast = {reaction.id for reaction in layout.fast}
        self._solved = {*layout.unknowns, *(n for r in layout.fast for n, _ in r.stoichiometry)}

    def node(self, expression: Math | str) -> Node:
        """The value of an expression, or of the variable with this id."""
        if isinstance(expression, str):
            return self._result(("value", expression))
        return self._run(None, self._math(expression.post_order(), {}))

    def rate(self, name: str) -> Node:
        """The time derivative of a state, as if no reaction were fast."""
        return self._result(("rate", name))

    def slow_rate(self, name: str) -> Node:
        """The time derivative of a state, without the fast reactions."""
        return self._run(None, self._rate(name, without=self._fast))

    def initial(self, name: str) -> Node:
        """A stored variable's value at the initial time or before, from the `given` cells."""
        return self._result(("initial value", name))

    def _result(self, task: _Task) -> Node:
        known = self._done[task[0]].get(task[1])
        return self._run(task, self._begin(task)) if known is None else known

    def _run(self, task: _Task | None, step: _Step) -> Node:
        active = {task: step}
        result: Any = None
        while active:
            task, step = next(reversed(active.items()))
            try:
                needed = step.send(result)
            except StopIteration as stop:
                result = stop.value
                active.popitem()
                if task:
                    self._done[task[0]][task[1]] = result
                continue
            except (ModelError, UnsupportedError) as error:
                if task is None:
                    raise
                raise type(error)(f"In the {task[0]} of {task[1]!r}: {error}") from None
            result = self._done[needed[0]].get(needed[1])
            if result is None:
                if needed in active:
                    chain = [*active, needed][list(active).index(needed) :]
                    cycle = " -> ".join(link[1] for link in chain if link)
                    raise ModelError(
                        f"The {needed[0]} of {needed[1]!r} depends on itself: {cycle}."
                    )
                active[needed] = self._begin(needed)
        return int(result)

    def _begin(self, task: _Task) -> _Step:
        kind, name = task
        if kind == "value":
            assignment = self.layout.variable(name).assignment
            assert assignment is not None  # stored variables are known from the start
            return self._math(assignment.post_order(), {})
        return self._rate(name) if kind == "rate" else self._initial(name)

    def _math(self, order: list[Math], scope: Mapping[str, Node]) -> _Step:
        graph, values = self.graph, self._values
        stack: list[Node] = []
        for node in order:
            if isinstance(node, Name):
                found = scope[node.id] if node.id in scope else values.get(node.id)
                if found is None:
                    self.layout.variable(node.id)
                    found = yield "value", node.id
                stack.append(found)
            elif isinstance(node, Apply | Call):
                start = len(stack) - len(node.args)
                operands = stack[start:]
                if isinstance(node, Call):
                    parameters, body = self._body(node)
                    found = yield from self._math(
                        body, dict(zip(parameters, operands, strict=True))
                    )
                elif node.operator == "delay":
                    operators.check_count("delay", len(operands), 2, 2)
                    found = yield from self._delay(*operands)
                elif node.operator == "rateOf":
                    operators.check_count("rateOf", len(operands), 1, 1)
                    found = yield from self._rate_of(*operands)
                else:
                    found = operators.apply(graph, node.operator, operands)
                stack[start:] = [found]
            else:
                stack.append(self._leaf(node))
        return stack[0]

    def _leaf(self, node: Math) -> Node:
        match node:
            case Number(value):
                return self.graph.number(value)
            case Symbol("time"):
                return TIME
            case Symbol("avogadro"):
                return self.graph.number(AVOGADRO)
            case Constant(name) if name in CONSTANTS:
                return self.graph.number(CONSTANTS[name])
            case Symbol(name) | Constant(name):
                raise UnsupportedError(f"The symbol {name!r} cannot be simulated.")
            case Malformed(reason):
                raise ModelError(f"The math is malformed: {reason}")
        raise ModelError("A lambda has no value until it is called.")

    def _body(self, call: Call) -> tuple[tuple[str, ...], list[Math]]:
        """A function's parameters, and its body with no call left in it."""
        key = (call.function, len(call.args))
        if key not in self._bodies:
            function = self._functions.get(call.function)
            if isinstance(function, Lambda) and len(function.parameters) == len(call.args):
                self._bodies[key] = function.parameters, function.body.post_order()
            if key not in self._bodies or Call in map(type, self._bodies[key][1]):
                self._bodies.pop(key, None)
                names = tuple(f"\0{index}" for index in range(len(call.args)))
                inlined = self._inliner(Call(call.function, map(Name, names)))
                self._bodies[key] = names, inlined.post_order()
        self._expansion += len(self._bodies[key][1]) * (not self.sealed)
        if self._expansion > (limit := 20 * inlining.EXPANSION_LIMIT):
            raise LimitError(
                f"Expanding the calls of {call.function!r} passes the limit of {limit:,} nodes "
                "(20 times sbmlforge.math.inlining.EXPANSION_LIMIT)."
            )
        return self._bodies[key]

    def _rate(self, name: str, without: frozenset[str] | set[str] = frozenset()) -> _Step:
        terms = []
        if (rate := self.layout.variables[name].rate) is not None:
            terms.append((ONE, (yield from self._math(rate.post_order(), {}))))
        for coefficient, reaction in self._terms.get(name, ()):
            if reaction in without:
                continue
            if isinstance(coefficient, Number):
                factor = self.graph.number(coefficient.value)
            else:
                factor = yield from self._math(coefficient.post_order(), {})
            speed = self._values.get(reaction)
            terms.append((factor, (yield "value", reaction) if speed is None else speed))
        return self.graph.total(terms)

    def _rate_of(self, operand: Node) -> _Step:
        graph, layout = self.graph, self.layout
        below = graph.below([operand])
        if any(graph.nodes[node][0] == PAST for node in below):
            raise UnsupportedError("The rate of change of a delayed value cannot be simulated.")
        moving = [node for node in below if graph.varies[node] and not graph.depths[node]]
        terms = []
        for leaf, slope in gradients(graph, [operand], moving)[0].items():
            if leaf == TIME:
                terms.append((ONE, slope))
            elif leaf not in layout.ids:
                raise UnsupportedError("A second derivative of an unknown cannot be simulated.")
            elif layout.ids[leaf] in self._solved:
                terms.append((slope, layout.slope(leaf)))
            else:
                terms.append((slope, (yield "rate", layout.ids[leaf])))
        rate = graph.total(terms)
        return graph.operation(RATE, rate, rate, rate) if rate != ZERO else ZERO

    def _initial(self, name: str) -> _Step:
        graph, layout = self.graph, self.layout
        given = self.given[name] = graph.input()
        initial = layout.variables[name].initial
        if initial is None:
            return given
        value = yield from self._math(initial.post_order(), {})
        for leaf in self._variables_below(value, self._at_start):
            self._at_start[leaf] = yield "initial value", layout.ids[leaf]
        self.overridden[name] = graph.input()
        return graph.select(self.overridden[name], given, graph.substitute(value, self._at_start))

    def _delay(self, operand: Node, lag: Node) -> _Step:
        """The operand, with the past of each variable in place of its present."""
        graph = self.graph
        then = graph.sub(TIME, lag)
        early = graph.compare(LT, then, START)
        replaced = {TIME: then}
        # Nothing has a rate before the initial time.
        special: dict[int, Callable[[Node], Node]] = {RATE: lambda r: graph.select(early, ZERO, r)}
        for leaf in self._variables_below(operand, replaced):
            name = self.layout.ids[leaf]
            if self.sealed and leaf not in self.delayed:
                raise UnsupportedError(f"The model itself does not delay {name!r}: it has no past.")
            before = graph.substitute((yield "initial value", name), {TIME: then}, special)
            column = graph.number(float(self.delayed.setdefault(leaf, len(self.delayed))))
            after = graph.operation(PAST, HISTORY, column, then)
            replaced[leaf] = graph.select(early, before, after)
        result = graph.substitute(operand, replaced, special)
        for node in graph.below([result]):
            if graph.nodes[node][0] == PAST and not self.sealed:
                self.past_times[graph.nodes[node][3]] = None
        # A negative lag would read the future.
        return graph.select(graph.compare(LT, lag, ZERO), graph.nan, result)

    def _variables_below(self, root: Node, skip: Mapping[Node, Node]) -> list[Node]:
        graph, layout = self.graph, self.layout
        leaves = [node for node in graph.below([root], skip) if graph.nodes[node][0] == LEAF]
        if any(leaf >= FIRST and graph.varies[leaf] and leaf not in layout.ids for leaf in leaves):
            raise UnsupportedError(
                "The rate of change of a variable that an algebraic equation or a fast reaction "
                "determines cannot be delayed, or give an initial value."
            )
        return [leaf for leaf in leaves if leaf in layout.ids]
