"""Lists every rule. `python -m sbmlforge.validation.catalogue` prints docs/rules.md."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from sbmlforge_bindings.support import meta

from .diagnostic import SEVERITIES
from .registry import module_of, rulebook

_INTRODUCTION = """\
# Rules

Every rule that [validation](validation.md) checks. This page is generated: after a change to a
rule or a schema, run `python -m sbmlforge.validation.catalogue > docs/rules.md`.

A package's versions are its own. SBML numbers from 80000 up are not in the specifications. They
are libSBML's, except 80001 and 80401.
"""
_OF_ATTRIBUTES = {
    "missing": "{} is present.",
    "type": "{} is of its type.",
    "target": "{} names an element of the right kind.",
    "blank": "{} is not empty.",
    "unique": "{} is unique.",
    "version": "{} appears only in the versions that have it.",
    "value": "{} has the value that the package lays down.",
}
_OF_CHILDREN = {
    "missing": "{} is present.",
    "repeated": "{} appears at most once.",
    "empty": "{} is not empty.",
}
_OF_CLASSES = {
    "attributes": "{} has the attributes it needs, and no others.",
    "coreAttributes": "{} has no core attributes but those of every element.",
    "elements": "{} holds only its own kinds of element.",
    "coreElements": "{} holds no core elements but notes and annotation.",
    "namespace": "{} is in its proper namespace.",
    "order": "{} has its children in order.",
    "empty": "{} is not empty.",
    "missing": "{} has all that it requires.",
    "repeated": "{} repeats no child that it may have only once.",
}
_SUBJECTS_SHOWN = 3


@dataclass
class Entry:
    """All that is checked under one number."""

    severities: dict[str, str] = field(default_factory=dict)
    """By version."""
    statements: dict[str, dict[str, None]] = field(default_factory=dict)
    """Each sentence, with the subjects that may stand in its `{}`."""

    def add(self, versions: Iterable[tuple[str, str]], sentence: str, subject: str = "") -> None:
        for version, severity in versions:
            self.severities.setdefault(version, severity)
        self.statements.setdefault(sentence, {})[subject] = None

    @property
    def summary(self) -> str:
        return " ".join(
            sentence.replace("{}", _subject(list(subjects))) if any(subjects) else sentence
            for sentence, subjects in self.statements.items()
        )


def _subject(names: list[str]) -> str:
    if len(names) > _SUBJECTS_SHOWN:
        return f"Each of {', '.join(names[:_SUBJECTS_SHOWN])} and the like"
    return names[0] if len(names) == 1 else f"Each of {', '.join(names[:-1])} and {names[-1]}"


def entries(module: str) -> dict[str, Entry]:
    """The rules of a format or package, by number."""
    found: defaultdict[str, Entry] = defaultdict(Entry)
    for declared in rulebook(module).rules:
        found[declared.number].add(declared.severities.items(), declared.summary)
    for by_version, versions, sentence, subject in _structural(module):
        for version, joined in by_version.items():
            for number in joined.split("+"):
                if version in versions and number != "none" and module_of(number) == module:
                    found[number].add([(version, "error")], sentence, subject)
    return dict(sorted(found.items()))


@cache
def numbers() -> frozenset[str]:
    """The number of every rule, whether it is checked or has a reason not to be."""
    return frozenset(
        n for name in meta.modules() for n in (*entries(name), *rulebook(name).unchecked)
    )


_Structural = tuple[dict[str, str], Iterable[str], str, str]
"""The numbers by version, the versions that have the subject, the sentence, and the subject."""


def _structural(module: str) -> Iterator[_Structural]:
    description = meta.modules()[module]
    for kind, numbers in description.rules.items():
        kind, _, about = kind.partition(".")
        sentences, subject = _OF_CLASSES, "Each element"
        if about or kind not in _OF_CLASSES:
            sentences, subject = _OF_ATTRIBUTES, f"Each `{about}`" if about else "Each attribute"
        yield dict(numbers), description.versions, sentences[kind], subject
    for name, table in meta.tables(module).items():
        bases = [meta.info(cls) for cls in table.cls.__mro__[1:2] if hasattr(cls, "_class_name")]
        for kind, numbers in table.rules.items():
            if all(base.rules.get(kind) != numbers for base in bases):
                yield dict(numbers), table.versions, _OF_CLASSES[kind], f"`{name}`"
        for attribute in table.attributes:
            if attribute.module == module and all(attribute not in b.attributes for b in bases):
                for kind, numbers in attribute.rules.items():
                    versions = description.versions if kind == "version" else attribute.versions
                    subject = f"`{name}.{attribute.name}`"
                    yield dict(numbers), versions, _OF_ATTRIBUTES[kind], subject
        for child in table.children:
            if child.module == module and all(child not in base.children for base in bases):
                subject = f"`{name}.{next(iter(child.tags))}`" if child.field else f"`{name}`"
                for kind, numbers in child.rules.items():
                    versions = child.required if kind == "missing" else child.versions
                    yield dict(numbers), versions, (_OF_CLASSES | _OF_CHILDREN)[kind], subject


def _span(chosen: list[str], known: list[str]) -> str:
    """Such as `L2V1-L2V3, L3V2`."""
    runs: list[list[str]] = []
    for position, version in enumerate(known):
        if version in chosen:
            if not position or known[position - 1] not in chosen:
                runs.append([])
            runs[-1].append(version)
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def _severity(entry: Entry, known: list[str]) -> str:
    groups = {s: [v for v in known if entry.severities.get(v) == s] for s in SEVERITIES}
    return "; ".join(
        severity if versions == known else f"{severity} in {_span(versions, known)}"
        for severity, versions in groups.items()
        if versions
    )


def _section(module: str) -> Iterator[str]:
    description = meta.modules()[module]
    yield from (f"## {description.title}", "", "| rule | severity | what must hold |")
    yield "| --- | --- | --- |"
    for number, entry in entries(module).items():
        summary = entry.summary.replace("|", "\\|")
        yield f"| {number} | {_severity(entry, list(description.versions))} | {summary} |"
    reasons: defaultdict[str, list[str]] = defaultdict(list)
    for number, reason in sorted(rulebook(module).unchecked.items()):
        reasons[reason].append(number)
    if reasons:
        yield from ("", "| never reported | reason |", "| --- | --- |")
        yield from (f"| {', '.join(numbers)} | {reason} |" for reason, numbers in reasons.items())
    yield ""


def page() -> str:
    """The text of docs/rules.md."""
    known = meta.modules()
    # Each format, followed by its packages.
    names = sorted(known, key=lambda n: (known[n].host or n, known[n].host is not None, n))
    sections = [line for name in names if entries(name) for line in _section(name)]
    return "\n".join([_INTRODUCTION, *sections])


if __name__ == "__main__":
    sys.stdout.write(page())
