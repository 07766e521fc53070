"""Turns the `source` of a model or data file into its content, without leaving the archive."""

from __future__ import annotations

import posixpath
from pathlib import Path
from urllib.parse import unquote, urljoin

from sbmlforge_bindings.sedml import SedDocument
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ReadError
from .archive import Archive, Folder, normalise
from .notices import warn
from .remote import Remote, biomodels_id, is_remote, local_names


class Sources:
    """The files that one SED-ML document can reach."""

    def __init__(self, archive: Archive, location: str, remote: Remote) -> None:
        self._archive = archive
        self._location = location
        self._remote = remote
        self._contents: dict[str, bytes] = {}

    @classmethod
    def beside(cls, document: SedDocument, remote: Remote | None = None) -> Sources:
        """The folder of the document's file, or the working folder if it has none."""
        folder = Folder.beside(document)
        return cls(folder, folder.experiments[0], remote or Remote())

    def read(self, reference: str, base: str | None = None) -> tuple[str, bytes]:
        """The location and content of what the file at `base`, or the document, refers to."""
        reference, base = reference.strip(), base or self._location
        if is_remote(base):
            try:
                reference = urljoin(base, reference)
            except ValueError as error:
                raise ReadError(str(error), reference) from error
        remote = is_remote(reference)
        location = reference if remote else self._find(reference, base)
        if location not in self._contents:
            read = self._read_remote if remote else self._archive.read
            self._contents[location] = read(location)
        return location, self._contents[location]

    def path(self, location: str) -> Path:
        """How messages name a file."""
        return self._archive.path / location

    def _read_remote(self, uri: str) -> bytes:
        content = self._remote.copy(uri)
        if content is not None:
            return content
        for name in local_names(uri) if biomodels_id(uri) else ():
            location = posixpath.join(posixpath.dirname(self._location), name)
            if location in self._archive:
                warn(f"The archive's own {location} stands in for {uri}.")
                return self._archive.read(location)
        return self._remote.download(uri)

    def _find(self, reference: str, base: str) -> str:
        path = reference.removeprefix("file:")
        folder = posixpath.dirname(base)
        spellings = [path, unquote(path)]
        meant = [normalise(posixpath.join(folder, spelling)) for spelling in spellings]
        for location in meant:
            if location is not None and location in self._archive:
                return location
        if meant[0] is None:
            raise ReadError(
                f"{reference!r} leads out of {self._archive.path}. "
                "Run an archive or a folder that holds every file of the experiment",
                base,
            )
        wanted = {name.lower() for name in (*meant, *map(normalise, spellings)) if name}
        near = [name for name in self._archive.locations if name.lower() in wanted]
        if len(near) != 1:
            hint = suggestion(meant[0], self._archive.locations)
            raise ReadError(f"there is no file {meant[0]!r} in {self._archive.path}.{hint}", base)
        warn(f"There is no file {meant[0]!r}, so {near[0]!r} is used.")
        return near[0]
