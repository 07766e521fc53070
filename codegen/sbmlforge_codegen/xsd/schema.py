"""An XSD and the local files it includes, as xsdata's objects with their places in the files."""

from __future__ import annotations

import dataclasses
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lxml import etree
from xsdata.codegen.parsers.schema import SchemaParser
from xsdata.exceptions import ConverterError, ConverterWarning, ParserError
from xsdata.formats.dataclass.parsers.handlers import LxmlEventHandler
from xsdata.models import xsd

from ..annotations import NAMESPACE, Annotations
from ..model import Place, SchemaError

XS = "http://www.w3.org/2001/XMLSchema"
MATHML = "http://www.w3.org/1998/Math/MathML"
_KINDS = {
    "type": ("simple_types", "complex_types"),
    "element": ("elements",),
    "attribute": ("attributes",),
    "group": ("groups",),
    "attribute group": ("attribute_groups",),
}


def parse_file(path: Path) -> etree._Element:
    """The root of a schema file, without comments."""
    parser = etree.XMLParser(
        resolve_entities="internal", no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(path.read_bytes(), parser, base_url=str(path))
    except OSError as error:
        raise SchemaError(Place(str(path)), f"cannot open the file: {error.strerror}") from None
    except etree.XMLSyntaxError as error:
        cause = (error.msg or "").rsplit(", line ", 1)[0]
        raise SchemaError(Place(str(path), error.lineno), f"not well-formed XML: {cause}") from None


class _Parser(SchemaParser):
    """Notes which element each object came from, for its line and its annotations."""

    def start_on(self, root: etree._Element) -> None:
        self.elements = list(root.iter())
        self.origins: dict[int, tuple[object, etree._Element]] = {}
        self.current = root

    def start(self, *args: Any, **kwargs: Any) -> None:
        self.current = self.elements[self.index]
        super().start(*args, **kwargs)

    def end(self, *args: Any, **kwargs: Any) -> Any:
        self.current = self.elements[self.indices[-1] - 1]
        obj = super().end(*args, **kwargs)
        self.origins.setdefault(id(obj), (obj, self.current))
        return obj


class Schema:
    """The global declarations of a schema, by kind and qualified name."""

    def __init__(self, path: Path) -> None:
        self._origins: dict[int, tuple[object, etree._Element]] = {}
        self._files: dict[etree._Element, tuple[Path, str]] = {}
        self.declared: dict[str, dict[tuple[str, str], Any]] = {kind: {} for kind in _KINDS}
        self.versions: Sequence[str] = ()
        self.top = self._load(path, None)
        self.namespace = self.top.target_namespace or ""

    def _load(self, path: Path, namespace: str | None) -> xsd.Schema:
        root = parse_file(path)
        if root.tag != f"{{{XS}}}schema":
            raise SchemaError(Place(str(path), root.sourceline), "the root is not an xs:schema")
        namespace = root.get("targetNamespace") or namespace or ""
        self._files[root] = (path, namespace)
        schema = self._parse(root, xsd.Schema)
        for kind, fields in _KINDS.items():
            for item in (item for field in fields for item in getattr(schema, field)):
                if not item.name:
                    raise self.error(item, f"a global {kind} needs a name")
                if self.declared[kind].setdefault((namespace, item.name), item) is not item:
                    raise self.error(item, f"the {kind} {item.name!r} is declared twice")
        for changed in (*schema.redefines, *schema.overrides):
            raise self.error(changed, "xs:redefine and xs:override are not supported")
        for link in (*schema.includes, *schema.imports):
            if id(link) in self._origins and getattr(link, "namespace", None) != MATHML:
                self._follow(link, path, namespace if isinstance(link, xsd.Include) else None)
        return schema  # type: ignore[no-any-return]

    def _follow(self, link: xsd.Include | xsd.Import, path: Path, namespace: str | None) -> None:
        location = link.schema_location or ""
        target = path.parent / location
        if "://" in location or not target.is_file():
            if namespace is not None:
                raise self.error(link, f"the included schema {location!r} is not a local file")
        elif not any(target.samefile(known) for known, _ in self._files.values()):
            self._load(target, namespace)

    def _parse(self, element: etree._Element, cls: type[Any]) -> Any:
        for node in element.iter(f"{{{XS}}}*"):  # xsdata asserts this, and so names no line
            most = node.get("maxOccurs", "1")
            if most != "unbounded" and not most.strip().isdecimal():
                cause = f"maxOccurs is {most!r}, and must be a whole number or 'unbounded'"
                raise SchemaError(self._place(node), cause)
        parser = _Parser(handler=LxmlEventHandler)
        parser.start_on(element)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error", ConverterWarning)
                parsed = parser.from_bytes(etree.tostring(element, with_tail=False), cls)
        except (ParserError, ConverterError, ConverterWarning, TypeError, ValueError) as error:
            cause = " ".join(str(error).replace(f"{{{XS}}}", "").split())
            raise SchemaError(self._place(parser.current), f"not valid XSD: {cause}") from None
        self._origins.update(parser.origins)
        for obj, origin in parser.origins.values():
            if isinstance(obj, xsd.Attribute | xsd.Element):
                self._check_attributes(obj, origin)
        return parsed

    def _check_attributes(self, obj: Any, element: etree._Element) -> None:
        """xsdata passes over a misspelt `type` or `minOccurs`, which would change the class."""
        known = {f.metadata.get("name", f.name) for f in dataclasses.fields(obj)}
        for name in element.attrib:
            if not name.startswith("{") and name not in known | {"inheritable"}:
                raise self.error(obj, f"xs:{etree.QName(element).localname} has no {name!r}")

    def redeclared(self, owner: object) -> list[xsd.Attribute]:
        """The `sf:attribute`s by which a type replaces inherited ones, which XSD cannot do."""
        found = self.appinfo(owner, "attribute")
        return [self._parse(element, xsd.Attribute) for element in found]

    def appinfo(self, owner: object, name: str) -> list[etree._Element]:
        path = f"{{{XS}}}annotation/{{{XS}}}appinfo/{{{NAMESPACE}}}{name}"
        return self.element(owner).findall(path)

    def element(self, obj: object) -> etree._Element:
        return obj if isinstance(obj, etree._Element) else self._origins[id(obj)][1]

    def _file(self, element: etree._Element) -> tuple[Path, str]:
        return self._files[element.getroottree().getroot()]

    def _place(self, element: etree._Element) -> Place:
        return Place(str(self._file(element)[0]), element.sourceline)

    def place(self, obj: object) -> Place:
        return self._place(self.element(obj))

    def error(self, obj: object, cause: str) -> SchemaError:
        return SchemaError(self.place(obj), cause)

    def annotations(self, obj: object) -> Annotations:
        return Annotations(self.element(obj), self.place(obj), self.versions)

    def doc(self, obj: object) -> str:
        found = self.element(obj).findall(f"{{{XS}}}annotation/{{{XS}}}documentation")
        return " ".join(" ".join(text for node in found for text in node.itertext()).split())

    def name(self, user: object, qname: str) -> tuple[str, str]:
        """The namespace and local part of a name, as it is meant where `user` stands."""
        element = self.element(user)
        prefix, _, local = qname.strip().rpartition(":")
        if prefix == "xml":
            return "http://www.w3.org/XML/1998/namespace", local
        if prefix and prefix not in element.nsmap:
            raise self.error(user, f"the prefix of {qname!r} is not declared")
        return element.nsmap.get(prefix or None) or self._file(element)[1], local

    def find(self, kind: str, user: object, qname: str) -> Any:
        """The global declaration that `user` names."""
        name = self.name(user, qname)
        if name not in self.declared[kind]:
            raise self.error(user, f"there is no {kind} {qname!r}")
        return self.declared[kind][name]

    def is_foreign(self, user: object, qname: str) -> bool:
        return self.name(user, qname)[0] != self.namespace

    def ordered(self, *groups: Sequence[Any]) -> list[Any]:
        """The objects of several of xsdata's lists, in the file's order."""
        items = [item for group in groups for item in group if id(item) in self._origins]
        return sorted(items, key=lambda item: item.index)
