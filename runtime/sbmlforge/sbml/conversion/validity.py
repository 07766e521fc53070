"""The last step: the result must be as valid as the original was.

Versions differ in many small rules. Validating the result covers them all without restating them.
"""

from __future__ import annotations

from lxml import etree

from sbmlforge_bindings.sbml import Document, SBase
from sbmlforge_bindings.support.markup import Xml
from sbmlforge_bindings.support.meta import modules
from sbmlforge_bindings.support.objects import Element

from ...validation import Diagnostic, validate
from .state import Conversion

# Rules that dropping one attribute satisfies, by the start of their numbers.
_DISPENSABLE = {
    "107": ("sbo_term", "SBO terms that {} does not allow there are dropped"),
    **dict.fromkeys(
        ("20507", "20508", "20509"), ("units", "Units that {} does not allow there are dropped")
    ),
    "20608": ("substance_units", "Units that {} does not allow there are dropped"),
}
_ANNOTATION = ("10401", "10402", "10403")  # on the namespaces of its top-level elements
_NOTES = "108"
_HOLDER = "{urn:sbmlforge:annotation}kept"


def _errors(document: Document) -> list[Diagnostic]:
    return [diagnostic for diagnostic in validate(document) if diagnostic.severity == "error"]


def check(original: Document, conversion: Conversion) -> None:
    errors = _errors(conversion.document)
    if [error for error in errors if _mend(error, conversion)]:
        errors = _errors(conversion.document)
    if not errors:
        return
    inherited = {error.rule for error in _errors(original)}
    first: dict[str, str] = {}
    for error in errors:
        if error.rule in inherited:
            continue
        message = first.setdefault(error.rule, error.message.rstrip("."))
        cause = f"The result breaks rule {error.rule} of {conversion.title} ({message})"
        at = error.subject if isinstance(error.subject, Element) else None
        if error.rule.startswith(_NOTES):
            conversion.lose(cause, at)
        else:
            conversion.refuse(cause.replace("breaks", "would break", 1), at)


def _mend(error: Diagnostic, conversion: Conversion) -> bool:
    subject = error.subject
    if error.rule in _ANNOTATION and isinstance(subject, SBase) and subject.annotation:
        subject.annotation = _nested(subject.annotation)
        loss = "Annotations without a namespace of their own move into an element <kept>"
        conversion.lose(loss, subject)
        return True
    for start, (field, loss) in _DISPENSABLE.items():
        if (
            error.rule.startswith(start)
            and isinstance(subject, Element)
            and hasattr(subject, field)
        ):
            setattr(subject, field, None)
            conversion.lose(loss.format(conversion.title), subject)
            return True
    return False


def _nested(annotation: Xml) -> Xml:
    """Move down a level each top-level element whose namespace is missing, SBML's, or repeated."""
    root = annotation.element()
    taken = {None, *[version.namespace for version in modules()["sbml"].versions.values()]}
    misplaced = []
    for child in root.iterchildren(etree.Element):
        namespace = etree.QName(child).namespace
        if namespace in taken:
            misplaced.append(child)
        taken.add(namespace)
    if misplaced:
        etree.SubElement(root, _HOLDER).extend(misplaced)
    return Xml(root)
