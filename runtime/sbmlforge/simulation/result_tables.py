"""Tables as CSV, as aligned text and as HTML. Names from a model stay text in each."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from sbmlforge_bindings.support.atomic import replacing

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MOST_ROWS = 12
_MOST_COLUMNS = 8
_GAP = "..."


def _csv_cell(cell: object) -> str:
    if isinstance(cell, float):
        return repr(float(cell))
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")):
        cell = f"'{cell}"  # a spreadsheet would run it as a formula
    if any(mark in cell for mark in ',;"\t\r\n'):
        return '"{}"'.format(cell.replace('"', '""'))
    return cell


def csv_lines(header: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """The lines of a CSV table. Numbers keep all their digits."""
    yield ",".join(map(_csv_cell, header)) + "\n"
    for row in rows:
        yield ",".join(map(_csv_cell, row)) + "\n"


def write_csv(
    path: str | os.PathLike[str], header: Sequence[str], rows: Iterable[Iterable[object]]
) -> None:
    """Write a CSV file. A failure leaves an earlier file intact."""
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        file.writelines(csv_lines(header, rows))


def _ends(count: int, most: int) -> list[int | None]:
    """The first and last few positions, with None for those between."""
    if count <= most:
        return [*range(count)]
    return [*range(most // 2), None, *range(count - most // 2, count)]


def excerpt(
    corner: str,
    labels: Sequence[str] | NDArray[np.float64],
    columns: Sequence[str],
    values: NDArray[np.float64],
    most_rows: int = _MOST_ROWS,
) -> list[list[str]]:
    """The corners of a labelled table as text, header first."""
    shown = _ends(len(columns), _MOST_COLUMNS)
    table = [[corner, *(_GAP if j is None else columns[j] for j in shown)]]
    for i in _ends(len(labels), most_rows):
        if i is None:
            table.append([_GAP] * len(table[0]))
            continue
        label = f"{labels[i]:.6g}" if isinstance(labels[i], float) else str(labels[i])
        table.append([label, *(_GAP if j is None else f"{values[i, j] + 0:.6g}" for j in shown)])
    return table


def as_text(caption: str, table: Sequence[Sequence[str]]) -> str:
    """A table with aligned columns, under its caption."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in table]
    text = "\n".join([caption, *lines])
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text)


def as_html(caption: str, table: Sequence[Sequence[str]]) -> str:
    """A table for a notebook. Its first row and first column are headings."""
    from html import escape

    def cell(tag: str, text: str) -> str:
        return f"<{tag}>{escape(text)}</{tag}>"

    head = "".join(cell("th", text) for text in table[0])
    body = "".join(
        f"<tr>{cell('th', row[0])}{''.join(cell('td', text) for text in row[1:])}</tr>"
        for row in table[1:]
    )
    lines = "".join(cell("p", line) for line in caption.splitlines())
    return f"<div>{lines}<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"


class Tabular:
    """Shows an object as a table, in a terminal and in a notebook."""

    __slots__ = ()

    def _display(self) -> tuple[str, list[list[str]]]:
        """The caption and the cells."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return as_text(*self._display())

    def _repr_html_(self) -> str:
        return as_html(*self._display())
