"""LLVM IR in, machine code out."""

import ctypes
import functools
import struct
import sys
from collections.abc import Callable
from typing import Any


class MachineCode:
    """A compiled module. Its addresses are valid for as long as this object lives."""

    def __init__(self, ir: str, *, has_variables: bool = False) -> None:
        """`has_variables` says that the IR keeps locals in `alloca`, to be put in registers."""
        llvm, cpu, features = _llvm()
        machine = llvm.Target.from_default_triple().create_target_machine(
            cpu=cpu, features=features, opt=1, jit=True
        )
        # A context of its own, because LLVM frees constants only with their context.
        self._context = llvm.create_context()
        module = llvm.parse_assembly(ir, self._context)
        module.verify()
        if has_variables:
            passes = llvm.create_new_module_pass_manager()
            passes.add_sroa_pass()
            passes.add_simplify_cfg_pass()
            tuning = llvm.create_pipeline_tuning_options(speed_level=1)
            passes.run(module, llvm.create_pass_builder(machine, tuning))
        self._engine = llvm.create_mcjit_compiler(module, machine)
        self._engine.finalize_object()

    def address(self, function: str) -> int:
        return int(self._engine.get_function_address(function))

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # The engine owns the module, which must go before its context does. At exit, llvmlite may
        # be gone already.
        if hasattr(self, "_engine") and not is_finalizing():
            self._engine.close()


@functools.cache
def _llvm() -> tuple[Any, str, str]:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm, llvm.get_host_cpu_name(), features


@functools.cache
def c_function(name: str) -> int:
    """The address of a function of the C mathematics library."""
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    if not hasattr(library, name):
        from ctypes.util import find_library

        library = ctypes.CDLL(find_library("m"))
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value or 0


def float_literal(value: float) -> str:
    """A double as the IR spells it exactly."""
    return "0x" + struct.pack(">d", value).hex()


def address_literal(address: int) -> str:
    return f"inttoptr (i64 {address} to ptr)"
