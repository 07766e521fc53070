"""The external data of a document, read once."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sbmlforge_bindings.sedml import DataSource, SedDocument
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError, UnknownIdError
from .sources import Sources

if TYPE_CHECKING:
    from .data import Dataset


@dataclass(frozen=True)
class Data:
    """A data source, whose slices may follow the repeats of a task."""

    whole: Dataset
    source: DataSource | None

    def select(self, repeats: Mapping[str, int] | None = None) -> Dataset:
        """The numbers that it takes."""
        from .data import select

        part = self.whole if self.source is None else select(self.whole, self.source, repeats)
        if part.values.dtype == object:
            raise ModelError(f"this part of {part.file} holds text, where numbers are needed")
        return part

    def scalar(self, repeats: Mapping[str, int] | None = None) -> float:
        """The one number that it takes."""
        values = self.select(repeats).values
        if values.size != 1:
            raise ModelError(f"{self.whole.file} gives {values.size} values, where one is needed")
        return float(values.item())


class ExternalData:
    """Looks up a data source, or a whole data description, by id."""

    def __init__(self, document: SedDocument, sources: Sources) -> None:
        self._sources = sources
        self._datasets: dict[int, Dataset] = {}
        self._owners = {
            (description if source is None else source).id: (description, source)
            for description in document.data_descriptions
            for source in (None, *description.data_sources)
        }

    def __contains__(self, id_: str) -> bool:
        return id_ in self._owners

    def __getitem__(self, id_: str) -> Data:
        from .data import read_dataset

        if id_ not in self._owners:
            raise UnknownIdError(f"there is no data source {id_!r}.{suggestion(id_, self._owners)}")
        description, source = self._owners[id_]
        if id(description) not in self._datasets:
            _, content = self._sources.read(description.source)
            self._datasets[id(description)] = read_dataset(description, content)
        return Data(self._datasets[id(description)], source)
