"""Between firings: rate rules, and the integral of a total propensity that changes with time.

A firing happens when that integral reaches an exponential draw, which keeps the method exact up
to the tolerance. Firings restart the integration so often that a one-step method suits it best.
"""

import math

import numpy as np

from ..graph import TIME
from ..native import Floats, Ints, Struct, kernel
from ..tape import Code

STAGES = 7
DORMAND_PRINCE = np.array(
    [
        # A stage's place in the step, then its weight for each earlier stage.
        [0, 0, 0, 0, 0, 0, 0, 0],
        [1 / 5, 1 / 5, 0, 0, 0, 0, 0, 0],
        [3 / 10, 3 / 40, 9 / 40, 0, 0, 0, 0, 0],
        [4 / 5, 44 / 45, -56 / 15, 32 / 9, 0, 0, 0, 0],
        [8 / 9, 19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0, 0],
        [1, 9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0, 0],
        [1, 35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
        # The weights of the error estimate.
        [0, 71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
    ]
)
_WIDTH = STAGES + 1


class Flow(Struct):
    """The vector holds the values of `cells`, and then the integral."""

    values: Floats
    cells: Ints
    rates: Code
    tableau: Floats
    rtol: float
    atol: float
    longest: float
    origin: Floats
    vector: Floats
    slopes: Floats
    time: float
    """Where the step starts, with the vector `origin`."""
    reached: float
    loaded: float
    """The time whose vector is in `values`."""
    step: float
    """The length to try next; zero at the start of a run."""


@kernel
def flow_to(f: Flow, time: float) -> None:
    """Take one step from the origin, and leave its result in `vector` and in `values`."""
    if time == f.loaded:
        return
    size = f.rates.size
    length = time - f.time
    for stage in range(STAGES):
        weights = f.tableau[stage * _WIDTH :]
        for i in range(size):
            change = 0.0
            for earlier in range(stage):
                change += weights[1 + earlier] * f.slopes[earlier * size + i]
            f.vector[i] = f.origin[i] + length * change
        for i in range(size - 1):
            f.values[f.cells[i]] = f.vector[i]
        f.values[TIME] = time if weights[0] == 1 else f.time + weights[0] * length
        f.rates.entry(f.rates.tape, f.rates.functions, f.values, f.slopes[stage * size :])
    f.loaded = time


@kernel
def error_of(f: Flow) -> float:
    """The last step's largest error, as a share of what is allowed."""
    size = f.rates.size
    worst = 0.0
    for i in range(size):
        error = 0.0
        for stage in range(STAGES):
            error += f.tableau[STAGES * _WIDTH + 1 + stage] * f.slopes[stage * size + i]
        floor = f.atol if i < size - 1 else max(f.rtol, f.atol)
        share = abs(error * (f.loaded - f.time)) / (f.rtol * abs(f.vector[i]) + floor + 1e-300)
        if not share <= worst:
            worst = share if share == share else math.inf
    return worst


@kernel
def flow_step(f: Flow, time: float, horizon: float, exposure: float) -> bool:
    """Step towards `horizon`, and say whether the integral got to `exposure`. Sets `reached`."""
    last = f.rates.size - 1
    for i in range(last):
        f.origin[i] = f.values[f.cells[i]]
    f.origin[last] = 0.0
    f.time = time
    f.loaded = math.nan
    length = min(f.step, f.longest) if f.step else f.longest
    while True:
        f.reached = min(time + length, horizon)
        flow_to(f, f.reached)
        error = error_of(f)
        # No step is short enough for a jump in a rate, so one of a few floats is let through.
        tiny = length <= 1e-14 * max(abs(time), f.longest)
        if error <= 1 or (tiny and error < math.inf):
            break
        if tiny:
            f.reached = time
            return False
        length = (f.reached - time) * max(0.1, 0.9 * math.pow(error, -0.2))
    f.step = length * min(5.0, max(1.0, 0.9 * math.pow(error, -0.2)))
    if f.vector[last] < exposure:
        return False
    # Newton's method, kept within a bracket.
    low = time
    high = f.reached
    guess = time + (high - time) * exposure / f.vector[last]
    for _ in range(100):
        flow_to(f, guess)
        excess = f.vector[last] - exposure
        if abs(excess) <= 1e-3 * f.rtol * exposure or high - low <= 1e-15 * abs(high):
            break
        if excess > 0:
            high = guess
        else:
            low = guess
        guess -= excess / f.slopes[(STAGES - 1) * (last + 1) + last]
        if not (guess > low and guess < high):
            guess = low + (high - low) / 2
    f.reached = f.loaded
    return True
