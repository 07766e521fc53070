"""Flattening many instances of one model, beside libSBML."""

import time

import libsbml

import sbmlforge as sf
from sbmlforge import comp, sbml

from .harness import Comparison, Figure, seconds

# libSBML's time grows much faster than the model, so it runs a size only if it should end by then.
PEER_SECONDS = 150


def composed(count):
    """The XML of `count` enzyme reactions that share a compartment and a substrate."""

    def reaction(name, reactants, products, rate):
        return sbml.Reaction(
            id=name,
            reversible=False,
            reactants=[sbml.SpeciesReference(species=s, stoichiometry=1) for s in reactants],
            products=[sbml.SpeciesReference(species=s, stoichiometry=1) for s in products],
            kinetic_law=sbml.KineticLaw(math=rate),
        )

    def species(name):
        return sbml.Species(id=name, compartment="cell", initial_concentration=1)

    enzyme = comp.ModelDefinition(
        id="enzyme",
        compartments=[sbml.Compartment(id="cell", size=1)],
        species=[species(name) for name in ("S", "E", "ES", "P")],
        parameters=[sbml.Parameter(id=name, value=1) for name in ("kon", "kcat")],
        reactions=[
            reaction("bind", ["S", "E"], ["ES"], "cell * kon * S * E"),
            reaction("turn", ["ES"], ["E", "P"], "cell * kcat * ES"),
        ],
    )
    model = sbml.Model(
        id="main", compartments=[sbml.Compartment(id="cell", size=1)], species=[species("S")]
    )
    for name in (f"e{number}" for number in range(count)):
        model.comp.submodels.append(comp.Submodel(id=name, model_ref="enzyme"))
        for shared in (model.compartments[0], model.species[0]):
            pointer = comp.ReplacedElement(submodel_ref=name, id_ref=shared.id)
            shared.comp.replaced_elements.append(pointer)
    document = sbml.Document(level=3, version=2, model=model)
    document.comp.model_definitions.append(enzyme)
    return sf.to_xml(document)


def _ours(text):
    document = sf.parse(text)
    taken, flat = seconds(lambda: sf.flatten(document), time.process_time)
    return taken, {*flat.model.species.ids(), *flat.model.reactions.ids()}


def _theirs(text):
    document = libsbml.readSBMLFromString(text)
    options = libsbml.ConversionProperties()
    options.addOption("flatten comp", True)
    options.addOption("performValidation", False)
    taken, status = seconds(lambda: document.convert(options), time.process_time)
    assert status == libsbml.LIBSBML_OPERATION_SUCCESS
    model = document.getModel()
    return taken, {x.getId() for x in (*model.getListOfSpecies(), *model.getListOfReactions())}


def run(quick):
    sizes = (30, 100, 300) if quick else (100, 300, 1_000, 10_000)
    comparison = Comparison("flatten, by number of submodel instances", "libSBML")
    ours, theirs = {}, {}
    _ours(composed(2))  # imports
    for count in sizes:
        text = composed(count)
        ours[count], ids = min(_ours(text) for _ in range(2))
        last = max(theirs, default=None)
        if last and theirs[last] * (count / last) ** 2 > PEER_SECONDS:
            why = f"libSBML took {theirs[last]:.3g} s for {last:,}"
            comparison.left_out[f"{count:,}"] = why
            continue
        theirs[count], peer_ids = _theirs(text)
        if ids == peer_ids:
            comparison.add(f"{count:,}", ours[count], theirs[count])
        else:
            comparison.left_out[f"{count:,}"] = "the ids differ"
    yield comparison
    for name, times in (("sbmlforge", ours), ("libSBML", theirs)):
        steps = (f"{n:,} in {t:.3g} s ({1e3 * t / n:.2g} ms each)" for n, t in times.items())
        yield Figure(f"flatten instances, {name}", "; ".join(steps))
