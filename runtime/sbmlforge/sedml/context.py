"""What the tasks of one document share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from sbmlforge_bindings.sedml import Algorithm, ParameterEstimationTask, SedDocument, Variable

from ..errors import ModelError
from ..math import Math
from ..parallel import Workers
from . import kisao
from .calculation import Array, Budget
from .generators import Generators
from .models import Models, probes
from .notices import warn

if TYPE_CHECKING:
    from ..estimation import Fit


@dataclass(frozen=True)
class Context:
    """One run of one document."""

    document: SedDocument
    models: Models
    seed: int
    workers: Workers
    progress: Callable[[int, int], None] | None = None
    reseeded: bool = False
    """Whether the user's seed replaces those of single simulations too."""
    budget: Budget = field(default_factory=Budget)
    fits: dict[str, Fit] = field(default_factory=dict)
    fitted: dict[str, dict[str, float]] = field(default_factory=dict)
    """By model: the initial values that parameter estimation has found so far."""

    def settings(self, algorithm: Algorithm | None) -> dict[int, str]:
        """An algorithm's parameters over the document's, by the number of their KiSAO term."""
        own = algorithm.algorithm_parameters if algorithm is not None else ()
        return kisao.settings([*self.document.algorithm_parameters, *own])

    def method(
        self, algorithm: Algorithm | None, purpose: kisao.Purpose | None = None
    ) -> kisao.Method:
        method = kisao.choose(algorithm, purpose, self.settings(None))
        return replace(method, seed=None) if self.reseeded else method

    def output(self, model_id: str, variable: Variable) -> Math:
        """A variable as an expression over the ids of a model's equations."""
        probe = probes.resolve(self.models[model_id], variable)
        if not isinstance(probe, Math):
            raise ModelError(f"the variable {variable.id} is no value of a time course")
        return probe

    def data(self, source_id: str) -> Array:
        return self.models.data[source_id].select().values

    def generator(self, generator_id: str) -> Array:
        """The values of a data generator that reads no task."""
        return Generators(self, {})[generator_id].values

    def task_of(self, variable: Variable) -> str:
        """The task whose results a data generator's variable reads."""
        if variable.task_reference:
            return variable.task_reference
        if len(self.document.tasks) != 1:
            raise ModelError(f"the variable {variable.id} names no task")
        warn("Variables that name no task are taken from the only one.")
        return self.document.tasks[0].id

    def estimated_model(self, task: ParameterEstimationTask) -> str:
        """Drafts of L1V4 named the model on each adjustable parameter, and not on the task."""
        if task.model_reference:
            return task.model_reference
        named = {p.model_reference for p in task.adjustable_parameters if p.model_reference}
        models = named or set(self.document.models.ids())
        if len(models) != 1:
            raise ModelError(f"the parameter estimation {task.id} does not name one model")
        return models.pop()
