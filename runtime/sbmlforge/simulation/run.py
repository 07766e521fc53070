"""A simulation in progress."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..errors import ArgumentError, LimitError
from .compiled import CompiledSystem, Outputs
from .event_queue import EventState
from .events import Violation
from .graph import TIME
from .integrator import Integrator
from .layout import FIRST, START
from .memory import Memory
from .native import Floats
from .options import Options

if TYPE_CHECKING:
    from scipy.sparse import csc_array

OUTPUT_LIMIT = 500_000_000
"""The numbers that one table of results may hold."""


class Snapshot(NamedTuple):
    """All that `Run.restore` needs. It suits any run of the same system."""

    values: Floats
    events: EventState
    history: Floats | None


class Run:
    """The state of a system, which can be read, changed and moved on. Use it in one thread."""

    def __init__(self, compiled: CompiledSystem, options: Options | None = None) -> None:
        self.compiled = compiled
        self.memory = Memory(compiled)
        self._integrator = Integrator(compiled, self.memory, options or Options())
        self._vector = slice(FIRST, FIRST + len(compiled.states) + len(compiled.unknowns))
        self.reset()

    @property
    def options(self) -> Options:
        return self._integrator.options

    @options.setter
    def options(self, options: Options) -> None:
        self._integrator.options = options

    @property
    def time(self) -> float:
        return float(self.memory.values[TIME])

    @property
    def violations(self) -> list[Violation]:
        """The first violation of each constraint since the reset."""
        return self._integrator.events.violations

    @property
    def state(self) -> Floats:
        """The states, then the unknowns. Assigning it does not solve for the unknowns."""
        return self.memory.values[self._vector].copy()

    @state.setter
    def state(self, state: Floats) -> None:
        self.memory.values[self._vector] = state
        self._integrator.disturb()
        self._inconsistent = True

    def reset(self, changes: Mapping[str, float] | None = None, time: float = 0.0) -> None:
        """Go back to the initial state. `changes` apply before the initial assignments."""
        integrator = self._integrator
        self.compiled.initial.reset(self.memory, changes or {}, _finite(time))
        integrator.events.reset(integrator.options.seed)
        integrator.disturb()
        if integrator.delays:
            integrator.delays.load()
        self._inconsistent = False
        self._unsolved_start = integrator.consistency is not None

    def set(self, changes: Mapping[str, float]) -> None:
        """Change present values. No initial assignment is computed again."""
        self._solve(only_start=True)
        self.compiled.initial.set(self.memory, changes)
        self._integrator.disturb()
        self._inconsistent = True

    def restart_clock(self, time: float) -> None:
        """Call the present `time`. Waiting events and the history of delays move with it."""
        self._solve(only_start=True)
        integrator, values = self._integrator, self.memory.values
        shift = _finite(time) - self.time
        values[TIME] = time
        values[START] = min(values[START] + shift, time)
        integrator.events.shift(shift)
        if integrator.delays:
            integrator.delays.load(integrator.delays.segments, shift)
        integrator.disturb(jump=False)
        self._inconsistent = True

    def save(self) -> Snapshot:
        self._solve(only_start=True)
        delays = self._integrator.delays
        history = delays.segments.copy() if delays else None
        return Snapshot(self.memory.values.copy(), self._integrator.events.save(), history)

    def restore(self, saved: Snapshot) -> None:
        integrator = self._integrator
        inputs = self.compiled.initial.inputs
        self.memory.values[:inputs] = saved.values[:inputs]
        integrator.events.restore(saved.events)
        if integrator.delays:
            integrator.delays.load(saved.history)
        integrator.disturb()
        self._inconsistent, self._unsolved_start = True, False

    def settle(self) -> None:
        """Fire the events that are due now."""
        self._solve()
        self._integrator.settle()

    def integrate(self, times: Sequence[float] | Floats, outputs: Outputs) -> Floats:
        """Go on through `times`, and give a row of outputs for each, after its events."""
        program = self.compiled.outputs(outputs)
        check_output_size(len(times), len(program))
        grid = np.ascontiguousarray(times, np.float64)
        table = np.empty((len(grid), len(program)))
        if not len(grid):
            return table
        in_order = grid.ndim == 1 and (grid[1:] >= grid[:-1]).all()
        if not (in_order and self.time <= grid[0] and grid[-1] < math.inf):
            raise ArgumentError(
                f"Output times must be finite, in order, and not before the time {self.time:g}."
            )
        self._solve()
        for _ in self._integrator.advance(grid, program, table):
            pass
        return table

    def integrate_steps(self, end: float, outputs: Outputs) -> tuple[Floats, Floats]:
        """Go on to `end`, and give the time and the outputs now and after each step."""
        if _finite(end) < self.time:
            raise ArgumentError(f"The end {end:g} is before the time {self.time:g}.")
        program, grid = self.compiled.outputs(outputs), np.array([end], np.float64)
        self._solve()
        rows: dict[float, Floats] = {}
        last = np.empty((1, len(program)))
        for _ in self._integrator.advance(grid, program, last, stepwise=True):
            check_output_size(len(rows), len(program) + 20)  # a row is an object of its own
            rows[self.time] = self.memory.evaluate(program)
        rows[self.time] = last[0]
        return np.array(list(rows)), np.array(list(rows.values()))

    def evaluate(self, outputs: Outputs) -> Floats:
        """Present values. No event fires."""
        program = self.compiled.outputs(outputs)
        self._solve()
        return program(self._values())

    def __getitem__(self, name: str) -> float:
        return float(self.evaluate([name])[0])

    def rates(self, state: Floats | None = None) -> Floats:
        """The rates of the states, then the residuals of the algebraic equations."""
        program = self.compiled.rates
        with self._at(state) as values:
            return program(values)

    def jacobian(self, state: Floats | None = None) -> Floats:
        """The derivatives of `rates` with respect to `state`."""
        matrix, size = self.compiled.jacobian, len(self.compiled.rates)
        with self._at(state) as values:
            return matrix.dense(values, (size, size))

    def sparse_jacobian(self, state: Floats | None = None) -> csc_array[np.float64]:
        from scipy.sparse import csc_array

        matrix, size = self.compiled.jacobian, len(self.compiled.rates)
        with self._at(state) as values:
            return csc_array((matrix.program(values), (matrix.rows, matrix.columns)), (size, size))

    def stoichiometry(self) -> Floats:
        """The present coefficients, with a row for each state and a column for each reaction."""
        compiled, matrix = self.compiled, self.compiled.stoichiometry
        with self._at(None) as values:
            return matrix.dense(values, (len(compiled.system.reactions), len(compiled.states))).T

    @contextlib.contextmanager
    def _at(self, state: Floats | None) -> Iterator[Floats]:
        self._solve(only_start=True)
        values = self._values()
        kept = self.state
        try:
            if state is not None:
                values[self._vector] = state
            yield values
        finally:
            values[self._vector] = kept

    def _values(self) -> Floats:
        values = self.memory.fit()
        if self._integrator.delays:
            self._integrator.delays.attach()
        return values

    def _solve(self, *, only_start: bool = False) -> None:
        """Solve for the unknowns. It is put off until now so that a reset alone cannot fail."""
        consistency = self._integrator.consistency
        if consistency and self._unsolved_start:
            consistency.solve_initial(self.options)
            self._unsolved_start = False
        if consistency and self._inconsistent and not only_start:
            consistency.solve(self.options)
            self._inconsistent = False


def check_output_size(rows: int, columns: int) -> None:
    """Refuse a table that would be too large to hold."""
    if rows * max(columns, 1) > OUTPUT_LIMIT:
        raise LimitError(
            f"A result of {rows:,} rows and {columns:,} columns passes the limit of "
            f"{OUTPUT_LIMIT:,} numbers (sbmlforge.simulation.run.OUTPUT_LIMIT). "
            "Ask for fewer times or columns."
        )


def _finite(time: float) -> float:
    if not math.isfinite(time):
        raise ArgumentError(f"A time must be finite, not {time}.")
    return time
