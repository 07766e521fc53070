"""The scale, limits, label and look of an axis."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sbmlforge_bindings import sedml

from ...drawing import TEXT, shortened
from ...math import Name
from .. import kisao
from ..notices import warn
from .inputs import Inputs
from .styles import Look, look_of


@dataclass(frozen=True)
class Scale:
    """What a plot's axis says, or what its curves imply where it has none."""

    log: bool
    label: str
    lower: float | None = None
    upper: float | None = None
    reverse: bool = False
    grid: bool | None = None
    look: Look | None = None


def scale_of(
    inputs: Inputs,
    axis: sedml.Axis | None,
    generators: Iterable[str] = (),
    log_flags: Sequence[bool | None] = (),
) -> Scale:
    """`generators` run along the axis. `log_flags` are the curves' own, from before L1V4."""
    label = _common_name(inputs, set(generators))
    if axis is None:
        if any(log_flags) and False in log_flags:
            warn("the curves of a plot disagree on a logarithmic axis; it is drawn logarithmic")
        return Scale(any(log_flags), label)
    log = axis.type == "log10"
    if axis.type is None and axis.extras:
        log = axis.extras.attributes.get("type", "").lower().startswith("log")  # drafts: "log"
    return Scale(
        log,
        axis.name or label or axis.id or "",
        _limit(axis.min, log),
        _limit(axis.max, log),
        bool(axis.reverse),
        axis.grid,
        look_of(inputs.document, axis.style),
    )


def _common_name(inputs: Inputs, generators: set[str]) -> str:
    names = {inputs.name(generator) for generator in generators}
    if len(names) == 1:
        return names.pop()
    found = [inputs.document.data_generators.get(id_) for id_ in generators]
    return "time" if found and all(g is not None and _is_time(g) for g in found) else ""


def _is_time(generator: sedml.DataGenerator) -> bool:
    times = [v for v in generator.variables if kisao.number(v.symbol) == kisao.TIME]
    return any(generator.math == Name(variable.id) for variable in times)


def apply_scale(axes: Any, letter: str, scale: Scale, spine: str | None = None) -> None:
    """Finish one axis of matplotlib's `axes`, after the data are drawn."""
    axis = getattr(axes, f"{letter}axis")
    axis.set_label_text(shortened(scale.label), **TEXT)
    set_limits = getattr(axes, f"set_{letter}lim")
    if scale.lower is not None or scale.upper is not None:
        lower, upper = getattr(axes, f"get_{letter}lim")()
        lower = lower if scale.lower is None else scale.lower
        upper = upper if scale.upper is None else scale.upper
        if lower >= upper and scale.upper is None:  # all the data lie below the minimum
            upper = lower + (abs(lower) or 1)
        elif lower >= upper:
            lower = upper / 2 if upper > 0 else upper - (abs(upper) or 1)
        set_limits(lower, upper)
    if scale.reverse:
        set_limits(*getattr(axes, f"get_{letter}lim")()[::-1])
    if spine is not None and scale.grid is not None:
        axes.set_axisbelow(True)
        axis.grid(scale.grid, **({"color": "0.88"} if scale.grid else {}))
    if scale.look is None or not scale.look.line:
        return
    line = axis.line if spine is None else axes.spines[spine]
    if scale.look.hides_line:
        line.set_visible(False)
        if opposite := {"bottom": "top", "left": "right"}.get(spine or ""):
            axes.spines[opposite].set_visible(False)
        axis.set_tick_params(which="both", length=0, labelcolor="none")
        axis.label.set_visible(False)
        return
    line.set(**scale.look.line)
    if colour := scale.look.line.get("color"):
        axis.set_tick_params(which="both", colors=colour)
        axis.label.set_color(colour)


def _limit(value: float | None, log: bool) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    if log and value <= 0:
        warn(f"a logarithmic axis cannot reach {value:g}, so that limit follows the data")
        return None
    return value
