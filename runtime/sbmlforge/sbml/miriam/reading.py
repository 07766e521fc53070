"""RDF to terms and history."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable
from datetime import UTC, datetime

from lxml import etree

from sbmlforge_bindings.sbml import SBase
from sbmlforge_bindings.support import limits

from ...errors import LimitError, SbmlforgeWarning
from . import rdf
from .values import Creator, History, Qualifier, Term, as_qualifier

# For each field, the local names that vCard 3 and vCard 4 give it.
_VCARD = {
    "given_name": ("Given", "given-name"),
    "family_name": ("Family", "family-name"),
    "full_name": ("FN", "fn"),
    "email": ("EMAIL", "hasEmail", "email"),
    "organization": ("Orgname", "organization-name"),
}


def terms(element: SBase, qualifier: Qualifier | str | None = None) -> list[Term]:
    """An element's links to outside resources, in the file's order; all, or one qualifier's."""
    found = _terms(_statements(element), 0)
    wanted = None if qualifier is None else as_qualifier(qualifier)
    return [term for term in found if wanted in (None, term.qualifier)]


def history(element: SBase) -> History | None:
    """An element's creators and dates, or None if it has none."""
    statements = _statements(element)
    creators = [
        _creator(item)
        for statement in statements
        if statement.tag in rdf.CREATORS
        # Some files give a plain name in place of a bag of cards.
        for item in statement.findall("*/rdf:li", rdf.NAMESPACES) or [statement]
    ]
    created, modified = [
        [date for s in statements if s.tag == tag and (date := _date(s))]
        for tag in (rdf.CREATED, rdf.MODIFIED)
    ]
    found = History(
        creators=[creator for creator in creators if creator != Creator()],
        created=created[0] if created else None,
        modified=modified,
    )
    return None if found == History() else found


def _statements(element: SBase) -> list[etree._Element]:
    if element.annotation is None:
        return []
    described = rdf.descriptions(element.annotation.view(), element.metaid)
    return [statement for description in described for statement in description]


def _terms(statements: Iterable[etree._Element], depth: int) -> list[Term]:
    if depth > limits.max_object_depth:
        raise LimitError(
            f"The terms of an annotation are nested deeper than the limit of "
            f"{limits.max_object_depth} levels (limits.max_object_depth)."
        )
    found = []
    for statement in statements:
        if statement.tag in rdf.QUALIFIERS:
            items = [statement, *statement.iterfind("*/rdf:li", rdf.NAMESPACES)]
            resources = [uri for item in items if (uri := item.get(rdf.name("rdf:resource")))]
            nested = _terms(statement.iterfind("*/*"), depth + 1)
            found.append(Term(rdf.QUALIFIERS[statement.tag], resources, nested))
    return found


def _text(element: etree._Element | None) -> str | None:
    pieces = () if element is None else element.itertext(etree.Element)
    return " ".join("".join(pieces).split()) or None


def _creator(card: etree._Element) -> Creator:
    if card.find("*") is None:
        return Creator(full_name=_text(card))
    return Creator(
        **{
            field: _text(next(card.iter([f"{{*}}{name}" for name in names]), None))
            for field, names in _VCARD.items()
        }
    )


def _date(statement: etree._Element) -> datetime | None:
    text = _text(statement) or ""
    if re.fullmatch(r"\d{4}(-\d\d)?", text):  # the format allows a year or a month alone
        text = f"{text}-01-01"[:10]
    try:
        date = datetime.fromisoformat(text)
    except ValueError:
        if text:
            message = f"Line {statement.sourceline}: {text[:40]!r} is no date, and is left out."
            warnings.warn(message, SbmlforgeWarning, stacklevel=4)
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
