"""Small models with solutions in closed form, so that no test's data come from our own solver."""

import numpy as np

from sbmlforge import sbml

TIMES = np.array([0, 0.5, 1, 2, 3, 5, 8, 12])


def model(reactions, species, size=1.0, **parameters):
    """`reactions` are (reactant, product, rate); `species` gives initial concentrations."""

    def references(id_):
        return [sbml.SpeciesReference(species=id_, stoichiometry=1)] if id_ else []

    content = sbml.Model(
        id="m",
        compartments=[sbml.Compartment(id="cell", size=size)],
        species=[
            sbml.Species(id=id_, compartment="cell", initial_concentration=value)
            for id_, value in species.items()
        ],
        parameters=[sbml.Parameter(id=id_, value=value) for id_, value in parameters.items()],
        reactions=[
            sbml.Reaction(
                id=f"R{number}",
                reactants=references(reactant),
                products=references(product),
                kinetic_law=sbml.KineticLaw(math=f"cell * ({rate})"),
            )
            for number, (reactant, product, rate) in enumerate(reactions, 1)
        ],
    )
    return sbml.Document(model=content)


def chain(k1=1.0, k2=1.0, **options):
    """A -> B -> nothing."""
    reactions = [("A", "B", "k1 * A"), ("B", None, "k2 * B")]
    return model(reactions, {"A": 10, "B": 0}, k1=k1, k2=k2, **options)


def chain_data(k1=0.8, k2=0.25, a=10.0, t=TIMES):
    b = a * k1 / (k2 - k1) * (np.exp(-k1 * t) - np.exp(-k2 * t))
    return {"time": t, "[A]": a * np.exp(-k1 * t), "[B]": b}


def response(v=1.0, km=1.0):
    """P is made in response to a dose, and decays: v * dose / (km + dose) at rest."""
    reactions = [(None, "P", "v * dose / (km + dose)"), ("P", None, "P")]
    return model(reactions, {"P": 0}, v=v, km=km, dose=1)
