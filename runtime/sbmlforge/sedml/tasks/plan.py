"""Tasks with every reference resolved. A plan holds no XML, and can go to another process."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...math import Math
from ..calculation import Array
from ..external import Data
from ..kisao import Method
from ..models import LoadedModel
from ..models.probes import Probe

MAX_SIMULATIONS = 5_000_000
"""In one task."""


class Reading(NamedTuple):
    """The current value of a model's quantity."""

    model: str
    probe: Probe


@dataclass(frozen=True)
class Formula:
    """A calculation of one number. Names that it does not bind are the ids of ranges."""

    math: Math
    inputs: Mapping[str, float | str | Data | Reading]
    """A string is the id of a range."""
    random: bool

    @property
    def models(self) -> set[str]:
        return {value.model for value in self.inputs.values() if isinstance(value, Reading)}


class Assignment(NamedTuple):
    """A `setValue`."""

    model: str
    id: str
    initial: bool
    """Whether it targets an attribute, on which initial assignments may depend."""
    factor: float
    formula: Formula


@dataclass(frozen=True, eq=False)
class Leaf:
    """A task without subtasks."""

    id: str
    model: str

    @property
    def models(self) -> frozenset[str]:
        return frozenset([self.model])


@dataclass(frozen=True, eq=False)
class Simulate(Leaf):
    """One simulation."""

    method: Method
    start: float | None = None
    """The initial time. Without it, the model goes on from its current time."""
    times: Array | None = None


@dataclass(frozen=True, eq=False)
class Estimate(Leaf):
    """A parameter estimation."""


class Step(NamedTuple):
    """A subtask."""

    id: str | None
    assignments: tuple[Assignment, ...]
    task: Plan


@dataclass(frozen=True, eq=False)
class Repeat:
    """A repeated task."""

    id: str
    count: int
    ranges: Mapping[str, Array | Data | Formula]
    """In an order in which each comes after those that it reads."""
    assignments: tuple[Assignment, ...]
    steps: tuple[Step, ...]
    reset: bool
    concatenate: bool
    models: frozenset[str]
    """Those that it simulates or sets, at any depth."""
    reads: frozenset[str]
    """Those whose values its formulas read, at any depth."""
    simulations: int
    points: int


Plan = Leaf | Repeat


def size(plan: Plan) -> tuple[int, int]:
    """The numbers of simulations and of output points."""
    if isinstance(plan, Repeat):
        return plan.simulations, plan.points
    return 1, len(plan.times) if isinstance(plan, Simulate) and plan.times is not None else 1


def parts(plan: Plan) -> Iterator[Plan]:
    """The plan and those below it, each once."""
    stack, seen = [plan], {plan.id}
    while stack:
        part = stack.pop()
        yield part
        for step in part.steps if isinstance(part, Repeat) else ():
            if step.task.id not in seen:
                seen.add(step.task.id)
                stack.append(step.task)


def methods_of(plans: Iterable[Plan], model: str) -> list[Method]:
    """The methods by which these plans simulate a model."""
    below = [part for plan in plans for part in parts(plan)]
    return [part.method for part in below if isinstance(part, Simulate) and part.model == model]


@dataclass(frozen=True)
class Job:
    """A top-level task, and what to record while it runs."""

    plan: Plan
    columns: tuple[Mapping[str, Probe], ...]
    """For each recorded quantity, its probe in each model that has it."""
    models: Mapping[str, LoadedModel]
    fitted: Mapping[str, Mapping[str, float]]
    seed: int


@dataclass(slots=True)
class Record:
    """What one simulation gave."""

    table: Array
    """A row for each output point, and a column for each of the job's."""
    arrays: dict[int, Array] = field(default_factory=dict)
    """The columns that have a shape of their own, such as matrices."""


Outcome = Record | list[list["Outcome"]]
"""For a repeated task: by repeat, then by subtask."""
