"""Sends independent repeats to other processes."""

from __future__ import annotations

import pickle
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from ...parallel import Workers
from ..calculation import Array
from ..notices import collecting, warn
from .executor import Executor, Notes, Scope
from .plan import Outcome, Repeat, parts

_FEW = 16
"""An inner task with fewer simulations is not worth a journey in each repeat of the outer one."""


class _Chunk(NamedTuple):
    task: str
    scope: Scope
    positions: range
    values: Mapping[str, Array]


class _Shipment:
    """A job as bytes, which stay the same between calls, so that a worker compiles it once."""

    def __init__(self, executor: Executor) -> None:
        self._job = pickle.dumps(executor.job)

    @cached_property
    def executor(self) -> Executor:
        return Executor(pickle.loads(self._job))


def _work(shipment: _Shipment, chunk: _Chunk) -> tuple[list[list[Outcome]], Notes, list[str]]:
    messages: list[str] = []
    with collecting(messages):
        executor = shipment.executor
        executor.notes = Notes()
        plan = next(part for part in parts(executor.job.plan) if part.id == chunk.task)
        assert isinstance(plan, Repeat)
        outcomes = executor.repeats(plan, chunk.scope, chunk.positions, chunk.values)
    return outcomes, executor.notes, messages


class Spreader:
    """The `spread` hook of an executor."""

    def __init__(self, executor: Executor, workers: Workers) -> None:
        self._executor = executor
        self._workers = workers

    @cached_property
    def _shipment(self) -> _Shipment:
        return _Shipment(self._executor)

    def __call__(
        self, plan: Repeat, scope: Scope, values: Mapping[str, Array]
    ) -> list[list[Outcome]]:
        top = plan is self._executor.job.plan
        inner = [step.task for step in plan.steps if isinstance(step.task, Repeat)]
        finer = any(self._is_independent(task) and task.count >= _FEW for task in inner)
        if not self._is_independent(plan) or (finer and plan.count < _FEW):
            return []
        if plan.count < 2 or (not top and plan.simulations < _FEW):
            return []
        # The last repeat of an inner task runs here: what follows goes on from its state.
        chunks = [
            _Chunk(plan.id, scope, span, {k: v[span.start : span.stop] for k, v in values.items()})
            for span in self._workers.split(plan.count if top else plan.count - 1)
        ]

        def done(chunk: _Chunk) -> None:
            self._executor.tick(len(chunk.positions) * (plan.simulations // plan.count))

        outcomes = []
        for part, notes, messages in self._workers.map(_work, self._shipment, chunks, done):
            outcomes += part
            self._executor.notes.add(notes)
            for message in messages:
                warn(message)
        return outcomes

    def _is_independent(self, plan: Repeat) -> bool:
        """Whether each repeat begins by resetting every model whose state could have changed."""
        return plan.reset and plan.models == self._executor.job.plan.models
