"""IDA, calling the compiled residual and Jacobian directly.

Nothing keeps a DAE's pivots on the diagonal. So the LU is dense and pivots, but for a large system,
which has the sparse one until that first fails.
"""

import math
from collections.abc import Callable

import numpy as np

from ..compiled import CompiledSystem
from ..layout import FIRST
from ..native import CInt, Floats, Ints, Pointer, address, kernel
from ..options import Options
from ..stepping import Stepping, copy, jacobian_at, rates_at
from . import Solver
from .session import Session, error_weights, solve_sparse
from .sparse_lu import factorise, new_factors
from .sundials import CAUSES, Context, Sundials

_ONE_STEP = 2
_LARGEST_DENSE = 60
_LARGEST_AFTER_FAILURE = 3000
_WORK_PER_CALL = 1_000_000_000
_HIGHEST_ORDER = 5


class _Session(Session):
    slope_vector: Pointer
    slopes: Floats
    shift: int
    first_extent: int
    is_sparse: int
    entries: Floats
    places: Ints
    matrix: Floats
    reinitialise: Callable[[Pointer, float, Pointer, Pointer], CInt]
    integrate: Callable[[Pointer, float, Floats, Pointer, Pointer, CInt], CInt]


class Ida(Solver):
    def __init__(self, sundials: Sundials, compiled: CompiledSystem, stepping: Stepping) -> None:
        self._sundials, self._compiled, self._stepping = sundials, compiled, stepping
        self._call = sundials.call
        large = stepping.size > _LARGEST_DENSE and not compiled.has_fast_reactions
        self._create(sparse=large and compiled.elimination.complete)

    def take_more_care(self) -> bool:
        if not self._session.is_sparse or self._stepping.size > _LARGEST_AFTER_FAILURE:
            return False
        self._create(sparse=False)
        return True

    def _create(self, *, sparse: bool) -> None:
        sundials, compiled, stepping, call = (
            self._sundials,
            self._compiled,
            self._stepping,
            self._call,
        )
        self._context = context = Context(sundials)
        size, jacobian = stepping.size, compiled.implicit.jacobian
        vector, y = context.vector(size)
        slope_vector, slopes = context.vector(size)
        self._session = session = _Session(
            stepping=stepping.address,
            is_sparse=sparse,
            vector=vector,
            slope_vector=slope_vector,
            y=y,
            slopes=slopes,
            reached=np.zeros(1),
            shift=compiled.implicit.shift,
            first_extent=size - len(compiled.layout.extents),
            elements=sundials.address("N_VGetArrayPointer_Serial"),
            reinitialise=sundials.address("IDAReInit"),
            set_stop=sundials.address("IDASetStopTime"),
            integrate=sundials.address("IDASolve"),
            derivative=sundials.address("IDAGetDky"),
        )
        if sparse:
            session.factors = new_factors(compiled.elimination)
            session.entries = session.factors.jacobian
            matrix, linear = context.custom(address(solve_sparse), session.address)
            work = 100 * len(session.factors.entries)
        else:
            matrix, linear = context.dense(vector, size)
            session.entries = np.zeros(len(jacobian.rows))
            session.places = jacobian.columns * size + jacobian.rows
            session.matrix = call("SUNDenseMatrix_Data", "pp", matrix)  # type: ignore[assignment]
            work = size**3
        memory = session.memory = context.integrator("IDA")
        call("IDAInit", "ippdpp", memory, address(_residual), 0.0, vector, slope_vector)
        call("IDASetUserData", "ipp", memory, session.address)
        call("IDAWFtolerances", "ipp", memory, address(error_weights))
        call("IDASetLinearSolver", "ippp", memory, linear, matrix)
        call("IDASetJacFn", "ipp", memory, address(_jacobian))
        call("IDASetMaxErrTestFails", "ipi", memory, 30)
        call("IDASetMaxConvFails", "ipi", memory, 30)
        self.steps_per_call = 1 + _WORK_PER_CALL // (work + 100_000)
        stepping.solver = session
        stepping.start, stepping.step, stepping.interpolate = _start, _step, _interpolate

    def configure(self, options: Options) -> None:
        call, memory = self._call, self._session.memory
        call("IDASetMaxStep", "ipd", memory, options.max_step or math.inf)
        call("IDASetMinStep", "ipd", memory, options.min_step or 0.0)
        call("IDASetInitStep", "ipd", memory, options.initial_step or 0.0)
        order = min(options.max_order or _HIGHEST_ORDER, _HIGHEST_ORDER)
        call("IDASetMaxOrd", "ipi", memory, order)

    def explain(self, status: int) -> str:
        return CAUSES.get(status, f"IDA gave the status {status}")


@kernel
def _store(c: _Session) -> None:
    s = c.stepping
    copy(c.y, s.values[FIRST:], s.size)
    copy(c.slopes, s.values[FIRST + s.size :], s.size)


@kernel
def _start(c: _Session) -> int:
    s = c.stepping
    copy(s.values[FIRST:], c.y, s.size)
    copy(s.values[FIRST + s.size :], c.slopes, s.size)
    for i in range(c.first_extent, s.size):
        c.y[i] = 0.0
        s.tolerances[i] = 1e100  # an extent matters only through the species that it moves
    return c.reinitialise(c.memory, s.time, c.vector, c.slope_vector)


@kernel
def _step(c: _Session, limit: float) -> int:
    s = c.stepping
    status = c.set_stop(c.memory, limit)
    if status >= 0:
        status = c.integrate(c.memory, limit, c.reached, c.vector, c.slope_vector, _ONE_STEP)
    if status < 0:
        _store(c)
    else:
        s.reached = c.reached[0]
    return status


@kernel
def _interpolate(c: _Session, time: float) -> None:
    c.derivative(c.memory, time, 0, c.vector)
    c.derivative(c.memory, time, 1, c.slope_vector)
    _store(c)


@kernel
def _residual(time: float, y: Pointer, slopes: Pointer, residual: Pointer, c: _Session) -> CInt:
    s = c.stepping
    copy(c.elements(slopes), s.values[FIRST + s.size :], s.size)
    return rates_at(s, time, c.elements(y), c.elements(residual))


@kernel
def _jacobian(
    time: float,
    shift: float,
    y: Pointer,
    slopes: Pointer,
    residual: Pointer,
    matrix: Pointer,
    c: _Session,
) -> CInt:
    s = c.stepping
    copy(c.elements(slopes), s.values[FIRST + s.size :], s.size)
    s.values[c.shift] = shift
    jacobian_at(s, time, c.elements(y), c.entries)
    if c.is_sparse:
        return not factorise(c.factors, 0.0, -1.0)
    for i in range(s.jacobian.size):
        c.matrix[c.places[i]] = c.entries[i]
    return 0
