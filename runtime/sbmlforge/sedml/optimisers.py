"""The optimiser that a KiSAO term asks for, and its settings."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from sbmlforge_bindings.sedml import Algorithm

from ..errors import ArgumentError, ModelError, UnsupportedError
from ..estimation.methods import Settings
from .kisao import number
from .notices import warn

if TYPE_CHECKING:
    from .context import Context

# Terms that name the method itself, or a family that it belongs to.
_METHODS = {
    470: "least-squares",
    471: "least-squares",
    549: "least-squares",
    515: "least-squares",
    514: "nelder-mead",
    510: "truncated-newton",
    472: "differential-evolution",
    520: "differential-evolution",
    503: "annealing",
    504: "random-search",
}
_SUBSTITUTES = {
    513: ("NL2SOL", "least-squares"),
    511: ("steepest descent", "l-bfgs"),
    512: ("praxis", "powell"),
    516: ("Hooke and Jeeves' method", "powell"),
    505: ("particle swarm", "differential-evolution"),
    506: ("genetic algorithm", "differential-evolution"),
    507: ("genetic algorithm with stochastic ranking", "differential-evolution"),
    508: ("evolutionary programming", "differential-evolution"),
    509: ("evolutionary strategy", "differential-evolution"),
}
_RUNS, _SEED = 498, 488
_SETTINGS = {
    486: ("iterations", int),
    517: ("iterations", int),
    519: ("population", int),
    522: ("temperature", float),
    209: ("tolerance", float),
    597: ("tolerance", float),
}
_ONLY_FOR = {"population": "differential-evolution", "temperature": "annealing"}


def chosen(algorithm: Algorithm | None, context: Context) -> tuple[Settings, int, int]:
    """The settings, the number of starts, and the seed."""
    method = _method(algorithm)
    options: dict[str, Any] = {}
    # A tolerance for the whole document is the integrator's, so only the algorithm's own count.
    for parameter in algorithm.algorithm_parameters if algorithm else ():
        term = number(parameter.kisao_id)
        name, kind = _SETTINGS.get(term or 0, ("", float))
        if name and _ONLY_FOR.get(name, method) == method:
            options[name] = kind(_value(parameter.value, name, kind is int))
        elif term not in (_RUNS, _SEED):
            warn(f"The parameter {parameter.kisao_id} has no effect on the method {method}.")
    shared = context.settings(algorithm)
    starts = int(_value(shared.get(_RUNS, "1"), "number of runs", whole=True))
    seed = int(_value(shared[_SEED], "seed", whole=True)) if _SEED in shared else context.seed
    if starts < 1:
        raise ModelError(f"the number of runs must be positive, not {starts}")
    try:
        return Settings(method, **options), starts, seed % 2**64
    except ArgumentError as error:
        raise ModelError(str(error)) from error


def _method(algorithm: Algorithm | None) -> str:
    if algorithm is None:
        warn("The estimation task names no algorithm, so least-squares is used.")
        return "least-squares"
    term = number(algorithm.kisao_id)
    if term in _METHODS:
        return _METHODS[term]
    if term not in _SUBSTITUTES:
        raise UnsupportedError(
            f"{algorithm.kisao_id} is not a known method of parameter estimation"
        )
    name, method = _SUBSTITUTES[term]
    warn(f"The method {method} stands in for {name} ({algorithm.kisao_id}).")
    return method


def _value(text: str, name: str, whole: bool) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or (whole and not value.is_integer()):
        raise ModelError(f"the {name} must be a {'whole ' * whole}number, not {text!r}")
    return value
