"""Single trajectories and ensembles."""

from __future__ import annotations

import hashlib
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ...errors import ArgumentError, SbmlforgeWarning
from ...math import Math
from ..compiled import CompiledSystem, Outputs
from ..errors import listed
from ..native import Floats, Ints
from ..options import Options
from ..run import Run, Snapshot, check_output_size
from .channels import Channels
from .sampler import Sampler

if TYPE_CHECKING:
    from ...parallel import Workers

_PROGRESS_STEPS = 100
_LARGEST_COUNT = 2.0**53  # above it, a float no longer changes when one is added


class Gillespie:
    """The direct method for one system. Threads may share it."""

    def __init__(self, compiled: CompiledSystem) -> None:
        self._compiled = compiled
        with compiled.lock:
            self._channels = Channels(compiled)

    def __reduce__(self) -> tuple[type[Gillespie], tuple[CompiledSystem]]:
        return Gillespie, (self._compiled,)

    def integrate(
        self, run: Run, times: Sequence[float] | Floats, outputs: Outputs, seed: int | None
    ) -> Floats:
        """One trajectory from the run's present state, which moves on to the last of `times`."""
        sampler = self.sampler(run, self._prepare(run, times), outputs, _key(seed))
        table: Floats = sampler.sample(range(1))[0]
        run.restore(sampler.snapshot())
        self._warn_of_starved(sampler.starved)
        return table

    def ensemble(
        self,
        run: Run,
        times: Sequence[float] | Floats,
        outputs: Sequence[str | Math],
        runs: int,
        seed: int | None,
        workers: Workers,
        progress: Callable[[int, int], None] | None = None,
    ) -> Floats:
        """`runs` trajectories from the run's present state, which gains only their violations."""
        check_output_size(runs * len(times), len(outputs))
        grid = self._prepare(run, times)
        job = _Job(self, run.options, run.save(), grid, list(outputs), _key(seed))
        done = 0

        def count(chunk: range) -> None:
            nonlocal done
            done += len(chunk)
            if progress is not None:
                progress(done, runs)

        chunks = workers.split(runs, -(-runs // _PROGRESS_STEPS) if progress else None)
        tables, violated, starved = zip(*workers.map(_sample, job, chunks, count), strict=True)
        earliest = np.fmin.reduce(violated)
        run.restore(job.start._replace(events=job.start.events._replace(violated=earliest)))
        self._warn_of_starved(np.max(starved, axis=0))
        return np.concatenate(tables)

    def sampler(self, run: Run, times: Floats, outputs: Outputs, key: int) -> Sampler:
        return Sampler(self._channels, run, times, self._compiled.outputs(outputs), key)

    def _warn_of_starved(self, starved: Ints) -> None:
        labels = [self._channels.channels[index].label for index in np.flatnonzero(starved)]
        if labels:
            others = f" (and of {len(labels) - 1} more)" if labels[1:] else ""
            warnings.warn(
                f"The propensity of {labels[0]}{others} is above zero when too few reactants are "
                "left. It was taken as zero then, so that no amount turns negative.",
                SbmlforgeWarning,
                stacklevel=4,
            )

    def _prepare(self, run: Run, times: Sequence[float] | Floats) -> Floats:
        """Check the times and the signs, and make the amounts whole."""
        grid = np.ascontiguousarray(times, np.float64)
        if not (
            len(grid) and (np.diff(grid) >= 0).all() and run.time <= grid[0] <= grid[-1] < np.inf
        ):
            raise ArgumentError(
                f"Output times must be finite, in order, and not before the time {run.time:g}."
            )
        self._channels.check_signs(run)
        values, cells = run.memory.values, self._channels.counted
        amounts = values[cells]
        values[cells] = whole = np.round(amounts)
        names = self._compiled.layout.ids
        for index in np.flatnonzero(np.abs(amounts) >= _LARGEST_COUNT)[:1]:
            raise ArgumentError(
                f"The amount of {names[cells[index]]!r} is {amounts[index]:g}, too many molecules "
                "to count one by one. Use the deterministic method."
            )
        changed = np.flatnonzero(np.abs(whole - amounts) > 1e-9 * np.abs(amounts))
        if len(changed):
            some = [f"{names[cells[i]]} from {amounts[i]:g} to {whole[i]:g}" for i in changed]
            warnings.warn(
                "The stochastic method takes amounts as numbers of molecules, so it rounds "
                f"{listed(some, str)}.",
                SbmlforgeWarning,
                stacklevel=4,
            )
        return grid


def _key(seed: int | None) -> int:
    """64 bits from a seed of any size."""
    source = os.urandom(16) if seed is None else hex(seed).encode()
    return int.from_bytes(hashlib.sha256(source).digest()[:8], signed=True)


@dataclass
class _Job:
    """What a worker needs. It keeps its sampler from one chunk to the next."""

    method: Gillespie
    options: Options
    start: Snapshot
    times: Floats
    outputs: list[str | Math]
    key: int
    sampler: Sampler | None = field(default=None, init=False)


def _sample(job: _Job, runs: range) -> tuple[Floats, Floats, Ints]:
    if job.sampler is None:
        run = Run(job.method._compiled, job.options)
        run.restore(job.start)
        job.sampler = job.method.sampler(run, job.times, job.outputs, job.key)
    return job.sampler.sample(runs), job.sampler.violated, job.sampler.starved
