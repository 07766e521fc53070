"""A kinetic law's own units of time and substance, which Level 2 Version 4 needs as a factor."""

from __future__ import annotations

from sbmlforge_bindings.sbml import KineticLaw, Model, Reaction
from sbmlforge_bindings.support.objects import Extras

from ...math import Apply, Malformed, Number
from ...units.declarations import Declarations
from .elements import warn_at


def absorb(model: Model) -> None:
    """Express each law in the model's time and in the substance of the species that it changes."""
    declared = Declarations(model, 2)
    for reaction in model.reactions:
        law = reaction.kinetic_law
        if law is None or law.extras is None:
            continue
        # The reader has no field for these two in Level 2 Version 4.
        time = law.extras.attributes.pop("timeUnits", None)
        substance = law.extras.attributes.pop("substanceUnits", None)
        if law.extras == Extras():
            law.extras = None
        if time not in (None, "time") or substance not in (None, "substance"):
            _rescale(law, _factor(declared, reaction, time, substance), reaction.id)


def _factor(
    declared: Declarations, reaction: Reaction, time: str | None, substance: str | None
) -> float | None:
    pairs = [(declared.time, declared.named(time or "time"))]
    if substance is not None:
        references = (*reaction.reactants, *reaction.products)
        species = [declared.model.species.get(reference.species) for reference in references]
        wanted = {declared.substance(s) for s in species if s and not s.boundary_condition}
        if len(wanted) > 1:
            return None
        pairs.append((declared.named(substance), wanted.pop() if wanted else declared.extent))
    factor = 1.0
    for old, new in pairs:
        if old is None or new is None or not old.same_dimension(new):
            return None
        factor *= old.factor_to(new)
    return float(f"{factor:.14g}")


def _rescale(law: KineticLaw, factor: float | None, name: str) -> None:
    if factor == 1 or law.math is None or isinstance(law.math, Malformed):
        return
    start = f"The kinetic law of {name!r} has units of its own"
    if factor is None:
        warn_at(
            law.line,
            f"{start}, and no one factor turns them into those of its species and of the model's "
            "time. They are dropped, and the formula is unchanged: check its scale.",
        )
    else:
        law.math = Apply("times", (Number(factor), law.math))
        warn_at(
            law.line,
            f"{start}. It is multiplied by {factor:g}, to be in those of its species and of the "
            "model's time.",
        )
