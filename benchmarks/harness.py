"""What a benchmark yields, and how it takes times."""

import gc
import math
import time
from dataclasses import dataclass, field

from tests.corpora import CORPORA

__all__ = ["CORPORA", "Comparison", "Figure", "race", "seconds"]


@dataclass
class Comparison:
    """Our time against a peer's, case by case. A case counts only if the results agreed."""

    work: str
    peer: str
    target: float | None = None
    """The largest geometric mean of our time over the peer's that we accept."""
    times: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By case: ours and the peer's, in `unit`."""
    left_out: dict[str, str] = field(default_factory=dict)
    """By case: why it does not count."""
    unit: str = "s"

    def add(self, case, ours, theirs):
        self.times[case] = (ours, theirs)

    def __str__(self):
        ratios = sorted((ours / theirs, case) for case, (ours, theirs) in self.times.items())
        lines = [f"{self.work}, against {self.peer}: no case counts"]
        if ratios:
            mean = math.exp(sum(math.log(ratio) for ratio, _ in ratios) / len(ratios))
            met = self.target is None or mean <= self.target
            verdict = (
                f" (target {self.target}: {'met' if met else 'MISSED'})" if self.target else ""
            )
            ours, theirs = (sum(side) for side in zip(*self.times.values(), strict=True))
            lines = [
                f"{self.work}, against {self.peer}: {mean:.2f}{verdict}",
                f"    {len(ratios)} cases; in all {ours:.3g} {self.unit} against {theirs:.3g}",
            ]
        if len(ratios) > 1:
            low, middle, high = (ratios[int(q * (len(ratios) - 1))][0] for q in (0.1, 0.5, 0.9))
            worst = ", ".join(f"{case} {ratio:.2f}" for ratio, case in ratios[:-4:-1])
            lines.append(f"    10% {low:.2f}, median {middle:.2f}, 90% {high:.2f}; worst: {worst}")
        if self.left_out:
            some = "; ".join(f"{case}: {why}"[:90] for case, why in list(self.left_out.items())[:3])
            lines.append(f"    {len(self.left_out)} left out ({some})")
        return "\n".join(lines)


@dataclass
class Figure:
    """A measurement with no peer, such as growth with size."""

    work: str
    value: str

    def __str__(self):
        return f"{self.work}: {self.value}"


def seconds(function, clock=time.perf_counter):
    """The time that one call takes, and its result."""
    start = clock()
    result = function()
    return clock() - start, result


def race(ours, theirs, repeats=3, clock=time.perf_counter):
    """The best time of each of two functions, called in turn so that both meet the same load."""
    gc.collect(0)
    rounds = [(seconds(ours, clock)[0], seconds(theirs, clock)[0]) for _ in range(repeats)]
    return min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
