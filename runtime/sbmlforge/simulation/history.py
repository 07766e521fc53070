"""The past of the variables that a delay reads.

Each step of the solver is kept as a segment: its start, its length, the time of the last jump
before it, and for each variable a polynomial. Degree five reproduces the solver's own.
"""

import math

import numpy as np

from .graph import TIME
from .native import Floats, Ints, Struct, kernel, reinterpret
from .stepping import Stepping, load
from .tape import Code, evaluate

ORDER = 5
_POINTS = ORDER + 1
START, _LENGTH, LAST_JUMP, HEAD = range(4)
# A step may read this many segments. A longer one could miss a spike in the past.
_SEGMENTS_PER_STEP = 8


class History(Struct):
    values: Floats
    cells: Ints
    """The cell of each column."""
    columns: int
    points: Floats
    """Where a segment is sampled, as fractions of its length."""
    segments: Floats
    count: int
    end: float
    last_jump: float
    times: Code
    """The times in the past that the system reads."""
    scratch: Floats


def new_history(cells: list[int], times: Code) -> History:
    return History(
        cells=np.array(cells, np.int64),
        columns=len(cells),
        points=(1 - np.cos(np.linspace(0, np.pi, _POINTS))) / 2,
        segments=np.empty((0, HEAD + _POINTS * len(cells))),
        times=times,
        scratch=np.empty(times.size),
    )


@kernel
def segment_at(history: History, index: int) -> Floats:
    return history.segments[index * (HEAD + _POINTS * history.columns) :]


@kernel
def find(history: History, time: float) -> int:
    """The last segment that starts at `time` or before, or -1."""
    low = -1
    high = history.count
    while high - low > 1:
        middle = (low + high) >> 1
        if segment_at(history, middle)[START] <= time:
            low = middle
        else:
            high = middle
    return low


@kernel
def polynomial(history: History, segment: Floats, column: int, time: float) -> float:
    terms = segment[HEAD + _POINTS * column :]
    x = (time - segment[START]) / segment[_LENGTH]
    total = terms[ORDER]
    for i in range(ORDER - 1, -1, -1):
        total = total * (x - history.points[i]) + terms[i]
    return float(total)


@kernel
def past(address: float, column: float, time: float) -> float:
    """A variable at an earlier time. Column -1 gives the time of the last jump before it."""
    if not address:
        return math.nan  # initial values are computed before there is a history
    history = reinterpret(History, address)
    index = find(history, time)
    if column < 0:
        return float(segment_at(history, index)[LAST_JUMP] if index >= 0 else -math.inf)
    now = history.values[TIME]
    present = history.values[history.cells[int(column)]]
    if time >= now:
        return float(present)
    if index < 0:
        return math.nan
    segment = segment_at(history, index)
    value = polynomial(history, segment, int(column), time)
    if time > history.end:
        # Inside the step being taken: extrapolate, and bend the curve to meet the present.
        miss = present - polynomial(history, segment, int(column), now)
        value += miss * (time - history.end) / (now - history.end)
    return value


@kernel
def append(history: History, start: float, end: float) -> Floats:
    segment = segment_at(history, history.count)
    segment[START] = start
    segment[_LENGTH] = end - start if end > start else 1.0
    segment[LAST_JUMP] = history.last_jump
    return segment[HEAD:]


@kernel
def mark(history: History) -> None:
    """Let the present values begin a new stretch. What was recorded beyond them is void."""
    now = history.values[TIME]
    terms = append(history, now, now)
    for column in range(history.columns):
        terms[_POINTS * column] = history.values[history.cells[column]]
        for i in range(1, _POINTS):
            terms[_POINTS * column + i] = 0.0
    history.count += 1
    history.end = now


@kernel
def record(s: Stepping) -> None:
    """Keep the last step, as Newton's divided differences."""
    if s.reached <= s.time:
        return
    history = reinterpret(History, s.history)
    points = history.points
    terms = append(history, s.time, s.reached)
    for i in range(_POINTS):
        load(s, s.time + points[i] * (s.reached - s.time))
        for column in range(history.columns):
            terms[_POINTS * column + i] = s.values[history.cells[column]]
    for column in range(history.columns):
        own = terms[_POINTS * column :]
        for order in range(1, _POINTS):
            for i in range(ORDER, order - 1, -1):
                rise = 0.0 if own[i] == own[i - 1] else own[i] - own[i - 1]
                own[i] = rise / (points[i] - points[i - order])
    history.count += 1
    history.end = s.reached


@kernel
def longest_step(s: Stepping) -> float:
    history = reinterpret(History, s.history)
    evaluate(history.times, s.values, history.scratch)
    longest = math.inf
    for i in range(history.times.size):
        time = history.scratch[i]
        index = find(history, time) + _SEGMENTS_PER_STEP
        if index < history.count:
            longest = min(longest, segment_at(history, index)[START] - time)
    return max(longest, 1e-9 * abs(s.time))
