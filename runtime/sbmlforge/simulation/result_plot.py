"""Draws a time course with matplotlib."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sbmlforge_bindings.support.atomic import replacing

from ..errors import ArgumentError

if TYPE_CHECKING:
    from .result import Result

_SIZE = (7.5, 4.5)
_DASHES = ("-", "--", ":", "-.")
_MOST_LABELS = 40
_LABELS_PER_COLUMN = 20
_LONGEST_LABEL = 30


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's suffix stands for."""
    suffix = Path(path).suffix.removeprefix(".").lower() or "png"
    if suffix not in FigureCanvasBase.get_supported_filetypes() or suffix == "pgf":
        raise ArgumentError(f"cannot draw a .{suffix} file: use .png, .svg or .pdf")
    return suffix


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
    kind = None if path is None else picture_format(path)
    if ax is None and path is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_SIZE, layout="constrained").add_subplot()
    elif ax is None:
        ax = Figure(figsize=_SIZE, layout="constrained").add_subplot()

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
    _legend(ax, lines, labels)

    if path is not None and isinstance(figure := ax.figure.figure, Figure):
        with replacing(path) as temporary:
            figure.savefig(temporary, format=kind, dpi=150)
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
        ax.set_title(title, parse_math=False, usetex=False, wrap=False)


def _legend(ax: Axes, lines: list[Line2D], labels: list[str]) -> None:
    shown = min(len(lines), _MOST_LABELS)
    if not shown:
        return
    legend = ax.legend(
        lines[:shown],
        ["-"] * shown,  # matplotlib would drop a name that starts with an underscore
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        fontsize="medium" if shown <= 14 else "x-small",
        ncols=-(-shown // _LABELS_PER_COLUMN),
        title=f"first {shown} of {len(lines)}" if shown < len(lines) else None,
    )
    for text, label in zip(legend.get_texts(), labels, strict=False):
        short = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 3]}..."
        text.set(text=short, parse_math=False, usetex=False)
