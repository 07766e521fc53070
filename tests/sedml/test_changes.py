import pytest

import sbmlforge as sf
from sbmlforge import comp, sbml, sedml
from sbmlforge.errors import LimitError
from tests.sedml.studies import SBML, A, B, K, Study, close, decay, decayed, kisao, path, says

PARAMETERS = "/sbml:sbml/sbml:model/sbml:listOfParameters"
LAW = path("reaction", "R") + "/sbml:kineticLaw"
MATHML = "http://www.w3.org/1998/Math/MathML"


@pytest.fixture
def study(tmp_path):
    study = Study(tmp_path)
    study.show("a", A)
    return study


def attribute(target, value):
    return sedml.ChangeAttribute(target=target, new_value=str(value))


def new_xml(content):
    return f'<newXML xmlns="http://sed-ml.org/sed-ml/level1/version4">{content}</newXML>'


def test_a_derived_model_has_its_own_changes_on_top_of_its_base(study):
    study.add_model("fast", "#m", attribute(K + "/@value", 2), task="u")
    study.add_model("full", "fast", attribute(A + "/@initialConcentration", 20), task="v")
    study.show("fast_a", A, "u")
    study.show("full_a", A, "v")
    data = study.data()
    close([data["a"], data["fast_a"], data["full_a"]], [decayed(), decayed(2), decayed(2, 20)])


def test_replacing_an_element_overrules_an_earlier_computed_value(study):
    parameter = f'<parameter xmlns="{SBML}" id="k" value="2" constant="true"/>'
    study.model.changes[:] = [
        sedml.ComputeChange(target=K, math="5"),
        sedml.ChangeXML(target=K, new_xml=new_xml(parameter)),
    ]
    close(study.data()["a"], decayed(2))


def test_xml_is_added_replaced_and_removed(study):
    law = f'<math xmlns="{MATHML}"><apply><times/><ci>cell</ci><ci>q</ci><ci>A</ci></apply></math>'
    added = f'<parameter xmlns="{SBML}" id="q" value="3" constant="true"/>'
    study.model.changes[:] = [
        sedml.AddXML(target=PARAMETERS, new_xml=new_xml(added)),
        sedml.ChangeXML(target=LAW + "/*", new_xml=new_xml(law)),
    ]
    study.add_model("still", "#m", sedml.RemoveXML(target=path("reaction", "R")), task="u")
    study.show("still_a", A, "u")
    data = study.data()
    close([data["a"], data["still_a"]], [decayed(3), decayed(0)])


@pytest.mark.parametrize("declaration", ["", 'xmlns="http://www.sbml.org/sbml/level2/version4"'])
def test_new_xml_in_a_wrong_namespace_still_counts(study, declaration):
    content = new_xml(f'<parameter {declaration} id="k" value="3" constant="true"/>')
    study.model.changes.append(sedml.ChangeXML(target=K, new_xml=content))
    result = study.run()
    close(result.data["a"], decayed(3))
    says(result.warnings, "moved into the model's namespace")


def test_a_computed_change_reads_initialised_models_and_attributes(study):
    study.add_model("other", "model.xml", attribute(K + "/@value", 4))
    variables = [
        sedml.Variable(id="amount", target=A, symbol=kisao(836), model_reference="m"),
        sedml.Variable(id="theirs", target=K + "/@value", model_reference="other"),
    ]
    parameters = [sedml.Parameter(id="p", value=2.5)]
    study.model.changes[:] = [
        sedml.ComputeChange(
            target=K, math="amount / theirs / p", variables=variables, parameters=parameters
        ),
        sedml.ComputeChange(
            target=A,
            symbol=kisao(836),
            math="3 * now",
            variables=[sedml.Variable(id="now", target=K)],
        ),
    ]
    close(study.data()["a"], decayed(2, 3))


def test_a_later_attribute_overrules_a_computed_value(study):
    study.model.changes[:] = [
        sedml.ComputeChange(target=A, math="1"),
        attribute(A + "/@initialConcentration", 7),
    ]
    close(study.data()["a"], decayed(1, 7))


def test_an_amount_replaces_a_concentration(study):
    study.model.changes.append(attribute(A + "/@initialAmount", 8))
    result = study.run()
    close(result.data["a"], decayed(1, 4))
    says(result.warnings, "gives way")


def test_a_change_that_an_initial_assignment_overrules_is_reported(tmp_path):
    model = decay()
    model.initial_assignments.append(sbml.InitialAssignment(symbol="k", math="2"))
    study = Study(tmp_path, model)
    study.show("a", A)
    study.model.changes.append(attribute(K + "/@value", 5))
    result = study.run()
    close(result.data["a"], decayed(2))
    says(result.warnings, "has no effect")


def test_a_local_parameter_is_not_taken_for_the_global_one(tmp_path):
    model = decay()
    model.reactions["R"].kinetic_law.local_parameters.append(sbml.LocalParameter(id="k", value=2))
    study = Study(tmp_path, model)
    local = LAW + "/sbml:listOfLocalParameters/sbml:localParameter[@id='k']"
    study.model.changes.append(sedml.ComputeChange(target=local, math="3"))
    study.show("a", A)
    study.show("k", K)
    data = study.data()
    close([data["a"], data["k"]], [decayed(3), [1] * 5])


@pytest.mark.parametrize(
    ("target", "warning"),
    [
        (K.replace("sbml:", "s:") + "/@value", "prefix 's' is not declared"),
        (K.replace("sbml:", "") + "/@value", "namespaces"),
        (K.replace("listOfParameters", "listOfParameter") + "/@value", "found by id"),
        ("//x:parameter[@id = 'k' and not(@value > 2 * 3)]/@value", "prefix 'x'"),
        (K, "targets an element"),
    ],
)
def test_an_untidy_target_with_one_meaning_runs_with_a_warning(study, target, warning):
    study.model.changes.append(attribute(target, 2))
    result = study.run()
    close(result.data["a"], decayed(2))
    says(result.warnings, warning)


def test_a_prefix_may_be_declared_on_an_inner_element(study):
    study.model.changes.append(attribute(K.replace("sbml:", "s:") + "/@value", 2))
    file = study.write()
    file.write_text(file.read_text().replace("<listOfChanges", f'<listOfChanges xmlns:s="{SBML}"'))
    result = sf.run(file)["study.sedml"]
    close(result.data["a"], decayed(2))
    assert result.warnings == []


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (attribute(path("parameter", "kk", "value"), 1), "selects nothing.*Did you mean 'k'"),
        (attribute(K + "/@valeu", 1), "has no attribute 'valeu'"),
        (attribute(K + "/@value", "1,5"), "not a number"),
        (attribute("//sbml:species/@initialConcentration", 1), "selects 2 nodes"),
        (attribute("/sbml:sbml[", 1), "cannot be evaluated"),
        (attribute("count(//*)", 1), "neither elements nor attributes"),
        (sedml.RemoveXML(target="/sbml:sbml"), "root element"),
        (sedml.RemoveXML(target=path("reaction", "gone")), "selects nothing"),
        (sedml.ComputeChange(target=B, math="x"), "'x'"),
    ],
)
def test_a_change_without_one_meaning_is_refused(study, change, cause):
    study.model.changes.append(change)
    with pytest.raises(sf.Error, match=cause):
        study.run()


def test_a_misspelt_change_is_not_passed_over(study):
    study.model.changes.append(attribute(K + "/@value", 2))
    file = study.write()
    file.write_text(file.read_text().replace("changeAttribute", "changeAtribute"))
    with pytest.raises(sf.Error, match="changeAtribute"):
        sf.run(file)


def test_a_costly_xpath_is_refused(study):
    study.model.changes.append(attribute("//*[//*[//*[//*]]]/@value", 1))
    with pytest.raises(LimitError, match="nested predicate"):
        study.run()


def test_a_cycle_of_models_is_refused(study):
    study.model.source = "#n"
    study.add_model("n", "#m")
    with pytest.raises(sf.Error, match="m -> n -> m"):
        study.run()


def composed(source):
    document = sbml.Document(model=sbml.Model(id="top"))
    document.comp.external_model_definitions.append(
        comp.ExternalModelDefinition(id="part", source=source)
    )
    document.model.comp.submodels.append(comp.Submodel(id="one", model_ref="part"))
    return document


def test_a_composed_model_is_read_and_changed_by_its_flat_ids(tmp_path):
    study = Study(tmp_path)
    (tmp_path / "top").mkdir()
    sf.write(composed("../model.xml"), tmp_path / "top" / "top.xml")
    study.model.source = "top/top.xml"
    study.model.changes.append(attribute(path("parameter", "one__k", "value"), 2))
    study.show("a", path("species", "one__A"))
    close(study.data()["a"], decayed(2))


def test_a_submodel_cannot_come_from_outside_the_archive(tmp_path):
    Study(tmp_path)
    study = Study(tmp_path / "inside")
    study.show("a", path("species", "one__A"))
    for source in ("../model.xml", str(tmp_path / "model.xml"), (tmp_path / "model.xml").as_uri()):
        sf.write(composed(source), study.folder / "model.xml")
        with pytest.raises(sf.Error, match="leads out of"):
            study.run()


def test_a_later_target_sees_what_earlier_changes_did(study):
    added = f'<parameter xmlns="{SBML}" id="k" value="3" constant="true"/>'
    study.model.changes[:] = [
        attribute(K + "/@id", "old"),
        attribute(path("parameter", "old", "value"), 9),
        sedml.AddXML(target=PARAMETERS, new_xml=new_xml(added)),
        attribute(K + "/@value", 2),
    ]
    close(study.data()["a"], decayed(2))
