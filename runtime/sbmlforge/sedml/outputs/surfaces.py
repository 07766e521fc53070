"""Plots of three variables: in space, or flat as contours and heat maps."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colors
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sbmlforge_bindings import sedml

from ...drawing import TEXT, add_legend, shortened
from ...errors import ModelError
from .axes import Scale, apply_scale, scale_of
from .inputs import Array, Inputs
from .shapes import aligned, gridded, joined, spacing
from .styles import Look, look_of

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.gridspec import SubplotSpec

_FLAT = ("contour", "heatMap")
_LINES = 100  # the most rows and columns of a mesh that are drawn


@dataclass
class _Sheet:
    """A surface with its data, which all have the shape (vectors, points)."""

    kind: str
    label: str
    colour: str
    look: Look
    x: Array
    y: Array
    z: Array

    def grid(self) -> tuple[Array, Array, Array] | None:
        return gridded(self.x, self.y, self.z)

    def scattered(self) -> tuple[Any, Array]:
        """A triangulation of the points, and their heights."""
        from matplotlib.tri import Triangulation

        finite = np.isfinite(self.x) & np.isfinite(self.y) & np.isfinite(self.z)
        try:
            return Triangulation(self.x[finite], self.y[finite]), self.z[finite]
        except (ValueError, RuntimeError) as error:
            raise ModelError(
                f"the points of {self.label!r} lie on a line, so they make no {self.kind}"
            ) from error

    def line(self) -> dict[str, Any]:
        return {"color": self.colour, **self.look.line}

    def colour_map(self) -> Any:
        if self.look.fill is None:
            return "viridis"
        return colors.LinearSegmentedColormap.from_list("fill", ["white", self.look.fill])


def draw(figure: Figure, spec: SubplotSpec, plot: sedml.Plot3D, inputs: Inputs) -> Axes:
    surfaces = list(plot.surfaces)
    scales = {
        letter: scale_of(
            inputs,
            getattr(plot, f"{letter}_axis"),
            [getattr(surface, f"{letter}_data_reference") for surface in surfaces],
            [getattr(surface, f"log_{letter}") for surface in surfaces],
        )
        for letter in "xyz"
    }
    ranked = sorted(enumerate(surfaces), key=lambda p: p[0] if p[1].order is None else p[1].order)
    sheets = [_sheet(surface, position, inputs) for position, surface in ranked]
    if sheets and all(sheet.kind in _FLAT for sheet in sheets):
        axes, handles = _draw_flat(figure, spec, sheets, scales)
    else:
        axes, handles = _draw_in_space(figure, spec, sheets, scales)
    if plot.legend or (plot.legend is None and len(sheets) > 1):
        add_legend(axes, [(h, sheet.label) for h, sheet in zip(handles, sheets, strict=True)])
    return axes


def _sheet(surface: sedml.Surface, position: int, inputs: Inputs) -> _Sheet:
    ids = (surface.x_data_reference, surface.y_data_reference, surface.z_data_reference)
    arrays = {id_: inputs.array(id_).astype(float) for id_ in ids}
    x, y, z = (np.squeeze(arrays[id_]) for id_ in ids)
    if x.ndim == y.ndim == 1 and z.shape == (len(y), len(x)):  # the edges of a matrix
        x, y = np.meshgrid(x, y)
    else:
        arrays = aligned(arrays)
        x, y, z = (arrays[id_] for id_ in ids)
    # Before L1V4 there are no types: a scan is then a surface, and a single run a curve.
    is_scan = min(z.shape) > 1 and any(np.ptp(v, axis=1).max() == 0 for v in (x, y))
    kind = surface.type or ("surfaceContour" if is_scan else "parametricCurve")
    label = surface.name or inputs.name(ids[2])
    look = look_of(inputs.document, surface.style)
    return _Sheet(kind, label, f"C{position % 10}", look, x, y, z)


def _draw_flat(
    figure: Figure, spec: SubplotSpec, sheets: list[_Sheet], scales: dict[str, Scale]
) -> tuple[Axes, list[Artist]]:
    axes = figure.add_subplot(spec)
    axes.set(**{f"{letter}scale": "log" for letter in "xy" if scales[letter].log})
    height = scales["z"]
    handles: list[Artist] = []
    for sheet in sheets:
        norm = (colors.LogNorm if height.log else colors.Normalize)(height.lower, height.upper)
        if sheet.kind == "heatMap":
            picture = _heat_map(axes, sheet, norm, scales)
            handles.append(Patch(color=picture.cmap(0.7)))
        else:
            picture = _contours(axes, sheet, norm=norm)
            axes.clabel(picture, fontsize="x-small")
            handles.append(Line2D([], [], **sheet.line()))
        if sheet.kind == "heatMap" or "color" not in sheet.look.line:
            bar = figure.colorbar(picture, ax=axes)
            bar.set_label(shortened(height.label or sheet.label), **TEXT)
            bar.ax.yaxis.set_inverted(height.reverse)
    apply_scale(axes, "x", scales["x"], "bottom")
    apply_scale(axes, "y", scales["y"], "left")
    return axes, handles


def _heat_map(axes: Axes, sheet: _Sheet, norm: Any, scales: dict[str, Scale]) -> Any:
    style = {"cmap": sheet.colour_map(), "norm": norm}
    if (grid := sheet.grid()) is None:
        return axes.tripcolor(*sheet.scattered(), shading="gouraud", **style)
    x, y = _corners(grid[0], scales["x"].log), _corners(grid[1], scales["y"].log)
    return axes.pcolormesh(x, y, grid[2], rasterized=grid[2].size > 2500, **style)


def _corners(centres: Array, log: bool) -> Array:
    """The corners of the cells around a grid's points, half way as the axis measures it."""
    log = log and bool((centres > 0).all())
    padded = np.pad(np.log(centres) if log else centres, 1, mode="reflect", reflect_type="odd")
    corners: Array = (padded[1:, 1:] + padded[1:, :-1] + padded[:-1, 1:] + padded[:-1, :-1]) / 4
    return np.exp(corners) if log else corners


def _contours(axes: Any, sheet: _Sheet, filled: bool = False, **style: Any) -> Any:
    line = sheet.look.line
    if filled:
        style |= {"cmap": sheet.colour_map(), "levels": 32}
    else:
        style |= {"levels": 10, "linewidths": line.get("linewidth"), "colors": line.get("color")}
        style["linestyles"] = [line.get("linestyle", "-")]
    name = "contourf" if filled else "contour"
    if (grid := sheet.grid()) is None:
        return getattr(axes, f"tri{name}")(*sheet.scattered(), **style)
    return getattr(axes, name)(*grid, **style)


def _draw_in_space(
    figure: Figure, spec: SubplotSpec, sheets: list[_Sheet], scales: dict[str, Scale]
) -> tuple[Axes, list[Artist]]:
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    axes: Any = figure.add_subplot(spec, projection="3d")
    for sheet in sheets:
        if len(sheets) > 1 and sheet.look.fill is None:
            sheet.look.fill = sheet.colour
        for letter, scale in scales.items():
            setattr(sheet, letter, _placed(getattr(sheet, letter), scale))
    handles = [_IN_SPACE[sheet.kind](axes, sheet) for sheet in sheets]
    for letter, scale in scales.items():
        if scale.log:
            axis = getattr(axes, f"{letter}axis")
            axis.set_major_locator(MaxNLocator(5, integer=True))
            axis.set_major_formatter(FuncFormatter(lambda power, _: f"{10**power:.3g}"))
            lower, upper = (v and math.log10(v) for v in (scale.lower, scale.upper))
            scale = replace(scale, lower=lower, upper=upper)
        apply_scale(axes, letter, scale)
    if {scale.grid for scale in scales.values()} - {None} == {False}:
        axes.grid(False)
    axes.set_box_aspect(None, zoom=0.9)  # leaves room for the label of the z axis
    return axes, handles


def _placed(values: Array, scale: Scale) -> Array:
    """Axes in space neither clip nor take logarithms in every matplotlib that we support."""
    lower = -math.inf if scale.lower is None else scale.lower
    upper = math.inf if scale.upper is None else scale.upper
    inside = np.isfinite(values) & (values >= lower) & (values <= upper)
    if scale.log:
        return np.log10(np.where(inside & (values > 0), values, np.nan))
    return np.where(inside, values, np.nan)


def _curve(axes: Any, sheet: _Sheet) -> Artist:
    dots = {"marker": "o"} if sheet.look.marker or sheet.look.hides_line else {}
    style = sheet.line() | dots | sheet.look.marker
    line: Artist = axes.plot(*joined(sheet.x, sheet.y, sheet.z), **style)[0]
    return line


def _mesh(axes: Any, sheet: _Sheet) -> Artist:
    style = {"linewidth": 0.8, **sheet.line()}
    if (grid := sheet.grid()) is not None:
        axes.plot_wireframe(*grid, rcount=_LINES, ccount=_LINES, **style)
    else:
        mesh, z = sheet.scattered()
        axes.plot(*joined(mesh.x[mesh.edges], mesh.y[mesh.edges], z[mesh.edges]), **style)
    return Line2D([], [], **style)


def _surface(axes: Any, sheet: _Sheet) -> Artist:
    look = sheet.look
    style = ({"color": look.fill} if look.fill else {"cmap": "viridis"}) | look.edge()
    if (grid := sheet.grid()) is not None:
        axes.plot_surface(*grid, rcount=_LINES, ccount=_LINES, **style)
    else:
        axes.plot_trisurf(*sheet.scattered(), **style)
    if look.marker:
        markers = {"marker": "o", "linestyle": "None", "zorder": 10, **look.marker}
        axes.plot(sheet.x.ravel(), sheet.y.ravel(), sheet.z.ravel(), **markers)
    return Patch(color=look.fill or "#21918c")


def _stacked_curves(axes: Any, sheet: _Sheet) -> Artist:
    """Each vector as a curtain that hangs to the floor, one behind the other."""
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    x, y, z = sheet.grid() or (sheet.x, sheet.y, sheet.z)
    floor = np.nanmin(z, initial=0)
    curtains = []
    for points in np.stack([x, y, z], axis=-1):
        if len(points := points[np.isfinite(points).all(axis=1)]):
            curtains.append([(*points[0, :2], floor), *points, (*points[-1, :2], floor)])
    edge = sheet.look.edge() if sheet.look.line else {"edgecolor": sheet.colour}
    style: dict[str, Any] = {"facecolor": sheet.look.fill or "#ffffffd0", **edge}
    axes.add_collection3d(Poly3DCollection(curtains, **style))
    extent = np.concatenate(curtains).T
    axes.auto_scale_xyz(*extent, had_data=len(axes.collections) + len(axes.lines) > 1)
    return Patch(**style)


def _bars(axes: Any, sheet: _Sheet) -> Artist:
    finite = np.isfinite(sheet.x) & np.isfinite(sheet.y) & np.isfinite(sheet.z)
    x, y, z = sheet.x[finite], sheet.y[finite], sheet.z[finite]
    width, depth = 0.8 * spacing(x), 0.8 * spacing(y)
    colour = sheet.look.fill or sheet.colour
    axes.bar3d(x - width / 2, y - depth / 2, 0, width, depth, z, color=colour, **sheet.look.edge())
    return Patch(color=colour)


def _on_floor(axes: Any, sheet: _Sheet) -> Artist:
    """A flat kind of surface, in a plot that others make three-dimensional."""
    _contours(axes, sheet, sheet.kind == "heatMap", offset=np.nanmin(sheet.z))
    return Patch(color=sheet.look.fill or sheet.colour)


_IN_SPACE: dict[str, Callable[[Any, _Sheet], Artist]] = {
    "parametricCurve": _curve,
    "surfaceMesh": _mesh,
    "surfaceContour": _surface,
    "stackedCurves": _stacked_curves,
    "bar": _bars,
    "contour": _on_floor,
    "heatMap": _on_floor,
}
