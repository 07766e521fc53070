"""A least-squares problem over a system of equations, however it was written down."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.tree import Math

from ..errors import ArgumentError
from ..simulation.compiled import CompiledSystem
from ..simulation.options import Options
from ..simulation.run import Run
from .space import Adjustable, Vector, completed

RTOL = 1e-8
"""Finite differences need more digits than a plot does, so fits integrate more tightly."""


@dataclass(frozen=True)
class Observable:
    """A measured quantity, with a value and a weight for each row of its protocol."""

    name: str
    outputs: tuple[Math, ...]
    measured: Vector
    weights: Vector
    combine: Callable[[Vector], Vector] | None = None
    """From one column per output to the quantity. None takes the only output as it is."""
    pointwise: bool = True
    """False if a value depends on other rows, as after dividing by the maximum."""

    @property
    def used(self) -> np.typing.NDArray[np.bool_]:
        return ~np.isnan(self.measured) & (self.weights > 0)


@dataclass(frozen=True)
class Protocol:
    """An experiment as rows. Rows with equal conditions share one simulation."""

    name: str
    times: Vector | None
    """None for steady states."""
    conditions: Mapping[str, Vector]
    observables: tuple[Observable, ...]
    options: Options

    @property
    def size(self) -> int:
        return len(self.observables[0].measured)

    def groups(self) -> list[tuple[dict[str, float], np.typing.NDArray[np.intp]]]:
        """Each set of conditions, with its rows. Rows without a time are left out."""
        rows: dict[tuple[float, ...], list[int]] = {}
        for row in range(self.size):
            if self.times is None or not np.isnan(self.times[row]):
                key = tuple(float(values[row]) for values in self.conditions.values())
                rows.setdefault(key, []).append(row)
        return [(dict(zip(self.conditions, k, strict=True)), np.array(r)) for k, r in rows.items()]


@dataclass(frozen=True)
class Baseline:
    """What every simulation sets, beneath the adjusted values and the conditions."""

    initial: Mapping[str, float] = field(default_factory=dict)
    """Initial assignments follow these."""
    assigned: Mapping[str, float] = field(default_factory=dict)
    """Set in the initialised model, in this order."""

    def reset(self, run: Run, own: Mapping[str, float]) -> None:
        """Bring a run to its start. `own` values win, also over a species' other spelling."""
        run.reset({**{k: v for k, v in self.initial.items() if k not in own}, **own})
        if self.assigned:
            for id_, value in self.assigned.items():
                if id_ not in own:
                    run.set({id_: value})
            run.set(own)


@dataclass(frozen=True)
class Problem:
    compiled: CompiledSystem
    adjustables: tuple[Adjustable, ...]
    """With their bounds, start and scale filled in."""
    protocols: tuple[Protocol, ...]
    baseline: Baseline

    def __post_init__(self) -> None:
        if not self.adjustables or not self.protocols:
            raise ArgumentError("a fit needs at least one parameter and one experiment")
        names = [protocol.name for protocol in self.protocols]
        if len(set(names)) < len(names):
            raise ArgumentError(f"the experiments need different names, not {names}")
        for adjustable in self.adjustables:
            for name in set(adjustable.experiments) - set(names):
                raise ArgumentError(
                    f"{adjustable.id!r} is to be adjusted in the experiment {name!r}, which does "
                    f"not exist.{suggestion(name, names)}"
                )
        for protocol in self.protocols:
            # A species' amount and its concentration are one value.
            taken = {id_.strip("[]"): "a condition too" for id_ in protocol.conditions}
            for index in self.adjusted_in(protocol):
                id_ = self.adjustables[index].id
                if how := taken.get(id_.strip("[]")):
                    raise ArgumentError(f"{id_!r} is {how} in experiment {protocol.name!r}")
                taken[id_.strip("[]")] = "adjusted twice"

    def adjusted_in(self, protocol: Protocol) -> list[int]:
        return [
            index
            for index, adjustable in enumerate(self.adjustables)
            if not adjustable.experiments or protocol.name in adjustable.experiments
        ]

    def first_changes(self, protocol: Protocol) -> dict[str, float]:
        """What the first simulation of an experiment sets."""
        adjusted = [self.adjustables[index] for index in self.adjusted_in(protocol)]
        starts = {a.id: a.start for a in adjusted if a.start is not None}
        return {
            **self.baseline.initial,
            **self.baseline.assigned,
            **starts,
            **protocol.groups()[0][0],
        }


def with_starts(
    adjustables: Sequence[Adjustable], compiled: CompiledSystem, baseline: Baseline
) -> tuple[Adjustable, ...]:
    """The parameters, completed from the model's own initial values."""
    run = Run(compiled, Options())
    baseline.reset(run, {})
    return tuple(completed(adjustable, run[adjustable.id]) for adjustable in adjustables)


def checked_protocol(
    name: str,
    times: Vector | None,
    conditions: Mapping[str, Vector],
    observables: Sequence[Observable],
    options: Options,
) -> Protocol:
    """Check the data of an experiment, and spread single conditions and weights over its rows."""
    where = f"in experiment {name!r}"
    if not observables:
        raise ArgumentError(f"there is nothing to compare {where}")
    size = len(observables[0].measured) if times is None else len(times)
    checked = tuple(_checked(o, size, f"{o.name!r} {where}") for o in observables)
    used = np.any([observable.used for observable in checked], axis=0)
    if not used.any():
        raise ArgumentError(f"every value {where} is missing or has no weight")
    if times is not None:
        for row in np.flatnonzero(np.isinf(times) | (times < 0) | (np.isnan(times) & used)):
            raise ArgumentError(
                f"row {row + 1} {where} has the time {times[row]:g}; simulations start at 0"
            )
    spread = {id_: _condition(v, size, f"{id_!r} {where}") for id_, v in conditions.items()}
    return Protocol(name, times, spread, checked, options)


def _checked(observable: Observable, size: int, what: str) -> Observable:
    measured, weights = observable.measured, observable.weights
    if len(measured) != size:
        raise ArgumentError(f"{what} has {len(measured)} values for {size} rows")
    if len(weights) not in (1, size):
        raise ArgumentError(f"{what} has {len(weights)} weights for {size} rows")
    if np.isinf(measured).any():
        raise ArgumentError(f"{what} has an infinite value")
    if (np.isinf(weights) | (weights < 0)).any():
        raise ArgumentError(f"{what} has a negative or infinite weight")
    return replace(observable, weights=np.resize(weights, size))


def _condition(values: Vector, size: int, what: str) -> Vector:
    if len(values) and np.isfinite(values[0]) and np.isnan(values[1:]).all():
        return np.full(size, values[0])  # stated once, in the first row
    if len(values) != size or not np.isfinite(values).all():
        raise ArgumentError(f"the condition {what} needs one value, or one in each of {size} rows")
    return values
