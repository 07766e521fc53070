"""Translates kernels to LLVM IR.

The subset: assignments to names, items and fields; `if`, `while`, `for` over `range`, `break`,
`continue` and `return`; arithmetic, single comparisons, `and`, `or`, `not` and `x if c else y`;
`array[start:]`; the module's numeric constants; calls of kernels, of function pointers, of
`math` functions of floats, and of `abs`, `min`, `max`, `int`, `float` and `reinterpret`.

A local keeps the type of its first value. Integers wrap at 64 bits; `//`, `%` and `>>` treat them
as unsigned. Floats follow IEEE 754, and never raise.
"""

import ast
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from .jit import address_literal, c_function, float_literal
from .types import BOOL, FLOAT, INT, INT32, VOID, Type, type_of

# For integers, then for floats.
_ARITHMETIC: dict[type, tuple[str, str]] = {
    ast.Add: ("add", "fadd"),
    ast.Sub: ("sub", "fsub"),
    ast.Mult: ("mul", "fmul"),
    ast.Div: ("", "fdiv"),
    ast.FloorDiv: ("udiv", ""),
    ast.Mod: ("urem", ""),
    ast.BitAnd: ("and", ""),
    ast.BitOr: ("or", ""),
    ast.BitXor: ("xor", ""),
    ast.LShift: ("shl", ""),
    ast.RShift: ("lshr", ""),
}
_COMPARISONS: dict[type, tuple[str, str]] = {
    ast.Lt: ("icmp slt", "fcmp olt"),
    ast.LtE: ("icmp sle", "fcmp ole"),
    ast.Gt: ("icmp sgt", "fcmp ogt"),
    ast.GtE: ("icmp sge", "fcmp oge"),
    ast.Eq: ("icmp eq", "fcmp oeq"),
    ast.NotEq: ("icmp ne", "fcmp une"),
}
_CONVERSIONS = {
    ("i1", "i32"): "zext",
    ("i1", "i64"): "zext",
    ("i1", "double"): "uitofp",
    ("i32", "i64"): "sext",
    ("i64", "i32"): "trunc",
    ("i64", "double"): "sitofp",
}


class Function:
    """What the translator needs to know of a kernel."""

    name: str
    module: str
    signature: tuple[Type, ...]

    @property
    def address(self) -> int:
        raise NotImplementedError


class _Value(NamedTuple):
    text: str
    type: Type

    def __str__(self) -> str:
        return f"{self.type.llvm} {self.text}"


def translate(module: ast.Module, names: Mapping[str, Any]) -> str:
    """The IR of a module's kernels. `names` are its globals."""
    parts = ["declare double @llvm.fabs.f64(double)"]
    for node in module.body:
        if isinstance(node, ast.FunctionDef) and isinstance(names[node.name], Function):
            parts.append(_Statements(names).function(node))
    return "\n".join(parts)


class _Expressions:
    def __init__(self, names: Mapping[str, Any]) -> None:
        self.names = names
        self.lines: list[str] = []
        self.locals: dict[str, _Value] = {}
        self.count = 0

    def refuse(self, node: ast.expr | ast.stmt) -> TypeError:
        place = f"{self.names['__name__']}:{node.lineno}"
        return TypeError(f"{place}: a kernel cannot contain `{ast.unparse(node)}`")

    def label(self) -> str:
        self.count += 1
        return f"n{self.count}"

    def emit(self, kind: Type, instruction: str) -> _Value:
        name = "%" + self.label()
        self.lines.append(instruction if kind == VOID else f"{name} = {instruction}")
        return _Value(name, kind)

    def widen(self, value: _Value) -> _Value:
        return self.convert(value, INT) if value.type == INT32 else value

    def convert(self, value: _Value, kind: Type) -> _Value:
        if value.type.llvm == kind.llvm:
            return _Value(value.text, kind)
        how = _CONVERSIONS.get((value.type.llvm, kind.llvm))
        if how is None:
            raise TypeError(f"{self.names['__name__']}: {value.type.llvm} used as {kind.llvm}")
        return self.emit(kind, f"{how} {value} to {kind.llvm}")

    def place(self, node: ast.expr) -> _Value:
        """The address of a name, an item or a field, with the type of what it holds."""
        match node:
            case ast.Name(name) if name in self.locals:
                return self.locals[name]
            case ast.Subscript(base, index):
                array = self.value(base)
                if isinstance(index, ast.Slice) and index.lower and not index.upper:
                    index = index.lower
                if item := array.type.item:
                    step = f"getelementptr {item.llvm}, {array}, {self.value(index)}"
                    return _Value(self.emit(array.type, step).text, item)
            case ast.Attribute(base, name):
                record = self.value(base)
                if record.type.struct:
                    offset, kind = record.type.struct.fields[name]
                    step = f"getelementptr i64, {record}, i64 {offset}"
                    return _Value(self.emit(record.type, step).text, kind)
        raise self.refuse(node)

    def value(self, node: ast.expr) -> _Value:
        match node:
            case ast.Constant(constant):
                return self.constant(constant)
            case ast.Name(name) if name not in self.locals:
                return self.constant(self.names[name])
            case ast.Attribute(ast.Name("math"), name):
                return self.constant(getattr(math, name))
            case ast.Subscript(_, ast.Slice()):
                start = self.place(node)
                return _Value(start.text, Type("ptr", item=start.type))
            case ast.Name() | ast.Subscript() | ast.Attribute():
                place = self.place(node)
                return self.widen(
                    self.emit(place.type, f"load {place.type.llvm}, ptr {place.text}")
                )
            case ast.BinOp(left, operator, right):
                return self.binary(type(operator), self.value(left), self.value(right))
            case ast.Compare(left, [comparison], [right]):
                return self.binary(type(comparison), self.value(left), self.value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return self.binary(ast.Mult, self.constant(-1), self.value(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.emit(BOOL, f"xor {self.truth(operand)}, true")
            case ast.BoolOp(operator, [first, *rest]):
                tail = rest[0] if len(rest) == 1 else ast.BoolOp(operator, rest)
                tail = ast.UnaryOp(ast.Not(), ast.UnaryOp(ast.Not(), tail))
                if isinstance(operator, ast.And):
                    return self.choose(first, tail, ast.Constant(False))
                return self.choose(first, ast.Constant(True), tail)
            case ast.IfExp(test, body, orelse):
                return self.choose(test, body, orelse)
            case ast.Call(function, arguments, []):
                return self.call(function, arguments)
        raise self.refuse(node)

    def constant(self, value: object) -> _Value:
        if isinstance(value, bool):
            return _Value(str(value).lower(), BOOL)
        if isinstance(value, int):
            return _Value(str((int(value) + 2**63) % 2**64 - 2**63), INT)
        if isinstance(value, float):
            return _Value(float_literal(value), FLOAT)
        if isinstance(value, Function):
            near = value.module == self.names["__name__"]
            text = f"@kernel.{value.name}" if near else address_literal(value.address)
            return _Value(text, Type("ptr", signature=value.signature))
        raise TypeError(f"{self.names['__name__']}: a kernel cannot use {value!r}")

    def truth(self, node: ast.expr) -> _Value:
        value = self.value(node)
        return value if value.type == BOOL else self.binary(ast.NotEq, value, self.constant(0))

    def binary(self, operator: type, left: _Value, right: _Value) -> _Value:
        kind = FLOAT if FLOAT in (left.type, right.type) or operator is ast.Div else INT
        instruction = (_COMPARISONS.get(operator) or _ARITHMETIC[operator])[kind == FLOAT]
        operands = f"{self.convert(left, kind)}, {self.convert(right, kind).text}"
        return self.emit(BOOL if operator in _COMPARISONS else kind, f"{instruction} {operands}")

    def choose(self, test: ast.expr, *options: ast.expr) -> _Value:
        starts, end, arrivals = (self.label(), self.label()), self.label(), []
        self.lines.append(f"br {self.truth(test)}, label %{starts[0]}, label %{starts[1]}")
        for start, option in zip(starts, options, strict=True):
            self.lines.append(f"{start}:")
            value, last = self.value(option), self.label()
            self.lines += [f"br label %{last}", f"{last}:", f"br label %{end}"]
            arrivals.append(f"[{value.text}, %{last}]")
        self.lines.append(f"{end}:")
        return self.emit(value.type, f"phi {value.type.llvm} {', '.join(arrivals)}")

    def call(self, function: ast.expr, arguments: list[ast.expr]) -> _Value:
        match function, arguments:
            case ast.Name("reinterpret"), [ast.Name(name), operand]:
                kind, value = type_of(self.names[name]), self.value(operand)
                if value.type == FLOAT:
                    value = self.emit(INT, f"fptosi {value} to i64")
                if value.type == INT:
                    return self.emit(kind, f"inttoptr {value} to ptr")
                return self.convert(value, kind)
        values = [self.value(argument) for argument in arguments]
        match function, values:
            case ast.Name("float"), [value]:
                return self.convert(value, FLOAT)
            case ast.Name("int"), [value] if value.type == FLOAT:
                return self.emit(INT, f"fptosi {value} to i64")
            case ast.Name("int"), [value]:
                return self.convert(value, INT)
            case ast.Name("abs"), [value]:
                return self.emit(FLOAT, f"call double @llvm.fabs.f64({value})")
            case ast.Name("min" | "max" as which), [first, second]:
                better = self.binary(ast.Lt if which == "min" else ast.Gt, second, first)
                return self.emit(first.type, f"select {better}, {second}, {first}")
            case ast.Attribute(ast.Name("math"), name), _:
                kind = Type("ptr", signature=(FLOAT,) * (len(values) + 1))
                target = _Value(address_literal(c_function(name)), kind)
            case _:
                target = self.value(function)
        result, *parameters = target.type.signature
        passed = [str(self.convert(*pair)) for pair in zip(values, parameters, strict=True)]
        return self.widen(
            self.emit(result, f"call {result.llvm} {target.text}({', '.join(passed)})")
        )


class _Statements(_Expressions):
    def function(self, node: ast.FunctionDef) -> str:
        self.result, *kinds = self.names[node.name].signature
        self.loops: list[tuple[str, str]] = []
        parameters = []
        for argument, kind in zip(node.args.args, kinds, strict=True):
            parameters.append(_Value(f"%{argument.arg}.given", kind))
            self.assign(ast.Name(argument.arg), self.widen(parameters[-1]))
        self.block(node.body)
        # C promises nothing about the upper bits of a bool unless the function says so.
        result = "zeroext i1" if self.result == BOOL else self.result.llvm
        head = f"define {result} @kernel.{node.name}({', '.join(map(str, parameters))}) nounwind {{"
        slots = [f"{slot.text} = alloca {slot.type.llvm}" for slot in self.locals.values()]
        last = "ret void" if self.result == VOID else "unreachable"
        return "\n".join([head, *slots, *self.lines, last, "}"])

    def assign(self, target: ast.expr, value: _Value) -> None:
        if isinstance(target, ast.Name):
            self.locals.setdefault(target.id, _Value(f"%{target.id}.slot", value.type))
        place = self.place(target)
        self.lines.append(f"store {self.convert(value, place.type)}, ptr {place.text}")

    def jump(self, target: str, then: str | None = None) -> None:
        self.lines += [f"br label %{target}", f"{then or self.label()}:"]

    def branch(self, test: _Value, otherwise: str) -> None:
        then = self.label()
        self.lines += [f"br {test}, label %{then}, label %{otherwise}", f"{then}:"]

    def block(self, statements: list[ast.stmt]) -> None:
        for node in statements:
            self.statement(node)

    def statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case ast.Expr(expression):
                self.value(expression)
            case ast.Assign([target], expression):
                self.assign(target, self.value(expression))
            case ast.AugAssign(changed, operator, expression):
                operands = self.value(changed), self.value(expression)
                self.assign(changed, self.binary(type(operator), *operands))
            case ast.Return(returned):
                value = self.convert(self.value(returned), self.result) if returned else "void"
                self.lines += [f"ret {value}", f"{self.label()}:"]
            case ast.Break() | ast.Continue():
                self.jump(self.loops[-1][isinstance(node, ast.Break)])
            case ast.If(test, body, orelse):
                otherwise, end = self.label(), self.label()
                self.branch(self.truth(test), otherwise)
                self.block(body)
                self.jump(end, otherwise)
                self.block(orelse)
                self.jump(end, end)
            case ast.While(test, body, []):
                start, end = self.label(), self.label()
                self.jump(start, start)
                self.branch(self.truth(test), end)
                self.loop(body, start, end)
                self.jump(start, end)
            case ast.For(ast.Name() as counter, ast.Call(ast.Name("range"), limits), body, []):
                self.count_through(counter, limits, body)
            case _:
                raise self.refuse(node)

    def loop(self, body: list[ast.stmt], again: str, end: str) -> None:
        self.loops.append((again, end))
        self.block(body)
        self.loops.pop()

    def count_through(
        self, counter: ast.Name, limits: list[ast.expr], body: list[ast.stmt]
    ) -> None:
        step = ast.literal_eval(limits[2]) if len(limits) == 3 else 1
        first = self.value(limits[0]) if len(limits) > 1 else self.constant(0)
        stop = self.value(limits[len(limits) > 1])
        start, again, end = self.label(), self.label(), self.label()
        self.assign(counter, first)
        self.jump(start, start)
        self.branch(self.binary(ast.Lt if step > 0 else ast.Gt, self.value(counter), stop), end)
        self.loop(body, again, end)
        self.jump(again, again)
        self.assign(counter, self.binary(ast.Add, self.value(counter), self.constant(step)))
        self.jump(start, end)
