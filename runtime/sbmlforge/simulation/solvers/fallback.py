"""SciPy's BDF method, for a machine on which SUNDIALS cannot be loaded.

It integrates a DAE as the ODE of its slopes, and solves for the unknowns wherever it reads them.
"""

from __future__ import annotations

import contextlib
import ctypes
import math
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.integrate import BDF
from scipy.linalg import LinAlgWarning
from scipy.sparse import csc_array

from ..compiled import CompiledSystem
from ..consistency import Consistency
from ..errors import SimulationError
from ..graph import TIME
from ..layout import FIRST
from ..memory import Memory
from ..native import Floats, address, direct
from ..options import Options
from ..stepping import Stepping, jacobian_at, rates_at
from . import Solver

_FAILED = -1
_STEPS_PER_CALL = 50
_LARGEST_DENSE = 200


class Fallback(Solver):
    steps_per_call = _STEPS_PER_CALL

    def __init__(self, compiled: CompiledSystem, memory: Memory, stepping: Stepping) -> None:
        self._compiled, self._memory, self._stepping = compiled, memory, stepping
        self._consistency = Consistency(compiled, memory) if compiled.layout.implicit else None
        self._vector = slice(FIRST, FIRST + stepping.size)
        self._solver: Any = None
        self._raised: BaseException | None = None
        self._cause = ""
        stepping.start = self._callback(self._start)
        stepping.step = self._callback(self._step, ctypes.c_double)
        stepping.interpolate = self._callback(self._interpolate, ctypes.c_double)

    def configure(self, options: Options) -> None:
        self._options = options

    def explain(self, status: int) -> str:
        return self._cause

    def advance(self, stepping: Stepping) -> int:
        with _interrupts_deferred(), np.errstate(all="ignore"):
            status = super().advance(stepping)
        error, self._raised = self._raised, None
        if error:
            raise error
        return status

    def _callback(self, method: Callable[..., int], *types: Any) -> Any:
        def call(_: int, *arguments: float) -> int:
            try:
                return _FAILED if self._raised else method(*arguments)
            except BaseException as error:  # it cannot pass through machine code
                self._raised = error
                return _FAILED

        return ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, *types)(call)

    def _start(self) -> int:
        self._solver = None
        return 0

    def _step(self, limit: float) -> int:
        s, options = self._stepping, self._options
        if self._solver is None:
            start = self._memory.values[self._vector].copy()
            if not np.isfinite(self._rates(s.time, start) + start).all():
                self._cause = "the rates are not finite"
                return _FAILED
            self._solver = BDF(  # type: ignore[call-overload]  # atol may be an array
                self._rates,
                s.time,
                start,
                limit,
                max_step=options.max_step or math.inf,
                rtol=max(options.rtol, 100 * math.ulp(1.0)),
                atol=s.tolerances,
                jac=None if self._consistency else self._jacobian,
                first_step=min(options.initial_step or 0, limit - s.time) or None,
            )
        solver = self._solver
        solver.t_bound, solver.status = limit, "running"
        solver.max_step = options.max_step or math.inf
        with warnings.catch_warnings(action="ignore", category=LinAlgWarning):  # it survives
            solver.step()
        if solver.status == "failed":
            self._cause = "no step was short enough to meet the tolerances"
            self._memory.values[self._vector] = solver.y
            return _FAILED
        s.reached, self._curve = solver.t, solver.dense_output()
        return 0

    def _interpolate(self, time: float) -> int:
        self._place(time, self._curve(time))
        return 0

    def _place(self, time: float, vector: Floats) -> None:
        self._memory.values[TIME] = time
        self._memory.values[self._vector] = vector
        if self._consistency:
            self._consistency.solve(self._options)

    def _rates(self, time: float, vector: Floats) -> Floats:
        rates = np.full(len(vector), math.nan)
        if self._consistency:
            with contextlib.suppress(SimulationError):  # NaN asks for a shorter step
                self._place(time, vector)
                rates[:] = self._consistency.slopes
        else:
            vector = np.ascontiguousarray(vector)
            direct(rates_at)(self._stepping.address, time, address(vector), address(rates))
        return rates

    def _jacobian(self, time: float, vector: Floats) -> Any:
        pattern, size = self._compiled.jacobian, len(vector)
        entries = np.empty(len(pattern.rows))
        jacobian_at(self._stepping, time, np.ascontiguousarray(vector), entries)
        matrix = csc_array((entries, (pattern.rows, pattern.columns)), (size, size))
        return matrix if size > _LARGEST_DENSE else matrix.toarray()


@contextlib.contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Hold back Ctrl-C, which would be lost if it struck on the way into a callback."""
    if threading.current_thread() is not threading.main_thread() or not callable(
        signal.getsignal(signal.SIGINT)
    ):
        yield
        return
    received: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            signal.raise_signal(signal.SIGINT)
