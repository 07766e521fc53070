import numpy as np
import pytest
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose, assert_array_equal

from sbmlforge import sedml
from sbmlforge.errors import ModelError, SbmlforgeWarning
from sbmlforge.sedml import Axis, Curve, Fill, Line, Marker, Plot2D, Plot3D, Style, Surface
from sbmlforge.sedml.outputs.figures import render
from sbmlforge.sedml.outputs.inputs import Inputs

NAN = np.nan
GRID_X, GRID_Y = np.meshgrid([1.0, 2, 3], [1.0, 10, 100, 1000])
DATA = {
    "t": [1.0, 2, 3],
    "a": [1.0, 2, 4],
    "b": [3.0, -1, 1],
    "gap": [1.0, NAN, 3],
    "runs": [[[1.0, 2, 3]], [[4, 5, 6]]],
    "x": GRID_X[:, None],
    "y": GRID_Y[:, None],
    "z": (GRID_X * GRID_Y)[:, None],
}


def draw(output, *others, styles=(), data=DATA):
    generators = [sedml.DataGenerator(id=id_, name=id_.upper()) for id_ in data]
    document = sedml.SedDocument(
        outputs=[output, *others], styles=styles, data_generators=generators
    )
    return render(output, Inputs(document, {k: np.array(v) for k, v in data.items()}, {}, {}, {}))


def curve(y, **fields):
    return Curve(x_data_reference="t", y_data_reference=y, **fields)


def axes_of(*curves, styles=(), **fields):
    return draw(Plot2D(curves=curves, **fields), styles=styles).axes[0]


def boxes(collection):
    return [path.get_extents().extents for path in collection.get_paths()]


def test_repeats_are_separate_lines_and_missing_points_are_skipped():
    repeats, gap = axes_of(curve("runs"), curve("gap")).lines
    assert_array_equal(repeats.get_ydata(), [1, 2, 3, NAN, 4, 5, 6])
    assert_array_equal(gap.get_xydata(), [[1, 1], [3, 3]])


def test_a_long_line_is_drawn_in_pieces_that_meet():
    values = np.arange(25_000.0)
    lines = draw(Plot2D(curves=[curve("t")]), data={"t": values}).axes[0].lines
    ends = [tuple(line.get_xdata()[[0, -1]]) for line in lines]
    assert ends == [(0, 10_000), (10_000, 20_000), (20_000, 24_999)]


def test_order_decides_what_is_on_top_and_labels_are_literal():
    axes = axes_of(curve("a", order=2, name="_a"), curve("b", order=1))
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["B", "_a"]
    assert axes.lines[0].get_zorder() < axes.lines[1].get_zorder()
    assert axes.get_xlabel() == "T"
    assert axes_of(curve("a"), curve("b"), legend=False).get_legend() is None


def test_styles_inherit_attribute_by_attribute():
    base = Style(
        id="base",
        line_style=Line(type="dash", color="000000", thickness=10),
        marker=Marker(type="square", fill="0000FF80"),
    )
    red = Style(id="red", base_style="base", line_style=Line(color="#ff0000"))
    (line,) = axes_of(curve("a", style="red"), styles=[base, red]).lines
    assert (line.get_color(), line.get_linestyle(), line.get_marker()) == ("#ff0000", "--", "s")
    assert line.get_linewidth() == pytest.approx(7.2)
    assert line.get_markerfacecolor() == "#0000FF80"


def test_faulty_styles():
    with pytest.raises(ModelError, match="its own base"):
        axes_of(curve("a", style="s"), styles=[Style(id="s", base_style="s")])
    with pytest.warns(SbmlforgeWarning, match="no style 'nothing'"):
        axes_of(curve("a", style="nothing"))


def test_bars_stand_side_by_side():
    first, second = axes_of(curve("a", type="bar"), curve("b", type="bar")).collections
    assert_allclose(boxes(first)[2], [2.6, 0, 3, 4])
    assert_allclose(boxes(second)[2], [3, 0, 3.4, 1])


@pytest.mark.parametrize("kind", ["barStacked", "horizontalBarStacked"])
def test_bars_stack_away_from_zero(kind):
    axes = axes_of(curve("a", type=kind), curve("b", type=kind))
    expected = np.array([[0.6, 1, 1.4, 4], [1.6, -1, 2.4, 0], [2.6, 4, 3.4, 5]])
    turned = kind.startswith("horizontal")
    assert_allclose(boxes(axes.collections[1]), expected[:, [1, 0, 3, 2]] if turned else expected)
    assert (axes.get_ylabel() if turned else axes.get_xlabel()) == "T"


def test_error_bars_are_distances_from_the_point():
    (bars,) = axes_of(curve("a", y_error_upper="t", y_error_lower="gap")).collections
    assert_allclose([s[:, 1] for s in bars.get_segments()], [[0, 2], [2, 4], [1, 7]])


def test_a_shaded_area():
    area = sedml.ShadedArea(
        x_data_reference="t", y_data_reference_from="a", y_data_reference_to="b", style="s"
    )
    (shape,) = axes_of(area, styles=[Style(id="s", fill=Fill(color="00ff00"))]).collections
    assert to_hex(shape.get_facecolor()[0]) == "#00ff00"
    assert_allclose(boxes(shape), [[1, -1, 3, 4]])


def test_axes():
    plot = Plot2D(
        curves=[curve("a", y_axis="left"), curve("t", y_axis="right")],
        x_axis=Axis(type="linear", name="time", min=0, max=5, reverse=True, grid=True),
        y_axis=Axis(type="linear", min=10),
        right_y_axis=Axis(type="log10", max=100),
    )
    left, right = draw(plot).axes
    assert (left.get_xlim(), left.get_xlabel()) == ((5, 0), "time")
    assert left.xaxis.get_gridlines()[0].get_visible()
    assert left.get_ylim()[0] == 10 < left.get_ylim()[1]
    assert (right.get_yscale(), right.get_ylim()[1]) == ("log", 100)
    assert_array_equal(right.lines[0].get_ydata(), DATA["t"])


def test_a_curves_log_flag_counts_only_without_an_axis():
    assert axes_of(curve("a", log_y=True)).get_yscale() == "log"
    assert axes_of(curve("a", log_y=True), y_axis=Axis(type="linear")).get_yscale() == "linear"


def surface(kind, **fields):
    item = Surface(x_data_reference="x", y_data_reference="y", z_data_reference="z", type=kind)
    return Plot3D(surfaces=[item], **fields)


@pytest.mark.parametrize("kind", list(sedml.SurfaceType))
@pytest.mark.parametrize("scattered", [False, True])
def test_every_surface_type(kind, scattered):
    points = dict(zip("xyz", np.random.default_rng(1).random((3, 12)), strict=True))
    figure = draw(surface(kind), data=points if scattered else DATA)
    figure.set_layout_engine("none")
    figure.draw_without_rendering()
    axes = figure.axes[0]
    assert axes.name == ("rectilinear" if kind in ("contour", "heatMap") else "3d")
    assert axes.collections or axes.lines
    assert axes.get_ylim()[1] >= (points["y"].max() if scattered else 1000)


def test_a_concatenated_scan_is_a_grid_again():
    flat = {name: np.ravel(DATA[name])[::-1] for name in "xyz"}
    (mesh,) = draw(surface("heatMap", y_axis=Axis(type="log10")), data=flat).axes[0].collections
    assert_array_equal(mesh.get_array(), GRID_X * GRID_Y)
    assert_allclose(mesh.get_coordinates()[:, 0, 1], 10 ** np.arange(-0.5, 4))


def test_points_on_a_line_make_no_surface():
    with pytest.raises(ModelError, match="lie on a line"):
        draw(surface("surfaceContour"), data=dict.fromkeys("xyz", (1.0, 2, 3)))


def test_a_figure_places_its_subplots():
    parts = [
        sedml.SubPlot(plot="flat", row=1, col=1, col_span=2),
        sedml.SubPlot(plot="deep", row=2, col=2),
    ]
    figure = sedml.Figure(id="f", num_rows=2, num_cols=2, sub_plots=parts)
    plots = Plot2D(id="flat", name="Top", curves=[curve("a")]), surface("surfaceMesh", id="deep")
    top, corner = draw(figure, *plots).axes
    assert (top.get_title(), top.get_subplotspec().get_geometry()) == ("Top", (2, 2, 0, 1))
    assert (corner.name, corner.get_subplotspec().get_geometry()) == ("3d", (2, 2, 3, 3))
