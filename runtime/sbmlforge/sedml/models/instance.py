"""A model with a state, which simulations advance and changes set."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...errors import ModelError, UnsupportedError
from ...math import Math
from ..calculation import Array
from ..kisao import Method
from .balance import Balance
from .loaded import LoadedModel
from .probes import Coefficient, Flux, Probe, Property

if TYPE_CHECKING:
    from ...simulation.compiled import Outputs
    from ...simulation.events import Violation
    from ...simulation.run import Run
    from ...simulation.stochastic import Gillespie
    from .analysis import Matrix


class Instance:
    """Until its first simulation it only gathers changes, since that sets the initial time."""

    def __init__(self, model: LoadedModel, fitted: Mapping[str, float] | None = None) -> None:
        self.model = model
        self._fitted = dict(fitted or {})
        self._run: Run | None = None
        self._outputs: dict[int, tuple[Sequence[Math], Outputs]] = {}
        self._gillespie: Gillespie | None = None
        self.reset()

    def reset(self) -> None:
        """Return to the initial state."""
        self._initial: dict[str, float] = {}
        self._assigned = dict(self.model.settings)
        self._started = False
        self._ready_at: float | None = None
        self._balance: Balance | None = None
        self.adopt(self._fitted)

    def adopt(self, fitted: Mapping[str, float]) -> None:
        """Take the values of a fit: before initial assignments, and again after other changes."""
        for id_, value in fitted.items():
            self.set(id_, value, initial=True)
        if self._assigned:
            for id_, value in fitted.items():
                self.set(id_, value)

    def changes_with(
        self, fitted: Mapping[str, float]
    ) -> tuple[dict[str, float], dict[str, float]]:
        """What is set before the initial assignments and after them, had it adopted `fitted`."""
        other = Instance(self.model)
        other._initial, other._assigned = dict(self._initial), dict(self._assigned)
        other.adopt(fitted)
        return other._initial, other._assigned

    @property
    def changes(self) -> dict[str, float]:
        """Every value that has been set since the reset."""
        return {**self._initial, **self._assigned}

    def set(self, id_: str, value: float, *, initial: bool = False) -> None:
        """Set a current value. Before the start, an `initial` one reaches initial assignments."""
        twin = id_[1:-1] if id_.startswith("[") else f"[{id_}]"  # amount and concentration
        self._assigned.pop(twin, None)
        self._assigned.pop(id_, None)  # order matters: a concentration depends on a size
        if initial and not self._started:
            self._initial.pop(twin, None)
            self._initial[id_] = value
            self._ready_at = None
        else:
            self._assigned[id_] = value
            if self._run is not None and (self._started or self._ready_at is not None):
                self._run.set({id_: value})

    def state(self, time: float = 0.0) -> Run:
        """The run at the current state. `time` is the initial time, unless it has started."""
        if self._run is None:
            from ...simulation.options import Options
            from ...simulation.run import Run

            self._run = Run(self.model.compiled, Options())
        if not self._started and self._ready_at != time:
            self._run.reset(self._initial, time)
            for id_, value in self._assigned.items():
                self._run.set({id_: value})
            self._ready_at = time
        return self._run

    def _start(self, method: Method, time: float | None) -> Run:
        if not self._started:
            self.model.require_values(self.changes)
        run = self.state(time or 0.0)
        if time is not None and run.time != time:
            run.restart_clock(time)
        if run.options != method.options:
            run.options = method.options
        self._started = True
        return run

    def read(self, probe: Probe) -> float:
        """The current value of a single quantity."""
        if isinstance(probe, Math):
            return float(self.state().evaluate([probe])[0])
        if isinstance(probe, Flux):
            if probe.aspect == "bound":
                return self.model.flux_problem.value(probe.id, self.changes)
            return math.nan if self._balance is None else self._balance.read(probe)
        if isinstance(probe, Property):
            raise ModelError("a matrix cannot stand where one number is needed")
        from .analysis import coefficient

        return coefficient(self.state(), probe)

    def matrix(self, probe: Property) -> Matrix:
        """A property of the whole model, at the current state."""
        from .analysis import matrix

        return matrix(self.model, self.state(), probe.term)

    def advance(
        self,
        method: Method,
        start: float | None,
        times: Array,
        outputs: Sequence[Math],
        coefficients: Sequence[Coefficient],
        seed: int,
    ) -> Array:
        """Simulate, with one row for each time. Without a `start`, times count from the present."""
        run = self._start(method, start)
        if start is None:
            times = times + run.time
        if method.kind == "ssa":
            if coefficients:
                raise UnsupportedError("derivatives are not available from a stochastic simulation")
            if self._gillespie is None:
                from .stochastic import gillespie

                self._gillespie = gillespie(run.compiled)
            return self._gillespie.integrate(run, times, self._compile(outputs), seed)
        compiled = self._compile(outputs)
        if not coefficients:
            return run.integrate(times, compiled)
        return np.array(
            [[*run.integrate([t], compiled)[0], *map(self.read, coefficients)] for t in times]
        )

    def settle(
        self, method: Method, outputs: Sequence[Math], coefficients: Sequence[Coefficient]
    ) -> Array:
        """Find a steady state, balance the fluxes or stay as it is, and give one row."""
        if method.kind == "steady":
            from ...simulation.steady import find_steady_state

            find_steady_state(self._start(method, None), confirm=False)
        elif method.kind == "state":
            self._start(method, None).settle()
        else:
            self._balance = Balance(self.model.flux_problem, self.changes, method)
        values = self.state().evaluate(self._compile(outputs)) if outputs else ()
        return np.array([[*values, *map(self.read, coefficients)]])

    def violations(self) -> Sequence[Violation]:
        """The constraints that have been violated since the reset."""
        return self._run.violations if self._run is not None and self._started else ()

    def _compile(self, outputs: Sequence[Math]) -> Outputs:
        # By identity, as hashing expressions would take longer than a small simulation.
        if id(outputs) not in self._outputs:
            self._outputs[id(outputs)] = outputs, self.model.compiled.outputs(outputs)
        return self._outputs[id(outputs)][1]
