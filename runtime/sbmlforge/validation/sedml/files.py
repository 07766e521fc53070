"""The models and data files that a document names. They are read once, and never downloaded."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sbmlforge_bindings.sedml import DataDescription, DataSource

from ...errors import Error
from ...sedml.models import LoadedModel, Models
from ...sedml.notices import collecting
from ...sedml.sources import Sources
from ..context import Context

if TYPE_CHECKING:
    from ...sedml.data import Dataset


def sources(context: Context) -> Sources:
    given = context.resolver
    return given if isinstance(given, Sources) else Sources.beside(context.document)


def _models(context: Context) -> Models:
    return Models(context.document, context.cached(sources))


def model(context: Context, id_: str) -> LoadedModel | Error:
    """A model after its changes, or why there is none."""
    try:
        with collecting([]):
            return context.cached(_models)[id_]
    except Error as error:
        return error


def _datasets(context: Context) -> dict[int, Dataset | Error]:
    found: dict[int, Dataset | Error] = {}
    for description in context.all(DataDescription):
        from ...sedml.data import read_dataset

        try:
            with collecting([]):
                _, content = context.cached(sources).read(description.source)
                found[id(description)] = read_dataset(description, content)
        except Error as error:
            found[id(description)] = error
    return found


def dataset(context: Context, description: DataDescription) -> Dataset | Error:
    return context.cached(_datasets)[id(description)]


def selected(context: Context, id_: str | None) -> Dataset | None:
    """What a data source takes, if that can be known."""
    source = context.find(id_, DataSource)
    description = context.ancestor(source, DataDescription)
    if source is None or description is None:
        return None
    from ...sedml.data import select

    whole = dataset(context, description)
    try:
        with collecting([]):
            return None if isinstance(whole, Error) else select(whole, source)
    except Error:
        return None
