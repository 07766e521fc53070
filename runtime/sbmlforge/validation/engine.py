"""Runs the rules over a document."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from sbmlforge_bindings.support.documents import no_collection
from sbmlforge_bindings.support.root import Root

from ..documents import load
from ..errors import ArgumentError
from .context import Context
from .diagnostic import Diagnostic, Diagnostics, Fault, Severity
from .registry import Check, Rule, rulebook, rules_of
from .selection import check_patterns, patterns, selection
from .structure import check_structure

if TYPE_CHECKING:
    from sbmlforge_bindings.sbml import Document
    from sbmlforge_bindings.sedml import SedDocument

    from ..comp import Resolver


def validate(
    document: Document | SedDocument | str | os.PathLike[str],
    *,
    rules: Iterable[Check] = (),
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    resolver: Resolver | None = None,
) -> Diagnostics:
    """Check an SBML or SED-ML document or a COMBINE archive, and give all that is wrong with it.

    `rules` adds functions decorated with `rule`. `select` and `ignore` take numbers or their
    beginnings, such as `105` or `fbc-`. `resolver` finds the files that a composed model names,
    as it does for `flatten`.
    """
    rules, select, ignore = list(rules), patterns(select), patterns(ignore)
    check_patterns(select, rules)
    if isinstance(document, str | os.PathLike) and _is_archive(document):
        from .sedml.archives import validate_archive

        return validate_archive(document, rules=rules, select=select, ignore=ignore)
    own = [declared for function in rules for declared in _own_rules(function)]
    wanted = selection(select, ignore)
    root = load(document, Root)
    with no_collection():  # the collector would scan a large document again and again
        context = Context(root, resolver=resolver)
        phases = [phase for module in context.versions for phase in rulebook(module).phases]
        # A second phase must know of every error, even of one that the user ignores.
        chosen = [r for r in [*_rules(context), *own] if phases or wanted(r.number)]
        found = run_rules(context, chosen)
        for phase in phases:
            found += list(phase(context, found))
        return _in_order(d for d in found if wanted(d.rule))


def run_rules(root: Context, rules: Sequence[Rule] | None = None) -> list[Diagnostic]:
    """Check the structure of a document, and apply some rules or else all that it is under."""
    rules = _rules(root) if rules is None else rules
    source = root.document.source
    file = None if source is None else str(source)
    found = []

    def record(number: str, severity: Severity, fault: str | Fault, obj: object = None) -> None:
        if isinstance(fault, str):
            fault = Fault(fault)
        subject = obj if fault.at is None else fault.at
        found.append(
            Diagnostic(
                rule=number,
                severity=fault.severity or severity,
                message=fault.message,
                line=fault.line or getattr(subject, "line", None),
                element=root.describe(subject),
                value=None if fault.value is None else str(fault.value),
                file=fault.file or file,
                subject=subject,
            )
        )

    in_force = _in_force(rules, root)
    for context in (root, *root.models):
        for breach in check_structure(context):
            record(breach.number, "error", breach.fault)
        for declared, severity in in_force:
            check = declared.check
            objects: list[object] = context.all(declared.classes)
            for obj in objects:
                for fault in check(obj, context) or ():
                    record(declared.number, severity, fault, obj)
    return found


def _in_force(rules: Iterable[Rule], context: Context) -> list[tuple[Rule, Severity]]:
    version = context.versions.get
    return [(r, severity) for r in rules if (severity := r.severities.get(version(r.module, "")))]


def _rules(context: Context) -> list[Rule]:
    return [declared for module in context.versions for declared in rulebook(module).rules]


def _is_archive(path: str | os.PathLike[str]) -> bool:
    import zipfile

    if not (os.path.isdir(path) or zipfile.is_zipfile(path)):
        return False
    from .sedml.archives import holds_experiments

    return holds_experiments(path)


def _own_rules(function: Check) -> list[Rule]:
    if not (found := rules_of(function)):
        raise ArgumentError(f"{function!r} is no rule. Decorate it with `@rule`.")
    return found


def _in_order(found: Iterable[Diagnostic]) -> Diagnostics:
    """Without repeats, by file and line."""
    distinct = dict.fromkeys(found)
    files = {file: i for i, file in enumerate(dict.fromkeys(d.file for d in distinct))}
    return Diagnostics(sorted(distinct, key=lambda d: (files[d.file], d.line or 0)))
