"""Joins the records of nested repeats into one array, and names its axes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..calculation import Array, check_size, pad
from .plan import Outcome, Plan, Record, Repeat, parts


class Axis(NamedTuple):
    """One dimension of a variable."""

    kind: Literal["repeat", "subtask", "point", "other"]
    names: frozenset[str] = frozenset()
    """The ids by which an applied dimension means it."""
    members: tuple[frozenset[str], ...] = ()
    """For each subtask along it, the ids of that subtask and of everything in it."""


def assemble(plan: Plan, outcome: Outcome, pick: Callable[[Record], Array], joined: bool) -> Array:
    """What `pick` takes from each record, by repeat and subtask. `joined` heeds `concatenate`."""
    if isinstance(outcome, Record):
        return pick(outcome)
    assert isinstance(plan, Repeat)
    blocks = [
        assemble(step.task, part, pick, joined)
        for repeat in outcome
        for step, part in zip(plan.steps, repeat, strict=True)
    ]
    shapes = {block.shape for block in blocks}
    rank = max(map(len, shapes))
    full = [
        max(lengths) for lengths in zip(*[(1,) * (rank - len(s)) + s for s in shapes], strict=True)
    ]
    check_size(len(blocks) * math.prod(full), f"the result of {plan.id}")
    if joined and plan.concatenate:
        rank = max(rank, 1)
        blocks = [block.reshape((1,) * (rank - block.ndim) + block.shape) for block in blocks]
        return np.concatenate([pad(block, (len(block), *full[1:])) for block in blocks])
    stacked = np.array([pad(block, full) for block in blocks])
    return stacked.reshape(len(outcome), len(plan.steps), *full)


def axes(plan: Plan, joined: bool) -> tuple[Axis, ...]:
    """The axes that a task gives to its variables."""
    if not isinstance(plan, Repeat):
        return (Axis("point", frozenset([plan.id])),)
    below = []
    for step in plan.steps:
        first, *rest = axes(step.task, joined)
        below.append([first._replace(names=first.names | {step.id or step.task.id}), *rest])
    shared = _merged(below)
    if joined and plan.concatenate:
        return (Axis("other", frozenset([plan.id])), *shared[1:])
    members = tuple(_ids(step.task) | {step.id or step.task.id} for step in plan.steps)
    own = frozenset([plan.id])
    return (Axis("repeat", own), Axis("subtask", own, members), *shared)


def _merged(below: Sequence[Sequence[Axis]]) -> list[Axis]:
    """Subtasks of unequal depth share their last axes."""
    deepest = max(below, key=len)
    merged = list(deepest)
    for own in below:
        for position, axis in enumerate(own, len(merged) - len(own)):
            merged[position] = merged[position]._replace(names=merged[position].names | axis.names)
    return merged


def _ids(plan: Plan) -> frozenset[str]:
    below = list(parts(plan))
    steps = [step for part in below if isinstance(part, Repeat) for step in part.steps]
    return frozenset([part.id for part in below] + [step.id for step in steps if step.id])
