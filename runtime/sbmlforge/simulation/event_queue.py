"""The state of the events in one run."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..errors import LimitError
from . import cascade
from .errors import SimulationError
from .events import CompiledEvents, Violation
from .graph import TIME
from .memory import Memory
from .native import Floats, address, direct

CASCADE_LIMIT = 100_000
"""The events that may be executed at one point in time."""
WAITING_LIMIT = 20_000
"""The events that may be triggered and not yet executed."""


class EventState(NamedTuple):
    """A copy of all that a queue remembers."""

    triggers: Floats
    waiting: Floats
    violated: Floats
    random: int


class EventQueue:
    """Reads and changes nothing but a run's memory. It is idle if there is no condition."""

    def __init__(self, compiled: CompiledEvents, memory: Memory) -> None:
        self._compiled, self._memory = compiled, memory
        self.is_idle = not len(compiled.conditions)
        events, counts = compiled.events, [len(cells) for cells in compiled.cells]
        width = cascade.VALUES + max(counts, default=0)
        flags = [
            cascade.PERSISTENT * event.persistent
            + cascade.KEEPS_VALUES * event.use_values_from_trigger_time
            + cascade.HAS_PRIORITY * (event.priority is not None)
            for event in events
        ]
        self.native = cascade.Queue(
            events=len(events),
            conditions=compiled.conditions.code,
            flags=np.array(flags, np.int64),
            codes=np.array([program.code.address for program in compiled.details], np.int64),
            cell_starts=np.cumsum([0, *counts], dtype=np.int64),
            cells=np.array([cell for cells in compiled.cells for cell in cells], np.int64),
            side_code=compiled.side_program.code,
            present_sides=np.zeros(len(compiled.sides)),
            side_cells=np.array(list(compiled.sides.values()), np.int64),
            sides=len(compiled.sides),
            triggers=np.zeros(len(events)),
            violated=np.zeros(len(compiled.constraints)),
            waiting=np.zeros((0, width)),
            width=width,
            holding=np.zeros(len(compiled.conditions)),
            details=np.zeros(2 * width),
        )
        self._initial = EventState(
            np.array([event.initial_value for event in events], np.float64),
            self.native.waiting,
            np.full(len(compiled.constraints), math.nan),
            0,
        )
        self.restore(self._initial)

    def reset(self, seed: int | None) -> None:
        """Forget everything. `seed` orders events of equal priority."""
        if not self.is_idle:
            self.restore(self._initial, int.from_bytes(os.urandom(8)) if seed is None else seed)

    def save(self) -> EventState:
        q = self.native
        return EventState(
            q.triggers.copy(), q.waiting[: q.count].copy(), q.violated.copy(), q.random
        )

    def restore(self, state: EventState, seed: int | None = None) -> None:
        q = self.native
        q.triggers[:], q.violated[:] = state.triggers, state.violated
        q.count = q.executed = q.crossing = q.changed = 0
        if len(state.waiting):
            self._make_room(len(state.waiting))
            q.waiting[: len(state.waiting)], q.count = state.waiting, len(state.waiting)
        q.random = state.random if seed is None else seed % 2**63

    def shift(self, duration: float) -> None:
        """Move the waiting events in time."""
        self.native.waiting[:, cascade.DUE] += duration

    @property
    def violations(self) -> list[Violation]:
        """The first violation of each constraint, the earliest first."""
        constraints = self._compiled.constraints
        times = enumerate(self.native.violated.tolist() if constraints else ())
        return sorted([Violation(t, i, constraints[i].message) for i, t in times if t == t])

    def next_stop(self, times: Floats) -> float:
        """When the next event is due, given the output times."""
        q = self.native
        return (
            direct(cascade.next_stop)(q.address, address(times), len(times))
            if q.count
            else math.inf
        )

    def cross(self, watches: Floats) -> None:
        """Prepare `settle` for a jump. `watches` ends with the equalities' sides before it."""
        q = self.native
        if q.sides:
            q.values = self._memory.values
            cascade.cross(q, watches[-q.sides :])

    def settle(self, after_each: Callable[[], None] | None = None) -> bool:
        """Execute all that is due at the present time, and say whether anything was.

        `after_each` is called after each execution, before the triggers are read again.
        """
        if self.is_idle:
            return False
        q = self.native
        q.limit, q.pauses = CASCADE_LIMIT, after_each is not None
        while True:
            q.values = self._memory.values
            status = direct(cascade.settle)(q.address)
            if status == cascade.SETTLED:
                changed, q.changed = q.changed, False
                return bool(changed)
            if status == cascade.FULL and q.count < WAITING_LIMIT:
                self._make_room(min(2 * q.count + 16, WAITING_LIMIT))
            elif status != cascade.EXECUTED:
                raise self._failure(status)
            elif after_each:
                after_each()

    def _make_room(self, rows: int) -> None:
        q = self.native
        if rows > q.capacity:
            q.waiting = np.vstack([q.waiting, np.zeros((rows - q.capacity, q.width))])
            q.capacity = rows

    def _failure(self, status: int) -> SimulationError | LimitError:
        q = self.native
        name, now = self._compiled.events[q.culprit].id, float(q.values[TIME])
        if status in (cascade.BAD_DELAY, cascade.BAD_PRIORITY):
            what = "delay" if status == cascade.BAD_DELAY else "priority"
            value = q.details[cascade.DELAY if what == "delay" else cascade.PRIORITY]
            return SimulationError(
                f"At time {now:g}, the event {name!r} has the {what} {value:g}.", now
            )
        limit, what, constant = CASCADE_LIMIT, "executed", "CASCADE_LIMIT"
        if status == cascade.FULL:
            limit, what, constant = WAITING_LIMIT, "waiting", "WAITING_LIMIT"
        return LimitError(
            f"More than {limit:,} events are {what} at time {now:g}, among them {name!r}. They may "
            f"trigger each other without end (sbmlforge.simulation.event_queue.{constant})."
        )
