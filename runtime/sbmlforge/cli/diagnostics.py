"""Shows diagnostics in a terminal, each above its line of the source."""

from __future__ import annotations

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path

import typer

from sbmlforge_bindings.support.decoding import to_utf8
from sbmlforge_bindings.support.files import decompress, read_bytes

from ..errors import Error
from ..validation import Diagnostic, Diagnostics
from ..validation.diagnostic import SEVERITIES
from .console import plain

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}
_REPEATS_SHOWN = {"error": 5, "warning": 2, "info": 1}
_LINES_LISTED = 8
_WIDTH = 110
_TAG_LINES = 20
_MATH_LINES = 2000


def show(results: Sequence[tuple[Path, Diagnostics]], every: bool) -> None:
    """Print the diagnostics of some files: errors first, and the repeats of a rule together."""
    for path, found in results:
        lines_of = cache(_source_lines)
        groups: defaultdict[tuple[str, str], list[Diagnostic]] = defaultdict(list)
        for diagnostic in sorted(found, key=lambda d: SEVERITIES.index(d.severity)):
            groups[diagnostic.severity, diagnostic.rule].append(diagnostic)
        for (severity, _), group in groups.items():
            shown = _REPEATS_SHOWN[severity]
            shown = len(group) if every or len(group) == shown + 1 else shown
            for diagnostic in group[:shown]:
                _echo("\n".join(_entry(diagnostic, lines_of)))
            if rest := group[shown:]:
                _echo(typer.style(_repeats(rest), dim=True))
            _echo("")
        verdict = "invalid" if found.errors else "valid"
        styled = typer.style(verdict, fg="red" if found.errors else "green", bold=True)
        _echo(f"{plain(str(path))}: {styled}" + (f", {found.summary()}" if found else ""))
    if len(results) > 1:
        invalid = sum(bool(found.errors) for _, found in results)
        total = Diagnostics(d for _, found in results for d in found).summary()
        _echo(f"\n{len(results)} files, {invalid} invalid: {total}")


def _echo(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    typer.echo(text.encode(encoding, "backslashreplace").decode(encoding))


def _entry(diagnostic: Diagnostic, lines_of: Callable[[str], list[str]]) -> Iterator[str]:
    file, line = diagnostic.file or "", diagnostic.line
    place = plain(f"{file}:{line}" if line else file)
    label = f"{diagnostic.severity} {plain(diagnostic.rule)}"
    label = typer.style(label, fg=_COLOURS[diagnostic.severity], bold=True)
    where = f"{diagnostic.where}: " if diagnostic.where else ""
    yield f"{place}: {label}: {plain(where + diagnostic.message)}"
    if line and line <= len(lines := lines_of(file)):
        for number, source in _passages(diagnostic, lines, line):
            text, start, end = _excerpt(source, diagnostic.value)
            marked = typer.style(text[start:end], bold=True, underline=True)
            yield f"{typer.style(f'{number:>7} |', dim=True)} {text[:start]}{marked}{text[end:]}"


def _passages(diagnostic: Diagnostic, lines: list[str], line: int) -> Iterator[tuple[int, str]]:
    """The start tag that ends on a line, and the place in its math that has the value."""
    first = line
    while first > max(1, line - _TAG_LINES) and "<" not in lines[first - 1]:
        first -= 1
    yield first, " ".join(text.strip() for text in lines[first - 1 : line])
    if diagnostic.value and getattr(diagnostic.subject, "math", None) is not None:
        name = re.compile(rf">\s*{re.escape(diagnostic.value)}\s*<")
        for number, text in enumerate(lines[line : line + _MATH_LINES], line + 1):
            if name.search(text):
                yield number, text
            if name.search(text) or "math>" in text:
                return


def _excerpt(line: str, value: str | None) -> tuple[str, int, int]:
    """The part of a line around a value, and where in it the value stands."""
    line = line.strip()
    match = re.search(rf"""["'>]\s*({re.escape(value)})\s*["'<]""", line) if value else None
    at, length = (match.start(1), len(match[1])) if match else (0, 0)
    first = max(0, min(at - _WIDTH // 2, len(line) - _WIDTH)) if at + length > _WIDTH else 0
    head, tail = "..." * (first > 0), "..." * (first + _WIDTH < len(line))
    start = at - first + len(head)
    return plain(head + line[first : first + _WIDTH] + tail), start, start + length


def _repeats(rest: Sequence[Diagnostic]) -> str:
    lines = list(dict.fromkeys(str(d.line) for d in rest if d.line))
    listed = ", ".join(lines[:_LINES_LISTED]) + ", ..." * (len(lines) > _LINES_LISTED)
    where = f", on line{'s' * (len(lines) > 1)} {listed}" if lines else ""
    return f"  and {len(rest)} more of {plain(rest[0].rule)}{where} (--all shows them)"


def _source_lines(file: str) -> list[str]:
    try:
        content = decompress(read_bytes(file), file) if Path(file).is_file() else b""
        text = to_utf8(content, file)[0].decode("utf-8", "replace")
    except (Error, OSError):
        return []
    return re.split(r"\r\n?|\n", text)
