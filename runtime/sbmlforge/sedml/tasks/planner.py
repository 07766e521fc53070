"""Turns the tasks of a document into plans."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sbmlforge_bindings.sedml import (
    AbstractTask,
    Analysis,
    FunctionalRange,
    OneStep,
    ParameterEstimationTask,
    RepeatedTask,
    SetValue,
    Task,
    UniformTimeCourse,
)

from ...errors import LimitError, ModelError, UnsupportedError
from ..calculation import check_size, constants, is_random
from ..context import Context
from ..external import Data
from ..index import Index
from ..models import probes
from ..notices import warn
from . import ranges
from .plan import (
    MAX_SIMULATIONS,
    Assignment,
    Estimate,
    Formula,
    Plan,
    Reading,
    Repeat,
    Simulate,
    Step,
    methods_of,
    parts,
    size,
)

MAX_DEPTH = 50


class Planner:
    """Plans each task once."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._tasks = Index("task", context.document.tasks)
        self._simulations = Index("simulation", context.document.simulations)
        self._plans: dict[str, Plan] = {}
        self._open: list[str] = []

    def plan(self, task_id: str) -> Plan:
        if task_id in self._open:
            raise ModelError(f"tasks contain each other: {' -> '.join([*self._open, task_id])}")
        if task_id not in self._plans:
            if len(self._open) >= MAX_DEPTH:
                raise LimitError(f"tasks are nested deeper than the limit of {MAX_DEPTH}")
            self._open.append(task_id)
            try:
                self._plans[task_id] = self._plan(self._tasks[task_id])
            finally:
                self._open.pop()
        return self._plans[task_id]

    def _plan(self, task: AbstractTask) -> Plan:
        if isinstance(task, ParameterEstimationTask):
            return Estimate(task.id, self._context.estimated_model(task))
        if task.algorithm is not None:
            raise UnsupportedError(
                f"{task.algorithm.kisao_id} is not available as a task's algorithm"
            )
        if isinstance(task, RepeatedTask):
            return self._repeat(task)
        assert isinstance(task, Task)
        return self._simulate(task)

    def _simulate(self, task: Task) -> Simulate:
        if not (task.model_reference and task.simulation_reference):
            raise ModelError(f"task {task.id} needs both a model and a simulation")
        model = task.model_reference
        self._context.models[model]
        simulation = self._simulations[task.simulation_reference]
        if not isinstance(simulation, UniformTimeCourse | OneStep):
            analysis = isinstance(simulation, Analysis)
            method = self._context.method(
                simulation.algorithm, "analysis" if analysis else "steady state"
            )
            return Simulate(task.id, model, method)
        method = self._context.method(simulation.algorithm, "time course")
        if isinstance(simulation, OneStep):
            if simulation.step is None or not 0 <= simulation.step < math.inf:
                raise ModelError(f"the step of {simulation.id} is missing, negative or infinite")
            return Simulate(task.id, model, method, None, np.array([0.0, simulation.step]))
        start, first = simulation.initial_time, simulation.output_start_time
        last, steps = simulation.output_end_time, simulation.number_of_steps
        if start is None or first is None or last is None or steps is None or steps < 0:
            raise ModelError(f"{simulation.id} needs its three times and a whole number of steps")
        if not (start <= first <= last and math.isfinite(last - start)):
            raise ModelError(
                f"the times of {simulation.id} are not finite and in order: it starts at {start}, "
                f"with output from {first} to {last}"
            )
        check_size(steps + 1, f"the simulation {simulation.id}")
        self._context.budget.spend(steps + 1)
        return Simulate(task.id, model, method, start, np.linspace(first, last, steps + 1))

    def _repeat(self, task: RepeatedTask) -> Repeat:
        if not task.sub_tasks:
            raise ModelError(f"the repeated task {task.id} has no subtasks")
        if task.reset_model is None:
            raise ModelError(f"the repeated task {task.id} does not say whether to resetModel")
        sub_tasks = sorted(task.sub_tasks, key=lambda s: math.inf if s.order is None else s.order)
        plans = [self.plan(sub_task.task) for sub_task in sub_tasks]
        simulated = _models(plans)
        steps = tuple(
            Step(sub.id, tuple(self._assignment(c, plans) for c in sub.changes), plan)
            for sub, plan in zip(sub_tasks, plans, strict=True)
        )
        own = tuple(self._assignment(change, plans) for change in task.changes)
        count, values = ranges.plan_ranges(
            task, self._context.models.data, lambda range_: self._formula(range_, simulated, plans)
        )
        assignments = [*own, *(a for step in steps for a in step.assignments)]
        formulas = [a.formula for a in assignments]
        formulas += [value for value in values.values() if isinstance(value, Formula)]
        inner = [plan for plan in plans if isinstance(plan, Repeat)]
        simulations, points = (count * sum(part) for part in zip(*map(size, plans), strict=True))
        if simulations > MAX_SIMULATIONS:
            raise LimitError(
                f"task {task.id} has {simulations:,} simulations; the limit is {MAX_SIMULATIONS:,}"
            )
        for part in (part for plan in inner for part in parts(plan)):
            if isinstance(part, Repeat) and part.reset and assignments:
                warn(
                    f"When {part.id} resets its models, the values that {task.id} has set are kept."
                )
        return Repeat(
            id=task.id,
            count=count,
            ranges=values,
            assignments=own,
            steps=steps,
            reset=task.reset_model,
            concatenate=bool(task.concatenate),
            models=simulated | {assignment.model for assignment in assignments},
            reads=frozenset().union(*(f.models for f in formulas), *(p.reads for p in inner)),
            simulations=simulations,
            points=points,
        )

    def _assignment(self, change: SetValue, plans: Sequence[Plan]) -> Assignment:
        simulated = _models(plans)
        if change.algorithm is not None:
            raise UnsupportedError(f"{change.algorithm.kisao_id} is not available for a setValue")
        model_id = _model(change.model_reference, simulated)
        model = self._context.models[model_id]
        target, factor = probes.settable(
            model, change.target, change.symbol, change, methods_of(plans, model_id)
        )
        if model_id not in simulated:
            warn(f"A setValue changes model {model_id}, which its task does not simulate.")
        initial = target.attribute is not None
        if not initial and model.feeds_initial_values(target):
            warn(
                f"Initial assignments that read {target.id} do not follow its setValue. They "
                "would if the target ended in the attribute, such as /@value."
            )
        formula = self._formula(change, frozenset([model_id]), plans)
        return Assignment(model_id, target.id, initial, factor, formula)

    def _formula(
        self, calculation: SetValue | FunctionalRange, near: frozenset[str], plans: Sequence[Plan]
    ) -> Formula:
        if calculation.math is None:
            raise ModelError("a setValue or functional range has no math")
        models = self._context.models
        inputs: dict[str, float | str | Data | Reading] = dict(constants(calculation))
        for variable in calculation.variables:
            target = variable.target or ""
            if target.startswith("#"):
                name = target[1:]
                is_data = name in models.data
                inputs[variable.id] = models.data[name] if is_data else name
                if probes.reduction(variable):
                    raise UnsupportedError(f"{variable.id}: only data generators reduce dimensions")
            else:
                model = _model(variable.model_reference, near)
                probe = probes.resolve(models[model], variable, methods_of(plans, model))
                inputs[variable.id] = Reading(model, probe)
        return Formula(calculation.math, inputs, is_random(calculation.math))


def _models(plans: Sequence[Plan]) -> frozenset[str]:
    return frozenset().union(*(plan.models for plan in plans))


def _model(reference: str | None, candidates: frozenset[str]) -> str:
    if reference:
        return reference
    if len(candidates) != 1:
        raise ModelError(f"a modelReference must choose between {' and '.join(sorted(candidates))}")
    return next(iter(candidates))
