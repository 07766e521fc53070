"""What a rule finds, and what the user is told."""

from __future__ import annotations

import html
from collections import Counter
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, get_args

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)


@dataclass(frozen=True, slots=True)
class Fault:
    """One finding of a rule. A rule may yield a bare message in its place."""

    message: str
    at: object = None
    """The object at fault, if it is not the one that the rule was called with."""
    value: object = None
    """The offending value."""
    _: KW_ONLY
    severity: Severity | None = None
    """In place of the rule's own."""
    line: int | None = None
    """In place of the object's own."""
    file: str | None = None
    """In place of the document's own."""


Faults = Iterator[str | Fault]
"""What a rule's function gives."""


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One breach of one rule."""

    rule: str
    """The specification's number, such as `20601` or `comp-20101`."""
    severity: Severity
    message: str
    line: int | None = None
    """None in a document that was built in memory."""
    element: str = ""
    """The element at fault, such as `kineticLaw of reaction 'R1'`."""
    value: str | None = None
    """The offending value, where there is one."""
    file: str | None = None
    submodel: str | None = None
    """For a fault that shows only in the flattened model: the submodel that brought it in."""
    subject: object = field(default=None, compare=False, repr=False)
    """The object at fault."""

    @property
    def where(self) -> str:
        """The element, with its submodel if it has one."""
        return f"{self.element} in submodel {self.submodel!r}" if self.submodel else self.element

    def __str__(self) -> str:
        if self.file:
            place = f"{self.file}:{self.line}: " if self.line else f"{self.file}: "
        else:
            place = f"line {self.line}: " if self.line else ""
        where = f"{self.where}: " if self.where else ""
        return f"{place}{self.severity} {self.rule}: {where}{self.message}"


class Diagnostics(list[Diagnostic]):
    """A list of diagnostics that prints one to a line, and shows as a table in a notebook."""

    @property
    def errors(self) -> Diagnostics:
        """Those of severity `error`. A document without any is valid."""
        return Diagnostics(found for found in self if found.severity == "error")

    def summary(self) -> str:
        """The counts, such as `1 error, 2 warnings`."""
        counts = Counter(found.severity for found in self)
        nouns = {"error": "error", "warning": "warning", "info": "note"}
        parts = [f"{n} {nouns[s]}{'s' * (n != 1)}" for s in SEVERITIES if (n := counts[s])]
        return ", ".join(parts) or "no problems"

    def __str__(self) -> str:
        return "\n".join([*map(str, self), self.summary()])

    def _repr_html_(self) -> str:
        def row(tag: str, *cells: object) -> str:
            start = f'<{tag} style="text-align:left">'
            return f"<tr>{''.join(f'{start}{html.escape(str(c))}</{tag}>' for c in cells)}</tr>"

        if not self:
            return f"<p>{self.summary()}</p>"
        shown = sorted(self, key=lambda found: SEVERITIES.index(found.severity))[:_TABLE_ROWS]
        rows = [row("th", "line", "severity", "rule", "element", "message")]
        rows += [row("td", d.line or "", d.severity, d.rule, d.where, d.message) for d in shown]
        cut = f"; the first {_TABLE_ROWS} are shown" if len(self) > _TABLE_ROWS else ""
        return f"<table>{''.join(rows)}</table><p>{self.summary()}{cut}</p>"


_TABLE_ROWS = 100
