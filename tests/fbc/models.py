"""A small network whose optima can be worked out by hand."""

import math

from sbmlforge import fbc
from sbmlforge.sbml import (
    Compartment,
    Document,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
)

# A is taken up, at most 10. It becomes B directly, or two B by way of C, at most 4 times.
REACTIONS = {
    "uptake": ({}, {"A": 1}, "supply"),
    "direct": ({"A": 1}, {"B": 1}, "unlimited"),
    "first": ({"A": 1}, {"C": 1}, "capacity"),
    "second": ({"C": 1}, {"B": 2}, "unlimited"),
    "growth": ({"B": 1}, {}, "unlimited"),
}
BOUNDS = {"zero": 0.0, "supply": 10.0, "capacity": 4.0, "unlimited": math.inf}


def objective(id, direction, **coefficients):
    terms = [fbc.FluxObjective(reaction=r, coefficient=c) for r, c in coefficients.items()]
    return fbc.Objective(id=id, type=fbc.FbcType(direction), flux_objectives=terms)


def pathway(version=2):
    """Its greatest growth is 14."""
    model = Model(
        id="pathway",
        compartments=[Compartment(id="cell", size=1, constant=True)],
        species=[Species(id=id, compartment="cell", initial_amount=0) for id in "ABC"],
        parameters=[Parameter(id=id, value=value, constant=True) for id, value in BOUNDS.items()],
    )
    for id, (reactants, products, upper) in REACTIONS.items():
        sides = [
            [SpeciesReference(species=name, stoichiometry=n) for name, n in side.items()]
            for side in (reactants, products)
        ]
        reaction = Reaction(id=id, reversible=False, reactants=sides[0], products=sides[1])
        model.reactions.append(reaction)
        if version == 1:
            bound = fbc.FluxBound(id=f"{id}_max", reaction=id, value=BOUNDS[upper])
            bound.operation = fbc.FbcOperation.LESS_EQUAL
            model.fbc.flux_bounds.append(bound)
        else:
            reaction.fbc.lower_flux_bound, reaction.fbc.upper_flux_bound = "zero", upper
            model.fbc.strict = False
    model.fbc.objectives.append(objective("biomass", "maximize", growth=1))
    model.fbc.objectives.active_objective = "biomass"
    document = Document(level=3, version=1, model=model)
    document.enable("fbc", version)
    return document
