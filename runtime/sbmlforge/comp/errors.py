"""The error of a composition that cannot be carried out."""

from __future__ import annotations

from collections.abc import Sequence

from sbmlforge_bindings.support.objects import Element

from ..errors import ModelError


class CompositionError(ModelError):
    """A composed model that has no flat form, with the submodels that lead to the fault."""

    def __init__(
        self,
        cause: str,
        chain: Sequence[str] = (),
        file: str | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause, tuple(chain), file, line)
        self.cause = cause
        self.chain = tuple(chain)
        """The ids of the submodels, from the main model inwards."""
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        place = f"line {place}" if self.line and not self.file else place
        inside = f"in submodel {' > '.join(self.chain)}" if self.chain else ""
        return ": ".join(part for part in (place, inside, self.cause) if part)


class Breach(CompositionError):
    """A `CompositionError` that a numbered rule forbids, so that validation can report it."""

    rule = ""
    subject: Element | None = None
    value: str | None = None


def breach(
    rule: str, cause: str, subject: Element, file: str | None, value: str | None = None
) -> Breach:
    error = Breach(cause, (), file, subject.line)
    error.rule, error.subject, error.value = rule, subject, value
    return error


def within(error: Breach, chain: Sequence[str]) -> Breach:
    """The same fault, met through a chain of submodels."""
    placed = Breach(error.cause, chain, error.file, error.line)
    placed.rule, placed.subject, placed.value = error.rule, error.subject, error.value
    placed.__cause__ = error.__cause__
    return placed
