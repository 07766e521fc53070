"""SED-ML's styles as matplotlib's properties."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import Any

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.errors import suggestion

from ...drawing import DPI
from ...errors import ModelError
from ..notices import warn

_POINTS = 72 / DPI  # in a pixel
_LINES: dict[str, Any] = {
    "none": "None",
    "solid": "-",
    "dash": "--",
    "dot": ":",
    "dashDot": "-.",
    "dashDotDot": (0, (5, 1.6, 1, 1.6, 1, 1.6)),
}
_MARKERS = {
    "none": "None",
    "square": "s",
    "circle": "o",
    "diamond": "D",
    "xCross": "x",
    "plus": "+",
    "star": "*",
    "triangleUp": "^",
    "triangleDown": "v",
    "triangleLeft": "<",
    "triangleRight": ">",
    "hDash": "_",
    "vDash": "|",
}


@dataclass
class Look:
    """What a style and its bases define. The keys are those of matplotlib's lines."""

    line: dict[str, Any] = field(default_factory=dict)
    marker: dict[str, Any] = field(default_factory=dict)
    fill: str | None = None

    @property
    def hides_line(self) -> bool:
        return bool(self.line.get("linestyle") == "None")

    def edge(self) -> dict[str, Any]:
        """The line, as the outline of a bar or of a surface's facets."""
        if not self.line or self.hides_line:
            return {"linewidth": 0}
        outline = {"edgecolor": "black", "linewidth": 1, **self.line}
        outline["edgecolor"] = outline.pop("color", "black")
        return outline


def look_of(document: sedml.SedDocument, style_id: str | None) -> Look:
    chain: dict[str, sedml.Style] = {}
    while style_id:
        if style_id in chain:
            raise ModelError(f"the style {style_id!r} is its own base style")
        style = document.styles.get(style_id)
        if style is None:
            hint = suggestion(style_id, [known.id for known in document.styles])
            warn(f"there is no style {style_id!r}, so the default is used.{hint}")
            break
        chain[style_id] = style
        style_id = style.base_style
    look = Look()
    for style in reversed(chain.values()):
        _apply(style, look)
    return look


def _apply(style: sedml.Style, look: Look) -> None:
    if line := style.line_style:
        look.line |= _defined(
            linestyle=_LINES.get(line.type or ""),
            color=_colour(line.color),
            linewidth=_points(line.thickness),
        )
    if marker := style.marker:
        look.marker |= _defined(
            marker=_MARKERS.get(marker.type or ""),
            markersize=_points(marker.size),
            markerfacecolor=_colour(marker.fill),
            markeredgecolor=_colour(marker.line_color),
            markeredgewidth=_points(marker.line_thickness),
        )
    if style.fill:
        look.fill = _colour(style.fill.color) or look.fill


def _defined(**properties: Any) -> dict[str, Any]:
    return {name: value for name, value in properties.items() if value is not None}


def _points(pixels: float | None) -> float | None:
    if pixels is None or math.isnan(pixels):
        return None
    return min(max(pixels, 0), 200) * _POINTS


def _colour(text: str | None) -> str | None:
    if text is None:
        return None
    if match := re.fullmatch(r"\s*#?([0-9a-f]{6}([0-9a-f]{2})?)\s*", text, re.I):
        return f"#{match[1]}"
    warn(f"{text!r} is not a colour of the form RRGGBB or RRGGBBAA, so the default is used")
    return None
