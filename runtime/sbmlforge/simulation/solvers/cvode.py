"""CVODE, calling the compiled rates and the sparse LU directly."""

import math
from collections.abc import Callable

import numpy as np

from ..compiled import CompiledSystem
from ..layout import FIRST
from ..native import CInt, Floats, Int32s, Pointer, address, kernel
from ..options import Options
from ..stepping import Stepping, copy, jacobian_at, rates_at
from . import Solver
from .session import Session, error_weights, solve_sparse
from .sparse_lu import factorise, new_factors, solve
from .sundials import CAUSES, Context, Sundials

_METHODS = {"adams": (1, 12), "bdf": (2, 5)}  # CVODE's code, and the highest order
_ONE_STEP = 2
_BAD_RATES = (-8, -9, -10, -11)
_WORK_PER_CALL = 5_000_000
_KRYLOV_DIMENSION = 20


class _Session(Session):
    reinitialise: Callable[[Pointer, float, Pointer], CInt]
    integrate: Callable[[Pointer, float, Pointer, Floats, CInt], CInt]


class Cvode(Solver):
    def __init__(
        self, sundials: Sundials, compiled: CompiledSystem, stepping: Stepping, method: str
    ) -> None:
        self._call = call = sundials.call
        self._context = context = Context(sundials)
        code, self._highest_order = _METHODS[method]
        plan = compiled.elimination
        vector, y = context.vector(stepping.size)
        self._session = session = _Session(
            stepping=stepping.address,
            factors=new_factors(plan),
            vector=vector,
            y=y,
            reached=np.zeros(1),
            elements=sundials.address("N_VGetArrayPointer_Serial"),
            reinitialise=sundials.address("CVodeReInit"),
            set_stop=sundials.address("CVodeSetStopTime"),
            integrate=sundials.address("CVode"),
            derivative=sundials.address("CVodeGetDky"),
        )
        if plan.complete:
            matrix, linear = context.custom(address(solve_sparse), session.address)
        else:
            matrix, linear = 0, context.gmres(vector, _KRYLOV_DIMENSION)
        memory = session.memory = context.integrator("CVode", code)
        call("CVodeInit", "ippdp", memory, address(_rates), 0.0, vector)
        call("CVodeSetUserData", "ipp", memory, session.address)
        call("CVodeWFtolerances", "ipp", memory, address(error_weights))
        call("CVodeSetLinearSolver", "ippp", memory, linear, matrix)
        if matrix:
            call("CVodeSetLinSysFn", "ipp", memory, address(_set_up))
        else:
            functions = address(_set_up_preconditioner), address(_precondition)
            call("CVodeSetPreconditioner", "ippp", memory, *functions)
        call("CVodeSetMaxHnilWarns", "ipi", memory, -1)
        # A jump in the rates can need a step that is many orders of magnitude shorter.
        call("CVodeSetMaxErrTestFails", "ipi", memory, 30)
        call("CVodeSetMaxConvFails", "ipi", memory, 40)
        self.steps_per_call = 1 + _WORK_PER_CALL // (
            len(plan.columns) * (1 if matrix else 20) + 500
        )
        stepping.solver = session
        stepping.start, stepping.step, stepping.interpolate = _start, _step, _interpolate

    def configure(self, options: Options) -> None:
        call, memory = self._call, self._session.memory
        call("CVodeSetMinStep", "ipd", memory, 0.0)
        call("CVodeSetMaxStep", "ipd", memory, options.max_step or math.inf)
        call("CVodeSetMinStep", "ipd", memory, options.min_step or 0.0)
        call("CVodeSetInitStep", "ipd", memory, options.initial_step or 0.0)
        order = min(options.max_order or self._highest_order, self._highest_order)
        call("CVodeSetMaxOrd", "ipi", memory, order)

    def explain(self, status: int) -> str:
        if status in _BAD_RATES:
            return "the rates are not finite"
        return CAUSES.get(status, f"CVODE gave the status {status}")


@kernel
def _start(c: _Session) -> int:
    s = c.stepping
    copy(s.values[FIRST:], c.y, s.size)
    return c.reinitialise(c.memory, s.time, c.vector)


@kernel
def _step(c: _Session, limit: float) -> int:
    s = c.stepping
    status = c.set_stop(c.memory, limit)
    if status >= 0:
        status = c.integrate(c.memory, limit, c.vector, c.reached, _ONE_STEP)
    if status < 0:
        copy(c.y, s.values[FIRST:], s.size)
    else:
        s.reached = c.reached[0]
    return status


@kernel
def _interpolate(c: _Session, time: float) -> None:
    c.derivative(c.memory, time, 0, c.vector)
    copy(c.y, c.stepping.values[FIRST:], c.stepping.size)


@kernel
def _rates(time: float, y: Pointer, rates: Pointer, c: _Session) -> CInt:
    return rates_at(c.stepping, time, c.elements(y), c.elements(rates))


@kernel
def _set_up_preconditioner(
    time: float, y: Pointer, rates: Pointer, reuse: CInt, fresh: Int32s, gamma: float, c: _Session
) -> CInt:
    fresh[0] = not reuse
    if not reuse:
        jacobian_at(c.stepping, time, c.elements(y), c.factors.jacobian)
    return not factorise(c.factors, 1.0, gamma)


@kernel
def _set_up(
    time: float,
    y: Pointer,
    rates: Pointer,
    matrix: Pointer,
    reuse: CInt,
    fresh: Int32s,
    gamma: float,
    c: _Session,
) -> CInt:
    return _set_up_preconditioner(time, y, rates, reuse, fresh, gamma, c)


@kernel
def _precondition(
    time: float,
    y: Pointer,
    rates: Pointer,
    right: Pointer,
    solution: Pointer,
    gamma: float,
    tolerance: float,
    side: CInt,
    c: _Session,
) -> CInt:
    solve(c.factors, c.elements(right), c.elements(solution))
    return 0
