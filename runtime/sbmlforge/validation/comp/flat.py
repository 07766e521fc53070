"""The second phase: the faults that show only once the submodels are merged."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sbmlforge_bindings.comp import Submodel
from sbmlforge_bindings.groups import Member

from ...comp.errors import Breach
from ...comp.flattening import MAX_OBJECTS, Flattening
from ...comp.resolvers import NotFetched
from ...errors import LimitError, UnsupportedError
from ..context import Context
from ..diagnostic import Diagnostic, Severity
from ..engine import run_rules
from ..registry import second_phase
from .composition import composition

# The specification has no number for a composition that is valid but cannot be flattened.
NOT_FLATTENED = "comp-90107"


@second_phase("comp")
def flattened_model(root: Context, found: Sequence[Diagnostic]) -> Iterator[Diagnostic]:
    model = root.document.model
    if model is None or not root.context_of(model).all(Submodel):
        return
    try:
        result = Flattening(*composition(root), MAX_OBJECTS)
    except Breach as error:
        if not any(_explains(earlier, error) for earlier in found):
            yield _diagnostic(error, error.rule, root)
        return
    except (LimitError, UnsupportedError) as error:
        yield _diagnostic(Breach(str(error), (), _file(root), model.line), "", root)
        return

    causes = {(id(fault.subject), fault.chain): fault for fault in result.faults}
    said = {(d.rule, id(d.subject)) for d in found}
    faulty = {id(d.subject) for d in found if d.severity == "error"}
    origins = result.origins()
    for diagnostic in run_rules(Context(result.document, flattened=True)):
        place = origins.get(id(diagnostic.subject))
        if place is None or id(place.obj) in faulty or (diagnostic.rule, id(place.obj)) in said:
            continue
        instance = place.instance
        cause = causes.get((id(place.obj), instance.chain))
        if cause is not None and diagnostic.value == f"{instance.prefix}{cause.value}":
            diagnostic = replace(diagnostic, message=cause.cause, value=cause.value)
        said.add((diagnostic.rule, id(place.obj)))  # once, however many instances there are
        yield replace(
            diagnostic,
            element=instance.definition.describe(place.obj),
            file=instance.definition.origin.location,
            submodel=" > ".join(instance.chain) or None,
            subject=place.obj,
        )
    for fault in {id(fault.subject): fault for fault in result.idle}.values():
        yield _diagnostic(fault, fault.rule, root)
    for fault in result.faults:
        if isinstance(fault.subject, Member) and id(fault.subject) not in faulty:
            faulty.add(id(fault.subject))
            yield _diagnostic(
                fault, "groups-20405" if fault.subject.id_ref else "groups-20406", root
            )


def _explains(earlier: Diagnostic, error: Breach) -> bool:
    """Whether the first phase has told of what stops the flattening."""
    if earlier.subject is error.subject and earlier.severity == "error":
        return True
    is_cause = earlier.severity == "error" or earlier.rule == "comp-20304"
    return is_cause and earlier.rule.startswith("comp-") and bool(error.rule)


def _file(root: Context) -> str | None:
    return composition(root).library.main.location


def _diagnostic(error: Breach, rule: str, root: Context) -> Diagnostic:
    severity: Severity = "error"
    message = error.cause
    if not rule or isinstance(error.__cause__, NotFetched):
        severity, message = "warning", f"The flat model was not checked. {message}"
    return Diagnostic(
        rule=rule or NOT_FLATTENED,
        severity=severity,
        message=message,
        line=error.line,
        element=root.describe(error.subject),
        value=error.value,
        file=error.file,
        submodel=" > ".join(error.chain) or None,
        subject=error.subject,
    )
