"""The `kernel` decorator, and calls of kernels from Python."""

import ast
import ctypes
import functools
import inspect
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .jit import MachineCode
from .translator import Function, translate
from .types import pointer, type_of

F = TypeVar("F", bound=Callable[..., Any])

_C_TYPES = {
    "void": None,
    "i1": ctypes.c_bool,
    "i32": ctypes.c_int32,
    "i64": ctypes.c_int64,
    "double": ctypes.c_double,
    "ptr": ctypes.c_void_p,
}
_modules: dict[str, MachineCode] = {}
_lock = threading.RLock()


class _Kernel(Function):
    def __init__(self, function: Callable[..., Any]) -> None:
        annotations = dict(function.__annotations__)
        self.name = function.__name__
        self.module = function.__module__
        self.signature = tuple(map(type_of, (annotations.pop("return"), *annotations.values())))
        self.__doc__ = function.__doc__

    @property
    def address(self) -> int:
        return self.native[0]

    @functools.cached_property
    def native(self) -> tuple[int, Callable[..., Any]]:
        with _lock:
            if self.module not in _modules:
                module = sys.modules[self.module]
                ir = translate(ast.parse(inspect.getsource(module)), vars(module))
                _modules[self.module] = MachineCode(ir, has_variables=True)
        start = _modules[self.module].address(f"kernel.{self.name}")
        types: list[Any] = [_C_TYPES[kind.llvm] for kind in self.signature]
        return start, ctypes.CFUNCTYPE(*types)(start)

    def __call__(self, *arguments: Any) -> Any:
        return self.native[1](
            *[
                pointer(value, kind) if kind.llvm == "ptr" else value
                for value, kind in zip(arguments, self.signature[1:], strict=True)
            ]
        )


def kernel(function: F) -> F:
    """Run a module-level function as machine code, without the GIL and without bounds checks.

    Its module must not postpone annotations.
    """
    return cast(F, _Kernel(function))


def address(value: object) -> int:
    """The address of a kernel, an array or a struct."""
    return pointer(value)


def direct(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that takes its pointers as addresses, unchecked: for calls in a hot loop."""
    return cast(_Kernel, function).native[1]
