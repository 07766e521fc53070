"""Reports, plots, figures and styles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from sbmlforge_bindings import sedml

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule
from ..values import quoted
from .shapes import disagreement, shape_of

_ADVICE: dict[str, Any] = {"versions": "L1V4-", "severity": "warning"}


def _agree(generators: Iterable[str | None], context: Context) -> Faults:
    if message := disagreement((id_, shape_of(context, id_)) for id_ in generators if id_):
        yield message


@rule("sedml-22250", "The labels of a report differ.", on=sedml.Report)
def labels_differ(report: sedml.Report, context: Context) -> Faults:
    for label, count in Counter(item.label for item in report.data_sets).items():
        if label and count > 1:
            yield Fault(f"{count} of its data sets have the label {quoted(label)}.", value=label)


@rule(
    "sedml-22350", "The data sets of a report have one shape.", on=sedml.Report, severity="warning"
)
def data_sets_agree(report: sedml.Report, context: Context) -> Faults:
    yield from _agree((item.data_reference for item in report.data_sets), context)


@rule("sedml-21750", "The data of a 2D plot have one shape.", on=sedml.Plot2D, severity="warning")
def curves_agree(plot: sedml.Plot2D, context: Context) -> Faults:
    fields = ("x_data_reference", "y_data_reference", "y_data_reference_from")
    yield from _agree((getattr(c, field, None) for c in plot.curves for field in fields), context)


@rule("sedml-21850", "The data of a 3D plot have one shape.", on=sedml.Plot3D, severity="warning")
def surfaces_agree(plot: sedml.Plot3D, context: Context) -> Faults:
    fields = ("x_data_reference", "y_data_reference", "z_data_reference")
    yield from _agree((getattr(s, field) for s in plot.surfaces for field in fields), context)


def _declare_error_rule(number: str, letter: str, side: str) -> None:
    summary = f"{letter}Error{side.title()} has the shape of the {letter} data."

    @rule(number, summary, on=sedml.Curve)
    def error_fits_data(curve: sedml.Curve, context: Context) -> Faults:
        if error := getattr(curve, f"{letter}_error_{side}"):
            yield from _agree((getattr(curve, f"{letter}_data_reference"), error), context)


_declare_error_rule("sedml-22051", "x", "upper")
_declare_error_rule("sedml-22052", "x", "lower")
_declare_error_rule("sedml-22053", "y", "upper")
_declare_error_rule("sedml-22054", "y", "lower")


@rule("sedml-25750", "The edges of a shaded area have one shape.", on=sedml.ShadedArea)
def edges_agree(area: sedml.ShadedArea, context: Context) -> Faults:
    yield from _agree((area.y_data_reference_from, area.y_data_reference_to), context)


def _declare_log_rules(number: str, formerly: str, cls: type, letters: str) -> None:
    names = " or ".join(f"log{letter.upper()}" for letter in letters)

    @rule(number, f"An axis's type is used in place of {names}.", on=cls, **_ADVICE)
    def axis_replaces_flag(item: Any, context: Context) -> Faults:
        if found := [f"log{c.upper()}" for c in letters if getattr(item, f"log_{c}") is not None]:
            yield f"Give the plot an axis with a type, in place of {' and '.join(found)}."

    # Only a warning: Appendix B makes them optional, and their absence has one meaning.
    summary = f"Before L1V4, no {names} is left out."

    @rule(formerly, summary, on=cls, versions="L1V1-L1V3", severity="warning")
    def flag_is_given(item: Any, context: Context) -> Faults:
        if absent := [f"log{c.upper()}" for c in letters if getattr(item, f"log_{c}") is None]:
            yield f"It lacks {' and '.join(absent)}, which {context.version} requires."


_declare_log_rules("sedml-21950", "sedml-21903", sedml.AbstractCurve, "x")
_declare_log_rules("sedml-22050", "sedml-22003", sedml.Curve, "y")
_declare_log_rules("sedml-22150", "sedml-22103", sedml.Surface, "xyz")


@rule("sedml-21908", "A curve on the right y axis has one to go by.", on=sedml.Plot2D)
def right_axis_exists(plot: sedml.Plot2D, context: Context) -> Faults:
    for curve in plot.curves:
        if curve.y_axis == "right" and plot.right_y_axis is None:
            yield Fault("Its plot has no rightYAxis.", curve, "right")


@rule("sedml-25050", "An axis's max is no less than its min.", on=sedml.Axis)
def limits_are_ordered(axis: sedml.Axis, context: Context) -> Faults:
    if axis.min is not None and axis.max is not None and axis.max < axis.min:
        yield Fault(f"Its max {axis.max:g} is below its min {axis.min:g}.", value=axis.max)


def _overhang(start: int | None, span: int | None, count: int | None, noun: str) -> str | None:
    if start and count and (last := start + (span or 1) - 1) > count:
        return f"It reaches {noun} {last}, but the figure has {count}."
    return None


@rule("sedml-24950", "A subplot stays within the figure's rows.", on=sedml.Figure)
def rows_fit(figure: sedml.Figure, context: Context) -> Faults:
    for part in figure.sub_plots:
        if message := _overhang(part.row, part.row_span, figure.num_rows, "row"):
            yield Fault(message, part)


@rule("sedml-24951", "A subplot stays within the figure's columns.", on=sedml.Figure)
def columns_fit(figure: sedml.Figure, context: Context) -> Faults:
    for part in figure.sub_plots:
        if message := _overhang(part.col, part.col_span, figure.num_cols, "column"):
            yield Fault(message, part)


@rule("sedml-25105", "No style is its own base.", on=sedml.SedDocument)
def styles_have_no_cycle(document: sedml.SedDocument, context: Context) -> Faults:
    edges = {style.id: [style.base_style or ""] for style in document.styles if style.id}
    for cycle in cycles(edges):
        yield Fault(f"It is its own base: {chain(cycle)}.", document.styles[cycle[0]])
