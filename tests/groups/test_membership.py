"""Groups, their nesting, and their rules."""

import pytest

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge.errors import ArgumentError, ModelError, SbmlforgeWarning, UnknownIdError
from sbmlforge.groups import Group, ListOfMembers, Member, Membership

SMALL_MOLECULE, MACROMOLECULE, MATERIAL = "SBO:0000247", "SBO:0000245", "SBO:0000240"
RATE_LAW = "SBO:0000001"


def group(id, names, **list_fields):
    members = [
        Member(meta_id_ref=name[1:]) if name.startswith("#") else Member(id_ref=name)
        for name in names.split()
    ]
    return Group(
        id=id, kind="collection", members=ListOfMembers(members, id=f"{id}_list", **list_fields)
    )


def document(*groups):
    """Two pools of ATP and one of ADP, and a rule that has only a metaid."""
    model = sbml.Model(
        compartments=[sbml.Compartment(id="cell")],
        species=[sbml.Species(id=name, compartment="cell") for name in ("ATPc", "ATPm", "ADP")],
        rules=[sbml.AssignmentRule(metaid="balance", variable="ADP", math="1 - ATPc")],
    )
    model.groups.groups.extend(groups)
    return sf.parse(sf.to_xml(sbml.Document(model=model)))


def names(objects):
    return [obj.id or obj.metaid for obj in objects]


def test_members_come_once_each_by_id_or_metaid():
    membership = Membership(document(group("g", "ATPm #balance ATPc ATPm")))
    assert names(membership.members("g")) == ["ATPm", "balance", "ATPc"]
    assert names(membership.groups("balance")) == ["g"]
    assert membership.groups("ADP") == []


def test_naming_a_list_differs_from_naming_its_group():
    atp = group("ATP", "ATPc ATPm")
    membership = Membership(document(atp, group("whole", "ATP ADP"), group("each", "ATP_list ADP")))
    assert names(membership.members("whole")) == ["ATP", "ADP"]
    assert names(membership.members("each")) == ["ATPc", "ATPm", "ADP"]
    assert names(membership.groups("ATPc")) == ["ATP", "each"]
    assert names(membership.groups("ATP")) == ["whole"]


def test_members_take_from_the_nearest_list_what_they_lack():
    doc = document(
        group("outer", "ATP_list ADP cell", sbo_term=MATERIAL, notes="From the outer list."),
        group("ATP", "ATPc ATPm", sbo_term=SMALL_MOLECULE, annotation="<a xmlns='urn:a'/>"),
    )
    doc.model.species["ATPm"].sbo_term = MACROMOLECULE
    doc.model.groups.groups["ATP"].notes = "About the group, not its members."
    membership = Membership(doc)
    terms = [membership.sbo_term(name) for name in ("ATPc", "ATPm", "ADP", "balance")]
    assert terms == [SMALL_MOLECULE, MACROMOLECULE, MATERIAL, None]
    assert membership.notes("ATPc").text == "From the outer list."
    assert "urn:a" in str(membership.annotation("ATPc"))
    assert membership.annotation("ADP") is None
    assert doc.model.species["ATPc"].sbo_term is None


def test_long_chains_need_no_recursion():
    chain = [group(f"g{n}", f"g{n + 1}_list") for n in range(2000)]
    membership = Membership(document(*chain, group("g2000", "ADP")))
    assert names(membership.members("g0")) == ["ADP"]
    assert len(membership.groups("ADP")) == 2001


@pytest.mark.parametrize("back", ["a", "a_list", "b", "b_list"])
def test_cycles_are_reported(back):
    doc = document(group("a", "b"), group("b", f"ADP {back}"))
    with pytest.raises(ModelError, match=r"cycle: .*b"):
        Membership(doc)
    assert [found.rule for found in sf.validate(doc).errors] == ["groups-20313"]


def test_mistakes():
    doc = document(group("g", "ATPc ATPx #gone"))
    with pytest.warns(SbmlforgeWarning, match="which the model lacks"):
        membership = Membership(doc)
    assert [found.rule for found in sf.validate(doc).errors] == ["groups-20405", "groups-20406"]
    with pytest.raises(UnknownIdError, match="Did you mean 'ADP'"):
        membership.groups("adp")
    with pytest.raises(ArgumentError, match="not a group"):
        membership.members("cell")


@pytest.mark.parametrize(("term", "count"), [(MATERIAL, 0), (MACROMOLECULE, 0), (RATE_LAW, 1)])
def test_lists_that_share_an_element_need_related_terms(term, count):
    doc = document(
        group("a", "ATPc ATPm", sbo_term=SMALL_MOLECULE), group("b", "a_list", sbo_term=term)
    )
    assert len(sf.validate(doc, select="groups-20312")) == count
