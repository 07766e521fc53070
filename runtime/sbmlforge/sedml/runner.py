"""Runs every experiment of an archive, and writes the outputs."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbmlforge_bindings.sedml import SedDocument

from .. import documents
from ..errors import ArgumentError, Error, ReadError
from ..parallel import Workers
from .archive import Archive, Folder, open_archive
from .context import Context
from .experiment import choose_seed, run_document
from .models import Models
from .notices import collecting, warn
from .remote import Remote
from .repairs import repaired
from .results import Results, RunResult
from .sources import Sources

if TYPE_CHECKING:
    from .outputs import OutputFolder

PathLike = str | os.PathLike[str]


def run(
    source: SedDocument | PathLike,
    out: PathLike | None = None,
    *,
    formats: Sequence[str] = ("png",),
    models: PathLike | Iterable[PathLike] = (),
    allow_urls: bool = False,
    seed: int | None = None,
    jobs: int = 1,
    executor: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> Results:
    """Run a COMBINE archive, a zip, a folder, a SED-ML file or a `SedDocument`.

    Gives the result of each SED-ML document by its location. A failed task costs only what depends
    on it: it is listed in that result's `errors`, with a warning. If nothing at all could be
    computed, the first cause is raised.

    Args:
        out: The folder for reports, plots and `index.html`. Without it nothing is written.
        formats: Any of `png`, `svg` and `pdf`.
        models: Folders with local copies of remote models and data.
        allow_urls: Whether to download what neither those nor the cache hold.
        seed: Replaces the document's seed.
        jobs: The number of local processes for independent repeats, or 0 for one per core.
        executor: A Dask scheduler's address, a Dask client or a `concurrent.futures` executor.
        progress: Is called with the work that is done and the total, for each document.
    """
    runner = Runner(out, formats, models, allow_urls, seed, jobs, executor, progress)
    results, failures = runner.run(source)
    for message in warning_messages(results):
        warn(message)
    if failures and not any(result.data or result.fits for result in results.values()):
        raise failures[0]
    for message in failure_messages(results):
        warn(f"Failed: {message}")
    return results


def warning_messages(results: Results) -> list[str]:
    """The warnings of the archive and of its documents, each once."""
    own = [message for result in results.values() for message in result.warnings]
    return list(dict.fromkeys([*results.warnings, *own]))


def failure_messages(results: Results) -> list[str]:
    """One message for each cause, with what it has cost."""
    messages = []
    for location, result in results.items():
        victims: dict[str, list[str]] = {}
        for id_, message in result.errors.items():
            cause = next((known for known in victims if known in message), message)
            victims.setdefault(cause, []).append(id_)
        for cause, ids in victims.items():
            more = f" and {len(ids) - 3} more" if len(ids) > 3 else ""
            place = [location] if len(results) > 1 else []
            messages.append(": ".join(filter(None, [*place, ", ".join(ids[:3]) + more, cause])))
    return messages


@dataclass
class Runner:
    """The arguments of `run`. It neither warns nor raises for what it can record in results."""

    out: PathLike | None
    formats: Sequence[str]
    models: PathLike | Iterable[PathLike]
    allow_urls: bool
    seed: int | None
    jobs: int
    executor: Any
    progress: Callable[[int, int], None] | None

    def run(self, source: SedDocument | PathLike) -> tuple[Results, list[Error]]:
        if not isinstance(source, SedDocument | str | os.PathLike):
            raise ArgumentError(f"expected SED-ML or a path, not a {type(source).__name__}")
        folders = [self.models] if isinstance(self.models, str | os.PathLike) else self.models
        remote = Remote(folders, self.allow_urls)
        results, failures = Results(), []
        with ExitStack() as stack:
            stack.enter_context(collecting(results.warnings))
            workers = stack.enter_context(Workers(self.jobs, self.executor))
            given = source if isinstance(source, SedDocument) else None
            archive = stack.enter_context(_open(source))
            if not archive.experiments:
                raise ReadError("it holds no SED-ML file", os.fspath(archive.path))
            folder = self._folder()
            for location in archive.experiments:
                result = results[location] = RunResult(given)
                with collecting(result.warnings):
                    failures += self._document(archive, location, remote, workers, result)
                    if folder is not None:
                        _write(folder, location, result)
            if folder is not None:
                path = archive.experiments[0] if isinstance(source, SedDocument) else source
                named = Path(os.path.abspath(path)).name
                folder.close(named, results.warnings)
                results.files = list(folder.files)
        return results, failures

    def _folder(self) -> OutputFolder | None:
        if self.out is None:
            return None
        from .outputs import OutputFolder

        return OutputFolder(Path(self.out), self.formats)

    def _document(
        self, archive: Archive, location: str, remote: Remote, workers: Workers, result: RunResult
    ) -> list[Error]:
        try:
            if result.document is None:
                parsed = documents.parse(archive.read(location), source=archive.path / location)
                if not isinstance(parsed, SedDocument):
                    raise ReadError("this is not SED-ML: `simulate` runs a model alone", location)
                result.document = parsed
            declared = result.document
            document = result.document = repaired(declared)
            seed = choose_seed(document) if self.seed is None else self.seed
            models = Models(
                document, Sources(archive, location, remote), seed, declared.version_name
            )
            context = Context(document, models, seed, workers, self.progress, self.seed is not None)
            return run_document(context, result)
        except Error as error:
            result.errors[""] = str(error)
            return [error]


def _open(source: SedDocument | PathLike) -> Archive:
    return Folder.beside(source) if isinstance(source, SedDocument) else open_archive(source)


def _write(folder: OutputFolder, location: str, result: RunResult) -> None:
    if result.document is None or "" in result.errors:
        folder.fail(location, result.errors[""])
        return
    result.errors |= folder.write(
        location,
        result.document,
        result.data,
        result.fits,
        list(result.warnings),
        dict(result.errors),
        result.labels,
    )
