"""`fit`: a model, a table and the parameters to adjust."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..errors import ArgumentError
from ..parallel import Workers
from ..sbml.simulator import Simulator
from .experiments import Experiment, Table, protocol_of
from .problem import RTOL, Baseline, Problem, with_starts
from .result import Fit
from .space import Adjustable

if TYPE_CHECKING:
    from ..documents import Source

Bounds = tuple[float | None, float | None]


def fit(
    model: Source | Simulator,
    table: Table | Experiment | Sequence[Table | Experiment],
    parameters: Iterable[str | Adjustable] | Mapping[str, Bounds],
    *,
    changes: Mapping[str, float] | None = None,
    method: str = "least-squares",
    starts: int = 1,
    seed: int = 0,
    iterations: int | None = None,
    tolerance: float = 1e-8,
    rtol: float | None = None,
    atol: float | None = None,
    jobs: int = 1,
    executor: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> Fit:
    """Find the parameters for which a model comes closest to measurements.

    `table` is a CSV or TSV file, a data frame or a mapping, with a column `time` and columns that
    are named like selections (`"[S1]"`). An `Experiment` adds conditions, weights, formulas and
    steady states, and a list gives several experiments. `parameters` are ids, `Adjustable`s, or
    a mapping of ids to their bounds. `changes` fix other values for the whole fit.

    `method` is local (`least-squares`, `nelder-mead`, `powell`, `truncated-newton`, `l-bfgs`) or
    global (`differential-evolution`, `annealing`, `random-search`). With several `starts`, the
    best one wins; `jobs` or an `executor` (also a Dask client or address) share them out, which
    does not change the result. `rtol` and `atol` are the integrator's: the simulator's own if
    left out, with `rtol` at most 1e-8.
    """
    from .methods import Settings
    from .search import solve

    settings = Settings(method, iterations, tolerance)
    simulator = model if isinstance(model, Simulator) else Simulator(model)
    options = replace(
        simulator.options,
        rtol=min(simulator.options.rtol, RTOL) if rtol is None else rtol,
        atol=simulator.options.atol if atol is None else atol,
    )
    tables: Sequence[Any] = table if isinstance(table, list | tuple) else [table]
    experiments = [t if isinstance(t, Experiment) else Experiment(t) for t in tables]
    protocols = tuple(protocol_of(e, i, simulator, options) for i, e in enumerate(experiments, 1))
    fixed = Baseline(dict(changes or {}))
    adjustables = with_starts(_adjustables(parameters), simulator.compiled, fixed)
    problem = Problem(simulator.compiled, adjustables, protocols, fixed)
    for protocol in protocols:
        simulator.translation.require_values(problem.first_changes(protocol))
    with Workers(jobs, executor) as workers:
        return solve(
            problem, settings, starts=starts, seed=seed, workers=workers, progress=progress
        )


def _adjustables(parameters: Iterable[str | Adjustable] | Mapping[str, Bounds]) -> list[Adjustable]:
    if isinstance(parameters, str | Adjustable):
        parameters = [parameters]
    if isinstance(parameters, Mapping):
        for id_, bounds in parameters.items():
            if not isinstance(bounds, tuple | list) or len(bounds) != 2:
                raise ArgumentError(f"the bounds of {id_!r} must be (lower, upper), not {bounds!r}")
        return [Adjustable(id_, *bounds) for id_, bounds in parameters.items()]
    return [p if isinstance(p, Adjustable) else Adjustable(p) for p in parameters]
