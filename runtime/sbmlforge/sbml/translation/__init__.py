"""Turns an SBML model into a system of equations.

The system's ids are the names that a user selects: `S1` is an amount, `[S1]` a concentration and
`R1.k` a local parameter. Faults that leave the mathematics open are refused on the way, so no
separate validation is needed.
"""

from __future__ import annotations

from sbmlforge_bindings.sbml import Document

from ...documents import Source, load
from ...errors import ModelError
from ...simulation.system import System
from .events import translate_constraints, translate_events
from .faults import Inspector
from .packages import core_model, uses
from .pairs import count_pairs
from .quantities import Quantities
from .reactions import translate_reactions
from .rules import Rules
from .scope import Scope
from .selections import Translation

__all__ = ["Translation", "translate"]


def translate(source: Source) -> Translation:
    """The equations of an SBML document, flattened and expanded where it needs that."""
    original = load(source, Document)
    document = core_model(original)
    model = document.model
    if model is None:
        raise ModelError("the document has no model")
    inspector = Inspector(document)
    scope = Scope(model, inspector)
    rules = Rules(model, scope)
    system = System()
    quantities = Quantities(scope, rules, system)
    translate_reactions(model, quantities)
    if uses(original, "multi"):
        count_pairs(system, scope)
    system.events = translate_events(model, scope)
    system.constraints = translate_constraints(model, scope)
    system.equations = rules.equations
    system.functions = scope.called_functions()
    missing = quantities.missing_values()
    if document.version_name <= "L2V2":
        inspector.note_own_units(model)
    inspector.warn()
    return Translation(
        system=system,
        species=tuple(scope.species),
        concentrations=frozenset(scope.concentrations),
        shown=quantities.shown(),
        missing=missing,
    )
