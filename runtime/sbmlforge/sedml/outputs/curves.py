"""Two-dimensional plots: lines, markers, bars, error bars and shaded areas."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from sbmlforge_bindings import sedml

from ...drawing import TEXT, add_legend, shortened
from ..notices import warn
from .axes import Scale, apply_scale, scale_of
from .inputs import Array, Inputs
from .shapes import aligned, joined, spacing
from .styles import Look, look_of

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.gridspec import SubplotSpec

_PIECE = 10_000
_DASHES = ("-", "--", ":", "-.")  # tell curves apart once the ten colours are used up


@dataclass
class _Series:
    """A curve with its data, which all have the shape (vectors, points)."""

    curve: sedml.Curve | sedml.ShadedArea
    position: int
    """In the document, which decides the default colour."""
    look: Look
    x: Array
    y: Array
    others: dict[str, Array]
    """By the curve's field: errors, and the second edge of an area."""

    @property
    def kind(self) -> str:
        return (self.curve.type or "points") if isinstance(self.curve, sedml.Curve) else "area"

    @property
    def colour(self) -> str:
        return f"C{self.position % 10}"


def draw(figure: Figure, spec: SubplotSpec, plot: sedml.Plot2D, inputs: Inputs) -> Axes:
    categories: dict[str, int] = {}
    series = [_series(curve, i, inputs, categories) for i, curve in enumerate(plot.curves)]
    series.sort(key=_rank)
    left = figure.add_subplot(spec)
    on_right = [s for s in series if s.curve.y_axis == "right"]
    on_left = [s for s in series if s.curve.y_axis != "right"]
    right = left.twinx() if on_right or plot.right_y_axis else None

    # The x data of horizontal bars run up the page, and the x axis goes with them.
    turned = bool(series) and all(s.kind.startswith("horizontal") for s in series) and not right
    along_x = [s.curve.x_data_reference for s in series]
    x = scale_of(inputs, plot.x_axis, along_x, [s.curve.log_x for s in series])
    y = _y_scale(inputs, plot.y_axis, on_left)
    scales = [(left, "x", y if turned else x, "bottom"), (left, "y", x if turned else y, "left")]
    if right is not None:
        scales.append((right, "y", _y_scale(inputs, plot.right_y_axis, on_right), "right"))
        right.spines[["left", "bottom", "top"]].set_visible(False)
        left.spines["right"].set_visible(False)
    for axes, letter, scale, _ in scales:
        if scale.log:
            # A bar reaches down towards zero, but a line to zero would show values that are false.
            lines_only = all(s.kind == "points" for s in series)
            getattr(axes, f"set_{letter}scale")("log", nonpositive="mask" if lines_only else "clip")

    bars = _Bars(series)
    entries = []
    for layer, item in enumerate(series):
        axes = right if right is not None and item.curve.y_axis == "right" else left
        paint = {"points": _points, "area": _area}.get(item.kind, bars.draw)
        entries.append((paint(axes, item, 2 + layer / len(series) / 4), _label(item, inputs)))
    if categories:
        names = [shortened(name, 24) for name in categories]
        (left.yaxis if turned else left.xaxis).set_ticks(range(len(names)), names, **TEXT)
    for axes, letter, scale, spine in scales:
        apply_scale(axes, letter, scale, spine)
    lone = len(entries) == 1 and entries[0][1] == y.label
    if plot.legend or (plot.legend is None and not lone):
        crowded = right is not None or any("bar" in s.kind.lower() for s in series)
        add_legend(right or left, entries, below=crowded)
    return left


def _rank(series: _Series) -> int:
    """Without an order, areas go beneath everything, and curves as in the document."""
    if series.curve.order is not None:
        return series.curve.order
    return -1 if series.kind == "area" else series.position


def _y_scale(inputs: Inputs, axis: sedml.Axis | None, series: list[_Series]) -> Scale:
    curves = [s.curve for s in series if isinstance(s.curve, sedml.Curve)]
    return scale_of(inputs, axis, [c.y_data_reference for c in curves], [c.log_y for c in curves])


def _series(curve: Any, position: int, inputs: Inputs, categories: dict[str, int]) -> _Series:
    if isinstance(curve, sedml.Curve):
        fields = ["y_data_reference", "x_error_lower", "x_error_upper"]
        fields += ["y_error_lower", "y_error_upper"]
        fields = [name for name in fields if name == fields[0] or getattr(curve, name)]
    else:
        fields = ["y_data_reference_from", "y_data_reference_to"]
    references = {name: getattr(curve, name) for name in ("x_data_reference", *fields)}
    arrays = {id_: inputs.array(id_) for id_ in references.values()}
    if (names := arrays[curve.x_data_reference]).dtype.kind in "OU":
        places = [categories.setdefault(str(name), len(categories)) for name in names.flat]
        arrays[curve.x_data_reference] = np.reshape(places, names.shape)
    arrays = aligned({id_: array.astype(float) for id_, array in arrays.items()})
    x, y, *others = (arrays[id_] for id_ in references.values())
    if not (np.isfinite(x) & np.isfinite(y)).any():
        message = f"the curve of {references[fields[0]]!r} has no finite point"
        warn(message)
    look = look_of(inputs.document, curve.style)
    return _Series(curve, position, look, x, y, dict(zip(fields[1:], others, strict=True)))


def _label(series: _Series, inputs: Inputs) -> str:
    curve = series.curve
    if isinstance(curve, sedml.Curve):
        # Tools make up ids such as curve_0_3, so the data generator's name says more.
        generator = inputs.document.data_generators.get(curve.y_data_reference)
        return curve.name or (generator and generator.name) or curve.id or curve.y_data_reference
    edges = map(inputs.name, (curve.y_data_reference_from, curve.y_data_reference_to))
    return curve.name or curve.id or " to ".join(edges)


def _points(axes: Axes, series: _Series, layer: float) -> Artist:
    look = series.look
    style: dict[str, Any] = {"color": series.colour}
    if not look.line:
        style["linestyle"] = _DASHES[series.position // 10 % len(_DASHES)]
    x, y = joined(series.x, series.y)
    unseen = look.hides_line or np.isfinite(y).sum() <= len(series.y)
    if unseen or look.marker:
        style["marker"] = "o"
    style |= look.line | look.marker
    # The renderer refuses a very long path, so a line goes in pieces that share their ends.
    for start in range(0, max(len(x) - 1, 1), _PIECE):
        piece = slice(start, start + _PIECE + 1)
        (line,) = axes.plot(x[piece], y[piece], zorder=layer, **style)
    _error_bars(axes, series, series.x, series.y, style["color"], layer)
    return line


def _area(axes: Axes, series: _Series, layer: float) -> Artist:
    from matplotlib.patches import Patch

    fill = series.look.fill
    style: dict[str, Any] = {"facecolor": fill or series.colour, "alpha": None if fill else 0.3}
    edges = joined(series.x, series.y, series.others["y_data_reference_to"])
    axes.fill_between(edges[0], edges[1], edges[2], linewidth=0, zorder=layer, **style)
    return Patch(linewidth=0, **style)


class _Bars:
    """Bars share the room around each position: plain ones side by side, stacked ones as one."""

    def __init__(self, series: list[_Series]) -> None:
        bars = [s for s in series if "bar" in s.kind.lower()]
        self._slots = list(dict.fromkeys(self._slot(s, i) for s in bars for i in range(len(s.y))))
        room = spacing(np.concatenate([s.x.ravel() for s in bars])) if bars else 1.0
        self._width = 0.8 * room / max(len(self._slots), 1)
        self._tops: defaultdict[tuple[object, float, bool], float] = defaultdict(float)

    @staticmethod
    def _slot(series: _Series, vector: int) -> object:
        stacked = series.kind.endswith("Stacked")
        return (series.kind, series.curve.y_axis == "right") if stacked else (id(series), vector)

    def draw(self, axes: Axes, series: _Series, layer: float) -> Artist:
        from matplotlib.collections import PolyCollection
        from matplotlib.patches import Patch

        middles, bases = series.x.copy(), np.zeros(series.y.shape)
        present = np.isfinite(series.x) & np.isfinite(series.y)
        for vector, point in np.argwhere(present):
            slot, height = self._slot(series, vector), series.y[vector, point]
            stack = (slot, series.x[vector, point], height < 0)
            bases[vector, point] = self._tops[stack]
            self._tops[stack] += height
            middles[vector, point] += self._width * self._offset(slot)
        tops = bases + series.y
        near, far = middles - self._width / 2, middles + self._width / 2
        corners = np.stack([[near, near, far, far], [bases, tops, tops, bases]]).T[present.T]
        turned = series.kind.startswith("horizontal")
        fill = series.look.fill or series.look.line.get("color", series.colour)
        style = {"facecolor": fill, **series.look.edge()}
        # One collection draws thousands of bars in the time that a hundred patches take.
        boxes = PolyCollection(list(corners[..., ::-1] if turned else corners), **style)
        boxes.set_zorder(layer)
        (boxes.sticky_edges.x if turned else boxes.sticky_edges.y).append(0)
        axes.add_collection(boxes)
        axes.autoscale_view()
        _error_bars(axes, series, middles, tops, "black", 2.3, turned)
        return Patch(**style)

    def _offset(self, slot: object) -> float:
        return self._slots.index(slot) - (len(self._slots) - 1) / 2


def _error_bars(
    axes: Axes, series: _Series, x: Array, y: Array, colour: str, layer: float, turned: bool = False
) -> None:
    errors: list[Any] = []
    for letter in "xy":
        sides = [series.others.get(f"{letter}_error_{side}") for side in ("lower", "upper")]
        lengths = [np.zeros(x.size) if side is None else np.abs(side).ravel() for side in sides]
        errors.append(np.nan_to_num(lengths) if any(s is not None for s in sides) else None)
    if any(error is not None for error in errors):
        if turned:
            x, y, errors = y, x, errors[::-1]
        style: dict[str, Any] = {"ecolor": colour, "elinewidth": 1, "capsize": 2, "zorder": layer}
        axes.errorbar(x.ravel(), y.ravel(), xerr=errors[0], yerr=errors[1], fmt="none", **style)
