"""The elements of a Deviser file, with checked access to their attributes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from ..model import Place, SchemaError

_XML_NAME = re.compile(r"[^\W\d][\w.-]*")
_TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


@dataclass(frozen=True)
class Node:
    element: etree._Element
    file: str

    @property
    def tag(self) -> str:
        return str(self.element.tag).rpartition("}")[2]

    @property
    def place(self) -> Place:
        return Place(self.file, self.element.sourceline)

    def fault(self, cause: str) -> SchemaError:
        return SchemaError(self.place, cause)

    def all(self, *path: str) -> list[Node]:
        """The descendants along a path of element names."""
        found = self.element.iterfind("/".join(f"{{*}}{step}" for step in path))
        return [Node(element, self.file) for element in found]

    def first(self, *path: str) -> Node | None:
        return next(iter(self.all(*path)), None)

    def text(self, name: str) -> str:
        """An attribute's value. Deviser's editor writes an unset one as empty."""
        return self.element.get(name, "").strip()

    def need(self, name: str) -> str:
        if value := self.text(name):
            return value
        raise self.fault(f"<{self.tag}> needs the attribute {name!r}")

    def xml_name(self, name: str) -> str:
        """An attribute that names an XML element or attribute; empty if left out."""
        value = self.text(name)
        if value and not _XML_NAME.fullmatch(value):
            raise self.fault(f"{name}={value!r} is not an XML name")
        return value

    def name(self) -> str:
        self.need("name")
        return self.xml_name("name")

    def flag(self, name: str, default: bool = False) -> bool:
        value = self.text(name)
        if value and value.lower() not in _TRUTH:
            raise self.fault(f"{name}={value!r} is neither true nor false")
        return _TRUTH.get(value.lower(), default)

    def count(self, name: str, default: int) -> int:
        value = self.text(name)
        if value and not re.fullmatch(r"[0-9]{1,9}", value):
            raise self.fault(f"{name}={value!r} is not a whole number")
        return int(value) if value else default


def parse(path: Path) -> Node:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        root = Node(etree.fromstring(path.read_bytes(), parser), str(path))
    except OSError as error:
        raise SchemaError(Place(str(path)), error.strerror or str(error)) from error
    except etree.XMLSyntaxError as error:
        raise SchemaError(Place(str(path), error.lineno), f"malformed XML: {error.msg}") from error
    if root.tag != "package":
        raise root.fault(f"a Deviser file starts with <package>, not <{root.tag}>")
    return root
