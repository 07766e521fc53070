"""Writes a program as LLVM IR, with no flag that lets LLVM change a result."""

from __future__ import annotations

from collections.abc import Sequence

from .graph import ADD, CALL, DIV, EQ, LE, LT, MUL, RATE, SELECT, SUB, Graph, Node
from .native import Ints
from .native.jit import address_literal, float_literal

_ARITHMETIC = {ADD: "fadd", SUB: "fsub", MUL: "fmul", DIV: "fdiv"}
_COMPARISONS = {LT: "olt", LE: "ole", EQ: "oeq"}
_INTRINSICS = {CALL[name]: f"@llvm.{name}.f64" for name in ("fabs", "sqrt")}
_PARAMETERS = "ptr %tape, ptr %functions, ptr %values, ptr %out"
# LLVM's time grows faster than the length of a block, so long programs come in parts.
_PART = 250


def emit(graph: Graph, order: list[Node], results: Sequence[Node], functions: Ints) -> str:
    """A function `program` that does what `tape.interpret` does for these nodes."""
    parts = [order[start : start + _PART] for start in range(0, len(order), _PART)]
    home = {node: index for index, part in enumerate(parts) for node in part}
    shared = {
        operand
        for node in order
        for operand in graph.nodes[node][1:]
        if home.get(operand, home[node]) != home[node]
    }
    wanted: dict[Node, list[int]] = {}
    for position, node in enumerate(results):
        wanted.setdefault(node, []).append(position)

    lines = [f"declare double {name}(double)" for name in _INTRINSICS.values()]
    for index, part in enumerate(parts):
        block = _Block(graph, lines, f"part{index}")
        for node in part:
            block.compute(node, functions)
            if node in shared:
                block.store(node, "values", node)
            for position in wanted.pop(node, ()):
                block.store(node, "out", position)
        lines.append("ret void }")
    block = _Block(graph, lines, "program")
    lines += [f"call void @part{index}({_PARAMETERS})" for index in range(len(parts))]
    for node, positions in wanted.items():
        for position in positions:
            block.store(node, "out", position)
    lines.append("ret void }")
    return "\n".join(lines)


class _Block:
    def __init__(self, graph: Graph, lines: list[str], name: str) -> None:
        self.graph = graph
        self.lines = lines
        self.names: dict[Node, str] = {}
        lines.append(f"define void @{name}({_PARAMETERS}) nounwind {{")

    def read(self, node: Node) -> str:
        if node not in self.names:
            if node in self.graph.literals:
                return float_literal(self.graph.literals[node])
            self.names[node] = f"%v{node}"
            self.lines.append(f"%p{node} = getelementptr double, ptr %values, i64 {node}")
            self.lines.append(f"%v{node} = load double, ptr %p{node}")
        return self.names[node]

    def store(self, node: Node, array: str, index: int) -> None:
        value = self.read(node)
        self.lines.append(f"%{array}{index} = getelementptr double, ptr %{array}, i64 {index}")
        self.lines.append(f"store double {value}, ptr %{array}{index}")

    def compute(self, node: Node, functions: Ints) -> None:
        op, *operands = self.graph.nodes[node]
        a, b, c = map(self.read, operands)
        if op == RATE:
            self.names[node] = a
            return
        if op in _ARITHMETIC:
            instruction = f"{_ARITHMETIC[op]} double {a}, {b}"
        elif op in _COMPARISONS:
            self.lines.append(f"%c{node} = fcmp {_COMPARISONS[op]} double {a}, {b}")
            instruction = f"select i1 %c{node}, double 1.0, double 0.0"
        elif op == SELECT:
            self.lines.append(f"%c{node} = fcmp une double {a}, 0.0")
            instruction = f"select i1 %c{node}, double {b}, double {c}"
        elif op in _INTRINSICS:
            instruction = f"call double {_INTRINSICS[op]}(double {a})"
        else:
            # By address, so that LLVM cannot put its own idea of the function in its place.
            target = address_literal(int(functions[op]))
            instruction = f"call double {target}(double {a}, double {b}, double {c})"
        self.names[node] = f"%v{node}"
        self.lines.append(f"%v{node} = {instruction}")
