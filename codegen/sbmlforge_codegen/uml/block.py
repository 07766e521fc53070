"""One `pkgVersion`: its classes, plugins and enums."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..model import Attribute, Child, Class, Enum, EnumValue, Versions
from .header import Header
from .members import Members
from .node import Node
from .scope import Scope
from .values import enum_name, normal
from .words import class_name, lower_first

_DOCUMENT = ("sbmldocument", "document", "sbml")


@dataclass
class Content:
    """What a block declares. Every version set in it is explicit."""

    classes: list[Class] = field(default_factory=list)
    enums: list[Enum] = field(default_factory=list)
    ci_attributes: list[Attribute] = field(default_factory=list)
    roots: dict[str, str] = field(default_factory=dict)


class Block:
    def __init__(self, header: Header, node: Node, versions: Versions) -> None:
        self._header = header
        self._node = node
        self._versions = versions
        self._scope = Scope(header, node)
        # A later version need not repeat the enums of an earlier one.
        self._enum_names = {
            enum_name(enum.name())
            for block, _ in header.blocks
            for enum in block.all("enums", "enum")
        }
        self._members = Members(header, self._scope, self._enum_names, versions)
        self._classes: dict[str, Class] = {}
        self._content = Content()

    def read(self) -> Content:
        content = self._content
        content.enums = [self._enum(node) for node in self._node.all("enums", "enum")]
        for name, node in self._scope.elements.items():
            self._classes[name] = self._class(name, node)
        if self._header.language:
            self._complete_language(self._header.language)
        else:
            self._add_required()
        for node in self._node.all("plugins", "plugin"):
            self._plugin(node)
        content.classes = [*self._classes.values(), *self._members.implied.values()]
        return content

    def _enum(self, node: Node) -> Enum:
        enum = Enum(place=node.place, name=enum_name(node.name()), values=[])
        if enum.name in self._scope.elements:
            raise node.fault(f"{enum.name!r} names both a class and an enum")
        self._members.finish(enum, node, None)
        for child in node.all("enumValues", "enumValue"):
            value = EnumValue(place=child.place, value=child.text("value") or child.need("name"))
            self._members.finish(value, child, enum.versions)
            enum.values.append(value)
        if not enum.values:
            raise node.fault(f"the enum {enum.name!r} has no values")
        return enum

    def _class(self, name: str, node: Node) -> Class:
        scope = self._scope
        cls = Class(place=node.place, name=name, base=scope.bases[name], tag=scope.tag(name))
        cls.abstract = scope.is_abstract(name)
        self._members.finish(cls, node, None)
        self._members.read(cls, node.all("attributes", "attribute"))
        if node.flag("hasMath") and not self._declares_math(name):
            math = Child(place=node.place, kind="math", tags={"math": ""}, versions=cls.versions)
            cls.children.append(math)
        return cls

    def _declares_math(self, name: str | None) -> bool:
        while name in self._scope.elements:
            for member in self._scope.elements[name].all("attributes", "attribute"):
                if normal(member.text("element")) == "astnode" or member.text("name") == "math":
                    return True
            name = self._scope.bases[name]
        return False

    def _document(self) -> str:
        return next(iter(self._scope.host().roots.values()), "Document").rpartition(".")[2]

    def _plugin_on(self, host: str, node: Node) -> Class:
        name = class_name(self._header.module.name) + host.rpartition(".")[2]
        if name in self._scope.elements or name in self._enum_names:
            name += "Plugin"
        plugin = Class(place=node.place, name=name, extends=host, versions=self._versions)
        plugin.doc = f"What {self._header.module.name} adds to {host.rpartition('.')[2]}."
        return self._classes.setdefault(name, plugin)

    def _add_required(self) -> None:
        module = self._header.module
        required = Attribute(
            place=module.place,
            doc="Whether the package can change the mathematics of the model.",
            name="required",
            type="boolean",
            kind="boolean",
            versions=self._versions,
            required=self._versions,
            initial="true" if module.required else "false",
            qualified=True,
            rules=self._header.required_rules,
        )
        document = self._scope.foreign(self._document()) or self._document()
        self._plugin_on(document, self._node).attributes.append(required)

    def _plugin(self, node: Node) -> None:
        scope, point = self._scope, node.need("extensionPoint")
        attributes = node.all("attributes", "attribute")
        if point.lower() == "ci":
            self._content.ci_attributes += [self._members.attribute(a, None) for a in attributes]
            return
        if normal(point) in _DOCUMENT and not self._header.language:
            point = self._document()
        if host := scope.foreign(point, node.text("package")):
            owner = self._plugin_on(host, node)
            self._members.finish(owner, node, None)
        elif (own := scope.own(point) or class_name(point)) in self._classes:
            owner = self._classes[own]
        else:
            raise scope.unknown(node, "extension point", point)

        self._members.read(owner, attributes)
        declared = len(owner.children)
        for reference in node.all("references", "reference"):
            self._members.reference(owner, reference)
            # Deviser needs a required child both as a reference and as an attribute.
            if any(owner.children[-1].tags == other.tags for other in owner.children[:declared]):
                owner.children.pop()

    def _complete_language(self, language: Node) -> None:
        """Add the base class and the root, which Deviser writes for a language by itself."""
        scope, place, versions = self._scope, language.place, self._versions
        if scope.root_class not in self._classes:
            base = Class(place=place, name=scope.root_class, abstract=True, versions=versions)
            base.attributes = [
                Attribute(place=place, name=name, type=type_, kind="string", defines=type_)
                for name, type_ in (("metaid", "ID"), ("id", "SId"))
            ]
            annotation = lower_first(language.xml_name("annotationElementName")) or "annotation"
            base.children = [
                Child(place=place, kind="xml", tags={tag: ""})
                for tag in dict.fromkeys(("notes", annotation))
            ]
            self._classes = {base.name: base, **self._classes}

        written = language.text("documentClass") or "Document"
        name = scope.own(written)
        if name is None:
            raise scope.unknown(language, "document class", written)
        stated = scope.elements[name].xml_name("elementName")
        tags = [stated] if stated else [scope.tag(name), language.xml_name("topLevelElementName")]
        self._content.roots = {tag: name for tag in tags if tag}
