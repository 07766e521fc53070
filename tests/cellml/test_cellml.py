import importlib.util

import pytest
from lxml import etree

import sbmlforge as sf
from sbmlforge import sbml, sedml
from sbmlforge.errors import MissingExtraError, UnsupportedError
from sbmlforge.math import evaluate
from tests.sedml.studies import TIMES, Study, close, decayed, kisao, set_value, steady, vector

pytest.importorskip("libcellml")

CELLML = "http://www.cellml.org/cellml/2.0#"
MATHML = "http://www.w3.org/1998/Math/MathML"
UNITS = """<units name="ms"><unit units="second" prefix="milli"/></units>
<units name="mV"><unit units="volt" prefix="milli"/></units>"""


def mathml(formula):
    """MathML from a formula, in which `d(x)` is the derivative of x."""
    rule = sbml.AlgebraicRule(math=formula)
    text = sf.to_xml(sbml.Document(model=sbml.Model(rules=[rule])))
    math = etree.fromstring(text.encode()).find(f".//{{{MATHML}}}math")
    for number in math.iter(f"{{{MATHML}}}cn"):
        number.attrib.pop("type", None)
        number.set(f"{{{CELLML}}}units", "dimensionless")
    text = etree.tostring(math, encoding="unicode", with_tail=False)
    return text.replace("<ci> d </ci>", "<diff/><bvar><ci>t</ci></bvar>")


def component(name, variables, *equations):
    """`variables` has words of the form name[=initial value][:units]."""
    lines = []
    for word in variables.split():
        start, _, units = word.partition(":")
        id_, _, value = start.partition("=")
        initial = f' initial_value="{value}"' if value else ""
        units = units or "dimensionless"
        lines.append(f'<variable name="{id_}" units="{units}"{initial} interface="public"/>')
    return f'<component name="{name}">{"".join(lines)}{"".join(map(mathml, equations))}</component>'


def connect(first, second, *names):
    pairs = "".join(f'<map_variables variable_1="{n}" variable_2="{n}"/>' for n in names)
    return f'<connection component_1="{first}" component_2="{second}">{pairs}</connection>'


def model(*parts):
    return f'<model xmlns="{CELLML}" name="m">{UNITS}{"".join(parts)}</model>'


def target(id_):
    holder, name = id_.split(".")
    return f"/c:model/c:component[@name='{holder}']/c:variable[@name='{name}']"


def study_of(folder, text, *shown, simulation=None):
    study = Study(folder, None, simulation)
    (folder / "model.cellml").write_text(text)
    study.model.source, study.model.language = "model.cellml", "urn:sedml:language:cellml"
    study.document.namespaces["c"] = CELLML
    for id_ in shown:
        study.show(id_.replace(".", "_"), target(id_))
    return study


DECAY = component(
    "main", "t=0 x=x0 x0=10 k=1 half rate", "d(x) == -k * x", "half == x / 2", "rate == d(x)"
)


def test_states_constants_and_algebraic_variables(tmp_path):
    data = study_of(tmp_path, model(DECAY), "main.t", "main.x", "main.half", "main.rate").data()
    close(list(data.values()), [TIMES, decayed(), decayed() / 2, -decayed()])


def test_changes_scans_and_terms_work_as_for_sbml(tmp_path):
    study = study_of(tmp_path, model(DECAY))
    study.model.changes.append(
        sedml.ChangeAttribute(target=target("main.x0") + "/@initial_value", new_value="4")
    )
    study.repeat("scan", [vector("r", 2, 3)], [set_value(target("main.k"), "r")])
    study.show("x", target("main.x"), "scan")
    study.show("jacobian", task="scan", term=kisao(812))
    data = study.data()
    close(data["x"][:, 0], [decayed(2, 4), decayed(3, 4)])
    close(data["jacobian"].ravel(), [-2, -3])
    close(study.data(jobs=2)["x"], data["x"])


def test_steady_state(tmp_path):
    text = model(component("main", "t x=0", "d(x) == 6 - 2 * x"))
    close(study_of(tmp_path, text, "main.x", simulation=steady()).data()["main_x"], [3])


@pytest.mark.parametrize("order", [1, -1])
def test_connected_variables_keep_their_own_units(tmp_path, order):
    parts = [
        component("outer", "t:second V=2:volt g=0.003:volt doubled:volt", "doubled == 2 * V"),
        component("inner", "t:ms V:mV g:mV doubled:mV", "d(V) == g"),
    ]
    text = model(*parts[::order], connect("outer", "inner", "t", "V", "g", "doubled"))
    study = study_of(tmp_path, text, "outer.t", "inner.t", "outer.V", "inner.V", "inner.doubled")
    study.add_model(
        "steep", "#m", sedml.ComputeChange(target=target("outer.g"), math="0.005"), task="u"
    )
    study.add_model("flat", "#m", sedml.ComputeChange(target=target("inner.g"), math="1"), task="v")
    study.show("steep_V", target("outer.V"), "u")
    study.show("flat_V", target("outer.V"), "v")
    data = study.data()
    seconds = data["outer_t"]
    close(data["inner_t"], 1000 * seconds)
    close([data["outer_V"], data["steep_V"], data["flat_V"]], [2 + g * seconds for g in (3, 5, 1)])
    close(
        [data["inner_V"], data["inner_doubled"]], [1000 * data["outer_V"], 2000 * data["outer_V"]]
    )


def test_an_implicit_equation_is_solved_with_the_states(tmp_path):
    text = model(component("main", "t x=10 y=1 idle", "2 * d(x) == -2 * x", "y^3 + y == x^3 + x"))
    close(study_of(tmp_path, text, "main.y").data()["main_y"], decayed())


def test_operators(tmp_path):
    formulas = [
        "piecewise(1, a > 1, 2, a > 0.5, 3, a < 0, 4)",
        "piecewise(1, a > 1 || !(a > 0), 2, a >= 0.3 && a != 1)",
        "piecewise(7, a < 1)",
        "root(3, a) + sqrt(a) + log(2, a) + log10(a) + ln(a)",
        "a - 1 - (-a) + pi * exponentiale",
        "arcsin(a) + arccosh(1 + a) + arccot(a) + sech(a) + abs(-a)",
        "min(a, 2, 0.1) + max(a, 2) + rem(7, 4) + floor(a) + ceil(a)",
    ]
    names = [f"y{i}" for i in range(len(formulas))]
    equations = [f"{name} == {formula}" for name, formula in zip(names, formulas, strict=True)]
    text = model(component("main", " ".join(["a=0.3", *names]), *equations))
    data = study_of(tmp_path, text, *[f"main.{name}" for name in names]).data()
    close([values[0] for values in data.values()], [evaluate(f, {"a": 0.3}) for f in formulas])


def test_a_crash_of_the_library_is_an_error(tmp_path):
    text = model(component("main", "t x=1 y", "d(x) == 1", "y == d(x)"))
    before, _, after = text.rpartition("<eq/>")
    with pytest.raises(sf.Error, match="CellML"):
        study_of(tmp_path, before + after, "main.x").run()


def importing(href):
    link = f'xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{href}"'
    return model(f'<import {link}><component name="copy" component_ref="main"/></import>')


def test_imports_come_from_the_archive_alone(tmp_path):
    folder = tmp_path / "inside"
    study = study_of(folder, importing("parts/decay.cellml"), "copy.x")
    (folder / "parts").mkdir()
    for file in (folder / "parts" / "decay.cellml", tmp_path / "decay.cellml"):
        file.write_text(model(DECAY))
    study.model.changes.append(
        sedml.ChangeAttribute(target=target("copy.k") + "/@initial_value", new_value="2")
    )
    close(study.data()["copy_x"], decayed(2))
    for href, cause in [("../decay.cellml", "leads out of"), ("model.cellml", "import each other")]:
        (folder / "model.cellml").write_text(importing(href))
        with pytest.raises(sf.Error, match=cause):
            study.run()


def test_a_model_that_lacks_a_value_is_refused(tmp_path):
    text = model(component("main", "t x=1 k", "d(x) == -k * x"))
    with pytest.raises(sf.Error, match="'k'"):
        study_of(tmp_path, text, "main.x").run()


def test_a_reset_is_not_passed_over(tmp_path):
    text = model(DECAY.replace("</component>", '<reset variable="x" order="1"/></component>'))
    with pytest.raises(UnsupportedError, match="reset"):
        study_of(tmp_path, text, "main.x").run()


def test_without_the_extra_the_error_says_what_to_install(tmp_path, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda n, *a: None if n == "libcellml" else find(n, *a)
    )
    with pytest.raises(MissingExtraError, match="pip install libcellml"):
        study_of(tmp_path, model(DECAY), "main.x").run()
