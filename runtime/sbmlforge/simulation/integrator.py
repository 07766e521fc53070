"""Drives the compiled loop, and does what it hands back: events, restarts and failures."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from . import cascade, stepping
from .compiled import CompiledSystem
from .errors import SimulationError
from .event_queue import EventQueue
from .graph import TIME
from .layout import START
from .memory import Memory
from .native import Floats
from .options import Options
from .program import Program
from .solvers import Solver, create_solver
from .stepping import Stepping, Watcher

if TYPE_CHECKING:
    from .consistency import Consistency
    from .delays import Delays

# Between pauses the loop does about this many operations on the rates: some tens of milliseconds.
_WORK_PER_CALL = 2_000_000
# The failures that are forgiven between two output times. A DAE is forgiven anew whenever it has
# come this fraction of the time further.
_RETRIES = 3
_PROGRESS = 1e-7
_PATIENCE = 3000  # steps, before their pace is judged


class Integrator:
    """Moves the values in a memory forward in time."""

    def __init__(self, compiled: CompiledSystem, memory: Memory, options: Options) -> None:
        self._compiled, self._memory = compiled, memory
        self.options = options
        self.events = EventQueue(compiled.events, memory)
        self._stepping = Stepping(
            size=compiled.layout.size,
            first_scale=compiled.layout.first_scale,
            # A value that was solved for may be nothing but a rounding error.
            smallest_scale=1e-4 if compiled.layout.implicit else 1e-15,
        )
        self._programs: list[Program] = []
        self._solver = Solver()
        self._configured: Options | None = None
        self._stride, self._began = math.inf, 0.0
        self._must_restart = self._jumped = True
        self.consistency: Consistency | None = None
        self.delays: Delays | None = None
        if compiled.layout.implicit:
            from . import consistency

            self.consistency = consistency.Consistency(compiled, memory)
        if compiled.has_delays:
            from . import delays

            self.delays = delays.Delays(compiled, memory, self._stepping)

    def disturb(self, *, jump: bool = True) -> None:
        """Say that the solver's past no longer leads to the present values."""
        self._must_restart = True
        self._jumped |= jump

    def settle(self) -> None:
        """Fire the events that are due."""
        if self.delays:
            self.delays.attach()
        if self.events.settle(self.make_consistent if self.consistency else None):
            self.disturb()

    def make_consistent(self) -> None:
        if self.consistency:
            self.consistency.solve(self.options)

    def advance(
        self, times: Floats, outputs: Program, table: Floats, *, stepwise: bool = False
    ) -> Iterator[None]:
        """Fill `table`. Yields whenever the loop has paused, which may be after every step."""
        s = self._prepare(times, outputs, table)
        budget = 1 + _WORK_PER_CALL // (self._programs[0].cost + 200)
        budget = 1 if stepwise else min(budget, self._solver.steps_per_call)
        s.autonomous = not (stepwise or self.consistency or self.delays)
        errors: dict[int, list[SimulationError]] = {}  # by the output row that was next
        while True:
            self.settle()
            if self._must_restart:
                self._restart()
            if stepwise:
                yield
            allowed = s.budget = min(budget, self.delays.reserve()) if self.delays else budget
            s.values = self._memory.values
            s.stop = self.events.next_stop(times)
            row = s.row
            status = self._solver.advance(s)
            self._count(allowed - s.budget - (s.row - row), s.row - row, outputs)
            if status == stepping.FINISHED:
                return
            if status == stepping.TOO_MANY_STEPS:
                from .diagnosis import advice_on_steps

                cause = f"it took {s.max_steps:,} steps without reaching the next output time"
                raise self._failure(cause, advice_on_steps(self._compiled))
            if self._compiled.has_fast_reactions and self._crawls(times):
                raise self._failure(
                    "the fast reactions hardly determine their equilibrium, so the steps stay tiny",
                    "mark fewer reactions as fast, or raise max_steps",
                )
            if status < 0:
                self._recover(status, errors.setdefault(s.row, []), times[s.row])
            elif status == stepping.SWITCHED or (status == stepping.WATCHED and self.consistency):
                # Solving for the unknowns after the event could undo its trigger, so do it first.
                self.disturb(jump=self.consistency is not None)
                self.make_consistent()
            if status in (stepping.SWITCHED, stepping.WATCHED):
                self.events.cross(s.behind.before)

    def _prepare(self, times: Floats, outputs: Program, table: Floats) -> Stepping:
        s, compiled = self._stepping, self._compiled
        if not self._programs:
            equations = compiled.implicit if self.consistency else compiled
            rates, jacobian = equations.rates, equations.jacobian.program
            s.rates, s.jacobian, s.scales = rates.code, jacobian.code, compiled.scales.code
            s.tolerances, s.bad_vector = np.ones(s.size), np.zeros(s.size)
            if not self.events.is_idle:
                s.queue, s.has_events, s.handle = self.events.native, True, cascade.handle
            s.ahead, s.behind, s.windows = (
                Watcher(
                    code=program.code,
                    restarting=watches.restarting,
                    reads_state=watches.reads_state,
                    before=np.zeros(len(program)),
                    after=np.zeros(len(program)),
                )
                for watches, program in compiled.watches
            )
            self._programs = [rates, jacobian, compiled.watches[1][1]]
        self._configure(times)
        self._memory.fit()
        self._began = self._memory.values[TIME]
        s.times, s.table, s.outputs = times, table, outputs.code
        s.row, s.rows, s.steps, s.bad_element = 0, len(times), 0, 0
        return s

    def _configure(self, times: Floats) -> None:
        s, options, known = self._stepping, self.options, self._configured
        stride = math.inf
        if self._compiled.is_driven:
            # Look at the rates as often as at the outputs, within reason.
            span = float(times[-1] - self._memory.values[START])
            stride = max(span / min(max(len(times), 100), 1000), options.min_step or 0) or math.inf
        if options is known and stride == self._stride:
            return
        if options is not known:
            s.rtol, s.atol, s.max_steps = options.rtol, options.atol, min(options.max_steps, 2**62)
            if known is None or (known.method, known.backend) != (options.method, options.backend):
                self._solver = create_solver(self._compiled, self._memory, s, options)
            self.disturb(jump=False)
        self._configured, self._stride = options, stride
        self._solver.configure(self._solver_options())

    def _solver_options(self) -> Options:
        max_step, order = self.options.max_step or math.inf, self.options.max_order
        if self.delays:
            from .history import ORDER

            order = min(order or ORDER, ORDER)
        return dataclasses.replace(
            self.options, max_step=min(max_step, self._stride), max_order=order
        )

    def _restart(self) -> None:
        s = self._stepping
        s.time = s.reached = self._memory.values[TIME]
        s.started = s.cut_short = False
        if self.delays:
            self.delays.mark(jump=self._jumped)
        self._must_restart = self._jumped = False

    def _count(self, steps: int, rows: int, outputs: Program) -> None:
        rates, jacobian, watches = self._programs
        rates.count(steps + steps // 2)
        jacobian.count(steps // 20)
        watches.count(steps)
        outputs.count(rows)

    def _crawls(self, times: Floats) -> bool:
        """Whether at this pace the next output is far beyond `max_steps`."""
        s = self._stepping
        began = times[s.row - 1] if s.row else self._began
        pace = (s.time - began) / max(s.steps, 1)
        return bool(s.steps > _PATIENCE and 100 * s.max_steps * pace < times[s.row] - s.time)

    def _recover(self, status: int, errors: list[SimulationError], next_output: float) -> None:
        """Start the solver anew from its last good step, unless that has failed too often."""
        s = self._stepping
        self._memory.values[TIME] = s.time
        self.disturb(jump=False)
        advice = "try other tolerances (rtol, atol) or a smaller max_step"
        stalled = status == stepping.STALLED
        cause = (
            "the steps became too short for time to move"
            if stalled
            else self._solver.explain(status)
        )
        errors.append(self._failure(cause, advice))
        if self.consistency and s.time - (errors[0].time or 0) > _PROGRESS * abs(next_output):
            del errors[:-1]
        if self._solver.take_more_care():
            self._solver.configure(self._solver_options())
            self.make_consistent()
        elif self.consistency and len(errors) <= _RETRIES and not s.bad_element:
            # The solution of an algebraic equation may jump, and no step can follow that.
            self.consistency.hop(min(next_output, s.stop), self.options)
            self.disturb()
        elif len(errors) > _RETRIES or stalled:
            # After a stall, the first step would be so much too long that it rounds the state away.
            raise next(error for error in errors if error.time == s.time)

    def _failure(self, cause: str, advice: str) -> SimulationError:
        from .diagnosis import failure

        return failure(self._compiled, self._memory, self._stepping, cause, advice)
