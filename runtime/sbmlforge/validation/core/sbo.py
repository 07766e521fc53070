"""Whether each SBO term comes from the branch of the ontology that suits its element."""

from __future__ import annotations

import re
from functools import cache

from sbmlforge_bindings import sbml

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule, versions_in
from .sbo_terms import CHILDREN, NAMES


@cache
def _children() -> dict[int, list[int]]:
    families = re.findall(r"(\d+):([\d\s]+)(?![\d:])", CHILDREN)
    return {int(term): list(map(int, children.split())) for term, children in families}


@cache
def _branch(root: int) -> frozenset[int]:
    return frozenset([root]).union(*map(_branch, _children().get(root, ())))


def is_a(term: int, ancestor: int) -> bool:
    """Whether an SBO term is another, or descends from it."""
    return term == ancestor or (ancestor in _children() and term in _branch(ancestor))


def _declare(
    number: str, cls: type | tuple[type, ...], noun: str, *branches: tuple[str, tuple[int, ...]]
) -> None:
    """Each of `branches` gives some versions, and the roots of the terms that suit there."""
    roots = {v: allowed for versions, allowed in branches for v in versions_in("sbml", versions)}
    summary = f"The SBO term of {noun} is from the branch for it."

    @rule(number, summary, on=cls, versions=" ".join(roots), severity="warning error@L2V2-L2V3")
    def term_suits(obj: sbml.SBase, context: Context) -> Faults:
        if obj.sbo_term is None:
            return
        digits = str(obj.sbo_term).removeprefix("SBO:")
        if len(digits) != 7 or not digits.isdecimal():
            return
        term, allowed = int(digits), roots[context.version]
        # A term that the table lacks is obsolete, or is newer than the table.
        if term and is_a(term, 0) and not any(is_a(term, root) for root in allowed):
            names = " or ".join(f"{NAMES[root]} (SBO:{root:07})" for root in allowed)
            yield Fault(f"{obj.sbo_term} is not a kind of {names}.", value=obj.sbo_term)


_MATH = ("L2V2-", (64,))
_LATER_MATH = ("L2V3-", (64,))
_OCCURRENCE = ("L2V2-", (231,))
_ENTITY = (("L2V3-", (236,)), ("L2V4", (240,)))
_ENTITY_TYPE = (("L2V3", (236,)), ("L2V4-L2V5", (240,)))

_declare("10701", sbml.Model, "a model", ("L2V2-L2V3", (4,)), ("L2V4-", (4, 231)))
_declare("10702", sbml.FunctionDefinition, "a function definition", _MATH)
_declare("10703", sbml.Parameter, "a parameter", ("L2V2-L2V4", (2,)), ("L2V5-", (545,)))
_declare("10704", sbml.InitialAssignment, "an initial assignment", _MATH)
_declare("10705", sbml.Rule, "a rule", _MATH)
_declare("10706", sbml.Constraint, "a constraint", _MATH)
_declare("10707", sbml.Reaction, "a reaction", _OCCURRENCE)
_declare("10708", sbml.SpeciesReference, "a reaction's participant", ("L2V2-", (10, 11)))
_declare("10708", sbml.ModifierSpeciesReference, "a reaction's participant", ("L2V2-", (19,)))
_declare("10709", sbml.KineticLaw, "a kinetic law", ("L2V2-", (1,)))
_declare("10710", sbml.Event, "an event", _OCCURRENCE)
_declare("10711", sbml.EventAssignment, "an event assignment", _MATH)
_declare("10712", sbml.Compartment, "a compartment", *_ENTITY)
_declare("10713", sbml.Species, "a species", *_ENTITY)
_declare("10714", sbml.CompartmentType, "a compartment type", *_ENTITY_TYPE)
_declare("10715", sbml.SpeciesType, "a species type", *_ENTITY_TYPE)
_declare("10716", sbml.Trigger, "a trigger", _LATER_MATH)
_declare("10717", sbml.Delay, "a delay", _LATER_MATH)
_declare("10718", sbml.LocalParameter, "a local parameter", ("L3", (545,)))
_declare("10719", sbml.Document, "the document", ("L3V2", (4,)))
