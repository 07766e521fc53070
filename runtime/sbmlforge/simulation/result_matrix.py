"""A matrix with named rows and columns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._extras import require
from .result import position
from .result_tables import Tabular, excerpt

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import DTypeLike, NDArray


@dataclass(eq=False, repr=False)
class Matrix(Tabular):
    """`matrix["S1", "R1"]` is an entry, and `numpy.asarray(matrix)` all of them."""

    values: NDArray[np.float64]
    rows: list[str]
    columns: list[str]

    def __getitem__(self, key: tuple[str, str]) -> float:
        row, column = key
        return float(self.values[position(row, self.rows, "row"), position(column, self.columns)])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def to_pandas(self) -> pd.DataFrame:
        """A data frame with the same labels."""
        require("pandas", "Export to pandas")
        import pandas as pd

        return pd.DataFrame(self.values, index=self.rows, columns=self.columns, copy=True)

    def table(self) -> tuple[list[str], Iterator[list[object]]]:
        """A header, and rows that start with their labels."""
        rows = ([id_, *row.tolist()] for id_, row in zip(self.rows, self.values, strict=True))
        return ["id", *self.columns], rows

    def _display(self) -> tuple[str, list[list[str]]]:
        caption = f"Matrix: {len(self.rows)} x {len(self.columns)}"
        return caption, excerpt("", self.rows, self.columns, self.values)
