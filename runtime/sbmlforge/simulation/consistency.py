"""Gives a DAE values and slopes that meet its conditions, at the start and after each jump."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable

import numpy as np

from .compiled import CompiledSystem
from .errors import SimulationError, listed
from .graph import TIME
from .implicit import SPEED_UP
from .layout import FIRST
from .memory import Memory
from .native import Floats
from .options import Options

_NEGLIGIBLE = 1e-4  # of the tolerance
_NEAR = 100.0
_GUESSES = (1.0, 0.1, 10.0, -1.0, 1e-6, 1e6)
_DAMPING = [0.5**power for power in range(40)]
_LEAST_PACE = 1e9  # at which a fast reaction returns to its equilibrium
_HOP = 1e-10


class Consistency:
    """Works on the values in a memory."""

    def __init__(self, compiled: CompiledSystem, memory: Memory) -> None:
        self._compiled, self._memory, self._system = compiled, memory, compiled.implicit
        self._scales = compiled.scales
        memory.fit()
        self._size = compiled.layout.size
        self._equations = len(compiled.unknowns)
        self._conditions = len(self._system.conditions)
        self._unknowns = slice(len(compiled.states), len(compiled.states) + self._equations)
        self._options = Options()
        self._inverted = b"", np.empty(0)

    @property
    def vector(self) -> Floats:
        return self._memory.values[FIRST : FIRST + self._size]

    @property
    def slopes(self) -> Floats:
        return self._memory.values[FIRST + self._size : FIRST + 2 * self._size]

    def solve(self, options: Options) -> None:
        """Meet all conditions. Values that already do are left exactly as they are."""
        self._options = options
        with np.errstate(all="ignore"):
            self._solve_equations(self._newton)
            if self._conditions > self._equations:
                self._relax()
            self.slopes[:] = self._find_slopes()

    def solve_initial(self, options: Options) -> None:
        """As `solve`, for initial values, which may themselves be computed from the unknowns."""
        self._options = options
        compiled = self._compiled
        cells = [compiled.layout.cells[name] for name in compiled.unknowns]

        def assign() -> None:
            unknowns = self.vector[self._unknowns].tolist()
            compiled.initial.override(self._memory, dict(zip(cells, unknowns, strict=True)))

        if any(cell in compiled.initial.given for cell in cells):
            with np.errstate(all="ignore"):
                self._solve_equations(lambda count: self._newton(count, assign))
        self.solve(options)

    def hop(self, latest: float, options: Options) -> None:
        """Move on by an instant without the solver."""
        values = self._memory.values
        time = float(values[TIME])
        target = min(time + _HOP * (abs(time) or latest), latest)
        self.vector[:] += (target - time) * self._memory.evaluate(self._system.slow_rates)
        values[TIME] = target
        self.solve(options)

    def _solve_equations(self, newton: Callable[[int], bool]) -> None:
        if not self._equations:
            return
        start = self.vector[self._unknowns].copy()
        for guess in (np.where(np.isfinite(start), start, 1.0), *_GUESSES):
            self.vector[self._unknowns] = guess
            if newton(self._equations):
                return
        self.vector[self._unknowns] = start
        names = listed(self._compiled.unknowns)
        raise self._failure(
            f"no values of {names} were found that meet the algebraic equations. If there are "
            "some, give these variables initial values near them"
        )

    def _newton(self, count: int, assign: Callable[[], None] | None = None) -> bool:
        """Meet the first `count` conditions. `assign` updates what follows from the unknowns."""
        directions = self._directions()[:, :count]

        def residual(vector: Floats) -> Floats:
            self.vector[:] = vector
            if assign:
                assign()
            return self._memory.evaluate(self._system.conditions)[:count]

        for _ in range(200):
            errors = residual(self.vector)
            if not errors.any():
                return True
            here, tolerance = self.vector.copy(), self._tolerance()
            if not np.isfinite(errors).all():
                return False
            if assign:
                widths = 1e-7 * np.where(here[self._unknowns], abs(here[self._unknowns]), 1e-3)
                ahead = [residual(here + w * d) for w, d in zip(widths, directions.T, strict=True)]
                matrix = (np.array(ahead) - errors).T / widths
                residual(here)
            else:
                matrix = self._by_vector()[:count] @ directions
            inverse = self._inverse(matrix)
            step = -inverse @ errors
            size = _largest(directions @ step / tolerance)
            if size <= _NEGLIGIBLE:
                return self._explains(matrix, step, errors)
            for damping in _DAMPING:
                rest = directions @ (inverse @ residual(here + damping * directions @ step))
                if _largest(rest / tolerance) < size:
                    break
            else:
                residual(here)
                return size <= 1  # rounding errors allow no better
        return False

    def _relax(self) -> None:
        """Let the fast reactions run alone. Newton's method could find an unstable root."""
        duration = 0.0
        for _ in range(30):
            directions = self._directions()
            errors = self._memory.evaluate(self._system.conditions)
            matrix = self._by_vector() @ directions
            step = -self._inverse(matrix) @ errors
            near = _largest(directions @ step / self._tolerance()) <= _NEAR
            if near and self._explains(matrix, step, errors) and self._newton(self._conditions):
                return
            fastest = _largest(matrix[self._equations :, self._equations :])
            duration = 100 * (duration or 1 / (fastest or 1))
            if not np.isfinite(errors).all() or not self._run_fast_reactions(duration):
                break
        names = listed([reaction.id for reaction in self._compiled.layout.fast])
        raise self._failure(f"the fast reactions {names} do not come to an equilibrium")

    def _run_fast_reactions(self, duration: float) -> bool:
        from scipy.integrate import ODEintWarning, odeint

        count = self._equations

        def place(states: Floats) -> None:
            unknowns = self.vector[self._unknowns].copy()
            self.vector[:] = states
            self.vector[self._unknowns] = unknowns
            self._solve_equations(self._newton)

        def rates(_: float, states: Floats) -> Floats:
            place(states)
            speeds = self._memory.evaluate(self._system.conditions)[count:]
            return self._directions()[:, count:] @ speeds

        def jacobian(_: float, states: Floats) -> Floats:
            place(states)
            return self._directions()[:, count:] @ self._by_vector()[count:]

        with warnings.catch_warnings(action="ignore", category=ODEintWarning):  # see report
            course, report = odeint(  # type: ignore[call-overload]  # atol may be an array
                rates,
                self.vector.copy(),
                [0.0, duration],
                Dfun=None if count else jacobian,
                rtol=max(self._options.rtol, 1e-9),
                atol=self._absolute_tolerance(),
                mxstep=5000,
                full_output=True,
                tfirst=True,
            )
        place(course[-1])
        return bool(report["tcur"][-1] >= duration)

    def _find_slopes(self) -> Floats:
        """The slopes that keep the conditions met. Chooses the fast reactions' speed too."""
        slow = self._memory.evaluate(self._system.slow_rates)
        directions, by_vector = self._directions(), self._by_vector()
        drift = by_vector @ slow + _finite(self._memory.evaluate(self._system.by_time))
        matrix = by_vector @ directions
        fast = np.arange(self._equations, self._conditions)
        paces = abs(matrix[fast, fast])
        speed_up = max(SPEED_UP, _LEAST_PACE / paces[paces > 1e-40].min(initial=1.0))
        self._memory.values[self._system.speed_up] = speed_up
        matrix[fast, fast] -= 1 / speed_up
        speeds = -self._inverse(matrix) @ drift
        slopes: Floats = slow + directions @ speeds
        slopes[self._unknowns.stop :] = speeds[self._equations :]
        return slopes

    def _explains(self, matrix: Floats, step: Floats, errors: Floats) -> bool:
        """Whether a short step means small errors. With a singular matrix it need not."""
        noise = abs(self._by_vector()[: len(errors)]) @ self._tolerance()
        return bool(np.all(abs(errors) <= 2 * abs(matrix) @ abs(step) + noise))

    def _inverse(self, matrix: Floats) -> Floats:
        """The pseudo-inverse, after scaling so that no unit of measure decides the rank."""
        if matrix.tobytes() != self._inverted[0]:  # a linear system keeps its matrix
            scaled = _finite(matrix)
            rows = abs(scaled).max(axis=1, keepdims=True)
            rows[rows == 0] = 1
            columns = abs(scaled / rows).max(axis=0, keepdims=True)
            columns[columns == 0] = 1
            inverse = np.linalg.pinv(scaled / rows / columns, 1e-13) / columns.T / rows.T
            self._inverted = matrix.tobytes(), inverse
        return self._inverted[1]

    def _directions(self) -> Floats:
        return self._system.directions.dense(self._memory.values, (self._conditions, self._size)).T

    def _by_vector(self) -> Floats:
        shape = (self._conditions, self._size)
        return _finite(self._system.by_vector.dense(self._memory.values, shape))

    def _absolute_tolerance(self) -> Floats:
        scales = self._memory.values[self._compiled.layout.first_scale :][: self._size]
        if not scales[0]:  # the solver has yet to choose them
            sizes = self._memory.evaluate(self._scales)
            largest = min(_largest(_finite(self.vector)) or 1.0, 1.0)
            scales = np.where((sizes > 0) & (sizes < largest), sizes, largest)
        return np.maximum(self._options.atol * scales, 1e-140)

    def _tolerance(self) -> Floats:
        return self._options.rtol * abs(_finite(self.vector)) + self._absolute_tolerance()

    def _failure(self, cause: str) -> SimulationError:
        time = float(self._memory.values[TIME])
        return SimulationError(f"The simulation failed at time {time:.9g}: {cause}.", time)


def _largest(values: Floats) -> float:
    largest = float(abs(values).max(initial=0.0))
    return largest if largest == largest else math.inf


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, 0.0)
