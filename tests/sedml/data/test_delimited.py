import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbmlforge as sf
from sbmlforge.delimited import read_table
from sbmlforge.errors import ReadError, SbmlforgeWarning

CLEAN = "time,S1\n0,1.5\n0.5,-2e-3\n1,\n"
VALUES = {"time": [0, 0.5, 1], "S1": [1.5, -0.002, math.nan]}


def columns(content, **options):
    table = read_table(
        content.encode() if isinstance(content, str) else content, "t.csv", **options
    )
    return {name: table.numbers(i) for i, name in enumerate(table.names)}


def assert_clean(found):
    assert list(found) == list(VALUES)
    for name, values in VALUES.items():
        assert found[name] == pytest.approx(values, nan_ok=True)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings(encoding):
    assert_clean(columns(CLEAN.encode(encoding)))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("-", "\u2212", 1),
        CLEAN.replace("\n", ",,\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Growth of strain 7\n\n" + CLEAN,
        "Growth of strain 7,\n,\n" + CLEAN,
        "# a comment, with a comma\n" + CLEAN.replace("\n0.5", "\n\n,\n#\n0.5"),
        "# " + CLEAN,
        '"time","S1"\n"0","1,5"\n"0,5","-2e-3"\n"1","#N/A"\n',
    ],
)
def test_untidy_tables_give_the_clean_result(text):
    assert_clean(columns(text))


def test_expected_names_tell_the_header_from_a_wide_title():
    assert_clean(columns("Growth, second run\nTemperature,37\n" + CLEAN, expected={"S1"}))


def test_a_row_of_units_is_skipped_with_a_warning():
    with pytest.warns(SbmlforgeWarning, match=r"t.csv:2: skipped a row of words"):
        assert_clean(columns(CLEAN.replace("S1\n", "S1\nmin,mM\n")))


def test_a_legacy_encoding_is_named():
    with pytest.warns(SbmlforgeWarning, match="Windows-1252"):
        assert list(columns("time,µM\n0,1\n".encode("cp1252"))) == ["time", "µM"]


def test_a_missing_first_cell_is_no_comment():
    assert columns("a,b\n#N/A,1\n2,3\n")["b"] == [1, 3]


def test_words_matter_only_in_columns_that_are_used():
    table = read_table(b"time,note\n0,fine\n1,cloudy\n", "t.csv")
    assert table.numbers(0) == [0, 1]
    with pytest.raises(ReadError, match=r"t.csv:2: 'fine' in column 'note' is not a number"):
        table.numbers(1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('time,S1\n0,"1,234"\n', "t.csv:2: '1,234' .* decimal mark or a thousands separator"),
        ("time;S1\n0,5;1.234\n", "'1.234' .* decimal mark or a thousands separator"),
        ("time;S1\n0;1.234,5\n", "has a thousands separator"),
        ("time,S1\n0,1,5\n1,2,5\n", "3 cells, but the header on line 1 has 2"),
        (CLEAN + "Total,1.498\n", "t.csv:5: 'Total' stands among the numbers"),
        (CLEAN + "#DIV/0!,1\n", "t.csv:5: '#DIV/0!' stands among the numbers"),
        ("0,1\n1,2\n", "no header"),
        ("time,S1\n", "no numbers"),
        ("PK\x03\x04", "save the table as CSV"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, cause):
    with pytest.raises(ReadError, match=cause):
        columns(text)


@given(
    st.lists(st.tuples(*[st.floats(allow_nan=False)] * 3), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", "."), ("\t", "."), (";", ",")]),
)
def test_numbers_survive_any_convention(rows, convention):
    delimiter, mark = convention
    lines = ["abc", *([repr(value).replace(".", mark) for value in row] for row in rows)]
    found = columns("\n".join(map(delimiter.join, lines)))
    assert list(zip(*found.values(), strict=True)) == rows


@pytest.mark.filterwarnings("ignore::sbmlforge.errors.SbmlforgeWarning")
@given(st.text('a1,;.\t"# \n\r\0-', max_size=30).map(str.encode) | st.binary(max_size=30))
def test_any_bytes_give_a_table_or_our_error(content):
    try:
        found = columns(content)
    except sf.Error as error:
        assert "t.csv" in str(error)
    else:
        assert len({len(values) for values in found.values()}) == 1


@pytest.mark.parametrize("delimiter", ";\t")
@pytest.mark.parametrize("head", ["Run 1, day 2, 3\ntime;A", "time, s;A, mM"])
def test_commas_above_two_columns_of_decimal_commas_are_no_delimiters(head, delimiter):
    text = f"{head}\n0,0;1,5\n1,0;2,5\n".replace(";", delimiter)
    table = read_table(text.encode(), "data.csv")
    assert [table.numbers(0), table.numbers(1)] == [[0, 1], [1.5, 2.5]]
