"""Validating every experiment of an archive, against the archive's own files."""

from __future__ import annotations

import os
import zipfile
from dataclasses import replace
from typing import Any

from sbmlforge_bindings.sedml import SedDocument

from ...documents import parse
from ...errors import Error, ReadError
from ...sedml.archive import open_archive
from ...sedml.notices import collecting
from ...sedml.remote import Remote
from ...sedml.sources import Sources
from ..diagnostic import Diagnostic, Diagnostics
from ..engine import validate


def holds_experiments(path: str | os.PathLike[str]) -> bool:
    """Whether a path is a folder or zip file with SED-ML in it."""
    if not (os.path.isdir(path) or zipfile.is_zipfile(path)):
        return False
    try:
        with collecting([]), open_archive(path) as archive:
            return bool(archive.experiments)
    except Error:
        return False


def validate_archive(path: str | os.PathLike[str], **options: Any) -> Diagnostics:
    """`options` are those of `validate`."""
    found = Diagnostics()
    with open_archive(path) as archive:
        for location in archive.experiments:
            file = f"{os.fspath(path)}/{location}"
            try:
                document = parse(archive.read(location), SedDocument, source=file)
            except ReadError as error:  # the other experiments are still checked
                found.append(Diagnostic("read", "error", error.cause, error.line, file=file))
                continue
            sources = Sources(archive, location, Remote())
            diagnostics = validate(document, **{**options, "resolver": sources})
            found += [replace(diagnostic, file=file) for diagnostic in diagnostics]
    return found
