"""The elements and attributes of Level 1, copied under their Level 2 names."""

from __future__ import annotations

import copy
import warnings
from typing import Any

from lxml import etree

from sbmlforge_bindings.support import limits
from sbmlforge_bindings.support.markup import XHTML
from sbmlforge_bindings.support.values import parse_double

from ...errors import LimitError, SbmlforgeWarning
from ...units.algebra import KINDS

LEVEL_2 = "http://www.sbml.org/sbml/level2/version4"
SBML = f"{{{LEVEL_2}}}"

Element = etree._Element

_TAGS = {"specie": "species", "specieReference": "speciesReference", "annotations": "annotation"}
_RULES = frozenset(
    {
        "parameterRule",
        "compartmentVolumeRule",
        "speciesConcentrationRule",
        "specieConcentrationRule",
    }
)
_RULE_KINDS = {"scalar": "assignmentRule", "rate": "rateRule"}
_TARGETS = dict.fromkeys(("name", "compartment", "species", "specie"), "variable")
_ATTRIBUTES = {
    "compartment": {"name": "id", "volume": "size"},
    "species": {"name": "id", "units": "substanceUnits"},
    "speciesReference": {"specie": "species"},
    **{tag: {"name": "id"} for tag in ("model", "unitDefinition", "parameter", "reaction")},
    **dict.fromkeys(_RULE_KINDS.values(), _TARGETS),
}
_UNIT_SPELLINGS = {"liter": "litre", "liters": "litre", "meter": "metre", "celsius": "kelvin"}


def warn(element: Element, message: str) -> None:
    warn_at(element.sourceline, message)


def warn_at(line: int | None, message: str) -> None:
    place = f", line {line}" if line else ""
    warnings.warn(f"SBML Level 1{place}: {message}", SbmlforgeWarning, stacklevel=2)


def at_line_of(source: Element, element: Element) -> Element:
    if source.sourceline:
        line = min(source.sourceline, 65534)  # all that libxml2 has room for
        element.sourceline = line  # type: ignore[misc]
    return element


def add(parent: Element, tag: str, **attributes: str) -> Element:
    """A new last child, which takes its parent's line."""
    return at_line_of(parent, etree.SubElement(parent, SBML + tag, attributes))


def renamed(root: Element) -> Element:
    """A copy of a Level 1 tree in Level 2's words. Formulas stay text for now."""
    own = etree.QName(root).namespace
    prefixes = {prefix: uri for prefix, uri in root.nsmap.items() if prefix and uri != own}
    nsmap: dict[Any, str] = {None: LEVEL_2, **prefixes}
    new = etree.Element(SBML + "sbml", dict(root.items()), nsmap)
    new.set("level", "2")
    new.set("version", "4")
    _copy_children(root, at_line_of(root, new), own, 1)
    _respell_units(new)
    return new


def _copy_children(source: Element, target: Element, own: str | None, depth: int) -> None:
    if depth > limits.max_object_depth:
        raise LimitError(
            f"Line {source.sourceline}: elements are nested deeper than the limit of "
            f"{limits.max_object_depth} levels (limits.max_object_depth)."
        )
    for child in source:
        if not isinstance(child.tag, str) or etree.QName(child).namespace != own:
            target.append(copy.deepcopy(child))
            continue
        tag = etree.QName(child).localname
        attributes = dict(child.items())
        if tag in _RULES and attributes.get("type", "scalar").strip() in _RULE_KINDS:
            tag = _RULE_KINDS[attributes.pop("type", "scalar").strip()]
        elif tag in _RULES:
            tag = "algebraicRule"  # with no usable formula, so that the rule is not passed over
            attributes = {"formula": f"rule of unknown type {attributes['type']}"}
        tag = _TAGS.get(tag, tag)
        names = _ATTRIBUTES.get(tag, {})
        attributes = {names.get(name, name): value for name, value in attributes.items()}
        new = at_line_of(child, etree.SubElement(target, SBML + tag, attributes))
        if tag in ("notes", "annotation"):
            _copy_markup(child, new, own)
            continue
        _copy_children(child, new, own, depth + 1)
        if tag == "compartment" and "size" not in attributes:
            new.set("size", "1")
        elif tag == "speciesReference":
            _divide_stoichiometry(new)
        elif tag.startswith("listOf") and not len(new):
            target.remove(new)


def _copy_markup(source: Element, target: Element, own: str | None) -> None:
    target.text = source.text
    target.extend([copy.deepcopy(child) for child in source])
    if target.tag != SBML + "notes":
        return
    # Level 1 files often leave out XHTML's namespace, or have bare text. Level 2 allows neither.
    for element in target.iterdescendants(etree.Element):
        if (name := etree.QName(element)).namespace in (own, None):
            element.tag = f"{{{XHTML}}}{name.localname}"
    if "".join([target.text or "", *[child.tail or "" for child in target]]).strip():
        content = list(target)
        wrapper = etree.SubElement(target, f"{{{XHTML}}}div", nsmap={None: XHTML})
        wrapper.text, target.text = target.text, None
        wrapper.extend(content)


def _divide_stoichiometry(reference: Element) -> None:
    written = reference.get("denominator")
    if written is None:
        return
    del reference.attrib["denominator"]
    numerator = reference.get("stoichiometry", "1")
    above, below = parse_double(numerator), parse_double(written)
    # A faulty fraction stays as text, which validation then reports as no number.
    quotient = repr(above / below) if above is not None and below else f"{numerator}/{written}"
    reference.set("stoichiometry", quotient)


def _respell_units(root: Element) -> None:
    """Level 1 takes base units in any case, and in American spelling."""
    defined = {definition.get("id") for definition in root.iter(SBML + "unitDefinition")}
    for element in root.iter(SBML + "*"):
        for name in ("kind", "units", "substanceUnits", "timeUnits"):
            written = element.get(name)
            if written is None or (name != "kind" and written in defined):
                continue
            kind = _UNIT_SPELLINGS.get(written.lower(), written.lower())
            if kind in KINDS:
                element.set(name, kind)
            if written.lower() == "celsius":
                warn(element, "The unit Celsius is labelled kelvin from here on. No value changes.")
