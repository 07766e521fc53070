"""What a Deviser file says of itself: its name, its versions and their namespaces."""

from __future__ import annotations

import keyword
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..annotations import NAMESPACE, Annotations
from ..model import Module, Rules, Version, Versions
from .node import Node

_HOST = "sbml"
_MOST_VERSIONS = 99


@dataclass
class Header:
    module: Module
    """With no classes yet."""
    blocks: list[tuple[Node, Versions]]
    """Each `pkgVersion`, with the versions that it describes."""
    others: list[Module]
    """The modules whose classes can be named, the host first."""
    language: Node | None
    """Set for a stand-alone language, which extends no other format."""
    required_rules: Rules

    def annotations(self, node: Node) -> Annotations:
        return Annotations(node.element, node.place, [v.name for v in self.module.versions])


def read_header(root: Node, known: Sequence[Module]) -> Header:
    name = re.sub(r"[\s.-]", "_", root.need("name")).lower()
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or keyword.iskeyword(name):
        raise root.fault(f"{root.text('name')!r} cannot be the name of a Python module")
    # Deviser's first files had no <versions>, and held one version's content directly.
    nodes = root.all("versions", "pkgVersion") or ([root] if root.first("elements") else [])
    if not nodes:
        raise root.fault("the package has no <versions> with a <pkgVersion>")

    language = root.first("language")
    if language and language.flag("isPackage", language.text("name").lower() == _HOST):
        language = None
    others = [module for module in known if module.name != name]
    if language:
        host = None
        versions, blocks = _language_versions(language, nodes)
    else:
        host = next((module for module in others if module.name == _HOST), None)
        if host is None:
            raise root.fault(f"the package {name!r} extends SBML core, which has not been read")
        others = [host, *(module for module in others if module.host == _HOST)]
        versions, blocks = _package_versions(name, host, nodes)

    notes = Annotations(root.element, root.place, [version.name for version in versions])
    default = notes.take("default") or versions[-1].name
    if default not in [version.name for version in versions]:
        raise root.fault(f"the default version {default!r} is not among the file's versions")
    module = Module(
        place=root.place,
        name=name,
        title=root.text("fullname") or name,
        doc=notes.take("doc") or "",
        prefix=name if host else "",
        versions=versions,
        default=default,
        host=host.name if host else None,
        required=root.flag("required"),
        rules=notes.rules(),
    )
    required_rules: Rules = {}
    for word in notes.words("requiredRules"):
        kind, _, number = word.partition("=")
        required_rules.setdefault(kind, {}).update(notes.by_version(number))
    return Header(module, blocks, others, language, required_rules)


def _package_versions(
    name: str, host: Module, nodes: list[Node]
) -> tuple[list[Version], list[tuple[Node, Versions]]]:
    hosts = frozenset(version for version in host.all_versions if version.startswith("L3"))
    cores: dict[int, set[tuple[int, int]]] = {}
    namespaces: dict[str, str] = {}
    blocks = []
    for node in nodes:
        whole_file = node.tag == "package"
        number = node.count("version" if whole_file else "pkg_version", 1)
        if number > _MOST_VERSIONS:
            raise node.fault(f"package version {number} is beyond {_MOST_VERSIONS}")
        earlier = [f"V{n}" for n in range(number + 1)]
        notes = Annotations(node.element, node.place, earlier[1:] or earlier)
        described = notes.versions("versions") or frozenset(earlier[-1:])
        for word in notes.words("namespace"):
            stated = notes.by_version(word)
            namespaces.update({v: stated[v] for v in stated if v in described})
        core = (3, 1) if whole_file else (node.count("level", 3), node.count("version", 1))
        for version in described:
            cores.setdefault(int(version[1:]), set()).add(core)
        blocks.append((node, described))

    versions = []
    for number, declared in sorted(cores.items()):
        # A package keeps its Level 3 Version 1 namespace on later cores, but not all tools agree.
        spellings = [
            f"http://www.sbml.org/sbml/level{level}/version{version}/{name}/version{number}"
            for level, version in [*sorted(declared), (3, 1), (3, 2)]
        ]
        namespace = namespaces.get(f"V{number}", spellings[0])
        others = tuple(dict.fromkeys(uri for uri in spellings if uri != namespace))
        versions.append(
            Version(name=f"V{number}", namespace=namespace, hosts=hosts, other_namespaces=others)
        )
    return versions, blocks


def _language_versions(
    language: Node, nodes: list[Node]
) -> tuple[list[Version], list[tuple[Node, Versions]]]:
    def key(node: Node) -> tuple[int, int]:
        return node.count("level", 1), node.count("version", 1)

    declared = {key(node): node for node in language.all("language_versions", "version")}
    if not declared:
        raise language.fault("a language needs <language_versions> with its namespaces")
    versions = {
        (level, number): Version(
            name=f"L{level}V{number}",
            namespace=node.need("namespace"),
            selectors={"level": level, "version": number},
        )
        for (level, number), node in sorted(declared.items(), key=lambda item: item[0])
    }

    # A version with no block of its own follows the latest block before it, or else the first.
    keys = sorted({key(node) for node in nodes})
    followed = {own: max((k for k in keys if k <= own), default=keys[0]) for own in versions}
    names = [version.name for version in versions.values()]
    blocks = []
    for node in nodes:
        described = frozenset(versions[own].name for own in versions if followed[own] == key(node))
        if stated := node.element.get(f"{{{NAMESPACE}}}versions"):
            described = Annotations(node.element, node.place, names).parse_versions(stated)
        if described:
            blocks.append((node, described))
    return list(versions.values()), blocks
