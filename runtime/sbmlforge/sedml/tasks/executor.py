"""Carries out the plan of one top-level task."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...errors import Error, ModelError
from ...math import Math, Name
from .. import seeds
from ..calculation import Array, evaluate
from ..external import Data
from ..models.instance import Instance
from ..models.probes import Coefficient, Probe, Property
from .plan import (
    Assignment,
    Estimate,
    Formula,
    Job,
    Outcome,
    Plan,
    Reading,
    Record,
    Repeat,
    Simulate,
)
from .ranges import data_values

Labels = tuple[Sequence[str] | None, Sequence[str] | None]


class Scope(NamedTuple):
    """Where in the nest of repeats something runs."""

    path: tuple[int, ...] = ()
    """The position of each repeat and subtask around it."""
    ranges: Mapping[str, float] = {}
    repeats: Mapping[str, int] = {}
    assigned: tuple[tuple[Assignment, float], ...] = ()
    """What the tasks around it have set. A reset keeps these."""


@dataclass
class Notes:
    """What a run finds beside its numbers. The first finding of each kind stands."""

    labels: dict[int, Labels] = field(default_factory=dict)
    violations: dict[tuple[str, int], str] = field(default_factory=dict)

    def add(self, later: Notes) -> None:
        self.labels = later.labels | self.labels
        self.violations |= {k: v for k, v in later.violations.items() if k not in self.violations}


@dataclass
class _Layout:
    """Where each column comes from while one model is simulated."""

    outputs: list[Math] = field(default_factory=list)
    coefficients: list[Coefficient] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    """Of the outputs, then of the coefficients."""
    others: list[tuple[int, str, Probe]] = field(default_factory=list)
    """Read once, at the end: fluxes, matrices, and the last values of other models."""


class Executor:
    """Holds the state of each model of a job. The hooks are for the process that leads the run."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.notes = Notes()
        self.instances = {k: Instance(m, job.fitted.get(k)) for k, m in job.models.items()}
        self._layouts: dict[str, _Layout] = {}
        self.tick: Callable[[int], None] = lambda simulations: None
        self.estimate: Callable[[Estimate, Instance], Record] | None = None
        self.spread: Callable[[Repeat, Scope, Mapping[str, Array]], list[list[Outcome]]] | None = (
            None
        )
        """Gives the outcomes of as many of the first repeats as it likes."""

    def run(self, plan: Plan, scope: Scope) -> Outcome:
        if isinstance(plan, Repeat):
            values = self._ranges(plan, scope)
            done = self.spread(plan, scope, values) if self.spread else []
            rest = {id_: column[len(done) :] for id_, column in values.items()}
            return done + self.repeats(plan, scope, range(len(done), plan.count), rest)
        if isinstance(plan, Simulate):
            record = self._simulate(plan, scope)
        else:
            assert isinstance(plan, Estimate)
            assert self.estimate is not None
            record = self.estimate(plan, self.instances[plan.model])
        self.tick(1)
        return record

    def repeats(
        self, plan: Repeat, scope: Scope, positions: range, values: Mapping[str, Array]
    ) -> list[list[Outcome]]:
        """Run some of the repeats. `values` has each range's values for just those."""
        outcomes = []
        for offset, position in enumerate(positions):
            current = {id_: float(column[offset]) for id_, column in values.items()}
            try:
                outcomes.append(self._repeat(plan, scope, position, current))
            except Error as error:
                where = ", ".join(f"{id_} = {value:g}" for id_, value in current.items())
                raise ModelError(
                    f"repeat {position + 1} of {plan.id} ({where}): {error}"
                ) from error
        return outcomes

    def _repeat(
        self, plan: Repeat, outer: Scope, position: int, current: Mapping[str, float]
    ) -> list[Outcome]:
        if plan.reset:
            self._reset(plan, outer)
        scope = Scope(
            (*outer.path, position),
            {**outer.ranges, **current},
            {**outer.repeats, plan.id: position},
            outer.assigned,
        )
        scope = self._assign(plan.assignments, scope)
        outcomes = []
        for index, step in enumerate(plan.steps):
            inner = self._assign(step.assignments, scope._replace(path=(*scope.path, index)))
            outcomes.append(self.run(step.task, inner))
        return outcomes

    def _reset(self, plan: Repeat, scope: Scope) -> None:
        for model in plan.models:
            self.instances[model].reset()
        for change, value in scope.assigned:
            if change.model in plan.models:
                self.instances[change.model].set(change.id, value, initial=change.initial)

    def _assign(self, assignments: Sequence[Assignment], scope: Scope) -> Scope:
        for index, change in enumerate(assignments):
            inputs = self._inputs(change.formula, scope)
            value = self._value(change.formula, inputs, scope, index) * change.factor
            self.instances[change.model].set(change.id, value, initial=change.initial)
            scope = scope._replace(assigned=(*scope.assigned, (change, value)))
        return scope

    def _ranges(self, plan: Repeat, scope: Scope) -> dict[str, Array]:
        """Every value of every range. Functional ones see the models as they are at the start."""
        if plan.reset:
            self._reset(plan, scope)
        columns: dict[str, Array] = {}
        for id_, values in plan.ranges.items():
            if isinstance(values, Formula):
                inner = scope._replace(ranges={**scope.ranges, **columns})  # type: ignore[dict-item]
                random = seeds.stream(self.job.seed, self.job.plan.id, id_, *scope.path)
                column = evaluate(values.math, self._inputs(values, inner), random, (plan.count,))
                columns[id_] = np.broadcast_to(column, plan.count)
            else:
                column = data_values(values, scope.repeats) if isinstance(values, Data) else values
                columns[id_] = column[: plan.count]
        return columns

    def _inputs(self, formula: Formula, scope: Scope) -> dict[str, float]:
        values = dict(scope.ranges)
        for name, source in formula.inputs.items():
            if isinstance(source, Reading):
                values[name] = self.instances[source.model].read(source.probe)
            elif isinstance(source, Data):
                values[name] = source.scalar(scope.repeats)
            elif not isinstance(source, str):
                values[name] = source
            elif source in scope.ranges:
                values[name] = scope.ranges[source]
            else:
                raise ModelError(f"#{source} is neither a data source nor a range of this task")
        return values

    def _value(
        self, formula: Formula, inputs: Mapping[str, float], scope: Scope, index: int
    ) -> float:
        if isinstance(formula.math, Name) and formula.math.id in inputs:
            return inputs[formula.math.id]
        random = None
        if formula.random:
            random = seeds.stream(self.job.seed, self.job.plan.id, "set", index, *scope.path)
        return float(evaluate(formula.math, inputs, random))

    def _simulate(self, plan: Simulate, scope: Scope) -> Record:
        instance, layout, method = self.instances[plan.model], self._layout(plan.model), plan.method
        if plan.times is None:
            table = instance.settle(method, layout.outputs, layout.coefficients)
        else:
            seed = 0
            if method.kind == "ssa":
                own = method.seed is not None
                place = (method.seed or 0, "") if own else (self.job.seed, self.job.plan.id)
                seed = seeds.derive(*place, *scope.path)
            table = instance.advance(
                method, plan.start, plan.times, layout.outputs, layout.coefficients, seed
            )
        for violation in instance.violations():
            self.notes.violations.setdefault(
                (plan.model, violation.index),
                f"In task {self.job.plan.id}, a constraint of {plan.model} is violated at time "
                f"{violation.time:g}: {violation.message}",
            )
        record = Record(table)
        if layout.positions != list(range(len(self.job.columns))):
            record.table = np.full((len(table), len(self.job.columns)), np.nan)
            record.table[:, layout.positions] = table
        for position, model, probe in layout.others:
            if isinstance(probe, Property):
                values, rows, columns = self.instances[model].matrix(probe)
                record.arrays[position] = values[None]
                self.notes.labels.setdefault(position, (rows, columns))
            else:
                record.table[:, position] = self.instances[model].read(probe)
        return record

    def _layout(self, model: str) -> _Layout:
        if model not in self._layouts:
            layout = self._layouts[model] = _Layout()
            later = []
            for position, probes in enumerate(self.job.columns):
                probe = probes.get(model)
                if isinstance(probe, Math):
                    layout.outputs.append(probe)
                    layout.positions.append(position)
                elif isinstance(probe, Coefficient):
                    layout.coefficients.append(probe)
                    later.append(position)
                elif probe is not None:
                    layout.others.append((position, model, probe))
                elif len(probes) == 1:
                    layout.others.append((position, *next(iter(probes.items()))))
            layout.positions += later
        return self._layouts[model]
