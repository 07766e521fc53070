"""Parameter estimation tasks."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError, ModelError, UnsupportedError
from ..estimation.objective import Predictor
from ..estimation.problem import (
    RTOL,
    Baseline,
    Observable,
    Problem,
    Protocol,
    checked_protocol,
    with_starts,
)
from ..estimation.result import Fit
from ..estimation.search import solve
from ..estimation.space import Adjustable
from ..math import Apply, Call, Math, Name
from . import optimisers, reductions
from .calculation import Array, evaluate, pad
from .models.probes import reduction

if TYPE_CHECKING:
    from .context import Context
    from .models.instance import Instance

_RELATIVE_TOLERANCE = 209


def estimate(task: sedml.ParameterEstimationTask, instance: Instance, context: Context) -> Fit:
    """Fit the task's model, with what has been set in its `instance`."""
    settings, starts, seed = optimisers.chosen(task.algorithm, context)
    reader = _Reader(task, context)
    try:
        problem = reader.problem(instance)
    except ArgumentError as error:  # here it is the file that is wrong, not the call
        raise ModelError(str(error)) from error
    return solve(
        problem,
        settings,
        starts=starts,
        seed=seed,
        workers=context.workers,
        progress=context.progress,
    )


def variable_values(fit: Fit, variable: sedml.Variable, output: Math | None) -> Array:
    """A quantity of the fitted model at the rows of the data: one vector for each experiment."""
    if output is None:
        raise UnsupportedError(f"an estimation task has no result for the term {variable.term}")
    problem = fit._problem
    values = np.array(list(fit.parameters.values()))
    vectors = [Predictor(problem, p).output(values, output) for p in problem.protocols]
    longest = (max(map(len, vectors)),)
    return vectors[0] if len(vectors) == 1 else np.stack([pad(v, longest) for v in vectors])


@dataclass(frozen=True)
class _Formula:
    """The math of a data generator, over the simulated columns of its variables."""

    math: Math | None
    variables: tuple[tuple[str, int | None], ...]
    """Each with the KiSAO term that reduces it, if any."""
    constants: Mapping[str, Any]

    def __call__(self, columns: Array) -> Array:
        values = dict(self.constants)
        for (id_, term), column in zip(self.variables, columns.T, strict=True):
            values[id_] = column if term is None else reductions.reduce(term, column, [0])
        return evaluate(self.math, values)

    @property
    def pointwise(self) -> bool:
        nodes = self.math.nodes() if self.math else ()
        return not (
            any(term is not None for _, term in self.variables)
            or any(np.size(value) > 1 for value in self.constants.values())
            or any(
                isinstance(n, Apply | Call) and len(n.args) == 1 and _aggregates(n) for n in nodes
            )
        )


def _aggregates(node: Apply | Call) -> bool:
    name = node.operator if isinstance(node, Apply) else node.function
    return name.removesuffix("Of") in ("min", "max", "sum", "product")


class _Reader:
    """Turns a task into a problem."""

    def __init__(self, task: sedml.ParameterEstimationTask, context: Context) -> None:
        self.task, self.document, self.context = task, context.document, context
        self.model_id = context.estimated_model(task)
        self.model = context.models[self.model_id]

    def problem(self, instance: Instance) -> Problem:
        adjustables = [self._adjustable(parameter) for parameter in self.task.adjustable_parameters]
        completed = with_starts(
            adjustables, self.model.compiled, Baseline(*instance.changes_with({}))
        )
        elsewhere = {  # the values in the experiments that do not adjust them
            a.id: a.start for a in reversed(adjustables) if a.experiments and a.start is not None
        }
        baseline = Baseline(*instance.changes_with(elsewhere))
        experiments = enumerate(self.task.fit_experiments, 1)
        protocols = tuple(self._protocol(e, e.id or str(n)) for n, e in experiments)
        problem = Problem(self.model.compiled, completed, protocols, baseline)
        for protocol in protocols:
            self.model.require_values(problem.first_changes(protocol))
        return problem

    def _adjustable(self, parameter: sedml.AdjustableParameter) -> Adjustable:
        id_ = self.model.quantity(parameter.target, owner=parameter)
        bounds = parameter.bounds
        if bounds is None or bounds.lower_bound is None or bounds.upper_bound is None:
            raise ModelError(f"the adjustable parameter {id_!r} needs a lower and an upper bound")
        return Adjustable(
            id_,
            bounds.lower_bound,
            bounds.upper_bound,
            start=parameter.initial_value,
            scale=None if bounds.scale is None else "linear" if bounds.scale == "linear" else "log",
            experiments=tuple(
                reference.experiment for reference in parameter.experiment_references
            ),
        )

    def _protocol(self, experiment: sedml.FitExperiment, name: str) -> Protocol:
        times, conditions, observables = None, {}, []
        for mapping in experiment.fit_mappings:
            values = _vector(self.context.data(mapping.data_source), mapping.data_source)
            if mapping.type == "time":
                if times is not None and not np.array_equal(times, values, equal_nan=True):
                    raise ModelError(f"experiment {name!r} has two different time mappings")
                times = values
            elif mapping.type == "experimentalCondition":
                conditions[self._condition(self._generator(mapping))] = values
            elif mapping.type == "observable":
                observables.append(self._observable(mapping, values))
            else:
                raise ModelError(
                    f"the mapping of {mapping.data_source!r} needs the type time, "
                    "experimentalCondition or observable"
                )
        if experiment.type == "steadyState":
            times = None
        elif times is None:
            raise ModelError(f"experiment {name!r} is not a steady state, but maps no time")
        method = self.context.method(experiment.algorithm)
        if method.kind not in ("ode", "steady"):
            raise UnsupportedError(
                f"experiment {name!r} needs a deterministic simulation to be fitted"
            )
        options = method.options
        if _RELATIVE_TOLERANCE not in self.context.settings(experiment.algorithm):
            options = replace(options, rtol=min(options.rtol, RTOL))
        return checked_protocol(name, times, conditions, observables, options)

    def _generator(self, mapping: sedml.FitMapping) -> sedml.DataGenerator:
        generators = self.document.data_generators
        if (generator := generators.get(mapping.target)) is None:
            hint = suggestion(mapping.target, [known.id for known in generators])
            raise ModelError(f"there is no data generator {mapping.target!r} to map to.{hint}")
        for variable in generator.variables:
            if variable.model_reference not in (None, self.model_id) and not _data_id(variable):
                raise ModelError(
                    f"{generator.id!r} reads the model {variable.model_reference!r}, but the task "
                    f"fits {self.model_id!r}"
                )
        return generator

    def _condition(self, generator: sedml.DataGenerator) -> str:
        variable = (
            generator.variables.get(generator.math.id) if isinstance(generator.math, Name) else None
        )
        if variable is None or not variable.target or variable.term:
            raise ModelError(
                f"the condition {generator.id!r} must be a single quantity of the model"
            )
        return self.model.quantity(variable.target, variable.symbol, owner=variable)

    def _observable(self, mapping: sedml.FitMapping, measured: Array) -> Observable:
        generator = self._generator(mapping)
        constants: dict[str, Any] = {p.id: p.value for p in generator.parameters}
        simulated = []
        for variable in generator.variables:
            if source := _data_id(variable):
                values = _vector(self.context.data(source), source)
                if len(values) not in (1, len(measured)):
                    raise ModelError(f"{source!r} does not match {mapping.data_source!r} in length")
                term = reduction(variable)
                constants[variable.id] = (
                    values if term is None else reductions.reduce(term, values, [0])
                )
            else:
                simulated.append(variable)
        outputs = tuple(self.context.output(self.model_id, variable) for variable in simulated)
        formula = _Formula(
            generator.math, tuple((v.id, reduction(v)) for v in simulated), constants
        )
        plain = (
            len(simulated) == 1 and generator.math == Name(simulated[0].id) and formula.pointwise
        )
        return Observable(
            generator.name or generator.id,
            outputs,
            measured,
            self._weights(mapping),
            None if plain else formula,
            formula.pointwise,
        )

    def _weights(self, mapping: sedml.FitMapping) -> Array:
        if not (id_ := mapping.point_weight):
            weight = 1.0 if mapping.weight is None else mapping.weight
            if math.isnan(weight):
                raise ModelError(f"the weight of {mapping.data_source!r} is not a number")
            return np.array([weight])
        if mapping.weight is not None:
            raise ModelError(f"{mapping.data_source!r} has both a weight and a pointWeight")
        generated = id_ in self.document.data_generators
        return _vector(self.context.generator(id_) if generated else self.context.data(id_), id_)


def _data_id(variable: sedml.Variable) -> str:
    target = variable.target or ""
    return target[1:] if target.startswith("#") else ""


def _vector(values: Array, id_: str) -> Array:
    vector = np.atleast_1d(np.squeeze(values))
    if vector.ndim != 1 or vector.dtype.kind not in "fiu":
        raise ModelError(f"{id_!r} must be one column of numbers, but has the shape {values.shape}")
    return vector.astype(float)
