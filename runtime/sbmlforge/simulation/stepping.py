"""The compiled loop that takes steps, finds jumps and writes output rows, with any solver."""

import math
from collections.abc import Callable

from .graph import TIME
from .layout import FIRST
from .native import CInt, Floats, Pointer, Struct, kernel
from .tape import Code, execute, prepare

# Why `advance` returned. A solver's failure is negative, and the last three are jumps.
FINISHED, PAUSED, TOO_MANY_STEPS, WATCHED, SWITCHED, STOPPED = range(6)
STALLED = -100

_LONGEST_STALL = 2000
_EPSILON = math.ulp(1.0)
_GUIDES_AHEAD = 1000


class Watcher(Struct):
    """See `watches`."""

    code: Code
    restarting: int
    reads_state: int
    before: Floats
    after: Floats


class Stepping(Struct):
    values: Floats
    size: int
    """The length of the solver's vector."""
    rates: Code
    """The right-hand side of an ODE, or the residual of a DAE."""
    jacobian: Code
    scales: Code
    outputs: Code
    ahead: Watcher
    behind: Watcher
    windows: Watcher
    rtol: float
    atol: float
    first_scale: int
    smallest_scale: float
    """How far an element's own initial value can lower its tolerance."""
    tolerances: Floats
    """The absolute tolerance of each element."""

    solver: Pointer
    start: Callable[[Pointer], int]
    """Makes the solver begin anew from `time` and `values`."""
    step: Callable[[Pointer, float], int]
    """Takes one step, at most up to the given time, and sets `reached`."""
    interpolate: Callable[[Pointer, float], None]
    """Puts the vector at a time within the last step into `values`."""
    history: Pointer
    has_history: int
    longest_step: Callable[[Pointer], float]
    record: Callable[[Pointer], None]
    autonomous: int
    """Whether a jump needs nothing of Python."""
    queue: Pointer
    has_events: int
    handle: Callable[[Pointer, int], bool]

    time: float
    """Everything up to this time is dealt with."""
    reached: float
    """The end of the solver's last step."""
    cut_short: int
    """Whether `reached` is a point within that step, at which the solver must start anew."""
    started: int
    """Zero while the vector is in `values` alone, and the solver knows nothing of it."""
    stop: float
    """When the next delayed event is due."""
    times: Floats
    table: Floats
    row: int
    rows: int
    budget: int
    """The steps and rows left before a pause, in which Python sees Ctrl-C."""
    steps: int
    """The steps since the last output row."""
    max_steps: int
    stalled: int
    """The steps in a row that were too short to move the time on."""
    bad_element: int
    """One more than the index of a rate that was not finite since time last moved, or zero."""
    bad_time: float
    bad_vector: Floats


@kernel
def load(s: Stepping, time: float) -> None:
    if s.started:
        s.interpolate(s.solver, time)
    s.values[TIME] = time


@kernel
def copy(source: Floats, target: Floats, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@kernel
def weigh(s: Stepping, y: Floats, weights: Floats) -> CInt:
    rtol = s.rtol
    tolerances = s.tolerances
    for i in range(s.size):
        weights[i] = 1 / (rtol * abs(y[i]) + tolerances[i])
    return 0


@kernel
def rates_at(s: Stepping, time: float, y: Floats, out: Floats) -> CInt:
    """Compute the rates. A result of 1 asks the solver to try a shorter step."""
    values = s.values
    size = s.size
    values[TIME] = time
    copy(y, values[FIRST:], size)
    for attempt in range(2):
        execute(s.rates, values, out)
        bad = 0
        for i in range(size):
            if not abs(out[i]) < math.inf:
                bad = i + 1
                break
        if not bad:
            return 0
        if not attempt:
            s.bad_element = bad
            s.bad_time = time
            copy(y, s.bad_vector, size)
            # A value that is zero within the tolerance must not make a root or a power fail.
            for i in range(size):
                if y[i] < 0 and y[i] > -1000 * s.tolerances[i]:
                    values[FIRST + i] = 0.0
    return 1


@kernel
def jacobian_at(s: Stepping, time: float, y: Floats, out: Floats) -> None:
    s.values[TIME] = time
    copy(y, s.values[FIRST:], s.size)
    execute(s.jacobian, s.values, out)
    for i in range(s.jacobian.size):
        # A root has no slope at zero. The Jacobian only steers the iteration, so this is safe.
        if not abs(out[i]) < math.inf:
            out[i] = 0.0


@kernel
def differ(watcher: Watcher, count: int) -> bool:
    for i in range(count):
        before = watcher.before[i]
        after = watcher.after[i]
        if before != after and (before == before or after == after):
            return True
    return False


@kernel
def changed_at(s: Stepping, watcher: Watcher, time: float) -> bool:
    if watcher.reads_state:
        load(s, time)
    s.values[TIME] = time
    execute(watcher.code, s.values, watcher.after)
    return differ(watcher, watcher.code.size)


@kernel
def first_change(s: Stepping, watcher: Watcher, low: float, high: float) -> float:
    """The first float after `low` at which a watch has changed, as one has at `high`."""
    # The very next float is a likely answer, and from zero it would take a thousand halvings.
    middle = math.nextafter(low, math.inf)
    while True:
        if middle <= low or middle >= high:
            changed_at(s, watcher, high)
            return high
        if changed_at(s, watcher, middle):
            high = middle
        else:
            low = middle
        middle = low + (high - low) / 2


@kernel
def next_switch(s: Stepping, end: float) -> float:
    """The first time at which the rates will have jumped, or infinity."""
    watcher = s.ahead
    time = s.time
    execute(watcher.code, s.values, watcher.before)
    for _ in range(_GUIDES_AHEAD):
        if not changed_at(s, watcher, end):
            time = math.inf
            break
        time = first_change(s, watcher, time, end)
        if differ(watcher, watcher.restarting):
            break
        copy(watcher.after, watcher.before, watcher.code.size)
    s.values[TIME] = s.time
    return time


@kernel
def set_tolerances(s: Stepping) -> None:
    """Scale the absolute tolerance down for small values, such as nanomolar ones given in molar.

    The scales are fixed at the first start after a reset: a value that decays keeps its own.
    """
    y = s.values[FIRST:]
    scales = s.values[s.first_scale :]
    if not scales[0]:
        execute(s.scales, s.values, scales)
        largest = 0.0
        for i in range(s.size):
            largest = max(largest, abs(y[i]))
        for i in range(s.size):
            scale = scales[i] if scales[i] > 0 and scales[i] < 1 else 1.0
            if largest:
                scale = min(scale, largest)
            scales[i] = max(min(scale, abs(y[i])), s.smallest_scale * scale) if y[i] else scale
    for i in range(s.size):
        s.tolerances[i] = max(s.atol * scales[i], 1e-140)  # its weight must survive squaring


@kernel
def check_windows(s: Stepping) -> None:
    """If the last step passed over a window, end it where the window opens."""
    windows = s.windows
    changed_at(s, windows, s.reached)
    for i in range(windows.code.size):
        if abs(windows.after[i] - windows.before[i]) > 1:
            s.reached = first_change(s, windows, s.time, s.reached)
            s.cut_short = 1
            return
    copy(windows.after, windows.before, windows.code.size)


@kernel
def take_step(s: Stepping, limit: float) -> int:
    s.budget -= 1
    s.steps += 1
    if s.has_history:
        limit = min(limit, s.time + s.longest_step(s))
    if not s.started and (not s.size or limit - s.time <= 1e3 * _EPSILON * abs(limit) + 1e-150):
        s.reached = limit  # too short for a solver, and for anything to change
    else:
        status = 0
        if not s.started:
            set_tolerances(s)
            execute(s.windows.code, s.values, s.windows.before)
            status = s.start(s.solver)
            s.started = 1
            s.stalled = 0
        if status >= 0:
            status = s.step(s.solver, limit)
        if status < 0:
            return status
        if s.reached - s.time > 8 * _EPSILON * abs(s.time):
            s.stalled = 0
            s.bad_element = 0
        s.stalled += 1
        if s.stalled > _LONGEST_STALL:
            s.time = s.reached  # even one float earlier is far outside the last step
            load(s, s.time)
            return STALLED
        if s.windows.code.size and s.stalled == 1:
            check_windows(s)
    if s.has_history:
        s.record(s)
    return 0


@kernel
def follow(s: Stepping) -> int:
    """Go on to the next jump or pause. Unless the solver fails, `values` is then at `time`."""
    values = s.values
    behind = s.behind
    prepare(s.rates, values)
    prepare(s.jacobian, values)
    prepare(s.scales, values)
    prepare(s.outputs, values)
    prepare(s.ahead.code, values)
    prepare(s.windows.code, values)
    prepare(behind.code, values)
    execute(behind.code, values, behind.before)
    end = min(s.times[s.rows - 1], s.stop)
    switch = next_switch(s, end) if s.ahead.restarting else math.inf
    # The solver stops one float short of a switch, and so never sees the other side.
    last = math.nextafter(switch, -math.inf)
    while True:
        while s.row < s.rows and s.times[s.row] <= s.time:
            execute(s.outputs, values, s.table[s.row * s.outputs.size :])
            s.row += 1
            s.steps = 0
            s.budget -= 1
        if s.row == s.rows:
            return FINISHED
        if s.steps >= s.max_steps:
            load(s, s.time)
            return TOO_MANY_STEPS
        if s.budget <= 0:
            return PAUSED
        if s.time >= last:
            s.time = switch
            s.steps += 1
            values[TIME] = switch
            return SWITCHED
        if s.reached <= s.time:
            if s.cut_short:
                load(s, s.time)
                return SWITCHED
            status = take_step(s, min(end, last))
            if status < 0:
                return status
        goal = min(min(s.times[s.row], s.stop), last)
        target = min(goal, s.reached)
        if behind.code.size and changed_at(s, behind, target):
            s.time = first_change(s, behind, s.time, target)
            s.steps += 1
            load(s, s.time)
            return SWITCHED if differ(behind, behind.restarting) else WATCHED
        if not behind.reads_state and (target == goal or s.budget <= 0 or s.has_history):
            load(s, target)
        s.time = target
        if target >= s.stop:
            return STOPPED


@kernel
def restart(s: Stepping) -> None:
    s.time = s.values[TIME]
    s.reached = s.time
    s.started = 0
    s.cut_short = 0


@kernel
def advance(s: Stepping) -> int:
    """Go on until there is work for Python."""
    while True:
        status = follow(s)
        if not (s.autonomous and status >= WATCHED):
            return status
        if status == SWITCHED:
            restart(s)
        s.budget -= 1
        if (s.has_events and not s.handle(s, status != STOPPED)) or s.budget <= 0:
            return PAUSED
