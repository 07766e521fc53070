"""Reading tables of delimited text as people and spreadsheets save them."""

from __future__ import annotations

import csv
import io
import math
import re
import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from sbmlforge_bindings.support.decoding import marked_encoding
from sbmlforge_bindings.support.files import decompress

from .errors import ReadError, SbmlforgeWarning

_MISSING = frozenset(
    {"", "#n/a", "#n/a n/a", "#na", "n/a", "na", "null", "nan", "-nan"}
    | {"1.#ind", "-1.#ind", "1.#qnan", "-1.#qnan"}
)
_NUMBER = re.compile(r"[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|inf(inity)?)", re.ASCII | re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ]\d{3})+([.,]\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)
_TORN = re.compile(r"[-+\d]+(e[-+]?\d+)?\s*[;\t|]\s*[-+\d]+", re.ASCII | re.I)  # of 0,5;1,5
_SHEET_ERROR = re.compile(r"#(N/?A\b|[A-Z/0]{3,}[!?])")  # #N/A, #DIV/0!: cells, not comments
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\u200b": None})
_DELIMITERS = ",\t;| "
_SAMPLE = 200  # rows that decide the delimiter and the header


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Without the empty cells at the end."""


@dataclass(frozen=True)
class Table:
    """A header and rows of text. Cells become numbers on request, so unused ones may be words."""

    file: str
    names: list[str]
    rows: list[Row]
    decimal_comma: bool

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row].cells
        return cells[column] if column < len(cells) else ""

    def number(self, row: int, column: int) -> float:
        """The value of a cell: NaN where it is missing, and a ReadError where it is unclear."""
        text = self.text(row, column)
        if text.lower() in _MISSING:
            return math.nan
        if _NUMBER.fullmatch(text):
            if ("." if self.decimal_comma else ",") not in text:
                return float(text.replace(",", "."))
            fault = "may have a decimal mark or a thousands separator: write numbers as 1234.5"
        elif _GROUPED.fullmatch(text):
            fault = "has a thousands separator: write numbers as 1234.5"
        else:
            fault = "is not a number; leave the cell empty for a missing value"
        cause = f"{text!r} in column {self.names[column]!r} {fault}"
        raise ReadError(cause, self.file, self.rows[row].line)

    def numbers(self, column: int) -> list[float]:
        return [self.number(row, column) for row in range(len(self.rows))]


def read_table(
    content: bytes, file: str, delimiter: str = ",", expected: Collection[str] = ()
) -> Table:
    """Parse a table. `delimiter` is the likely one, and `expected` names help find the header."""
    text = _decode(content, file).translate(_TYPOGRAPHY)
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])', text):  # a spreadsheet's own hint
        delimiter, text = declared[1], text[declared.end() :]
    lines = io.StringIO(text, newline=None).readlines()
    delimiter = max(delimiter + _DELIMITERS, key=lambda d: _plausibility(lines, d))
    try:
        rows = list(_rows(lines, delimiter))
    except csv.Error as error:
        raise ReadError(f"this is not a table: {error}", file) from error
    if not any(_has_number(row) for row in rows):
        raise ReadError("the table has no numbers", file)
    header = _header(rows, expected) or _commented_header(lines, rows[0], delimiter)
    if header is None:
        raise ReadError("the table has no header row that names its columns", file, rows[0].line)
    body = [row for row in rows if row.line > header.line]
    while body and not _has_number(body[0]) and _has_word(body[0]):
        skipped = body.pop(0)
        message = f"{file}:{skipped.line}: skipped a row of words below the header"
        warnings.warn(message, SbmlforgeWarning, stacklevel=2)
    _check_rows(header, body, file)
    return Table(file, header.cells, body, _has_decimal_commas(body, delimiter))


def _decode(content: bytes, file: str) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ReadError("this is a workbook or a zip file: save the table as CSV", file)
    content = decompress(content, file)
    encoding = marked_encoding(content) or "utf-8-sig"
    if encoding == "utf-8-sig" and b"\0" in content[:4]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding).rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise ReadError(f"the text is not valid {encoding.upper()}", file) from error
    # Numbers read the same in every legacy code page. Only a name can come out wrong.
    message = f"{file} is not UTF-8, and was read as Windows-1252"
    warnings.warn(message, SbmlforgeWarning, stacklevel=3)
    return content.decode("cp1252", errors="replace")


def _is_comment(line: str) -> bool:
    text = line.lstrip()
    return text.startswith("#") and not _SHEET_ERROR.match(text)


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    kept = ("\n" if _is_comment(line) else line for line in lines)
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    for record in reader:
        cells = [cell.strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(reader.line_num, cells)


def _plausibility(lines: list[str], delimiter: str) -> tuple[int, int]:
    """The right delimiter gives the most numbers, and then the most rows of one width."""
    try:
        rows = list(islice(_rows(lines, delimiter), _SAMPLE))
    except csv.Error:
        return -1, 0
    cells = [cell for row in rows for cell in row.cells]
    numbers = sum(bool(_NUMBER.fullmatch(cell)) - bool(_TORN.fullmatch(cell)) for cell in cells)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return numbers, max(widths.values(), default=0)


def _has_number(row: Row) -> bool:
    return any(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell) for cell in row.cells)


def _is_word(cell: str) -> bool:
    return not (cell.lower() in _MISSING or _NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _has_word(row: Row) -> bool:
    return any(map(_is_word, row.cells))


def _header(rows: list[Row], expected: Collection[str]) -> Row | None:
    """The row with the most expected names, or else the first that is as wide as the data."""
    sample = rows[:_SAMPLE]
    widths = Counter(len(row.cells) for row in sample if _has_number(row))
    width = widths.most_common(1)[0][0] if widths else 0
    leading = []
    for row in sample:
        if _has_number(row) and not _has_word(row):
            break
        leading.append(row)
    if width == 1:
        leading.reverse()  # a title is as wide as a header here, and comes first

    def merit(row: Row) -> tuple[int, bool]:
        return sum(cell in expected for cell in row.cells), len(row.cells) >= width

    return max(leading, key=merit, default=None)


def _commented_header(lines: list[str], first: Row, delimiter: str) -> Row | None:
    """The header as NumPy and gnuplot write it: `# time, S1`."""
    if first.line > 1 and _is_comment(above := lines[first.line - 2]):
        for row in _rows([above.lstrip("# \t")], delimiter):
            if len(row.cells) == len(first.cells):
                return Row(first.line - 1, row.cells)
    return None


def _check_rows(header: Row, body: list[Row], file: str) -> None:
    if not body:
        raise ReadError("the table has no rows below its header", file, header.line)
    words = [row for row in body if _is_word(row.cells[0])]
    if words and 2 * len(words) < len(body):
        # A total or a second header would pass for data in the other columns.
        cause = f"{words[0].cells[0]!r} stands among the numbers of the first column"
        raise ReadError(f"{cause}: remove the row, or start it with #", file, words[0].line)
    for row in body:
        if len(row.cells) > len(header.cells):
            raise ReadError(
                f"the row has {len(row.cells)} cells, but the header on line {header.line} has "
                f"{len(header.cells)}; decimal commas need quotes, or semicolons between cells",
                file,
                row.line,
            )


def _has_decimal_commas(body: list[Row], delimiter: str) -> bool:
    commas = [c for row in body for c in row.cells if "," in c and _NUMBER.fullmatch(c)]
    if any(not _THOUSANDS.fullmatch(cell) for cell in commas):
        return True
    # 1,234 alone could be either, but semicolons are what decimal-comma locales write.
    points = (c for row in body for c in row.cells if "." in c and _NUMBER.fullmatch(c))
    return bool(commas) and delimiter == ";" and not any(points)
