"""Where we differ from a reference, doing what it did wrong gives its numbers."""

import json
import zipfile

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import sedml
from tests.conformance.suites import sedml_references, sedml_reports
from tests.conformance.suites._experiments import SEDML, results
from tests.corpora import needs
from tests.sedml.studies import algorithm, run

pytestmark = needs(SEDML)


def unpacked(case, folder):
    with zipfile.ZipFile(SEDML / case) as archive:
        archive.extractall(folder)
    [location] = sedml.open_archive(folder).experiments
    return location, sf.read(folder / location)


def rerun(folder, location, document):
    sf.write(document, folder / location)
    return run(folder)[location]


@pytest.mark.parametrize("case", sedml_references.LOST_CHANGES)
def test_the_reference_lost_the_changes_after_the_first_of_a_species(case, tmp_path):
    location, document = unpacked(case, tmp_path)
    for model in document.models:
        of_species = ["species[" in change.target for change in model.changes]
        first = of_species.index(True) if any(of_species) else len(of_species)
        model.changes[:] = [c for i, c in enumerate(model.changes) if i < first or of_species[i]]
    sedml_references.compare(case, rerun(tmp_path, location, document).data)


def test_the_reference_let_its_clock_run_on():
    data = dict(results("tellurium/case_06.omex")[1].data)
    data["plot_2_0_0"] = data["plot_2_0_0"] + 10 * np.arange(3)[:, None, None]
    sedml_references.compare("tellurium/case_06.omex", data)


def test_the_reference_gave_a_task_the_last_repeat(tmp_path):
    location, document = unpacked("tellurium/case_07.omex", tmp_path)
    [change] = document.tasks["repeat1"].changes
    document.models[0].changes.append(sedml.ComputeChange(target=change.target, math="5"))
    sedml_references.compare("tellurium/case_07.omex", rerun(tmp_path, location, document).data)


def test_the_reference_reset_in_every_repeat(tmp_path):
    location, document = unpacked("tellurium/case_11.omex", tmp_path)
    document.tasks["rtask1"].reset_model = True
    sedml_references.compare("tellurium/case_11.omex", rerun(tmp_path, location, document).data)


@pytest.mark.parametrize("case", ["tellurium/lorenz.sedx", "tellurium/miase.sedx"])
def test_a_chaotic_model_does_not_even_agree_with_itself(case, tmp_path):
    location, document = unpacked(case, tmp_path)
    document.version = 2
    document.simulations[0].algorithm = algorithm("KISAO:0000019", {209: 1e-9})
    tighter = rerun(tmp_path, location, document).data["X1"]
    scale = json.loads((SEDML / f"{case}.json").read_text())["X1"]["scale"]
    assert np.abs(tighter - results(case)[1].data["X1"]).max() > scale / 2


def differing(case, location, result, points=None):
    rows = sedml_reports.rows(case, location, result)
    return [id_ for id_, a, b in rows if not sedml_reports.agree(a[:points], b[:points])]


def test_lorenz_agrees_at_first():
    case = "cellml-Lorenz-system.omex"
    assert differing(case, *results(f"biosimulators/{case}"), points=200) == []


def test_one_row_of_the_iron_model_differs():
    case = "Parmar-BMC-Syst-Biol-2017-iron-distribution.omex"
    assert differing(case, *results(f"biosimulators/{case}")) == ["data_set_FeOutside"]


def test_the_reference_took_amounts_for_concentrations(tmp_path):
    case = "Edelstein-Biol-Cybern-1996-Nicotinic-excitation.omex"
    location, document = unpacked(f"biosimulators/{case}", tmp_path)
    model = tmp_path / document.models[0].source
    model.write_text(model.read_text().replace("initialAmount", "initialConcentration"))
    rows = list(sedml_reports.rows(case, location, rerun(tmp_path, location, document)))
    starts = [(actual[0], expected[0]) for _, actual, expected in rows]
    np.testing.assert_allclose(*zip(*starts, strict=True), rtol=1e-9)
    assert all(sedml_reports.agree(actual, expected) for _, actual, expected in rows)
