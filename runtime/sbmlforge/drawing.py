"""What all plots need from matplotlib. It goes round pyplot, which is slow to import and global."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbmlforge_bindings.support.atomic import replacing

from ._extras import require
from .errors import ArgumentError

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
DPI = 100
TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Properties of every text that comes from a file: a name is never TeX."""

_INSIDE = 6  # the most entries of a legend that lies over the data
_COLUMN = 20
_MOST = 3 * _COLUMN
_UNDATED: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def new_figure(size: tuple[float, float], simple: bool = False) -> Figure:
    """An empty figure, with its size in inches. A `simple` one needs `fit_margins` at the end."""
    require("plot", "Plotting")
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, dpi=DPI, layout=None if simple else "constrained")
    FigureCanvasAgg(figure)  # its renderer then serves both the layout and a PNG
    return figure


def fit_margins(figure: Figure) -> None:
    """Make room for the labels of a single plot, in a third of a general layout's time."""
    from matplotlib.layout_engine import TightLayoutEngine

    TightLayoutEngine(pad=0.6).execute(figure)


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's suffix stands for."""
    kind = Path(path).suffix[1:].lower()
    if kind not in FORMATS:
        raise ArgumentError(f"cannot tell the format of {os.fspath(path)}: use .png, .svg or .pdf")
    return kind


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    kind = picture_format(path)
    with replacing(path) as temporary:
        figure.savefig(temporary, format=kind, dpi=DPI, metadata=_UNDATED.get(kind))


def shortened(text: str, length: int = 80) -> str:
    """One line of bounded length, without the middle of a longer text."""
    text = " ".join(text.split())
    half = length // 2
    return text if len(text) <= length else f"{text[: half - 1]}…{text[-half:]}"


def legend_width(count: int) -> float:
    """The inches that a legend of `count` entries adds beside its plot."""
    return 0.0 if count <= _INSIDE else 1.8 * math.ceil(min(count, _MOST) / _COLUMN)


def add_legend(axes: Axes, entries: Sequence[tuple[Artist, str]], below: bool = False) -> None:
    """A short legend goes where it hides least, and a long one outside."""
    if not entries:
        return
    handles = [handle for handle, _ in entries[:_MOST]]
    labels = [shortened(label, 44) for _, label in entries[:_MOST]]
    place: dict[str, Any] = {"loc": "best"}
    if below and len(entries) <= _INSIDE:
        columns = max(1, min(4, 70 // (max(map(len, labels)) + 6)))
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": columns}
        place["borderaxespad"] = 4.5  # in letters: clears the ticks and the label
    elif len(entries) > _INSIDE:
        columns = math.ceil(len(handles) / _COLUMN)
        place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "ncols": columns}
        place["borderaxespad"] = 6 if below else 0.5
    title = f"first {_MOST} of {len(entries)}" if len(entries) > _MOST else None
    # Labels are set afterwards: matplotlib would drop those that start with an underscore.
    legend = axes.legend(handles, ["x"] * len(handles), fontsize="small", title=title, **place)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, **TEXT)
