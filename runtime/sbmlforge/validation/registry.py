"""How rules are declared, and where they are found."""

from __future__ import annotations

import importlib
import importlib.util
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError
from .diagnostic import SEVERITIES, Diagnostic, Fault, Severity

if TYPE_CHECKING:
    from .context import Context

Check = Callable[[Any, "Context"], Iterable[str | Fault] | None]
Phase = Callable[["Context", Sequence[Diagnostic]], Iterable[Diagnostic]]
_C = TypeVar("_C", bound=Check)
_P = TypeVar("_P", bound=Phase)


@dataclass(frozen=True)
class Rule:
    """A function that checks each object of some classes, under a number."""

    number: str
    summary: str
    module: str
    """The format or package whose versions are meant."""
    classes: tuple[type, ...]
    severities: Mapping[str, Severity]
    """For each version in which the rule holds."""
    check: Check


@dataclass
class Rulebook:
    """All that is declared for one format or package."""

    rules: list[Rule] = field(default_factory=list)
    phases: list[Phase] = field(default_factory=list)
    unchecked: dict[str, str] = field(default_factory=dict)
    """The reason, by number."""


_books: defaultdict[str, Rulebook] = defaultdict(Rulebook)
_SUBPACKAGES = {"sbml": ("core", "units")}


def rulebook(module: str) -> Rulebook:
    """The rules of a format or package. They load on first use."""
    for name in _SUBPACKAGES.get(module, (module,)):
        if importlib.util.find_spec(f"{__package__}.{name}") is not None:
            importlib.import_module(f"{__package__}.{name}")
    return _books[module]


def rule(
    number: str,
    summary: str,
    *,
    on: type | tuple[type, ...],
    versions: str = "",
    severity: str = "error",
) -> Callable[[_C], _C]:
    """Make a rule of a function `(obj, context)` that yields a message or `Fault` per breach.

    The function is called for each object of the classes `on`. `versions` takes names, levels
    and ranges (`"L2V2-L2V5 L3V1"`), and `severity` may vary by version (`"warning error@L2"`).
    To run a rule of your own, pass the function to `validate(rules=...)`.
    """
    classes = on if isinstance(on, tuple) else (on,)

    def declare(check: _C) -> _C:
        built_in = check.__module__.startswith(f"{__package__}.")
        module = module_of(number) if built_in else _module_of_classes(classes)
        severities = _severities(module, versions, severity)
        declared = Rule(number, summary, module, classes, severities, check)
        vars(check).setdefault("_rules", []).append(declared)
        if built_in:
            _books[module].rules.append(declared)
        return check

    return declare


def rules_of(function: object) -> list[Rule]:
    """The rules that `rule` made of a function; none for anything else."""
    found = getattr(function, "_rules", None)
    return found if isinstance(found, list) else []


def not_checked(numbers: str, reason: str) -> None:
    """Record why some numbers of a specification are never reported."""
    for number in numbers.split():
        _books[module_of(number)].unchecked[number] = reason


def second_phase(module: str) -> Callable[[_P], _P]:
    """Run a function after all rules, on each document that uses a package."""

    def declare(phase: _P) -> _P:
        _books[module].phases.append(phase)
        return phase

    return declare


def versions_in(module: str, text: str) -> list[str]:
    """The versions that names, levels and ranges stand for; all for an empty text."""
    known = list(meta.modules()[module].versions)

    def positions(word: str) -> list[int]:
        found = [i for i, name in enumerate(known) if word in (name, name.partition("V")[0])]
        if not found:
            raise ArgumentError(f"{module} has no version {word!r}.{suggestion(word, known)}")
        return found

    chosen: list[str] = []
    for word in text.replace(",", " ").split() or ["-"]:
        first, dash, last = word.partition("-")
        last = last if dash else first
        start = positions(first)[0] if first else 0
        chosen += known[start : positions(last)[-1] + 1 if last else None]
    return chosen


def _severities(module: str, versions: str, text: str) -> dict[str, Severity]:
    found: dict[str, Severity] = dict.fromkeys(versions_in(module, versions), "error")
    for word in text.split():
        name, _, where = word.partition("@")
        severity = next((known for known in SEVERITIES if known == name), None)
        if severity is None:
            raise ArgumentError(f"A severity is error, warning or info, not {name!r}.")
        found.update({v: severity for v in versions_in(module, where) if v in found})
    return found


def module_of(number: str) -> str:
    """The format or package that a rule's number belongs to."""
    return number.rpartition("-")[0] or "sbml"


def _module_of_classes(classes: Sequence[type]) -> str:
    if not classes or not all(hasattr(cls, "_class_name") for cls in classes):
        raise ArgumentError("`on` takes classes of the bindings, such as sbmlforge.sbml.Species.")
    return meta.info(classes[0]).module
