"""The specification's examples, and files that other tools wrote."""

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge.errors import LimitError, ModelError, SbmlforgeWarning
from tests.corpora import CORPORA, needs

FOLDER = CORPORA / "multi"
pytestmark = [
    *needs(FOLDER),
    pytest.mark.filterwarnings("ignore::sbmlforge.errors.SbmlforgeWarning"),
]


def size(document):
    assert not [d for d in sf.validate(sf.parse(sf.to_xml(document))) if d.severity == "error"]
    model = document.model
    totals = sum(rule.variable in model.species for rule in model.rules)
    return len(model.species) - totals, len(model.reactions)


@pytest.mark.parametrize("name", [path.name for path in sorted(FOLDER.glob("*.xml"))])
def test_only_the_export_with_undeclared_indexes_has_errors(name):
    errors = [d for d in sf.validate(FOLDER / name) if d.severity == "error"]
    assert bool(errors) is (name == "bionetgen_export_egfr.xml")


def test_bionetgens_export_of_egfr():
    with pytest.warns(SbmlforgeWarning, match="not declared"):
        expanded = sf.expand(FOLDER / "bionetgen_export_egfr.xml")
    assert size(expanded) == (22, 76)
    result = sf.simulate(expanded, end=20, steps=4, select=["EGFR_tot", "Dim"], changes={"S1": 1e4})
    np.testing.assert_allclose(result["EGFR_tot"], 1800, rtol=1e-6)
    assert result["Dim"][-1] > 10


def test_the_specifications_egfr_once_grb2_is_in_the_cell():
    document = sf.read(FOLDER / "bionetgen_egfr_simple.xml")
    with pytest.warns(SbmlforgeWarning, match="No reaction comes of rules 'rc_Grb2_binding"):
        sf.expand(document)
    document.model.species["sp_Grb2_free"].compartment = "V"
    # Its degradation rule adds the trash, and a reaction for each of the ten dimers.
    assert size(sf.expand(document)) == (23, 86)


def test_aggregation_is_endless_but_expands_under_a_bound():
    path = FOLDER / "bionetgen_export_tlbr.xml"
    with pytest.raises(LimitError, match="keeps growing"):
        sf.expand(path)
    expanded = sf.expand(path, max_size=7)
    assert size(expanded) == (19, 92)
    result = sf.simulate(expanded, end=1, steps=2, select=["Ltot", "Rtot"])
    np.testing.assert_allclose(result.values, [[1200, 300]] * 3, rtol=1e-6)


def test_cadherin_forms_chains_and_rings_across_membranes():
    document = sf.read(FOLDER / "simmune_Ecad.xml")
    with pytest.raises(ModelError, match="Give an initial amount"):
        sf.expand(document)
    document.model.species["sp_Ecad_unbound"].initial_amount = 1
    with pytest.warns(SbmlforgeWarning, match="span compartments and have more than 12"):
        expanded = sf.expand(document)
    # One chain of each length, a second of each even length, and rings of 4, 8 and 12.
    assert size(expanded)[0] == 12 + 6 + 3
    assert {r.name for r in expanded.model.reactions} == {r.name for r in document.model.reactions}


def test_yeast_pheromone_signalling():
    document = sf.read(FOLDER / "YeastMAPK.xml")
    document.model.compartments["any"].multi.is_type = False
    pools = [s for s in document.model.species if sf.multi.is_fully_defined(document, s)]
    document.model.compartments["any"].multi.is_type = True
    for species in pools:
        species.initial_amount = 1
    assert size(sf.expand(document))[0] > 200
