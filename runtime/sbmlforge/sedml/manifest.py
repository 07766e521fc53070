"""The manifest of a COMBINE archive: reading one, and packing a folder with one."""

from __future__ import annotations

import mimetypes
import os
import zipfile
from collections.abc import Iterable
from pathlib import Path

from sbmlforge_bindings.omex import Content, Manifest
from sbmlforge_bindings.support.atomic import replacing
from sbmlforge_bindings.support.documents import from_element
from sbmlforge_bindings.support.parsing import parse_xml

from .. import documents
from ..errors import ArgumentError, ReadError
from .archive import MANIFEST, Folder, normalise, root_element
from .notices import warn

_COMBINE = "http://identifiers.org/combine.specifications/"
_STANDARDS = {
    "sedML": "sed-ml",
    "sbml": "sbml",
    "model": "cellml",
    "numl": "numl",
    "sbgn": "sbgn",
    "RDF": "omex-metadata",
}


def sedml_entries(content: bytes) -> dict[str, bool]:
    """The SED-ML files that a manifest lists, each with whether it is a master file."""
    try:
        root = parse_xml(content, MANIFEST)
        for element in root.iterfind("*[@master]"):  # some tools write Python's True
            element.set("master", element.get("master", "").lower())
        manifest = from_element(root, source=MANIFEST)
        if not isinstance(manifest, Manifest):
            raise ReadError("this is no OMEX manifest", MANIFEST)
    except ReadError as error:
        warn(f"The manifest cannot be read: {error}")
        return {}
    entries = {}
    for entry in manifest.contents:
        if "sed-ml" in entry.format or "sedml" in entry.format:
            # A leading slash is the archive's root.
            if name := normalise(entry.location.lstrip("/")):
                entries[name] = bool(entry.master)
            else:
                warn(f"The manifest's {entry.location!r} leads out of the archive, and is ignored.")
    return entries


def _format(location: str, content: bytes) -> str:
    if content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<") and (
        standard := _STANDARDS.get(root_element(content[:16_384]))
    ):
        return _COMBINE + standard
    media_type = mimetypes.guess_type(location)[0] or "application/octet-stream"
    return f"http://purl.org/NET/mediatypes/{media_type}"


def create_archive(
    folder: str | os.PathLike[str], path: str | os.PathLike[str], *, master: Iterable[str] = ()
) -> None:
    """Pack a folder as a COMBINE archive. The same files always give the same bytes.

    `master` names the files to open first; by default, the experiments that the folder would run.
    Hidden files, and links that lead out of the folder, are left out.
    """
    if not os.path.isdir(folder):
        raise ArgumentError(f"{os.fspath(folder)} is not a folder")
    source = Folder(Path(folder))
    names = [
        name
        for name in source.locations
        if name != MANIFEST
        and not Path(name).name.startswith(".")
        and Path(folder, name).resolve() != Path(path).resolve()
    ]
    masters = [master] if isinstance(master, str) else list(master) or source.experiments
    if missing := [name for name in masters if name not in names]:
        raise ArgumentError(f"the master file {missing[0]!r} is not in {os.fspath(folder)}")
    contents = [
        Content(location=".", format=_COMBINE + "omex"),
        Content(location=MANIFEST, format=_COMBINE + "omex-manifest"),
    ]
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as packed:

        def add(name: str, content: bytes | str) -> None:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            packed.writestr(entry, content, zipfile.ZIP_DEFLATED)

        for name in names:
            content = source.read(name)
            add(name, content)
            contents.append(
                Content(location=name, format=_format(name, content), master=name in masters)
            )
        add(MANIFEST, documents.to_xml(Manifest(contents=contents)))
