"""Keeping the rest of a model whole when its rules, species types and compartment types go."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from sbmlforge_bindings.groups import Member
from sbmlforge_bindings.sbml import AssignmentRule, Compartment, Model, Parameter, Reaction
from sbmlforge_bindings.support.objects import peek, walk

from ..errors import UnsupportedError
from ..math import Apply, Math, Name
from .compartments import Compartments
from .formulas import add_up
from .seeds import assigned_ids


class Made(NamedTuple):
    """A rule, and the reactions that it gave."""

    rule: Reaction
    forward: list[Reaction]
    reverse: list[Reaction]


def check_assignments(model: Model, rules: Iterable[Reaction]) -> None:
    assigned = assigned_ids(model)
    for rule in rules:
        for reference in (*rule.reactants, *rule.products):
            if reference.id in assigned:
                raise UnsupportedError(
                    f"Rule {rule.id!r} has the computed stoichiometry {reference.id!r}. "
                    "The stoichiometries of a rule must be plain numbers."
                )


def size_types(model: Model, compartments: Compartments, used: Collection[str]) -> None:
    """Instances take what they leave unset from their type. A type in `used`, which holds totals
    over its instances, then becomes as large as they are together."""
    assigned = assigned_ids(model)
    for template in model.compartments:
        id = template.id
        instances = [compartments[name] for name in compartments.instances(id) if name != id]
        if instances and id in assigned:
            raise UnsupportedError(
                f"The size of the compartment type {id!r} is computed. Set that of each instance."
            )
        for instance in instances:
            for field in ("size", "units", "spatial_dimensions"):
                if getattr(instance, field) is None:
                    setattr(instance, field, getattr(template, field))
        sized = all(c.size is not None or c.id in assigned for c in instances)
        if id in used and id not in compartments.instances(id) and sized:
            template.size, template.constant = None, False
            model.rules.append(AssignmentRule(variable=id, math=_sum(instances)))


def reconnect(model: Model, made: Collection[Made]) -> None:
    """Give a meaning to the ids of rules and their participants, where they are still named."""
    named: set[str] = set()
    gone = {e.id for m in made for e in (m.rule, *m.rule.reactants, *m.rule.products)}
    for element in walk(model):
        if (math := getattr(element, "math", None)) is not None:
            named |= math.names() & gone
    for rule, forward, reverse in made:
        if rule.id in named and rule.id not in model.reactions:
            rate = Apply("minus", (_sum(forward), _sum(reverse))) if reverse else _sum(forward)
            model.parameters.append(Parameter(id=rule.id, name=rule.name, constant=False))
            model.rules.append(AssignmentRule(variable=rule.id, math=rate))
        for reference in (*rule.reactants, *rule.products):
            if reference.id and reference.id in named:
                value = 1.0 if reference.stoichiometry is None else reference.stoichiometry
                model.parameters.append(Parameter(id=reference.id, value=value, constant=True))
    if peek(model, "groups"):
        _regroup(model, made)


def _regroup(model: Model, made: Collection[Made]) -> None:
    """A group takes a rule's reactions in its place, and loses the package's own objects."""
    successors: dict[tuple[str | None, str | None], list[Reaction]] = {}
    for root in (*model.multi.species_types, *(m.rule for m in made)):
        for element in walk(root):
            successors[None, getattr(element, "metaid", None)] = []
    successors.update({(kind.id, None): [] for kind in model.multi.species_types})
    for rule, forward, reverse in made:
        successors[rule.id, None] = successors[None, rule.metaid] = forward + reverse
    successors.pop((None, None), None)
    for group in model.groups.groups:
        members = []
        for member in group.members:
            reactions = successors.get((member.id_ref, member.meta_id_ref))
            members += [member] if reactions is None else [Member(id_ref=r.id) for r in reactions]
        group.members[:] = members


def _sum(elements: Sequence[Compartment | Reaction]) -> Math:
    return add_up([Name(element.id) for element in elements])
