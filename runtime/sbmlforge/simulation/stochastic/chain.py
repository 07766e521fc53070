"""The compiled loop of Gillespie's direct method."""

import math

from ..cascade import SETTLED, Queue, cross, next_stop, settle
from ..graph import TIME
from ..native import Floats, Ints, Struct, kernel, reinterpret
from ..tape import Code, execute, prepare
from .flow import Flow, error_of, flow_step, flow_to

# Why `follow` returned. `advance` deals with the last three itself.
FINISHED, PAUSED, BAD_PROPENSITY, STALLED, RESTLESS, RUN_ENDED, SWITCHED, EVENT_DUE = range(8)

_GOLDEN = 0x9E3779B97F4A7C15
_UNIT = 2.0**-53
_SLACK = 1e-9  # for the rounding of fractional stoichiometries


class Chain(Struct):
    """See `channels` for the tables."""

    values: Floats
    leaves: int
    tree: Floats
    scratch: Floats
    groups: Ints
    codes: Ints
    member_starts: Ints
    members: Ints
    sum_starts: Ints
    sums: Ints
    change_starts: Ints
    change_cells: Ints
    amounts: Code
    amounts_vary: int
    changes: Floats
    starved: Ints
    """Whether each channel was ever chosen with too few reactants."""
    outputs: Code
    queue: Queue
    has_events: int
    watches: Code
    watches_sides: int
    """Whether the watches end with the sides of the triggers' equalities."""
    before: Floats
    flow: Flow
    flows: int

    key: int
    generator: Ints
    inputs: int
    initial: Floats
    """The first `inputs` values at the start of a run."""
    origin: Queue
    """The events at the start of a run."""
    violated: Floats
    """When each constraint first failed, over all runs, or NaN."""
    times: Floats
    rows: int
    table: Floats
    """It starts at the run `first`."""
    first: int
    last: int

    run: int
    row: int
    time: float
    stop: float
    """When the next delayed event is due."""
    budget: int
    """The firings left before a pause, in which Python sees Ctrl-C."""
    jumps: int
    """The switches and events since the last firing or output row."""
    max_jumps: int
    calls: Ints
    """How often each group's program has run."""
    bad: int


@kernel
def mix(x: int) -> int:
    """The output function of SplitMix64."""
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9
    x = (x ^ (x >> 27)) * 0x94D049BB133111EB
    return x ^ (x >> 31)


@kernel
def uniform(s: Ints) -> float:
    """The next number of xoshiro256++, in (0, 1]."""
    total = s[0] + s[3]
    bits = ((total << 23) | (total >> 41)) + s[0]
    shifted = s[1] << 17
    s[2] ^= s[0]
    s[3] ^= s[1]
    s[1] ^= s[2]
    s[0] ^= s[3]
    s[2] ^= shifted
    s[3] = (s[3] << 45) | (s[3] >> 19)
    return float((bits >> 11) + 1) * _UNIT


@kernel
def begin_run(c: Chain) -> None:
    """A run's random numbers depend on the seed and its own number, and on nothing else."""
    stream = mix(c.key + mix(c.run + 1))
    for i in range(4):
        c.generator[i] = mix(stream + (i + 1) * _GOLDEN)
    for i in range(c.inputs):
        c.values[i] = c.initial[i]
    q = c.queue
    for i in range(q.events):
        q.triggers[i] = c.origin.triggers[i]
    q.count = c.origin.count
    for i in range(q.count * q.width):
        q.waiting[i] = c.origin.waiting[i]
    for i in range(q.conditions.size - q.events):
        q.violated[i] = c.origin.violated[i]
    q.random = c.generator[0]
    c.time = c.values[TIME]
    c.flow.step = 0.0
    c.row = 0


@kernel
def update(c: Chain, group: int) -> bool:
    """Compute a group's propensities and the sums above them. False if one is no rate."""
    tree = c.tree
    scratch = c.scratch
    code = reinterpret(Code, c.codes[group])
    code.entry(code.tape, code.functions, c.values, scratch)
    c.calls[group] += 1
    members = c.members[c.member_starts[group] :]
    leaves = tree[c.leaves :]
    for i in range(code.size):
        leaves[members[i]] = scratch[i]
        if not (scratch[i] >= 0 and scratch[i] < math.inf):
            c.bad = members[i]
            return False
    sums = c.sums
    for i in range(c.sum_starts[group], c.sum_starts[group + 1]):
        node = sums[i]
        tree[node] = tree[2 * node] + tree[2 * node + 1]
    return True


@kernel
def fire(c: Chain) -> int:
    """Choose a channel in proportion to its propensity, make its changes, and give its group."""
    tree = c.tree
    values = c.values
    point = (1 - uniform(c.generator)) * tree[1]
    node = 1
    while node < c.leaves:
        left = tree[2 * node]
        # No branch to mispredict; and rounding cannot lead into a part that is all zeros.
        right = int(point >= left) & int(tree[2 * node + 1] > 0)
        point -= left * right
        node = 2 * node + right
    channel = node - c.leaves
    if c.amounts_vary:
        execute(c.amounts, values, c.changes)
    first = c.change_starts[channel]
    last = c.change_starts[channel + 1]
    for i in range(first, last):
        # To pass over a firing is the same as to give it no propensity.
        if values[c.change_cells[i]] + c.changes[i] < -_SLACK and c.changes[i] < 0:
            c.starved[channel] = 1
            return int(c.groups[channel])
    for i in range(first, last):
        values[c.change_cells[i]] += c.changes[i]
    return int(c.groups[channel])


@kernel
def differs(code: Code, values: Floats, known: Floats, now: Floats) -> bool:
    execute(code, values, now)
    for i in range(code.size):
        if known[i] != now[i] and (known[i] == known[i] or now[i] == now[i]):
            return True
    return False


@kernel
def move_to(c: Chain, time: float) -> None:
    """Put the values of a time before the next firing in place."""
    if c.flows:
        flow_to(c.flow, time)
    c.values[TIME] = time


@kernel
def first_switch(c: Chain, high: float) -> float:
    """The first float at which a watch has changed, as one has at `high`."""
    low = c.time
    middle = math.nextafter(low, math.inf)  # likely, and a thousand halvings away from zero
    while True:
        if middle <= low or middle >= high:
            return high
        move_to(c, middle)
        if differs(c.watches, c.values, c.before, c.scratch):
            high = middle
        else:
            low = middle
        middle = low + (high - low) / 2
        c.budget -= 1


@kernel
def flow_on(c: Chain, horizon: float, exposure: float) -> bool:
    """A `flow_step` that is also accurate when it is cut short at a switch, such as a peak."""
    while True:
        fires = flow_step(c.flow, c.time, horizon, exposure)
        if not (c.watches.size and differs(c.watches, c.values, c.before, c.scratch)):
            return fires
        horizon = math.nextafter(first_switch(c, c.flow.reached), -math.inf)
        move_to(c, horizon)
        if horizon <= c.time or error_of(c.flow) <= 1:
            return fires
        move_to(c, c.time)


@kernel
def write_rows(c: Chain, before: float) -> None:
    size = c.outputs.size
    while c.row < c.rows and c.times[c.row] < before:
        move_to(c, c.times[c.row])
        execute(c.outputs, c.values, c.table[((c.run - c.first) * c.rows + c.row) * size :])
        c.row += 1
        c.jumps = 0


@kernel
def follow(c: Chain) -> int:
    """Go on with the present run, until it ends, fails, pauses or meets a jump."""
    values = c.values
    end = c.times[c.rows - 1]
    horizon = min(end, c.stop)
    watching = c.watches.size
    group = 0
    while c.time < end:
        if not update(c, group):
            return BAD_PROPENSITY
        if c.budget <= 0:
            return PAUSED
        c.budget -= 1
        if watching:
            execute(c.watches, values, c.before)
        # Waiting has no memory, so a draw that is cut short is simply made anew.
        exposure = -math.log(uniform(c.generator))
        if c.flows:
            fires = flow_on(c, horizon, exposure)
            target = c.flow.reached
            if not target > c.time and not fires:
                return STALLED
        else:
            target = c.time + exposure / abs(c.tree[1])  # X * (X - 1) is -0.0 without X
            fires = target < horizon
            target = target if fires else horizon
        switched = False
        if watching:
            move_to(c, target)
            switched = differs(c.watches, values, c.before, c.scratch)
            if switched:
                target = first_switch(c, target)
        if c.times[c.row] < target:
            write_rows(c, target)
        if c.flows:
            flow_to(c.flow, target)
            if not update(c, 0):
                return BAD_PROPENSITY
        values[TIME] = target
        c.time = target
        if switched:
            return SWITCHED
        if fires and c.tree[1] > 0:
            group = fire(c)
            c.jumps = 0
            group = 0 if c.flows else group
            if c.has_events and differs(c.queue.conditions, values, c.queue.holding, c.scratch):
                return EVENT_DUE
        elif target >= c.stop:
            return EVENT_DUE
    c.flow.time = c.time
    c.flow.loaded = c.time
    write_rows(c, math.inf)
    return RUN_ENDED


@kernel
def refresh(c: Chain) -> None:
    """Compute what stays the same until the next event."""
    values = c.values
    prepare(reinterpret(Code, c.codes[0]), values)
    prepare(c.amounts, values)
    prepare(c.outputs, values)
    prepare(c.watches, values)
    prepare(c.flow.rates, values)
    execute(c.amounts, values, c.changes)
    c.stop = next_stop(c.queue, c.times, c.rows)


@kernel
def advance(c: Chain) -> int:
    """Do the runs up to `last`. After a pause, the queue may be yet to settle."""
    q = c.queue
    q.values = c.values
    refresh(c)
    while True:
        status = follow(c)
        if status < RUN_ENDED:
            return status
        c.jumps += 1
        if c.jumps > c.max_jumps:
            return RESTLESS
        if status == RUN_ENDED:
            for i in range(q.conditions.size - q.events):
                if q.violated[i] == q.violated[i] and not c.violated[i] <= q.violated[i]:
                    c.violated[i] = q.violated[i]
            c.run += 1
            if c.run == c.last:
                return FINISHED
            begin_run(c)
            c.budget -= c.rows
        elif status == SWITCHED and c.watches_sides:
            cross(q, c.before[c.watches.size - q.sides :])
        if c.has_events and settle(q) != SETTLED:
            return PAUSED
        refresh(c)
