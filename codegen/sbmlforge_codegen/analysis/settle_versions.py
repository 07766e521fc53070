"""Spells out the versions of every declaration, and narrows what depends on them."""

from __future__ import annotations

from ..model import Attribute, Child, Versions
from .catalog import Catalog, declared_members


def settle_versions(catalog: Catalog) -> None:
    for module in catalog.modules.values():
        everywhere = module.all_versions
        for cls in module.classes:
            if cls.versions is None:
                cls.versions = everywhere
            for member in declared_members(cls):
                _narrow(member, everywhere)
        for attribute in module.ci_attributes:
            _narrow(attribute, everywhere)


def _narrow(member: Attribute | Child, everywhere: Versions) -> None:
    versions = member.versions = everywhere if member.versions is None else member.versions
    member.required &= versions
    if isinstance(member, Attribute):
        member.defaults = {v: text for v, text in member.defaults.items() if v in versions}
        member.unqualified = frozenset(member.options.get("unqualified", "").split())
