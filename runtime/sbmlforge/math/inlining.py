"""Calls of function definitions, replaced by their bodies."""

from __future__ import annotations

from collections.abc import Mapping

from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.tree import Call, Lambda, Math, Name

from ..errors import LimitError, ModelError

EXPANSION_LIMIT = 250_000
"""The nodes that inlining may add to one expression. One `Inliner` may add 20 times as many."""

_Sized = tuple[Math, int]  # an expression and its number of nodes, counting shared parts each time
_VISIT, _COMBINE, _RETURN = range(3)


def inline(math: Math, functions: Mapping[str, Math | None]) -> Math:
    """`math` with each call replaced by the body of the lambda that `functions` has for it."""
    return Inliner(functions)(math)


class Inliner:
    """Inlines the expressions of one model, and so can limit their growth in total.

    Raises `ModelError` for an unknown or recursive function or a wrong number of arguments,
    and `LimitError` where the expansion grows past the limit.
    """

    def __init__(self, functions: Mapping[str, Math | None], limit: int | None = None) -> None:
        self._functions = functions
        self._limit = EXPANSION_LIMIT if limit is None else limit
        self._spare = 20 * self._limit

    def __call__(self, math: Math) -> Math:
        nodes = list(math.nodes())
        if Call not in map(type, nodes):
            return math
        allowed = len(nodes) + min(self._limit, self._spare)
        expanded, cost = self._expand(math, allowed)
        self._spare -= max(0, cost - len(nodes))
        return expanded

    def _expand(self, math: Math, allowed: int) -> _Sized:
        results: list[_Sized] = []
        scopes: list[dict[str, _Sized]] = [{}]
        active: dict[str, None] = {}  # the calls being expanded, outermost first
        tasks = [(_VISIT, math)]
        visited = 0  # nested calls can take exponential work and still give a small result
        while tasks:
            task, node = tasks.pop()
            if task == _VISIT:
                visited += 1
                if isinstance(node, Name):
                    results.append(scopes[-1].get(node.id) or (node, 1))
                else:
                    tasks.append((_COMBINE, node))
                    tasks.extend([(_VISIT, arg) for arg in reversed(node.args)])
                continue
            if task == _RETURN:
                scopes.pop()
                active.popitem()
                continue
            start = len(results) - len(node.args)
            args = results[start:]
            del results[start:]
            size = 1 + sum([count for _, count in args])
            if size > allowed or visited > allowed:
                raise self._too_large(next(iter(active), None))
            if isinstance(node, Call):
                function = self._definition(node, active)
                active[node.function] = None
                scopes.append(dict(zip(function.parameters, args, strict=True)))
                tasks += [(_RETURN, node), (_VISIT, function.body)]
            else:
                results.append((node.with_args([a for a, _ in args]) if args else node, size))
        expanded, size = results[0]
        return expanded, max(size, visited)

    def _definition(self, call: Call, active: Mapping[str, None]) -> Lambda:
        name = call.function
        if name not in self._functions:
            raise ModelError(f"No function {name!r} is defined.{suggestion(name, self._functions)}")
        if name in active:
            chain = [*active, name]
            cycle = " -> ".join(chain[chain.index(name) :])
            raise ModelError(f"The function {name!r} is recursive: {cycle}.")
        function = self._functions[name]
        if not isinstance(function, Lambda):
            raise ModelError(f"The function {name!r} is called, but has no lambda to define it.")
        if len(function.parameters) != len(call.args):
            raise ModelError(
                f"The function {name!r} has {len(function.parameters)} parameters, "
                f"but is called with {len(call.args)} arguments."
            )
        return function

    def _too_large(self, function: str | None) -> LimitError:
        what = f"the function {function!r}" if function else "function definitions"
        return LimitError(
            f"Expanding {what} passes the limit of {self._limit:,} added nodes in one expression, "
            f"or {20 * self._limit:,} in all (sbmlforge.math.inlining.EXPANSION_LIMIT)."
        )
