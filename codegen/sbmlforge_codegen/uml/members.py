"""The attributes and children of a class, and the list classes that they call for."""

from __future__ import annotations

from collections.abc import Collection

from ..model import Attribute, Child, Class, Declaration, Versions
from ..names import snake
from .header import Header
from .node import Node
from .scope import Scope
from .values import normal, read_value
from .words import class_name, plural, upper_first


class Members:
    """Reads members into their classes. Version sets come out explicit, never None."""

    def __init__(
        self, header: Header, scope: Scope, enums: Collection[str], versions: Versions
    ) -> None:
        self._header = header
        self._scope = scope
        self._enums = enums
        self._versions = versions
        self.implied: dict[str, Class] = {}
        """The classes that Deviser leaves unsaid: lists, and the items of vectors."""

    def finish(self, declaration: Declaration, node: Node, within: Versions | None) -> None:
        notes = self._header.annotations(node)
        notes.take("abstract")
        notes.finish(declaration)
        self._narrow(declaration, within)

    def read(self, owner: Class, nodes: list[Node]) -> None:
        for node in nodes:
            kind = normal(node.need("type"))
            if kind == "element":
                self._add(owner, self._single(node), node)
            elif kind in ("loelement", "listof"):
                self._add(owner, self._list(node, nodes), node)
            elif kind == "inlineloelement":
                self._add(owner, self._run(node), node)
            elif kind == "vector":
                self._add(owner, self._vector(owner, node), node)
            elif kind == "array":
                array = self.attribute(node, owner.versions, node.text("element") or "double")
                array.many = True
                if owner.text is None and not owner.extends:
                    array.field_name = array.field_name or snake(array.name)
                    owner.text = array
                else:
                    owner.attributes.append(array)
            else:
                owner.attributes.append(self.attribute(node, owner.versions))

    def reference(self, owner: Class, node: Node) -> None:
        """Add the child that a plugin's `reference` names."""
        scope, written = self._scope, node.name()
        if (name := scope.own(written)) is not None:
            tags = scope.tags(name) if scope.is_base(name) else {scope.tag(name): name}
            child = Child(place=node.place, kind="object", tags=tags)
            child.field_name = snake(scope.tag(name))
        elif (name := scope.listed(written)) is not None:
            tags = {scope.list_tag(name): self._list_class(name, node)}
            child = Child(place=node.place, kind="object", tags=tags)
        else:
            raise scope.unknown(node, "reference", written)
        self._add(owner, child, node)

    def attribute(self, node: Node, within: Versions | None, type_: str = "") -> Attribute:
        notes = self._header.annotations(node)
        attribute = read_value(node, type_ or node.need("type"), self._enums, notes)
        if attribute.name != node.name():
            attribute.field_name = snake(node.name())
        attribute.qualified = notes.take("qualified") != "false" and not self._header.language
        attribute.required = self._versions if node.flag("required") else frozenset()
        if attribute.refers == "SId" and not type_:
            attribute.targets = self._targets(node.text("element"))
        notes.finish_attribute(attribute)
        self._narrow(attribute, within)
        return attribute

    def _targets(self, written: str) -> tuple[str, ...]:
        scope = self._scope
        found = [scope.own(n) or scope.foreign(n) or "" for n in written.replace(",", " ").split()]
        names = tuple(name.rpartition(".")[2] for name in found)
        return () if "" in names or scope.root_class in names else names

    def _narrow(self, declaration: Declaration, within: Versions | None) -> None:
        stated = [v for v in (declaration.versions, within) if v is not None]
        declaration.versions = self._versions.intersection(*stated)
        if isinstance(declaration, Attribute | Child):
            declaration.required &= declaration.versions

    def _add(self, owner: Class, child: Child, node: Node) -> None:
        if node.flag("required"):
            child.required = self._versions
        self._annotate(child, node, owner.versions)
        if owner.items and child.kind == "many":
            owner.items.tags.update(child.tags)
        else:
            owner.children.append(child)

    def _annotate(self, child: Child, node: Node, within: Versions | None) -> None:
        notes = self._header.annotations(node)
        child.field_name = notes.take("field") or child.field_name
        if (required := notes.versions("required")) is not None:
            child.required = required
        child.aliases.update(dict.fromkeys(notes.words("aliases"), next(iter(child.tags))))
        child.aliases.update({tag.partition(":")[2]: tag for tag in child.tags if ":" in tag})
        notes.finish(child)
        self._narrow(child, within)

    def _class(self, node: Node) -> str | None:
        """The class of a child; None for one that the file maps to a package we lack."""
        scope = self._scope
        written = node.text("element") or node.name()
        name = scope.own(written) or scope.foreign(written) or scope.listed(written)
        if name is None and written not in scope.mapped:
            raise scope.unknown(node, "element", written)
        return name

    def _single(self, node: Node) -> Child:
        scope = self._scope
        tag = node.xml_name("xmlName") or node.name()
        child = Child(place=node.place, kind="xml", tags={tag: ""})
        child.field_name = snake(node.name())
        written = node.text("element")
        if normal(written) == "astnode" or (not written and tag == "math"):
            child.kind, child.tags = "math", {"math": ""}
        elif normal(written) != "xmlnode" and (name := self._class(node)):
            child.kind, child.tags = "object", {tag: name}
            if not (scope.own(written or tag) or scope.foreign(written or tag)):
                child.tags = {scope.list_tag(name): self._list_class(name, node)}
                child.field_name = ""
            elif name not in scope.elements or scope.is_base(name):
                child.tags = scope.tags(name, tag)
        return child

    def _list(self, node: Node, siblings: list[Node]) -> Child:
        stated = node.xml_name("xmlName")
        by_role = "listOf" + plural(upper_first(node.name().removeprefix("listOf")))
        name = self._class(node)
        if name is None:
            return Child(place=node.place, kind="xml", tags={by_role: ""})
        is_list_tag = stated.startswith("listOf")
        cls = self._list_class(name, node, "" if is_list_tag else stated)
        alike = [
            other
            for other in siblings
            if other.text("type") == node.text("type")
            and other.text("element") == node.text("element")
        ]
        # Two lists of one class, such as reactants and products, are told apart by their roles.
        tag = stated if is_list_tag else by_role if alike[1:] else self._scope.list_tag(name)
        return Child(place=node.place, kind="object", tags={tag: cls})

    def _run(self, node: Node) -> Child:
        name = self._class(node)
        if name is None:
            raise self._scope.unknown(node, "element", node.text("element"))
        tags = self._scope.tags(name, node.xml_name("xmlName"))
        if name in self._scope.elements and not self._scope.is_abstract(name):
            tags.setdefault(self._scope.tag(name), name)
        field = snake(plural(node.name()))
        return Child(place=node.place, kind="many", tags=tags, field_name=field)

    def _vector(self, owner: Class, node: Node) -> Child:
        """A run of elements that each hold one value as text."""
        notes = self._header.annotations(node)
        text = read_value(node, node.text("element") or "double", self._enums, notes)
        tag, text.name, text.field_name = text.name, "text", "text"
        text.versions = owner.versions
        item = Class(place=node.place, name=owner.name + class_name(node.name()), tag=tag)
        item.text, item.versions = text, owner.versions
        self._imply(item, node)
        field = snake(plural(node.name()))
        return Child(place=node.place, kind="many", tags={tag: item.name}, field_name=field)

    def _imply(self, cls: Class, node: Node) -> None:
        if cls.name in self._scope.elements or cls.name in self.implied:
            raise node.fault(f"the class {cls.name!r}, which this implies, exists already")
        self.implied[cls.name] = cls

    def _list_class(self, item: str, user: Node, item_tag: str = "") -> str:
        scope = self._scope
        name = scope.list_class(item)
        if name in self.implied:
            return name
        node = scope.elements.get(item)
        place = (node or user).place
        items = Child(place=place, kind="many", tags=scope.tags(item, item_tag))
        base = scope.root_class if self._header.language else scope.foreign(scope.root_class)
        cls = Class(place=place, name=name, base=base, tag=scope.list_tag(item), items=items)
        cls.doc = f"A list of {item.rpartition('.')[2]} objects."
        self._imply(cls, user)
        cls.versions = items.versions = self._versions
        if node is None:
            items.aliases = {tag.partition(":")[2]: tag for tag in items.tags if ":" in tag}
            return name

        least, most = node.count("minNumListOfChildren", 1), node.count("maxNumListOfChildren", 0)
        items.required = self._versions if least else frozenset()
        if least > 1:
            items.options["least"] = str(least)
        if most:
            items.options["most"] = str(most)
        cls.versions = self._header.annotations(node).versions("versions")
        if notes := node.first("listOf"):
            self.finish(cls, notes, cls.versions)
        self._narrow(cls, None)
        if notes := node.first("listOf", "items"):
            self._annotate(items, notes, cls.versions)
        self._narrow(items, cls.versions)
        self.read(cls, node.all("listOfAttributes", "listOfAttribute"))
        return name
