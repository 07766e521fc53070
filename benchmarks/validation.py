"""Reading and validating, against libSBML, and how the time grows with a model's size."""

import gzip
import tempfile
from pathlib import Path

import libsbml

import sbmlforge as sf
from benchmarks.harness import CORPORA, Comparison, Figure, seconds
from sbmlforge import sbml


def ours(path):
    return not sf.validate(path).errors


def theirs(path):
    document = libsbml.readSBMLFromFile(path)
    document.checkConsistency()
    severities = (libsbml.LIBSBML_SEV_ERROR, libsbml.LIBSBML_SEV_FATAL)
    return not any(map(document.getNumErrors, severities))


def compare(paths, title, target, scratch):
    """A case counts if both find it valid: after an error, libSBML skips its later checks."""
    comparison = Comparison(f"read and validate {title}", "libSBML", target)
    plain = str(scratch / "model.xml")
    for path in paths:
        Path(plain).write_bytes(gzip.decompress(path.read_bytes()))
        case = path.name.partition(".")[0]
        if not comparison.times:
            ours(plain)  # loads the rules, which libSBML does on import
        our_time, our_verdict = seconds(lambda: ours(plain))
        their_time, their_verdict = seconds(lambda: theirs(plain))
        if our_verdict and their_verdict:
            comparison.add(case, our_time, their_time)
        else:
            agreed = our_verdict == their_verdict
            comparison.left_out[case] = "invalid for both" if agreed else "invalid for only one"
    return comparison


def chain(size, misspelt=False):
    """A chain of reactions. If `misspelt`, every kinetic law has an undefined name."""
    model = sbml.Model(
        substance_units="mole",
        extent_units="mole",
        time_units="second",
        compartments=[sbml.Compartment(id="cell", size=1, units="litre")],
    )
    for i in range(size + 1):
        model.species.append(sbml.Species(id=f"S{i}", compartment="cell", initial_amount=1))
    for i in range(size):
        model.parameters.append(sbml.Parameter(id=f"k{i}", value=1, units="hertz"))
        reaction = sbml.Reaction(
            id=f"R{i}",
            reactants=[sbml.SpeciesReference(species=f"S{i}")],
            products=[sbml.SpeciesReference(species=f"S{i + 1}")],
            kinetic_law=sbml.KineticLaw(math=f"cell * {'K' if misspelt else 'k'}{i} * S{i}"),
        )
        model.reactions.append(reaction)
    return sbml.Document(model=model)


def growth(misspelt):
    times = []
    for size in (1_000, 10_000):
        document = chain(size, misspelt)
        runs = [seconds(lambda d=document: sf.validate(d)) for _ in range(3)]
        assert len(runs[0][1]) == (size if misspelt else 0)
        times.append(min(time for time, _ in runs))
    kind = "an error in each reaction" if misspelt else "valid"
    value = f"{times[0]:.3f} s and {times[1]:.3f} s, a factor of {times[1] / times[0]:.1f}"
    return Figure(f"validate 1,000 and 10,000 reactions ({kind})", value)


def run(quick):
    models = sorted(CORPORA.glob("biomodels/*.xml.gz"))[:: 20 if quick else 1]
    with tempfile.TemporaryDirectory() as folder:
        yield compare(models, "BioModels", 0.7, Path(folder))
        yield compare([CORPORA / "large" / "iJO1366.xml.gz"], "iJO1366", 0.5, Path(folder))
    yield growth(misspelt=False)
    yield growth(misspelt=True)
