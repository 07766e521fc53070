"""Choosing the reader of a data file."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from sbmlforge_bindings.support.files import decompress

from ...errors import UnsupportedError
from .dataset import Dataset

if TYPE_CHECKING:
    from sbmlforge_bindings.sedml import DataDescription

_FORMATS = ("csv", "tsv", "numl", "hdf5")


def read_dataset(description: DataDescription, content: bytes) -> Dataset:
    """The whole array in `content`, which is the file that `description` names."""
    from . import hdf5, numl, text
    from .description import declared_layout

    kind = _format(description, content)
    layout = declared_layout(description)
    if kind == "numl":
        return numl.read(description.source, content, layout)
    if kind == "hdf5":
        return hdf5.read(description, content, layout)
    return text.read(description, content, layout, "\t" if kind == "tsv" else ",")


def _format(description: DataDescription, content: bytes) -> str:
    if description.format:
        name = re.split(r"[:/]", description.format.strip().lower())[-1].partition(".")[0]
        if name not in _FORMATS:
            raise UnsupportedError(
                f"data description {description.id!r} has the format {description.format!r}; "
                f"the known ones are urn:sedml:format: with {', '.join(_FORMATS)}"
            )
        return name
    # The default is NuML, but a file that is plainly something else has one meaning too.
    if content.startswith(b"\x89HDF"):
        return "hdf5"
    head = decompress(content, description.source)[:256].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    return "numl" if head.startswith(b"<") else "csv"
