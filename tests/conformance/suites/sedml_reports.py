"""The reports of the BioSimulators archives, against the `reports.h5` in each."""

import io
import zipfile

import h5py
import numpy as np

from sbmlforge.sedml import Report
from tests.conformance.suites._experiments import SEDML, results

TITLE = "BioSimulators archives that match their reports.h5"
FOLDER = SEDML / "biosimulators"
# tests/sedml/test_reference_faults.py shows that each of these causes accounts for the difference.
KNOWN_FAILURES = {
    "Edelstein-Biol-Cybern-1996-Nicotinic-excitation.omex": (
        "reports.h5 takes the initial amounts for concentrations; Tellurium agrees with us"
    ),
    "Parmar-BMC-Syst-Biol-2017-iron-distribution.omex": (
        "reports.h5 has 0 for FeOutside, which two reactions produce; Tellurium agrees with us"
    ),
    "cellml-Lorenz-system.omex": "the model is chaotic, so only the beginning can agree",
}
STOCHASTIC = ("KISAO:0000027", "KISAO:0000029")


def cases():
    """Those with a deterministic simulation."""
    return sorted(file.name for file in FOLDER.glob("*.omex") if "discrete" not in file.name)


def check(case):
    pairs = list(rows(case, *results(f"biosimulators/{case}")))
    assert pairs
    for id_, actual, expected in pairs:
        assert agree(actual, expected), f"{id_} is off by {np.abs(actual - expected).max():.3g}"


def agree(actual, expected):
    """Within 0.1% of the largest value, or the solver's absolute tolerance."""
    tolerance = 1e-3 * np.abs(expected).max() + 1e-12
    return actual.shape == expected.shape and np.abs(actual - expected).max() <= tolerance


def rows(case, location, result):
    """Each data set of the deterministic reports: its id, our values and the reference's."""
    with zipfile.ZipFile(FOLDER / case) as archive:
        reference = h5py.File(io.BytesIO(archive.read("reports.h5")))
    for report in result.document.outputs:
        if isinstance(report, Report) and not is_random(result.document, report):
            table = reference[f"{location}/{report.id}"]
            expected = dict(zip(map(text, table.attrs["sedmlDataSetIds"]), table, strict=True))
            for data_set in report.data_sets:
                yield data_set.id, result.data[data_set.data_reference], expected[data_set.id]


def text(value):
    return value.decode() if isinstance(value, bytes) else value


def is_random(document, report):
    generators = [document.data_generators[d.data_reference] for d in report.data_sets]
    tasks = [document.tasks[v.task_reference] for g in generators for v in g.variables]
    simulations = [document.simulations[task.simulation_reference] for task in tasks]
    return any(simulation.algorithm.kisao_id in STOCHASTIC for simulation in simulations)
