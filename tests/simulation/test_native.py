"""Kernels: the subset of Python that becomes machine code."""

import ast
import math

import numpy as np
import pytest

from sbmlforge.simulation.native import Floats, Int32s, Struct, kernel
from sbmlforge.simulation.native.translator import translate


class Tally(Struct):
    total: float
    count: int
    items: Floats


@kernel
def add_positive(tally: Tally, indices: Int32s, count: int) -> bool:
    for i in range(count - 1, -1, -1):
        if indices[i] < 0:
            break
        item = tally.items[1:][indices[i]]
        if not (item > 0 and item < math.inf):
            continue
        tally.total += math.sqrt(item)
        tally.count += 1
    return tally.count > 0


@kernel
def top_byte(x: int) -> int:
    return x * 3 >> 56


def test_a_kernel_shares_structs_and_arrays_with_python():
    tally = Tally(total=0.5, items=np.array([100.0, 4, -1, math.nan, 9, math.inf]))
    assert add_positive(tally, np.array([0, -1, 0, 1, 2, 3, 4], np.int32), 7) is True
    assert (tally.total, tally.count) == (5.5, 2)


def test_integers_wrap_and_shift_as_unsigned():
    assert top_byte(2**62) == 0xC0


@pytest.mark.parametrize("items", [np.zeros(4, np.float32), np.zeros(8)[::2]])
def test_an_array_that_a_kernel_would_misread_is_refused(items):
    with pytest.raises(TypeError, match="cannot use"):
        Tally(items=items)


def test_python_outside_the_subset_is_refused_with_its_line():
    source = ast.parse("def top_byte(x):\n    return [x]")
    with pytest.raises(TypeError, match=r":2: a kernel cannot contain `\[x\]`"):
        translate(source, globals())
