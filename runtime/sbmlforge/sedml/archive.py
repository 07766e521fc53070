"""Reads COMBINE archives, plain zips, folders and bare files. Nothing is ever extracted."""

from __future__ import annotations

import os
import posixpath
import re
import unicodedata
import zipfile
import zlib
from abc import ABC, abstractmethod
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Self
from urllib.parse import unquote

from sbmlforge_bindings.sedml import SedDocument

from ..errors import LimitError, ReadError
from .notices import warn

MAX_ENTRIES = 100_000
MAX_FILE_SIZE = 256 * 2**20
MAX_TOTAL_SIZE = 2 * 2**30
"""Bytes read from one archive, after decompression."""

MANIFEST = "manifest.xml"
_NEIGHBOURS = 2_000  # a bare file may lie in any folder, which is listed only to suggest a name
_HEAD = 16_384
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def normalise(path: str) -> str | None:
    """A path in the form that locations have, or None if it leads out of the archive."""
    path = posixpath.normpath(unicodedata.normalize("NFC", path).replace("\\", "/"))
    return None if re.match(r"/|[A-Za-z]:|\.\.(/|$)", path) or "\0" in path else path


def root_element(head: bytes) -> str:
    """The local name of the first element in the beginning of an XML file, or ""."""
    text = re.sub(rb"(?s)<!--.*?(-->|\Z)", b"", head.replace(b"\0", b""))
    found = re.search(rb"<(?:[A-Za-z_][\w.-]*:)?([A-Za-z_][\w.-]*)", text)
    return found[1].decode() if found else ""


class Archive(ABC):
    """The files of an experiment, by location: a relative path with forward slashes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._total = 0

    @property
    @abstractmethod
    def locations(self) -> list[str]:
        """Every file, sorted."""

    @abstractmethod
    def __contains__(self, location: str) -> bool: ...

    @abstractmethod
    def _read(self, location: str, count: int) -> bytes: ...

    @abstractmethod
    def _size(self, location: str) -> int: ...

    def close(self) -> None:  # noqa: B027 (a folder holds nothing open)
        """Release the file."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Archive {os.fspath(self.path)!r}>"

    def read(self, location: str) -> bytes:
        """The content of one file."""
        name = normalise(location)
        if name is None or name not in self:
            raise ReadError(f"there is no file {location!r} in it", os.fspath(self.path))
        size = self._size(name)
        self._total += size
        if size > MAX_FILE_SIZE:
            raise LimitError(f"{name} has {size:,} bytes; the limit is {MAX_FILE_SIZE:,}")
        if self._total > MAX_TOTAL_SIZE:
            raise LimitError(f"{self.path} gives more than the limit of {MAX_TOTAL_SIZE:,} bytes")
        return self._read(name, size + 1)

    @cached_property
    def experiments(self) -> list[str]:
        """The SED-ML files to run: the manifest's master files, or else all of them."""
        from .manifest import sedml_entries

        listed = sedml_entries(self.read(MANIFEST)) if MANIFEST in self else {}
        found = [name for name in self.locations if self._is_sedml(name)]
        listed = {self._meant(name, found): master for name, master in listed.items()}
        # What is listed but absent stays, and fails when it is read.
        listed = {k: v for k, v in listed.items() if k not in self or self._root_of(k) != "sbml"}
        if not any(name in self for name in listed):
            if found and MANIFEST in self:
                warn("The manifest names no SED-ML file that is there, so all that are found run.")
            return found
        chosen = [name for name, master in listed.items() if master] or list(listed)
        if others := [name for name in found if name not in chosen]:
            warn(f"The manifest leaves out {', '.join(others)}, or names another master file.")
        return chosen

    def _meant(self, name: str, found: list[str]) -> str:
        """The file for a manifest's entry, which is a URI and may differ from it in case."""
        for spelling in (name, normalise(unquote(name)) or name):
            if spelling in self:
                return spelling
        near = [other for other in found if other.lower() == unquote(name).lower()]
        if len(near) != 1:
            return name
        warn(f"There is no file {name!r}, so {near[0]!r} is used.")
        return near[0]

    def _root_of(self, location: str) -> str:
        return root_element(self._read(location, _HEAD))

    def _is_sedml(self, location: str) -> bool:
        name = location.lower()
        if name.endswith((".sedml", ".sedml.gz")):
            return True
        return name.endswith(".xml") and self._root_of(location) == "sedML"


class Folder(Archive):
    """A folder on disk. With `only`, that file is its one experiment."""

    def __init__(self, path: Path, only: str | None = None) -> None:
        super().__init__(path)
        self._folder = Path(os.path.realpath(path))
        self._is_bare = only is not None
        if only is not None:
            self.experiments = [only]

    @classmethod
    def beside(cls, document: SedDocument) -> Folder:
        """The folder of a document's file, or the working folder if it has none."""
        path = document.source or Path("experiment.sedml")
        return cls(path.parent, only=path.name)

    @cached_property
    def locations(self) -> list[str]:
        found: list[str] = []
        for folder, subfolders, names in os.walk(self._folder):
            subfolders[:] = [name for name in subfolders if not name.startswith(".")]
            found += [Path(folder, name).relative_to(self._folder).as_posix() for name in names]
            if self._is_bare and len(found) > _NEIGHBOURS:
                break
            if len(found) > MAX_ENTRIES:
                raise LimitError(f"{self.path} holds more than the limit of {MAX_ENTRIES:,} files")
        return sorted(name for name in found if name in self)

    def __contains__(self, location: str) -> bool:
        return self._file(location) is not None

    def _file(self, location: str) -> Path | None:
        for form in (location, unicodedata.normalize("NFD", location)):
            with suppress(OSError, ValueError):
                path = Path(os.path.realpath(self._folder / form))
                if path.is_relative_to(self._folder) and path.is_file():
                    return path
        return None

    def _size(self, location: str) -> int:
        path = self._file(location)
        return path.stat().st_size if path else 0

    def _read(self, location: str, count: int) -> bytes:
        path = self._file(location)
        try:
            if path is None:
                raise FileNotFoundError(0, "the file has gone")
            with path.open("rb") as file:
                return file.read(count)
        except OSError as error:
            raise ReadError(error.strerror or str(error), location) from error


class Zip(Archive):
    """A zip file."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        try:
            self._zip = zipfile.ZipFile(path)
        except _DAMAGE as error:
            raise ReadError(f"the zip file is damaged: {error}", os.fspath(path)) from error
        if len(self._zip.filelist) > MAX_ENTRIES:
            self.close()
            raise LimitError(f"{path} holds more than the limit of {MAX_ENTRIES:,} files")
        self._members: dict[str, zipfile.ZipInfo] = {}
        for member in self._zip.filelist:
            name = normalise(_member_name(member))
            if name is None:
                warn(f"The entry {member.filename!r} leads out of the archive, and is ignored.")
            elif not (member.filename.endswith("/") or name.startswith("__MACOSX/")):
                self._members[name] = member
        self._unwrap()

    def _unwrap(self) -> None:
        """Look through the extra folder of an archive that was zipped from outside."""
        folder, *others = {name.partition("/")[0] for name in self._members} or {""}
        if not others and f"{folder}/{MANIFEST}" in self._members:
            self._members = {k.partition("/")[2]: v for k, v in self._members.items()}

    def close(self) -> None:
        self._zip.close()

    @property
    def locations(self) -> list[str]:
        return sorted(self._members)

    def __contains__(self, location: str) -> bool:
        return location in self._members

    def _size(self, location: str) -> int:
        return self._members[location].file_size

    def _read(self, location: str, count: int) -> bytes:
        member = self._members[location]
        place = f"{self.path}/{location}"
        if member.flag_bits & 1:
            raise ReadError("the file is encrypted", place)
        # zipfile bounds the output of no other method, so a small entry could fill the memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ReadError("the file is compressed by a method other than deflate", place)
        try:
            with self._zip.open(member) as file:
                return file.read(count)
        except _DAMAGE as error:
            raise ReadError(f"the zip file is damaged: {error}", place) from error


def _member_name(member: zipfile.ZipInfo) -> str:
    if not member.flag_bits & 0x800:  # many tools write UTF-8 without saying so
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def open_archive(path: str | os.PathLike[str]) -> Archive:
    """Open a zip file of any extension or a folder. A bare SED-ML file stands for its folder."""
    path = Path(path)
    try:
        if path.is_dir():
            return Folder(path)
        with path.open("rb") as file:
            zipped = file.read(2) == b"PK"
    except OSError as error:
        raise ReadError(error.strerror or str(error), os.fspath(path)) from error
    if zipped:
        return Zip(path)
    if path.is_symlink():
        path = path.resolve()
    return Folder(path.parent, only=path.name)
