"""Computes data generators from the results of tasks, from data, and from each other."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from sbmlforge_bindings.sedml import DataGenerator, Variable

from ..errors import Error, LimitError, ModelError, UnsupportedError
from . import dimensions, seeds
from .calculation import constants, evaluate, is_random
from .dimensions import Labelled
from .index import Index
from .models import probes
from .tasks.assembly import Axis

if TYPE_CHECKING:
    from .context import Context
    from .tasks.recording import Recording

MAX_DEPTH = 100
"""Data generators that each read the next."""


class Generators:
    """Computes each data generator once. One that fails raises whenever it is used."""

    def __init__(self, context: Context, tasks: Mapping[str, Recording | Error]) -> None:
        self._context = context
        self._tasks = tasks
        self._generators = Index("data generator", context.document.data_generators)
        self._done: dict[str, Labelled | Error] = {}
        self._open: list[str] = []

    def __getitem__(self, id_: str) -> Labelled:
        if id_ in self._open:
            raise ModelError(f"data generators read each other: {' -> '.join([*self._open, id_])}")
        if id_ not in self._done:
            if len(self._open) >= MAX_DEPTH:
                raise LimitError(f"data generators read each other more than {MAX_DEPTH} deep")
            self._open.append(id_)
            try:
                self._done[id_] = self._compute(self._generators[id_])
            except Error as error:
                self._done[id_] = error
            finally:
                self._open.pop()
        result = self._done[id_]
        if isinstance(result, Error):
            raise result
        return result

    def _compute(self, generator: DataGenerator) -> Labelled:
        arrays = {variable.id: self._variable(variable) for variable in generator.variables}
        if len(arrays) < len(generator.variables):
            raise ModelError("two of its variables have the same id")
        scalar = Labelled(np.zeros(()), ())
        largest = max(
            arrays.values(),
            key=lambda array: (array.apart is not None, array.values.ndim),
            default=scalar,
        )
        inputs = {id_: dimensions.placed(array, largest) for id_, array in arrays.items()}
        random = None
        if generator.math is not None and is_random(generator.math):
            random = seeds.stream(self._context.seed, generator.id)
        shape = largest.values.shape
        values = evaluate(generator.math, {**constants(generator), **inputs}, random, shape)
        self._context.budget.spend(values.size)
        for array in (largest, *arrays.values()):
            if array.values.shape == values.shape:
                return array._replace(values=np.array(values))
        axes = largest.axes if values.ndim == len(shape) else (Axis("other"),) * values.ndim
        return Labelled(np.array(values), axes)

    def _variable(self, variable: Variable) -> Labelled:
        term = probes.reduction(variable)
        if variable.applied_dimensions and term is None:
            raise ModelError(
                f"the variable {variable.id} has applied dimensions but no dimensionTerm"
            )
        if (variable.target or "").startswith("#"):
            array = self._internal(variable, term)
        else:
            task_id = self._context.task_of(variable)
            task = self._tasks.get(task_id)
            if task is None:
                raise ModelError(f"the results of task {task_id} are not available here")
            if isinstance(task, Error):
                raise task
            array = task.values(variable, joined=term is None)
        return array if term is None else dimensions.reduce(term, array, variable)

    def _internal(self, variable: Variable, reduction: int | None) -> Labelled:
        """What a target with a hash sign stands for."""
        name, data = (variable.target or "")[1:], self._context.models.data
        if (variable.symbol or variable.term) and reduction is None:
            raise UnsupportedError(f"{variable.symbol or variable.term} does not apply to #{name}")
        if name in self._generators:
            return self[name]
        dataset = data[name].select()
        axes = tuple(Axis("other", frozenset(dimension.names)) for dimension in dataset.dimensions)
        return Labelled(dataset.values, axes)
