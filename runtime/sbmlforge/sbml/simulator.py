"""Simulates SBML models: time courses, stochastic ensembles and steady states."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from sbmlforge_bindings.support.documents import no_collection
from sbmlforge_bindings.support.errors import suggestion

from ..documents import Source
from ..errors import ArgumentError, SbmlforgeWarning
from ..simulation.compiled import CompiledSystem
from ..simulation.options import Options
from ..simulation.result import Result, warn_of_violations
from ..simulation.result_grid import output_times, whole_number
from ..simulation.run import Run, check_output_size
from .translation import translate

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from ..simulation.program import Program
    from ..simulation.result_matrix import Matrix
    from ..simulation.steady import SteadyState
    from ..simulation.stochastic import Gillespie

__all__ = ["Simulator", "SolverSettings", "simulate", "steady_state"]

Changes = Mapping[str, float]
Selection = Sequence[str] | str


class SolverSettings(TypedDict, total=False):
    """The keywords that tune the integrator. docs/solvers.md gives their defaults."""

    rtol: float
    atol: float
    integrator: Literal["bdf", "adams"]
    max_step: float | None
    min_step: float | None
    initial_step: float | None
    max_steps: int
    max_order: int | None
    backend: Literal["auto", "sundials", "scipy"]


class Simulator:
    """A model that is compiled once and run often.

    Every call starts from the model's initial state, so calls do not affect each other, and
    threads may share a simulator.

    Quantities are selected and changed by name: `S1` is a species' amount, `[S1]` its
    concentration, `R1` a reaction's rate, `R1.k` a local parameter and any other id its value.
    A trailing `'` selects a rate of change.
    """

    def __init__(self, source: Source, **settings: Unpack[SolverSettings]) -> None:
        self.options = _options(settings)
        """The solver's settings."""
        with no_collection():
            self.translation = translate(source)
            """The model as a system of equations."""
            self.compiled = CompiledSystem(self.translation.system)
        self._idle: list[Run] = []
        self._last_outputs: tuple[list[str], Program] | None = None

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {**self.__dict__, "_idle": [], "_last_outputs": None}
        state.pop("_gillespie", None)
        return state

    def __repr__(self) -> str:
        system = self.compiled.system
        return (
            f"<Simulator: {len(self.compiled.states)} states, {len(system.reactions)} reactions, "
            f"{len(system.events)} events; rtol={self.options.rtol:g}, atol={self.options.atol:g}>"
        )

    def simulate(
        self,
        start: float = 0.0,
        end: float | None = None,
        steps: int | None = None,
        *,
        times: ArrayLike | None = None,
        select: Selection | None = None,
        changes: Changes | None = None,
        method: Literal["ode", "ssa"] = "ode",
        runs: int | None = None,
        seed: int | None = None,
        jobs: int = 1,
        executor: Executor | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Result:
        """Compute a time course.

        The model always starts at time 0. Values are reported at `steps + 1` even times from
        `start` to `end` (100 steps if not given), or else at the given `times`.

        `changes` replace initial values, and initial assignments follow them.

        `method="ssa"` is Gillespie's exact stochastic method. `runs` makes an ensemble, which
        `jobs` local processes or an `executor` share, and which calls `progress(done, total)`.
        The same `seed` gives the same result.
        """
        grid = output_times(start, end, steps, times)
        if method not in ("ode", "ssa"):
            raise ArgumentError(f"method must be 'ode' or 'ssa', not {method!r}")
        if runs is not None and method != "ssa":
            raise ArgumentError("runs needs the stochastic method, 'ssa'")
        count = 1 if runs is None else whole_number("runs", runs, least=1)
        seed = None if seed is None else whole_number("seed", seed, least=0)
        columns = self._columns(select, amounts=method == "ssa")
        check_output_size(count * len(grid), len(columns))
        outputs = self._outputs(columns)
        with self._run(changes, seed if method == "ode" else None) as run:
            if method == "ode":
                values = run.integrate(grid, outputs)
            elif runs is None:
                values = self._gillespie.integrate(run, grid, outputs, seed)
            else:
                from ..parallel import Workers

                with Workers(jobs, executor) as workers:
                    ensemble = self._gillespie.ensemble
                    formulas = [self.translation.output(name) for name in columns]
                    values = ensemble(run, grid, formulas, count, seed, workers, progress)
            violations = list(run.violations)
        if progress is not None and runs is None:
            progress(1, 1)
        warn_of_violations(violations)
        return Result(grid, columns, values, violations)

    def steady_state(
        self, changes: Changes | None = None, *, select: Selection | None = None
    ) -> SteadyState:
        """The state in which nothing changes any more, or else a `SteadyStateError`.

        It is the one that the model reaches from its initial state. A model that reaches none,
        such as an oscillator, gives an unstable one if it has one; see `SteadyState.stable`.
        """
        from ..simulation.steady import SteadyState, find_steady_state

        outputs = {name: self.translation.output(name) for name in self._columns(select)}
        with self._run(changes) as run:
            reached = find_steady_state(run)
            state = SteadyState(run, outputs)
        if not reached:
            message = "the model was not seen to settle at this steady state, which may be unstable"
            warnings.warn(message, SbmlforgeWarning, stacklevel=2)
        warn_of_violations(state.violations)
        return state

    def jacobian(self, changes: Changes | None = None, *, reduced: bool = False) -> Matrix:
        """The derivative of each state's rate (row) by each state (column), at the start.

        `reduced` leaves out the species that conservation laws determine.
        """
        from ..simulation.steady import jacobian

        with self._run(changes) as run:
            return jacobian(run, reduced)

    def eigenvalues(
        self, changes: Changes | None = None, *, reduced: bool = False
    ) -> NDArray[np.complex128]:
        """Those of `jacobian`, by falling real part."""
        from ..simulation.steady import eigenvalues

        with self._run(changes) as run:
            return eigenvalues(run, reduced)

    def stoichiometry(self, changes: Changes | None = None, *, reduced: bool = False) -> Matrix:
        """The species that reactions change (rows) by the reactions, with conversion factors."""
        from ..simulation.steady import stoichiometry

        return stoichiometry(self._structure(changes), reduced)

    def conservation_laws(self, changes: Changes | None = None) -> Matrix:
        """One row for each weighted sum of amounts that no reaction changes."""
        from ..simulation.steady import conservation_laws

        return conservation_laws(self._structure(changes))

    def new_run(self, changes: Changes | None = None) -> Run:
        """A run of your own at the initial state, which keeps its state between calls."""
        self.translation.require_values(changes)
        return self._structure(changes)

    def _structure(self, changes: Changes | None) -> Run:
        """A run that may lack values: the network is known without rates or initial amounts."""
        checked = self.translation.checked_changes(changes)
        run = Run(self.compiled, self.options)
        if checked:
            run.reset(checked)
        return run

    @contextmanager
    def _run(self, changes: Changes | None, seed: int | None = None) -> Iterator[Run]:
        """Lend out a run at the initial state. Each owns solver memory that is worth keeping."""
        checked = self.translation.checked_changes(changes)
        self.translation.require_values(checked)
        try:
            run = self._idle.pop()
        except IndexError:
            run = Run(self.compiled, self.options)
        options = self.options if seed is None else replace(self.options, seed=seed)
        if run.options is not options:
            run.options = options
        try:
            run.reset(checked)
            yield run
        finally:
            self._idle.append(run)

    @cached_property
    def _gillespie(self) -> Gillespie:
        from ..simulation.stochastic import Gillespie

        return Gillespie(self.compiled)

    def _columns(self, select: Selection | None, amounts: bool = False) -> list[str]:
        if select is None:
            return self.translation.default_selection(amounts=amounts)
        several = isinstance(select, Iterable) and not isinstance(select, str)
        return list(select) if several else [select]  # type: ignore[list-item]

    def _outputs(self, columns: list[str]) -> Program:
        last = self._last_outputs
        if last is None or last[0] != columns:
            outputs = self.compiled.outputs([self.translation.output(name) for name in columns])
            last = self._last_outputs = (list(columns), outputs)
        return last[1]


def _options(settings: SolverSettings) -> Options:
    fields: dict[str, Any] = dict(settings)
    for name in fields.keys() - SolverSettings.__optional_keys__:
        hint = suggestion(name, SolverSettings.__optional_keys__)
        raise ArgumentError(f"there is no setting {name!r}.{hint}")
    if "integrator" in fields:
        fields["method"] = fields.pop("integrator")
    return Options(**fields)


def simulate(
    source: Source,
    start: float = 0.0,
    end: float | None = None,
    steps: int | None = None,
    *,
    times: ArrayLike | None = None,
    select: Selection | None = None,
    changes: Changes | None = None,
    method: Literal["ode", "ssa"] = "ode",
    runs: int | None = None,
    seed: int | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
    **settings: Unpack[SolverSettings],
) -> Result:
    """Compile a model and compute one time course. See `Simulator.simulate`."""
    return Simulator(source, **settings).simulate(
        start,
        end,
        steps,
        times=times,
        select=select,
        changes=changes,
        method=method,
        runs=runs,
        seed=seed,
        jobs=jobs,
        executor=executor,
        progress=progress,
    )


def steady_state(
    source: Source,
    changes: Changes | None = None,
    *,
    select: Selection | None = None,
    **settings: Unpack[SolverSettings],
) -> SteadyState:
    """Compile a model and find its steady state. See `Simulator.steady_state`."""
    return Simulator(source, **settings).steady_state(changes, select=select)
