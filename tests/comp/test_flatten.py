"""Instances, deletions and replacements. The first four follow the specification's examples."""

import copy

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge import comp, fbc, groups, sbml
from sbmlforge.errors import LimitError, SbmlforgeWarning
from sbmlforge.math import Name
from tests.capped import run_capped
from tests.comp import builders as b


def flat(*parts, **options):
    return sf.flatten(b.document(*parts, **options)).model


def test_an_aggregate_keeps_its_instances_apart():
    model = flat(b.main(b.submodel("A", "decay"), b.submodel("B", "decay")), b.decay())
    assert model.species.ids() == ["A__S", "A__D", "B__S", "B__D"]
    assert model.species["B__S"].compartment == "B__cell"
    assert b.formulas(model) == {"A__J": "A__k * A__S", "B__J": "B__k * B__S"}


def test_shared_elements_join_two_instances():
    top = b.main(
        b.submodel("A", "decay"),
        b.submodel("B", "decay"),
        compartments=[b.replacing(b.cell(), "A/cell", "B/cell")],
        species=[b.replacing(b.species("X"), "A/D", "B/S")],
    )
    model = flat(top, b.decay())
    assert (model.compartments.ids(), model.species.ids()) == (["cell"], ["X", "A__S", "B__D"])
    assert model.reactions["A__J"].products[0].species == "X"
    assert b.formulas(model)["B__J"] == "B__k * X"


def test_ports_and_a_replacement_from_below():
    inner = b.decay(ports=[b.port("input", "S"), b.port("step", "J")])
    shared = b.replaced_by(b.replacing(b.species("X", 99), "A/@input"), "B/@input")
    top = b.main(
        b.submodel("A", "decay", b.deletion("@step")),
        b.submodel("B", "decay"),
        compartments=[b.cell()],
        species=[shared],
    )
    model = flat(top, inner)
    assert (model.species["X"].initial_amount, model.species["X"].compartment) == (5, "B__cell")
    assert b.formulas(model) == {"B__J": "B__k * X"}


def test_a_replacement_may_record_a_deletion():
    own = b.reaction("lumped", "", "", "1")
    own.comp.replaced_elements.append(comp.ReplacedElement(submodel_ref="A", deletion="cut"))
    top = b.main(b.submodel("A", "decay", b.deletion("J", id="cut")), reactions=[own])
    assert flat(top, b.decay()).reactions.ids() == ["lumped"]


def test_the_result_is_plain_valid_sbml_and_the_argument_is_unchanged():
    doc = b.document(b.main(b.submodel("A", "decay")), b.decay(), version=1)
    before = copy.deepcopy(doc)
    text = sf.to_xml(sf.flatten(doc))
    assert doc == before
    assert "comp" not in text.replace("ompartment", "")
    peer = libsbml.readSBMLFromString(text)
    peer.checkConsistency()
    assert peer.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0


def test_a_document_without_comp_is_copied():
    doc = sbml.Document(level=2, version=4, model=sbml.Model(parameters=[b.parameter("k")]))
    assert not comp.is_composed(doc)
    assert sf.flatten(doc) == doc
    assert sf.flatten(doc).model is not doc.model


@pytest.mark.parametrize("path", ["A/B/k", "A/@inner/k", "A/@deep", "A/#mb/#mk"])
def test_pointers_reach_into_nested_submodels(path):
    leaf = b.decay()
    leaf.parameters["k"].metaid = "mk"
    ports = [b.port("inner", "B"), b.port("deep", "B/k")]
    middle = b.definition("middle", b.submodel("B", "decay", metaid="mb"), ports=ports)
    top = b.main(b.submodel("A", "middle"), parameters=[b.replacing(b.parameter("g"), path)])
    assert b.formulas(flat(top, middle, leaf)) == {"A__B__J": "g * A__B__S"}


def test_units_are_renamed_in_attributes_and_numbers():
    def unit(id):
        return sbml.UnitDefinition(id=id, units=[sbml.Unit(kind="second")])

    inner = b.definition(
        "m",
        unit_definitions=[unit("u"), unit("v")],
        parameters=[b.variable("x", units="u"), b.parameter("y", units="mole")],
        rules=[b.assignment("x", "2 u + 3 v")],
    )
    model = flat(
        b.main(b.submodel("A", "m"), unit_definitions=[b.replacing(unit("w"), "A/%u")]), inner
    )
    assert [p.units for p in model.parameters] == ["w", "mole"]
    assert [n.units for n in model.rules[0].math.args] == ["w", "A__v"]


def test_functions_keep_their_own_parameters():
    inner = b.definition(
        "m",
        function_definitions=[sbml.FunctionDefinition(id="f", math="lambda(x, 2 * x)")],
        parameters=[b.parameter("x"), b.variable("y")],
        rules=[b.assignment("y", "f(x)")],
    )
    model = flat(b.main(b.submodel("A", "m")), inner)
    assert str(model.function_definitions["A__f"].math) == "lambda(x, 2 * x)"
    assert b.formulas(model) == {"A__y": "A__f(A__x)"}


class TestLocalParameters:
    def inner(self):
        local = sbml.LocalParameter(id="k", metaid="local", value=7)
        law = b.reaction("J", "", "", "k * p", local=[local])
        return b.definition("m", parameters=[b.parameter("k"), b.parameter("p")], reactions=[law])

    def test_shadow_a_global(self):
        assert b.formulas(flat(b.main(b.submodel("A", "m")), self.inner())) == {"A__J": "k * A__p"}

    def test_a_deleted_one_uncovers_the_global(self):
        top = b.main(b.submodel("A", "m", b.deletion("#local")))
        assert b.formulas(flat(top, self.inner())) == {"A__J": "A__k * A__p"}

    def test_can_be_replaced(self):
        top = b.main(b.submodel("A", "m"), parameters=[b.replacing(b.parameter("g"), "A/#local")])
        assert b.formulas(flat(top, self.inner())) == {"A__J": "g * A__p"}

    def test_never_capture_a_replacement(self):
        top = b.main(b.submodel("A", "m"), parameters=[b.replacing(b.parameter("k"), "A/p")])
        model = flat(top, self.inner())
        assert b.formulas(model) == {"A__J": "k_ * k"}
        assert model.reactions[0].kinetic_law.local_parameters["k_"].value == 7


class TestNesting:
    def middle(self, *deletions, parameters=()):
        return b.definition("middle", b.submodel("B", "leaf", *deletions), parameters=parameters)

    def leaf(self):
        return b.definition("leaf", parameters=[b.parameter("x", 3), b.parameter("y")])

    def test_deleting_a_deletion_restores_the_element(self):
        top = b.main(b.submodel("A", "middle", b.deletion("cut")))
        model = flat(top, self.middle(b.deletion("x", id="cut")), self.leaf())
        assert model.parameters.ids() == ["A__B__x", "A__B__y"]

    def test_deleting_a_submodel_deletes_its_content(self):
        top = b.main(b.submodel("A", "middle", b.deletion("B")))
        model = flat(top, self.middle(parameters=[b.parameter("p")]), self.leaf())
        assert model.parameters.ids() == ["A__p"]

    @pytest.mark.parametrize("join", [b.replacing, b.replaced_by])
    def test_deleting_a_joined_element_deletes_both(self, join):
        middle = self.middle(parameters=[join(b.parameter("p"), "B/x")])
        model = flat(b.main(b.submodel("A", "middle", b.deletion("p"))), middle, self.leaf())
        assert model.parameters.ids() == ["A__B__y"]

    def test_the_outermost_name_wins(self):
        middle = self.middle(parameters=[b.replaced_by(b.parameter("p"), "B/x")])
        top = b.main(b.submodel("A", "middle"), parameters=[b.replaced_by(b.parameter("g"), "A/p")])
        model = flat(top, middle, self.leaf())
        assert {p.id: p.value for p in model.parameters} == {"g": 3, "A__B__y": 1}


@pytest.mark.parametrize("names", [["A", "A_"], ["A", "A__B"], ["A__B", "A"], ["A", "A1"]])
def test_prefixes_never_make_two_ids_alike(names):
    inner = b.definition("m", parameters=[b.parameter(name) for name in ("x", "_x", "B__x")])
    top = b.main(*(b.submodel(name, "m") for name in names))
    if "A1" in names:
        top.parameters.append(b.parameter("A__x"))
    ids = flat(top, inner).parameters.ids()
    assert len(set(ids)) == len(ids) >= 6


def test_annotations_follow_their_metaid():
    rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    about = f'<rdf:RDF xmlns:rdf="{rdf}"><rdf:Description rdf:about="#m"/></rdf:RDF>'
    inner = b.definition("d", parameters=[b.parameter("x", metaid="m", annotation=about)])
    text = sf.to_xml(b.document(b.main(b.submodel("A", "d"), b.submodel("B", "d")), inner))
    result = sf.to_xml(sf.flatten(sf.parse(text)))
    assert 'about="#A__m"' in result
    assert 'about="#B__m"' in result
    assert "/comp/" not in result


class TestOtherPackages:
    def grouped(self):
        inner = b.decay()
        members = [groups.Member(id_ref=name) for name in ("S", "J")]
        inner.groups.groups.append(groups.Group(id="g", kind="collection", members=members))
        return inner

    def test_members_follow(self):
        top = b.main(b.submodel("A", "decay"), species=[b.replacing(b.species("X"), "A/S")])
        group = flat(top, self.grouped()).groups.groups["A__g"]
        assert [member.id_ref for member in group.members] == ["X", "A__J"]

    def test_a_deleted_member_leaves_its_group(self):
        with pytest.warns(SbmlforgeWarning, match="'J', which is deleted"):
            model = flat(b.main(b.submodel("A", "decay", b.deletion("J"))), self.grouped())
        assert [member.id_ref for member in model.groups.groups[0].members] == ["A__S"]

    def test_fbc_follows(self):
        inner = b.decay()
        inner.fbc.strict = False
        inner.reactions["J"].fbc.upper_flux_bound = "k"
        inner.fbc.objectives.append(fbc.Objective(id="o", type="maximize"))
        inner.fbc.objectives.active_objective = "o"
        model = flat(b.main(b.submodel("A", "decay")), inner)
        assert model.reactions["A__J"].fbc.upper_flux_bound == "A__k"
        assert (model.fbc.strict, model.fbc.objectives.active_objective) == (False, "A__o")

    def test_multi_follows_into_math(self):
        inner = b.decay()
        inner.reactions["J"].reactants[0].id = "r"
        inner.reactions["J"].kinetic_law.math = Name("S", [("multi:speciesReference", "r")])
        math = flat(b.main(b.submodel("A", "decay")), inner).reactions[0].kinetic_law.math
        assert math == Name("A__S", [("multi:speciesReference", "A__r")])

    def unknown(self, required):
        top = b.main(b.submodel("A", "decay", b.deletion("k")), b.submodel("B", "decay"))
        text = sf.to_xml(b.document(top, b.decay()))
        text = text.replace("<sbml ", f'<sbml xmlns:u="urn:u" u:required="{required}" ')
        text = text.replace("</comp:modelDefinition>", '<u:thing u:id="t"/></comp:modelDefinition>')
        return sf.parse(text.replace('idRef="k"', 'idRef="t"'))

    def test_a_required_unknown_package_is_refused(self):
        with pytest.raises(
            comp.CompositionError, match="submodel A: The package urn:u is required"
        ):
            sf.flatten(self.unknown("true"))

    def test_an_optional_one_is_dropped(self):
        with pytest.warns(SbmlforgeWarning) as caught:
            text = sf.to_xml(sf.flatten(self.unknown("false")))
        assert ["ignored" in str(w.message) for w in caught] == [True, False]
        assert "urn:u" not in text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: s.deletions.append(b.deletion("SS")), "no element with the id 'SS'.*mean 'S'"),
        (lambda s: s.deletions.append(b.deletion("k")), "refers to 'k', which is deleted"),
        (lambda s: s.deletions.append(b.deletion("S/x")), "species 'S' is no submodel"),
        (lambda s: setattr(s, "model_ref", "decy"), "no model 'decy'. Did you mean 'decay'"),
        (lambda s: setattr(s, "model_ref", "middle"), "cycle"),
    ],
)
def test_a_fault_names_the_chain_of_submodels(change, message):
    middle = b.definition("middle", b.submodel("B", "decay"))
    change(middle.comp.submodels[0])
    with pytest.raises(comp.CompositionError, match=f"in submodel A > B: .*{message}") as caught:
        flat(b.main(b.submodel("A", "middle")), middle, b.decay())
    assert caught.value.chain == ("A", "B")
    assert str(copy.deepcopy(caught.value)) == str(caught.value)


def test_an_undefined_id_does_not_fall_through_to_the_parent():
    inner = b.definition("m", parameters=[b.variable("y")], rules=[b.assignment("y", "g")])
    with pytest.raises(comp.CompositionError, match="'g', which the model 'm' does not define"):
        flat(b.main(b.submodel("A", "m"), parameters=[b.parameter("g")]), inner)


def test_contradictory_replacements_are_refused():
    twice = [b.replacing(b.parameter(name), "A/k") for name in "pq"]
    with pytest.raises(comp.CompositionError, match="already"):
        flat(b.main(b.submodel("A", "decay"), parameters=twice), b.decay())
    circle = b.replaced_by(b.replacing(b.parameter("p"), "A/k"), "A/k")
    with pytest.raises(comp.CompositionError, match="replace each other"):
        flat(b.main(b.submodel("A", "decay"), parameters=[circle]), b.decay())


def tower(depth, width):
    levels = [
        b.definition(f"m{n}", *(b.submodel(f"s{i}", f"m{n + 1}") for i in range(width)))
        for n in range(depth)
    ]
    last = b.definition(f"m{depth}", parameters=[b.parameter("x")])
    return b.document(b.main(b.submodel("top", "m0")), *levels, last)


def test_blow_up_is_refused_before_any_copy_is_made(tmp_path):
    path = str(tmp_path / "tower.xml")
    sf.write(tower(depth=60, width=10), path)
    assert "limit of 5,000,000" in run_capped(f"sf.flatten({path!r})", megabytes=500, seconds=10)
    found = sf.validate(tower(depth=9, width=10), select="comp-")
    assert [(d.rule, d.severity) for d in found] == [("comp-90107", "warning")]


def test_the_other_limits():
    with pytest.raises(LimitError, match="nest more than 200"):
        sf.flatten(tower(depth=2000, width=1))
    with pytest.raises(LimitError, match="limit of 50"):
        sf.flatten(tower(depth=3, width=3), max_objects=50)
    assert len(sf.flatten(tower(depth=190, width=1)).model.parameters) == 1


@pytest.mark.parametrize("version", ["V1", "V2"])
def test_both_namespaces_and_the_old_spelling(version):
    middle = b.definition("middle", b.submodel("B", "decay"))
    doc = b.document(b.main(b.submodel("A", "middle", b.deletion("B/J"))), middle, b.decay())
    doc.enable("comp", version)
    text = sf.to_xml(doc).replace("sBaseRef", "sbaseRef")
    assert ('<comp:submodel id="A"' in text) == (version == "V2")
    assert sf.to_xml(sf.parse(text)) == text
    assert sf.flatten(sf.parse(text)).model.reactions == []
