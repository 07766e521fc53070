"""Words for why a run has failed."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable

import numpy as np

from ..math import Math
from .compiled import CompiledSystem
from .errors import SimulationError, listed
from .graph import JUMPS, ON_STATE, TIME
from .layout import FIRST
from .memory import Memory
from .stepping import Stepping

_HUGE = 1e20


def failure(
    compiled: CompiledSystem, memory: Memory, stepping: Stepping, cause: str, advice: str
) -> SimulationError:
    """The error for a solver that has given up, with a better cause than its own if possible."""
    names, time = compiled.states + compiled.unknowns, stepping.time
    state = memory.values[FIRST : FIRST + len(names)]
    sizes = np.nan_to_num(np.abs(state), nan=math.inf)
    if np.isnan(state).any():
        cause, advice = (
            f"{names[np.isnan(state).argmax()]!r} is NaN",
            "check where it gets its value",
        )
    elif sizes.max(initial=0) > _HUGE:
        cause += f", and {names[sizes.argmax()]!r} has grown to {state[sizes.argmax()]:.3g}"
        advice = "check whether it grows without bound"
    elif 0 < stepping.bad_element <= len(names):
        cause = _trace(compiled, memory, stepping)
        advice = "look for a division by zero, a negative base, or a piecewise with no true piece"
    return SimulationError(
        f"The simulation failed at time {time:.9g}: {cause}. {advice[0].upper()}{advice[1:]}.", time
    )


def advice_on_steps(compiled: CompiledSystem) -> str:
    """What to do about a run that takes too many steps."""
    varies, mask = compiled.graph.varies, ON_STATE | JUMPS
    rates = zip(compiled.states, compiled.rate_nodes, strict=True)
    advice = "raise max_steps, or ask for more output times"
    if switching := [name for name, rate in rates if varies[rate] & mask == mask]:
        return f"smooth the rate of {listed(switching)} if it switches back and forth; or {advice}"
    return advice


def _trace(compiled: CompiledSystem, memory: Memory, stepping: Stepping) -> str:
    """Follow a rate that is not finite down to the formula whose operands still are."""
    outputs = compiled.outputs(list(compiled.variables))
    trial = memory.fit().copy()
    trial[TIME] = stepping.bad_time
    trial[FIRST : FIRST + stepping.size] = stepping.bad_vector
    values = dict(zip(compiled.variables, outputs(trial).tolist(), strict=True))

    def first_bad(names: Iterable[str]) -> str | None:
        return next((name for name in sorted(names) if not math.isfinite(values[name])), None)

    index, formula = stepping.bad_element - 1, None
    if index >= len(compiled.states):
        formula = compiled.system.equations[index - len(compiled.states)].residual
        text, read = "an algebraic equation has no finite value", formula.names()
    else:
        state = compiled.states[index]
        formula = compiled.variables[state].rate
        text = f"the rate of {state!r} is not a finite number"
        read = formula.names() if formula else set()
        for reaction in compiled.system.reactions:
            for name, coefficient in reaction.stoichiometry:
                read |= {reaction.id, *coefficient.names()} if name == state else set()
    origin = None
    while (bad := first_bad(read)) is not None:
        origin, formula = bad, compiled.variables[bad].assignment
        read = formula.names() if formula else set()
    if origin is not None:
        text += f", because {origin!r} is {values[origin]}"
    return text + (_formula(formula, values) if formula else "")


def _formula(formula: Math, values: dict[str, float]) -> str:
    operands = listed([f"{name} = {values[name]:.6g}" for name in sorted(formula.names())], str)
    text = textwrap.shorten(str(formula), 200, placeholder=" ...")
    return f". Its formula is {text}" + (f", with {operands}" if operands else "")
