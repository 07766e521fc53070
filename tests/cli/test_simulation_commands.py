"""The `simulate`, `steady-state` and `info` commands, on the examples."""

import csv

import pytest

import sbmlforge as sf
from sbmlforge_bindings import sedml
from tests.corpora import ROOT
from tests.sbml.models import decay, document

EXAMPLES = ROOT / "examples"
ENZYME = EXAMPLES / "enzyme.xml"


def rows(text):
    return list(csv.reader(text.splitlines()))


def test_simulate_prints_only_the_table(cli):
    options = ["--end", 2, "--steps", 4, "--select", "[S],v_in", "--select", "E"]
    options += ["--set", "v_in=2,v_in=1"]
    outcome = cli("simulate", ENZYME, *options)
    table = rows(outcome.out)
    assert (outcome.status, outcome.err, len(table)) == (0, "", 6)
    assert table[:2] == [["time", "[S]", "v_in", "E"], ["0.0", "0.0", "1.0", "1.0"]]


def test_simulate_writes_a_table_and_a_plot(cli, tmp_path):
    table, plot = tmp_path / "a table.csv", tmp_path / "plot.png"
    outcome = cli("simulate", EXAMPLES / "oscillator.xml", "--end", 50, "-o", table, "--plot", plot)
    assert outcome == (0, "", "")
    assert len(rows(table.read_text())) == 102
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_simulate_an_ensemble(cli):
    options = ["--end", 10, "--steps", 1, "--method", "ssa", "--runs", 3, "--seed", 1]
    table = rows(cli("simulate", EXAMPLES / "bursts.xml", *options).out)
    assert table[0] == ["run", "time", "off", "on", "mRNA"]
    assert [row[0] for row in table[1:]] == list("001122")


def test_a_violated_constraint_is_a_warning(cli):
    outcome = cli("simulate", EXAMPLES / "dosing.xml", "--end", 24, "--set", "dose=400")
    assert outcome.status == 0
    assert "warning: a constraint is violated from time 8." in outcome.err
    assert "The plasma level is toxic." in outcome.err


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--end", -1],
        ["--end", 1, "--set", "v_in"],
        ["--end", 1, "--set", "v_inn=1"],
        ["--end", 1, "--select", "[SS]"],
        ["--end", 1, "--runs", 5],
        ["--end", 1, "--rtol", -1],
        ["--end", 1, "--plot", "plot.docx"],
    ],
)
def test_a_wrong_call_exits_with_2(cli, options):
    outcome = cli("simulate", ENZYME, *options)
    assert (outcome.status, outcome.out) == (2, "")


def test_a_faulty_model_exits_with_1_but_has_info(cli, tmp_path):
    sf.write(decay(parameters={}), tmp_path / "faulty.xml")
    outcome = cli("simulate", tmp_path / "faulty.xml", "--end", 1)
    assert (outcome.status, outcome.out) == (1, "")
    assert "faulty.xml:" in outcome.err
    assert "undefined symbol 'k'" in outcome.err
    assert "A -> B    cell * k * A" in cli("info", tmp_path / "faulty.xml").out


def test_steady_state(cli):
    header, (name, value) = rows(cli("steady-state", ENZYME, "--select", "[P]").out)
    assert (header, name, float(value)) == (["id", "value"], "[P]", pytest.approx(2))
    outcome = cli("steady-state", ENZYME, "--set", "v_in=3")
    assert (outcome.status, outcome.out) == (1, "")
    assert "no steady state found: 'S' still changes" in outcome.err


def test_steady_state_matrices(cli):
    def show(table):
        return rows(cli("steady-state", ENZYME, "--show", table).out)

    assert show("jacobian")[4] == ["P", "0.0", "0.0", "2.0", "-0.25"]
    assert show("stoichiometry")[1] == ["S", "1.0", "-1.0", "0.0", "0.0"]
    assert [row[1:] for row in show("conservation")[1:]] == [["0.0", "1.0", "1.0", "0.0"]]
    assert [float(real) < 0 for real, _ in show("eigenvalues")[1:]] == [True] * 3


def test_info_shortens_long_lists_and_keeps_names_as_text(cli, tmp_path):
    doc = document(species={f"S{i}": 1 for i in range(20)})
    doc.model.name = "[bold]x[/nothing] \x9b"
    sf.write(doc, tmp_path / "model.xml")
    out = cli("info", tmp_path / "model.xml").out
    assert out.startswith("[bold]x[/nothing] ? (model)\nSBML Level 3 Version 2\n")
    assert "Species (20)" in out
    assert "S19" not in out
    assert "S19" in cli("info", tmp_path / "model.xml", "--all").out


def test_info_on_an_experiment(cli, tmp_path):
    task = sedml.Task(id="first", model_reference="cells", simulation_reference="course")
    sf.write(sedml.SedDocument(tasks=[task]), tmp_path / "study.sedml")
    out = cli("info", tmp_path / "study.sedml").out
    assert out.startswith("SED-ML Level 1 Version 4")
    assert "course on cells" in out


def test_info_on_an_archive(cli):
    out = cli("info", EXAMPLES / "study").out
    assert out.startswith("study\nCOMBINE archive\n")
    assert "manifest.xml" in out
    assert "Tasks in " in out
