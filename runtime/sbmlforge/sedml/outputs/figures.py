"""A plot, or a figure of several, as one picture."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.errors import suggestion

from ...drawing import DPI, TEXT, fit_margins, legend_width, new_figure, shortened
from ...errors import LimitError, ModelError
from ..notices import warn
from . import curves
from .axes import apply_scale, scale_of
from .inputs import FIT_PLOTS, Inputs

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.gridspec import SubplotSpec

MAX_PIXELS = 10_000
"""The longest side of a picture."""

_SMALLEST = 50  # pixels; a smaller size was meant in inches
_CELL = (5.2, 3.9)  # inches, for a plot of a figure


def render(output: sedml.Plot | sedml.Figure, inputs: Inputs) -> Figure:
    if isinstance(output, sedml.Figure):
        return _figure(output, inputs)
    usual = (8.0, 5.0)
    if isinstance(output, sedml.Plot3D):
        usual = (7.5, 6.0)
    elif isinstance(output, sedml.ParameterEstimationResultPlot):
        from ...estimation.plots import result_size

        usual = result_size(inputs.fit(output.task_reference))
    simple = isinstance(output, sedml.Plot2D)
    figure = _blank(*_size(output, usual), simple)
    _draw(figure, figure.add_gridspec(1, 1)[0], output, inputs)
    if simple:
        fit_margins(figure)
    if output.name and isinstance(output, sedml.ParameterEstimationResultPlot):
        figure.suptitle(shortened(output.name), **TEXT)
    return figure


def _figure(layout: sedml.Figure, inputs: Inputs) -> Figure:
    plots = {o.id: o for o in inputs.document.outputs if isinstance(o, sedml.Plot) and o.id}
    placed = []
    width, height = 0.0, 0.0
    for part in layout.sub_plots:
        if part.plot not in plots:
            raise ModelError(f"there is no plot {part.plot!r}.{suggestion(part.plot, plots)}")
        row, column, rows, columns = part.row, part.col, part.row_span or 1, part.col_span or 1
        if row is None or column is None or min(row, column, rows, columns) < 1:
            raise ModelError(f"the subplot of {part.plot!r} needs a row and a column, from 1")
        wanted = _size(plots[part.plot], (_CELL[0] * columns, _CELL[1] * rows))
        width, height = max(width, wanted[0] / columns), max(height, wanted[1] / rows)
        placed.append(
            (part.plot, slice(row - 1, row - 1 + rows), slice(column - 1, column - 1 + columns))
        )
    stated = (max(layout.num_rows or 1, 1), max(layout.num_cols or 1, 1))
    rows = max([stated[0], *(down.stop for _, down, _ in placed)])
    columns = max([stated[1], *(across.stop for _, _, across in placed)])
    if (rows, columns) != stated:
        message = f"the subplots of {layout.id!r} need {rows} rows and {columns} columns"
        warn(f"{message}, so the figure is drawn with those")
    figure = _blank((width or _CELL[0]) * columns, (height or _CELL[1]) * rows)
    grid = figure.add_gridspec(rows, columns)
    for id_, down, across in placed:
        _draw(figure, grid[down, across], plots[id_], inputs)
    if layout.name:
        figure.suptitle(shortened(layout.name, 120), **TEXT)
    return figure


def _size(plot: sedml.Plot, usual: tuple[float, float]) -> tuple[float, float]:
    """In inches."""
    beside = 0.0
    if isinstance(plot, sedml.Plot2D) and plot.legend is not False:
        beside = legend_width(len(plot.curves))

    def inches(size: float | None, default: float) -> float:
        if size is None or not size > 0:
            return default
        return max(size, 2.0) if size < _SMALLEST else size / DPI

    return inches(plot.width, usual[0] + beside), inches(plot.height, usual[1])


def _blank(width: float, height: float, simple: bool = False) -> Figure:
    if max(width, height) * DPI > MAX_PIXELS:
        raise LimitError(
            f"the picture would be {width * DPI:.0f} by {height * DPI:.0f} pixels; "
            f"the limit for a side is {MAX_PIXELS:,}"
        )
    return new_figure((width, height), simple)


def _draw(figure: Figure, spec: SubplotSpec, plot: sedml.Plot, inputs: Inputs) -> None:
    if isinstance(plot, FIT_PLOTS):
        _draw_fit(figure, spec, plot, inputs)
        return
    if isinstance(plot, sedml.Plot3D):
        from . import surfaces

        axes = surfaces.draw(figure, spec, plot, inputs)
    else:
        assert isinstance(plot, sedml.Plot2D)
        axes = curves.draw(figure, spec, plot, inputs)
    # With its height given, matplotlib does not measure the axes again to place the title.
    axes.set_title(shortened(plot.name or ""), y=1, **TEXT)


def _draw_fit(
    figure: Figure,
    spec: SubplotSpec,
    plot: sedml.ParameterEstimationResultPlot | sedml.WaterfallPlot,
    inputs: Inputs,
) -> None:
    from ...estimation import plots

    waterfall = isinstance(plot, sedml.WaterfallPlot)
    draw = plots.draw_waterfall if waterfall else plots.draw_result
    for axes in draw(figure, spec, inputs.fit(plot.task_reference)):
        if waterfall:
            axes.set_title(shortened(plot.name or ""), **TEXT)
        if plot.legend is False and (legend := axes.get_legend()):
            legend.remove()
        for letter, axis, spine in (("x", plot.x_axis, "bottom"), ("y", plot.y_axis, "left")):
            if axis is not None:
                scale = scale_of(inputs, axis)
                label = scale.label or getattr(axes, f"get_{letter}label")()
                axes.set(**{f"{letter}scale": "log" if scale.log else "linear"})
                axes.autoscale(axis="x" if letter == "x" else "y")
                apply_scale(axes, letter, replace(scale, label=label), spine)
