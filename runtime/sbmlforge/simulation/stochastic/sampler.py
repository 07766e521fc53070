"""Drives the compiled loop, and words its failures."""

from __future__ import annotations

import numpy as np

from ..errors import SimulationError
from ..event_queue import EventQueue
from ..graph import TIME
from ..native import Floats, direct
from ..program import Program
from ..run import Run, Snapshot
from . import chain
from .channels import Channels
from .flow import DORMAND_PRINCE, STAGES, Flow

# Between pauses the loop does about this many operations: some tens of milliseconds.
_WORK_PER_CALL = 20_000_000
_SHARED_TABLES = (
    *("leaves", "groups", "codes", "member_starts", "members", "sum_starts", "sums"),
    *("change_starts", "change_cells", "amounts_vary", "flows"),
)


class Sampler:
    """Draws trajectories that start from a run's present state, in that run's memory."""

    def __init__(
        self, channels: Channels, run: Run, times: Floats, outputs: Program, key: int
    ) -> None:
        self._channels, self._run, self._outputs = channels, run, outputs
        self._events = run.compiled.events
        self._queue = EventQueue(self._events, run.memory)
        values = run.memory.fit()
        self._start = run.save()
        origin = EventQueue(self._events, run.memory)
        origin.restore(self._start.events)
        self.violated = self._start.events.violated.copy()
        """When each constraint first failed, over all trajectories, or NaN."""
        self.starved = np.zeros(len(channels.channels), np.int64)
        """Whether each channel was ever kept from firing by a lack of reactants."""
        sides, size = list(self._events.sides), len(channels.flow)
        conditions, watches = self._events.conditions, channels.watches
        flow = Flow(
            values=values,
            cells=channels.flowing,
            rates=channels.flow.code,
            tableau=DORMAND_PRINCE,
            rtol=run.options.rtol,
            atol=run.options.atol,
            longest=run.options.max_step or (times[-1] - run.time) / 100,
            origin=np.zeros(size),
            vector=np.zeros(size),
            slopes=np.zeros(STAGES * size),
        )
        self._chain = chain.Chain(
            **{name: getattr(channels, name) for name in _SHARED_TABLES},
            values=values,
            tree=np.zeros(2 * channels.leaves),
            scratch=np.zeros(max(channels.leaves, len(conditions), len(watches))),
            amounts=channels.amounts.code,
            changes=np.zeros(len(channels.amounts)),
            outputs=outputs.code,
            starved=self.starved,
            queue=self._queue.native,
            watches=watches.code,
            watches_sides=bool(sides) and watches.nodes[-len(sides) :] == sides,
            before=np.zeros(len(watches)),
            flow=flow,
            key=key,
            generator=np.zeros(4, np.int64),
            inputs=run.compiled.initial.inputs,
            initial=self._start.values,
            origin=origin.native,
            violated=self.violated,
            has_events=len(conditions) > 0,
            times=times,
            rows=len(times),
            max_jumps=min(run.options.max_steps, 2**62),
            calls=np.zeros(len(channels.programs), np.int64),
        )

    def sample(self, runs: range) -> Floats:
        """The trajectories with these numbers. The memory is left at the end of the last."""
        c, channels = self._chain, self._channels
        c.table = table = np.empty((len(runs), c.rows, len(self._outputs)))
        c.first = c.run = runs.start
        c.last = runs.stop
        cost = channels.programs[0].cost + len(self._events.conditions) + 20
        c.budget = budget = max(1, _WORK_PER_CALL // (cost * (50 if channels.flows else 1)))
        c.values = c.flow.values = self._run.memory.fit()
        self._queue.restore(self._start.events)
        direct(chain.begin_run)(c.address)
        while True:
            self._queue.settle()
            status = direct(chain.advance)(c.address)
            if status in (chain.BAD_PROPENSITY, chain.STALLED, chain.RESTLESS):
                raise self._failure(status)
            self._count()
            if status == chain.FINISHED:
                return table
            c.budget = budget

    def _count(self) -> None:
        calls, channels = self._chain.calls, self._channels
        total = int(calls.sum())
        for group in np.flatnonzero(calls):
            channels.programs[group].count(int(calls[group]))
        for program in (self._events.conditions, channels.watches):
            program.count(total if len(program) else 0)
        channels.flow.count(total * STAGES * channels.flows)
        calls[:] = 0

    def snapshot(self) -> Snapshot:
        """The state at the end of the last trajectory."""
        values = self._run.memory.values.copy()
        return self._start._replace(values=values, events=self._queue.save())

    def _failure(self, status: int) -> SimulationError:
        c = self._chain
        time = float(c.values[TIME])
        if status == chain.STALLED:
            cause = "a rate rule or a propensity is not a finite number just after it"
        elif status == chain.RESTLESS:
            cause = (
                f"{c.max_jumps:,} events or switches came with no firing or output between them. "
                "Look for an event that triggers itself again at once, or raise max_steps"
            )
        else:
            value = c.tree[c.leaves + c.bad]
            cause = f"the propensity of {self._channels.channels[c.bad].label} is {value:g}. " + (
                "A negative propensity has no meaning: write a reaction that can run backward as "
                "two reactions, and use a law that is zero when a reactant is used up"
                if value < 0
                else "Look for a missing value or a division by zero"
            )
        return SimulationError(
            f"The stochastic simulation failed at time {time:.9g}: {cause}.", time
        )
