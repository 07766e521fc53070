"""From the names in schemas to Python's."""

from __future__ import annotations

import keyword
import re
import unicodedata

_WORD = re.compile(r"[A-Z]+s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*(?:D(?![a-z]))?|\d+")


def _ascii(name: str) -> str:
    return unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()


def snake(name: str) -> str:
    """`hasOnlySubstanceUnits` as `has_only_substance_units`, and `kisaoID` as `kisao_id`."""
    text = "_".join(_WORD.findall(_ascii(name))).lower() or "value"
    return f"n{text}" if text[0].isdigit() else text


def pascal(name: str) -> str:
    """`listOfSpecies` as `ListOfSpecies`. Capitals inside the name stay."""
    text = "".join(part[:1].upper() + part[1:] for part in re.split(r"[\W_]+", _ascii(name)))
    return text if text[:1].isalpha() else f"Type{text}"


def plural(name: str) -> str:
    if re.search(r"[^aeiou]y$", name):
        return name[:-1] + "ies"
    if name.endswith(("ss", "x", "ch", "sh")):
        return name + "es"
    return name if name.endswith("s") else name + "s"


def unused(name: str, taken: set[str] | frozenset[str]) -> str:
    """`name`, with underscores added until it is neither taken nor a keyword."""
    while name in taken or keyword.iskeyword(name):
        name += "_"
    return name
