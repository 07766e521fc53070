"""Machine code without a C compiler.

A *kernel* is a function in a small subset of Python, which is translated to LLVM IR on first use.
All kernels of a module are compiled together, once per process. See `translator` for the subset.
"""

from .kernels import address, direct, kernel
from .types import CInt, Floats, Int32s, Ints, Pointer, Struct, reinterpret

__all__ = [
    "CInt",
    "Floats",
    "Int32s",
    "Ints",
    "Pointer",
    "Struct",
    "address",
    "direct",
    "kernel",
    "reinterpret",
]
