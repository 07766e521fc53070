"""The expanded document, the limits, and the command."""

import copy

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge import groups, multi
from sbmlforge.errors import ArgumentError, LimitError, ModelError, SbmlforgeWarning
from tests.multi.bngl import AGGREGATION, EGFR, Builder, Spec, independent_sites


def test_the_result_is_valid_core_sbml_and_the_argument_is_unchanged():
    document = EGFR.document()
    before = copy.deepcopy(document)
    text = sf.to_xml(sf.expand(document))
    assert document == before
    assert "multi" not in text
    assert not [d for d in sf.validate(sf.parse(text)) if d.severity == "error"]
    peer = libsbml.readSBMLFromString(text)
    peer.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    peer.checkConsistency()
    assert peer.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0


def test_the_egfr_network_has_its_known_size():
    model = sf.expand(sf.parse(sf.to_xml(EGFR.document()))).model
    assert (len(model.species) - len(model.rules), len(model.reactions)) == (22, 76)


def test_ids_do_not_depend_on_the_order_of_rules_or_on_other_species():
    def made(spec):
        return {s.name: s.id for s in sf.expand(spec.document()).model.species if "_" in s.id}

    whole = made(EGFR)
    assert made(EGFR._replace(rules=EGFR.rules[::-1])) == whole
    assert made(EGFR._replace(rules=EGFR.rules[:2])).items() < whole.items()
    assert whole["EGF(R!1).EGFR(CR1,L!1,Y1068~U)"].startswith("EGF_EGFR_")


def test_a_declared_species_keeps_its_id_when_a_rule_makes_it():
    spec = independent_sites(2)._replace(patterns=("A(s1~P,s0~P)",))
    model = sf.expand(spec.document()).model
    assert sum(r.products[0].species == "P0" for r in model.reactions) == 2
    assert model.species["P0"].initial_amount == 0


def test_a_constant_species_stays_constant_when_a_rule_matches_it():
    document = independent_sites(2).document()
    document.model.species["S0"].constant = True
    assert sf.simulate(document, end=1, steps=1, select=["S0"])["S0"].tolist() == [1, 1]


def test_a_document_without_multi_is_copied():
    document = sf.sbml.Document(level=2, version=4, model=sf.sbml.Model(id="plain"))
    assert sf.expand(document) == document


def test_a_group_takes_the_reactions_of_a_rule():
    document = independent_sites(2).document()
    members = [groups.Member(id_ref=id) for id in ("R0", "A", "S0")]
    document.model.groups.groups.append(groups.Group(kind="collection", members=members))
    found = [member.id_ref for member in sf.expand(document).model.groups.groups[0].members]
    assert found == ["R0_1", "R0_2", "R0_rev_1", "R0_rev_2", "S0"]


def test_rules_inside_submodels():
    inner = independent_sites(2).document().model
    document = sf.sbml.Document(level=3, version=1, model=sf.sbml.Model(id="outer"))
    document.comp.model_definitions.append(
        sf.comp.ModelDefinition(
            id="inner",
            **{name: getattr(inner, name) for name in ("compartments", "species", "parameters")},
            reactions=inner.reactions,
            multi=inner.multi,
        )
    )
    document.model.comp.submodels[:] = [sf.comp.Submodel(id=id, model_ref="inner") for id in "ab"]
    for source in document, sf.parse(sf.to_xml(document)):
        assert len(sf.expand(source).model.reactions) == 16


@pytest.mark.parametrize(
    ("seeds", "message"),
    [
        ({"A(x)": 1}, r"'S0' is given a value, but it is the pattern A\(x\)"),
        ({"A(x,y~U)": 1, "A(y~U,x)": 2}, "'S0' and 'S1' are the same complex"),
        ({"A(x)": 0}, "No species is fully defined"),
    ],
)
def test_unusable_initial_species(seeds, message):
    with pytest.raises(ModelError, match=message):
        sf.expand(Spec("A(x,y~U~P)", seeds, ["A(y~U) -> A(y~P) 1"]).document())


@pytest.mark.parametrize(
    ("old", "new"),
    [("outwardBindingSite ", "outWardBindingSite "), ('stoichiometry="1"', 'stoichiometry="one"')],
)
def test_what_could_not_be_read_is_not_ignored(old, new):
    text = sf.to_xml(independent_sites(1).document()).replace(old, new, 1)
    with pytest.raises(ModelError, match="not valid there"):
        sf.expand(sf.parse(text))


def test_an_endless_network_names_its_rule():
    with pytest.raises(LimitError, match=r"Rule 'R\d' keeps growing.*max_size"):
        sf.expand(AGGREGATION.document())


@pytest.mark.parametrize("limit", ["max_species", "max_reactions", "max_iterations"])
def test_each_limit(limit):
    document = independent_sites(5).document()
    enough = {"max_species": 32, "max_reactions": 160, "max_iterations": 5}[limit]
    assert len(sf.expand(document, **{limit: enough}).model.reactions) == 160
    with pytest.raises(LimitError, match=rf"rule 'R\d' keeps adding.*{limit}"):
        sf.expand(document, **{limit: enough - 1})
    with pytest.raises(ArgumentError, match=limit):
        sf.expand(document, **{limit: 0})


def test_a_bound_on_size_cuts_the_network_off():
    with pytest.warns(SbmlforgeWarning, match="more than 4 molecules"):
        model = sf.expand(AGGREGATION.document(), max_size=4).model
    assert max(species.name.count("(") for species in model.species) == 4


@pytest.mark.parametrize(("copies", "error"), [(2, LimitError), (0, ModelError)])
def test_types_that_blow_up_or_contain_themselves(copies, error):
    builder = Builder("A()")
    for level in range(40):
        inner = "A" if level == 0 else f"t{level - 1}"
        parts = [multi.SpeciesTypeInstance(id=f"i{i}", species_type=inner) for i in range(copies)]
        parts = parts or [multi.SpeciesTypeInstance(id="i", species_type="t39")]
        builder.types.append(multi.SpeciesType(id=f"t{level}", species_type_instances=parts))
    builder.species("A()").multi.species_type = "t39"
    with pytest.raises(error, match="'t39'"):
        sf.expand(builder.document)


def test_the_command(cli, tmp_path):
    source = tmp_path / "rules.xml"
    sf.write(AGGREGATION.document(), source)
    endless = cli("expand", source)
    assert (endless.status, endless.out) == (1, "")
    assert "--max-size" in endless.err
    bounded = cli("expand", source, "--max-size", 3)
    assert bounded.status == 0
    assert "cut off" in bounded.err
    assert cli("expand", source, "--max-size", 3, "-o", tmp_path / "net.xml").out == ""
    assert sf.read(tmp_path / "net.xml") == sf.parse(bounded.out)
    assert cli("expand", source, "--max-size", 0).status == 2
