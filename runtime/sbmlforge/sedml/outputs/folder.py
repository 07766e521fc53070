"""The folder into which a run writes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.atomic import replacing

from ..._extras import require
from ...drawing import FORMATS, save
from ...errors import ArgumentError, Error, MissingExtraError, WriteError
from ...simulation.result_tables import write_csv
from ..notices import collecting, warn
from . import index, tables
from .hdf5 import Stored, write_reports
from .inputs import Array, Inputs, Labels, check_supported
from .names import Names, location_parts

if TYPE_CHECKING:
    from ...estimation import Fit

_NOTHING: Mapping[str, Any] = MappingProxyType({})
_INDEX, _REPORTS = "index.html", "reports.h5"


class OutputFolder:
    """Takes the results of one SED-ML file after another, and sums them up when it is closed."""

    def __init__(self, out: Path, formats: Sequence[str] = ("png",)) -> None:
        self._formats = list(dict.fromkeys(kind.lower().lstrip(".") for kind in formats))
        for kind in set(self._formats) - set(FORMATS):
            raise ArgumentError(f"plots come as {', '.join(FORMATS)}, not as {kind!r}")
        self._names = Names(Path(out), (_INDEX, _REPORTS))
        self._names.prepared(self._names.root / _INDEX)  # fail before the run, not after it
        self._sections: list[index.Section] = []
        self._stored: list[Stored] = []
        self.files: list[Path] = []

    def write(
        self,
        location: str,
        document: sedml.SedDocument,
        data: Mapping[str, Array],
        fits: Mapping[str, Fit] = _NOTHING,
        warnings: Sequence[str] = (),
        errors: Mapping[str, str] = _NOTHING,
        labels: Mapping[str, Labels] = _NOTHING,
    ) -> dict[str, str]:
        """Write a document's outputs. Returns the cause for each one that failed, by its id."""
        section = index.Section(location, _notes(document), [], list(warnings), dict(errors))
        self._sections.append(section)
        inputs = Inputs(document, data, fits, labels, errors)
        failures = {}
        with _also_into(section.warnings):
            for number, output in enumerate(document.outputs, 1):
                entry = index.Entry(output.id or f"output_{number}", output.name, _notes(output))
                section.entries.append(entry)
                try:
                    self._write(location, output, inputs, entry)
                except Error as error:
                    entry.error = failures[entry.id] = str(error)
                except MemoryError:
                    entry.error = failures[entry.id] = "there is not enough memory for it"
        return failures

    def fail(self, location: str, message: str) -> None:
        """Record a document that could not be read or run at all."""
        self._sections.append(index.Section(location, errors={"": message}))

    def close(self, title: str, warnings: Sequence[str] = ()) -> None:
        """Write `reports.h5` and `index.html`. `warnings` are those of the run as a whole."""
        root, messages, files = self._names.root, list(warnings), []
        failure = None
        try:
            with _also_into(messages):
                if self._stored and _available("hdf5", f"Writing {_REPORTS}"):
                    write_reports(self._names.prepared(root / _REPORTS), self._stored)
                    files.append(root / _REPORTS)
        except Error as error:
            failure = error
            self.fail(_REPORTS, str(error))
        text = index.page(root, title, self._sections, messages, files)
        with replacing(self._names.prepared(root / _INDEX)) as temporary:
            temporary.write_text(text, encoding="utf-8", errors="replace")
        self.files += [*files, root / _INDEX]
        if failure is not None:
            raise failure

    def _write(
        self, location: str, output: sedml.Output, inputs: Inputs, entry: index.Entry
    ) -> None:
        check_supported(output)
        stem = self._names.stem(self._names.folder(location), entry.id)
        columns = None
        sheets: dict[str, tables.Table] = {}
        if isinstance(output, sedml.ParameterEstimationReport):
            fit = inputs.fit(output.task_reference)
            columns, sheets = tables.fit_columns(fit), tables.fit_tables(fit)
        elif isinstance(output, sedml.Report | sedml.Plot2D | sedml.Plot3D):
            columns = tables.columns_of(output, inputs)
        drawn = isinstance(output, sedml.Plot | sedml.Figure) and self._can_draw()
        if columns is not None:
            self._store(location, entry.id, output, columns)
            if not drawn and not sheets:  # a plot that is not drawn still gives its numbers
                sheets = {"": tables.report_table(columns)}
        for suffix, table in sheets.items():
            named = self._names.stem(stem.parent, f"{stem.name}.{suffix}") if suffix else stem
            path = self._names.prepared(Path(f"{named}.csv"))
            write_csv(path, table.header, table.rows())
            entry.tables.append((path, table))
            self.files.append(path)
        if drawn and isinstance(output, sedml.Plot | sedml.Figure):
            self._draw(stem, output, inputs, entry)

    def _can_draw(self) -> bool:
        if self._formats and not _available("plot", "Drawing plots"):
            self._formats = []
        return bool(self._formats)

    def _draw(
        self, stem: Path, output: sedml.Plot | sedml.Figure, inputs: Inputs, entry: index.Entry
    ) -> None:
        from .figures import render

        try:
            figure = render(output, inputs)
            for kind in self._formats:
                path = self._names.prepared(Path(f"{stem}.{kind}"))
                save(figure, path)
                entry.pictures.append(path)
                self.files.append(path)
        except (ValueError, ArithmeticError, RuntimeError, IndexError, TypeError) as error:
            # matplotlib has no error of its own for data that it cannot draw.
            raise WriteError(f"cannot draw these data: {error}") from error

    def _store(
        self, location: str, id_: str, output: sedml.Output, columns: list[tables.Column]
    ) -> None:
        group, name = "/".join(location_parts(location)), id_.replace("/", "_").strip(".") or "_"
        while any(stored[:2] == (group, name) for stored in self._stored):
            name += "_"
        self._stored.append(Stored(group, name, output, columns))


@contextmanager
def _also_into(messages: list[str]) -> Iterator[None]:
    """Add the warnings of a block to `messages`, and pass them on."""
    known = len(messages)
    with collecting(messages):
        yield
    for message in messages[known:]:
        warn(message)


def _available(extra: str, purpose: str) -> bool:
    try:
        require(extra, purpose)
    except MissingExtraError as error:
        warn(str(error))
        return False
    return True


def _notes(obj: sedml.SEDBase) -> str:
    return obj.notes.text if obj.notes else ""
