"""What is computed for events and constraints."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..errors import ModelError, UnsupportedError
from .graph import EQ, JUMPS, LT, ONE, ZERO, Node
from .lowering import Lowering
from .program import Program
from .system import Event, System


class Violation(NamedTuple):
    """The first time at which the constraint with this index did not hold."""

    time: float
    index: int  # type: ignore[assignment]
    message: str


class CompiledEvents:
    """The programs for a system's events and constraints."""

    def __init__(
        self, system: System, lowering: Lowering, targets: Mapping[str, tuple[Node, Node]]
    ) -> None:
        self.events, self.constraints = system.events, system.constraints
        self._graph = graph = lowering.graph
        self.cells: list[list[Node]] = []
        """For each event, the cells that it assigns."""
        self.details: list[Program] = []
        """For each event: its delay, its priority, its values, and the factor for each value."""
        conditions = []
        for event in system.events:
            try:
                conditions.append(graph.truth(lowering.node(event.trigger)))
                self._lower(event, lowering, targets)
            except (ModelError, UnsupportedError) as error:
                raise type(error)(f"In the event {event.id!r}: {error}") from None
        conditions += [graph.truth(lowering.node(c.condition)) for c in system.constraints]

        self.sides: dict[Node, Node] = {}
        """For each equality in a condition: which side is larger, and a cell for its last value."""
        self.watched = conditions
        self.conditions = Program(graph, self._with_crossings(conditions))
        """The triggers, then the constraints."""
        self.side_program = Program(graph, list(self.sides))

    def _lower(
        self, event: Event, lowering: Lowering, targets: Mapping[str, tuple[Node, Node]]
    ) -> None:
        for name, _ in event.assignments:
            if name not in targets:
                lowering.layout.variable(name)
                raise ModelError(f"{name!r} cannot be assigned: it is computed from other values.")
        self.cells.append([targets[name][0] for name, _ in event.assignments])
        nodes = [ZERO if m is None else lowering.node(m) for m in (event.delay, event.priority)]
        nodes += [lowering.node(value) for _, value in event.assignments]
        nodes += [targets[name][1] for name, _ in event.assignments]
        self.details.append(Program(self._graph, nodes))

    def _with_crossings(self, conditions: list[Node]) -> list[Node]:
        """Make `a == b` hold where `a` passes `b`, even if no float time has them equal."""
        graph = self._graph
        replaced = {}
        for node in graph.below(conditions):
            op, a, b, _ = graph.nodes[node]
            varies = graph.varies[a] | graph.varies[b]
            if op == EQ and varies and not varies & JUMPS:
                side = graph.sub(graph.compare(LT, b, a), graph.compare(LT, a, b))
                before = self.sides.setdefault(side, graph.input())
                crossed = graph.compare(LT, graph.mul(side, before), ZERO)
                replaced[node] = graph.select(crossed, ONE, node)
        return [graph.substitute(c, replaced) for c in conditions] if replaced else conditions
