"""The units of a model's ids and formulas."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Mapping
from math import isfinite

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Document,
    KineticLaw,
    LocalParameter,
    Model,
    Parameter,
    RateRule,
    SpeciesReference,
)
from sbmlforge_bindings.support.objects import peek

from .. import documents
from ..errors import Error, ModelError
from ..math import Inliner, Math, Number, evaluate, parse_formula
from .algebra import Units
from .analysis import Analysis, analyse
from .declarations import Declarations

Locals = Mapping[str, Parameter | LocalParameter]

# Exponents are short. The bound keeps a tower of powers, or a cycle of rules, from costing much.
_EXPONENT_NODES = 200


class ModelUnits:
    """The dimensional analysis of a document's model, or of one of its model definitions.

    Make a new one after editing the model: results are remembered.
    """

    def __init__(self, document: documents.Source, model: Model | None = None) -> None:
        loaded = documents.load(document, Document)
        model = loaded.model if model is None else model
        if model is None:
            raise ModelError("The document has no model.")
        self._model = model
        self._declared = Declarations(model, loaded.level or 3)
        self._inline = Inliner({f.id or "": f.math for f in model.function_definitions})
        self._symbols: dict[str, Units | None] = {}

    def of(self, math: Math | str, law: KineticLaw | None = None) -> Units | None:
        """The units of an id or a formula; None where the declarations leave them open.

        With `law`, the local parameters of that kinetic law are in scope.
        """
        return self.analyse(math, law).units

    def analyse(self, math: Math | str, law: KineticLaw | None = None) -> Analysis:
        """The units of an expression, and each conflict of units inside it."""
        local: Locals = {}
        if law is not None:
            listed = peek(law, "local_parameters") or peek(law, "parameters") or ()
            local = {parameter.id: parameter for parameter in listed}
        if isinstance(math, str):
            math = parse_formula(math, ids={*self._components, *local})
        with contextlib.suppress(Error):  # else the calls stay, and count as undeclared
            math = self._inline(math)
        return analyse(math, _Scope(self, local))

    @functools.cached_property
    def _components(self) -> dict[str, object]:
        model = self._model
        found: dict[str, object] = {}
        for reaction in model.reactions:
            for side in ("reactants", "products"):
                found.update((r.id, r) for r in peek(reaction, side) or () if r.id)
        for listed in (model.reactions, model.parameters, model.species, model.compartments):
            found.update((component.id, component) for component in listed if component.id)
        return found

    @functools.cached_property
    def _assigned(self) -> dict[str, Math | None]:
        """The math that gives an id its value; None for an id that changes during a run."""
        model = self._model
        found = {a.symbol: a.math for a in model.initial_assignments}
        for rule in model.rules:
            if isinstance(rule, AssignmentRule | RateRule):
                found[rule.variable] = rule.math if isinstance(rule, AssignmentRule) else None
        return found | {a.variable: None for e in model.events for a in e.event_assignments}

    def _fixed_value(self, math: Math, local: Locals) -> float | None:
        """The value of an exponent, if the model fixes it."""
        budget = _EXPONENT_NODES

        def value(math: Math | None, local: Locals) -> float:
            nonlocal budget
            if math is None:
                raise ModelError("The value is not fixed.")
            for _ in math.nodes():
                if (budget := budget - 1) < 0:
                    raise ModelError("The value is too involved.")
            values = {}
            for name in math.names():
                if name not in local and name in self._assigned:
                    values[name] = value(self._assigned[name], {})
                elif (given := _given(local.get(name) or self._components.get(name))) is not None:
                    values[name] = given
                else:
                    raise ModelError("The value is not given.")
            return evaluate(math, values)

        try:
            found = math.value if isinstance(math, Number) else value(math, local)
        except Error:
            return None
        return found if isfinite(found) else None


def _given(component: object) -> float | None:
    if isinstance(component, SpeciesReference):
        return component.stoichiometry
    return component.value if isinstance(component, Parameter | LocalParameter) else None


class _Scope:
    def __init__(self, owner: ModelUnits, local: Locals) -> None:
        self._owner = owner
        self._local = local
        self.time = owner._declared.time
        self.level = owner._declared.level

    def symbol(self, id: str) -> Units | None:
        owner = self._owner
        if id in self._local:
            return owner._declared.named(self._local[id].units)
        if id not in owner._symbols:
            owner._symbols[id] = owner._declared.of(owner._components.get(id))
        return owner._symbols[id]

    def named(self, unit_id: str | None) -> Units | None:
        return self._owner._declared.named(unit_id)

    def fixed_value(self, math: Math) -> float | None:
        return self._owner._fixed_value(math, self._local)
