"""The members of a group, the groups of an element, and what members take from their list."""

from __future__ import annotations

import warnings
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import Any

from sbmlforge_bindings.groups import Group, ListOfMembers, Member
from sbmlforge_bindings.sbml import Document, Model, SBase
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.markup import Xml

from .. import documents
from ..errors import ArgumentError, ModelError, SbmlforgeWarning, UnknownIdError
from .graph import Graph, label, members_of


class Membership:
    """Who belongs to which group of a model. Make a new one after editing the model.

    Each method takes an object of the model, or its id or metaid. Groups that contain each other
    raise `ModelError`; a member that points to nothing gives a warning.
    """

    def __init__(self, source: documents.Source | Model) -> None:
        model = source if isinstance(source, Model) else documents.load(source, Document).model
        if model is None:
            raise ModelError("The document has no model.")
        self._graph = graph = Graph(model)
        _refuse_cycles(graph)
        self._positions = {id(group): position for position, group in enumerate(graph.groups)}
        self._naming: defaultdict[int, list[Group]] = defaultdict(list)
        for group in graph.groups:
            for member in members_of(group):
                if (target := graph.target(member)) is not None:
                    self._naming[id(target)].append(group)
                else:
                    name = member.id_ref or member.meta_id_ref
                    message = f"The group {label(group)!r} names {name!r}, which the model lacks."
                    warnings.warn(message, SbmlforgeWarning, stacklevel=2)

    def members(self, group: Group | str) -> list[SBase]:
        """The elements of a group, each once, in the order in which it names them.

        A member that names a group adds that group itself. One that names a group's
        `listOfMembers` adds the elements of that group.
        """
        found = self._element(group)
        if id(found) not in self._positions:
            raise ArgumentError(f"{label(found)!r} is not a group of this model.")
        assert isinstance(found, Group)
        return self._graph.elements(members_of(found), set())

    def groups(self, element: SBase | str) -> list[Group]:
        """The groups that have an element among their `members`, in the model's order."""
        element = self._element(element)
        # A list is never a member itself: it stands for its elements.
        found = [] if isinstance(element, ListOfMembers) else self._nearest_first(element)
        return sorted(found, key=lambda group: self._positions[id(group)])

    def sbo_term(self, element: SBase | str) -> str | None:
        """The element's own SBO term, or else that of the nearest list of members with one."""
        term: str | None = self._inherited(element, "sbo_term")
        return term

    def notes(self, element: SBase | str) -> Xml | None:
        """The element's own notes, or else those of the nearest list of members with any."""
        notes: Xml | None = self._inherited(element, "notes")
        return notes

    def annotation(self, element: SBase | str) -> Xml | None:
        """The element's own annotation, or else that of the nearest list of members with one."""
        annotation: Xml | None = self._inherited(element, "annotation")
        return annotation

    def _element(self, given: SBase | str) -> SBase:
        if not isinstance(given, str):
            return given
        for known in (self._graph.ids, self._graph.metaids):
            if given in known:
                return known[given]
        hint = suggestion(given, self._graph.ids)
        raise UnknownIdError(f"The model has no element {given!r}.{hint}")

    def _nearest_first(self, element: SBase) -> list[Group]:
        found = list({id(group): group for group in self._naming.get(id(element), ())}.values())
        seen = set(map(id, found))
        for group in found:
            for outer in self._naming.get(id(members_of(group)), ()):
                if id(outer) not in seen:
                    seen.add(id(outer))
                    found.append(outer)
        return found

    def _inherited(self, given: SBase | str, field: str) -> Any:
        element = self._element(given)
        holders = (element, *map(members_of, self._nearest_first(element)))
        return next((value for h in holders if (value := getattr(h, field)) is not None), None)


def _refuse_cycles(graph: Graph) -> None:
    edges, objects = graph.containment()
    try:
        TopologicalSorter(edges).prepare()
    except CycleError as error:
        cycle = [objects[key] for key in reversed(error.args[1][1:])]
        named = [obj for obj in cycle if obj.id and not isinstance(obj, Member)] or cycle
        route = " -> ".join(label(obj) for obj in (*named, named[0]))
        raise ModelError(f"The groups form a cycle: {route}.") from None
