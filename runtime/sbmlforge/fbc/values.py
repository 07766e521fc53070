"""The numbers that bounds, coefficients and stoichiometries have at the start of a model's time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from sbmlforge_bindings.sbml import Document, Model

if TYPE_CHECKING:
    from ..simulation.compiled import CompiledSystem


class InitialValues:
    """The value of each parameter, flux bound and species reference that has an id."""

    def __init__(self, document: Document, model: Model) -> None:
        stated = {parameter.id: parameter.value for parameter in model.parameters}
        for reaction in model.reactions:
            for reference in (*reaction.reactants, *reaction.products):
                if reference.id:
                    stated[reference.id] = reference.stoichiometry
        self._core = list(stated)
        stated.update({bound.id: bound.value for bound in model.fbc.flux_bounds if bound.id})
        self.stated = {id: math.nan if value is None else value for id, value in stated.items()}
        self._compiled: CompiledSystem | None = None
        if model.initial_assignments or model.rules or model.events:
            # The simulator knows how these interact. Most models have none, and never load it.
            from ..sbml.translation import translate
            from ..simulation.compiled import CompiledSystem

            self._compiled = CompiledSystem(translate(document).system)

    def __call__(self, changes: Mapping[str, float]) -> dict[str, float]:
        values = {**self.stated, **changes}
        if self._compiled is not None:
            from ..simulation.run import Run

            known = self._compiled.variables
            run = Run(self._compiled)
            run.reset({id: value for id, value in changes.items() if id in known})
            run.settle()
            ids = [id for id in self._core if id in known]
            values.update(zip(ids, run.evaluate(ids).tolist(), strict=True))
        return values
