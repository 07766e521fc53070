"""The search for a steady state: Newton's method, checked and backed up by integration."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from sbmlforge_bindings.support.tree import Number

from ...errors import Error
from ..errors import SimulationError
from ..graph import JUMPS
from ..run import Run
from .newton import LARGEST_DENSE, Newton, Vector
from .undelayed import undelayed_run

HORIZON = 1e9
"""How long a model is followed at least, if the time or an event could still disturb it."""

_LAST_TIME = 1e20
_INTEGRATION_RTOL = 1e-9
_QUIET_RTOL = 1e-6
# Irregular, so that no period of an oscillation fits them.
_SAMPLES = np.array([2.0627, 4.6692, 10.0])
# For how many tenfold increases of the time the state must stay put.
_QUIET_AT_A_ROOT = 2
_QUIET_ELSEWHERE = 4
# Steps between two samples: fewer if there is a root to fall back on.
_STEPS_TO_CONFIRM = 10_000
_STEPS_TO_FIND = 100_000


class SteadyStateError(Error):
    """No steady state was found."""


def find_steady_state(
    run: Run, confirm: bool = True, *, rtol: float = 1e-8, max_iterations: int = 100
) -> bool:
    """Move a run from its current state to a steady state, or leave it and raise an error.

    That is the state which the dynamics lead to. If they lead to none, it is an unstable root
    that Newton's method finds. Without `confirm`, the first such root is taken unchecked.
    `rtol` and `max_iterations` are those of Newton's method.

    Returns whether the dynamics were seen to lead there.
    """
    saved, options = run.save(), run.options
    try:
        return _Search(run, rtol, max_iterations).find(confirm)
    except BaseException:
        run.restore(saved)
        raise
    finally:
        run.options = options


class _Search:
    def __init__(self, run: Run, rtol: float, max_iterations: int) -> None:
        self._run = run
        self._rtol = rtol
        self._max_iterations = max_iterations
        compiled = run.compiled
        self._ids = [*compiled.states, *compiled.unknowns]
        # With fast reactions, the zeros of the rates are not the steady states.
        self._has_equations = bool(self._ids) and not compiled.has_fast_reactions
        run.settle()
        timed = self._equations().compiled.depends_on_time or compiled.system.events
        self._autonomous = not (timed or compiled.has_fast_reactions)
        scales = run.evaluate([compiled.variables[id_].scale or Number(1) for id_ in self._ids])
        scales = np.where((scales > 0) & (scales < 1), scales, 1.0)
        # In a model whose values are all tiny, the usual tolerance would hide every change.
        largest = np.max(np.abs(run.state) / scales, initial=0.0)
        self._atol = min(run.options.atol or 1, 1e-12 * float(largest if 0 < largest < 1 else 1))
        self._floor: Vector = self._atol * scales

    def find(self, confirm: bool) -> bool:
        run = self._run
        if self._autonomous and not self._ids:
            return True
        start, time, origin = run.save(), run.time, run.state
        root = self._root(origin) if self._autonomous else None
        if root is not None and confirm and self._has_one_attractor():
            run.state = root
            return True
        if root is None or confirm:
            problem = self._follow(_STEPS_TO_FIND if root is None else _STEPS_TO_CONFIRM)
            if problem is None:
                if self._autonomous:
                    run.restart_clock(time)
                return True
            # From a slowly damped oscillation, this finds the root that it is heading for.
            later = self._root(origin) if self._autonomous else None
            root = root if later is None else later
            if root is None:
                raise SteadyStateError(f"no steady state found: {problem}")
        run.restore(start)
        run.state = root
        return False

    def _has_one_attractor(self) -> bool:
        """Whether an isolated root is sure to be reached, as in a network of first-order steps.

        The rates must be linear, and no state may feed the others faster than it decays. Then no
        eigenvalue but zero lies on or beyond the imaginary axis, by Gershgorin's theorem.
        """
        run, compiled = self._run, self._run.compiled
        varies = compiled.graph.varies
        if (
            compiled.unknowns
            or compiled.has_delays
            or compiled.system.constraints  # they may fail on the way
            or any(varies[node] & JUMPS for node in compiled.rates.nodes)
            or any(varies[node] for node in compiled.jacobian.program.nodes)
        ):
            return False
        matrix = _jacobian(run, run.state)
        return bool(np.all(abs(matrix).sum(axis=0) <= -2 * (1 + 1e-14) * matrix.diagonal()))

    def _equations(self) -> Run:
        """A run at the current state whose rates are zero at the steady states."""
        return undelayed_run(self._run) if self._run.compiled.has_delays else self._run

    def _horizon(self) -> float:
        """For how long the state may stay put, and yet be disturbed."""
        run = self._run
        if not self._autonomous:
            return HORIZON
        if not run.compiled.has_delays:
            return 0.0
        return 10 * float(run.time - np.min(run.evaluate(run.compiled.past_times)))

    def _root(self, origin: Vector) -> Vector | None:
        """A root near the present state, with the conserved sums of `origin`."""
        if not self._has_equations:
            return None
        run, start = self._equations(), self._present()
        return Newton(run, start, origin, self._rtol, self._floor, self._max_iterations).solve()

    def _present(self) -> Vector:
        """The state, without the solver's noise below zero, at which a rate may be undefined."""
        y = self._run.state
        return np.where((y < 0) & (y >= -100 * self._floor), 0.0, y)

    def _tolerance(self, y: Vector) -> Vector:
        return _QUIET_RTOL * np.abs(y) + 100 * self._floor

    def _follow(self, max_steps: int) -> str | None:
        """Integrate until the state stays put. If it never does, say what happened."""
        run = self._run
        run.options = replace(
            run.options,
            rtol=min(run.options.rtol or 1, _INTEGRATION_RTOL),
            atol=self._atol / 100,
            max_steps=max_steps,
            max_step=None,
        )
        outputs = run.compiled.outputs(self._ids)
        start, span, quiet = run.time, self._shortest_time_scale(), 0
        problem = ""
        while span < _LAST_TIME:
            before, saved = run.state, run.save()
            try:
                course = run.integrate(start + span * _SAMPLES, outputs)
            except SimulationError as error:
                run.restore(saved)
                stop = f"the solver stopped at time {error.time:.3g}"
                problem = f"{problem}, and {stop}" if problem else str(error)
                break
            span *= _SAMPLES[-1]
            with np.errstate(all="ignore"):
                change = np.abs(course - before).max(axis=0) / self._tolerance(course[-1])
            if not np.all(change <= 1):
                quiet = 0
                problem = f"{self._ids[np.argmax(change)]!r} still changes at time {run.time:.3g}"
                continue
            quiet += 1
            if quiet >= _QUIET_AT_A_ROOT and span >= self._horizon():
                # Delays keep the steps short, so a long wait is out of reach.
                if self._finish(
                    needs_root=quiet < _QUIET_ELSEWHERE and not run.compiled.has_delays
                ):
                    return None
                problem = f"the rates are not yet zero at time {run.time:.3g}"
        waited = quiet >= _QUIET_AT_A_ROOT and span >= self._horizon()
        return None if waited and self._finish(needs_root=False) else problem

    def _finish(self, needs_root: bool) -> bool:
        """Whether the quiet state is steady. If so, move the run to its best estimate."""
        y = self._present()
        root = self._root(y)
        if root is not None:
            # A distant root means that a slow process has yet to show.
            steady = bool(np.all(np.abs(root - y) <= 100 * self._tolerance(y)))
        else:
            steady = not needs_root and self._rates_vanish(y)
        if steady:
            self._run.state = y if root is None else root
        return steady

    def _rates_vanish(self, y: Vector) -> bool:
        """Whether what is left of each rate is no more than the error of `y` explains."""
        if not self._has_equations:
            return True
        run = self._equations()
        with np.errstate(all="ignore"):
            explained = abs(_jacobian(run, y)) @ self._tolerance(y)
        if run.compiled.depends_on_time:
            # A rate that fades with time is never quite zero, but has too little left to add.
            explained += self._tolerance(y) / max(run.time, HORIZON)
        return bool(np.all(np.abs(run.rates(y)) <= np.nan_to_num(explained, nan=np.inf)))

    def _shortest_time_scale(self) -> float:
        run, y = self._equations(), self._run.state
        if not (self._autonomous and self._ids):
            return 1e-3 * max(1.0, abs(run.time))
        rates = np.abs(_jacobian(run, y).diagonal()[: len(run.compiled.states)])
        fastest = float(np.max(rates, where=np.isfinite(rates), initial=1.0))
        return max(1 / fastest, 1e-9 * abs(run.time), 1e-12)


def _jacobian(run: Run, y: Vector) -> Any:
    """Dense where that spares the time to import SciPy."""
    return run.jacobian(y) if len(y) <= LARGEST_DENSE else run.sparse_jacobian(y)
