"""Runs one top-level task for the variables that refer to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from sbmlforge_bindings.sedml import ParameterEstimationTask, Variable

from ...errors import Error, ModelError
from ...math import Math, Symbol
from .. import kisao
from ..calculation import Array, check_size
from ..context import Context
from ..dimensions import Labelled
from ..models import probes
from ..models.instance import Instance
from ..models.probes import Probe, Property
from ..notices import warn
from .assembly import Axis, assemble, axes
from .executor import Executor, Scope
from .plan import Estimate, Job, Leaf, Outcome, Plan, Record, Repeat, methods_of, parts, size


class Recording:
    """The results of a task. A variable that cannot be resolved fails alone."""

    def __init__(self, context: Context, plan: Plan, variables: Sequence[Variable]) -> None:
        self._context = context
        self.plan = plan
        self._leaves = [part for part in parts(plan) if isinstance(part, Leaf)]
        self._fits = any(isinstance(leaf, Estimate) for leaf in self._leaves)
        self._positions: dict[int, int | Error] = {}
        self._variables: list[Variable] = []
        columns: dict[object, tuple[int, Mapping[str, Probe]]] = {}
        for variable in variables:
            try:
                column = self._column(variable)
            except Error as error:
                self._positions[id(variable)] = error
                continue
            key = id(variable) if self._fits else tuple(column.items())
            if key not in columns:
                columns[key] = len(columns), column
                self._variables.append(variable)
            self._positions[id(variable)] = columns[key][0]
        check_size(size(plan)[1] * len(columns), f"the result of {plan.id}")
        context.budget.spend(size(plan)[1] * len(columns))
        involved = plan.models | (plan.reads if isinstance(plan, Repeat) else frozenset())
        job = Job(
            plan,
            tuple(column for _, column in columns.values()),
            {id_: context.models[id_] for id_ in sorted(involved)},
            {id_: dict(changes) for id_, changes in context.fitted.items()},
            context.seed,
        )
        self._executor = Executor(job)
        self._outcome: Outcome = []
        self._tables: dict[bool, Array] = {}

    def run(self, tick: Callable[[int], None]) -> None:
        """Carry the task out, and call `tick` with each number of simulations that are done."""
        executor = self._executor
        if not (executor.job.columns or self._fits):
            return
        executor.tick = tick
        executor.estimate = self._estimate
        if not (self._context.workers.is_serial or self._fits):
            from .spreading import Spreader

            executor.spread = Spreader(executor, self._context.workers)
        self._outcome = executor.run(self.plan, Scope())
        executor.instances.clear()  # the solvers' memory
        for message in executor.notes.violations.values():
            warn(message)

    def values(self, variable: Variable, *, joined: bool) -> Labelled:
        """A variable's array. `joined` heeds `concatenate`."""
        position = self._positions.get(id(variable))
        if position is None:
            raise ModelError(f"the variable {variable.id} names no task")
        if isinstance(position, Error):
            raise position
        named = axes(self.plan, joined)
        column = self._executor.job.columns[position]
        matrix = any(isinstance(probe, Property) for probe in column.values())

        def pick(record: Record) -> Array:
            missing = np.full((1, 1, 1), np.nan) if matrix else record.table[:, position]
            return record.arrays.get(position, missing)

        if matrix or self._fits:
            values = assemble(self.plan, self._outcome, pick, joined)
        else:
            if joined not in self._tables:
                self._tables[joined] = assemble(self.plan, self._outcome, lambda r: r.table, joined)
            values = self._tables[joined][..., position].copy()
        present = None
        if np.isnan(values).any():
            present = (
                assemble(self.plan, self._outcome, lambda r: np.ones_like(pick(r)), joined) == 1
            )
        if not matrix:
            known = named if len(named) == values.ndim else (Axis("other"),) * values.ndim
            is_joined = named != axes(self.plan, False)
            apart = partial(self.values, variable, joined=False) if is_joined else None
            return Labelled(values, known, present, apart=apart)
        if named[-1].kind == "point":  # a matrix is taken once, at the end of the simulation
            named, values = named[:-1], values[..., 0, :, :]
            present = None if present is None else present[..., 0, :, :]
        labels = (*[None] * len(named), *self._executor.notes.labels.get(position, (None, None)))
        return Labelled(values, (*named, Axis("other"), Axis("other")), present, labels)

    def _column(self, variable: Variable) -> dict[str, Probe]:
        """The variable's probe in each model that it may mean."""
        reference = variable.model_reference
        if reference in self.plan.models:
            candidates = [reference]
        else:
            candidates = sorted({leaf.model for leaf in self._leaves})
            if reference:
                self._context.document.models[reference]
                warn(f"Task {self.plan.id} does not run {reference}, so its own model is read.")
        column, errors = {}, []
        for model in candidates:
            try:
                if (probe := self._probe(variable, model)) is not None:
                    column[model] = probe
            except Error as error:
                errors.append(error)
        if errors and not column:
            raise errors[0]
        if len(column) > 1 and not all(isinstance(probe, Symbol) for probe in column.values()):
            warn(f"A variable of {self.plan.id} names no model, so it follows each subtask's own.")
        return column

    def _probe(self, variable: Variable, model: str) -> Probe | None:
        methods = methods_of([self.plan], model)
        is_time = kisao.number(variable.symbol) == kisao.TIME
        if self._fits and not (variable.target or is_time):
            return None  # a property of the fit
        is_bare = not (variable.target or variable.symbol or variable.term)
        if is_bare and len(methods) == 1 and methods[0].term in kisao.PROPERTIES:
            return Property(methods[0].term)  # the analysis says what is wanted
        if self._fits and not methods:
            return self._context.output(model, variable)
        return probes.resolve(self._context.models[model], variable, methods)

    def _estimate(self, plan: Estimate, instance: Instance) -> Record:
        from ..estimation import estimate, variable_values

        context = self._context
        task = context.document.tasks[plan.id]
        assert isinstance(task, ParameterEstimationTask)
        fit = estimate(task, instance, context)
        instance.adopt(fit.changes)
        if plan is self.plan:
            context.fits[plan.id] = fit
            context.fitted.setdefault(plan.model, {}).update(fit.changes)
        record = Record(np.full((1, len(self._variables)), np.nan))
        for position, variable in enumerate(self._variables):
            probe = self._executor.job.columns[position].get(plan.model)
            try:
                if not isinstance(probe, Math | None):
                    raise ModelError(f"{variable.id} is not available from a parameter estimation")
                record.arrays[position] = variable_values(fit, variable, probe)
            except Error as error:
                self._positions[id(variable)] = error
        return record
