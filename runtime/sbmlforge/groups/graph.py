"""What each member of a model's groups points to."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.groups import Group, ListOfMembers, Member
from sbmlforge_bindings.sbml import LocalParameter, Model, SBase, UnitDefinition
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import peek, walk


class Graph:
    def __init__(self, model: Model) -> None:
        plugin = peek(model, "groups")
        self.groups: list[Group] = list(plugin.groups) if plugin is not None else []
        self.ids: dict[str, SBase] = {}
        self.metaids: dict[str, SBase] = {}
        for obj in walk(model):
            if isinstance(obj, SBase):
                if obj.id and _has_model_wide_id(obj):
                    self.ids.setdefault(obj.id, obj)
                if obj.metaid:
                    self.metaids.setdefault(obj.metaid, obj)

    def target(self, member: Member) -> SBase | None:
        if member.id_ref:
            return self.ids.get(member.id_ref)
        return self.metaids.get(member.meta_id_ref or "")

    def targets(self, members: ListOfMembers) -> Iterator[SBase]:
        return (found for member in members if (found := self.target(member)) is not None)

    def elements(self, members: ListOfMembers, seen: set[int]) -> list[SBase]:
        """What a list names that is not yet `seen`. A list that it names stands for its own."""
        found = []
        seen.add(id(members))
        stack = [self.targets(members)]
        while stack:
            target = next(stack[-1], None)
            if target is None:
                stack.pop()
            elif id(target) not in seen:
                seen.add(id(target))
                if isinstance(target, ListOfMembers):
                    stack.append(self.targets(target))
                else:
                    found.append(target)
        return found

    def containment(self) -> tuple[dict[int, list[int]], dict[int, SBase]]:
        """The edges along which no cycle may run, and their objects, both by identity."""
        edges: dict[int, list[int]] = {}
        objects: dict[int, SBase] = {}
        for group in self.groups:
            members = members_of(group)
            edges[id(group)] = [id(members)]
            edges[id(members)] = [id(member) for member in members]
            objects.update({id(obj): obj for obj in (group, members, *members)})
            for member in members:
                target = self.target(member)
                nested = isinstance(target, Group | ListOfMembers | Member)
                edges[id(member)] = [id(target)] if nested else []
        return edges, objects


def members_of(group: Group) -> ListOfMembers:
    members: ListOfMembers | None = peek(group, "members")
    return ListOfMembers() if members is None else members


def label(obj: SBase) -> str:
    return obj.id or obj.metaid or meta.info(obj).tag


_SPACES: dict[type, bool] = {LocalParameter: False, UnitDefinition: False}


def _has_model_wide_id(obj: SBase) -> bool:
    cls = type(obj)
    if cls not in _SPACES:
        attributes = meta.info(cls).attributes
        _SPACES[cls] = any(a.field == "id" and a.defines == "SId" for a in attributes)
    return _SPACES[cls]
