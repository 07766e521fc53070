"""Solving a problem from one or many starts."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from ..errors import ArgumentError, LimitError, SbmlforgeWarning
from ..parallel import Workers
from ..simulation.errors import SimulationError
from .methods import Settings, minimise
from .objective import Objective, Predictor
from .problem import Problem
from .result import Comparison, Fit, FitError, Start
from .space import Vector
from .uncertainty import covariance

MAX_STARTS = 100_000
_REPLACEMENTS = 50  # random points to try in place of a start that cannot be simulated
_COURSE_POINTS = 201


class _Outcome(NamedTuple):
    point: Vector
    start: Start


def solve(
    problem: Problem,
    settings: Settings,
    *,
    starts: int = 1,
    seed: int = 0,
    workers: Workers,
    progress: Callable[[int, int], None] | None = None,
) -> Fit:
    """The first start is the given one, and the others are spread over the bounds."""
    if starts < 1 or seed < 0:
        raise ArgumentError("a fit needs at least one start, and a seed that is not negative")
    if starts > MAX_STARTS:
        raise LimitError(f"a fit may have {MAX_STARTS:,} starts, not {starts:,}")
    objective = Objective(problem)
    space = objective.space
    given = space.point(space.start)
    initial = objective.value(given) * objective.norm**2
    if math.isinf(initial):
        _warn(
            f"the model fails at the start values, so others are tried ({objective.last_failure})"
        )
    points = [given, *space.sample(starts - 1, np.random.default_rng(seed))]
    ended = count(1)

    def report(_: object) -> None:
        if progress is not None:
            progress(next(ended), starts)

    # One start is one chunk: each is long, and they differ widely in length.
    outcomes = (workers if starts > 1 else Workers()).map(
        _search, (problem, settings, seed), list(enumerate(points)), report
    )
    outcomes = sorted(outcomes, key=lambda outcome: outcome.start.objective)
    point, best = outcomes[0]
    if math.isinf(best.objective):
        raise FitError(f"the model could not be simulated at any start: {best.message}")
    if not best.converged:
        _warn(f"the fit did not converge: {best.message}")
    values = space.values(point)
    return Fit(
        parameters=best.parameters,
        objective=best.objective,
        initial_objective=initial,
        covariance=covariance(objective, point),
        at_bounds=tuple(problem.adjustables[i].name for i in space.at_bounds(point)),
        converged=best.converged,
        message=best.message,
        method=settings.method,
        points=objective.size,
        starts=tuple(outcome.start for outcome in outcomes),
        comparisons=tuple(c for p in objective.predictors for c in _comparisons(p, values)),
        _problem=problem,
    )


def _search(shared: tuple[Problem, Settings, int], item: tuple[int, Vector]) -> _Outcome:
    """One start. Its random numbers depend on its position alone, not on the worker."""
    (problem, settings, seed), (position, point) = shared, item
    random = np.random.default_rng([seed, position + 1])
    objective = Objective(problem)
    space = objective.space
    others = space.sample(_REPLACEMENTS if len(point) else 0, random)
    feasible = next((p for p in (point, *others) if math.isfinite(objective.value(p))), None)
    if feasible is None:
        converged, message = False, objective.last_failure
    else:
        point, converged, message = minimise(objective, feasible, settings, random)
    names = [adjustable.name for adjustable in problem.adjustables]
    start = Start(
        parameters=dict(zip(names, space.values(point).tolist(), strict=True)),
        objective=objective.value(point) * objective.norm**2,
        converged=converged,
        message=message,
        evaluations=objective.evaluations,
        failures=objective.failures,
    )
    return _Outcome(point, start)


def _comparisons(predictor: Predictor, values: Vector) -> list[Comparison]:
    protocol = predictor.protocol
    fitted = predictor.predict(values)
    courses = []
    with suppress(SimulationError):  # the fit stands even if its picture is coarse
        courses = predictor.courses(values, _COURSE_POINTS)
    return [
        Comparison(
            protocol.name,
            observable.name,
            protocol.times,
            dict(protocol.conditions),
            observable.measured,
            fitted[row],
            observable.weights,
            [(times, table[row]) for times, table in courses if observable.pointwise],
        )
        for row, observable in enumerate(protocol.observables)
    ]


def _warn(message: str) -> None:
    warnings.warn(message, SbmlforgeWarning, stacklevel=4)
