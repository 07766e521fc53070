"""Deals with what a document holds that its own version of SED-ML has no place for."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.sedml import SedDocument
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import walk
from sbmlforge_bindings.support.parsing import parse_xml

from .. import documents
from ..errors import UnsupportedError
from .notices import warn
from .trees import local_name, namespace

# Read from where the reader leaves them: the first is from a draft of L1V4, and the second often
# comes in NuML's namespace.
_UNDERSTOOD = ("listOfRemainingDimensions", "dimensionDescription")
# Passing over an entry of these would change the numbers.
_ESSENTIAL = ("ListOfChanges", "ListOfSetValues", "ListOfSubTasks", "ListOfAppliedDimensions")


def repaired(document: SedDocument) -> SedDocument:
    """The document to run: in the latest version if it uses later features than it declares."""
    strays = list(_strays(document))
    if strays:
        latest = _as_latest(document)
        if len(remaining := list(_strays(latest))) < len(strays):
            warn(f"The document says {document.version_name}, but uses later features of SED-ML.")
            document, strays = latest, remaining
    for holder, what in strays:
        if holder in _ESSENTIAL and what.startswith("<"):
            raise UnsupportedError(f"{what} is no element that {holder} may hold")
        warn(f"{what} is not valid on {holder}, and is ignored.")
    return document


def _strays(document: SedDocument) -> Iterator[tuple[str, str]]:
    """Each unknown element or attribute, or ill-typed value, after the class that holds it."""
    for obj in walk(document):
        if obj.extras is None:
            continue
        for name, value in obj.extras.attributes.items():
            if not name.startswith("{"):
                yield type(obj).__name__, f'{name}="{value}"'
        for xml in obj.extras.elements:
            element = xml.view()
            name = local_name(element.tag)
            own = isinstance(element.tag, str) and namespace(element) in (document.namespace, "")
            if own and name not in _UNDERSTOOD:
                yield type(obj).__name__, f"<{name}>"


def _as_latest(document: SedDocument) -> SedDocument:
    *_, latest = meta.modules()["sedml"].versions.values()
    root = parse_xml(documents.to_xml(document))
    for element in list(root.iter(f"{{{document.namespace}}}*")):
        element.tag = f"{{{latest.namespace}}}{local_name(element.tag)}"
    root.set("version", str(latest.selectors["version"]))
    return documents.load(documents.from_element(root, source=document.source), SedDocument)
