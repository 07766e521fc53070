"""Pictures of a fit."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..drawing import TEXT, add_legend, new_figure, save, shortened
from .result import Comparison, Fit
from .space import Vector

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.gridspec import SubplotSpec

_PANELS = 36  # the most experiments in one picture


def standalone(
    fit: Fit,
    draw: Callable[[Figure, SubplotSpec, Fit], object],
    size: tuple[float, float],
    path: str | os.PathLike[str] | None,
) -> Figure:
    figure = new_figure(size)
    draw(figure, figure.add_gridspec(1, 1)[0], fit)
    if path is not None:
        save(figure, path)
    return figure


def result_size(fit: Fit) -> tuple[float, float]:
    rows, columns = _grid(fit)
    return 4.5 + (6.0 if columns == 1 else 3.6 * columns), max(
        3.4 * rows + 1.2, 0.25 * min(len(fit.parameters), 80) + 1
    )


def draw_result(figure: Figure, spec: SubplotSpec, fit: Fit) -> list[Axes]:
    """Each experiment over its residuals, and the estimates. Returns the axes of the data."""
    rows, columns = _grid(fit)
    outer = spec.subgridspec(1, 2, width_ratios=[max(columns, 1.8), 1])
    cells = outer[0].subgridspec(2 * rows, columns, height_ratios=[3, 1] * rows)
    panels = []
    for position, (name, comparisons) in enumerate(list(_experiments(fit).items())[:_PANELS]):
        row, column = divmod(position, columns)
        above = figure.add_subplot(cells[2 * row, column])
        below = figure.add_subplot(cells[2 * row + 1, column], sharex=above)
        title = f"experiment {name}" if name.isdigit() else name
        above.set_title(shortened(title, 40), fontsize="medium", **TEXT)
        _draw_experiment(above, below, comparisons)
        panels.append(above)
    _draw_estimates(figure.add_subplot(outer[1]), fit)
    return panels


def draw_waterfall(figure: Figure, spec: SubplotSpec, fit: Fit) -> list[Axes]:
    from matplotlib.ticker import MaxNLocator

    axes = figure.add_subplot(spec)
    objectives = np.array([start.objective for start in fit.starts])
    ranks = np.arange(1, len(objectives) + 1)
    converged = np.array([start.converged for start in fit.starts])
    finite = np.isfinite(objectives)
    axes.plot(ranks[finite], objectives[finite], color="0.75", zorder=1)
    entries: list[tuple[Artist, str]] = []
    for chosen, marker, label in ((converged, "o", "converged"), (~converged, "x", "stopped")):
        if (shown := chosen & finite).any():
            entries.append((axes.plot(ranks[shown], objectives[shown], marker)[0], label))
    least, most = objectives[finite].min(), objectives[finite].max()
    if least > 0 and most > 20 * least:
        axes.set_yscale("log")
    elif most > 0:
        axes.set_ylim(0, 1.1 * most)  # or equal minima would be spread out by their last digits
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    failed = "" if finite.all() else f" ({(~finite).sum()} could not be simulated)"
    axes.set(xlabel=f"start, best first{failed}", ylabel="objective")
    add_legend(axes, entries)
    return [axes]


def _experiments(fit: Fit) -> dict[str, list[Comparison]]:
    found: dict[str, list[Comparison]] = {}
    for comparison in fit.comparisons:
        found.setdefault(comparison.experiment, []).append(comparison)
    return found


def _grid(fit: Fit) -> tuple[int, int]:
    count = min(len(_experiments(fit)), _PANELS)
    columns = math.ceil(math.sqrt(count))
    return math.ceil(count / columns), columns


def _abscissa(comparison: Comparison) -> tuple[Vector, str]:
    """Time, or for steady states the condition that varies."""
    if comparison.times is not None:
        return comparison.times, "time"
    varied = [id_ for id_, values in comparison.conditions.items() if np.ptp(values) > 0]
    if len(varied) == 1:
        return comparison.conditions[varied[0]], varied[0]
    return np.arange(1.0, len(comparison.measured) + 1), "row"


def _draw_experiment(above: Axes, below: Axes, comparisons: list[Comparison]) -> None:
    x, label = _abscissa(comparisons[0])
    entries: list[tuple[Artist, str]] = []
    for position, comparison in enumerate(comparisons):
        colour = f"C{position % 10}"
        (points,) = above.plot(x, comparison.measured, "o", color=colour, markersize=4)
        entries.append((points, comparison.observable))
        for times, values in comparison.courses:
            above.plot(times, values, color=colour)
        if comparison.times is None:
            order = np.argsort(x)
            shape = "_" if label == "row" else "-"
            above.plot(x[order], comparison.fitted[order], shape, color=colour, markersize=14)
        below.plot(x, comparison.residuals, ".", color=colour)
    if label not in ("time", "row") and x.min() > 0 and x.max() > 50 * x.min():
        above.set_xscale("log")
    above.tick_params(labelbottom=False)
    add_legend(above, entries)
    below.axhline(0, color="0.6", linewidth=0.8, zorder=0)
    below.set_xlabel(shortened(label), **TEXT)
    below.set_ylabel("residual")


def _draw_estimates(axes: Axes, fit: Fit) -> None:
    """As a table, since values and errors span too many decades for a common scale."""
    axes.set_axis_off()
    axes.set_title(f"objective {fit.objective:.6g}", fontsize="medium")
    errors = fit.standard_errors
    step = 1 / max(len(errors), 4.5 * _grid(fit)[0] * 3)
    for row, (name, value) in enumerate(fit.parameters.items()):
        error = "undetermined" if errors[name] == math.inf else f"± {errors[name]:.2g}"
        error = "at a bound" if name in fit.at_bounds else error
        for x, text in ((0, shortened(name, 20)), (0.45, f"{value:.4g}"), (0.73, error)):
            axes.text(x, 1 - (row + 1) * step, text, fontsize="small", **TEXT)
