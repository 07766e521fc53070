import gzip
import json

import pytest

from tests.validation.documents import text


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def model(name, *attributes):
        items = (f'<parameter id="p{i}" constant="true" {a}/>' for i, a in enumerate(attributes))
        body = "\n".join(["<listOfParameters>", *items, "</listOfParameters>"])
        (tmp_path / name).write_text(text(body), encoding="utf-8")
        return name

    return model


GOOD = 'value="1" units="metre"'
WRONG = 'value="1" units="meter"'


def test_a_valid_file(cli, write):
    assert cli("validate", write("a.xml", GOOD))[:2] == (0, "a.xml: valid\n")


def test_an_error_shows_its_source_line(cli, write):
    status, out, _ = cli("validate", write("a.xml", GOOD, WRONG))
    assert status == 1
    assert "a.xml:6: error 10313: parameter 'p1':" in out and "Did you mean 'metre'?" in out
    assert f'6 | <parameter id="p1" constant="true" {WRONG}/>' in out


def test_a_compressed_file_shows_the_whole_tag_and_the_name_in_the_math(cli, tmp_path):
    body = '<listOfRules><rateRule\nvariable="p"\nid="r">\n<math>\n<ci> q </ci>\n</math>'
    body += "</rateRule></listOfRules>"
    (tmp_path / "a.gz").write_bytes(gzip.compress(text(body).encode()))
    out = cli("validate", tmp_path / "a.gz", "--select", "10215").out
    assert '4 | <listOfRules><rateRule variable="p" id="r">\n      8 | <ci> q </ci>' in out


def test_repeats_are_grouped(cli, write):
    file = write("a.xml", *[WRONG] * 9)
    out = cli("validate", file).out
    assert out.count("error 10313") == 5 and "4 more of 10313, on lines 10, 11, 12, 13" in out
    assert cli("validate", file, "--all").out.count("error 10313") == 9


def test_warnings_fail_only_if_strict(cli, write):
    file = write("a.xml", 'value="1"')
    assert cli("validate", file).status == 0
    assert cli("validate", file, "--strict").status == 1
    assert cli("validate", file, "--strict", "--ignore", "20702,80701").status == 0
    assert cli("validate", file, "--strict", "--select", "1,206").status == 0


def test_a_mistyped_number_is_a_wrong_call(cli, write):
    status, _, err = cli("validate", write("a.xml", WRONG), "--select", "fcb")
    assert status == 2 and "'fcb'" in err


def test_an_unreadable_file_does_not_hide_the_others(cli, write, tmp_path):
    (tmp_path / "torn.xml").write_text("<sbml>\n<model>")
    files = ["torn.xml", "absent.xml", write("a.xml", WRONG)]
    status, out, _ = cli("validate", *files, "--format", "json")
    assert status == 1
    rows = json.loads(out)
    assert [(row["file"], row["rule"]) for row in rows] == [
        *zip(files, ["read", "read", "10313"], strict=True)
    ]
    assert (rows[2]["line"], rows[2]["value"]) == (5, "meter")
    assert "3 files, 3 invalid" in cli("validate", *files).out


def test_a_file_cannot_steer_the_terminal(cli, write):
    assert "\x9b" not in cli("validate", write("a.xml", 'units="\x9b2J"')).out


def test_rules_from_a_file(cli, write, tmp_path):
    (tmp_path / "lab.py").write_text(
        "from sbmlforge.sbml import Parameter\n"
        "from sbmlforge.validation import rule\n"
        "@rule('lab-1', 'Parameters have names.', on=Parameter)\n"
        "def named(parameter, context):\n"
        "    if not parameter.name:\n"
        "        yield 'It has no name.'\n"
    )
    status, out, _ = cli("validate", write("a.xml", GOOD), "--rules", "lab.py", "--select", "lab")
    assert status == 1 and "error lab-1: parameter 'p0': It has no name." in out
    (tmp_path / "lab.py").write_text("")
    assert cli("validate", "a.xml", "--rules", "lab.py").status == 2
