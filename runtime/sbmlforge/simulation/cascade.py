"""The compiled part of the events: follows triggers, and executes what is due, in order."""

import math

from .graph import TIME
from .native import Floats, Ints, Struct, kernel, reinterpret
from .stepping import Stepping, restart
from .tape import Code, evaluate

ROUNDING = 4 * math.ulp(1.0)
"""Times that differ by less than this fraction are one time: 0.1 + 0.2 is 0.3."""

# Why `settle` returned. Unless it was SETTLED, a further call goes on from the same point.
SETTLED, EXECUTED, FULL, ENDLESS, BAD_DELAY, BAD_PRIORITY = range(6)
# An event's flags.
PERSISTENT, KEEPS_VALUES, HAS_PRIORITY = 1, 2, 4
# An event's program gives these, then its values, then a factor for each value.
DELAY, PRIORITY, VALUES = range(3)
# A waiting event is a row of these, then the values from the time of its trigger.
DUE, EVENT = range(2)


class Queue(Struct):
    values: Floats
    events: int
    conditions: Code
    """The triggers, then the constraints."""
    flags: Ints
    codes: Ints
    """The address of each event's `Code`."""
    cell_starts: Ints
    cells: Ints
    side_code: Code
    side_cells: Ints
    sides: int
    limit: int
    pauses: int
    """Whether to return after each execution."""

    triggers: Floats
    violated: Floats
    """The time at which each constraint first failed, or NaN."""
    waiting: Floats
    width: int
    count: int
    capacity: int
    random: int

    holding: Floats
    details: Floats
    present_sides: Floats
    crossing: int
    executed: int
    """The executions at the present time."""
    changed: int
    """Set by an execution, and cleared by whoever has taken note."""
    culprit: int


@kernel
def _details(q: Queue, event: int) -> Floats:
    q.culprit = event
    evaluate(reinterpret(Code, q.codes[event]), q.values, q.details)
    return q.details


@kernel
def _remove(q: Queue, row: int) -> None:
    q.count -= 1
    for i in range(row * q.width, q.count * q.width):
        q.waiting[i] = q.waiting[i + q.width]


@kernel
def _follow_triggers(q: Queue) -> int:
    evaluate(q.conditions, q.values, q.holding)
    for event in range(q.events):
        if q.holding[event] > q.triggers[event]:
            details = _details(q, event)
            if not details[DELAY] >= 0:
                return BAD_DELAY
            if q.count == q.capacity:
                return FULL
            entry = q.waiting[q.count * q.width :]
            q.count += 1
            entry[DUE] = q.values[TIME] + details[DELAY]
            entry[EVENT] = event
            for i in range(q.cell_starts[event + 1] - q.cell_starts[event]):
                entry[VALUES + i] = details[VALUES + i]
        elif q.holding[event] < q.triggers[event] and not q.flags[event] & PERSISTENT:
            for row in range(q.count - 1, -1, -1):
                if q.waiting[row * q.width + EVENT] == event:
                    _remove(q, row)
        q.triggers[event] = q.holding[event]
    return SETTLED


@kernel
def _draw(q: Queue, choices: int) -> int:
    q.random = q.random * 6364136223846793005 + 1442695040888963407
    return ((q.random ^ (q.random >> 32)) * 0x9E3779B97F4A7C15 >> 32) % choices


@kernel
def _choose(q: Queue) -> int:
    """The row that is next, -1 if none is due, or -2 if a priority is NaN.

    Equal priorities draw lots. Events with none come last, in the order of their triggering.
    """
    now = q.values[TIME]
    chosen = -1
    highest = -math.inf
    tied = 0
    for row in range(q.count):
        if q.waiting[row * q.width + DUE] > now + ROUNDING * abs(now):
            continue
        event = int(q.waiting[row * q.width + EVENT])
        if q.flags[event] & HAS_PRIORITY:
            priority = _details(q, event)[PRIORITY]
            if priority != priority:
                return -2
            if priority >= highest:
                tied = tied + 1 if priority == highest else 1
                highest = priority
                if tied == 1 or _draw(q, tied) == 0:
                    chosen = row
        elif chosen < 0:
            chosen = row
    return chosen


@kernel
def _execute(q: Queue, row: int) -> None:
    entry = q.waiting[row * q.width :]
    event = int(entry[EVENT])
    details = _details(q, event)
    source = entry if q.flags[event] & KEEPS_VALUES else details
    first = q.cell_starts[event]
    count = q.cell_starts[event + 1] - first
    for i in range(count):
        q.values[q.cells[first + i]] = source[VALUES + i] * details[VALUES + count + i]
    _remove(q, row)
    q.executed += 1
    q.changed = 1


@kernel
def cross(q: Queue, sides: Floats) -> None:
    """Let each equality whose sides were the other way round hold for the next `settle`."""
    evaluate(q.side_code, q.values, q.present_sides)
    for i in range(q.sides):
        q.values[q.side_cells[i]] = sides[i] if sides[i] * q.present_sides[i] < 0 else 0.0
    q.crossing = q.sides


@kernel
def settle(q: Queue) -> int:
    while True:
        status = _follow_triggers(q)
        if status != SETTLED:
            return status
        row = _choose(q)
        if row < -1:
            return BAD_PRIORITY
        if row >= 0:
            if q.executed >= q.limit:
                return ENDLESS
            _execute(q, row)
            if q.pauses or q.executed % 64 == 0:
                return EXECUTED
            continue
        for i in range(q.conditions.size - q.events):
            if not q.holding[q.events + i] and q.violated[i] != q.violated[i]:
                q.violated[i] = q.values[TIME]
        if not q.crossing:
            q.executed = 0
            return SETTLED
        for i in range(q.sides):
            q.values[q.side_cells[i]] = 0.0
        q.crossing = 0


@kernel
def next_stop(q: Queue, times: Floats, rows: int) -> float:
    """When the next event is due. An output time just short of that is meant to be the same."""
    due = math.inf
    for row in range(q.count):
        due = min(due, q.waiting[row * q.width + DUE])
    low = 0
    high = rows
    while low < high:  # to the first output time that is not before `due`
        middle = (low + high) >> 1
        if times[middle] < due:
            low = middle + 1
        else:
            high = middle
    near = low > 0 and due - times[low - 1] <= ROUNDING / 2 * abs(times[low - 1])
    return float(times[low - 1] if near and times[low - 1] > q.values[TIME] else due)


@kernel
def handle(s: Stepping, watched: int) -> bool:
    """Deal with the events inside the solver's loop. If false, `settle` is yet to be finished."""
    q = reinterpret(Queue, s.queue)
    q.values = s.values
    if watched:
        cross(q, s.behind.before[s.behind.code.size - q.sides :])
    if settle(q) != SETTLED:
        return False
    if q.changed:
        q.changed = 0
        restart(s)
    s.stop = next_stop(q, s.times, s.rows)
    return True
