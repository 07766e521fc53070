"""The classes that one `pkgVersion` can name, and the element names under which they appear."""

from __future__ import annotations

from ..annotations import NAMESPACE
from ..model import Module
from .header import Header
from .node import Node
from .words import class_name, lower_first, plural, upper_first


class Scope:
    def __init__(self, header: Header, block: Node) -> None:
        self._header = header
        self._prefix = header.language.text("prefix") if header.language else ""
        self.root_class = "SBase"
        """What a class derives from unless it says otherwise."""
        if header.language:
            self.root_class = class_name(header.language.xml_name("baseClass") or "Base")
        self.elements: dict[str, Node] = {}
        for node in block.all("elements", "element"):
            if self.elements.setdefault(class_name(node.name()), node) is not node:
                raise node.fault(f"the class {node.name()!r} is declared twice")
        self.mapped = {n.name(): n.text("package") for n in block.all("mappings", "mapping")}
        self.bases = {name: self._base(name) for name in self.elements}
        self._check_inheritance()
        self._concretes = {name: self._declared_concretes(name) for name in self.elements}

    def own(self, written: str) -> str | None:
        """The class of this block that is meant, through the slips that Deviser lets pass."""
        name = class_name(written.rstrip("* "))
        spellings = (name, name.removeprefix(self._prefix), self._prefix + name)
        return next((spelling for spelling in spellings if spelling in self.elements), None)

    def foreign(self, written: str, package: str = "") -> str | None:
        """The name, as the class model spells it, of a class of another module."""
        name = class_name(written.rstrip("* "))
        package = (package or self.mapped.get(written, "")).lower()
        modules = [] if self._header.language and not package else self._header.others
        for module in sorted(modules, key=lambda module: module.name != package):
            if any(cls.name == name for cls in module.classes):
                is_host = module.name == self._header.module.host
                return name if is_host and name not in self.elements else f"{module.name}.{name}"
        return None

    def unknown(self, node: Node, role: str, name: str) -> Exception:
        package = node.text("package") or self.mapped.get(name)
        hint = f"; add the UML file of {package!r} before this one" if package else ""
        return node.fault(f"the {role} {name!r} is not a known class{hint}")

    def host(self) -> Module:
        return self._header.others[0]

    def tag(self, name: str) -> str:
        return self.elements[name].xml_name("elementName") or lower_first(name)

    def list_class(self, name: str) -> str:
        stated = self.elements[name].xml_name("listOfClassName") if name in self.elements else ""
        return class_name(stated) or "ListOf" + plural(name.rpartition(".")[2])

    def list_tag(self, name: str) -> str:
        stated = self.elements[name].xml_name("listOfName") if name in self.elements else ""
        return stated or "listOf" + plural(name.rpartition(".")[2])

    def listed(self, written: str) -> str | None:
        """The class whose list is called `written`."""
        for name in self.elements:
            spellings = (
                self.list_class(name),
                upper_first(self.list_tag(name)),
                "ListOf" + plural(name),
                "ListOf" + plural(upper_first(self.tag(name))),
                f"ListOf{name}s",
                f"ListOf{name}",
            )
            if upper_first(written.removeprefix(self._prefix)) in spellings:
                return name
        return None

    def is_base(self, name: str) -> bool:
        """Deviser's `abstract` says only that other classes may stand in for this one."""
        return self.elements[name].flag("abstract") or bool(self._concretes[name])

    def is_abstract(self, name: str) -> bool:
        """Whether no element has this very class."""
        node = self.elements[name]
        if stated := node.element.get(f"{{{NAMESPACE}}}abstract"):
            return stated.strip() == "true"
        named = any(name == cls for found in self._concretes.values() for _, cls in found)
        appears = named or node.text("elementName") or node.flag("hasListOf")
        return node.flag("abstract") and not appears and bool(self._variants(name))

    def tags(self, name: str, own_tag: str = "") -> dict[str, str]:
        """The elements that may stand where the class is expected, each with its class."""
        if name not in self.elements:
            # Under its usual name, another module's element keeps that module's namespace.
            module, _, cls = name.rpartition(".")
            usual = own_tag in ("", lower_first(cls))
            return {f"{module or self.host().name}:{lower_first(cls)}" if usual else own_tag: name}
        found: dict[str, str] = {}
        queue = [(own_tag or self.tag(name), name)]
        for tag, cls in queue:
            if not self.is_abstract(cls):
                found.setdefault(tag, cls)
            queue += [variant for variant in self._variants(cls) if variant not in queue]
        if not found:
            raise self.elements[name].fault(f"the abstract class {name!r} has no concrete class")
        return found

    def _variants(self, name: str) -> list[tuple[str, str]]:
        derived = [(self.tag(cls), cls) for cls, base in self.bases.items() if base == name]
        declared = self._concretes[name]
        return declared + [pair for pair in derived if pair[1] not in dict(declared).values()]

    def _declared_concretes(self, name: str) -> list[tuple[str, str]]:
        found = []
        for node in self.elements[name].all("concretes", "concrete"):
            tag = node.name()
            by_tag = (cls for cls in self.elements if self.tag(cls) == tag)
            cls = self.own(node.text("element")) or next(by_tag, None) or self.own(tag)
            if cls is None:
                raise self.unknown(node, "concrete", node.text("element") or tag)
            # Some files give the class's name here, and its real element name on the class.
            stated = self.elements[cls].text("elementName")
            found.append((tag, cls))
            if stated and stated != tag:
                found.insert(-1, (stated, cls))
        return found

    def _base(self, name: str) -> str | None:
        node = self.elements[name]
        written = node.text("baseClass")
        if self._header.language and written in ("", "SBase", self.root_class):
            return None if name == self.root_class else self.root_class
        own = self.own(written) if written else None
        base = own if own not in (None, name) else self.foreign(written or self.root_class)
        if base is None:
            raise self.unknown(node, "base class", written or self.root_class)
        return base

    def _check_inheritance(self) -> None:
        for name, node in self.elements.items():
            chain = [name]
            while (base := self.bases.get(chain[-1])) is not None:
                if base in chain:
                    raise node.fault(f"inheritance runs in a circle: {' -> '.join([*chain, base])}")
                chain.append(base)
