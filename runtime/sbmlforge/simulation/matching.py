"""Decides which variable each algebraic equation determines."""

from __future__ import annotations

from collections.abc import Container, Mapping

from ..errors import ModelError
from ..math import Apply, Math, Name
from .errors import listed
from .system import System, Variable


def match(system: System, variables: Mapping[str, Variable], states: Container[str]) -> list[str]:
    """The unknown of each equation.

    Where there is a choice, a variable with no value goes first, and the target of an event last.
    A choice that is still open makes the system underdetermined.
    """
    if not system.equations:
        return []
    read = [_stored_names(equation.residual, variables) for equation in system.equations]
    equations_of: dict[str, list[int]] = {}
    for index, names in enumerate(read):
        for name in names:
            if name in variables and variables[name].algebraic and name not in states:
                equations_of.setdefault(name, []).append(index)

    targets = {
        (variables[name].sets or (name,))[0]
        for event in system.events
        for name, _ in event.assignments
        if name in variables
    }

    def rank(name: str) -> int:
        variable = variables[name]
        valued = variable.initial is not None or variable.value == variable.value
        return 2 if name in targets else valued

    unknown_of: dict[int, str] = {}
    open_choice: list[str] = []
    for name in sorted(equations_of, key=rank):
        rivals = _augment(name, equations_of, unknown_of)
        if tied := [rival for rival in rivals if rank(rival) == rank(name)]:
            open_choice = open_choice or [*tied, name]

    for index, equation in enumerate(system.equations):
        if index not in unknown_of:
            label = equation.label or f"0 = {equation.residual}"
            raise ModelError(
                f"The model is overdetermined: nothing is left for {label} to determine. What it "
                f"reads is constant or determined otherwise: {listed(read[index]) or 'nothing'}."
            )
    if open_choice:
        raise ModelError(
            "The model is underdetermined: its algebraic equations are too few to determine all of "
            f"{listed(open_choice)}. Make one of them constant, or give it a rule."
        )
    return [unknown_of[index] for index in range(len(system.equations))]


def _augment(
    start: str, equations_of: Mapping[str, list[int]], unknown_of: dict[int, str]
) -> list[str]:
    """Find `start` an equation by moving others on. On failure, give those it could displace."""
    reached_from: dict[int, int | None] = {}
    queue: list[tuple[str, int | None]] = [(start, None)]
    for name, held in queue:
        for equation in equations_of[name]:
            if equation in reached_from:
                continue
            reached_from[equation] = held
            if equation in unknown_of:
                queue.append((unknown_of[equation], equation))
                continue
            while (previous := reached_from[equation]) is not None:
                unknown_of[equation], equation = unknown_of[previous], previous
            unknown_of[equation] = start
            return []
    return [name for name, _ in queue[1:]]


def _stored_names(math: Math, variables: Mapping[str, Variable]) -> list[str]:
    """The stored variables whose present value is read, also through assignments."""
    stored: dict[str, bool] = {}
    stack = [math]
    while stack:
        node = stack.pop()
        if isinstance(node, Name) and node.id not in stored:
            assignment = variables[node.id].assignment if node.id in variables else None
            stored[node.id] = assignment is None
            stack += [assignment] if assignment else []
        elif isinstance(node, Apply) and node.operator in ("delay", "rateOf"):
            stack += node.args[1:]
        else:
            stack += node.args[::-1]
    return [name for name, is_stored in stored.items() if is_stored]
