import numpy as np
import pytest

from tests.conformance.suites._experiments import SEDML, results
from tests.corpora import needs

pytestmark = needs(SEDML)


def test_van_der_pol_agrees_between_sbml_and_cellml():
    of_sbml, of_cellml = (
        results(f"spec/L1V4_vanderpol-{kind}.omex")[1].data for kind in ("sbml", "cellml")
    )
    assert list(of_sbml) == list(of_cellml)
    for id_, values in of_sbml.items():
        np.testing.assert_allclose(values.ravel(), of_cellml[id_].ravel(), atol=1e-4)


@pytest.mark.parametrize("name", ["jacobian", "stoichiometry_matrix"])
def test_matrices_match_their_tables(name):
    _, result = results(f"l1v4-features/{name}.sedml")
    table = (SEDML / "l1v4-features" / f"{name}.report_2_0.csv").read_text()
    header, *rows = [line.split(",") for line in table.split()]
    assert list(result.labels[name]) == [[row[0] for row in rows], header[1:]]
    np.testing.assert_allclose(result.data[name], np.array(rows)[:, 1:].astype(float))
