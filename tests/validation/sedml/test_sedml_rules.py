"""Each case spoils a valid experiment in one way, and lists all that must be reported."""

import random
import zipfile
from pathlib import Path

import pytest
from lxml import etree

import sbmlforge as sf
from tests.estimation.models import chain

VALID = Path(__file__).with_name("valid.sedml").read_text(encoding="utf-8")
DATA = "seen,trust,wild,big\n10,1,1,1\n4,0.5,-1,2\n1,,1,1\n"
EXP = "<apply><exp/><ci>a</ci></apply>"
SYMBOL = '<apply><csymbol definitionURL="{}"/><ci>a</ci></apply>'
CURVE = '<curve type="points"'
A = '<variable id="a" taskReference="once"'
ONCE = '<subTask order="1" task="once"/>'
EXTRA = '<s:parameter id="extra" value="1" constant="true"/>'
SPARE = '<s:parameter id="spare" value="2" constant="true"/>'
READS_EDITED = """source="model.xml"><listOfChanges><computeChange target="//s:compartment/@size">
<listOfVariables><variable id="v" modelReference="edited" target="//s:compartment"/>
</listOfVariables><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>v</ci></math>
</computeChange></listOfChanges></model>"""

CASES = [
    ("10101", 'version="4"', 'version="3"'),
    ("10201", EXP, EXP + EXP),
    ("10202", "<exp/>", "<laplacian/>"),
    ("10203", "<exp/>", '<exp encoding="text"/>'),
    ("10204", "<exp/>", '<exp definitionURL="x"/>'),
    ("10205", EXP, SYMBOL.format("http://www.sbml.org/sbml/symbols/rateOf")),
    ("10206", "<ci>a</ci>", '<ci type="real">a</ci>'),
    ("10207", "<cn>4</cn>", '<cn type="complex-polar">4</cn>'),
    ("10214", "<exp/>", "<ci>f</ci>"),
    ("10215", "<ci>a</ci>", "<ci>t</ci>"),
    ("10218", "<exp/>", "<divide/>"),
    ("10219 21750 21850 22350", EXP, SYMBOL.format("http://sed-ml.org/#max")),
    ("10301", 'id="echo"', 'id="end"'),
    ("10302", 'id="echo"', 'id="2x"'),
    ("10303", 'id="echo"', 'id="echo" metaid="a b"'),
    ("20203", 'level="1"', 'level="1" colour="red"'),
    ("20208", "<listOfModels>", "<listOfModels><task/>"),
    ("20303", ' language="urn:sedml:language:sbml"', ""),
    ("20305 20353", "urn:sedml:language:sbml.level-3.version-2", "SBML model"),
    ("20350", 'source="#plain"', 'source="#edited"'),
    ("20351", 'source="model.xml"/>', READS_EDITED),
    ("20352", "model.xml", "modell.xml"),
    ("20352", "#plain", "#plane"),
    ("20352 20354", "model.xml", "urn:miriam:biomodels.db:BIOMD0000000001"),
    ("20353", "model.xml", "data.csv"),
    ("20353 20355 20356 20357", "sbml.level-3.version-2", "bngl"),
    ("20550", '"//s:listOfParameters"', '"//s:listOfRules"'),
    ("20551", '"//s:listOfParameters"', '"//s:listOfParameters["'),
    ("20552", EXTRA, EXTRA + "text"),
    ("20553", EXTRA, EXTRA.replace("s:", "")),
    ("20650", "[@id='k1']/@value", "[@id='k9']/@value"),
    ("20650", "/s:sbml/s:model/s:listOfP", "/s:sbml/s:listOfP"),
    ("20651", "/s:sbml/s:model", "/sbml:sbml/s:model"),
    ("20706", "#seen", "#unseen"),
    ("20707", A, A.replace("once", "plain")),
    ("20712", "KISAO:0000825", "KISAO:0000019"),
    ("20750", '<appliedDimension target="scan"/>', ""),
    ("20751", A, A + ' symbol2="KISAO:0000832"'),
    ("20752", A, A + ' symbol="KISAO:0000832"'),
    ("20753", "species[@id='A']", "species[@id='C']"),
    ("20753", "species[@id='A']", "species"),
    ("20754", 'target="#seen"', 'target="#seen" modelReference="plain"'),
    ("20903", '<algorithm kisaoID="KISAO:0000407"/>', ""),
    ("21004", 'initialTime="0"', 'initialTime="noon"'),
    ("21008", 'numberOfSteps="8"', 'numberOfSteps="0"'),
    ("21050 21053", 'numberOfSteps="8"', 'numberOfPoints="8"'),
    ("21051", 'initialTime="0"', 'initialTime="2"'),
    ("21052", 'outputEndTime="9"', 'outputEndTime="0.5"'),
    ("21054", 'numberOfSteps="8"', 'numberOfSteps="8" numberOfPoints="8"'),
    ("21150", "KISAO:0000019", "KISAO:0000209"),
    ("21150", "KISAO:0000019", "CVODE"),
    ("21250 21550", '<dataSet label="A" dataReference="final"/>', ""),
    ("21304", 'id="settle" modelReference="plain"', 'id="settle" modelReference="rest"'),
    ("21551", A, '<variable id="x" target="#seen"/>' + A),
    ("21552", A, '<variable id="a"'),
    ("21553 23151 23554", ONCE, ONCE + '<subTask order="2" task="settle"/>'),
    ("21554", A, A + ' modelReference="plain"'),
    ("21607", 'width="400"', 'width="-1"'),
    ("21907", 'style="thick"', 'style="thin"'),
    ("21908", CURVE, CURVE + ' yAxis="right"'),
    ("21950 22050", CURVE, CURVE + ' logX="false" logY="true"'),
    ("22005", CURVE, '<curve type="pie"'),
    ("22051 22052", CURVE, CURVE + ' xErrorUpper="measured" xErrorLower="final"'),
    ("22053 22054", CURVE, CURVE + ' yErrorUpper="measured" yErrorLower="final"'),
    ("22150", "<surface ", '<surface logZ="true" '),
    ("22250", 'label="level"', 'label="time"'),
    ("22450", "KISAO:0000211", "KISAO:0000019"),
    ("22451", "KISAO:0000211", "KISAO:0000209"),
    ("22650", "[@id='extra']", "[@id='none']"),
    ("22652 22750", SPARE, ""),
    ("22653", SPARE, SPARE.replace("s:", "")),
    ("22751", "[@id='spare']", "[@id=spare']]"),
    ("22806 10215", 'range="derived"', 'range="course"'),
    ("22808", "[@id='B']", "[@id='C']"),
    ("22850", 'id="now" modelReference="edited"', 'id="now"'),
    ("22851", 'id="now"', 'id="now" taskReference="settle"'),
    ("22950 22951", 'numberOfSteps="1"', 'numberOfPoints="1"'),
    ("23004", "<value>3</value>", "<value>three</value>"),
    ("23105", 'range="listed"', 'range="unlisted"'),
    ("23150", 'range="listed"', 'range="derived"'),
    ("23505", 'range="steps"', 'range="stairs"'),
    ("23550", ONCE, ONCE + '<subTask order="2" task="scan"/>'),
    ("23552", ONCE, ""),
    ("23553", "<value>5</value>", ""),
    ("23650", "[@id='k2']", "[@id='k3']"),
    ("23652", 'id="old"', 'id="old" taskReference="once"'),
    ("23705", "data.csv", "absent.csv"),
    ("23706", "urn:sedml:format:csv", "text/csv"),
    ("23805", 'indexSet="row"', 'indexSet="line"'),
    ("23904", 'reference="column" value="seen"', 'reference="field" value="seen"'),
    ("23905", 'value="seen"', 'value="heard"'),
    ("23950", 'value="seen"', 'value="seen" startIndex="2" endIndex="1"'),
    ("24004", '<algorithm kisaoID="KISAO:0000515"/>', ""),
    ("24305", "//s:parameter[2]", "//s:parameter[7]"),
    ("24404", 'experiment="trial"', 'experiment="error"'),
    ("24650", 'pointWeight="trust"', 'pointWeight="trust" weight="1"'),
    ("24651", 'value="trust"', 'value="wild"'),
    ("24652", 'pointWeight="trust"', 'weight="-2"'),
    ("24653", 'value="trust"', 'value="big"'),
    ("24654", 'value="trust"', 'value="trust" endIndex="1"'),
    ("24750", 'upperBound="10"', 'upperBound="0.01"'),
    ("24904", 'plot="deep"', 'plot="end"'),
    ("24950", 'col="2"', 'col="2" rowSpan="2"'),
    ("24951", 'col="2"', 'col="3"'),
    ("25050", 'max="10"', 'max="-1"'),
    ("25105", '<style id="blue"', '<style id="blue" baseStyle="thick"'),
    ("25205", "0000FF", "blue"),
    ("25504", 'Dimension target="scan"', 'Dimension target="settle"'),
    ("25505", 'Dimension target="scan"', 'Dimension dimensionTarget="row"'),
    ("25550", 'Dimension target="scan"', "Dimension"),
    ("25750", 'yDataReferenceTo="mean"', 'yDataReferenceTo="measured"'),
    ("25904", 'id="runs" taskReference="fit"', 'id="runs" taskReference="once"'),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("study")
    sf.write(chain(), path / "model.xml")
    (path / "data.csv").write_text(DATA)
    return path


def check(text, folder):
    return sf.validate(sf.parse(text, sf.sedml.SedDocument, source=folder / "study.sedml"))


def test_the_sample_is_valid_and_runs(folder, tmp_path):
    assert not check(VALID, folder)
    (folder / "study.sedml").write_text(VALID, encoding="utf-8")
    assert sf.run(folder / "study.sedml", out=tmp_path).ok


@pytest.mark.parametrize(("numbers", "old", "new"), CASES, ids=[case[0] for case in CASES])
def test_one_mistake(folder, numbers, old, new):
    assert old in VALID
    found = check(VALID.replace(old, new, 1), folder)
    assert {d.rule for d in found} == {f"sedml-{n}" for n in numbers.split()}, str(found)
    assert all(d.line for d in found)


def test_a_document_without_outputs():
    assert [d.rule for d in sf.validate(sf.sedml.SedDocument())] == ["sedml-20250"]


def test_an_undeclared_prefix_is_one_mistake(folder):
    (found,) = check(VALID.replace("/s:", "/sbml:"), folder)
    assert "prefix 'sbml'" in found.message


def test_a_remote_model_is_noted_and_not_fetched(folder):
    (found,) = check(VALID.replace("model.xml", "https://models.invalid/m.xml"), folder)
    assert (found.rule, found.severity) == ("sedml-20352", "info")


def test_an_archive_is_checked_against_its_own_files(folder, tmp_path):
    with zipfile.ZipFile(tmp_path / "study.omex", "w") as archive:
        archive.writestr("study.sedml", VALID.replace("[@id='A']", "[@id='a']"))
        archive.write(folder / "model.xml", "model.xml")
        archive.writestr("data.csv", DATA)
    (found,) = sf.validate(tmp_path / "study.omex")
    assert found.rule == "sedml-20753" and found.file.endswith("study.omex/study.sedml")
    assert "Did you mean 'A'" in found.message


def mutated(seed):
    """The sample with a few attributes and elements dropped, swapped or repeated."""
    rng = random.Random(seed)
    root = etree.fromstring(VALID.encode())
    values = [value for element in root.iter() for value in element.attrib.values()]
    for element in rng.sample(list(root.iter())[1:], 6):
        action = rng.random()
        if action < 0.2:
            element.getparent().remove(element)
        elif action < 0.3:
            element.addnext(etree.fromstring(etree.tostring(element)))
        elif element.attrib and action < 0.5:
            del element.attrib[rng.choice(element.keys())]
        elif element.attrib:
            element.set(rng.choice(element.keys()), rng.choice([*values, *["", "-1", "NaN"] * 20]))
    return etree.tostring(root)


def test_no_rule_raises_on_a_broken_document(folder):
    assert sum(bool(check(mutated(seed), folder).errors) for seed in range(60)) > 50
