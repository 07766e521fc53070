"""The syntax and range of attribute values."""

from __future__ import annotations

import re
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any
from xml.parsers import expat

from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.meta import Attribute

_ID_HELP = "an id: letters, digits and underscores, with no digit first"
_NAME_HELP = "an XML id: letters, digits and any of _-. with a letter or underscore first"
_KINDS = {"boolean": "true or false", "integer": "a whole number", "double": "a number"}
_VALUES_LISTED = 8


def is_id(text: object) -> bool:
    """Whether a text has the syntax of an SId."""
    return isinstance(text, str) and text.isidentifier() and text.isascii()


def split_name(name: object) -> tuple[str, str]:
    """The namespace and local name of lxml's `{namespace}name`."""
    namespace, _, local = str(name).rpartition("}")
    return namespace[1:], local


def quoted(value: object) -> str:
    """A value from a file, cut to fit in a message."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def is_xml_id(text: Any) -> bool:
    if is_id(text):
        return True
    if not isinstance(text, str) or not re.fullmatch(r"(?![-.0-9])[-.:\w\x80-\ud7ff]+", text):
        return False
    if text.isascii():
        return True
    try:
        # SBML cites the early editions of XML 1.0, whose list of letters expat still has.
        expat.ParserCreate().Parse(f"<{text}/>", True)
    except expat.ExpatError:
        return False
    return True


def _names_an_sid(attribute: Attribute) -> bool:
    return attribute.type.endswith(("SId", "SIdRef"))


def choices(attribute: Attribute, version: str) -> list[str]:
    values = (member.value for member in attribute.enum or ())
    return [v for v in values if version in attribute.value_versions.get(v, (version,))]


def acceptor(attribute: Attribute, version: str, whole: bool) -> Callable[[Any], bool] | None:
    """A test of whether a field's value suits its attribute; None if any value does."""
    if attribute.many:
        one = acceptor(attribute._replace(many=False), version, whole)
        return one and (lambda values: all(map(one, values)))
    if attribute.enum is not None:
        return choices(attribute, version).__contains__
    if attribute.kind == "boolean":
        return (True, False).__contains__
    if attribute.kind != "string":
        return lambda value: _is_in_range(value, attribute, whole)
    if _names_an_sid(attribute):
        return is_id
    if attribute.type in ("ID", "IDREF"):
        return is_xml_id
    if attribute.pattern is not None:
        pattern = re.compile(attribute.pattern)
        return lambda text: isinstance(text, str) and pattern.fullmatch(text) is not None
    return None


def _is_in_range(value: Any, attribute: Attribute, whole: bool) -> bool:
    is_number = type(value) is float or isinstance(value, Real)
    if not is_number:
        return False
    if (whole or attribute.kind == "integer") and not isinstance(value, Integral) and value % 1:
        return False
    below = attribute.minimum is not None and value < attribute.minimum
    return not below and not (attribute.maximum is not None and value > attribute.maximum)


def complaint(attribute: Attribute, value: object, version: str, whole: bool) -> str:
    """The sentence that says why a value does not suit its attribute."""
    if value == "":
        return f"Its attribute {attribute.name} is empty."
    start = f"{attribute.name}={quoted(value)} is not"
    if attribute.enum is not None:
        known = choices(attribute, version)
        if len(known) <= _VALUES_LISTED:
            return f"{start} one of {', '.join(known)}."
        return f"{start} a {attribute.type} of {version}.{suggestion(str(value)[:60], known)}"
    if attribute.kind in _KINDS:
        wanted = _KINDS["integer" if whole else attribute.kind]
        if attribute.minimum is not None:
            wanted += f" of at least {attribute.minimum:g}"
        if attribute.maximum is not None:
            wanted += f" up to {attribute.maximum:g}"
        return f"{start} {'a list, each item ' * attribute.many}{wanted}."
    if _names_an_sid(attribute):
        return f"{start} {_ID_HELP}."
    if attribute.type in ("ID", "IDREF"):
        return f"{start} {_NAME_HELP}."
    return f"{start} of the form {attribute.pattern}." if attribute.pattern else f"{start} allowed."
