"""External data."""

from __future__ import annotations

import re
from dataclasses import replace

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.errors import suggestion

from ...errors import Error, ModelError, ReadError
from ...sedml.notices import collecting
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import is_id, quoted
from . import files
from .models import unreachable
from .references import local_id
from .targets import sentence


def _dimension(name: str | None, owner: object, context: Context) -> Faults:
    """The fault of a name that is no dimension of the data around `owner`."""
    description = context.ancestor(owner, sedml.DataDescription)
    if description is None or not name or not is_id(name):
        return
    if isinstance(dataset := files.dataset(context, description), Error):
        from ...sedml.data.description import declared_layout

        known = [n for level in declared_layout(description).levels for n in level.names]
    else:
        known = [n for dimension in dataset.dimensions for n in dimension.names]
    if known and name not in known:
        yield Fault(f"The data have no dimension {name!r}.{suggestion(name, known)}", value=name)


@rule("sedml-23705", "A data description's source can be read.", on=sedml.DataDescription)
def source_is_readable(description: sedml.DataDescription, context: Context) -> Faults:
    if not description.source or not isinstance(
        error := files.dataset(context, description), Error
    ):
        return
    try:
        with collecting([]):
            context.cached(files.sources).read(description.source)
    except Error:
        yield unreachable(description.source, error, context)
    else:
        faulty = isinstance(error, ReadError | ModelError)  # else it is we who cannot read it
        yield Fault(f"{error}".rstrip(".") + ".", severity=None if faulty else "info")


@rule("sedml-23706", "A data description's format is a URN.", on=sedml.DataDescription)
def format_is_urn(description: sedml.DataDescription, context: Context) -> Faults:
    if (text := description.format) and not re.fullmatch(r"urn:[\w-]+:\S+", text, re.I):
        yield Fault(f"format={quoted(text)} is no URN such as urn:sedml:format:csv.", value=text)


@rule(
    "sedml-23805", "An indexSet is a dimension of the data, and has no slices.", on=sedml.DataSource
)
def index_set_exists(source: sedml.DataSource, context: Context) -> Faults:
    yield from _dimension(source.index_set, source, context)
    if source.index_set and source.slices:
        yield "It has both an indexSet and slices."


@rule("sedml-23904", "A slice's reference is a dimension of the data.", on=sedml.Slice)
def slice_has_dimension(piece: sedml.Slice, context: Context) -> Faults:
    yield from _dimension(piece.reference, piece, context)


@rule("sedml-23905", "A slice's value is an index of its dimension.", on=sedml.Slice)
def slice_has_value(piece: sedml.Slice, context: Context) -> Faults:
    description = context.ancestor(piece, sedml.DataDescription)
    dataset = None if description is None else files.dataset(context, description)
    if dataset is None or isinstance(dataset, Error) or not piece.value:
        return
    for dimension in dataset.dimensions:
        if piece.reference in dimension.names:
            try:
                dimension.position(piece.value, "the file")
            except ModelError as error:
                yield Fault(sentence(error), value=piece.value)


@rule("sedml-23950", "A slice ends no earlier than it starts.", on=sedml.Slice)
def slice_is_ordered(piece: sedml.Slice, context: Context) -> Faults:
    first, last = piece.start_index, piece.end_index
    if first is not None and last is not None and last < first:
        yield Fault(f"It ends at {last}, before it starts at {first}.", value=last)


@rule("sedml-25505", "A dimensionTarget is a dimension of the variable's data.", on=sedml.Variable)
def dimension_target_exists(variable: sedml.Variable, context: Context) -> Faults:
    source = context.find(local_id(variable), sedml.DataSource)
    for dimension in variable.applied_dimensions:
        if source is not None:
            for fault in _dimension(dimension.dimension_target, source, context):
                yield replace(fault, at=dimension) if isinstance(fault, Fault) else fault
        elif dimension.dimension_target and local_id(variable) is None:
            yield Fault("Its variable reads no external data.", dimension)
