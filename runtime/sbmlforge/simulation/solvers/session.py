"""What the compiled callbacks of CVODE and IDA have in common."""

from collections.abc import Callable

from ..native import CInt, Floats, Pointer, Struct, kernel
from ..stepping import Stepping, weigh
from .sparse_lu import Factors, solve


class Session(Struct):
    """The user data of a SUNDIALS integrator."""

    stepping: Stepping
    """Assign its address, not the object, which holds this session in turn."""
    factors: Factors
    memory: Pointer
    vector: Pointer
    y: Floats
    """The elements of `vector`."""
    reached: Floats
    elements: Callable[[Pointer], Floats]
    set_stop: Callable[[Pointer, float], CInt]
    derivative: Callable[[Pointer, float, CInt, Pointer], CInt]


class _LinearSolver(Struct):
    content: Session


@kernel
def error_weights(y: Pointer, weights: Pointer, c: Session) -> CInt:
    return weigh(c.stepping, c.elements(y), c.elements(weights))


@kernel
def solve_sparse(solver: _LinearSolver, matrix: Pointer, solution: Pointer, right: Pointer) -> CInt:
    c = solver.content
    solve(c.factors, c.elements(right), c.elements(solution))
    return 0
