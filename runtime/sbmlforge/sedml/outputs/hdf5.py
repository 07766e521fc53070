"""`reports.h5`, in the layout that BioSimulators tools write and read."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.atomic import replacing

from ..calculation import check_size
from .inputs import Array
from .tables import Column


class Stored(NamedTuple):
    location: str
    id: str
    output: sedml.Output
    columns: Sequence[Column]


def write_reports(path: Path, reports: Iterable[Stored]) -> None:
    """A group for each SED-ML file, and in it an array of shape (data sets, ...) per output."""
    import h5py

    text = h5py.string_dtype()
    # Through a Python file, so that a full disk is an OSError and not a crash on closing.
    with (
        replacing(path) as temporary,
        open(temporary, "w+b") as stream,
        h5py.File(stream, "w", libver=("v108", "v110")) as file,  # 1.8 allows long attributes
    ):
        for location, id_, output, columns in reports:
            parts = location.split("/")
            for depth in range(1, len(parts) + 1):
                name = "/".join(parts[:depth])
                file.require_group(name).attrs.update(uri=name, combineArchiveLocation=name)
            uri = f"{location}/{id_}"
            array = _stacked([column.values for column in columns])
            options = {"compression": "gzip", "compression_opts": 1} if array.size else {}
            attributes = file.create_dataset(uri, data=array, **options).attrs
            attributes.update(_type=f"Sed{type(output).__name__}", uri=uri, sedmlId=id_)
            if output.name:
                attributes["sedmlName"] = output.name
            lists = {
                "Ids": [column.id for column in columns],
                "Labels": [column.label for column in columns],
                "Names": [column.name for column in columns],
                "DataTypes": ["float64"] * len(columns),
                "Shapes": [",".join(map(str, column.values.shape)) for column in columns],
            }
            for key, values in lists.items():
                attributes.create(f"sedmlDataSet{key}", values, shape=len(values), dtype=text)


def _stacked(arrays: Sequence[Array]) -> Array:
    """Smaller arrays fill a corner of their slot, and the rest is NaN. So is text."""
    depth = max([1, *(array.ndim for array in arrays)])
    shapes = [array.shape + (1,) * (depth - array.ndim) for array in arrays]
    full = (len(arrays), *np.max(shapes or [(0,)], axis=0).tolist())
    if math.prod(full) > 10 * sum(array.size for array in arrays):  # nearly all would be padding
        check_size(math.prod(full), "a report in reports.h5")
    stack = np.full(full, np.nan)
    for slot, array, shape in zip(stack, arrays, shapes, strict=True):
        if array.dtype.kind not in "OU":
            slot[tuple(map(slice, shape))] = array.reshape(shape)
    return stack
