"""What members point to."""

from __future__ import annotations

from collections import defaultdict

from sbmlforge_bindings.groups import ListOfMembers, Member
from sbmlforge_bindings.sbml import Model, SBase

from ...groups.graph import Graph, label, members_of
from ..context import Context
from ..core.sbo import is_a
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycle_through, tangles
from ..registry import not_checked, rule
from ..values import is_xml_id

not_checked("groups-10101", "A document uses the package only by declaring its namespace.")
not_checked("groups-20306 groups-20311 groups-20404", "Every attribute value is a string.")


# The terms directly under the root of the ontology.
_BRANCHES = (3, 4, 64, 231, 236, 544, 545)


def _related(term: int, other: int) -> bool:
    """One element can be of two kinds, but not an entity and a rate law, say."""
    branches = [{root for root in _BRANCHES if is_a(t, root)} for t in (term, other)]
    return not all(branches) or not branches[0].isdisjoint(branches[1])


def _graph(context: Context) -> Graph:
    return Graph(context.model)


@rule("groups-20403", "A member has exactly one of idRef and metaIdRef.", on=Member)
def one_reference(member: Member, context: Context) -> Faults:
    if member.id_ref and member.meta_id_ref:
        yield "It has both an idRef and a metaIdRef. Keep one."
    elif not (member.id_ref or member.meta_id_ref or (member.extras and member.extras.attributes)):
        yield "It has neither an idRef nor a metaIdRef."


@rule("groups-20406", "A member's metaIdRef names an element of its model.", on=Member)
def metaid_exists(member: Member, context: Context) -> Faults:
    name = member.meta_id_ref
    if name and is_xml_id(name) and context.find(name, space="ID") is None:
        hint = context.suggest(name, space="ID")
        yield Fault(f"No element of the model has the metaid {name!r}.{hint}", value=name)


@rule("groups-20313", "No group contains itself, directly or through others.", on=Model)
def no_cycle(model: Model, context: Context) -> Faults:
    edges, objects = context.cached(_graph).containment()
    for tangle in tangles(edges):
        member = next(key for key in tangle if isinstance(objects[key], Member))
        steps = [label(objects[key]) for key in cycle_through(member, tangle, edges)]
        yield Fault(f"It leads back to itself: {chain(steps)}.", at=objects[member])


@rule(
    "groups-20312",
    "The lists of members that share an element have SBO terms of one branch.",
    on=Model,
    severity="warning",
)
def terms_agree(model: Model, context: Context) -> Faults:
    graph = context.cached(_graph)
    by_term: defaultdict[int, list[ListOfMembers]] = defaultdict(list)
    for members in map(members_of, graph.groups):
        digits = (members.sbo_term or "").removeprefix("SBO:")
        if len(digits) == 7 and digits.isdecimal():
            by_term[int(digits)].append(members)

    earlier: defaultdict[int, dict[int, ListOfMembers]] = defaultdict(dict)
    for term, lists in by_term.items():
        seen: set[int] = set()  # shared between the lists of one term, to keep the time linear
        for members in lists:
            clash: tuple[SBase, ListOfMembers] | None = None
            for element in graph.elements(members, seen):
                for other_term, other in earlier[id(element)].items():
                    if clash is None and not _related(term, other_term):
                        clash = element, other
                earlier[id(element)][term] = members
            if clash is not None:
                yield Fault(
                    f"It gives {context.describe(clash[0])} the term {members.sbo_term}, but "
                    f"{context.describe(clash[1])} gives it the unrelated {clash[1].sbo_term}.",
                    at=members,
                    value=members.sbo_term,
                )
