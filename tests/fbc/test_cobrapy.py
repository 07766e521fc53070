"""Published models beside COBRApy."""

import pytest

import sbmlforge as sf
from tests.corpora import CORPORA, needs

FOLDER = CORPORA / "large"
pytestmark = needs(FOLDER)


def peer(name):
    return pytest.importorskip("cobra").io.read_sbml_model(str(FOLDER / name))


def test_the_optimum_of_a_genome_scale_model():
    expected = peer("iJO1366.xml.gz").slim_optimize()
    assert sf.fba(FOLDER / "iJO1366.xml.gz").objective_value == pytest.approx(expected, rel=1e-8)


def test_ranges_parsimony_and_knockouts_of_the_core_model():
    analysis = pytest.importorskip("cobra.flux_analysis")
    model, problem = peer("textbook.xml.gz"), sf.fbc.FluxProblem(FOLDER / "textbook.xml.gz")
    ranges = problem.variability(fraction=0.9)
    expected = analysis.flux_variability_analysis(model, fraction_of_optimum=0.9, processes=1)
    for id, ends in expected.iterrows():
        assert ranges[f"R_{id}"] == pytest.approx(tuple(ends), abs=1e-6)

    total = sum(map(abs, problem.solve(parsimonious=True).fluxes.values()))
    assert total == pytest.approx(analysis.pfba(model).objective_value)

    for gene in model.genes[::4]:
        with model:
            gene.knock_out()
            growth = problem.solve({f"G_{gene.id}": 0}).objective_value
            assert growth == pytest.approx(model.slim_optimize(), abs=1e-7, nan_ok=True)
