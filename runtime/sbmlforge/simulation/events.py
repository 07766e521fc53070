"""Events: what is computed for them, and the order in which they happen."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import LimitError, ModelError, UnsupportedError
from .errors import SimulationError
from .graph import EQ, JUMPS, LT, ONE, TIME, ZERO, Node
from .lowering import Lowering
from .memory import Memory
from .program import Program
from .system import Event, System

CASCADE_LIMIT = 100_000
"""The events that may be executed at one point in time, or be waiting for their time."""

ROUNDING = 4 * math.ulp(1.0)
"""Times that differ by less than this fraction are one time: 0.1 + 0.2 is 0.3."""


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
        self._details: list[list[Node] | Program] = []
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

    def _lower(
        self, event: Event, lowering: Lowering, targets: Mapping[str, tuple[Node, Node]]
    ) -> None:
        for name, _ in event.assignments:
            if name not in targets:
                lowering.layout.variable(name)
                raise ModelError(f"{name!r} cannot be assigned: it is computed from other values.")
        self.cells.append([targets[name][0] for name, _ in event.assignments])
        self._details.append(
            [
                ZERO if event.delay is None else lowering.node(event.delay),
                ZERO if event.priority is None else lowering.node(event.priority),
                *[lowering.node(value) for _, value in event.assignments],
                *[targets[name][1] for name, _ in event.assignments],
            ]
        )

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

    def details(self, index: int) -> Program:
        """An event's delay, its priority, its values, and the factor for each value."""
        details = self._details[index]
        if isinstance(details, list):
            details = self._details[index] = Program(self._graph, details)
        return details


@dataclass(frozen=True, slots=True)
class Pending:
    """An event that has been triggered, and waits for its time."""

    time: float
    index: int
    values: list[float] | None
    """What to assign, if that was computed at the time of the trigger."""


class EventQueue:
    """The state of the events in one run. It reads and changes nothing but the run's memory."""

    def __init__(self, compiled: CompiledEvents, memory: Memory) -> None:
        self._compiled = compiled
        self._memory = memory
        self.reset(0)

    def reset(self, seed: int | None) -> None:
        """Forget everything. `seed` orders events of equal priority."""
        self.triggers = [float(event.initial_value) for event in self._compiled.events]
        self.pending: list[Pending] = []
        self.violations: list[Violation] = []
        self.seed = seed
        """The seed of the next draw."""

    @property
    def next_time(self) -> float:
        """When the earliest waiting event is due."""
        return min([p.time for p in self.pending]) if self.pending else math.inf

    def settle(self, after_each: Callable[[], None] | None = None) -> bool:
        """Execute all that is due at the present time, and say whether anything was.

        `after_each` is called after each execution, before the triggers are read again.
        """
        compiled, memory = self._compiled, self._memory
        now = float(memory.values[TIME])
        due_by = now + ROUNDING * abs(now)
        executed = 0
        while True:
            conditions = memory.evaluate(compiled.conditions).tolist()
            self._follow(conditions[: len(self.triggers)], now)
            due = [p for p in self.pending if p.time <= due_by]
            if not due:
                break
            chosen = due[0] if len(due) == 1 else self._choose(due, now)
            executed += 1
            if executed > CASCADE_LIMIT:
                raise self._too_many(f"are executed at time {now:g}", chosen.index)
            self._execute(chosen)
            if after_each:
                after_each()
        for index, holds in enumerate(conditions[len(self.triggers) :]):
            if not holds and all(v.index != index for v in self.violations):
                self.violations.append(Violation(now, index, compiled.constraints[index].message))
        return executed > 0

    def _follow(self, triggers: list[float], now: float) -> None:
        if triggers == self.triggers:
            return
        for index, event in enumerate(self._compiled.events):
            if triggers[index] > self.triggers[index]:
                self._schedule(index, event, now)
            elif triggers[index] < self.triggers[index] and not event.persistent:
                self.pending = [p for p in self.pending if p.index != index]
        self.triggers = triggers

    def _schedule(self, index: int, event: Event, now: float) -> None:
        delay, _, *values = self._details(index)
        if not delay >= 0:
            raise SimulationError(
                f"At time {now:g}, the delay of the event {event.id!r} is {delay:g}.", now
            )
        if len(self.pending) >= CASCADE_LIMIT:
            raise self._too_many(f"are waiting at time {now:g}", index)
        kept = values[: len(values) // 2] if event.use_values_from_trigger_time else None
        self.pending.append(Pending(now + delay, index, kept))

    def _choose(self, due: list[Pending], now: float) -> Pending:
        events = self._compiled.events
        indices = {p.index for p in due if events[p.index].priority is not None}
        if not indices:
            return due[0]
        priorities = {index: self._details(index)[1] for index in indices}
        for index, priority in priorities.items():
            if math.isnan(priority):
                raise SimulationError(
                    f"At time {now:g}, the priority of the event {events[index].id!r} is NaN.", now
                )
        highest = max(priorities.values())
        tied = [p for p in due if priorities.get(p.index) == highest]
        if len(tied) == 1:
            return tied[0]
        generator = random.Random(self.seed)
        self.seed = generator.getrandbits(64)
        return generator.choice(tied)

    def _execute(self, chosen: Pending) -> None:
        self.pending = [p for p in self.pending if p is not chosen]
        cells = self._compiled.cells[chosen.index]
        details = self._details(chosen.index)
        values = details[2 : 2 + len(cells)] if chosen.values is None else chosen.values
        for cell, value, factor in zip(cells, values, details[2 + len(cells) :], strict=True):
            self._memory.values[cell] = value * factor

    def _details(self, index: int) -> list[float]:
        details: list[float] = self._memory.evaluate(self._compiled.details(index)).tolist()
        return details

    def _too_many(self, what: str, index: int) -> LimitError:
        return LimitError(
            f"More than {CASCADE_LIMIT:,} events {what}, the last of them "
            f"{self._compiled.events[index].id!r}. They may trigger each other without end "
            "(sbmlforge.simulation.events.CASCADE_LIMIT)."
        )
