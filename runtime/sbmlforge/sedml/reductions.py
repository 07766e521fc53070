"""The aggregation functions of KiSAO, which a variable names in its `dimensionTerm`."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .calculation import Array


def _length(x: Array) -> Any:
    return np.count_nonzero(~np.isnan(x), axis=-1)


def _variance(x: Array) -> Any:
    return np.nanvar(x, axis=-1)


def _standard_error(x: Array) -> Any:
    return np.sqrt(np.nanvar(x, axis=-1, ddof=1) / _length(x))


# Each works on the last axis and ignores NaN. Its terms: ignoring NaN, then NaN in, NaN out.
_FUNCTIONS: Mapping[tuple[int, int], Callable[[Array], Any]] = {
    (825, 841): lambda x: np.nanmean(x, axis=-1),
    (826, 842): lambda x: np.sqrt(_variance(x)),
    (827, 843): _standard_error,
    (828, 830): lambda x: np.fmax.reduce(x, axis=-1, initial=np.nan),
    (829, 840): lambda x: np.fmin.reduce(x, axis=-1, initial=np.nan),
    (844, 845): lambda x: np.nansum(x, axis=-1),
    (846, 847): lambda x: np.nanprod(x, axis=-1),
    (848, 849): lambda x: np.nancumsum(x, axis=-1),
    (850, 851): lambda x: np.nancumprod(x, axis=-1),
    (852, 853): lambda x: np.count_nonzero(np.nan_to_num(x), axis=-1),
    (854, 855): _length,
    (856, 857): lambda x: np.nanmedian(x, axis=-1),
    (858, 859): _variance,
}
TERMS = {term: (f, term == terms[0]) for terms, f in _FUNCTIONS.items() for term in terms}
CUMULATIVE = (848, 849, 850, 851)
"""These keep the axes that they run along."""
_LENGTH = 855


def reduce(
    term: int, values: Array, axes: Collection[int], present: NDArray[np.bool_] | None = None
) -> Array:
    """Apply a function over several axes at once. Padding, where `present` is false, is skipped."""
    function, ignores_nan = TERMS[term]
    order = [axis for axis in range(values.ndim) if axis not in axes] + sorted(axes)
    moved = values.transpose(order)
    kept = values.ndim - len(axes)
    rows = moved.reshape((*moved.shape[:kept], math.prod(moved.shape[kept:])))
    real = np.ones(rows.shape, bool) if present is None else present.transpose(order)
    real = real.reshape(rows.shape)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", RuntimeWarning)  # NaN is the answer for an empty set
        result = np.asarray(real.sum(axis=-1) if term == _LENGTH else function(rows), dtype=float)
    spoilt = np.isnan(rows) & real & (not ignores_nan and term != _LENGTH)
    if term in CUMULATIVE:
        result[np.logical_or.accumulate(spoilt, axis=-1) | ~real] = np.nan
        return result.reshape(moved.shape).transpose(np.argsort(order))
    return np.where(spoilt.any(axis=-1) | ~real.any(axis=-1), np.nan, result)
