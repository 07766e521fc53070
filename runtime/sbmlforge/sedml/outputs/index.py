"""`index.html`: every output, warning and error of a run, on one page without scripts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import islice
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .tables import Table

_ROWS, _COLUMNS = 8, 12  # of a table's preview
_WHOLE = 40  # a table of at most this many rows is shown in full
_STYLE = """
:root { color-scheme: light dark; --line: #8884; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: break-word; }
h2 { border-bottom: 1px solid var(--line); margin-top: 2.5rem; }
h3 { margin: 2rem 0 .3rem; }
h3 small, .note { font-weight: normal; opacity: .7; }
img { max-width: 100%; background: white; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 13px; }
th, td { padding: .15rem .7rem; text-align: right; border-bottom: 1px solid var(--line);
  white-space: nowrap; }
.error, .warning { border-left: 4px solid; padding: .3rem .8rem; margin: .4rem 0;
  white-space: pre-wrap; }
.error { border-color: #d33; background: #d332; }
.warning { border-color: #d90; background: #d902; }
"""


@dataclass
class Entry:
    """One output."""

    id: str
    name: str | None
    notes: str
    pictures: list[Path] = field(default_factory=list)
    tables: list[tuple[Path, Table]] = field(default_factory=list)
    error: str | None = None


@dataclass
class Section:
    """One SED-ML file."""

    location: str
    notes: str = ""
    entries: list[Entry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: Mapping[str, str] = field(default_factory=dict)


def page(
    root: Path, title: str, sections: Sequence[Section], warnings: Sequence[str], files: list[Path]
) -> str:
    """`files` are those of the run as a whole."""
    entries = [entry for section in sections for entry in section.entries]
    failed = sum(entry.error is not None for entry in entries)
    counts = [f"{len(entries) - failed} of {_count(len(entries), 'output')} written"]
    if errors := failed + sum(len(section.errors) for section in sections):
        counts.append(_count(errors, "error"))
    if warned := len(warnings) + sum(len(section.warnings) for section in sections):
        counts.append(_count(warned, "warning"))
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f"<h1>{escape(title)}</h1>",
        f"<p>{', '.join(counts)}. {_links(root, files)}</p>",
        *_messages("warning", warnings),
    ]
    if len(sections) > 1:
        items = (
            f'<li><a href="#s{i}">{escape(s.location)}</a></li>' for i, s in enumerate(sections)
        )
        lines.append(f"<ul>{''.join(items)}</ul>")
    for number, section in enumerate(sections):
        if len(sections) > 1 or section.location != title:
            lines.append(f'<h2 id="s{number}">{escape(section.location)}</h2>')
        lines += _notes(section.notes)
        lines += _messages("error", (f"{k}: {v}" if k else v for k, v in section.errors.items()))
        lines += _messages("warning", section.warnings)
        for entry in sorted(section.entries, key=lambda entry: not entry.pictures):
            lines += _entry(root, entry)
    return "\n".join([*lines, "</body>\n</html>\n"])


def _entry(root: Path, entry: Entry) -> Iterator[str]:
    also = f" <small>{escape(entry.id)}</small>" if entry.name not in (None, "", entry.id) else ""
    yield f"<h3>{escape(entry.name or entry.id)}{also}</h3>"
    yield from _notes(entry.notes)
    if entry.error is not None:
        yield from _messages("error", [f"Not written: {entry.error}"])
    if shown := next((path for path in entry.pictures if path.suffix != ".pdf"), None):
        yield f'<img src="{_url(root, shown)}" alt="{escape(entry.name or entry.id)}">'
    if entry.pictures:
        yield f"<p>{_links(root, entry.pictures)}</p>"
    for path, table in entry.tables:
        yield from _preview(table)
        size = f"{_count(table.size, 'row')}, {_count(len(table.header), 'column')}"
        yield f'<p>{_links(root, [path])} <span class="note">{size}</span></p>'


def _preview(table: Table) -> Iterator[str]:
    def row(tag: str, cells: Sequence[Any]) -> str:
        texts = [f"{c:.6g}" if isinstance(c, float) else str(c) for c in cells[:_COLUMNS]]
        texts += ["…"] * (len(cells) > _COLUMNS)
        return f"<tr>{''.join(f'<{tag}>{escape(text)}</{tag}>' for text in texts)}</tr>"

    count = table.size if table.size <= _WHOLE else _ROWS
    yield f'<div class="scroll"><table>{row("th", table.header)}'
    yield from (row("td", cells) for cells in islice(table.rows(), count))
    if count < table.size:
        yield row("td", ["⋮"] * len(table.header))
    yield "</table></div>"


def _messages(kind: str, messages: Iterable[str]) -> list[str]:
    return [f'<p class="{kind}"><b>{kind.title()}:</b> {escape(text)}</p>' for text in messages]


def _notes(text: str) -> list[str]:
    return [f'<p class="note">{escape(text)}</p>'] if text.strip() else []


def _links(root: Path, paths: Iterable[Path]) -> str:
    return " ".join(f'<a href="{_url(root, path)}">{escape(path.name)}</a>' for path in paths)


def _url(root: Path, path: Path) -> str:
    return quote(path.relative_to(root).as_posix())


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
