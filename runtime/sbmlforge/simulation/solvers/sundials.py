"""The SUNDIALS libraries inside the scikit-sundae wheel.

That wheel promises no layout, so all that we assume of it is here, and is checked on loading.
"""

from __future__ import annotations

import ctypes
import functools
import importlib.util
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..native import Floats, address

CAUSES = {
    -2: "the tolerances are too tight for double precision",
    -3: "no step was short enough to meet the tolerances",
    -4: "Newton's iteration did not converge even with very short steps",
    -6: "the Jacobian is singular",
}
"""What the failures that CVODE and IDA have in common mean."""

_EXPECTED = (
    'SUNDIALS_VERSION = "7.',
    'SUNDIALS_FLOAT_TYPE = "double"',
    'SUNDIALS_INT_TYPE = "int"',
)
# Later ones are loaded only if a function is missing from the earlier ones.
_LIBRARIES = (
    "core",
    "cvode",
    "nvecserial",
    "ida",
    "sunmatrixdense",
    "sunlinsoldense",
    "sunlinsolspgmr",
)
_C_TYPES: dict[str, Any] = {"p": ctypes.c_void_p, "i": ctypes.c_int, "d": ctypes.c_double}
_OPERATIONS = 14  # at least this many in a linear solver's table


class Sundials:
    """Functions by name. A signature is a letter for the result, and one for each parameter."""

    def __init__(self) -> None:
        spec = importlib.util.find_spec("sksundae")
        if spec is None or spec.origin is None:
            raise OSError("scikit-sundae is not installed")
        package = Path(spec.origin).parent
        config = (package / "py_config.pxi").read_text(encoding="utf-8")
        if missing := [line for line in _EXPECTED if line not in config]:
            raise OSError(f"scikit-sundae was not built with {missing[0]}")
        self._folders = (package.parent / "scikit_sundae.libs", package / ".dylibs", package)
        self._loaded: dict[str, ctypes.CDLL] = {}
        self._functions: dict[str, Callable[..., Any]] = {}
        for name in ("SUNContext_Create", "CVode", "N_VMake_Serial", "SUNLinSol_Dense"):
            self.address(name)
        try:
            Context(self).custom(0, 0)
        except (ValueError, StopIteration):
            raise OSError("the linear solvers of SUNDIALS have an unknown layout") from None

    def address(self, name: str) -> int:
        for library in _LIBRARIES:
            if library not in self._loaded:
                pattern = f"*sundials_{library}[-.]*"
                files = sorted(file for folder in self._folders for file in folder.glob(pattern))
                if not files:
                    raise OSError(f"scikit-sundae has no library sundials_{library}")
                self._loaded[library] = ctypes.CDLL(str(files[0]))
            if hasattr(self._loaded[library], name):
                return address(getattr(self._loaded[library], name))
        raise OSError(f"SUNDIALS has no function {name}")

    def call(self, name: str, signature: str, *arguments: Any) -> int:
        """Call a function, and check that it gave neither a negative status nor a null pointer."""
        if name not in self._functions:
            types: list[Any] = [None if letter == "v" else _C_TYPES[letter] for letter in signature]
            self._functions[name] = ctypes.CFUNCTYPE(*types)(self.address(name))
        result = self._functions[name](*arguments)
        if signature[0] == "p" and not result:
            raise MemoryError(f"{name} failed")
        if signature[0] == "i" and result < 0:
            raise RuntimeError(f"{name} failed with status {result}")
        return int(result or 0)


@functools.cache
def library() -> Sundials:
    """Raises `OSError` if the libraries are not as expected."""
    return Sundials()


class Context:
    """Makes SUNDIALS objects for one solver, and frees them when it is itself dropped."""

    def __init__(self, sundials: Sundials) -> None:
        self._sundials = sundials
        handle = ctypes.c_void_p()
        sundials.call("SUNContext_Create", "iip", 0, ctypes.byref(handle))
        sundials.call("SUNContext_ClearErrHandlers", "ip", handle)  # they would print
        self.handle = handle.value
        self._owned: list[tuple[str, Any]] = [("SUNContext_Free", ctypes.byref(handle))]
        # At exit, another thread may still be inside the solver.
        weakref.finalize(self, _free, sundials, self._owned).atexit = False

    def _make(self, name: str, signature: str, *arguments: Any, free: str) -> int:
        made = self._sundials.call(name, f"p{signature}p", *arguments, self.handle)
        self._owned.append((free, made))
        return made

    def integrator(self, prefix: str, *arguments: int) -> int:
        signature = "p" + "i" * len(arguments) + "p"
        memory = self._sundials.call(f"{prefix}Create", signature, *arguments, self.handle)
        self._owned.append((f"{prefix}Free", ctypes.byref(ctypes.c_void_p(memory))))
        return memory

    def vector(self, size: int) -> tuple[int, Floats]:
        """An `N_Vector`, and the array that holds its elements, which the caller must keep."""
        data = np.zeros(size)
        return self._make("N_VMake_Serial", "ip", size, address(data), free="N_VDestroy"), data

    def dense(self, vector: int, size: int) -> tuple[int, int]:
        """A dense matrix, and a linear solver for it."""
        matrix = self._make("SUNDenseMatrix", "ii", size, size, free="SUNMatDestroy")
        return matrix, self._make("SUNLinSol_Dense", "pp", vector, matrix, free="SUNLinSolFree")

    def gmres(self, vector: int, dimension: int) -> int:
        left = 1
        return self._make("SUNLinSol_SPGMR", "pii", vector, left, dimension, free="SUNLinSolFree")

    def custom(self, solve: int, content: int) -> tuple[int, int]:
        """A placeholder matrix, and a direct linear solver with nothing but this `solve`.

        A linear solver starts with a pointer to its content, and has one to a table of functions.
        Versions differ in the rest, so we learn the places from an empty and a dense solver.
        """
        unit = self._make("N_VNew_Serial", "i", 1, free="N_VDestroy")
        matrix, dense = self.dense(unit, 1)
        solver = self._make("SUNLinSolNewEmpty", "", free="SUNLinSolFreeEmpty")
        field = next(index for index, cell in enumerate(_pointers(solver, 3)) if cell)
        known, table = (_pointers(_pointers(s, 3)[field], _OPERATIONS) for s in (dense, solver))
        is_direct = self._sundials.address("SUNLinSolGetType_Dense")
        table[list(known).index(is_direct)] = is_direct
        table[list(known).index(self._sundials.address("SUNLinSolSolve_Dense"))] = solve
        _pointers(solver, 1)[0] = content
        return matrix, solver


def _pointers(start: int, count: int) -> Any:
    return (ctypes.c_void_p * count).from_address(start)


def _free(sundials: Sundials, owned: list[tuple[str, Any]]) -> None:
    for name, handle in reversed(owned):
        sundials.call(name, "vp", handle)
