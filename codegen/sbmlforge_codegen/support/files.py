"""The bytes of a file, compressed or not."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import IO

from . import limits
from .atomic import replacing
from .errors import Error, LimitError, ReadError


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, as it is."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            return _bounded(file, name)
    except (OSError, ValueError) as error:
        if name.lstrip("\ufeff \r\n\t").startswith("<"):
            raise ReadError("this is XML text, not a path: use `parse` for it") from None
        cause = getattr(error, "strerror", None) or error
        raise ReadError(f"cannot open the file: {cause}", name) from error


def decompress(data: bytes, name: str | None) -> bytes:
    """Undo gzip, bzip2, xz or zip, which are told by their first bytes and not by the name."""
    try:
        if data.startswith(b"\x1f\x8b"):
            import gzip

            return _bounded(gzip.open(io.BytesIO(data)), name)  # type: ignore[arg-type]
        if data.startswith(b"BZh"):
            import bz2

            return _bounded(bz2.open(io.BytesIO(data)), name)
        if data.startswith(b"\xfd7zXZ\x00"):
            import lzma

            return _bounded(lzma.open(io.BytesIO(data)), name)
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _unzip(data, name)
    except Error:
        raise
    except Exception as error:  # the decompressors share no base class for their errors
        raise ReadError(f"the compressed file is damaged: {error}", name) from error
    return data


def _unzip(data: bytes, name: str | None) -> bytes:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [
            member
            for member in archive.namelist()
            if not member.endswith("/")
            and not member.startswith("__MACOSX/")
            and not member.rpartition("/")[2].startswith(".")
        ]
        documents = [m for m in members if m.lower().endswith((".xml", ".sbml", ".sedml"))]
        members = documents or members
        if len(members) != 1:
            listing = ", ".join(members[:5]) + (", ..." if len(members) > 5 else "")
            raise ReadError(
                f"the zip file holds {len(members)} documents ({listing}) where one is needed. "
                "Unpack it, or use `run` if it is a COMBINE archive",
                name,
            )
        with archive.open(members[0]) as file:
            return _bounded(file, name)


def _bounded(file: IO[bytes], name: str | None) -> bytes:
    chunks = []
    size = 0
    while chunk := file.read(2**20):
        size += len(chunk)
        check_size(size, name)
        chunks.append(chunk)
    return b"".join(chunks)


def check_size(size: int, name: str | None) -> None:
    if size > limits.max_file_bytes:
        raise LimitError(
            f"{name or '<text>'}: the XML is larger than the limit of "
            f"{limits.max_file_bytes:,} bytes (limits.max_file_bytes)"
        )


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    """Write atomically, compressed if the name ends in .gz, .bz2, .xz or .zip."""
    target = Path(path)
    suffix = target.suffix.lower()
    if suffix == ".gz":
        import gzip

        data = gzip.compress(data, compresslevel=6, mtime=0)
    elif suffix == ".bz2":
        import bz2

        data = bz2.compress(data)
    elif suffix == ".xz":
        import lzma

        data = lzma.compress(data)
    elif suffix == ".zip":
        import zipfile

        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(target.stem if "." in target.stem else f"{target.stem}.xml", data)
        data = buffer.getvalue()
    with replacing(target) as temporary:
        temporary.write_bytes(data)
