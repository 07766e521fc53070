"""SciPy's optimisers behind one signature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize

from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError
from .objective import Objective
from .space import Vector

_FAILED = 1e30  # what methods that cannot take infinity see where a simulation fails
_IDLE, _SCAN = 1e-2, 12  # the share of the objective that is no effect; points to try then
_ROUND = 15  # trial steps of least squares before it changes its way with bounds


@dataclass(frozen=True)
class Settings:
    """Which method runs, and for how long."""

    method: str = "least-squares"
    iterations: int | None = None
    """Steps of a local method, generations of an evolutionary one, or random points."""
    tolerance: float = 1e-8
    """The relative fall of the objective below which a local method ends."""
    population: int | None = None
    temperature: float | None = None

    def __post_init__(self) -> None:
        if self.method not in _METHODS:
            hint = suggestion(self.method, _METHODS) or f" There are {', '.join(_METHODS)}."
            raise ArgumentError(f"there is no method {self.method!r}.{hint}")
        if not 1e-15 <= self.tolerance < 1:
            raise ArgumentError(f"the tolerance must be from 1e-15 to 1, not {self.tolerance:g}")
        for name in ("iterations", "population", "temperature"):
            if (value := getattr(self, name)) is not None and not value > 0:
                raise ArgumentError(f"{name} must be positive, not {value}")

    @property
    def is_global(self) -> bool:
        return self.method in _GLOBAL


class Ending(NamedTuple):
    point: Vector
    converged: bool
    message: str


def minimise(
    objective: Objective, start: Vector, settings: Settings, random: np.random.Generator
) -> Ending:
    """Run a method. A global one only finds a basin, so least squares then finishes its work."""
    if not len(start):
        return Ending(start, True, "the bounds fix every parameter")
    with np.errstate(all="ignore"):
        ending = _METHODS[settings.method](objective, start, settings, random)
        if settings.is_global and np.isfinite(objective.value(ending.point)):
            finish = Settings(tolerance=settings.tolerance)
            ending = _least_squares(objective, ending.point, finish, random)
    if objective.value(ending.point) > objective.value(start):
        return ending._replace(point=start)
    return ending._replace(point=_without_drift(objective, ending.point, start))


def _without_drift(objective: Objective, point: Vector, start: Vector) -> Vector:
    """Put back each parameter that has moved although it has no effect at all."""
    best = objective.value(point)
    for axis in np.flatnonzero(point != start):
        trial = point.copy()
        trial[axis] = start[axis]
        if objective.value(trial) == best:
            point = trial
    return point


def _least_squares(objective: Objective, start: Vector, settings: Settings, _: object) -> Ending:
    """Levenberg-Marquardt steps in a trust region, in rounds that treat the bounds in two ways.

    SciPy's steps keep inside the bounds, which is safe, but they crawl when many parameters are
    near one. Steps that are clipped at the bounds stride on, but alone they settle too early.
    """
    left = settings.iterations or 100 * (len(start) + 2)
    point, central = start, False
    while True:
        before = objective.value(point)
        for clipped in (False, True):
            if left <= 0:
                return Ending(point, False, "stopped at the limit of iterations")
            point, trials = _round(objective, point, settings, min(left, _ROUND), clipped, central)
            left -= trials
        after = objective.value(point)
        if after < 1e-24:
            return Ending(point, True, "the model meets the data")
        if before - after <= settings.tolerance**0.5 * after:
            if not central:
                central = True  # errors of the derivatives may be all that holds it up
            elif (lower := _off_plateau(objective, point)) is not None:
                point, central = lower, False
            else:
                return Ending(point, True, "the objective stopped falling")


def _off_plateau(objective: Objective, point: Vector) -> Vector | None:
    """A clearly better point, if there is one along a parameter that has no effect here.

    A rate so high that its reaction is over before the first measurement has no slope to follow.
    """
    value, space = objective.value(point), objective.space
    effects = ((objective.jacobian(point) * space.magnitudes(point)) ** 2).sum(axis=0)
    idle = np.flatnonzero(effects < _IDLE * value)
    trials = [trial for axis in idle for trial in space.scan(point, int(axis), _SCAN)]
    best = min([point, *trials], key=objective.value)
    return best if objective.value(best) < (1 - _IDLE) * value else None


def _round(
    objective: Objective,
    start: Vector,
    settings: Settings,
    trials: int,
    clipped: bool,
    central: bool,
) -> tuple[Vector, int]:
    """A few steps, and how many they were."""
    lower, upper = objective.space.lower, objective.space.upper
    offset = start - 1  # SciPy's first trust region is as large as the start's coordinates

    def placed(shifted: Vector) -> Vector:
        point: Vector = np.clip(shifted + offset, lower, upper)
        return point

    def residuals(shifted: Vector) -> Vector:
        return objective.residuals(placed(shifted))

    def jacobian(shifted: Vector) -> Vector:
        point = placed(shifted)
        inside = np.abs(shifted + offset - point) < 1e-12
        slopes: Vector = objective.jacobian(point, central) * inside
        return slopes

    ones = np.ones(len(start))
    box = np.minimum(lower - offset, ones), np.maximum(upper - offset, ones)
    try:
        result = optimize.least_squares(
            residuals,
            ones,
            jacobian,
            bounds=(-np.inf, np.inf) if clipped else box,
            ftol=settings.tolerance,
            gtol=1e-14,
            max_nfev=trials,
        )
    except ValueError:  # SciPy moves a start off its bound, and the simulation may fail there
        return start, 1
    return placed(result.x), result.nfev


def _scalar(objective: Objective) -> Callable[[Any], float]:
    return lambda point: min(objective.value(np.asarray(point, dtype=float)), _FAILED)


def _local(name: str, objective: Objective, start: Vector, settings: Settings, _: object) -> Ending:
    limit = settings.iterations or 1000 * len(start)
    tolerance = settings.tolerance
    lower, upper = objective.space.lower, objective.space.upper
    steps = np.where(upper - start >= start - lower, 0.5, -0.5) * np.minimum(upper - lower, 1)
    options: Any = {
        "Nelder-Mead": {
            "maxiter": limit,
            "xatol": tolerance**0.5,
            "fatol": tolerance,
            "adaptive": len(start) > 2,
            "initial_simplex": np.vstack([start, start + np.diag(steps)]),
        },
        "Powell": {"maxiter": limit, "xtol": tolerance**0.5, "ftol": tolerance},
        "TNC": {"maxfun": limit, "ftol": tolerance / 1000, "gtol": 1e-12},
        "L-BFGS-B": {"maxiter": limit, "ftol": tolerance / 1000, "gtol": 1e-12},
    }[name]
    method: Any = name
    scalar, bounds = _scalar(objective), optimize.Bounds(lower, upper)
    if name == "Powell":
        # Given bounds, its line searches span them and lose the start. `Space.values` clips.
        def penalised(point: Vector) -> float:
            inside = np.clip(point, lower, upper)
            return scalar(inside) * (1 + float(np.abs(point - inside).sum()))

        result = optimize.minimize(penalised, start, method=method, options=options)
    else:
        gradient = None if name == "Nelder-Mead" else objective.gradient
        result = optimize.minimize(
            scalar, start, method=method, jac=gradient, bounds=bounds, options=options
        )
    message = str(result.message).replace("ABNORMAL: ", "the line search found no lower point")
    return Ending(np.clip(result.x, lower, upper), bool(result.success), message)


def _evolve(
    objective: Objective, start: Vector, settings: Settings, random: np.random.Generator
) -> Ending:
    population = objective.space.sample(max(settings.population or 15 * len(start), 5), random)
    population[0] = start
    result = optimize.differential_evolution(
        _scalar(objective),
        optimize.Bounds(*objective.space.box()),
        strategy="rand1bin",
        maxiter=settings.iterations or 200,
        atol=1e-9,
        init=population,
        seed=random,
        polish=False,
    )
    return Ending(result.x, bool(result.success), str(result.message))


def _anneal(
    objective: Objective, start: Vector, settings: Settings, random: np.random.Generator
) -> Ending:
    result = optimize.dual_annealing(
        _scalar(objective),
        optimize.Bounds(*objective.space.box()),
        x0=start,
        maxiter=settings.iterations or 500,
        initial_temp=settings.temperature or 5230.0,  # SciPy's own default
        no_local_search=True,
        seed=random,
    )
    return Ending(result.x, bool(result.success), str(result.message))


def _sample(
    objective: Objective, start: Vector, settings: Settings, random: np.random.Generator
) -> Ending:
    points = objective.space.sample(settings.iterations or 1000, random)
    return Ending(min([start, *points], key=objective.value), False, "every point was tried")


_Method = Callable[[Objective, Vector, Settings, np.random.Generator], Ending]
_GLOBAL: dict[str, _Method] = {
    "differential-evolution": _evolve,
    "annealing": _anneal,
    "random-search": _sample,
}
_METHODS: dict[str, _Method] = {
    "least-squares": _least_squares,
    "nelder-mead": partial(_local, "Nelder-Mead"),
    "powell": partial(_local, "Powell"),
    "truncated-newton": partial(_local, "TNC"),
    "l-bfgs": partial(_local, "L-BFGS-B"),
    **_GLOBAL,
}
