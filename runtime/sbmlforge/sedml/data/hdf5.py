"""HDF5 files as datasets."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._extras import require
from ...errors import Error, LimitError, ModelError, ReadError
from .dataset import MAX_VALUES, Dataset, Dimension
from .description import Layout

if TYPE_CHECKING:
    from sbmlforge_bindings.sedml import DataDescription


def read(description: DataDescription, content: bytes, layout: Layout) -> Dataset:
    require("hdf5", f"Reading {description.source}")
    import h5py

    arrays: dict[str, Any] = {}

    def collect(path: str, item: Any) -> None:
        numeric = isinstance(item, h5py.Dataset) and item.dtype.kind in "fiub"
        # Not `is_scale`: on a damaged attribute, the HDF5 library frees its memory twice there.
        if numeric and "DIMENSION_SCALE" not in str(item.attrs.get("CLASS")):
            arrays[path] = item

    try:
        with h5py.File(io.BytesIO(content), "r") as file:
            file.visititems(collect)  # follows no links to other files
            return _dataset(description, arrays, layout)
    except Error:
        raise
    except Exception as error:  # h5py maps the faults of a damaged file to many kinds
        raise ReadError(f"cannot read this as HDF5: {error}", description.source) from error


def _dataset(description: DataDescription, arrays: dict[str, Any], layout: Layout) -> Dataset:
    """The only array, the one that the description names, or else all of them, stacked."""
    file = description.source
    wanted = {*layout.value_names, description.id, description.name}
    named = {p: a for p, a in arrays.items() if wanted & {p, f"/{p}", p.rpartition("/")[2]}}
    chosen = named or arrays
    shapes = {array.shape for array in chosen.values()}
    first = next(iter(chosen.values()), None)
    stacked = len(shapes) == 1 and first is not None and len(layout.levels) == first.ndim + 1
    if first is None or (len(chosen) > 1 and not stacked):
        raise ModelError(
            f"{file} has {len(chosen)} arrays of numbers; give the atomicDescription the path of "
            f"one as its name: {', '.join(list(chosen)[:8])}"
        )
    if any(array.external or array.is_virtual for array in chosen.values()):
        raise ReadError("the array keeps its values in another file, which is not read", file)
    size = sum(array.size or 0 for array in chosen.values())
    if size > MAX_VALUES:
        raise LimitError(f"{file} holds {size:,} values; the limit is {MAX_VALUES:,}")

    dimensions = [_dimension(first, axis, file) for axis in range(first.ndim)]
    values = np.stack([np.asarray(array[()], dtype=float) for array in chosen.values()])
    if stacked:
        short = tuple(path.rpartition("/")[2] for path in chosen)
        dimensions.insert(0, Dimension((), tuple(chosen), short))
    else:
        values = values[0, ...]
    if layout.levels and len(layout.levels) != values.ndim:
        raise ModelError(
            f"the array in {file} has {values.ndim} dimensions, but data description "
            f"{description.id!r} gives {len(layout.levels)}"
        )
    for axis, level in enumerate(layout.levels):
        found = dimensions[axis]
        dimensions[axis] = Dimension(level.names or found.names, found.index, found.aliases)
    return Dataset(file, values, tuple(dimensions))


def _dimension(array: Any, axis: int, file: str) -> Dimension:
    """An axis is indexed by its dimension scale, by a report's data sets, or by position."""
    size = array.shape[axis]
    names = (array.dims[axis].label,) if array.dims[axis].label else ()
    if len(array.dims[axis]):
        scale = array.dims[axis][0]
        if scale.shape != (size,) or scale.external or scale.is_virtual:
            raise ReadError(f"the dimension scale {scale.name} does not fit its array", file)
        numeric = scale.dtype.kind in "fiub"
        return Dimension(names, tuple(map(float, scale[()])) if numeric else _strings(scale[()]))
    ids = _strings(array.attrs.get("sedmlDataSetIds", ()))
    if axis == 0 and len(ids) == size:
        return Dimension(names, ids, _strings(array.attrs.get("sedmlDataSetLabels", ()))[:size])
    return Dimension(names, tuple(map(float, range(size))))


def _strings(values: Any) -> tuple[str, ...]:
    return tuple(v.decode(errors="replace") if isinstance(v, bytes) else str(v) for v in values)
