"""The types that kernels use, as Python and as LLVM see them."""

import collections.abc
import ctypes
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, TypeAlias, get_args, get_origin

import numpy as np

Floats: TypeAlias = Annotated[np.ndarray[Any, np.dtype[np.float64]], "double"]
Ints: TypeAlias = Annotated[np.ndarray[Any, np.dtype[np.int64]], "i64"]
Int32s: TypeAlias = Annotated[np.ndarray[Any, np.dtype[np.int32]], "i32"]
CInt: TypeAlias = Annotated[int, "i32"]
"""C's `int`, for the signatures of foreign functions. A plain `int` has 64 bits."""
Pointer: TypeAlias = Any
"""An address that a kernel only passes on."""


@dataclass(frozen=True, slots=True)
class Type:
    """An LLVM type and, for a pointer, what it points to."""

    llvm: str
    item: "Type | None" = None
    struct: "type[Struct] | None" = None
    signature: "tuple[Type, ...]" = ()
    """A function's result, then its parameters."""


VOID, BOOL, INT, INT32, FLOAT, POINTER = map(Type, ("void", "i1", "i64", "i32", "double", "ptr"))
_PLAIN = {None: VOID, type(None): VOID, bool: BOOL, int: INT, float: FLOAT, Any: POINTER}
_DTYPES = {FLOAT: np.dtype(np.float64), INT: np.dtype(np.int64), INT32: np.dtype(np.int32)}


def type_of(annotation: Any) -> Type:
    """The type that an annotation stands for."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        scalar = Type(arguments[1])
        return scalar if arguments[0] is int else Type("ptr", item=scalar)
    if origin is collections.abc.Callable:
        return Type("ptr", signature=tuple(map(type_of, (arguments[1], *arguments[0]))))
    if isinstance(annotation, type) and issubclass(annotation, Struct):
        return Type("ptr", struct=annotation)
    return _PLAIN[annotation]


def pointer(value: Any, kind: Type = POINTER) -> int:
    """The address of an array, a struct or a function. An address is returned as it is."""
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous or (kind.item and value.dtype != _DTYPES[kind.item]):
            raise TypeError(f"a kernel cannot use this {value.dtype} array as it is laid out")
        if value.size and value.flags.writeable:  # several times faster than `value.ctypes`
            return ctypes.addressof(ctypes.c_char.from_buffer(value.data))
        return int(value.ctypes.data)
    if isinstance(value, int):
        return value
    if hasattr(value, "address"):
        return int(value.address)
    return ctypes.cast(value, ctypes.c_void_p).value or 0


def reinterpret(kind: Any, address: Any) -> Any:
    """In a kernel: the array, struct or function at an address, which may be held as a number."""
    raise NotImplementedError("only a kernel can follow an address")


class Struct:
    """A record that Python and kernels share. Annotations declare its fields, which start at zero.

    Each field takes eight bytes. A struct keeps alive whatever is assigned to its pointers.
    """

    fields: ClassVar[dict[str, tuple[int, Type]]] = {}

    def __init_subclass__(cls) -> None:
        cls.fields = dict(cls.fields)
        for name, annotation in cls.__annotations__.items():
            cls.fields[name] = (len(cls.fields), type_of(annotation))
            setattr(cls, name, _field(*cls.fields[name]))

    def __init__(self, **fields: Any) -> None:
        cells = (ctypes.c_int64 * len(self.fields))()
        self.address = ctypes.addressof(cells)
        self._ints = memoryview(cells).cast("B").cast("q")
        self._floats = memoryview(cells).cast("B").cast("d")
        self._held: list[Any] = [None] * len(self.fields)
        for name, value in fields.items():
            setattr(self, name, value)


def _field(index: int, kind: Type) -> property:
    if kind == INT:
        return property(lambda s: s._ints[index], lambda s, v: s._ints.__setitem__(index, v))
    if kind == FLOAT:
        return property(lambda s: s._floats[index], lambda s, v: s._floats.__setitem__(index, v))
    if kind.llvm != "ptr":
        raise TypeError(f"a field cannot be of type {kind.llvm}")

    def hold(struct: Struct, value: Any) -> None:
        if struct._held[index] is not value:
            struct._ints[index] = pointer(value, kind)
            struct._held[index] = value

    return property(lambda s: s._held[index], hold)
