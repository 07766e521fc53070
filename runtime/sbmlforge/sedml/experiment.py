"""Runs one SED-ML document. Whatever fails costs only what depends on it."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from dataclasses import replace

from sbmlforge_bindings.sedml import ParameterEstimationTask, SedDocument, Variable

from ..errors import Error, ModelError
from . import kisao
from .context import Context
from .generators import Generators
from .results import RunResult
from .tasks.plan import size
from .tasks.planner import Planner
from .tasks.recording import Recording


def choose_seed(document: SedDocument) -> int:
    """The document's seed. Before L1V4 only a simulation could carry it."""
    algorithms = [simulation.algorithm for simulation in document.simulations]
    lists = [document.algorithm_parameters, *(a.algorithm_parameters for a in algorithms if a)]
    given = (kisao.seed(kisao.settings(parameters)) for parameters in lists)
    return next((seed for seed in given if seed is not None), secrets.randbits(64))


def run_document(context: Context, result: RunResult) -> list[Error]:
    """Fill in the result, and return what went wrong."""
    document = context.document
    failures: dict[str, Error] = {}
    wanted = _variables_by_task(context)
    tasks = _run_tasks(context, wanted)
    failures |= {id_: task for id_, task in tasks.items() if isinstance(task, Error)}
    result.fits.update(context.fits)

    generators = Generators(context, tasks)
    for id_ in _shown(document):
        try:
            array = generators[id_]
        except Error as error:
            failures[id_] = error
            continue
        result.data[id_] = array.values
        if array.labels:
            result.labels[id_] = array.labels
    result.errors.update({id_: str(error) for id_, error in failures.items()})
    return list(failures.values())


def _shown(document: SedDocument) -> list[str]:
    """The data generators to compute: not those that only say what a fit observes."""
    observed = {
        mapping.target
        for task in document.tasks
        if isinstance(task, ParameterEstimationTask)
        for experiment in task.fit_experiments
        for mapping in experiment.fit_mappings
    }
    return [
        generator.id
        for generator in document.data_generators
        if generator.id not in observed or all(v.task_reference for v in generator.variables)
    ]


def _variables_by_task(context: Context) -> dict[str, list[Variable]]:
    """The tasks to run: every fit, and the others that variables read."""
    document = context.document
    wanted: dict[str, list[Variable]] = {
        task.id: [] for task in document.tasks if isinstance(task, ParameterEstimationTask)
    }
    shown = set(_shown(document))
    for generator in document.data_generators:
        for variable in generator.variables:
            is_read = generator.id in shown or variable.task_reference
            if is_read and not (variable.target or "").startswith("#"):
                try:
                    wanted.setdefault(context.task_of(variable), []).append(variable)
                except ModelError:
                    continue  # reported with its generator
    return wanted


def _run_tasks(context: Context, wanted: dict[str, list[Variable]]) -> dict[str, Recording | Error]:
    """In the document's order, since later tasks see what earlier ones have fitted."""
    order = {id_: position for position, id_ in enumerate(context.document.tasks.ids())}
    planner = Planner(context)
    tasks: dict[str, Recording | Error] = {}
    plans = {}
    for id_ in sorted(wanted, key=lambda id_: order.get(id_, -1)):
        try:
            plans[id_] = planner.plan(id_)
        except Error as error:
            tasks[id_] = error
    meter = _Meter(context.progress, sum(size(plan)[0] for plan in plans.values()))
    context = replace(context, progress=meter.within)
    for id_, plan in plans.items():
        end = meter.done + size(plan)[0]
        try:
            recording = tasks[id_] = Recording(context, plan, wanted[id_])
            recording.run(meter.tick)
        except Error as error:
            tasks[id_] = error
        meter.tick(end - meter.done)
    return tasks


class _Meter:
    """Reports progress in hundredths of a simulation, so that a fit can show its own."""

    def __init__(self, progress: Callable[[int, int], None] | None, total: int) -> None:
        self._progress = progress
        self._total = total
        self.done = 0

    def tick(self, simulations: int) -> None:
        self.done += simulations
        self.within(0, 1)

    def within(self, done: int, total: int) -> None:
        if self._progress is not None:
            self._progress(100 * self.done + 100 * done // max(total, 1), 100 * self._total)
