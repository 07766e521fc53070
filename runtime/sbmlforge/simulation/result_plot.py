"""Draws a time course with matplotlib."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import drawing

if TYPE_CHECKING:
    from .result import Result

_SIZE = (7.5, 4.5)
_DASHES = ("-", "--", ":", "-.")


def plot(
    result: Result,
    path: str | os.PathLike[str] | None,
    columns: Sequence[str] | None,
    ax: Axes | None,
    title: str | None,
) -> Axes:
    """See `Result.plot`."""
    columns = result.columns if columns is None else columns
    series = [result[column] for column in columns]
    size = (_SIZE[0] + drawing.legend_width(len(columns)), _SIZE[1])
    if ax is None and path is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=size, layout="constrained").add_subplot()
    elif ax is None:
        ax = drawing.new_figure(size).add_subplot()

    colours = len(mpl.rcParams["axes.prop_cycle"])
    lines = []
    for number, values in enumerate(series):
        centre = values if result.runs is None else values.mean(axis=0)
        (line,) = ax.plot(result.time, centre, linestyle=_DASHES[number // colours % len(_DASHES)])
        lines.append(line)
        if result.runs is not None and result.runs > 1:
            spread = values.std(axis=0, ddof=1)
            band = (centre - spread, centre + spread)
            ax.fill_between(result.time, *band, color=line.get_color(), alpha=0.2, linewidth=0)
    labels = list(columns)
    if result.violations:
        first = min(violation.time for violation in result.violations)
        lines.insert(0, ax.axvline(first, color="0.4", linestyle="--", linewidth=1))
        labels.insert(0, "constraint violated")
    _label(ax, result, columns, title)
    drawing.add_legend(ax, list(zip(lines, labels, strict=True)))

    if path is not None and isinstance(figure := ax.figure.figure, Figure):
        drawing.save(figure, path)
    return ax


def _label(ax: Axes, result: Result, columns: Sequence[str], title: str | None) -> None:
    concentrations = all(column.startswith("[") and column.endswith("]") for column in columns)
    quantity = "concentration" if concentrations else "value"
    if result.runs is not None and result.runs > 1:
        quantity += f" (mean ± SD of {result.runs} runs)"
    ax.set_xlabel("time")
    ax.set_ylabel(quantity)
    ax.margins(x=0)
    if title:
        ax.set_title(title, **drawing.TEXT)
